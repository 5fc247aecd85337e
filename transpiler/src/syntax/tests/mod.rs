mod bad_input;
mod decoding;
mod messages;
mod trees;

use super::limits::STACK_BYTES;
use super::{ParsedFile, decode, parse};
use crate::source::FileId;

fn parse_bytes(bytes: &[u8]) -> ParsedFile {
    let (source, mut diagnostics) = decode(FileId(0), "test.b".into(), bytes);
    let mut parsed = parse(source);
    diagnostics.append(&mut parsed.diagnostics);
    ParsedFile { diagnostics, ..parsed }
}

/// The text of each diagnostic. The tree is built and dropped on the stack that `parse` asks for.
fn messages_of(bytes: &[u8]) -> Vec<String> {
    let work = || parse_bytes(bytes).diagnostics.iter().map(|diagnostic| diagnostic.message.clone()).collect();
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

fn in_function(body: &str) -> String {
    let lines: String = body.lines().map(|line| format!("\t{line}\n")).collect();
    format!("f()\n{{\n{lines}}}\n")
}
