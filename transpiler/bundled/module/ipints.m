# Integers of any size, and primes.
IPints: module
{
	PATH: con "$IPints";

	# An integer of any size. It never changes.
	IPint: adt {
		x: int;	# unused

		inttoip: fn(n: int): ref IPint;
		iptoint, bits: fn(n: self ref IPint): int;
		random: fn(bits: int): ref IPint;

		# The base is 10, 16, 32 or 64. Bad text gives nil.
		strtoip: fn(text: string, base: int): ref IPint;
		iptostr: fn(n: self ref IPint, base: int): string;
		b64toip: fn(text: string): ref IPint;
		iptob64, iptob64z: fn(n: self ref IPint): string;
		# The magnitude, most significant byte first.
		bytestoip, bebytestoip: fn(bytes: array of byte): ref IPint;
		iptobytes, iptobebytes: fn(n: self ref IPint): array of byte;

		copy, neg: fn(n: self ref IPint): ref IPint;
		add, sub, mul, mod: fn(left: self ref IPint, right: ref IPint): ref IPint;
		# The quotient and the remainder.
		div: fn(left: self ref IPint, right: ref IPint): (ref IPint, ref IPint);
		eq, cmp: fn(left: self ref IPint, right: ref IPint): int;
		# The modulus may be nil.
		expmod: fn(base: self ref IPint, exponent, modulus: ref IPint): ref IPint;
		invert: fn(n: self ref IPint, modulus: ref IPint): ref IPint;

		# These work on the magnitude.
		shl, shr: fn(n: self ref IPint, count: int): ref IPint;
		and, ori, xor: fn(left: self ref IPint, right: ref IPint): ref IPint;
		not: fn(n: self ref IPint): ref IPint;
	};

	# Rounds are those of the Miller-Rabin test; 0 asks for the default.
	probably_prime: fn(n: ref IPint, rounds: int): int;
	genprime, genstrongprime: fn(bits, rounds: int): ref IPint;
	# The prime and a generator.
	gensafeprime: fn(bits, rounds: int): (ref IPint, ref IPint);
	# q, p and their seed.
	DSAprimes: fn(): (ref IPint, ref IPint, array of byte);
};
