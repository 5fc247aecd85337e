# A file server in Limbo that speaks Styx itself: one directory, with one file that keeps what is written to it.
implement StyxServer;

include "sys.m";
	sys: Sys;
include "draw.m";

StyxServer: module
{
	init: fn(nil: ref Draw->Context, args: list of string);
};

Tversion, Tauth, Tattach, Terror, Tflush, Twalk, Topen, Tcreate, Tread, Twrite, Tclunk, Tremove, Tstat: con 100 + 2*iota;
Root, Note: con iota;

# The file that each fid stands for.
fids: list of (int, int);
note: array of byte;
noteclunks := 0;

number(a: array of byte, at, size: int): int
{
	n := 0;
	while(size-- > 0)
		n = n<<8 | int a[at+size];
	return n;
}

pack(n, size: int): array of byte
{
	a := array[size] of byte;
	for(i := 0; i < size; i++){
		a[i] = byte n;
		n >>= 8;
	}
	return a;
}

join(parts: list of array of byte): array of byte
{
	if(parts == nil)
		return array[0] of byte;
	rest := join(tl parts);
	all := array[len hd parts + len rest] of byte;
	all[0:] = hd parts;
	all[len hd parts:] = rest;
	return all;
}

counted(a: array of byte, size: int): array of byte
{
	return join(pack(len a, size) :: a :: nil);
}

text(s: string): array of byte
{
	return counted(array of byte s, 2);
}

qid(file: int): array of byte
{
	return join(pack((file == Root) * Sys->QTDIR, 1) :: pack(0, 4) :: pack(file, 8) :: nil);
}

entry(file: int): array of byte
{
	(name, mode, length) := ("note", 8r666, len note);
	if(file == Root)
		(name, mode, length) = ("/", Sys->DMDIR | 8r555, 0);
	owner := text("glenda");
	return counted(join(list of {
		pack(0, 6), qid(file), pack(mode, 4), pack(0, 8), pack(length, 8), text(name), owner, owner, owner
	}), 2);
}

lookup(fid: int): int
{
	for(l := fids; (hd l).t0 != fid; l = tl l)
		;
	return (hd l).t1;
}

# The body of the reply to a message that is given without its size.
answer(m: array of byte): array of byte
{
	fid := number(m, 3, 4);
	case int m[0] {
	Tversion =>
		return join(pack(256, 4) :: text("9P2000") :: nil);
	Tattach =>
		fids = (fid, Root) :: fids;
		return qid(Root);
	Twalk =>
		if(number(m, 11, 2) == 0){
			fids = (number(m, 7, 4), lookup(fid)) :: fids;
			return pack(0, 2);
		}
		name := string m[15:];
		if(name != "note" && name != "careless")
			raise "refuse:no such note";
		fids = (number(m, 7, 4), Note) :: fids;
		# Some servers give the directory's qid here, and the right one only when the file is opened.
		if(name == "careless")
			return join(pack(1, 2) :: qid(Root) :: nil);
		return join(pack(1, 2) :: qid(Note) :: nil);
	Topen =>
		if(int m[7] & Sys->OTRUNC)
			note = nil;
		return join(qid(lookup(fid)) :: pack(0, 4) :: nil);
	Tread =>
		data := note;
		if(lookup(fid) == Root)
			data = entry(Note);
		(offset, count) := (number(m, 7, 4), number(m, 15, 4));
		if(offset >= len data)
			return pack(0, 4);
		if(count > len data - offset)
			count = len data - offset;
		return counted(data[offset:offset+count], 4);
	Twrite =>
		if(number(m, 7, 4) != len note)
			raise "refuse:append only";
		note = join(note :: m[19:] :: nil);
		return m[15:19];
	Tclunk =>
		if(lookup(fid) == Note)
			noteclunks++;
		return nil;
	Tstat =>
		return counted(entry(lookup(fid)), 2);
	}
	raise "refuse:not here";
}

serve(fd: ref Sys->FD, done: chan of int)
{
	size := array[4] of byte;
	while(sys->readn(fd, size, 4) == 4){
		m := array[number(size, 0, 4) - 4] of byte;
		sys->readn(fd, m, len m);
		kind := int m[0] + 1;
		body: array of byte;
		{
			body = answer(m);
		} exception e {
		"refuse:*" =>
			(kind, body) = (Terror + 1, text(e[len "refuse:":]));
		}
		reply := join(pack(len body + 7, 4) :: pack(kind, 1) :: m[1:3] :: body :: nil);
		sys->write(fd, reply, len reply);
	}
	done <-= 0;
}

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	p := array[2] of ref Sys->FD;
	sys->pipe(p);
	done := chan of int;
	spawn serve(p[0], done);
	sys->create("n", Sys->OREAD, Sys->DMDIR | 8r700);
	sys->print("mounted: %d\n", sys->mount(p[1], nil, "n", Sys->MREPL | Sys->MCREATE, nil) >= 0);
	p = nil;

	fd := sys->create("n/note", Sys->ORDWR, 8r666);
	sys->print("iounit: %d\n", sys->iounit(fd));
	sys->print("a write of several messages: %d\n", sys->fprint(fd, "%1000s", "the end"));
	sys->seek(fd, big 0, Sys->SEEKSTART);
	n := sys->fprint(fd, "again");
	sys->print("the server's error: %d %r\n", n);
	buf := array[2000] of byte;
	n = sys->read(fd, buf, len buf);
	sys->print("read back: %d, ending in %s\n", n, string buf[n-7:n]);
	fd = nil;

	sys->print("by a careless walk: %d\n", sys->read(sys->open("n/careless", Sys->OREAD), buf, len buf));

	(count, entries) := sys->dirread(sys->open("n", Sys->OREAD));
	d := entries[0];
	sys->print("%d entry: %s of %s, %bd bytes\n", count, d.name, d.uid, d.length);
	sys->print("stat: device %c\n", sys->stat("n/note").t1.dtype);
	sys->open("n/other", Sys->OREAD);
	sys->print("open: %r\n");
	sys->create("n/other", Sys->OWRITE, 8r666);
	sys->print("create: %r\n");

	# A server that makes its files on demand must not be told to forget a mount point.
	sys->stat("n");
	before := noteclunks;
	sys->bind("/dev/null", "n/note", Sys->MREPL);
	sys->stat("n");
	sys->print("a mount point is held: %d\n", noteclunks == before);
	sys->unmount(nil, "n/note");

	sys->unmount(nil, "n");
	<-done;
	sys->print("the server ends with the mount\n");
}
