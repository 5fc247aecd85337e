# Values that programs print or store, and that must therefore be Inferno's.
implement RepeatableValues;

include "sys.m";
	sys: Sys;
include "draw.m";
include "rand.m";
	rand: Rand;
include "hash.m";
	hash: Hash;
include "tables.m";
	tables: Tables;
include "sets.m";
	sets: Sets;
include "encoding.m";

RepeatableValues: module
{
	init: fn(nil: ref Draw->Context, args: list of string);
};

HashTable: import hash;
Set: import sets;

init(nil: ref Draw->Context, nil: list of string)
{
	sys = load Sys Sys->PATH;
	rand = load Rand Rand->PATH;
	hash = load Hash Hash->PATH;
	tables = load Tables Tables->PATH;
	sets = load Sets Sets->PATH;
	rand->init(-42);
	sys->print("rand:");
	for(i := 0; i < 5; i++)
		sys->print(" %d", rand->rand(1000));
	sys->print(" %bd\n", rand->bigrand(big 1 << 50));

	sys->print("hashes: %d %d %d\n", hash->fun1("Limbo 世界", 10007), hash->fun2("Limbo 世界", 10007), tables->hash("Limbo 世界", 10007));
	table := hash->new(3);
	for(l := list of {"one", "two", "three", "four", "five", "six"}; l != nil; l = tl l)
		table.insert(hd l, (0, 0.0, nil));
	table.delete("two");
	sys->print("order:");
	for(nodes := table.all(); nodes != nil; nodes = tl nodes)
		sys->print(" %s", (hd nodes).key);

	sets->init();
	top := sets->set().add(7);
	sys->print("\nsets: %s %s %s, %d bytes\n", sets->set().str(), top.invert().str(), top.add(63).str(), len top.bytes(0));

	base32a := load Encoding Encoding->BASE32APATH;
	sys->print("base32a: %s %s\n", base32a->enc(array of byte "Inferno"), string base32a->dec("B7R8ETDKFTRI"));
}
