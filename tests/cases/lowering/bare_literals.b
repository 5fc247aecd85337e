# A comparison of literals and shifts keeps the width of its type, and pointless code draws no warning.
implement Literals;

include "sys.m";
	sys: Sys;
include "draw.m";

Literals: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	for(n := 7; n < 40; n += 25)
		sys->print("%d %d\n", big 1 << (n & 63) > big 16r7fffffff, byte 2 << (n & 7) == byte 0);
	(n, n) = (1, 2);
	n = n;
	pair := (n, 0);
	pair.t0 = pair.t0;
	sys->print("%d %d\n", pair.t0, (pair.t1 = 16r7fffffff) < n);
}
