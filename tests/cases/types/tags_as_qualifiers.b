# In a case qualifier, a tag needs no tagof.
implement Test;

include "sys.m";
	sys: Sys;
	print: import sys;
include "draw.m";

Test: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

Msg: adt { pick { Ping or Pong => Quit => } };

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	m: ref Msg = ref Msg.Pong;
	case tagof m {
	Msg.Ping => print("ping\n");
	Msg.Pong or Msg.Quit => print("later\n");
	}
}
