# Digests, ciphers and public keys. Include ipints.m first.
Crypt: module
{
	PATH: con "$Crypt";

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
	dhparams: fn(bits: int): (ref IPints->IPint, ref IPints->IPint);

	# Public keys. The functions below have no native version.
	PK: adt {
		pick {
		RSA => n, ek: ref IPints->IPint;
		Elgamal => p, alpha, key: ref IPints->IPint;
		DSA => p, q, alpha, key: ref IPints->IPint;
		}
	};

	SK: adt {
		pick {
		RSA =>
			pk: ref PK.RSA;
			dk, p, q, kp, kq, c2: ref IPints->IPint;
		Elgamal =>
			pk: ref PK.Elgamal;
			secret: ref IPints->IPint;
		DSA =>
			pk: ref PK.DSA;
			secret: ref IPints->IPint;
		}
	};

	PKsig: adt {
		pick {
		RSA => n: ref IPints->IPint;
		Elgamal => r, s: ref IPints->IPint;
		DSA => r, s: ref IPints->IPint;
		}
	};

	genSK: fn(algorithm: string, bits: int): ref SK;
	genSKfromPK: fn(like: ref PK): ref SK;
	sktopk: fn(key: ref SK): ref PK;
	sign: fn(key: ref SK, message: ref IPints->IPint): ref PKsig;
	verify: fn(key: ref PK, signature: ref PKsig, message: ref IPints->IPint): int;

	rsagen: fn(modulusbits, exponentbits, rounds: int): ref SK.RSA;
	rsafill: fn(n, ek, dk, p, q: ref IPints->IPint): ref SK.RSA;
	rsaencrypt: fn(key: ref PK.RSA, message: ref IPints->IPint): ref IPints->IPint;
	rsadecrypt: fn(key: ref SK.RSA, message: ref IPints->IPint): ref IPints->IPint;
	eggen: fn(bits, rounds: int): ref SK.Elgamal;
	dsagen: fn(like: ref PK.DSA): ref SK.DSA;
};
