# Command-line options, in the form -abc, -f value or -fvalue.
Arg: module
{
	PATH: con "/dis/lib/arg.dis";

	# Starts on a command line whose first word is the program's name.
	init: fn(args: list of string);
	progname: fn(): string;

	# The next option letter, or 0 after the last.
	opt: fn(): int;
	# The current option's value. When there is none, arg gives nil and earg calls usage.
	arg, earg: fn(): string;
	# The words not yet used.
	argv: fn(): list of string;

	setusage: fn(text: string);
	# Prints the text given to setusage and raises fail:usage.
	usage: fn();
};
