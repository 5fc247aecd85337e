# Operations on lists of any reference type. None changes the lists that it is given.
Lists: module
{
	PATH: con "/dis/lib/lists.dis";

	reverse: fn[T](items: list of T): list of T;
	last: fn[T](items: list of T): T;
	append: fn[T](items: list of T, item: T): list of T;
	concat: fn[T](front, back: list of T): list of T;
	# Like concat, but quicker and in no set order.
	combine: fn[T](some, others: list of T): list of T;
	pair: fn[T1, T2](lefts: list of T1, rights: list of T2): list of (T1, T2);
	unpair: fn[T1, T2](pairs: list of (T1, T2)): (list of T1, list of T2);

	map: fn[T](change: ref fn(item: T): T, items: list of T): list of T;
	filter: fn[T](test: ref fn(item: T): int, items: list of T): list of T;
	# Those that pass, and those that fail.
	partition: fn[T](test: ref fn(item: T): int, items: list of T): (list of T, list of T);
	allsat: fn[T](test: ref fn(item: T): int, items: list of T): int;
	anysat: fn[T](test: ref fn(item: T): int, items: list of T): int;

	ismember: fn[T](item: T, items: list of T): int for { T => eq: fn(a, b: T): int; };
	# The list from the first equal item on.
	find: fn[T](item: T, items: list of T): list of T for { T => eq: fn(a, b: T): int; };
	# The list without the first equal item.
	delete: fn[T](item: T, items: list of T): list of T for { T => eq: fn(a, b: T): int; };
};
