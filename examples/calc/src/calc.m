Calc: module
{
	# The value of an expression in reverse Polish notation.
	evaluate: fn(text: string): int;
};
