# Calendar time.
implement Daytime;

include "sys.m";
include "daytime.m";

Minute: con 60;
Hour: con 60 * Minute;
Day: con 24 * Hour;
HalfYear: con 180 * Day;
Thursday: con 4;
# No zone has this offset.
Unknown: con Day;

weekdays := array[] of {"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"};
months := array[] of {
	"January", "February", "March", "April", "May", "June",
	"July", "August", "September", "October", "November", "December",
};
# Days before each month of a common year.
monthstarts := array[] of {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};

Zone: adt {
	name: string;
	offset: int;
};

Rules: adt {
	standard, summer: Zone;
	# When summer time starts and ends, in local standard time.
	summers: list of (int, int);
};

# Read on first use.
localrules: ref Rules;

now(): int
{
	return int (big contents("/dev/time") / big 1000000);
}

gmt(instant: int): ref Tm
{
	return calendar(instant, Zone("GMT", 0));
}

local(instant: int): ref Tm
{
	here := rules();
	clock := instant + here.standard.offset;
	for(l := here.summers; l != nil; l = tl l){
		(start, end) := hd l;
		if(start <= clock && clock < end)
			return calendar(instant, here.summer);
	}
	return calendar(instant, here.standard);
}

calendar(instant: int, zone: Zone): ref Tm
{
	seconds := instant % Day + zone.offset;
	days := instant / Day + floordiv(seconds, Day);
	seconds -= floordiv(seconds, Day) * Day;

	year := 1971 + days / 365;
	while(daynumber(year, 0) > days)
		year--;
	month := 11;
	while(daynumber(year, month) > days)
		month--;
	return ref Tm(seconds % Minute, seconds % Hour / Minute, seconds / Hour,
		days - daynumber(year, month) + 1, month, year - 1900,
		weekday(days), days - daynumber(year, 0), zone.name, zone.offset);
}

tm2epoch(tm: ref Tm): int
{
	years := floordiv(tm.mon, 12);
	days := daynumber(1900 + tm.year + years, tm.mon - 12 * years) + tm.mday - 1;
	return days * Day + tm.hour * Hour + tm.min * Minute + tm.sec - tm.tzoff;
}

# Days from the start of 1970 to the start of a month.
daynumber(year, month: int): int
{
	# This year's leap day counts only once February is over.
	leaps := leapyears(year - (month < 2)) - leapyears(1969);
	return (year - 1970) * 365 + leaps + monthstarts[month];
}

leapyears(through: int): int
{
	return through / 4 - through / 100 + through / 400;
}

weekday(days: int): int
{
	return (days % 7 + 7 + Thursday) % 7;
}

floordiv(a, b: int): int
{
	return a / b - (a % b < 0);
}

text(tm: ref Tm): string
{
	if(tm == nil)
		return nil;
	sys := load Sys Sys->PATH;
	return sys->sprint("%s %s %.2d %.2d:%.2d:%.2d %s %d", weekdays[tm.wday][:3], months[tm.mon][:3],
		tm.mday, tm.hour, tm.min, tm.sec, tm.zone, tm.year + 1900);
}

time(): string
{
	return text(local(now()));
}

filet(present, instant: int): string
{
	sys := load Sys Sys->PATH;
	tm := local(instant);
	if(present - instant < HalfYear)
		return sys->sprint("%s %.2d %.2d:%.2d", months[tm.mon][:3], tm.mday, tm.hour, tm.min);
	return sys->sprint("%s %.2d  %d", months[tm.mon][:3], tm.mday, tm.year + 1900);
}

string2tm(date: string): ref Tm
{
	sys := load Sys Sys->PATH;
	(nil, words) := sys->tokenize(date, " \t\r\n,");
	if(words != nil && lookup(hd words, weekdays) >= 0)
		words = tl words;
	if(words == nil)
		return nil;

	# RFC 850 joins the day, month and year with hyphens.
	(nil, parts) := sys->tokenize(hd words, "-");
	if(len parts == 3)
		words = hd parts :: hd tl parts :: hd tl tl parts :: tl words;
	if(len words < 3)
		return nil;
	w := array[5] of string;
	for(n := 0; n < len w && words != nil; words = tl words)
		w[n++] = hd words;

	if(isnumber(w[0]))
		return assemble(w[2], w[1], w[0], w[3], w[4]);
	if(isnumber(w[3]))
		return assemble(w[3], w[0], w[1], w[2], w[4]);
	return assemble(w[4], w[0], w[1], w[2], w[3]);
}

