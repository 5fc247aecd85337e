# Buffered reading and writing. Output is lost unless it is flushed or closed.
Bufio: module
{
	PATH: con "/dis/lib/bufio.dis";

	# The same values as in Sys.
	OREAD, OWRITE, ORDWR: con iota;
	SEEKSTART, SEEKRELA, SEEKEND: con iota;

	EOF: con -1;
	ERROR: con -2;

	open: fn(path: string, mode: int): ref Iobuf;
	create: fn(path: string, mode, perm: int): ref Iobuf;
	fopen: fn(fd: ref Sys->FD, mode: int): ref Iobuf;
	# Readers of data that is already in memory.
	sopen: fn(text: string): ref Iobuf;
	aopen: fn(data: array of byte): ref Iobuf;

	Iobuf: adt {
		fd: ref Sys->FD;
		buffer: array of byte;
		# Unread input is buffer[index:size]; unwritten output is buffer[:index].
		index, size: int;
		dirty: int;
		# The offsets of buffer[0] and of fd.
		bufpos, filpos: big;
		# The direction in which the buffer is being used.
		lastop: int;
		mode: int;

		getb, getc: fn(b: self ref Iobuf): int;
		ungetb, ungetc: fn(b: self ref Iobuf): int;
		# Text up to and including a separator; nil at the end.
		gets: fn(b: self ref Iobuf, separator: int): string;
		gett: fn(b: self ref Iobuf, separators: string): string;
		read: fn(b: self ref Iobuf, data: array of byte, count: int): int;

		putb: fn(b: self ref Iobuf, value: byte): int;
		putc: fn(b: self ref Iobuf, c: int): int;
		puts: fn(b: self ref Iobuf, text: string): int;
		write: fn(b: self ref Iobuf, data: array of byte, count: int): int;

		offset: fn(b: self ref Iobuf): big;
		seek: fn(b: self ref Iobuf, offset: big, whence: int): big;
		flush: fn(b: self ref Iobuf): int;
		close: fn(b: self ref Iobuf);
		setfill: fn(b: self ref Iobuf, source: BufioFill);
	};
};

# A source of input other than a file, for Iobuf.setfill.
BufioFill: module
{
	# Adds bytes at b.buffer[b.size:]. Gives a positive count, or Bufio->EOF.
	fill: fn(b: ref Bufio->Iobuf): int;
};

# Input from the writes to a file made by file2chan.
ChanFill: module
{
	PATH: con "/dis/lib/chanfill.dis";

	init: fn(data: array of byte, fid: int, reply: Sys->Rwrite, file: ref Sys->FileIO, bufio: Bufio): ref Bufio->Iobuf;
	fill: fn(b: ref Bufio->Iobuf): int;
};
