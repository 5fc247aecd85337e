//! The words of a control message.

/// Splits at white space, except between single quotes, where two quotes stand for one.
pub fn split(text: &str) -> Vec<String> {
    let (mut words, mut word, mut is_quoted) = (Vec::new(), None::<String>, false);
    let mut letters = text.chars().peekable();
    while let Some(letter) = letters.next() {
        match letter {
            '\'' if is_quoted && letters.next_if_eq(&'\'').is_some() => word.get_or_insert_default().push('\''),
            '\'' => {
                is_quoted = !is_quoted;
                word.get_or_insert_default();
            }
            ' ' | '\t' | '\r' | '\n' if !is_quoted => words.extend(word.take()),
            _ => word.get_or_insert_default().push(letter),
        }
    }
    words.extend(word);
    words
}

/// The word as [`split`] would need it.
pub fn quoted(word: &str) -> String {
    let is_plain = !word.is_empty() && !word.contains(|letter| letter <= ' ' || letter == '\'');
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', "''")) }
}
