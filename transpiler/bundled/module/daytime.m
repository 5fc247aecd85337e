# Calendar time. An instant is a count of seconds from the start of 1970, GMT.
Daytime: module
{
	PATH: con "/dis/lib/daytime.dis";

	Tm: adt {
		sec, min, hour: int;
		# The day counts from 1, the month from 0 and the year from 1900.
		mday, mon, year: int;
		# Days since Sunday, and since the first of January.
		wday, yday: int;
		zone: string;
		# Seconds east of Greenwich.
		tzoff: int;
	};

	now: fn(): int;
	gmt, local: fn(instant: int): ref Tm;
	tm2epoch: fn(tm: ref Tm): int;

	# In the form "Fri Feb 13 23:31:30 GMT 2009"; time gives the present.
	text: fn(tm: ref Tm): string;
	time: fn(): string;
	# As in a listing of files: with the time of day if recent, otherwise the year.
	filet: fn(present, instant: int): string;
	# Reads the form of text, RFC 1123 or RFC 850; nil for anything else.
	string2tm: fn(date: string): ref Tm;
};
