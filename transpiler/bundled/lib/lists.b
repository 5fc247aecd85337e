# Operations on lists of any reference type.
implement Lists;

include "lists.m";

reverse[T](items: list of T): list of T
{
	reversed: list of T;
	for(; items != nil; items = tl items)
		reversed = hd items :: reversed;
	return reversed;
}

last[T](items: list of T): T
{
	while(tl items != nil)
		items = tl items;
	return hd items;
}

append[T](items: list of T, item: T): list of T
{
	return concat(items, item :: nil);
}

concat[T](front, back: list of T): list of T
{
	return combine(reverse(front), back);
}

# Puts `some` in front, reversed; concat and delete rely on that.
combine[T](some, others: list of T): list of T
{
	for(; some != nil; some = tl some)
		others = hd some :: others;
	return others;
}

pair[T1, T2](lefts: list of T1, rights: list of T2): list of (T1, T2)
{
	pairs: list of (T1, T2);
	lefts = reverse(lefts);
	rights = reverse(rights);
	# Lists of different lengths fault here, on the head of nil.
	while(lefts != nil || rights != nil){
		pairs = (hd lefts, hd rights) :: pairs;
		lefts = tl lefts;
		rights = tl rights;
	}
	return pairs;
}

unpair[T1, T2](pairs: list of (T1, T2)): (list of T1, list of T2)
{
	lefts: list of T1;
	rights: list of T2;
	for(; pairs != nil; pairs = tl pairs){
		(left, right) := hd pairs;
		lefts = left :: lefts;
		rights = right :: rights;
	}
	return (reverse(lefts), reverse(rights));
}

map[T](change: ref fn(item: T): T, items: list of T): list of T
{
	changed: list of T;
	for(; items != nil; items = tl items)
		changed = change(hd items) :: changed;
	return reverse(changed);
}

filter[T](test: ref fn(item: T): int, items: list of T): list of T
{
	passed: list of T;
	for(; items != nil; items = tl items)
		if(test(hd items))
			passed = hd items :: passed;
	return reverse(passed);
}

partition[T](test: ref fn(item: T): int, items: list of T): (list of T, list of T)
{
	passed, failed: list of T;
	for(; items != nil; items = tl items)
		if(test(hd items))
			passed = hd items :: passed;
		else
			failed = hd items :: failed;
	return (reverse(passed), reverse(failed));
}

allsat[T](test: ref fn(item: T): int, items: list of T): int
{
	for(; items != nil; items = tl items)
		if(!test(hd items))
			return 0;
	return 1;
}

anysat[T](test: ref fn(item: T): int, items: list of T): int
{
	for(; items != nil; items = tl items)
		if(test(hd items))
			return 1;
	return 0;
}

ismember[T](item: T, items: list of T): int for { T => eq: fn(a, b: T): int; }
{
	return find(item, items) != nil;
}

find[T](item: T, items: list of T): list of T for { T => eq: fn(a, b: T): int; }
{
	while(items != nil && !T.eq(item, hd items))
		items = tl items;
	return items;
}

delete[T](item: T, items: list of T): list of T for { T => eq: fn(a, b: T): int; }
{
	before: list of T;
	for(rest := items; rest != nil; rest = tl rest){
		if(T.eq(item, hd rest))
			return combine(before, tl rest);
		before = hd rest :: before;
	}
	return items;
}
