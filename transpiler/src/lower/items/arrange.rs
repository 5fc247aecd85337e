//! Puts the items of each file in the source's order, with the comments between them.

use std::collections::HashSet;

use crate::lower::notes::FileNotes;
use crate::lower::rust::{File, Item, ItemKind, Note, Notes};
use crate::lower::{Context, LoweredModule};
use crate::source::{FileId, Span};

/// One sheet for each Rust module.
pub struct Sheets<'p> {
    context: &'p Context<'p>,
    whole_files: HashSet<FileId>,
    sheets: Vec<Sheet>,
}

pub struct Sheet {
    notes: FileNotes,
    /// Each with where it stood in the source.
    items: Vec<(u32, Item)>,
    pub is_command: bool,
    pub functions: Vec<(String, String)>,
}

impl<'p> Sheets<'p> {
    pub fn new(context: &'p Context<'p>, whole_files: HashSet<FileId>) -> Self {
        let sheet = |module: &crate::lower::names::ModuleName| Sheet {
            notes: FileNotes::of(&context.linked.program.files[&module.file]),
            items: Vec::new(),
            is_command: false,
            functions: Vec::new(),
        };
        Self { context, whole_files, sheets: context.names.modules.iter().map(sheet).collect() }
    }

    pub fn is_whole(&self, file: FileId) -> bool {
        self.whole_files.contains(&file)
    }

    pub fn sheet(&mut self, module: usize) -> &mut Sheet {
        &mut self.sheets[module]
    }

    /// Takes the comments of the declaration that has this name.
    pub fn notes(&mut self, name: Span) -> Notes {
        self.sheets[self.context.names.module_of(name.file)].notes.take(name)
    }

    pub fn member_notes(&mut self, owner: Span, name: &str) -> Notes {
        self.sheets[self.context.names.module_of(owner.file)].notes.take_member(owner, name)
    }

    pub fn add(&mut self, module: usize, position: u32, item: Item) {
        self.sheets[module].items.push((position, item));
    }

    pub fn finish(self) -> Vec<LoweredModule> {
        let modules = self.sheets.into_iter().zip(&self.context.names.modules).enumerate();
        let modules = modules.filter(|(_, (sheet, module))| module.unit.is_some() || !sheet.items.is_empty());
        modules
            .map(|(index, (Sheet { notes, items, is_command, functions }, module))| {
                let file = arrange(items, notes, self.whole_files.contains(&module.file));
                LoweredModule { index, file, unit: module.unit, is_command, functions }
            })
            .collect()
    }
}

fn arrange(mut items: Vec<(u32, Item)>, mut notes: FileNotes, keeps_every_comment: bool) -> File {
    items.sort_by_key(|&(position, _)| position);
    let mut file = File { header: std::mem::take(&mut notes.header), ..File::default() };
    let mut loose = notes.into_untaken().filter(|_| keeps_every_comment).peekable();
    for (position, mut item) in items {
        let mut above = Vec::new();
        while let Some((_, notes)) = loose.next_if(|&(start, _)| start < position) {
            above.extend(notes);
        }
        if !above.is_empty() {
            item.notes.above.splice(0..0, [Note::Blank].into_iter().chain(above).chain([Note::Blank]));
        }
        match (file.items.last_mut().map(|last| &mut last.kind), item.kind) {
            (
                Some(ItemKind::Impl { of: None, ty, items, .. }),
                ItemKind::Impl { of: None, ty: same, items: mut more, .. },
            ) if *ty == same => {
                more.iter_mut()
                    .take(1)
                    .for_each(|first| drop(first.notes.above.splice(0..0, item.notes.above.clone())));
                items.extend(more);
            }
            (_, kind) => file.items.push(Item { kind, ..item }),
        }
    }
    file.footer = loose.flat_map(|(_, notes)| notes).collect();
    file
}
