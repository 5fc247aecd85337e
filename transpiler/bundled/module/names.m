# Paths as text. Nothing here looks at the files.
Names: module
{
	PATH: con "/dis/lib/names.dis";

	# Without needless slashes, dots and dot-dots; "." if nothing is left.
	cleanname: fn(path: string): string;
	# What comes before the last slash, and what comes after it less the suffix.
	dirname: fn(path: string): string;
	basename: fn(path, suffix: string): string;

	# A path taken apart and put together. A rooted path starts with the element "/".
	elements: fn(path: string): list of string;
	pathname: fn(elements: list of string): string;

	# Whether the path is the directory or lies below it.
	isprefix: fn(dir, path: string): int;
	rooted: fn(dir, path: string): string;
	relative: fn(path, dir: string): string;
};
