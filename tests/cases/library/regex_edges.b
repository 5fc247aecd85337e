# Regex with empty groups, nested repetition, newlines and bad patterns.
implement RegexEdges;

include "sys.m";
	sys: Sys;
include "draw.m";
include "regex.m";
	regex: Regex;

RegexEdges: module
{
	init: fn(nil: ref Draw->Context, args: list of string);
};

try(pattern, s: string)
{
	sys->print("/%s/:", pattern);
	(re, why) := regex->compile(pattern, 1);
	if(re == nil){
		sys->print(" %s\n", why);
		return;
	}
	found := regex->execute(re, s);
	for(i := 0; i < len found; i++)
		sys->print(" %d,%d", found[i].t0, found[i].t1);
	sys->print("\n");
}

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	regex = load Regex Regex->PATH;
	try("(a|ab)(c|bcd)", "abcd");
	try("abcd|c", "abcd");
	try("((a)|(b))+", "ab");
	try("(a*)b", "b");
	try("a()b", "ab");
	try("(.*)=(.*)", "k=v=w");
	try("(a+)+$", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab");
	try("a.b", "a\nb");
	try("a\\nb", "a\nb");
	try("^b", "a\nb");
	try("[^α-ω]+", "αxyω");
	try("[_?~]+", "a_?~");
	for(l := list of {"", "a|", "a)", "(a", "[a", "]", "+", "a\\"}; l != nil; l = tl l)
		try(hd l, "a");
}
