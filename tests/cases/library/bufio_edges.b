# Bufio at the end of its input, in the wrong mode and across the edge of its buffer.
implement BufioEdges;

include "sys.m";
	sys: Sys;
include "draw.m";
include "bufio.m";
	bufio: Bufio;

BufioEdges: module
{
	init: fn(nil: ref Draw->Context, args: list of string);
};

Iobuf: import bufio;

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	bufio = load Bufio Bufio->PATH;
	b := bufio->sopen("12");
	while(b.getc() >= 0)
		;
	sys->print("ungetc at the end: %d", b.ungetc());
	sys->print(", then %d\n", b.getc());
	sys->print("writing to a reader: %d %d %d\n", b.putc('x'), b.puts("x"), b.flush());

	b = bufio->create("f", Bufio->OWRITE, 8r644);
	sys->print("reading from a writer: %d %d\n", b.getc(), b.gets('\n') == nil);
	sys->print("puts counts characters: %d\n", b.puts("é世"));
	for(i := 5; i < Sys->ATOMICIO - 1; i++)
		b.putb(byte '.');
	b.puts("界|tail");
	b.close();

	b = bufio->open("f", Bufio->OREAD);
	data := array[Sys->ATOMICIO - 1] of byte;
	sys->print("read: %d\n", b.read(data, len data));
	sys->print("across the edge: %c", b.getc());
	b.ungetc();
	sys->print(" at %bd", b.offset());
	sys->print(" again %s\n", b.gett("|"));
	sys->print("a short read: %d\n", b.read(data, 100));
	sys->print("from the end: %bd", b.seek(big -2, Bufio->SEEKEND));
	sys->print(" %s\n", b.gets('\n'));

	fd := sys->open("f", Sys->OREAD);
	sys->seek(fd, big 2, Sys->SEEKSTART);
	b = bufio->fopen(fd, Bufio->OREAD);
	sys->print("fopen starts at %bd", b.offset());
	sys->print(" with %c\n", b.getc());
}
