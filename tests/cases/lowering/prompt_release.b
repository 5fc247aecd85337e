# A file closes when its variable is set to nil, and a cycle does not keep it open.
implement Release;

include "sys.m";
	sys: Sys;
include "draw.m";

Release: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

Holder: adt {
	fd: ref Sys->FD;
	next: cyclic ref Holder;
};

ends(): (ref Sys->FD, ref Sys->FD)
{
	fds := array[2] of ref Sys->FD;
	sys->pipe(fds);
	return (fds[0], fds[1]);
}

tangle(fd: ref Sys->FD)
{
	h := ref Holder(fd, nil);
	h.next = h;
}

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	buf := array[1] of byte;
	in, out: ref Sys->FD;
	out = nil;
	for(round := 0; round < 2; round++) {
		(in, out) = ends();
		if(round == 1)
			tangle(out);
		out = nil;
		sys->print("%d\n", sys->read(in, buf, 1));
	}
}
