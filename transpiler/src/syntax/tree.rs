//! Tree-sitter's tree copied into one vector, in a single walk that also takes out the comments and checks the depth.

use super::kinds::{Field, Kind, NAMES};
use super::limits::{self, MAX_DEPTH, MAX_NESTING};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};

pub struct Tree {
    /// In preorder. Keywords and punctuation are left out, unless they fill a field.
    entries: Vec<Entry>,
    comments: Vec<Span>,
}

struct Entry {
    kind: Option<Kind>,
    field: Option<Field>,
    span: Span,
    /// This entry and its descendants.
    size: u32,
}

/// An ancestor of the node that the walk is at.
struct Open {
    index: usize,
    nesting: usize,
}

impl Tree {
    /// `skipped` is the length of any text that was parsed ahead of the file's own.
    pub fn new(file: FileId, tree: &tree_sitter::Tree, skipped: usize) -> Result<Self, Diagnostic> {
        let names = &*NAMES;
        let mut entries: Vec<Entry> = Vec::with_capacity(tree.root_node().descendant_count());
        let mut comments = Vec::new();
        let mut path: Vec<Open> = Vec::new();
        let mut cursor = tree.walk();
        loop {
            let node = cursor.node();
            let kind = names.kind(node.kind_id());
            let field = cursor.field_id().and_then(|id| names.field(id));
            let offset = |byte: usize| byte.saturating_sub(skipped) as u32;
            let span = || Span { file, start: offset(node.start_byte()), end: offset(node.end_byte()) };
            if kind == Some(Kind::Comment) {
                comments.push(span());
            } else if kind.is_some() || field.is_some() {
                let entry = Entry { kind, field, span: span(), size: 1 };
                if cursor.goto_first_child() {
                    let nesting = path.last().map_or(0, |parent| {
                        parent.nesting + usize::from(!entry.continues_chain(&entries[parent.index]))
                    });
                    check_depth(&entry, nesting, path.len())?;
                    path.push(Open { index: entries.len(), nesting });
                    entries.push(entry);
                    continue;
                }
                if matches!(kind, Some(Kind::Identifier | Kind::TypeIdentifier)) {
                    limits::check_name(entry.span)?;
                }
                entries.push(entry);
            }
            while !cursor.goto_next_sibling() {
                let Some(Open { index, .. }) = path.pop() else { return Ok(Self { entries, comments }) };
                entries[index].size = (entries.len() - index) as u32;
                cursor.goto_parent();
            }
        }
    }

    pub fn root(&self) -> Node<'_> {
        Node(&self.entries)
    }

    pub fn into_comments(self) -> Vec<Span> {
        self.comments
    }
}

fn check_depth(entry: &Entry, nesting: usize, depth: usize) -> Result<(), Diagnostic> {
    let start = Span { end: entry.span.start, ..entry.span };
    if nesting > MAX_NESTING {
        Err(limits::nested_too_deeply(start))
    } else if depth > MAX_DEPTH {
        Err(limits::chain_too_long(start))
    } else {
        Ok(())
    }
}

impl Entry {
    /// Whether a reader sees this and its parent as one flat sequence.
    fn continues_chain(&self, parent: &Entry) -> bool {
        match self.kind {
            Some(Kind::BinaryExpression) => parent.kind == self.kind,
            Some(Kind::IfStatement) => self.field == Some(Field::Alternative),
            _ => false,
        }
    }
}

/// An entry followed by its descendants.
#[derive(Clone, Copy)]
pub struct Node<'t>(&'t [Entry]);

impl<'t> Node<'t> {
    /// `None` for a keyword or an operator.
    pub fn kind(self) -> Option<Kind> {
        self.0[0].kind
    }

    pub fn is(self, kind: Kind) -> bool {
        self.kind() == Some(kind)
    }

    pub fn span(self) -> Span {
        self.0[0].span
    }

    pub fn children(self) -> impl Iterator<Item = Node<'t>> {
        counted(self.walk())
    }

    fn walk(self) -> impl Iterator<Item = Node<'t>> + Clone {
        let mut rest = &self.0[1..];
        std::iter::from_fn(move || {
            let (child, after) = rest.split_at(rest.first()?.size as usize);
            rest = after;
            Some(Node(child))
        })
    }

    pub fn all(self, field: Field) -> impl Iterator<Item = Node<'t>> {
        counted(self.walk().filter(move |child| child.0[0].field == Some(field)))
    }

    pub fn optional(self, field: Field) -> Option<Node<'t>> {
        self.walk().find(|child| child.0[0].field == Some(field))
    }

    /// A field that the grammar requires.
    pub fn get(self, field: Field) -> Node<'t> {
        self.optional(field).unwrap_or_else(|| unreachable!("the grammar gives {:?} a {field:?}", self.kind()))
    }
}

/// Lets `collect` allocate exactly. It would leave room for four items, and most lists in an AST have one or two.
fn counted<T>(mut items: impl Iterator<Item = T> + Clone) -> impl Iterator<Item = T> {
    (0..items.clone().count()).map(move |_| items.next().expect("it was counted"))
}
