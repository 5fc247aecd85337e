# Hash tables of any reference type.
implement Tables;

include "tables.m";

DefaultSlots: con 13;
NoSign: con 16r7FFFFFFF;

Table[T].new(slots: int, absent: T): ref Table[T]
{
	if(slots == 0)
		slots = DefaultSlots;
	return ref Table[T](array[slots] of list of (int, T), absent);
}

Table[T].find(table: self ref Table[T], key: int): T
{
	for(chain := table.items[intslot(key, len table.items)]; chain != nil; chain = tl chain)
		if((hd chain).t0 == key)
			return (hd chain).t1;
	return table.nilval;
}

Table[T].add(table: self ref Table[T], key: int, value: T): int
{
	slot := intslot(key, len table.items);
	for(chain := table.items[slot]; chain != nil; chain = tl chain)
		if((hd chain).t0 == key)
			return 0;
	table.items[slot] = (key, value) :: table.items[slot];
	return 1;
}

Table[T].del(table: self ref Table[T], key: int): int
{
	slot := intslot(key, len table.items);
	before: list of (int, T);
	for(chain := table.items[slot]; chain != nil && (hd chain).t0 != key; chain = tl chain)
		before = hd chain :: before;
	if(chain == nil)
		return 0;
	for(chain = tl chain; before != nil; before = tl before)
		chain = hd before :: chain;
	table.items[slot] = chain;
	return 1;
}

intslot(key, slots: int): int
{
	return (key & NoSign) % slots;
}

Strhash[T].new(slots: int, absent: T): ref Strhash[T]
{
	if(slots == 0)
		slots = DefaultSlots;
	return ref Strhash[T](array[slots] of list of (string, T), absent);
}

Strhash[T].find(table: self ref Strhash, key: string): T
{
	for(chain := table.items[hash(key, len table.items)]; chain != nil; chain = tl chain)
		if((hd chain).t0 == key)
			return (hd chain).t1;
	return table.nilval;
}

Strhash[T].add(table: self ref Strhash, key: string, value: T)
{
	slot := hash(key, len table.items);
	table.items[slot] = (key, value) :: table.items[slot];
}

Strhash[T].del(table: self ref Strhash, key: string)
{
	slot := hash(key, len table.items);
	reversed, kept: list of (string, T);
	for(chain := table.items[slot]; chain != nil; chain = tl chain)
		if((hd chain).t0 != key)
			reversed = hd chain :: reversed;
	# The order is restored, or a hidden value of another key would come back.
	for(; reversed != nil; reversed = tl reversed)
		kept = hd reversed :: kept;
	table.items[slot] = kept;
}

hash(s: string, slots: int): int
{
	sum := 0;
	for(i := 0; i < len s; i++)
		sum = sum * 65599 + s[i];
	return (sum & NoSign) % slots;
}
