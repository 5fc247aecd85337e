# Regular expressions, in the notation of regexp(6).
Regex: module
{
	PATH: con "/dis/lib/regex.dis";

	Re: type ref Arena;

	# Gives nil and a reason for a bad pattern. Matches report their groups if `groups` is not 0.
	compile: fn(pattern: string, groups: int): (Re, string);
	# The bounds of the leftmost longest match, then of each group; nil if there is no match.
	execute: fn(re: Re, s: string): array of (int, int);
	# The same within a range, at whose ends ^ and $ match only if bol and eol say so.
	executese: fn(re: Re, s: string, range: (int, int), bol, eol: int): array of (int, int);

	# The compiled form, which callers need not look into.

	Arena: adt {
		rex: array of Rex;
		# The number of states in use, and the one to begin in.
		ptr, start: refRex;
		# The number of groups to report.
		pno: int;
	};

	# The index of a state.
	refRex: type int;

	# The kinds of state, other than a literal character.
	ALT, CAT, DOT, SET, HAT, DOL, NUL, PCLO, CLO, OPT, LPN, RPN: con 16r10000 + iota;

	Rex: adt {
		kind: int;
		left, right: refRex;
		set: ref Set;
		pno: int;
	};

	Set: adt {
		neg: int;
		ascii: array of int;
		unicode: list of (int, int);
	};
};
