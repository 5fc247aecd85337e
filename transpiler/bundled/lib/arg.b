# Command-line options.
implement Arg;

include "sys.m";
include "arg.m";

program: string;
synopsis: string;
words: list of string;
# What is left of the word whose letters are being handed out.
letters: string;

init(args: list of string)
{
	program = nil;
	letters = nil;
	words = nil;
	if(args != nil){
		program = hd args;
		words = tl args;
	}
}

progname(): string
{
	return program;
}

opt(): int
{
	if(letters == nil){
		if(words == nil)
			return 0;
		word := hd words;
		if(len word < 2 || word[0] != '-')
			return 0;
		words = tl words;
		if(word == "--")
			return 0;
		letters = word[1:];
	}
	letter := letters[0];
	letters = letters[1:];
	return letter;
}

arg(): string
{
	value := letters;
	letters = nil;
	if(value == nil && words != nil){
		value = hd words;
		words = tl words;
	}
	return value;
}

earg(): string
{
	if(letters == nil && words == nil)
		usage();
	return arg();
}

argv(): list of string
{
	return words;
}

setusage(text: string)
{
	synopsis = text;
}

usage()
{
	if(synopsis != nil){
		sys := load Sys Sys->PATH;
		sys->fprint(sys->fildes(2), "usage: %s\n", synopsis);
	}
	raise "fail:usage";
}
