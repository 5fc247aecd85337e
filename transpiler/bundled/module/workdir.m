Workdir: module
{
	PATH: con "/dis/lib/workdir.dis";

	# The path of the caller's working directory, or nil.
	init: fn(): string;
};
