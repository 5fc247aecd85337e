# Sorts the characters of its arguments into kinds, in one process, and counts them in another.
implement Tally;

include "sys.m";
	sys: Sys;
include "draw.m";

Tally: module
{
	init: fn(nil: ref Draw->Context, argv: list of string);
};

# Send each letter and digit to its channel. A '#' ends a word, and a '!' ends everything.
scan(words: list of string, letters, digits, done: chan of int)
{
Words:	for(; words != nil; words = tl words){
		word := hd words;
		for(i := 0; i < len word; i++)
			case word[i] {
			'a' to 'z' or 'A' to 'Z' =>
				letters <-= word[i];
			'0' to '9' =>
				digits <-= word[i] - '0';
			'#' =>
				continue Words;
			'!' =>
				break Words;
			}
	}
	done <-= 1;
}

init(nil: ref Draw->Context, argv: list of string)
{
	sys = load Sys Sys->PATH;
	words := tl argv;
	if(words == nil)
		words = "Limbo" :: "2#ignored" :: "Rust1995!" :: "unseen" :: nil;

	letters := chan of int;
	digits := chan of int;
	done := chan of int;
	spawn scan(words, letters, digits, done);

	text := "";
	sum := 0;
Count:	for(;;)
		alt {
		letter := <-letters =>
			text[len text] = letter;
		digit := <-digits =>
			sum += digit;
		<-done =>
			break Count;
		}
	sys->print("%d letters: %s\nthe digits add up to %d\n", len text, text, sum);
}
