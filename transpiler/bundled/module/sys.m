# The path by which a module loads its own running instance.
SELF: con "$self";

# System calls. A call that fails returns -1 or nil, and the format %r says why.
Sys: module
{
	PATH: con "$Sys";

	Maxint: con 16r7FFFFFFF;

	# Text.

	UTFmax: con 4;
	UTFerror: con 16rFFFD;
	Runemax: con 16r10FFFF;
	Runemask: con 16r1FFFFF;

	print: fn(format: string, *): int;
	fprint: fn(fd: ref FD, format: string, *): int;
	sprint: fn(format: string, *): string;
	aprint: fn(format: string, *): array of byte;
	tokenize: fn(text, separators: string): (int, list of string);
	byte2char: fn(buf: array of byte, at: int): (int, int, int);
	char2byte: fn(c: int, buf: array of byte, at: int): int;
	utfbytes: fn(buf: array of byte, count: int): int;

	# Open files.

	# The file closes when the last reference to this goes.
	FD: adt {
		fd: int;
	};

	OREAD, OWRITE, ORDWR: con iota;
	OTRUNC: con 16r10;
	ORCLOSE: con 16r40;
	OEXCL: con 16r1000;

	SEEKSTART, SEEKRELA, SEEKEND: con iota;

	# The most bytes that one read or write moves as a unit.
	ATOMICIO: con 8192;

	open: fn(path: string, mode: int): ref FD;
	create: fn(path: string, mode, perm: int): ref FD;
	read: fn(fd: ref FD, buf: array of byte, count: int): int;
	readn: fn(fd: ref FD, buf: array of byte, count: int): int;
	pread: fn(fd: ref FD, buf: array of byte, count: int, offset: big): int;
	write: fn(fd: ref FD, buf: array of byte, count: int): int;
	pwrite: fn(fd: ref FD, buf: array of byte, count: int, offset: big): int;
	seek: fn(fd: ref FD, offset: big, whence: int): big;
	stream: fn(from, onto: ref FD, blocksize: int): int;
	pipe: fn(ends: array of ref FD): int;
	dup: fn(old, new: int): int;
	fildes: fn(number: int): ref FD;
	fd2path: fn(fd: ref FD): string;
	iounit: fn(fd: ref FD): int;

	# What is known about a file.

	NAMEMAX: con 256;

	# A file's identity within its server.
	Qid: adt {
		path: big;
		vers: int;
		qtype: int;
	};

	# Bits of Qid.qtype.
	QTFILE: con 0;
	QTTMP: con 1 << 2;
	QTAUTH: con 1 << 3;
	QTEXCL: con 1 << 5;
	QTAPPEND: con 1 << 6;
	QTDIR: con 1 << 7;

	Dir: adt {
		name, uid, gid, muid: string;
		qid: Qid;
		mode: int;
		atime, mtime: int;
		length: big;
		dtype, dev: int;
	};

	# Bits of Dir.mode, above the permissions.
	DMTMP: con QTTMP << 24;
	DMAUTH: con QTAUTH << 24;
	DMEXCL: con QTEXCL << 24;
	DMAPPEND: con QTAPPEND << 24;
	DMDIR: con QTDIR << 24;

	zerodir: con Dir(nil, nil, nil, nil, Qid(big 0, 0, 0), 0, 0, 0, big 0, 0, 0);
	# To wstat, each of these values means "leave as it is".
	nulldir: con Dir(nil, nil, nil, nil, Qid(big -1, -1, -1), -1, -1, -1, big -1, -1, -1);

	stat: fn(path: string): (int, Dir);
	fstat: fn(fd: ref FD): (int, Dir);
	wstat: fn(path: string, changes: Dir): int;
	fwstat: fn(fd: ref FD, changes: Dir): int;
	dirread: fn(fd: ref FD): (int, array of Dir);
	remove: fn(path: string): int;

	# The name space.

	MREPL, MBEFORE, MAFTER: con iota;
	MCREATE: con 16r04;
	MCACHE: con 16r10;

	EXPWAIT, EXPASYNC: con iota;

	chdir: fn(path: string): int;
	bind: fn(source, target: string, flags: int): int;
	mount: fn(server, auth: ref FD, target: string, flags: int, spec: string): int;
	unmount: fn(source, target: string): int;
	export: fn(client: ref FD, dir: string, flag: int): int;
	fversion: fn(server: ref FD, msize: int, version: string): (int, string);
	fauth: fn(server: ref FD, spec: string): ref FD;

	# Files served by a Limbo process.

	# Replies carry the result and an error text.
	Rread: type chan of (array of byte, string);
	Rwrite: type chan of (int, string);

	# Requests carry the offset, the count or data, the fid and where to reply.
	FileIO: adt {
		read: chan of (int, int, int, Rread);
		write: chan of (int, array of byte, int, Rwrite);
	};

	file2chan: fn(dir, name: string): ref FileIO;

	# The network.

	Connection: adt {
		dfd, cfd: ref FD;
		dir: string;
	};

	dial: fn(address, local: string): (int, Connection);
	announce: fn(address: string): (int, Connection);
	listen: fn(announced: Connection): (int, Connection);

	# Processes and time.

	NEWFD, FORKFD, NEWNS, FORKNS, NEWPGRP, NODEVS, NEWENV, FORKENV: con 1 << iota;

	ERRMAX: con 128;
	WAITLEN: con 192;

	pctl: fn(flags: int, keep: list of int): int;
	werrstr: fn(text: string): int;
	sleep: fn(milliseconds: int): int;
	millisec: fn(): int;
};
