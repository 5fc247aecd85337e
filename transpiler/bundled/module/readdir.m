# Whole directories, sorted. Each function gives the entries and their number, which is -1 after an error.
Readdir: module
{
	PATH: con "/dis/lib/readdir.dis";

	# What to sort by. Times put the newest first; SIZE, as on Inferno, the smallest.
	NAME, ATIME, MTIME, SIZE, NONE: con iota;
	# Added to a key: keep only the first of each name in a union; reverse the order.
	COMPACT: con 16r10;
	DESCENDING: con 16r20;

	init: fn(path: string, key: int): (array of ref Sys->Dir, int);
	readall: fn(fd: ref Sys->FD, key: int): (array of ref Sys->Dir, int);
	sortdir: fn(entries: array of ref Sys->Dir, key: int): (array of ref Sys->Dir, int);
};
