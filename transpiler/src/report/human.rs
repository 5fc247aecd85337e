//! Messages with excerpts of the source.

use std::sync::Arc;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Message, Place};

/// Places further apart get an excerpt each: drawing one costs as much as all the lines that it skips.
const MAX_LINES_APART: usize = 1_000;

impl Message {
    pub fn plain(&self) -> String {
        self.render(&Renderer::plain())
    }

    /// With the escapes that colour a terminal.
    pub fn styled(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let group = Group::with_title(level.primary_title(&self.text));
        let primary = self.place.iter().map(|place| (place, None));
        let marks: Vec<_> = primary.chain(self.related.iter().map(|(place, text)| (place, Some(&**text)))).collect();
        let nearby = marks.chunk_by(|(one, _), (other, _)| share_excerpt(one, other));
        let group =
            group.elements(nearby.map(excerpt)).elements(self.help.iter().map(|help| Level::HELP.message(help)));
        renderer.render(&[group]) + if self.place.is_some() { "\n\n" } else { "\n" }
    }
}

fn share_excerpt(one: &Place, other: &Place) -> bool {
    let line = |place: &Place| place.file.line(place.range.start);
    Arc::ptr_eq(&one.file, &other.file) && line(one).abs_diff(line(other)) <= MAX_LINES_APART
}

/// The lines that hold these places, which are all in one file. The one without a label is the primary.
fn excerpt<'a>(marks: &[(&'a Place, Option<&'a str>)]) -> Snippet<'a, Annotation<'a>> {
    let file = &marks[0].0.file;
    let first = marks.iter().map(|(place, _)| file.line(place.range.start)).min().unwrap_or(1);
    let last = marks.iter().map(|(place, _)| file.line(place.range.end)).max().unwrap_or(first);
    let start = file.line_starts[first - 1];
    let end = file.line_starts.get(last).copied().unwrap_or(file.text.len());
    let annotations = marks.iter().map(|&(place, label)| {
        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        kind.span(place.range.start - start..place.range.end - start).label(label)
    });
    Snippet::source(&file.text[start..end]).path(&file.path).line_start(first).annotations(annotations)
}

#[cfg(test)]
mod tests {
    use super::super::Text;
    use super::*;
    use crate::source::{FileId, SourceFile};

    #[test]
    fn places_far_apart_are_both_shown() {
        let text = format!("x: int;{}x: real;\n", "\n".repeat(2 * MAX_LINES_APART));
        let second = text.rfind('x').unwrap();
        let file = Arc::new(Text::new(&SourceFile { id: FileId(0), path: "t.b".into(), text }));
        let place = |at: usize| Place { file: Arc::clone(&file), range: at..at + 1 };
        let related = vec![(place(0), "first here".to_owned())];
        let shown = Message { place: Some(place(second)), related, ..Message::error("twice") }.plain();
        for part in ["--> t.b:2001:1", "2001 | x: real;", "   1 | x: int;", "- first here"] {
            assert!(shown.contains(part), "{shown}");
        }
    }
}
