# Variables that become borrows keep their value when what they came from changes.
implement Borrowed;

include "sys.m";
	sys: Sys;
include "draw.m";

Borrowed: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

Tree: adt {
	name: string;
	left: cyclic ref Tree;
};

small := array[] of {1, 2};
large := array[] of {10, 20};

leftmost(t: ref Tree): string
{
	while(t.left != nil)
		t = t.left;
	return t.name;
}

second(l: list of string): string
{
	first := hd l;
	l = tl l;
	if(l == nil)
		return first;
	return hd l;
}

choose(wide: int): int
{
	table: array of int;
	if(wide > 0)
		table = large;
	else if(wide == 0)
		table = small;
	return len table;
}

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	t := ref Tree("root", ref Tree("leaf", nil));
	name := t.name;
	t = t.left;
	sys->print("%s %s\n", name, leftmost(ref Tree("top", t)));
	sys->print("%s %s\n", second("a" :: nil), second("a" :: "b" :: nil));
	sys->print("%d %d\n", choose(1), choose(-1));
}
