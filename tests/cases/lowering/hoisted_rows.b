# Rows that are taken out of a loop fault only where the source would, and follow stores to them.
implement Rows;

include "sys.m";
	sys: Sys;
include "draw.m";

Rows: module
{
	init: fn(nil: ref Draw->Context, nil: list of string);
};

grid: array of array of int;

fill(row, count: int)
{
	for(j := 0; j < count; j++)
		grid[row][j] = 10 * row + j;
}

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	grid = array[2] of {* => array[3] of {* => 0}};
	fill(1, 3);
	fill(7, 0);
	{
		fill(7, 1);
	} exception e {
	"*" =>
		sys->print("%s\n", e);
	}
	old := grid[0];
	for(j := 0; j < 3; j++) {
		grid[0][j] = 5;
		grid[0] = grid[1];
	}
	sys->print("%d %d, %d %d\n", old[0], old[1], grid[1][0], grid[1][2]);
	(old[0], old[2]) = (old[2], old[0]);
	sys->print("%d %d\n", old[0], old[2]);
}
