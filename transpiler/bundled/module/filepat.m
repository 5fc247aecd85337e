# Patterns for file names: * ? [a-z] [^a-z], and \ to take the next character as it is.
Filepat: module
{
	PATH: con "/dis/lib/filepat.dis";

	# Whether the pattern covers the whole name. A slash is an ordinary character here.
	match: fn(pattern, name: string): int;
	# The paths that match, element by element, in order.
	expand: fn(pattern: string): list of string;
};
