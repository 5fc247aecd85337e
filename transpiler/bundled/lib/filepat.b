# Patterns for file names.
implement Filepat;

include "sys.m";
include "readdir.m";
include "filepat.m";

Mismatch: con -1;

match(pattern, name: string): int
{
	p := 0;
	n := 0;
	# Only the latest star ever needs to take more, so the time is at worst quadratic.
	afterstar := Mismatch;
	starend := 0;
	while(p < len pattern || n < len name){
		if(p < len pattern && pattern[p] == '*'){
			afterstar = ++p;
			starend = n;
		}else if(p < len pattern && n < len name && (p = step(pattern, p, name[n])) != Mismatch)
			n++;
		else if(afterstar != Mismatch && starend < len name){
			p = afterstar;
			n = ++starend;
		}else
			return 0;
	}
	return 1;
}

# The end of the item at pattern[p:] if it matches c, otherwise Mismatch.
step(pattern: string, p, c: int): int
{
	case pattern[p] {
	'?' =>
		return p + 1;
	'[' =>
		return stepclass(pattern, p + 1, c);
	}
	(wanted, end) := literal(pattern, p);
	if(wanted != c)
		return Mismatch;
	return end;
}

stepclass(pattern: string, p, c: int): int
{
	inverted := p < len pattern && pattern[p] == '^';
	p += inverted;
	found := 0;
	while(p < len pattern && pattern[p] != ']'){
		low, high: int;
		(low, p) = literal(pattern, p);
		high = low;
		if(p + 1 < len pattern && pattern[p] == '-' && pattern[p + 1] != ']')
			(high, p) = literal(pattern, p + 1);
		found |= low <= c && c <= high;
	}
	if(p == len pattern || found == inverted)
		return Mismatch;
	return p + 1;
}

# The character at pattern[p:], perhaps escaped, and where it ends.
literal(pattern: string, p: int): (int, int)
{
	if(pattern[p] == '\\' && p + 1 < len pattern)
		p++;
	return (pattern[p], p + 1);
}

expand(pattern: string): list of string
{
	sys := load Sys Sys->PATH;
	readdir := load Readdir Readdir->PATH;
	(nil, elements) := sys->tokenize(pattern, "/");
	if(pattern == nil)
		return nil;
	if(pattern[0] == '/')
		return descend(readdir, "/", elements, nil);
	return descend(readdir, nil, elements, nil);
}

# Puts the matches below `path` in front of those already found.
descend(readdir: Readdir, path: string, elements, found: list of string): list of string
{
	if(elements == nil){
		sys := load Sys Sys->PATH;
		if(sys->stat(path).t0 < 0)
			return found;
		return path :: found;
	}
	if(path != nil && path != "/")
		path += "/";
	element := hd elements;
	if(isliteral(element))
		return descend(readdir, path + element, tl elements, found);

	(entries, n) := readdir->init(path + ".", Readdir->NAME | Readdir->COMPACT);
	for(i := n - 1; i >= 0; i--)
		if(match(element, entries[i].name)){
			if(tl elements == nil)
				found = path + entries[i].name :: found;
			else if(entries[i].mode & Sys->DMDIR)
				found = descend(readdir, path + entries[i].name, tl elements, found);
		}
	return found;
}

isliteral(element: string): int
{
	for(i := 0; i < len element; i++)
		case element[i] {
		'*' or '?' or '[' or '\\' =>
			return 0;
		}
	return 1;
}
