# A linear congruential generator. A seed gives the same numbers as on Inferno.
implement Rand;

include "rand.m";

Multiplier: con big 1103515245;
Increment: con big 12345;
# The low bits have short periods.
WeakBits: con 10;
Mask: con (big 1 << 53) - big 1;

state: big;

init(seed: int)
{
	state = big seed;
}

rand(limit: int): int
{
	return int bigrand(big limit);
}

bigrand(limit: big): big
{
	state = state * Multiplier + Increment;
	if(limit <= big 0)
		return big 0;
	return (state >> WeakBits & Mask) % limit;
}
