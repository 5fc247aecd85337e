# The older interface to large integers, digests, ciphers and public keys. Include sys.m first.
Keyring: module
{
	PATH: con "$Keyring";

	# An integer of any size. It never changes.
	IPint: adt {
		x: int;	# unused

		inttoip: fn(n: int): ref IPint;
		iptoint, bits: fn(n: self ref IPint): int;
		# The lower limit is ignored.
		random: fn(leastbits, mostbits: int): ref IPint;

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

	# Digests. Each call adds to a state, or starts one if given nil. The result goes
	# to digest, unless that is nil.
	MD4dlen, MD5dlen: con 16;
	SHA1dlen: con 20;
	SHA224dlen: con 28;
	SHA256dlen: con 32;
	SHA384dlen: con 48;
	SHA512dlen: con 64;

	DigestState: adt {
		x: int;	# unused

		copy: fn(state: self ref DigestState): ref DigestState;
	};

	md4, md5, sha1, sha224, sha256, sha384, sha512:
		fn(data: array of byte, count: int, digest: array of byte, state: ref DigestState): ref DigestState;
	hmac_md5, hmac_sha1:
		fn(data: array of byte, count: int, key, digest: array of byte, state: ref DigestState): ref DigestState;

	# Ciphers, which work in place. A nil ivec is zeros. The states' contents are hidden.
	Encrypt, Decrypt: con iota;
	AESbsize: con 16;
	DESbsize, IDEAbsize, BFbsize: con 8;

	AESstate: adt { x: int; };
	aessetup: fn(key, ivec: array of byte): ref AESstate;
	aescbc: fn(state: ref AESstate, data: array of byte, count, direction: int);

	DESstate: adt { x: int; };
	dessetup: fn(key, ivec: array of byte): ref DESstate;
	desecb, descbc: fn(state: ref DESstate, data: array of byte, count, direction: int);

	IDEAstate: adt { x: int; };
	ideasetup: fn(key, ivec: array of byte): ref IDEAstate;
	ideaecb, ideacbc: fn(state: ref IDEAstate, data: array of byte, count, direction: int);

	BFstate: adt { x: int; };
	blowfishsetup: fn(key, ivec: array of byte): ref BFstate;
	blowfishcbc: fn(state: ref BFstate, data: array of byte, count, direction: int);

	RC4state: adt { x: int; };
	rc4setup: fn(key: array of byte): ref RC4state;
	rc4: fn(state: ref RC4state, data: array of byte, count: int);
	rc4skip, rc4back: fn(state: ref RC4state, count: int);

	# Alpha and p, for a Diffie-Hellman exchange.
	dhparams: fn(bits: int): (ref IPint, ref IPint);

	# Messages on a byte stream. After an error getmsg gives nil, and sets the error string.
	getmsg: fn(fd: ref Sys->FD): array of byte;
	sendmsg: fn(fd: ref Sys->FD, data: array of byte, count: int): int;
	senderrmsg: fn(fd: ref Sys->FD, error: string): int;

	# Messages where writes keep their boundaries. The second result is an error.
	getstring: fn(fd: ref Sys->FD): (string, string);
	getbytearray: fn(fd: ref Sys->FD): (array of byte, string);
	putstring, puterror: fn(fd: ref Sys->FD, text: string): int;
	putbytearray: fn(fd: ref Sys->FD, data: array of byte, count: int): int;

	# Certificates and public keys. The functions below have no native version.
	SigAlg: adt { name: string; };
	PK: adt { sa: ref SigAlg; owner: string; };
	SK: adt { sa: ref SigAlg; owner: string; };
	Certificate: adt { sa: ref SigAlg; ha, signer: string; exp: int; };
	Authinfo: adt {
		mysk: ref SK;
		mypk: ref PK;
		cert: ref Certificate;
		spk: ref PK;
		alpha, p: ref IPint;
	};

	genSK: fn(algorithm, owner: string, bits: int): ref SK;
	genSKfromPK: fn(like: ref PK, owner: string): ref SK;
	sktopk: fn(key: ref SK): ref PK;

	sign: fn(key: ref SK, expiry: int, state: ref DigestState, hash: string): ref Certificate;
	signm: fn(key: ref SK, message: ref IPint, hash: string): ref Certificate;
	verify: fn(key: ref PK, certificate: ref Certificate, state: ref DigestState): int;
	verifym: fn(key: ref PK, certificate: ref Certificate, message: ref IPint): int;

	pktostr, pktoattr: fn(key: ref PK): string;
	sktostr, sktoattr: fn(key: ref SK): string;
	certtostr, certtoattr: fn(certificate: ref Certificate): string;
	strtopk: fn(text: string): ref PK;
	strtosk: fn(text: string): ref SK;
	strtocert: fn(text: string): ref Certificate;

	auth: fn(fd: ref Sys->FD, info: ref Authinfo, setid: int): (string, array of byte);
	readauthinfo: fn(path: string): ref Authinfo;
	writeauthinfo: fn(path: string, info: ref Authinfo): int;

	RSAsig: adt { n: ref IPint; };
	RSApk: adt {
		n, ek: ref IPint;

		encrypt: fn(key: self ref RSApk, message: ref IPint): ref IPint;
		verify: fn(key: self ref RSApk, signature: ref RSAsig, message: ref IPint): int;
	};
	RSAsk: adt {
		pk: ref RSApk;
		dk, p, q, kp, kq, c2: ref IPint;

		gen: fn(modulusbits, exponentbits, rounds: int): ref RSAsk;
		fill: fn(n, ek, dk, p, q: ref IPint): ref RSAsk;
		decrypt: fn(key: self ref RSAsk, message: ref IPint): ref IPint;
		sign: fn(key: self ref RSAsk, message: ref IPint): ref RSAsig;
	};

	DSAsig: adt { r, s: ref IPint; };
	DSApk: adt {
		p, q, alpha, key: ref IPint;

		verify: fn(key: self ref DSApk, signature: ref DSAsig, message: ref IPint): int;
	};
	DSAsk: adt {
		pk: ref DSApk;
		secret: ref IPint;

		gen: fn(like: ref DSApk): ref DSAsk;
		sign: fn(key: self ref DSAsk, message: ref IPint): ref DSAsig;
	};

	EGsig: adt { r, s: ref IPint; };
	EGpk: adt {
		p, alpha, key: ref IPint;

		verify: fn(key: self ref EGpk, signature: ref EGsig, message: ref IPint): int;
	};
	EGsk: adt {
		pk: ref EGpk;
		secret: ref IPint;

		gen: fn(bits, rounds: int): ref EGsk;
		sign: fn(key: self ref EGsk, message: ref IPint): ref EGsig;
	};
};
