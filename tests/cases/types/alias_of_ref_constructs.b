# An alias of a ref to an adt makes a new object from members, and leaves a ref as it is.
implement Test;

include "sys.m";
	sys: Sys;
	print: import sys;
include "draw.m";

Test: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

Pair: adt { n: int; s: string; };
Handle: type ref Pair;

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	a := Handle(9, "x");
	b := Handle(a);
	b.n++;
	print("%d %s\n", a.n, a.s);
}
