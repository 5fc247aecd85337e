//! Changes as text, in runs that a terminal can colour.

use std::ops::Range;

use anstyle::{AnsiColor, Style};
use similar::{ChangeTag, DiffOp, DiffTag, TextDiff};

use super::{Change, compare, count, enclosing};

const CONTEXT_LINES: usize = 3;
const BAR_WIDTH: usize = 40;
/// Words are compared only within replacements up to this size, since that can take quadratic time.
const MAX_MARKED_LINES: usize = 60;

const REMOVED: Style = AnsiColor::Red.on_default();
const ADDED: Style = AnsiColor::Green.on_default();
const HUNK: Style = AnsiColor::Cyan.on_default();
const HEADER: Style = Style::new().bold();

/// Runs of text, each with its style.
pub type Styled = Vec<(Style, String)>;

/// A unified diff, for `patch -p1` or `git apply` in the crate's folder.
pub fn patch(changes: &[Change]) -> Styled {
    let mut out = Styled::new();
    for change in changes {
        let path = &change.path;
        let (mode, from, to) = match (&change.old, &change.new) {
            (None, _) => ("new file mode 100644\n", "/dev/null".to_owned(), format!("b/{path}")),
            (_, None) => ("deleted file mode 100644\n", format!("a/{path}"), "/dev/null".to_owned()),
            _ => ("", format!("a/{path}"), format!("b/{path}")),
        };
        let header = format!("diff --git a/{path} b/{path}\n{mode}--- {from}\n+++ {to}");
        out.extend(header.lines().flat_map(|line| [(HEADER, line.to_owned()), plain("\n")]));
        let [old, new] = change.lines();
        for ops in similar::group_diff_ops(compare(&old, &new), CONTEXT_LINES) {
            hunk(&ops, &old, &new, &mut out);
        }
    }
    out
}

/// A line for each file, and the totals.
pub fn stat(changes: &[Change]) -> Styled {
    let counts: Vec<_> = changes.iter().map(Change::lines).map(|[old, new]| count(&compare(&old, &new))).collect();
    let Some(most) = counts.iter().map(|(added, removed)| added + removed).max() else { return Styled::new() };
    let (width, digits) = (changes.iter().map(|change| change.path.len()).max().unwrap_or(0), most.to_string().len());
    let bar = |mark: &str, lines: usize| mark.repeat((lines * BAR_WIDTH).div_ceil(most.max(BAR_WIDTH)));
    let mut out = Styled::new();
    for (change, &(added, removed)) in changes.iter().zip(&counts) {
        out.push(plain(&format!(" {:width$} | {:digits$} ", change.path, added + removed)));
        out.extend([(ADDED, bar("+", added)), (REMOVED, bar("-", removed)), plain("\n")]);
    }
    let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let added = counted(counts.iter().map(|count| count.0).sum(), "insertion");
    let removed = counted(counts.iter().map(|count| count.1).sum(), "deletion");
    out.push(plain(&format!(" {} changed, {added}(+), {removed}(-)\n", counted(changes.len(), "file"))));
    out
}

fn hunk(ops: &[DiffOp], old: &[&str], new: &[&str], out: &mut Styled) {
    let span = |side: fn(&DiffOp) -> Range<usize>| {
        let lines: usize = ops.iter().map(|op| side(op).len()).sum();
        let start = ops.iter().map(side).find(|range| !range.is_empty()).map_or(0, |range| range.start + 1);
        format!("{start},{lines}")
    };
    out.push((HUNK, format!("@@ -{} +{} @@", span(DiffOp::old_range), span(DiffOp::new_range))));
    let function = ops.iter().find(|op| op.tag() != DiffTag::Equal).and_then(|op| match op.tag() {
        DiffTag::Insert => op.new_range().find_map(|line| enclosing(&new[..=line])),
        _ => op.old_range().find_map(|line| enclosing(&old[..=line])),
    });
    out.push(plain(&function.map_or_else(|| "\n".to_owned(), |line| format!(" {line}\n"))));
    for op in ops {
        let (before, after) = (&old[op.old_range()], &new[op.new_range()]);
        if op.tag() == DiffTag::Equal {
            write_lines(' ', &[plain(&before.concat())], out);
        } else {
            let [removed, added] = mark_words(before, after);
            write_lines('-', &removed, out);
            write_lines('+', &added, out);
        }
    }
}

/// Both sides of a replacement, with the words that differ in reverse video.
fn mark_words(old: &[&str], new: &[&str]) -> [Styled; 2] {
    let (before, after) = (old.concat(), new.concat());
    if old.is_empty() || new.is_empty() || old.len().max(new.len()) > MAX_MARKED_LINES {
        return [vec![(REMOVED, before)], vec![(ADDED, after)]];
    }
    let (before, after) = (words(&before), words(&after));
    let [mut removed, mut added] = [Styled::new(), Styled::new()];
    for word in TextDiff::from_slices(&before, &after).iter_all_changes() {
        let marked = |style: Style| if word.tag() == ChangeTag::Equal { style } else { style.invert() };
        if word.tag() != ChangeTag::Insert {
            extend(&mut removed, marked(REMOVED), word.value());
        }
        if word.tag() != ChangeTag::Delete {
            extend(&mut added, marked(ADDED), word.value());
        }
    }
    [removed, added]
}

/// Names and numbers whole, and every other character by itself.
fn words(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while let Some(first) = text.chars().next() {
        let end = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
        let (word, rest) = text.split_at(end.max(first.len_utf8()));
        words.push(word);
        text = rest;
    }
    words
}

fn extend(runs: &mut Styled, style: Style, text: &str) {
    match runs.last_mut() {
        Some((last, run)) if *last == style => run.push_str(text),
        _ => runs.push((style, text.to_owned())),
    }
}

fn write_lines(sign: char, runs: &[(Style, String)], out: &mut Styled) {
    let mut at_start = true;
    for (style, run) in runs {
        for piece in run.split_inclusive('\n') {
            if at_start {
                out.push((Style::new().fg_color(style.get_fg_color()), sign.to_string()));
            }
            at_start = piece.ends_with('\n');
            out.push((*style, piece.trim_end_matches('\n').to_owned()));
            out.extend(at_start.then(|| plain("\n")));
        }
    }
    if !at_start {
        out.push(plain("\n\\ No newline at end of file\n"));
    }
}

fn plain(text: &str) -> (Style, String) {
    (Style::new(), text.to_owned())
}
