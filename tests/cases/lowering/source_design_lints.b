implement Test;

include "sys.m";
	sys: Sys;
	print: import sys;
include "draw.m";

Test: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

P: adt { x: int; p: fn(): P; };
P.p(): P { return P(1); }
Wide: type (big, big, big, big, big, big, big, big, big, big);
Msg: adt { pick { Small => a: int; Large => b, c, d: Wide; } };

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	x := P.p().x;
	y := x + 1;
	if(x == 1 || x < 1) x++;
	if(x < y || x > y) x++;
	if((x | 1) > 3) x++;
	if(x) x++; else if(x) x--;
	for(i := 5; i < 3; i++) x++;
	for(j := 0; j > 3; j--) x++;
	m: ref Msg = ref Msg.Small(1);
	d := array[2] of {* => chan of int};
	print("%d %d %d\n", x, tagof m, d[0] == d[1]);
}
