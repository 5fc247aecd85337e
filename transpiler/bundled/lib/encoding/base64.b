# Base 64, as in RFC 3548.
implement Encoding;

include "encoding.m";

Digits: con "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
# Bits in a digit.
Width: con 6;

enc(data: array of byte): string
{
	text := "";
	# The low `count` bits of `bits` have yet to be written.
	bits := 0;
	count := 0;
	for(i := 0; i < len data; i++){
		bits = bits << 8 | int data[i];
		for(count += 8; count >= Width; count -= Width)
			text[len text] = Digits[bits >> (count - Width) & (len Digits - 1)];
	}
	if(count > 0)
		text[len text] = Digits[bits << (Width - count) & (len Digits - 1)];
	while(len text % 4 != 0)
		text[len text] = '=';
	return text;
}

dec(text: string): array of byte
{
	data := array[(len text / 8 + 1) * Width] of byte;
	n := 0;
	bits := 0;
	count := 0;
	for(i := 0; i < len text; i++){
		digit := value(text[i]);
		if(digit < 0)
			continue;
		bits = bits << Width | digit;
		count += Width;
		if(count >= 8){
			count -= 8;
			data[n++] = byte (bits >> count);
		}
	}
	return data[:n];
}

value(c: int): int
{
	case c {
	'A' to 'Z' =>
		return c - 'A';
	'a' to 'z' =>
		return c - 'a' + 26;
	'0' to '9' =>
		return c - '0' + 52;
	'+' =>
		return 62;
	'/' =>
		return 63;
	* =>
		return -1;
	}
}
