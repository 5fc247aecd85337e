# Buffered reading and writing.
#
# While a buffer is used for writing its size is 0, so `index < size` alone says that input is waiting.
implement Bufio;

include "sys.m";
include "bufio.m";

Block: con Sys->ATOMICIO;
# Bytes below this are whole characters.
Multibyte: con 16r80;

# The buffers given to setfill, which have no field in which to keep their source.
sources: list of (ref Iobuf, BufioFill);

open(path: string, mode: int): ref Iobuf
{
	sys := load Sys Sys->PATH;
	fd := sys->open(path, mode);
	if(fd == nil)
		return nil;
	return attach(fd, mode, big 0);
}

create(path: string, mode, perm: int): ref Iobuf
{
	sys := load Sys Sys->PATH;
	fd := sys->create(path, mode, perm);
	if(fd == nil)
		return nil;
	return attach(fd, mode, big 0);
}

fopen(fd: ref Sys->FD, mode: int): ref Iobuf
{
	sys := load Sys Sys->PATH;
	start := sys->seek(fd, big 0, SEEKRELA);
	if(start < big 0)
		start = big 0;
	return attach(fd, mode, start);
}

attach(fd: ref Sys->FD, mode: int, start: big): ref Iobuf
{
	# The spare bytes hold a character that straddles two blocks.
	buffer := array[Block + Sys->UTFmax] of byte;
	return ref Iobuf(fd, buffer, 0, 0, 0, start, start, OREAD, mode & (OWRITE | ORDWR));
}

sopen(text: string): ref Iobuf
{
	return aopen(array of byte text);
}

aopen(data: array of byte): ref Iobuf
{
	return ref Iobuf(nil, data, 0, len data, 0, big 0, big len data, OREAD, OREAD);
}

Iobuf.getb(b: self ref Iobuf): int
{
	if(b.index >= b.size){
		status := refill(b);
		if(status < 0)
			return status;
	}
	return int b.buffer[b.index++];
}

Iobuf.getc(b: self ref Iobuf): int
{
	c := b.getb();
	if(c < Multibyte)
		return c;
	b.index--;
	return decode(b, c);
}

# Reads the character of several bytes that starts with `lead`.
decode(b: ref Iobuf, lead: int): int
{
	sys := load Sys Sys->PATH;
	while(b.size - b.index < width(lead))
		if(refill(b) < 0){
			b.index++;
			return Sys->UTFerror;
		}
	(c, used, nil) := sys->byte2char(b.buffer, b.index);
	b.index += used;
	return c;
}

# The length of the sequence that a byte begins.
width(lead: int): int
{
	case lead {
	16rC0 to 16rDF =>
		return 2;
	16rE0 to 16rEF =>
		return 3;
	16rF0 to 16rF7 =>
		return 4;
	* =>
		return 1;
	}
}

Iobuf.ungetb(b: self ref Iobuf): int
{
	if(b.lastop != OREAD || b.index == 0)
		return ERROR;
	b.index--;
	return 1;
}

Iobuf.ungetc(b: self ref Iobuf): int
{
	if(b.ungetb() == ERROR)
		return ERROR;
	# Step over continuation bytes, but only if they made one character.
	start := b.index;
	while(start > 0 && b.index - start < Sys->UTFmax && (int b.buffer[start] & 16rC0) == Multibyte)
		start--;
	if(start < b.index){
		sys := load Sys Sys->PATH;
		(nil, used, nil) := sys->byte2char(b.buffer, start);
		if(start + used == b.index + 1)
			b.index = start;
	}
	return 1;
}

Iobuf.gets(b: self ref Iobuf, separator: int): string
{
	if(separator < 0 || separator >= Multibyte){
		separators := "";
		separators[0] = separator;
		return b.gett(separators);
	}
	sys := load Sys Sys->PATH;
	last := byte separator;
	line := "";
	do{
		unread := b.buffer[b.index:max(b.index, b.size)];
		for(i := 0; i < len unread; i++)
			if(unread[i] == last){
				b.index += i + 1;
				return line + string unread[:i + 1];
			}
		if(len unread > 0){
			whole := sys->utfbytes(unread, len unread);
			line += string unread[:whole];
			b.index += whole;
		}
	}while(refill(b) > 0);

	# The input may end in the middle of a character.
	if(b.index < b.size){
		line += string b.buffer[b.index:b.size];
		b.index = b.size;
	}
	return line;
}

Iobuf.gett(b: self ref Iobuf, separators: string): string
{
	token := "";
	while((c := b.getc()) >= 0){
		token[len token] = c;
		for(i := 0; i < len separators; i++)
			if(separators[i] == c)
				return token;
	}
	return token;
}

Iobuf.read(b: self ref Iobuf, data: array of byte, count: int): int
{
	count = min(count, len data);
	done := 0;
	while(done < count){
		if(b.index >= b.size){
			status := refill(b);
			if(status == ERROR && done == 0)
				return ERROR;
			if(status < 0)
				break;
		}
		n := min(count - done, b.size - b.index);
		data[done:] = b.buffer[b.index:b.index + n];
		b.index += n;
		done += n;
	}
	return done;
}

