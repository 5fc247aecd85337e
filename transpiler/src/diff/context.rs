//! Finds the function around a line of formatted Rust, by indentation.

/// The first line of the function that holds the last of `lines`, or else of the outermost item that does.
pub fn enclosing<'a>(lines: &[&'a str]) -> Option<&'a str> {
    let mut depth = usize::MAX;
    for line in lines.iter().rev() {
        let text = line.trim();
        let indent = line.len() - line.trim_start().len();
        if text.is_empty() || indent >= depth {
            continue;
        }
        if text.starts_with([')', '{', '}']) || text == "where" {
            // This continues or ends an item that starts at the same depth.
            depth = indent + 1;
        } else if function_name(text).is_some() || indent == 0 {
            return Some(text).filter(|text| text.starts_with(char::is_alphabetic) && !text.ends_with(';'));
        } else {
            depth = indent;
        }
    }
    None
}

/// The name of the function that starts on this line.
pub fn function_name(line: &str) -> Option<&str> {
    let mut words = line.split_whitespace().skip_while(|word| *word == "const" || word.starts_with("pub"));
    words.next().filter(|word| *word == "fn")?;
    words.next()?.split(['(', '<']).next()
}
