# An argument of one variant meets a for clause whose function returns the whole adt.
implement Test;

include "sys.m";
	sys: Sys;
	print: import sys;
include "draw.m";

Test: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

Msg: adt { pick { Empty => Text => s: string; } parse: fn(s: string): ref Msg; };
Msg.parse(s: string): ref Msg { return ref Msg.Text(s); }
read[T](s: string, nil: T): T for { T => parse: fn(s: string): T; } { return T.parse(s); }

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	m: ref Msg = read("hi", ref Msg.Empty);
	pick t := m {
	Text => print("%s\n", t.s);
	}
}
