# Operations on strings.
implement String;

include "string.m";

MaxBase: con 36;

in(c: int, class: string): int
{
	inverted := len class > 0 && class[0] == '^';
	i := inverted;
	while(i < len class){
		low := class[i];
		high := low;
		if(i + 2 < len class && class[i + 1] == '-'){
			high = class[i + 2];
			i += 2;
		}
		if(c == low || low < c && c <= high)
			return !inverted;
		i++;
	}
	return inverted;
}

take(s, class: string): string
{
	return s[:span(s, class)];
}

drop(s, class: string): string
{
	return s[span(s, class):];
}

# The length of the longest prefix within the class.
span(s, class: string): int
{
	n := 0;
	while(n < len s && in(s[n], class))
		n++;
	return n;
}

splitl(s, class: string): (string, string)
{
	for(i := 0; i < len s; i++)
		if(in(s[i], class))
			return (s[:i], s[i:]);
	return (s, nil);
}

splitr(s, class: string): (string, string)
{
	for(i := len s; i > 0; i--)
		if(in(s[i - 1], class))
			return (s[:i], s[i:]);
	return (nil, s);
}

splitstrl(s, text: string): (string, string)
{
	for(i := 0; i + len text <= len s; i++)
		if(occurs(text, s, i))
			return (s[:i], s[i:]);
	return (s, nil);
}

splitstrr(s, text: string): (string, string)
{
	for(i := len s; i >= len text; i--)
		if(occurs(text, s, i - len text))
			return (s[:i], s[i:]);
	return (nil, s);
}

prefix(start, s: string): int
{
	return occurs(start, s, 0);
}

occurs(text, s: string, at: int): int
{
	if(at + len text > len s)
		return 0;
	for(i := 0; i < len text; i++)
		if(s[at + i] != text[i])
			return 0;
	return 1;
}

tolower(s: string): string
{
	for(i := 0; i < len s; i++)
		if(s[i] >= 'A' && s[i] <= 'Z')
			s[i] += 'a' - 'A';
	return s;
}

toupper(s: string): string
{
	for(i := 0; i < len s; i++)
		if(s[i] >= 'a' && s[i] <= 'z')
			s[i] -= 'a' - 'A';
	return s;
}

toint(s: string, base: int): (int, string)
{
	(value, rest) := tobig(s, base);
	return (int value, rest);
}

tobig(s: string, base: int): (big, string)
{
	(negative, start) := sign(s, skipblanks(s));
	(base, start) = radix(s, start, base);
	end := digits(s, start, base);
	if(end == start)
		return (big 0, s);
	value := big 0;
	for(i := start; i < end; i++)
		value = value * big base + big digit(s[i]);
	if(negative)
		value = -value;
	return (value, s[end:]);
}

toreal(s: string, base: int): (real, string)
{
	(negative, start) := sign(s, skipblanks(s));
	(value, end) := magnitude(s, start, base);
	if(end == start)
		return (0.0, s);
	if(negative)
		value = -value;
	return (value, s[end:]);
}

# The unsigned real at s[start:] and where it ends, which is `start` if there is none.
magnitude(s: string, start, base: int): (real, int)
{
	for(names := list of {"infinity", "nan"}; names != nil; names = tl names){
		after := start + len hd names;
		if(after <= len s && tolower(s[start:after]) == hd names)
			return (real s[start:after], after);
	}

	first: int;
	(base, first) = radix(s, start, base);
	end := digits(s, first, base);
	mantissa := s[first:end];
	exponent := 0;
	if(end < len s && s[end] == '.'){
		fraction := s[end + 1:digits(s, end + 1, base)];
		mantissa += fraction;
		exponent = -len fraction;
		end += 1 + len fraction;
	}
	if(mantissa == nil)
		return (0.0, start);
	if(end < len s && (s[end] == 'e' || s[end] == 'E')){
		(nil, power) := sign(s, end + 1);
		last := digits(s, power, 10);
		if(last > power){
			exponent += int s[end + 1:last];
			end = last;
		}
	}

	# The cast rounds correctly, which repeated multiplication does not.
	if(base == 10)
		return (real (mantissa + "e" + string exponent), end);
	value := 0.0;
	for(i := 0; i < len mantissa; i++)
		value = value * real base + real digit(mantissa[i]);
	if(exponent < 0)
		return (value / real base ** -exponent, end);
	return (value * real base ** exponent, end);
}

skipblanks(s: string): int
{
	return span(s, " \t\n");
}

# Whether there is a minus at s[at], and the index after any sign.
sign(s: string, at: int): (int, int)
{
	if(at < len s && (s[at] == '-' || s[at] == '+'))
		return (s[at] == '-', at + 1);
	return (0, at);
}

# The base to read s[at:] in, and where its digits start. A base out of range comes back as 0.
radix(s: string, at, base: int): (int, int)
{
	if(base == 0){
		base = 10;
		end := digits(s, at, 10);
		if(end > at && end <= at + 2 && end < len s && s[end] == 'r'){
			base = int s[at:end];
			at = end + 1;
		}
	}
	if(base < 2 || base > MaxBase)
		base = 0;
	return (base, at);
}

# The end of the run of digits at s[at:].
digits(s: string, at, base: int): int
{
	while(at < len s && digit(s[at]) < base)
		at++;
	return at;
}

digit(c: int): int
{
	case c {
	'0' to '9' =>
		return c - '0';
	'a' to 'z' =>
		return c - 'a' + 10;
	'A' to 'Z' =>
		return c - 'A' + 10;
	* =>
		return MaxBase;
	}
}

quoted(words: list of string): string
{
	return quotedc(words, nil);
}

quotedc(words: list of string, class: string): string
{
	line := "";
	for(; words != nil; words = tl words){
		word := hd words;
		if(isplain(word, class))
			line += word;
		else{
			line += "'";
			for(i := 0; i < len word; i++){
				if(word[i] == '\'')
					line += "'";
				line[len line] = word[i];
			}
			line += "'";
		}
		if(tl words != nil)
			line += " ";
	}
	return line;
}

# Whether a word can go without quotes.
isplain(word, class: string): int
{
	for(i := 0; i < len word; i++)
		if(isblank(word[i]) || word[i] == '\'' || in(word[i], class))
			return 0;
	return word != nil;
}

isblank(c: int): int
{
	return c == ' ' || c == '\t' || c == '\n';
}

unquoted(line: string): list of string
{
	words: list of string;
	i := 0;
	for(;;){
		while(i < len line && isblank(line[i]))
			i++;
		if(i == len line)
			return reverse(words, nil);
		word := "";
		inquotes := 0;
		for(; i < len line && (inquotes || !isblank(line[i])); i++)
			if(line[i] != '\'')
				word[len word] = line[i];
			else if(inquotes && occurs("''", line, i)){
				word += "'";
				i++;
			}else
				inquotes = !inquotes;
		words = word :: words;
	}
}

append(last: string, words: list of string): list of string
{
	return reverse(reverse(words, nil), last :: nil);
}

# The words in reverse order, then the tail.
reverse(words, tail: list of string): list of string
{
	for(; words != nil; words = tl words)
		tail = hd words :: tail;
	return tail;
}
