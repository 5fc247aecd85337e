//! Rust as trees of tokens. Unlike `proc_macro2`, this keeps comments, and takes any text at all.

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Token<'a> {
    /// A name, a literal or a mark.
    Word(&'a str),
    /// The words of a comment.
    Comment(Vec<&'a str>),
    /// What lies between brackets, and the opening one.
    Group(char, Vec<Token<'a>>),
}

/// Nesting is followed this far, so that recursion over the trees is safe. Deeper brackets are plain words.
const MAX_DEPTH: usize = 500;

/// Splits `text`, passing each group through `finish` once it is complete; the whole text is the last.
pub fn split<'a>(text: &'a str, finish: impl Fn(Vec<Token<'a>>) -> Vec<Token<'a>>) -> Vec<Token<'a>> {
    let mut open: Vec<(char, Vec<Token>)> = Vec::new();
    let mut tokens = Vec::new();
    let mut too_deep = 0;
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let (word, tail) = rest.split_at(token_length(rest, first));
        rest = tail.trim_start();
        let closed = open
            .pop_if(|(bracket, _)| too_deep == 0 && matches!((*bracket, first), ('(', ')') | ('[', ']') | ('{', '}')));
        if let Some((bracket, outer)) = closed {
            let group = Token::Group(bracket, finish(std::mem::replace(&mut tokens, outer)));
            tokens.push(group);
        } else if matches!(first, '(' | '[' | '{') && open.len() < MAX_DEPTH {
            open.push((first, std::mem::take(&mut tokens)));
        } else if word.starts_with("//") || word.starts_with("/*") {
            tokens.push(Token::Comment(word.split_whitespace().collect()));
        } else {
            match first {
                '(' | '[' | '{' => too_deep += 1,
                ')' | ']' | '}' if too_deep > 0 => too_deep -= 1,
                _ => {}
            }
            tokens.push(Token::Word(word));
        }
    }
    while let Some((bracket, mut outer)) = open.pop() {
        outer.extend([Token::Group(bracket, tokens), Token::Word("unclosed")]);
        tokens = outer;
    }
    finish(tokens)
}

fn token_length(text: &str, first: char) -> usize {
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    let through = |start: usize, end: &str| text[start..].find(end).map_or(text.len(), |at| start + at + end.len());
    match text.as_bytes() {
        [b'/', b'/', ..] => through(2, "\n"),
        [b'/', b'*', ..] => through(2, "*/"),
        [b'=' | b'-', b'>', ..] | [b':', b':', ..] => 2,
        [b'"', ..] | [b'\'', b'\\', ..] => quoted_length(text, first),
        [b'\'', ..] if text.chars().nth(2) == Some('\'') => quoted_length(text, first),
        _ if is_name(first) => {
            let end = text.find(|c| !is_name(c)).unwrap_or(text.len());
            let after_hashes = text[end..].trim_start_matches('#');
            if matches!(&text[..end], "r" | "br" | "cr") && after_hashes.starts_with('"') {
                let quote = text.len() - after_hashes.len();
                return through(quote + 1, &format!("\"{}", &text[end..quote]));
            }
            end
        }
        _ => first.len_utf8(),
    }
}

fn quoted_length(text: &str, quote: char) -> usize {
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        if c == quote {
            return at + 1;
        } else if c == '\\' {
            chars.next();
        }
    }
    text.len()
}
