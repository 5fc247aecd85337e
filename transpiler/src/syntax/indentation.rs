//! What the layout of the text says about its writer's intent.

const TAB_COLUMNS: usize = 8;

/// What precedes `offset` on its line.
pub fn line_before(text: &str, offset: usize) -> &str {
    let before = &text[..offset];
    &before[before.rfind('\n').map_or(0, |newline| newline + 1)..]
}

/// The column of the first character that is not blank, from 0.
pub fn indentation(line: &str) -> usize {
    let blanks = line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t'));
    blanks.fold(0, |column, blank| if blank == b'\t' { (column / TAB_COLUMNS + 1) * TAB_COLUMNS } else { column + 1 })
}
