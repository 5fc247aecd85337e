implement Test;

include "sys.m";
	sys: Sys;
	print: import sys;
include "draw.m";

Test: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

Box: adt[T] { v: T; size: fn(): int; };
Box[T].size(): int { return 4; }

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	b := Box[string]("a");
	print("%s %d\n", b.v, b.size());
}
