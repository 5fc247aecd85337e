implement Test;

include "sys.m";
	sys: Sys;
	print: import sys;
include "draw.m";

Test: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

P: adt { x: int; s: string; };
C: con P(1, "c");

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	c := 2;
	p := C;
	print("%d %s\n", c + p.x, p.s);
}
