# What every command implements.
Command: module
{
	PATH: con "/dis/sh.dis";

	init: fn(context: ref Draw->Context, args: list of string);
};

# The shell's interface. The shell itself is not bundled: it comes from an Inferno tree.
Sh: module
{
	PATH: con "/dis/sh.dis";

	initialise: fn();
	init: fn(context: ref Draw->Context, args: list of string);
	run: fn(context: ref Draw->Context, args: list of string): string;
	system: fn(context: ref Draw->Context, line: string): string;

	# Parsed commands.

	n_BLOCK, n_VAR, n_BQ, n_BQ2, n_REDIR, n_DUP, n_LIST, n_SEQ, n_CONCAT,
	n_PIPE, n_ADJ, n_WORD, n_NOWAIT, n_SQUASH, n_COUNT, n_ASSIGN, n_LOCAL: con iota;
	GLOB: con 1;

	Node: adt {
		ntype: int;
		left, right: ref Node;
		word: string;
		redir: ref Redir;
	};
	Cmd: type Node;

	Redir: adt {
		rtype, fd1, fd2: int;
	};

	parse: fn(line: string): (ref Cmd, string);
	cmd2string: fn(command: ref Cmd): string;

	# Values are lists of words and blocks.

	Listnode: adt {
		cmd: ref Node;
		word: string;
	};

	list2stringlist: fn(value: list of ref Listnode): list of string;
	stringlist2list: fn(words: list of string): list of ref Listnode;
	quoted: fn(value: list of ref Listnode, blocks: int): string;

	# The state of one running shell.

	Context: adt {
		env: ref Environment;
		waitfd: ref Sys->FD;
		drawcontext: ref Draw->Context;
		keepfds: list of int;

		new: fn(context: ref Draw->Context): ref Context;
		copy: fn(c: self ref Context, withenv: int): ref Context;
		run: fn(c: self ref Context, args: list of ref Listnode, last: int): string;
		fail: fn(c: self ref Context, status, message: string);

		push, pop: fn(c: self ref Context);
		get: fn(c: self ref Context, name: string): list of ref Listnode;
		set, setlocal: fn(c: self ref Context, name: string, value: list of ref Listnode);
		envlist: fn(c: self ref Context): list of (string, list of ref Listnode);

		addmodule, addbuiltin, addsbuiltin, removebuiltin, removesbuiltin:
			fn(c: self ref Context, name: string, owner: Shellbuiltin);

		INTERACTIVE, VERBOSE, EXECPRINT, ERROREXIT: con 1 << iota;
		options: fn(c: self ref Context): int;
		setoptions: fn(c: self ref Context, flags, on: int): int;
	};

	Environment: adt {
		sbuiltins, builtins: ref Builtins;
		bmods: list of (string, Shellbuiltin);
		localenv: ref Localenv;
	};

	Builtins: adt {
		ba: array of (string, list of Shellbuiltin);
		n: int;
	};

	Localenv: adt {
		vars: array of list of ref Var;
		pushed: ref Localenv;
		flags: int;
	};

	Var: adt {
		name: string;
		val: list of ref Listnode;
		flags: int;

		CHANGED, NOEXPORT: con 1 << iota;
	};

	# The shell is a Shellbuiltin too.

	getself: fn(): Shellbuiltin;
	initbuiltin: fn(c: ref Context, shell: Sh): string;
	runbuiltin: fn(c: ref Context, shell: Sh, args: list of ref Listnode, last: int): string;
	runsbuiltin: fn(c: ref Context, shell: Sh, args: list of ref Listnode): list of ref Listnode;
	whatis: fn(c: ref Context, shell: Sh, name: string, kind: int): string;
};

# What a module that adds commands to the shell implements.
Shellbuiltin: module
{
	BUILTIN, SBUILTIN, OTHER: con iota;

	getself: fn(): Shellbuiltin;
	initbuiltin: fn(c: ref Sh->Context, shell: Sh): string;
	runbuiltin: fn(c: ref Sh->Context, shell: Sh, args: list of ref Sh->Listnode, last: int): string;
	runsbuiltin: fn(c: ref Sh->Context, shell: Sh, args: list of ref Sh->Listnode): list of ref Sh->Listnode;
	whatis: fn(c: ref Sh->Context, shell: Sh, name: string, kind: int): string;
};
