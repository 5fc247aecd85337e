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
	n := -1;
	{
		c := chan[n] of int;
		print("%d\n", c != nil);
	} exception e {
	"*" => print("%s\n", e);
	}
}
