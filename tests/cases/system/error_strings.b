# What %r says after calls that fail.
implement ErrorStrings;

include "sys.m";
	sys: Sys;
include "draw.m";

ErrorStrings: module
{
	init: fn(nil: ref Draw->Context, args: list of string);
};

say(what: string, failed: int)
{
	sys->print("%s: %d %r\n", what, failed);
	sys->werrstr(nil);
}

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	sys->create("d", Sys->OREAD, Sys->DMDIR | 8r700);
	f := sys->create("d/f", Sys->OWRITE, 8r600);
	sys->werrstr(nil);
	long := "d/a_name_that_is_too_long_to_be_shown_with_its_directory";
	for(l := list of {"none", "it's", "d/none/x", "./d//none", "d/../none", "d/f/x", "d/f/", long, "", "#?", "#M",
			"#e/none", "/dev/none", "/prog/0/ctl"}; l != nil; l = tl l)
		say("open [" + hd l + "]", sys->open(hd l, Sys->OREAD) == nil);
	say("open a directory to write", sys->open("d", Sys->OWRITE) == nil);
	say("open with a bad mode", sys->open("d/f", 1<<20) == nil);
	say("open a file that is only written", sys->open("#c/consctl", Sys->OREAD) == nil);
	say("create again", sys->create("d/f", Sys->OWRITE | Sys->OEXCL, 8r600) == nil);
	say("create under nothing", sys->create("none/f", Sys->OWRITE, 8r600) == nil);
	say("create with a slash", sys->create("new/", Sys->OWRITE, 8r600) == nil);
	say("create in a device", sys->create("#c/new", Sys->OWRITE, 8r600) == nil);
	say("chdir to a file", sys->chdir("d/f"));
	buf := array[10] of byte;
	say("read what is open for writing", sys->read(f, buf, 1));
	say("read nil", sys->read(nil, buf, 1));
	say("seek before the start", int sys->seek(f, big -1, Sys->SEEKRELA));
	say("seek from nowhere", int sys->seek(f, big 0, 7));
	say("seek in a directory", int sys->seek(sys->open("d", Sys->OREAD), big 1, Sys->SEEKSTART));
	say("bind a file on a directory", sys->bind("d/f", "d", Sys->MREPL));
	say("bind both before and after", sys->bind("d", "d", Sys->MBEFORE | Sys->MAFTER));
	say("unmount nothing", sys->unmount(nil, "d"));
	say("mount a plain file", sys->mount(f, nil, "d", Sys->MREPL, nil));
	say("file2chan elsewhere", sys->file2chan("d", "name") == nil);
}
