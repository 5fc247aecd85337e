implement Test;

include "sys.m";
	sys: Sys;
	print: import sys;
include "draw.m";

Test: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

T: adt { pick { A => name: string; } };

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	t: ref T = ref T.A("a");
	pick x := t {
	A =>
		name := x.name;
		print("%s\n", name);
	}
}
