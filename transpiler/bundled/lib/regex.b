# Regular expressions, matched by following every path through an automaton at once.
#
# A state leads on to `right`. An ALT also leads to `left`, which is preferred. CAT takes the character
# held in `left`, so no character can be mistaken for a kind. LPN and RPN bound the group `pno`.
implement Regex;

include "regex.m";

# Where the last state leads.
Accept: con -1;
Ascii: con 128;

# A part of the automaton. Its last state leads nowhere yet.
Piece: adt {
	first, last: refRex;
};

Parser: adt {
	pattern: string;
	at: int;
	groups: int;
	re: Re;
	failed: int;

	choice, sequence, repetition, atom: fn(p: self ref Parser): Piece;
	class: fn(p: self ref Parser): ref Set;
	literal: fn(p: self ref Parser): int;
	sees, skip: fn(p: self ref Parser, c: int): int;
	fail: fn(p: self ref Parser);
	add: fn(p: self ref Parser, kind: int, left, right: refRex): refRex;
	link: fn(p: self ref Parser, from, next: refRex);
};

# One path through the automaton, waiting for a character.
Path: adt {
	state: refRex;
	start: int;
	# Shared between paths, so copied before a change.
	groups: array of (int, int);
};

Search: adt {
	states: array of Rex;
	from, end: int;
	bol, eol: int;
	# The position at which each state was last entered.
	entered: array of int;
	# The paths for the next character: earliest start first, then most preferred.
	paths: array of Path;
	npaths: int;
	# The best match so far; its end is -1 until there is one.
	best: (int, int);
	bestgroups: array of (int, int);

	follow: fn(m: self ref Search, state: refRex, at, start: int, groups: array of (int, int));
};

compile(pattern: string, groups: int): (Re, string)
{
	if(pattern == nil)
		return (nil, "missing expression");
	# No character of the pattern makes more than two states.
	re := ref Arena(array[2 * len pattern + 2] of Rex, 0, 0, 0);
	p := ref Parser(pattern, 0, groups, re, 0);
	re.start = p.choice().first;
	if(p.failed || p.at < len pattern)
		return (nil, "invalid regular expression");
	return (re, nil);
}

Parser.choice(p: self ref Parser): Piece
{
	piece := p.sequence();
	while(p.skip('|')){
		other := p.sequence();
		join := p.add(NUL, Accept, Accept);
		p.link(piece.last, join);
		p.link(other.last, join);
		piece = Piece(p.add(ALT, piece.first, other.first), join);
	}
	return piece;
}

Parser.sequence(p: self ref Parser): Piece
{
	piece := p.repetition();
	while(p.at < len p.pattern && !p.sees('|') && !p.sees(')')){
		next := p.repetition();
		p.link(piece.last, next.first);
		piece.last = next.last;
	}
	return piece;
}

Parser.repetition(p: self ref Parser): Piece
{
	piece := p.atom();
	while(p.sees('*') || p.sees('+') || p.sees('?')){
		fork := p.add(ALT, piece.first, Accept);
		case p.pattern[p.at++] {
		'*' =>
			p.link(piece.last, fork);
			piece = Piece(fork, fork);
		'+' =>
			p.link(piece.last, fork);
			piece.last = fork;
		'?' =>
			join := p.add(NUL, Accept, Accept);
			p.link(piece.last, join);
			p.link(fork, join);
			piece = Piece(fork, join);
		}
	}
	return piece;
}

Parser.atom(p: self ref Parser): Piece
{
	if(p.skip('(')){
		if(p.groups)
			p.re.pno++;
		number := p.re.pno;
		inner: Piece;
		if(p.sees(')')){
			empty := p.add(NUL, Accept, Accept);
			inner = Piece(empty, empty);
		}else
			inner = p.choice();
		if(!p.skip(')'))
			p.fail();
		if(!p.groups || p.failed)
			return inner;
		group := Piece(p.add(LPN, Accept, inner.first), p.add(RPN, Accept, Accept));
		p.re.rex[group.first].pno = number;
		p.re.rex[group.last].pno = number;
		p.link(inner.last, group.last);
		return group;
	}

	state: refRex;
	if(p.skip('.'))
		state = p.add(DOT, Accept, Accept);
	else if(p.skip('^'))
		state = p.add(HAT, Accept, Accept);
	else if(p.skip('$'))
		state = p.add(DOL, Accept, Accept);
	else if(p.skip('[')){
		set := p.class();
		state = p.add(SET, Accept, Accept);
		p.re.rex[state].set = set;
	}else{
		if(p.sees('*') || p.sees('+') || p.sees('?') || p.sees('|') || p.sees(')') || p.sees(']'))
			p.fail();
		state = p.add(CAT, p.literal(), Accept);
	}
	return Piece(state, state);
}

