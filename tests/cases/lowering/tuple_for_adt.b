# An adt that shares an array, a channel or a reference with a tuple is one value with it.
implement Shapes;

include "sys.m";
	sys: Sys;
include "draw.m";

Shapes: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

Span: adt {
	start, end: int;
	size: fn(s: self Span): int;
};

Span.size(s: self Span): int
{
	return s.end - s.start;
}

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	pairs := array[] of {(1, 4), (2, 9)};
	spans: array of Span = pairs;
	spans[0].end = 6;
	(nil, end) := pairs[0];
	sys->print("%d %d\n", end, spans[1].size());

	c := chan[1] of (int, int);
	d: chan of Span = c;
	c <-= (3, 5);
	r := ref <-d;
	r.start--;
	sys->print("%d\n", (*r).size());
}
