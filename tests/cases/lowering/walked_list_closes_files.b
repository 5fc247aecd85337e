implement Test;

include "sys.m";
	sys: Sys;
	print: import sys;
include "draw.m";

Test: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};


init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	p := array[2] of ref Sys->FD;
	sys->pipe(p);
	l := p[1] :: nil;
	p[1] = nil;
	for(; l != nil; l = tl l)
		sys->fprint(hd l, "x");
	b := array[8] of byte;
	print("%d\n", sys->read(p[0], b, len b));
	print("%d\n", sys->read(p[0], b, len b));
}
