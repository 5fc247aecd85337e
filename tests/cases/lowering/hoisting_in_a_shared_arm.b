# flags: --dynamic-case
# An arm with both a value and `*` is lowered twice, and each copy takes its own array out of the loop.
implement Twice;

include "sys.m";
	sys: Sys;
include "draw.m";

Twice: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

counts: array of int;

tally(n, special: int)
{
	case n {
	special or * =>
		for(i := 0; i < 2; i++)
			counts[i] += n;
	}
}

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	counts = array[2] of {* => 0};
	tally(1, 1);
	tally(10, 1);
	sys->print("%d %d\n", counts[0], counts[1]);
}