Parser.class(p: self ref Parser): ref Set
{
	set := ref Set(p.skip('^'), array[Ascii / 32] of {* => 0}, nil);
	while(!p.failed && !p.skip(']')){
		low := p.literal();
		high := low;
		if(p.skip('-')){
			if(p.sees(']'))
				p.fail();
			high = p.literal();
		}
		if(high < low)
			p.fail();
		addrange(set, low, high);
	}
	return set;
}

addrange(set: ref Set, low, high: int)
{
	for(c := low; c <= high && c < Ascii; c++)
		set.ascii[c >> 5] |= 1 << (c & 31);
	if(high >= Ascii)
		set.unicode = (low, high) :: set.unicode;
}

contains(set: ref Set, c: int): int
{
	if(c >= 0 && c < Ascii)
		return (set.ascii[c >> 5] >> (c & 31) & 1) != set.neg;
	for(l := set.unicode; l != nil; l = tl l)
		if((hd l).t0 <= c && c <= (hd l).t1)
			return !set.neg;
	return set.neg;
}

Parser.literal(p: self ref Parser): int
{
	escaped := p.skip('\\');
	if(p.at == len p.pattern){
		p.fail();
		return 0;
	}
	c := p.pattern[p.at++];
	if(escaped && c == 'n')
		return '\n';
	return c;
}

Parser.sees(p: self ref Parser, c: int): int
{
	return p.at < len p.pattern && p.pattern[p.at] == c;
}

Parser.skip(p: self ref Parser, c: int): int
{
	seen := p.sees(c);
	p.at += seen;
	return seen;
}

# Jumping to the end of the pattern ends every loop of the parser.
Parser.fail(p: self ref Parser)
{
	p.failed = 1;
	p.at = len p.pattern;
}

Parser.add(p: self ref Parser, kind: int, left, right: refRex): refRex
{
	p.re.rex[p.re.ptr] = Rex(kind, left, right, nil, 0);
	return p.re.ptr++;
}

Parser.link(p: self ref Parser, from, next: refRex)
{
	p.re.rex[from].right = next;
}

execute(re: Re, s: string): array of (int, int)
{
	return executese(re, s, (0, len s), 1, 1);
}

executese(re: Re, s: string, range: (int, int), bol, eol: int): array of (int, int)
{
	if(re == nil)
		return nil;
	(from, end) := range;
	states := re.rex;
	unset := array[re.pno] of {* => (-1, -1)};
	m := ref Search(states, from, end, bol, eol, array[re.ptr] of {* => -1},
		array[re.ptr] of Path, 0, (-1, -1), nil);
	current := array[re.ptr] of Path;

	for(at := from; at <= end; at++){
		if(m.best.t1 < 0){
			if(m.npaths == 0 && states[re.start].kind == CAT){
				needed := states[re.start].left;
				while(at < end && s[at] != needed)
					at++;
			}
			m.follow(re.start, at, at, unset);
		}else if(m.npaths == 0)
			break;
		if(at == end)
			break;

		(current, m.paths) = (m.paths, current);
		count := m.npaths;
		m.npaths = 0;
		c := s[at];
		for(i := 0; i < count; i++){
			(state, start, groups) := current[i];
			if(m.best.t1 >= 0 && start > m.best.t0)
				break;
			if(takes(states, state, c))
				m.follow(states[state].right, at + 1, start, groups);
		}
	}

	if(m.best.t1 < 0)
		return nil;
	found := array[1 + re.pno] of {m.best};
	found[1:] = m.bestgroups;
	return found;
}

takes(states: array of Rex, state: refRex, c: int): int
{
	case states[state].kind {
	CAT =>
		return c == states[state].left;
	SET =>
		return contains(states[state].set, c);
	* =>
		return c != '\n';
	}
}

# Goes from a state to every state that needs a character. The first path to reach a state keeps it.
Search.follow(m: self ref Search, state: refRex, at, start: int, groups: array of (int, int))
{
	for(; state != Accept; state = m.states[state].right){
		if(m.entered[state] == at)
			return;
		m.entered[state] = at;
		case m.states[state].kind {
		CAT or SET or DOT =>
			m.paths[m.npaths++] = Path(state, start, groups);
			return;
		ALT =>
			m.follow(m.states[state].left, at, start, groups);
		HAT =>
			if(at != m.from || !m.bol)
				return;
		DOL =>
			if(at != m.end || !m.eol)
				return;
		LPN =>
			groups = copy(groups);
			groups[m.states[state].pno - 1].t0 = at;
		RPN =>
			groups = copy(groups);
			groups[m.states[state].pno - 1].t1 = at;
		}
	}
	if(at > m.best.t1){
		m.best = (start, at);
		m.bestgroups = groups;
	}
}

copy(groups: array of (int, int)): array of (int, int)
{
	fresh := array[len groups] of (int, int);
	fresh[0:] = groups;
	return fresh;
}
