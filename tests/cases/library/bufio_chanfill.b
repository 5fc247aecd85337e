# ChanFill gives an Iobuf the writes made to a file, however they divide the text.
implement BufioChanfill;

include "sys.m";
	sys: Sys;
include "draw.m";
include "bufio.m";
	bufio: Bufio;

BufioChanfill: module
{
	init: fn(nil: ref Draw->Context, args: list of string);
};

Iobuf: import bufio;

writer()
{
	fd := sys->open("/chan/feed", Sys->OWRITE);
	for(l := list of {"on", "e\ntwo\nthr", "ee\n"}; l != nil; l = tl l)
		sys->fprint(fd, "%s", hd l);
}

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	bufio = load Bufio Bufio->PATH;
	chanfill := load ChanFill ChanFill->PATH;
	sys->bind("#s", "/chan", Sys->MBEFORE);
	file := sys->file2chan("/chan", "feed");
	spawn writer();
	(nil, data, fid, reply) := <-file.write;
	b := chanfill->init(data, fid, reply, file, bufio);
	while((line := b.gets('\n')) != nil)
		sys->print("line: %s", line);
}
