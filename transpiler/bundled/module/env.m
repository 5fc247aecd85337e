# Environment variables. An int result is negative after a failure.
Env: module
{
	PATH: con "/dis/lib/env.dis";

	# Nil stands for a variable that is not set.
	getenv: fn(name: string): string;
	setenv: fn(name, value: string): int;
	getall: fn(): list of (string, string);

	# Give the caller an environment of its own: a copy, or an empty one.
	clone, new: fn(): int;
};
