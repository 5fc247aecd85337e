# The working directory.
implement Workdir;

include "sys.m";
include "workdir.m";

init(): string
{
	sys := load Sys Sys->PATH;
	here := sys->open(".", Sys->OREAD);
	if(here == nil)
		return nil;
	return sys->fd2path(here);
}