# Makes a time from the words of a date, or gives nil if one of them is wrong.
assemble(year, month, day, clock, zone: string): ref Tm
{
	if(!isnumber(year) || !isnumber(day))
		return nil;
	tm := ref Tm(0, 0, 0, int day, lookup(month, months), int year, 0, 0, "GMT", 0);
	if(tm.mon < 0 || tm.mday < 1 || tm.mday > 31 || clock != nil && !setclock(tm, clock))
		return nil;
	if(tm.year >= 1900)
		tm.year -= 1900;
	days := daynumber(1900 + tm.year, tm.mon) + tm.mday - 1;
	tm.wday = weekday(days);
	tm.yday = days - daynumber(1900 + tm.year, 0);
	if(zone == nil)
		return tm;
	if((zone[0] == '+' || zone[0] == '-') && isnumber(zone[1:])){
		tm.tzoff = int zone / 100 * Hour + int zone % 100 * Minute;
		return tm;
	}
	tm.zone = zone;
	tm.tzoff = zoneoffset(zone);
	if(tm.tzoff == Unknown)
		return nil;
	return tm;
}

# Takes the time of day from hh:mm:ss or hh:mm, and says whether it is one.
setclock(tm: ref Tm, clock: string): int
{
	sys := load Sys Sys->PATH;
	(n, fields) := sys->tokenize(clock, ":");
	if(n != 2 && n != 3)
		return 0;
	for(l := fields; l != nil; l = tl l)
		if(!isnumber(hd l))
			return 0;
	tm.hour = int hd fields;
	tm.min = int hd tl fields;
	if(n == 3)
		tm.sec = int hd tl tl fields;
	return tm.hour < 24 && tm.min < 60 && tm.sec <= 60;
}

# The offset of a local zone or of one that RFC 822 names; otherwise Unknown.
zoneoffset(name: string): int
{
	if(name == "GMT" || name == "UT" || name == "UTC" || name == "Z")
		return 0;
	here := rules();
	if(name == here.standard.name)
		return here.standard.offset;
	if(name == here.summer.name)
		return here.summer.offset;
	case name {
	"EDT" =>
		return -4 * Hour;
	"EST" or "CDT" =>
		return -5 * Hour;
	"CST" or "MDT" =>
		return -6 * Hour;
	"MST" or "PDT" =>
		return -7 * Hour;
	"PST" =>
		return -8 * Hour;
	* =>
		return Unknown;
	}
}

# The index of the name that `word` spells out or shortens to three letters, or -1.
lookup(word: string, names: array of string): int
{
	for(i := 0; i < len names; i++)
		if(word == names[i] || word == names[i][:3])
			return i;
	return -1;
}

isnumber(word: string): int
{
	for(i := 0; i < len word; i++)
		if(word[i] < '0' || word[i] > '9')
			return 0;
	return word != nil;
}

rules(): ref Rules
{
	if(localrules == nil){
		table := contents("/env/timezone");
		if(table == nil)
			table = contents("/locale/timezone");
		localrules = parserules(table);
	}
	return localrules;
}

# A table is one or two names with their offsets, then pairs of times.
parserules(table: string): ref Rules
{
	sys := load Sys Sys->PATH;
	(nil, words) := sys->tokenize(table, " \t\r\n");
	parsed := ref Rules(Zone("GMT", 0), Zone("GMT", 0), nil);
	for(pair := 0; words != nil && tl words != nil; pair++){
		(first, second) := (hd words, int hd tl words);
		case pair {
		0 =>
			parsed.standard = Zone(first, second);
		1 =>
			parsed.summer = Zone(first, second);
		* =>
			parsed.summers = (int first, second) :: parsed.summers;
		}
		words = tl tl words;
	}
	return parsed;
}

# The text of a small file, or nil.
contents(path: string): string
{
	sys := load Sys Sys->PATH;
	fd := sys->open(path, Sys->OREAD);
	if(fd == nil)
		return nil;
	buf := array[Sys->ATOMICIO] of byte;
	n := sys->read(fd, buf, len buf);
	if(n <= 0)
		return nil;
	return string buf[:n];
}
