# Network connections, over the calls of Sys.
implement Dial;

include "sys.m";
include "dial.m";

dial(address, local: string): ref Connection
{
	sys := load Sys Sys->PATH;
	return outcome(sys->dial(address, local));
}

announce(address: string): ref Connection
{
	sys := load Sys Sys->PATH;
	return outcome(sys->announce(address));
}

listen(announced: ref Connection): ref Connection
{
	sys := load Sys Sys->PATH;
	return outcome(sys->listen(Sys->Connection(announced.dfd, announced.cfd, announced.dir)));
}

outcome(result: (int, Sys->Connection)): ref Connection
{
	(status, c) := result;
	if(status < 0)
		return nil;
	return ref Connection(c.dfd, c.cfd, c.dir);
}

accept(call: ref Connection): ref Sys->FD
{
	if(call.dfd != nil)
		return call.dfd;
	sys := load Sys Sys->PATH;
	# Networks that accept every call refuse this message, which does no harm.
	sys->fprint(call.cfd, "accept %s", splitlast(call.dir).t1);
	return sys->open(call.dir + "/data", Sys->ORDWR);
}

reject(call: ref Connection, why: string): int
{
	sys := load Sys Sys->PATH;
	if(sys->fprint(call.cfd, "reject %s %q", splitlast(call.dir).t1, why) < 0)
		return -1;
	return 0;
}

netmkaddr(address, network, service: string): string
{
	separators := 0;
	for(i := 0; i < len address; i++)
		separators += address[i] == '!';
	if(network == nil)
		network = "net";
	if(separators == 0)
		address = network + "!" + address;
	if(separators < 2 && service != nil)
		address += "!" + service;
	return address;
}

netinfo(c: ref Connection): ref Conninfo
{
	sys := load Sys Sys->PATH;
	dir := c.dir;
	if(dir == nil){
		fd := c.dfd;
		if(fd == nil)
			fd = c.cfd;
		dir = splitlast(sys->fd2path(fd)).t0;
	}
	(status, info) := sys->stat(dir);
	if(status < 0)
		return nil;
	(root, network) := splitlast(splitlast(dir).t0);
	(lsys, lserv) := endpoint(dir + "/local");
	(rsys, rserv) := endpoint(dir + "/remote");
	return ref Conninfo(dir, root, sys->sprint("#%c%d", info.dtype, info.dev), lsys, lserv, rsys, rserv,
		network + "!" + lsys + "!" + lserv, network + "!" + rsys + "!" + rserv);
}

# The host and service named by a file that holds host!service.
endpoint(path: string): (string, string)
{
	sys := load Sys Sys->PATH;
	fd := sys->open(path, Sys->OREAD);
	buf := array[Sys->NAMEMAX] of byte;
	if(fd != nil && (n := sys->read(fd, buf, len buf)) > 0){
		(count, parts) := sys->tokenize(string buf[:n], "!\n");
		if(count >= 2)
			return (hd parts, hd tl parts);
	}
	return ("???", "???");
}

# What comes before and after the last slash.
splitlast(path: string): (string, string)
{
	for(i := len path - 1; i >= 0; i--)
		if(path[i] == '/')
			return (path[:i], path[i + 1:]);
	return (nil, path);
}
