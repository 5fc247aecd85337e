# Graphics. Every command names Draw->Context; the rest is here so that graphical programs check.
Draw: module
{
	PATH: con "$Draw";

	# What a command is given by whoever starts it; nil when there is no display.
	Context: adt {
		display: ref Display;
		screen: ref Screen;
		wm: chan of (string, chan of (string, ref Wmcontext));
	};

	Wmcontext: adt {
		kbd: chan of int;
		ptr: chan of ref Pointer;
		ctl, wctl: chan of string;
		images: chan of ref Image;
		connfd: ref Sys->FD;
		ctxt: ref Context;
	};

	Pointer: adt {
		buttons: int;
		xy: Point;
		msec: int;
	};

	# Geometry.

	Point: adt {
		x, y: int;

		add, sub: fn(p: self Point, q: Point): Point;
		mul, div: fn(p: self Point, scale: int): Point;
		eq: fn(p: self Point, q: Point): int;
		in: fn(p: self Point, r: Rect): int;
	};

	Rect: adt {
		min, max: Point;

		dx, dy: fn(r: self Rect): int;
		size: fn(r: self Rect): Point;
		canon: fn(r: self Rect): Rect;
		inset: fn(r: self Rect, margin: int): Rect;
		addpt, subpt: fn(r: self Rect, p: Point): Rect;
		contains: fn(r: self Rect, p: Point): int;
		eq, inrect, Xrect: fn(r: self Rect, other: Rect): int;
		clip: fn(r: self Rect, other: Rect): (Rect, int);
		combine: fn(r: self Rect, other: Rect): Rect;
	};

	icossin: fn(degrees: int): (int, int);
	icossin2: fn(p: Point): (int, int);

	# Colours, as red, green, blue and alpha bytes.

	Transparent: con int 16r00000000;
	Opaque: con int 16rFFFFFFFF;
	Notacolor: con int 16rFFFFFF00;
	Black: con int 16r000000FF;
	Blue: con int 16r0000FFFF;
	Bluegreen: con int 16r008888FF;
	Cyan: con int 16r00FFFFFF;
	Darkblue: con int 16r000055FF;
	Darkgreen: con int 16r448844FF;
	Darkyellow: con int 16rEEEE9EFF;
	Green: con int 16r00FF00FF;
	Grey: con int 16rEEEEEEFF;
	Greyblue: con int 16r005DBBFF;
	Greygreen: con int 16r55AAAAFF;
	Magenta: con int 16rFF00FFFF;
	Medblue: con int 16r000099FF;
	Medgreen: con int 16r88CC88FF;
	Paleblue: con int 16r0000BBFF;
	Palebluegreen: con int 16rAAFFFFFF;
	Palegreen: con int 16rAAFFAAFF;
	Palegreyblue: con int 16r4993DDFF;
	Palegreygreen: con int 16r9EEEEEFF;
	Paleyellow: con int 16rFFFFAAFF;
	Purpleblue: con int 16r8888CCFF;
	Red: con int 16rFF0000FF;
	White: con int 16rFFFFFFFF;
	Yellow: con int 16rFFFF00FF;
	Yellowgreen: con int 16r99994CFF;
	Nofill: con Notacolor;

	setalpha: fn(colour, alpha: int): int;

	# Pixel formats. Each byte of a descriptor is a kind of channel, then its width in bits.

	CRed, CGreen, CBlue, CGrey, CAlpha, CMap, CIgnore: con iota;

	Chans: adt {
		desc: int;

		mk: fn(s: string): Chans;
		text: fn(c: self Chans): string;
		depth: fn(c: self Chans): int;
		eq: fn(c: self Chans, other: Chans): int;
	};

	GREY1: con Chans(16r31);
	GREY2: con Chans(16r32);
	GREY4: con Chans(16r34);
	GREY8: con Chans(16r38);
	CMAP8: con Chans(16r58);
	RGB15: con Chans(16r61051525);
	RGB16: con Chans(16r051625);
	RGB24: con Chans(16r081828);
	RGBA32: con Chans(16r08182848);
	ARGB32: con Chans(16r48081828);
	XRGB32: con Chans(16r68081828);

	bytesperline: fn(r: Rect, depth: int): int;

	# Compositing: which parts of the source and the destination survive.

	DoutS, SoutD, DinS, SinD: con 1 << iota;
	Clear: con 0;
	S: con SinD | SoutD;
	D: con DinS | DoutS;
	SoverD: con S | DoutS;
	DoverS: con D | SoutD;
	SatopD: con SinD | DoutS;
	DatopS: con DinS | SoutD;
	SxorD, DxorS: con SoutD | DoutS;

	Endsquare, Enddisc, Endarrow: con iota;
	Flushoff, Flushon, Flushnow: con iota;
	Refbackup, Refnone: con iota;

	Image: adt {
		r, clipr: Rect;
		depth: int;
		chans: Chans;
		repl: int;
		display: ref Display;
		screen: ref Screen;
		iname: string;

		draw: fn(im: self ref Image, r: Rect, src, mask: ref Image, p: Point);
		gendraw: fn(im: self ref Image, r: Rect, src: ref Image, sp: Point, mask: ref Image, mp: Point);
		line: fn(im: self ref Image, start, end: Point, end0, end1, radius: int, src: ref Image, sp: Point);
		poly: fn(im: self ref Image, points: array of Point, end0, end1, radius: int, src: ref Image, sp: Point);
		bezier: fn(im: self ref Image, a, b, c, d: Point, end0, end1, radius: int, src: ref Image, sp: Point);
		bezspline: fn(im: self ref Image, points: array of Point, end0, end1, radius: int, src: ref Image, sp: Point);
		ellipse: fn(im: self ref Image, centre: Point, a, b, thickness: int, src: ref Image, sp: Point);
		arc: fn(im: self ref Image, centre: Point, a, b, thickness: int, src: ref Image, sp: Point, alpha, phi: int);
		fillpoly: fn(im: self ref Image, points: array of Point, winding: int, src: ref Image, sp: Point);
		fillbezier: fn(im: self ref Image, a, b, c, d: Point, winding: int, src: ref Image, sp: Point);
		fillbezspline: fn(im: self ref Image, points: array of Point, winding: int, src: ref Image, sp: Point);
		fillellipse: fn(im: self ref Image, centre: Point, a, b: int, src: ref Image, sp: Point);
		fillarc: fn(im: self ref Image, centre: Point, a, b: int, src: ref Image, sp: Point, alpha, phi: int);
		text: fn(im: self ref Image, at: Point, src: ref Image, sp: Point, font: ref Font, s: string): Point;
		textbg: fn(im: self ref Image, at: Point, src: ref Image, sp: Point, font: ref Font, s: string, bg: ref Image, bp: Point): Point;
		border: fn(im: self ref Image, r: Rect, width: int, src: ref Image, sp: Point);

		# The same, with a choice of compositing operator.
		drawop: fn(im: self ref Image, r: Rect, src, mask: ref Image, p: Point, op: int);
		gendrawop: fn(im: self ref Image, r: Rect, src: ref Image, sp: Point, mask: ref Image, mp: Point, op: int);
		lineop: fn(im: self ref Image, start, end: Point, end0, end1, radius: int, src: ref Image, sp: Point, op: int);
		polyop: fn(im: self ref Image, points: array of Point, end0, end1, radius: int, src: ref Image, sp: Point, op: int);
		bezierop: fn(im: self ref Image, a, b, c, d: Point, end0, end1, radius: int, src: ref Image, sp: Point, op: int);
		bezsplineop: fn(im: self ref Image, points: array of Point, end0, end1, radius: int, src: ref Image, sp: Point, op: int);
		ellipseop: fn(im: self ref Image, centre: Point, a, b, thickness: int, src: ref Image, sp: Point, op: int);
		arcop: fn(im: self ref Image, centre: Point, a, b, thickness: int, src: ref Image, sp: Point, alpha, phi: int, op: int);
		fillpolyop: fn(im: self ref Image, points: array of Point, winding: int, src: ref Image, sp: Point, op: int);
		fillbezierop: fn(im: self ref Image, a, b, c, d: Point, winding: int, src: ref Image, sp: Point, op: int);
		fillbezsplineop: fn(im: self ref Image, points: array of Point, winding: int, src: ref Image, sp: Point, op: int);
		fillellipseop: fn(im: self ref Image, centre: Point, a, b: int, src: ref Image, sp: Point, op: int);
		fillarcop: fn(im: self ref Image, centre: Point, a, b: int, src: ref Image, sp: Point, alpha, phi: int, op: int);
		textop: fn(im: self ref Image, at: Point, src: ref Image, sp: Point, font: ref Font, s: string, op: int): Point;
		textbgop: fn(im: self ref Image, at: Point, src: ref Image, sp: Point, font: ref Font, s: string, bg: ref Image, bp: Point, op: int): Point;

		arrow: fn(a, b, c: int): int;
		readpixels, writepixels: fn(im: self ref Image, r: Rect, pixels: array of byte): int;
		name: fn(im: self ref Image, name: string, publish: int): int;
		top, bottom: fn(im: self ref Image);
		flush: fn(im: self ref Image, how: int);
		origin: fn(im: self ref Image, logical, onscreen: Point): int;
	};

	Display: adt {
		image, white, black, opaque, transparent: ref Image;

		allocate: fn(device: string): ref Display;
		startrefresh: fn(d: self ref Display);
		publicscreen: fn(d: self ref Display, id: int): ref Screen;
		getwindow: fn(d: self ref Display, name: string, screen: ref Screen, im: ref Image, backup: int): (ref Screen, ref Image);
		newimage: fn(d: self ref Display, r: Rect, format: Chans, repl, colour: int): ref Image;
		namedimage, open: fn(d: self ref Display, name: string): ref Image;
		readimage: fn(d: self ref Display, fd: ref Sys->FD): ref Image;
		writeimage: fn(d: self ref Display, fd: ref Sys->FD, im: ref Image): int;
		color: fn(d: self ref Display, colour: int): ref Image;
		colormix: fn(d: self ref Display, first, second: int): ref Image;
		rgb: fn(d: self ref Display, red, green, blue: int): ref Image;
		rgb2cmap: fn(d: self ref Display, red, green, blue: int): int;
		cmap2rgb: fn(d: self ref Display, index: int): (int, int, int);
		cmap2rgba: fn(d: self ref Display, index: int): int;
	};

	Screen: adt {
		id: int;
		image, fill: ref Image;
		display: ref Display;

		allocate: fn(im, fill: ref Image, public: int): ref Screen;
		newwindow: fn(s: self ref Screen, r: Rect, backing, colour: int): ref Image;
		top, bottom: fn(s: self ref Screen, windows: array of ref Image);
	};

	Font: adt {
		name: string;
		height, ascent: int;
		display: ref Display;

		open: fn(d: ref Display, name: string): ref Font;
		build: fn(d: ref Display, name, description: string): ref Font;
		width: fn(f: self ref Font, s: string): int;
		bbox: fn(f: self ref Font, s: string): Rect;
	};
};
