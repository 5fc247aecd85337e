implement Test;

include "sys.m";
	sys: Sys;
	print: import sys;
include "draw.m";

Test: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

files: array of ref Sys->FD;

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	p := array[2] of ref Sys->FD;
	sys->pipe(p);
	files = array[] of {p[1]};
	p[1] = nil;
	open := array[1] of int;
	for(i := 0; i < 1; i++)
		open[i] = files[i] != nil;
	files = nil;
	print("%d %d\n", open[0], sys->read(p[0], array[1] of byte, 1));
}
