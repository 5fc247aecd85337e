# Hash tables from strings to an int, a real and a string.
Hash: module
{
	PATH: con "/dis/lib/hash.dis";

	HashVal: adt {
		i: int;
		r: real;
		s: string;
	};

	HashNode: adt {
		key: string;
		val: ref HashVal;
	};

	HashTable: adt {
		a: array of list of HashNode;

		# Adds the key, or gives it a new value.
		insert: fn(table: self ref HashTable, key: string, value: HashVal);
		find: fn(table: self ref HashTable, key: string): ref HashVal;
		delete: fn(table: self ref HashTable, key: string);
		all: fn(table: self ref HashTable): list of HashNode;
	};

	# The number of slots is fixed; a prime is best.
	new: fn(slots: int): ref HashTable;

	# Two hashes of a string, from 0 to slots-1.
	fun1, fun2: fn(s: string, slots: int): int;
};
