# An array that is copied and replaced keeps its elements for anyone else who has it.
implement Growing;

include "sys.m";
	sys: Sys;
include "draw.m";

Growing: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	a := array[] of {"x", "y"};
	kept := a[1:];
	for(round := 0; round < 2; round++) {
		b := array[len a + 1] of string;
		b[0:] = a;
		a = b;
	}
	sys->print("%s%s %d %s\n", a[0], a[1], len a, kept[0]);
	a = (array[5] of string)[0:] = a;
	sys->print("%s %d\n", a[1], len a);
}
