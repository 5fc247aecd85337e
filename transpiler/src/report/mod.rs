//! Diagnostics as people and tools read them.

mod human;
#[cfg(feature = "cli")]
mod json;

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Severity};
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::ParsedFile;

/// A diagnostic that no longer needs the program to be shown.
#[derive(Debug)]
pub struct Message {
    severity: Severity,
    text: String,
    place: Option<Place>,
    related: Vec<(Place, String)>,
    help: Option<String>,
}

/// Resolves the spans of `diagnostics`. One in a file that several modules include is given once.
pub fn locate(diagnostics: &[Diagnostic], files: &HashMap<FileId, Arc<ParsedFile>>) -> Vec<Message> {
    let mut texts = HashMap::new();
    let mut place = |span: Span| {
        let source = &files.get(&span.file)?.source;
        let file = Arc::clone(texts.entry(span.file).or_insert_with(|| Arc::new(Text::new(source))));
        let boundary = |at: u32| (0..=file.text.len().min(at as usize)).rfind(|&at| file.text.is_char_boundary(at));
        Some(Place { range: boundary(span.start)?..boundary(span.end.max(span.start))?, file })
    };
    let mut seen = HashSet::new();
    let distinct = diagnostics.iter().filter(|&diagnostic| seen.insert(diagnostic));
    distinct
        .map(|diagnostic| Message {
            severity: diagnostic.severity,
            text: diagnostic.message.clone(),
            place: place(diagnostic.span),
            related: diagnostic.related.iter().filter_map(|(span, text)| Some((place(*span)?, text.clone()))).collect(),
            help: diagnostic.help.clone(),
        })
        .collect()
}

impl Message {
    /// An error that has no place in the source.
    pub fn error(text: impl Into<String>) -> Self {
        Self { severity: Severity::Error, text: text.into(), place: None, related: Vec::new(), help: None }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// `file:line:column: error: text`, then a line of the same form for each related place and the help.
    pub fn short(&self) -> String {
        let line = |place: Option<&Place>, kind: &str, text: &str| {
            let at = place.map_or_else(|| "limbo2rs".to_owned(), Place::label);
            one_line(&format!("{at}: {kind}: {text}")) + "\n"
        };
        let mut lines = line(self.place.as_ref(), self.kind(), &self.text);
        lines.extend(self.related.iter().map(|(place, text)| line(Some(place), "note", text)));
        lines.extend(self.help.iter().map(|help| line(self.place.as_ref(), "help", help)));
        lines
    }

    fn kind(&self) -> &'static str {
        if self.is_error() { "error" } else { "warning" }
    }
}

/// Escapes line breaks and other control characters.
pub fn one_line(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() }).collect()
}

#[derive(Debug)]
struct Place {
    file: Arc<Text>,
    range: Range<usize>,
}

impl Place {
    fn label(&self) -> String {
        let (line, column) = self.file.position(self.range.start);
        format!("{}:{line}:{column}", self.file.path)
    }
}

#[derive(Debug)]
struct Text {
    path: String,
    text: String,
    line_starts: Vec<usize>,
    /// The offsets of the bytes that start no character, so that a column on a long line is found without reading it.
    continuations: Vec<usize>,
}

impl Text {
    fn new(source: &SourceFile) -> Self {
        let line_starts = [0].into_iter().chain(source.text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let continuations = (0..source.text.len()).filter(|&at| !source.text.is_char_boundary(at)).collect();
        Self { path: source.path.clone(), text: source.text.clone(), line_starts, continuations }
    }

    /// The line of a byte offset, from 1.
    fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The line and the column, in characters, from 1.
    fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line(offset);
        let characters = |end: usize| end - self.continuations.partition_point(|&at| at < end);
        (line, characters(offset) - characters(self.line_starts[line - 1]) + 1)
    }
}
