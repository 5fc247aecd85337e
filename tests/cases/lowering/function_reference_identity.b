implement Test;

include "sys.m";
	sys: Sys;
	print: import sys;
include "draw.m";

Test: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

a(i: int): int { return i; }

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	f, g: ref fn(i: int): int;
	f = a;
	g = a;
	print("%d %d\n", f == g, f == a);
	g = f;
	print("%d\n", f == g);
}
