//! The one way through, from files to Rust. The command and the build script API are fronts on it.

use std::path::Path;
use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::generate::{self, Generated};
use crate::input::{self, Files, Input, Observed, Reach};
use crate::program::Program;
use crate::report::{self, Message};
use crate::source::SourceFile;
use crate::syntax::{self, limits};

/// Every stage recurses over the source's nesting. Only the part of a stack that is used costs memory;
/// the smaller size is for a process whose address space is limited.
const STACK_BYTES: [usize; 2] = [512 << 20, limits::STACK_BYTES];

pub struct Outcome<T> {
    /// Present unless a message is an error.
    pub product: Option<T>,
    pub messages: Vec<Message>,
    pub observed: Observed,
}

pub struct Conversion {
    pub generated: Generated,
    /// The file name of each unit, less its extension.
    pub stems: Vec<String>,
}

impl Conversion {
    /// The index among the generated modules of the one for the first file named.
    pub fn first(&self) -> usize {
        let position = self.generated.modules.iter().position(|module| module.unit == Some(0));
        position.expect("every named file becomes a module")
    }
}

pub fn check(input: &Input) -> Outcome<()> {
    run(input, Reach::FirstLibrary, |program| ((), generate::diagnose(program)))
}

pub fn convert(input: &Input) -> Outcome<Conversion> {
    run(input, Reach::Everything, |program| conversion(program))
}

/// Converts as if the first file were called `stem`, which names its module and can displace others.
pub fn convert_as(input: &Input, stem: &str) -> Outcome<Conversion> {
    run(input, Reach::Everything, |program| {
        let unit = &mut program.units[0];
        let SourceFile { id, path, text } = &program.files[&unit.module.file].source;
        let own = format!("{}.dis", self::stem(path));
        for path in unit.paths.iter_mut().filter(|path| **path == own) {
            *path = format!("{stem}.dis");
        }
        let renamed = SourceFile { id: *id, path: format!("{stem}.b"), text: text.clone() };
        program.files.insert(renamed.id, Arc::new(syntax::parse(renamed)));
        conversion(program)
    })
}

fn conversion(program: &Program) -> (Conversion, Vec<Diagnostic>) {
    let (generated, diagnostics) = generate::generate(program);
    let stems = program.units.iter().map(|unit| stem(&program.files[&unit.module.file].source.path)).collect();
    (Conversion { generated, stems }, diagnostics)
}

/// A file's name, less its extension.
pub fn stem(path: impl AsRef<Path>) -> String {
    path.as_ref().file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn run<T: Send>(
    input: &Input,
    reach: Reach,
    finish: impl FnOnce(&mut Program) -> (T, Vec<Diagnostic>) + Send,
) -> Outcome<T> {
    let pool = STACK_BYTES.iter().find_map(|&bytes| rayon::ThreadPoolBuilder::new().stack_size(bytes).build().ok());
    let Some(pool) = pool else {
        let messages = vec![Message::error("cannot start a thread: the system is out of memory or of threads")];
        return Outcome { product: None, messages, observed: Observed::new() };
    };
    pool.install(|| {
        let files = Files::default();
        let (program, product, messages) = match input::gather(input, &files, reach) {
            Ok((mut program, mut diagnostics)) => {
                let (product, later) = program.as_mut().map(finish).unzip();
                diagnostics.extend(later.into_iter().flatten());
                (program, product, report::locate(&diagnostics, &files.parsed()))
            }
            Err(faults) => (None, None, faults.into_iter().map(Message::error).collect()),
        };
        let observed = files.observed();
        // Nobody need wait while the trees are freed.
        rayon::spawn(move || drop((program, files)));
        Outcome { product: product.filter(|_| !messages.iter().any(Message::is_error)), messages, observed }
    })
}
