implement Test;

include "sys.m";
	sys: Sys;
	print: import sys;
include "draw.m";

Test: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

P: adt { x: int; val: fn(p: self P): int; };
P.val(p: self P): int { return p.x; }

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	g: ref fn(p: P): int = P.val;
	print("%d\n", g(P(2)));
}
