//! The one way through, from files to Rust. The command and the build script API are fronts on it.

use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::generate::{self, Generated};
use crate::input::{self, Files, Input, Observed, Reach};
use crate::program::Program;
use crate::report::{self, Message};
use crate::syntax::limits;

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
    run(input, Reach::Everything, |program| {
        let (generated, diagnostics) = generate::generate(program);
        let paths = program.units.iter().map(|unit| Path::new(&program.files[&unit.module.file].source.path));
        let stems = paths.map(|path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned()).collect();
        (Conversion { generated, stems }, diagnostics)
    })
}

fn run<T: Send>(
    input: &Input,
    reach: Reach,
    finish: impl FnOnce(&Program) -> (T, Vec<Diagnostic>) + Send,
) -> Outcome<T> {
    let pool = STACK_BYTES.iter().find_map(|&bytes| rayon::ThreadPoolBuilder::new().stack_size(bytes).build().ok());
    let Some(pool) = pool else {
        let messages = vec![Message::error("cannot start a thread: the system is out of memory or of threads")];
        return Outcome { product: None, messages, observed: Observed::new() };
    };
    pool.install(|| {
        let files = Files::default();
        let (program, product, messages) = match input::gather(input, &files, reach) {
            Ok((program, mut diagnostics)) => {
                let (product, later) = program.as_ref().map(finish).unzip();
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
