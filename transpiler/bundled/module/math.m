# Floating point. Arithmetic is IEEE 754, rounded to nearest and without traps.
Math: module
{
	PATH: con "$Math";

	Pi: con 3.141592653589793;
	Degree: con Pi / 180.0;
	# The gap between 1.0 and the next real.
	MachEps: con 2.0 ** -52;
	Infinity: con 1e400;
	NaN: con 0.0 / 0.0;

	# Powers and logarithms.
	sqrt, cbrt, exp, expm1, log, log10, log1p: fn(x: real): real;
	pow, hypot: fn(x, y: real): real;
	pow10: fn(power: int): real;

	# Angles, in radians.
	sin, cos, tan, asin, acos, atan: fn(x: real): real;
	atan2: fn(y, x: real): real;
	sinh, cosh, tanh, asinh, acosh, atanh: fn(x: real): real;

	# Error, Bessel and gamma functions.
	erf, erfc, j0, j1, y0, y1: fn(x: real): real;
	jn, yn: fn(order: int, x: real): real;
	# The sign of gamma, and the logarithm of its magnitude.
	lgamma: fn(x: real): (int, real);

	# Rounding and the parts of a number.
	floor, ceil, rint, fabs: fn(x: real): real;
	fmod, remainder, fdim, fmin, fmax, copysign, nextafter: fn(x, y: real): real;
	modf: fn(x: real): (int, real);
	scalbn: fn(x: real, exponent: int): real;
	ilogb, finite, isnan: fn(x: real): int;

	# Vectors, and matrices stored by columns.
	dot: fn(x, y: array of real): real;
	norm1, norm2: fn(x: array of real): real;
	iamax: fn(x: array of real): int;
	# Arranges the indexes in order so that the elements that they name ascend.
	sort: fn(x: array of real, order: array of int);
	# c = alpha*a*b + beta*c. A factor is transposed if its letter is 'T', and not if 'N'.
	gemm: fn(transa, transb, m, n, k: int, alpha: real, a: array of real, lda: int,
		b: array of real, ldb: int, beta: real, c: array of real, ldc: int);

	# Numbers to and from big-endian bytes, and their IEEE bits.
	import_int, export_int: fn(bytes: array of byte, numbers: array of int);
	import_real, export_real, import_real32, export_real32: fn(bytes: array of byte, numbers: array of real);
	realbits32: fn(x: real): int;
	realbits64: fn(x: real): big;
	bits32real: fn(bits: int): real;
	bits64real: fn(bits: big): real;

	# The control and status words. They are stored, but only rint heeds them.
	INVAL, ZDIV, OVFL, UNFL, INEX: con 1 << iota;
	RND_NR, RND_NINF, RND_PINF, RND_Z: con iota << 8;
	RND_MASK: con 3 << 8;
	getFPcontrol, getFPstatus: fn(): int;
	# Each sets the bits under the mask, and gives their old values.
	FPcontrol, FPstatus: fn(bits, mask: int): int;
};
