# Environment variables, which are the files of /env.
implement Env;

include "sys.m";
include "env.m";

Folder: con "/env/";

getenv(name: string): string
{
	sys := load Sys Sys->PATH;
	fd := sys->open(Folder + name, Sys->OREAD);
	if(fd == nil)
		return nil;
	(status, info) := sys->fstat(fd);
	if(status < 0)
		return nil;
	value := array[int info.length] of byte;
	n := sys->readn(fd, value, len value);
	if(n <= 0)
		return nil;
	return string value[:n];
}

setenv(name, value: string): int
{
	sys := load Sys Sys->PATH;
	fd := sys->create(Folder + name, Sys->OWRITE, 8r666);
	if(fd == nil)
		return -1;
	if(value == nil)
		return sys->remove(Folder + name);
	data := array of byte value;
	if(sys->write(fd, data, len data) != len data)
		return -1;
	return 0;
}

getall(): list of (string, string)
{
	sys := load Sys Sys->PATH;
	fd := sys->open(Folder, Sys->OREAD);
	if(fd == nil)
		return nil;
	variables: list of (string, string);
	for(;;){
		(n, batch) := sys->dirread(fd);
		if(n <= 0)
			return variables;
		for(i := 0; i < n; i++)
			variables = (batch[i].name, getenv(batch[i].name)) :: variables;
	}
}

clone(): int
{
	return detach(Sys->FORKENV);
}

new(): int
{
	return detach(Sys->NEWENV);
}

detach(how: int): int
{
	sys := load Sys Sys->PATH;
	return sys->pctl(how, nil);
}
