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
	for(b := byte 0; b <= byte 255; b++)
		if(n++ > 400)
			break;
	c := chan[1] of int;
	c <-= 5;
	f: int;
	alt { f = <-c => ; }
	__ := 1;
	_ := 2;
	b = b << 1 | b >> 7;
	if(n < 0)
		for(;;)
			;
	print("%d %d %d %d\n", n, f, _ + __, int b);
}
