# The widget toolkit. It has no native version: programs that use it check and convert, and fail when run.
Tk: module
{
	PATH: con "$Tk";

	Toplevel: adt {
		display: ref Draw->Display;
		wreq: chan of string;
		image: ref Draw->Image;
		ctxt: ref Draw->Wmcontext;
		screenr: Draw->Rect;
	};

	toplevel: fn(d: ref Draw->Display, options: string): ref Toplevel;
	cmd: fn(top: ref Toplevel, command: string): string;
	namechan: fn(top: ref Toplevel, c: chan of string, name: string): string;

	keyboard: fn(top: ref Toplevel, key: int);
	pointer: fn(top: ref Toplevel, state: Draw->Pointer);

	getimage: fn(top: ref Toplevel, name: string): (ref Draw->Image, ref Draw->Image, string);
	putimage: fn(top: ref Toplevel, name: string, im, mask: ref Draw->Image): string;

	# Flags for rect.
	Border, Required, Local: con 1 << iota;
	rect: fn(top: ref Toplevel, widget: string, flags: int): Draw->Rect;

	color: fn(name: string): int;
	quote: fn(s: string): string;
};
