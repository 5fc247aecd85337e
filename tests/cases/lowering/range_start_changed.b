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
	n := 0;
	for(i := n; i < 3; i++)
		n += 2;
	print("%d\n", n);
}
