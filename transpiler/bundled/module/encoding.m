# Binary data as text. Load the path of the encoding that you want.
Encoding: module
{
	BASE16PATH: con "/dis/lib/encoding/base16.dis";
	BASE32PATH: con "/dis/lib/encoding/base32.dis";
	# Unpadded, and without the characters 0, 1, l and o.
	BASE32APATH: con "/dis/lib/encoding/base32a.dis";
	BASE64PATH: con "/dis/lib/encoding/base64.dis";

	enc: fn(data: array of byte): string;
	# Skips characters that are not part of the encoding.
	dec: fn(text: string): array of byte;
};
