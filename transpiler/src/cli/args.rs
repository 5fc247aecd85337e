//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::input::Input;
use crate::project::cargo_crate::is_package_name;

const EXAMPLES: &str = "\
Examples:
  limbo2rs run wc.b -- -l notes.txt          convert, build and run
  limbo2rs build wc.b -o wc                  leave a native executable
  limbo2rs convert tools -o tools-rs         write a Cargo crate
  limbo2rs check --root ~/inferno sh.b       use an Inferno tree's interfaces and libraries
  limbo2rs diff old/wc.b wc.b                see what an edit does to the Rust
  limbo2rs diff tools --against tools-rs     check that a converted crate is current

Exit status: 0; 1 for errors in the input or a difference found; 2 for a wrong call.
`run` passes on the program's.";

/// Converts Limbo, the language of Inferno, to safe and readable Rust
#[derive(Parser)]
#[command(name = "limbo2rs", bin_name = "limbo2rs", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// How to show errors and warnings
    #[arg(long, global = true, value_enum, value_name = "FORMAT", default_value_t, overrides_with = "message_format")]
    pub message_format: Format,
}

#[derive(Subcommand)]
pub enum Command {
    /// Convert a program, build it in a cache, and run it
    #[command(after_help = "Example:\n  limbo2rs run wc.b -- -l notes.txt")]
    Run {
        #[command(flatten)]
        program: Program,
        /// Arguments for the program
        #[arg(last = true)]
        args: Vec<OsString>,
    },
    /// Convert a program and leave a native executable
    #[command(after_help = "Example:\n  limbo2rs build player.b codecs/*.b -o player")]
    Build {
        #[command(flatten)]
        program: Program,
        /// The executable to write
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
    /// Write a Cargo crate: a library, and a binary for each command
    #[command(after_help = "Example:\n  limbo2rs convert tools -o tools-rs && cd tools-rs && cargo build")]
    Convert(Convert),
    /// Report errors, and write nothing
    #[command(after_help = "Example:\n  limbo2rs check --message-format short src")]
    Check {
        /// Limbo files, or folders of them
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        search: Search,
    },
    /// Print one module's Rust
    #[command(after_help = "Example:\n  limbo2rs emit wc.b | less")]
    Emit {
        #[arg(value_name = "FILE.b", help = "The Limbo module")]
        file: PathBuf,
        #[command(flatten)]
        search: Search,
    },
    /// Compare the Rust of two Limbo files or folders, or a converted crate with its source
    #[command(
        override_usage = "limbo2rs diff [OPTIONS] <OLD> <NEW>\n       limbo2rs diff [OPTIONS] <PATH>... --against <DIR>",
        after_help = "Examples:\n  limbo2rs diff old/wc.b wc.b\n  limbo2rs diff tools --against tools-rs --stat"
    )]
    Diff(Diff),
    /// Print a script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(limbo2rs completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Program {
    /// The module whose `init` starts the program
    #[arg(value_name = "MAIN.b")]
    pub main: PathBuf,
    /// Modules that the program loads by a computed path
    #[arg(value_name = "MORE.b", value_parser = PathBufValueParser::new().try_map(module_path))]
    pub more: Vec<PathBuf>,
    /// Do not optimise
    #[arg(long)]
    pub debug: bool,
    #[command(flatten)]
    pub search: Search,
}

#[derive(Args)]
pub struct Convert {
    /// Limbo files, or folders of them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The crate's folder
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub output: PathBuf,
    /// The package's name [default: the one it has, or else that of the first PATH]
    #[arg(long, value_parser = package_name)]
    pub name: Option<String>,
    /// Use the limbo-rt in this folder, and make no copy
    #[arg(long, value_name = "PATH", value_hint = ValueHint::DirPath)]
    pub runtime: Option<PathBuf>,
    /// Overwrite files that were edited or made by hand
    #[arg(long)]
    pub force: bool,
    #[command(flatten)]
    pub search: Search,
}

#[derive(Args)]
pub struct Diff {
    /// OLD and NEW; with --against, what the crate is converted from
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Compare this crate with what `convert` would write
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub against: Option<PathBuf>,
    /// The shared limbo-rt that the crate was converted with
    #[arg(long, value_name = "PATH", requires = "against", value_hint = ValueHint::DirPath)]
    pub runtime: Option<PathBuf>,
    /// Only count the changed lines of each file
    #[arg(long)]
    pub stat: bool,
    #[command(flatten)]
    pub search: Search,
}

#[derive(Args)]
pub struct Search {
    /// Search this folder for included files too
    #[arg(short = 'I', long = "include", value_name = "DIR", value_hint = ValueHint::DirPath)]
    includes: Vec<PathBuf>,
    /// Take interfaces and libraries from this Inferno tree
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    root: Option<PathBuf>,
    /// Let `case` qualifiers be run-time values and overlap; the first match wins
    #[arg(long)]
    dynamic_case: bool,
}

impl Search {
    pub fn input(&self, paths: &[PathBuf]) -> Input {
        let Self { includes, root, dynamic_case } = self;
        Input { paths: paths.to_vec(), includes: includes.clone(), root: root.clone(), dynamic_case: *dynamic_case }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, ValueEnum)]
pub enum Format {
    /// With excerpts of the source
    #[default]
    Human,
    /// file:line:column: error: text
    Short,
    /// One object on each line
    Json,
}

/// Anything else is most likely meant for the program.
fn module_path(path: PathBuf) -> Result<PathBuf, &'static str> {
    let is_limbo = path.is_dir() || path.extension().is_some_and(|end| end == "b");
    is_limbo.then_some(path).ok_or("this is no `.b` file; arguments for the program go after `--`")
}

fn package_name(name: &str) -> Result<String, &'static str> {
    let rule = "use a small letter, then small letters, digits, `_` and `-`, and no word that Rust reserves";
    is_package_name(name).then(|| name.to_owned()).ok_or(rule)
}
