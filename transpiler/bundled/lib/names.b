# Paths as text.
implement Names;

include "sys.m";
include "names.m";

cleanname(path: string): string
{
	if(len path > 1 && path[0] == '#'){
		# A device's name is a root, and its letter may itself be a slash.
		end := 2;
		while(end < len path && path[end] != '/')
			end++;
		below := cleanname("/" + path[end:]);
		if(below == "/")
			below = nil;
		return path[:end] + below;
	}

	# The latest element is first.
	kept: list of string;
	for(l := elements(path); l != nil; l = tl l)
		case hd l {
		"." =>
			;
		".." =>
			if(kept == nil || hd kept == "..")
				kept = ".." :: kept;
			else if(hd kept != "/")
				kept = tl kept;
		* =>
			kept = hd l :: kept;
		}
	if(kept == nil)
		return ".";
	inorder: list of string;
	for(; kept != nil; kept = tl kept)
		inorder = hd kept :: inorder;
	return pathname(inorder);
}

dirname(path: string): string
{
	end := lastelement(path);
	while(end > 1 && path[end - 1] == '/')
		end--;
	return path[:end];
}

basename(path, suffix: string): string
{
	name := path[lastelement(path):];
	stem := len name - len suffix;
	if(stem >= 0 && name[stem:] == suffix)
		return name[:stem];
	return name;
}

# The index after the last slash.
lastelement(path: string): int
{
	start := len path;
	while(start > 0 && path[start - 1] != '/')
		start--;
	return start;
}

elements(path: string): list of string
{
	sys := load Sys Sys->PATH;
	(nil, words) := sys->tokenize(path, "/");
	if(path != nil && path[0] == '/')
		return "/" :: words;
	return words;
}

pathname(elements: list of string): string
{
	path := "";
	for(; elements != nil; elements = tl elements)
		path = join(path, hd elements);
	return path;
}

isprefix(dir, path: string): int
{
	end := len dir;
	while(end > 1 && dir[end - 1] == '/')
		end--;
	if(end == 0 || end > len path || path[:end] != dir[:end])
		return 0;
	return end == len path || path[end] == '/' || dir[:end] == "/";
}

rooted(dir, path: string): string
{
	if(path == nil)
		return dir;
	if(path[0] == '/' || path[0] == '#')
		return path;
	return join(dir, path);
}

relative(path, dir: string): string
{
	if(!isprefix(dir, path))
		return path;
	start := len dir;
	while(start > 0 && dir[start - 1] == '/')
		start--;
	while(start < len path && path[start] == '/')
		start++;
	return path[start:];
}

join(dir, name: string): string
{
	if(dir == nil || dir[len dir - 1] == '/')
		return dir + name;
	return dir + "/" + name;
}
