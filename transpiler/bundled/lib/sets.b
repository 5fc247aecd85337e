# Sets of small non-negative integers.
implement Sets;

include "sets.m";

Hex: con "0123456789abcdef";

# There is no state to set up.
init()
{
}

set(): Set
{
	return None;
}

# The bits of the numbers from 32*i on.
word(s: Set, i: int): int
{
	if(i < len s.a)
		return s.a[i];
	return s.m;
}

# A copy that may be changed, with at least that many words.
widen(s: Set, words: int): Set
{
	if(words < len s.a)
		words = len s.a;
	return Set(s.m, array[words] of {* => s.m}).X(B, s);
}

Set.holds(s: self Set, n: int): int
{
	return word(s, n >> 5) & 1 << (n & 31);
}

Set.isempty(s: self Set): int
{
	return s.eq(None);
}

Set.eq(s: self Set, other: Set): int
{
	for(i := 0; i < len s.a || i < len other.a; i++)
		if(word(s, i) != word(other, i))
			return 0;
	return s.m == other.m;
}

Set.msb(s: self Set): int
{
	return s.m != 0;
}

Set.limit(s: self Set): int
{
	for(i := len s.a - 1; i >= 0; i--){
		odd := s.a[i] ^ s.m;
		if(odd != 0){
			bits := 32;
			while((odd & 1 << (bits - 1)) == 0)
				bits--;
			return 32 * i + bits;
		}
	}
	return 0;
}

Set.add(s: self Set, n: int): Set
{
	s = widen(s, (n >> 5) + 1);
	s.a[n >> 5] |= 1 << (n & 31);
	return s;
}

Set.del(s: self Set, n: int): Set
{
	s = widen(s, (n >> 5) + 1);
	s.a[n >> 5] &= ~(1 << (n & 31));
	return s;
}

Set.addlist(s: self Set, numbers: list of int): Set
{
	largest := -1;
	for(l := numbers; l != nil; l = tl l)
		if(hd l > largest)
			largest = hd l;
	s = widen(s, (largest >> 5) + 1);
	for(; numbers != nil; numbers = tl numbers)
		s.a[hd numbers >> 5] |= 1 << (hd numbers & 31);
	return s;
}

Set.invert(s: self Set): Set
{
	return s.X(~A, None);
}

Set.X(s: self Set, op: int, other: Set): Set
{
	n := len s.a;
	if(n < len other.a)
		n = len other.a;
	words := array[n] of int;
	for(i := 0; i < n; i++)
		words[i] = apply(op, word(s, i), word(other, i));
	return Set(apply(op, s.m, other.m), words);
}

# An operator is a truth table: one bit for each way that a number can be in or out of two sets.
apply(op, a, b: int): int
{
	bits := 0;
	if(op & A & B)
		bits |= a & b;
	if(op & A & ~B)
		bits |= a & ~b;
	if(op & ~A & B)
		bits |= ~a & b;
	if(op & ~A & ~B & 16rF)
		bits |= ~a & ~b;
	return bits;
}

Set.str(s: self Set): string
{
	return hex(s, (s.limit() + 3) / 4);
}

# Shows every word that is stored, needed or not.
Set.debugstr(s: self Set): string
{
	return hex(s, 8 * len s.a);
}

hex(s: Set, digits: int): string
{
	text := "";
	for(i := digits - 1; i >= 0; i--)
		text[len text] = Hex[word(s, i / 8) >> 4 * (i % 8) & 16rF];
	return text + ":" + string s.msb();
}

str2set(text: string): Set
{
	s := None;
	digits := len text;
	if(digits >= 2 && text[digits - 2] == ':'){
		if(text[digits - 1] == '1')
			s = All;
		digits -= 2;
	}
	s = widen(s, (digits + 7) / 8);
	for(i := 0; i < digits; i++)
		store(s, 4 * i, 16rF, hexvalue(text[digits - 1 - i]));
	return s;
}

hexvalue(c: int): int
{
	case c {
	'0' to '9' =>
		return c - '0';
	'a' to 'f' =>
		return c - 'a' + 10;
	'A' to 'F' =>
		return c - 'A' + 10;
	* =>
		return 0;
	}
}

Set.bytes(s: self Set, atleast: int): array of byte
{
	# One bit more than the limit, to carry the msb.
	n := s.limit() / 8 + 1;
	if(n < atleast)
		n = atleast;
	data := array[n] of byte;
	for(i := 0; i < n; i++)
		data[i] = byte (word(s, i / 4) >> 8 * (i % 4));
	return data;
}

bytes2set(data: array of byte): Set
{
	s := None;
	if(len data > 0 && data[len data - 1] >= byte 16r80)
		s = All;
	s = widen(s, (len data + 3) / 4);
	for(i := 0; i < len data; i++)
		store(s, 8 * i, 16rFF, int data[i]);
	return s;
}

# Replaces the group of bits that starts at number n, in a set that is still being made.
store(s: Set, n, mask, bits: int)
{
	s.a[n >> 5] = s.a[n >> 5] & ~(mask << (n & 31)) | bits << (n & 31);
}
