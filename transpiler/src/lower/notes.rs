//! Carries comments and blank lines over from the source.

use std::collections::HashMap;

use super::rust::{Note, Notes};
use crate::source::Span;
use crate::syntax::ParsedFile;
use crate::syntax::ast::{Decl, DeclKind};

/// Hands out the comments of a file in order, each once.
pub struct Comments<'p> {
    text: &'p str,
    rest: &'p [Span],
    /// Where the last comment that was handed out ends.
    taken: u32,
}

impl<'p> Comments<'p> {
    pub fn none() -> Self {
        Self { text: "", rest: &[], taken: 0 }
    }

    pub fn from(file: &'p ParsedFile, position: u32) -> Self {
        let skipped = file.comments.partition_point(|comment| comment.start < position);
        Self { text: &file.source.text, rest: &file.comments[skipped..], taken: 0 }
    }

    /// The comments before `position`, with the blank lines before each.
    pub fn before(&mut self, position: u32) -> Vec<Note> {
        let mut notes = Vec::new();
        while let Some(comment) = self.rest.first().filter(|comment| comment.start < position) {
            notes.extend(self.follows_blank_line(comment.start).then_some(Note::Blank));
            notes.push(Note::Line(self.next_text()));
        }
        notes
    }

    /// The same, and the blank line before what starts at `position`.
    pub fn above(&mut self, position: u32) -> Vec<Note> {
        let mut notes = self.before(position);
        notes.extend(self.follows_blank_line(position).then_some(Note::Blank));
        notes
    }

    /// The comment that ends the line right after `position`.
    pub fn beside(&mut self, position: u32) -> Option<String> {
        let gap = self.text.get(position as usize..self.rest.first()?.start as usize)?;
        gap.bytes().all(|byte| matches!(byte, b' ' | b'\t' | b';')).then(|| self.next_text())
    }

    /// The comments after an arm that are indented further than the line of its `=>`.
    pub fn ending_arm(&mut self, arm: Span) -> Vec<Note> {
        let (mut notes, mut end) = (Vec::new(), arm.end.max(self.taken));
        while let Some(&comment) = self.rest.first() {
            let is_next = self.text.get(end as usize..comment.start as usize).is_some_and(|gap| gap.trim().is_empty());
            if !is_next || self.indentation(comment.start) <= self.indentation(arm.start) {
                break;
            }
            notes.extend(self.before(comment.end));
            end = comment.end;
        }
        notes
    }

    /// How far the line that holds `position` is indented.
    fn indentation(&self, position: u32) -> usize {
        let line = self.text[..position as usize].rsplit('\n').next().unwrap_or_default();
        line.bytes()
            .take_while(u8::is_ascii_whitespace)
            .fold(0, |column, byte| if byte == b'\t' { column / 8 * 8 + 8 } else { column + 1 })
    }

    fn next_text(&mut self) -> String {
        let comment = self.rest[0];
        (self.rest, self.taken) = (&self.rest[1..], comment.end);
        self.text[comment.start as usize + 1..comment.end as usize].trim_end().to_owned()
    }

    fn follows_blank_line(&self, position: u32) -> bool {
        let before = self.text.get(..position as usize).unwrap_or_default();
        before.bytes().rev().take_while(u8::is_ascii_whitespace).filter(|&byte| byte == b'\n').count() > 1
    }
}

/// The notes of each declaration in a file, outside the bodies of its functions.
pub struct FileNotes {
    pub header: Vec<Note>,
    /// By where the declaration starts.
    declarations: Vec<(u32, Notes)>,
    /// Where the name of each member of each module and adt stands, by where the owner starts.
    members: HashMap<(u32, String), Span>,
}

impl FileNotes {
    pub fn of(file: &ParsedFile) -> Self {
        let mut comments = Comments::from(file, 0);
        let header = file.ast.implements.first().map(|name| comments.before(name.span.start)).unwrap_or_default();
        let mut notes = Self { header, declarations: Vec::new(), members: HashMap::new() };
        notes.sweep(&file.ast.decls, &mut comments);
        notes.declarations.push((u32::MAX, Notes { above: comments.before(u32::MAX), beside: None }));
        notes
    }

    fn sweep(&mut self, decls: &[Decl], comments: &mut Comments<'_>) {
        for decl in decls {
            let mut notes = Notes { above: comments.above(decl.span.start), beside: None };
            match &decl.kind {
                DeclKind::Module { members, .. } | DeclKind::Adt { members, .. } => {
                    self.declarations.push((decl.span.start, notes));
                    let names = members.iter().flat_map(|member| {
                        if let DeclKind::Data { names, .. } = &member.kind { names.as_slice() } else { &[] }
                    });
                    self.members.extend(names.map(|name| ((decl.span.start, name.text.clone()), name.span)));
                    self.sweep(members, comments);
                }
                DeclKind::Pick(groups) => {
                    for group in groups {
                        notes.above.extend(comments.above(group.span.start));
                        self.declarations.push((group.span.start, std::mem::take(&mut notes)));
                        self.sweep(&group.fields, comments);
                    }
                }
                kind => {
                    let inside = comments.before(decl.span.end);
                    if !matches!(kind, DeclKind::Function(_)) {
                        notes.above.extend(inside.into_iter().filter(|note| *note != Note::Blank));
                    }
                    notes.beside = comments.beside(decl.span.end);
                    self.declarations.push((decl.span.start, notes));
                }
            }
        }
    }

    /// Takes the notes of the declaration that has this name.
    pub fn take(&mut self, name: Span) -> Notes {
        let following = self.declarations.partition_point(|&(start, _)| start <= name.start);
        following.checked_sub(1).map(|index| std::mem::take(&mut self.declarations[index].1)).unwrap_or_default()
    }

    /// The same, for a member of the module or adt that is declared at `owner`.
    pub fn take_member(&mut self, owner: Span, name: &str) -> Notes {
        self.members.get(&(owner.start, name.to_owned())).copied().map(|name| self.take(name)).unwrap_or_default()
    }

    /// The comments that nothing has taken, with where they stood.
    pub fn into_untaken(self) -> impl Iterator<Item = (u32, Vec<Note>)> {
        let lines = |notes: Notes| notes.above.into_iter().chain(notes.beside.map(Note::Line)).collect::<Vec<Note>>();
        let all = self.declarations.into_iter().map(move |(start, notes)| (start, lines(notes)));
        all.filter(|(_, notes)| notes.iter().any(|note| *note != Note::Blank))
    }
}
