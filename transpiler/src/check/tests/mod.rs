//! Source text in, messages or facts about the typed tree out.

mod trees;
mod verify;
mod verify_expr;

use crate::source::{SourceFile, Span};
use crate::syntax::limits;

fn with_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(limits::STACK_BYTES).spawn_scoped(scope, work);
        thread.unwrap().join().unwrap()
    })
}

fn line_number(source: &SourceFile, span: Span) -> usize {
    source.text[..span.start as usize].matches('\n').count() + 1
}
