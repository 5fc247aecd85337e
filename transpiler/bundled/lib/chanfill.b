# Feeds an Iobuf with what one writer sends to a file made by file2chan.
implement ChanFill;

include "sys.m";
include "bufio.m";

requests: ref Sys->FileIO;
writer: int;
finished: int;

init(data: array of byte, fid: int, reply: Sys->Rwrite, file: ref Sys->FileIO, bufio: Bufio): ref Bufio->Iobuf
{
	Iobuf: import bufio;

	requests = file;
	writer = fid;
	finished = 0;
	b := bufio->sopen("");
	b.setfill(load BufioFill SELF);
	accept(b, data, reply);
	return b;
}

fill(b: ref Bufio->Iobuf): int
{
	while(!finished){
		(nil, data, fid, reply) := <-requests.write;
		if(reply == nil)
			finished = fid == writer;
		else if(fid != writer)
			reply <-= (0, "file in use");
		else{
			accept(b, data, reply);
			if(len data > 0)
				return b.size;
		}
	}
	return Bufio->EOF;
}

accept(b: ref Bufio->Iobuf, data: array of byte, reply: Sys->Rwrite)
{
	if(b.size + len data > len b.buffer){
		larger := array[b.size + len data] of byte;
		larger[0:] = b.buffer[:b.size];
		b.buffer = larger;
	}
	b.buffer[b.size:] = data;
	b.size += len data;
	b.filpos += big len data;
	reply <-= (len data, nil);
}
