# Hash tables keyed by strings.
#
# The hashes give Inferno's values, because they decide the order in which programs see a table.
implement Hash;

include "hash.m";

NoSign: con 16r7FFFFFFF;

new(slots: int): ref HashTable
{
	return ref HashTable(array[slots] of list of HashNode);
}

HashTable.insert(table: self ref HashTable, key: string, value: HashVal)
{
	slot := fun1(key, len table.a);
	old := search(table.a[slot], key);
	if(old != nil)
		*old = value;
	else
		table.a[slot] = HashNode(key, ref value) :: table.a[slot];
}

HashTable.find(table: self ref HashTable, key: string): ref HashVal
{
	return search(table.a[fun1(key, len table.a)], key);
}

search(chain: list of HashNode, key: string): ref HashVal
{
	for(; chain != nil; chain = tl chain)
		if((hd chain).key == key)
			return (hd chain).val;
	return nil;
}

HashTable.delete(table: self ref HashTable, key: string)
{
	slot := fun1(key, len table.a);
	kept: list of HashNode;
	for(chain := table.a[slot]; chain != nil; chain = tl chain)
		if((hd chain).key != key)
			kept = hd chain :: kept;
	table.a[slot] = kept;
}

HashTable.all(table: self ref HashTable): list of HashNode
{
	nodes: list of HashNode;
	for(slot := 0; slot < len table.a; slot++)
		for(chain := table.a[slot]; chain != nil; chain = tl chain)
			nodes = hd chain :: nodes;
	return nodes;
}

fun1(s: string, slots: int): int
{
	sum := 0;
	for(i := 0; i < len s; i++)
		sum = sum * 65599 + s[i];
	return (sum & NoSign) % slots;
}

fun2(s: string, slots: int): int
{
	sum := 0;
	for(i := 0; i < len s; i++){
		spread := s[i] ^ s[i] << 6;
		sum = (sum + (spread << 11 ^ spread >> 1)) ^ s[i] * 16r4091;
	}
	return (sum & NoSign) % slots;
}