# Drops the input that has been read and fetches more. Gives a positive count, EOF or ERROR.
refill(b: ref Iobuf): int
{
	if(b.mode == OWRITE)
		return ERROR;
	if(b.lastop == OWRITE){
		if(drain(b) == ERROR)
			return ERROR;
		b.lastop = OREAD;
	}
	if(b.index > 0){
		if(b.fd == nil && sourceof(b) == nil){
			# The array is the caller's, so its bytes stay where they are.
			b.buffer = b.buffer[b.index:];
		}else
			b.buffer[0:] = b.buffer[b.index:b.size];
		b.bufpos += big b.index;
		b.size -= b.index;
		b.index = 0;
	}
	if(b.fd == nil){
		source := sourceof(b);
		if(source == nil)
			return EOF;
		before := b.size;
		status := source->fill(b);
		if(b.size > before)
			return b.size - before;
		return min(status, EOF);
	}
	sys := load Sys Sys->PATH;
	n := sys->read(b.fd, b.buffer[b.size:], Block);
	if(n < 0)
		return ERROR;
	if(n == 0)
		return EOF;
	b.size += n;
	b.filpos += big n;
	return n;
}

Iobuf.putb(b: self ref Iobuf, value: byte): int
{
	if((b.lastop != OWRITE || b.index >= Block) && makeroom(b) == ERROR)
		return ERROR;
	b.buffer[b.index++] = value;
	b.dirty = 1;
	return 0;
}

Iobuf.putc(b: self ref Iobuf, c: int): int
{
	if(c >= 0 && c < Multibyte)
		return b.putb(byte c);
	if(makeroom(b) == ERROR)
		return ERROR;
	sys := load Sys Sys->PATH;
	b.index += sys->char2byte(c, b.buffer, b.index);
	b.dirty = 1;
	return 0;
}

Iobuf.puts(b: self ref Iobuf, text: string): int
{
	data := array of byte text;
	if(b.write(data, len data) == ERROR)
		return ERROR;
	return len text;
}

Iobuf.write(b: self ref Iobuf, data: array of byte, count: int): int
{
	if(b.mode == OREAD)
		return ERROR;
	count = min(count, len data);
	done := 0;
	while(done < count){
		if(makeroom(b) == ERROR)
			return ERROR;
		n := min(count - done, Block - b.index);
		b.buffer[b.index:] = data[done:done + n];
		b.index += n;
		b.dirty = 1;
		done += n;
	}
	return done;
}

# Turns the buffer to writing, with room for at least one more character.
makeroom(b: ref Iobuf): int
{
	if(b.mode == OREAD || b.fd == nil)
		return ERROR;
	if(b.lastop == OREAD){
		here := b.offset();
		if(here != b.filpos){
			# A pipe cannot seek, and is written to all the same.
			sys := load Sys Sys->PATH;
			sys->seek(b.fd, here, SEEKSTART);
		}
		restart(b, here);
		b.lastop = OWRITE;
	}
	if(b.index >= Block)
		return drain(b);
	return 0;
}

# Writes out what the buffer holds. After a failure it still holds it.
drain(b: ref Iobuf): int
{
	if(b.index > 0){
		sys := load Sys Sys->PATH;
		if(sys->write(b.fd, b.buffer, b.index) != b.index)
			return ERROR;
		restart(b, b.offset());
	}
	return 0;
}

# Empties the buffer of a file whose descriptor is at `position`.
restart(b: ref Iobuf, position: big)
{
	b.bufpos = position;
	b.filpos = position;
	b.index = 0;
	b.size = 0;
	b.dirty = 0;
}

Iobuf.offset(b: self ref Iobuf): big
{
	return b.bufpos + big b.index;
}

Iobuf.seek(b: self ref Iobuf, offset: big, whence: int): big
{
	if(whence == SEEKRELA){
		offset += b.offset();
		whence = SEEKSTART;
	}else if(whence == SEEKEND && b.fd == nil){
		offset += b.bufpos + big b.size;
		whence = SEEKSTART;
	}
	if(b.lastop == OWRITE){
		if(drain(b) == ERROR)
			return big ERROR;
	}else if(whence == SEEKSTART && offset >= b.bufpos){
		ahead := offset - b.bufpos;
		if(ahead < big b.size || ahead == big b.size && b.fd == nil){
			b.index = int ahead;
			return offset;
		}
	}
	if(b.fd == nil)
		return big ERROR;
	sys := load Sys Sys->PATH;
	position := sys->seek(b.fd, offset, whence);
	if(position < big 0)
		return big ERROR;
	restart(b, position);
	return position;
}

Iobuf.flush(b: self ref Iobuf): int
{
	if(b.fd == nil)
		return ERROR;
	if(b.lastop == OWRITE)
		return drain(b);
	restart(b, b.filpos);
	return 0;
}

Iobuf.close(b: self ref Iobuf)
{
	b.flush();
	b.setfill(nil);
	restart(b, b.offset());
	b.lastop = OREAD;
	b.fd = nil;
	b.buffer = nil;
}

Iobuf.setfill(b: self ref Iobuf, source: BufioFill)
{
	kept: list of (ref Iobuf, BufioFill);
	for(l := sources; l != nil; l = tl l)
		if((hd l).t0 != b)
			kept = hd l :: kept;
	if(source != nil)
		kept = (b, source) :: kept;
	sources = kept;
}

sourceof(b: ref Iobuf): BufioFill
{
	for(l := sources; l != nil; l = tl l)
		if((hd l).t0 == b)
			return (hd l).t1;
	return nil;
}

min(a, b: int): int
{
	if(a < b)
		return a;
	return b;
}

max(a, b: int): int
{
	if(a > b)
		return a;
	return b;
}
