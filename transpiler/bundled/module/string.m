# Operations on strings.
String: module
{
	PATH: con "/dis/lib/string.dis";

	# A class is a set of characters such as "a-z_"; a leading ^ inverts it.
	in: fn(c: int, class: string): int;
	# The longest prefix within the class, and what follows it.
	take, drop: fn(s, class: string): string;
	# Cuts before the first member of the class, or after the last.
	splitl, splitr: fn(s, class: string): (string, string);
	# Cuts before the first occurrence of the text, or after the last.
	splitstrl, splitstrr: fn(s, text: string): (string, string);
	prefix: fn(start, s: string): int;

	tolower, toupper: fn(s: string): string;

	# The number that starts s, and the rest. With base 0 the text may give its own, as in 16rFF.
	toint: fn(s: string, base: int): (int, string);
	tobig: fn(s: string, base: int): (big, string);
	toreal: fn(s: string, base: int): (real, string);

	# Words joined and split by the shell's rules. Quotedc also quotes words with a member of the class.
	quoted: fn(words: list of string): string;
	quotedc: fn(words: list of string, class: string): string;
	unquoted: fn(line: string): list of string;

	append: fn(last: string, words: list of string): list of string;
};
