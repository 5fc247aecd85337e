# Hash tables of any reference type. Find gives a table's `nilval` for a key that it lacks.
Tables: module
{
	PATH: con "/dis/lib/tables.dis";

	# Keyed by int. Add leaves an existing key alone; add and del say whether they changed the table.
	Table: adt[T] {
		items: array of list of (int, T);
		nilval: T;

		new: fn(slots: int, absent: T): ref Table[T];
		find: fn(table: self ref Table, key: int): T;
		add: fn(table: self ref Table, key: int, value: T): int;
		del: fn(table: self ref Table, key: int): int;
	};

	# Keyed by string. Add hides earlier values of the key; del removes them all.
	Strhash: adt[T] {
		items: array of list of (string, T);
		nilval: T;

		new: fn(slots: int, absent: T): ref Strhash[T];
		find: fn(table: self ref Strhash, key: string): T;
		add: fn(table: self ref Strhash, key: string, value: T);
		del: fn(table: self ref Strhash, key: string);
	};

	hash: fn(s: string, slots: int): int;
};
