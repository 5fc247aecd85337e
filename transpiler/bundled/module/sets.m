# Sets of small non-negative integers, and their complements. No operation changes a set.
Sets: module
{
	PATH: con "/dis/lib/sets.dis";

	# The operands of Set.X: A|B is union, A&B intersection, A&~B difference, and so on.
	A: con 16rA;
	B: con 16rC;

	Set: adt {
		# One bit for each number: the words of `a`, and then `m` for ever.
		m: int;
		a: array of int;

		holds: fn(s: self Set, n: int): int;
		isempty: fn(s: self Set): int;
		eq: fn(s: self Set, other: Set): int;
		# Every number from limit() up is a member if msb() is 1, and none is if it is 0.
		limit, msb: fn(s: self Set): int;

		add, del: fn(s: self Set, n: int): Set;
		addlist: fn(s: self Set, numbers: list of int): Set;
		invert: fn(s: self Set): Set;
		X: fn(s: self Set, op: int, other: Set): Set;

		str, debugstr: fn(s: self Set): string;
		bytes: fn(s: self Set, atleast: int): array of byte;
	};

	None: con Set(0, nil);
	All: con Set(-1, nil);

	init: fn();
	# The empty set.
	set: fn(): Set;
	# The inverses of Set.str and Set.bytes.
	str2set: fn(text: string): Set;
	bytes2set: fn(data: array of byte): Set;
};
