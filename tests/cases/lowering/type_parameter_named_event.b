implement Test;

include "sys.m";
	sys: Sys;
	print: import sys;
include "draw.m";

Test: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

first[Event](c: chan of Event, d: chan of int): Event
{
	alt {
	x := <-c => return x;
	<-d => return nil;
	}
}

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	c := chan[1] of string;
	c <-= "c";
	print("%s\n", first(c, chan of int));
}
