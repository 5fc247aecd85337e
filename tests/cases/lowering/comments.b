# A comment in every place that one can stand.
implement Comments;	# after implement

# above an include
include "sys.m";
	sys: Sys;	# after a global
include "draw.m";	# after an include

# above the interface
Comments: module
{
	# above a member
	init: fn(nil: ref Draw->Context, nil: list of string);	# after a member
};

# above a constant
Low, High: con iota;	# after a constant

# above an adt
Shape: adt {
	# above a field
	name: string;	# after a field
	pick {
	# above a tag
	Dot =>
	Line =>
		length: int;	# after a tag's field
	}
	# above a method
	size: fn(s: self ref Shape): int;
	# at the end of an adt
};

# a detached remark

# above a function
Shape.size(s: self ref Shape): int
{
	pick t := s {
	# above an arm
	Line =>	# after an arrow
		return t.length;	# after a return
	}
	return Low;
	# after the last statement
}

init(nil: ref Draw->Context,	# among the parameters
	nil: list of string)
{
	# first in a body
	sys = load Sys Sys->PATH;
	unused: int;	# after a declaration
	total := 1 +	# inside an expression
		High;
	if(total > 1)	# after a condition
		total++;	# after a branch
	else {	# after else
		total--;
	}	# after a block
	for(i := 0; i < 2; i++) {
		# alone in a loop
	}
	case total {
	* =>
		# in the default arm
		total = 0;
	3 =>
		total *= 2;
		# at the end of a case
	}
	{
		line := ref Shape.Line("line", total);
		sys->print("%d\n", line.size());
	} exception {
	# above a guard
	"*" =>
		exit;
		# in code that never runs
	}
}
# at the end of the file
