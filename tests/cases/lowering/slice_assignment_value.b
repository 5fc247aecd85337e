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
	a := array[4] of {* => 0};
	b := array[] of {1, 2};
	c := a[1:] = b;
	print("%d %d\n", len c, c[0]);
}
