# Repeatable pseudo-random numbers, not fit for secrets.
Rand: module
{
	PATH: con "/dis/lib/rand.dis";

	init: fn(seed: int);
	# From 0 to limit-1. A big limit must be below 2**53.
	rand: fn(limit: int): int;
	bigrand: fn(limit: big): big;
};
