# Whole directories, sorted.
implement Readdir;

include "sys.m";
include "readdir.m";

Dir: import Sys;

init(path: string, key: int): (array of ref Dir, int)
{
	sys := load Sys Sys->PATH;
	fd := sys->open(path, Sys->OREAD);
	if(fd == nil)
		return (nil, -1);
	return readall(fd, key);
}

readall(fd: ref Sys->FD, key: int): (array of ref Dir, int)
{
	sys := load Sys Sys->PATH;
	found: list of ref Dir;
	for(;;){
		(n, batch) := sys->dirread(fd);
		if(n < 0 && found == nil)
			return (nil, -1);
		if(n <= 0)
			break;
		for(i := 0; i < n; i++)
			found = ref batch[i] :: found;
	}
	if(found == nil)
		return (nil, 0);

	entries := array[len found] of ref Dir;
	for(last := len entries; found != nil; found = tl found)
		entries[--last] = hd found;
	if(key & COMPACT)
		entries = distinct(entries);
	return sortdir(entries, key);
}

# The first entry of each name, in the order given.
distinct(entries: array of ref Dir): array of ref Dir
{
	seen := array[len entries] of list of string;
	n := 0;
Entries:
	for(i := 0; i < len entries; i++){
		name := entries[i].name;
		slot := 0;
		for(j := 0; j < len name; j++)
			slot = (slot * 31 + name[j] & Sys->Maxint) % len seen;
		for(l := seen[slot]; l != nil; l = tl l)
			if(hd l == name)
				continue Entries;
		seen[slot] = name :: seen[slot];
		entries[n++] = entries[i];
	}
	return entries[:n];
}

sortdir(entries: array of ref Dir, key: int): (array of ref Dir, int)
{
	if((key & ~(COMPACT | DESCENDING)) != NONE)
		mergesort(entries, array[len entries / 2] of ref Dir, key);
	return (entries, len entries);
}

# Stable, so that entries of one name stay in the order of their union.
mergesort(entries, spare: array of ref Dir, key: int)
{
	half := len entries / 2;
	if(half == 0)
		return;
	mergesort(entries[:half], spare, key);
	mergesort(entries[half:], spare, key);
	spare[0:] = entries[:half];
	left := 0;
	right := half;
	for(out := 0; left < half; out++)
		if(right < len entries && precedes(entries[right], spare[left], key))
			entries[out] = entries[right++];
		else
			entries[out] = spare[left++];
}

precedes(a, b: ref Dir, key: int): int
{
	if(key & DESCENDING)
		(a, b) = (b, a);
	case key & ~(COMPACT | DESCENDING) {
	ATIME =>
		return a.atime > b.atime;
	MTIME =>
		return a.mtime > b.mtime;
	SIZE =>
		return a.length < b.length;
	* =>
		return a.name < b.name;
	}
}
