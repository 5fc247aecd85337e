# Conditions that are rewritten as intervals or matches! mean what they did.
implement Conditions;

include "sys.m";
	sys: Sys;
include "draw.m";

Conditions: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

TRUE: con 1;
FALSE: con 0;

kind(c: int): string
{
	if(c >= '0' && c <= '9')
		return "digit";
	if(c == ' ' || c == '\t' || c == ' ')
		return "space";
	if(c < -1 || c >= 256)
		return "wide";
	if(c != 'a' && c != 'b')
		return "other";
	return "ab";
}

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	seen := FALSE;
	for(l := list of {'0', '9', ':', '\t', -1, -2, 255, 256, 'b', 16r10030}; l != nil; l = tl l) {
		if(seen)
			sys->print(" ");
		sys->print("%s", kind(hd l));
		seen = TRUE;
	}
	sys->print(" ·\u0387\n");
}
