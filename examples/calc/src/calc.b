implement Calc;

include "calc.m";

evaluate(text: string): int
{
	stack: list of int;
	for(i := 0; i < len text; i++)
		case c := text[i] {
		'0' to '9' =>
			n := c - '0';
			while(i+1 < len text && text[i+1] >= '0' && text[i+1] <= '9')
				n = 10*n + text[++i] - '0';
			stack = n :: stack;
		'+' or '-' or '*' or '/' =>
			if(len stack < 2)
				raise "too few numbers";
			stack = apply(c, hd tl stack, hd stack) :: tl tl stack;
		' ' =>
			;
		* =>
			raise "unknown character " + text[i:i+1];
		}
	if(len stack != 1)
		raise "not one result";
	return hd stack;
}

apply(operator, a, b: int): int
{
	case operator {
	'+' =>	return a + b;
	'-' =>	return a - b;
	'*' =>	return a * b;
	}
	return a / b;
}
