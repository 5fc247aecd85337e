# Daytime with a table of time zones, and dates that name a zone.
implement DaytimeZones;

include "sys.m";
	sys: Sys;
include "draw.m";
include "daytime.m";
	daytime: Daytime;

DaytimeZones: module
{
	init: fn(nil: ref Draw->Context, args: list of string);
};

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	daytime = load Daytime Daytime->PATH;
	sys->fprint(sys->create("/env/timezone", Sys->OWRITE, 8r644), "EST -18000 EDT -14400\n9943200 25664400\n");
	for(instants := list of {100000, 9961199, 9961200, 25682399, 25682400}; instants != nil; instants = tl instants){
		tm := daytime->local(hd instants);
		sys->print("%s, back %d\n", daytime->text(tm), daytime->tm2epoch(tm) == hd instants);
	}
	sys->print("filet: [%s] [%s]\n", daytime->filet(200000, 100000), daytime->filet(20000000, 100000));

	for(l := list of {"08:49:37 PDT", "08:49:37 +0130", "08:49:37 -0800", "08:49", "", "08:49:37 XYZ", "25:00:00"}; l != nil; l = tl l){
		tm := daytime->string2tm("Sun, 06 Nov 1994 " + hd l);
		if(tm == nil)
			sys->print("[%s]: nil\n", hd l);
		else
			sys->print("[%s]: %d\n", hd l, daytime->tm2epoch(tm));
	}
}
