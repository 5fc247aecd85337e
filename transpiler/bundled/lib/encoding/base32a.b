# Base 32 for people to read: no padding, and no characters that look alike.
implement Encoding;

include "encoding.m";

Digits: con "23456789abcdefghijkmnpqrstuvwxyz";
# Bits in a digit.
Width: con 5;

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
	'2' to '9' =>
		return c - '2';
	'a' to 'k' =>
		return c - 'a' + 8;
	'm' to 'n' =>
		return c - 'm' + 19;
	'p' to 'z' =>
		return c - 'p' + 21;
	'A' to 'Z' =>
		return value(c - 'A' + 'a');
	* =>
		return -1;
	}
}
