# String, Names and Filepat with empty, malformed and borderline text.
implement StringEdges;

include "sys.m";
	sys: Sys;
include "draw.m";
include "string.m";
	str: String;
include "names.m";
	names: Names;
include "filepat.m";
	filepat: Filepat;

StringEdges: module
{
	init: fn(nil: ref Draw->Context, args: list of string);
};

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	str = load String String->PATH;
	names = load Names Names->PATH;
	filepat = load Filepat Filepat->PATH;
	for(l := list of {"", "-", " +", "16r", "37r1", "2r2", "2147483648", "-16r10x"}; l != nil; l = tl l){
		(n, rest) := str->toint(hd l, 0);
		sys->print("toint [%s]: %d [%s]\n", hd l, n, rest);
	}
	for(l = list of {"1.", "1e", "1e+", "0.1", "16r1.8", "-infinity", "inf", "1.5.5"}; l != nil; l = tl l){
		(x, rest) := str->toreal(hd l, 0);
		sys->print("toreal [%s]: %g [%s]\n", hd l, x, rest);
	}
	sys->print("quotedc: %s\n", str->quotedc(list of {"a=b", "plain", "'"}, "="));
	sys->print("an unclosed quote: [%s]\n", hd str->unquoted("a'b c"));

	for(l = list of {"#c/x/../cons", "#e/..", "/..", "a/..", "//a//"}; l != nil; l = tl l)
		sys->print("cleanname [%s]: [%s]\n", hd l, names->cleanname(hd l));
	sys->print("dirname: [%s] [%s]\n", names->dirname("/a"), names->dirname("a/"));
	sys->print("isprefix: %d %d %d\n", names->isprefix("/", "/a"), names->isprefix("a/", "a/b"), names->isprefix("", "a"));

	for(l = list of {"*a*b", "a*a*", "[a", "[\\]]*", "*[^a-b]", "???*"}; l != nil; l = tl l)
		sys->print("match %s: %d %d %d\n", hd l, filepat->match(hd l, "aab"), filepat->match(hd l, "]b"), filepat->match(hd l, "ac"));
}
