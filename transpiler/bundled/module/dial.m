# Network connections. An address is network!host!service, as in tcp!localhost!80.
Dial: module
{
	PATH: con "/dis/lib/dial.dis";

	# The data file, the control file and the directory that holds them.
	Connection: adt {
		dfd, cfd: ref Sys->FD;
		dir: string;
	};

	dial: fn(address, local: string): ref Connection;

	announce: fn(address: string): ref Connection;
	# Waits for a call, which is then to be accepted or rejected.
	listen: fn(announced: ref Connection): ref Connection;
	accept: fn(call: ref Connection): ref Sys->FD;
	reject: fn(call: ref Connection, why: string): int;

	# Supplies the network and service where the address lacks them.
	netmkaddr: fn(address, network, service: string): string;

	Conninfo: adt {
		# The connection's directory, where its network is mounted, and that device's name.
		dir, root, spec: string;
		# The local and remote ends, in parts and as addresses.
		lsys, lserv, rsys, rserv: string;
		laddr, raddr: string;
	};

	netinfo: fn(c: ref Connection): ref Conninfo;
};
