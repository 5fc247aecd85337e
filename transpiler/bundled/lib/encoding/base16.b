# Base 16, as in RFC 3548.
implement Encoding;

include "encoding.m";

Digits: con "0123456789ABCDEF";
# Bits in a digit.
Width: con 4;

enc(data: array of byte): string
{
	text := "";
	for(i := 0; i < len data; i++){
		text[len text] = Digits[int data[i] >> Width];
		text[len text] = Digits[int data[i] & 16rF];
	}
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
	'0' to '9' =>
		return c - '0';
	'A' to 'F' =>
		return c - 'A' + 10;
	'a' to 'f' =>
		return c - 'a' + 10;
	* =>
		return -1;
	}
}
