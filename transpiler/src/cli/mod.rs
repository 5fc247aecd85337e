//! The `limbo2rs` command.

mod args;
mod console;
mod convert;
mod diff;
mod run;

use std::path::Path;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::{CommandFactory, Parser};

use self::args::{Cli, Command};
use self::console::{Console, print};
use crate::pipeline;

pub fn main() -> ExitCode {
    let Cli { command, message_format } = Cli::parse();
    let console = Console { format: message_format };
    // For diff(1), 1 is an answer and 2 is trouble.
    let trouble = if matches!(command, Command::Diff(_)) { ExitCode::from(2) } else { ExitCode::FAILURE };
    dispatch(command, console).unwrap_or_else(|error| {
        console.fail(&error);
        trouble
    })
}

/// Errors in the Limbo are shown as they are found and give a status; any other is returned.
fn dispatch(command: Command, console: Console) -> Result<ExitCode> {
    match command {
        Command::Run { program, args } => run::run(&program, &args, console),
        Command::Build { program, output } => run::build(&program, &output, console),
        Command::Convert(args) => convert::convert(&args, console),
        Command::Diff(args) => diff::diff(&args, console),
        Command::Check { paths, search } => {
            let checked = console.report(pipeline::check(&search.input(&paths)));
            Ok(checked.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS))
        }
        Command::Emit { file, search } => {
            refuse_folder(&file)?;
            let Some(conversion) = console.report(pipeline::convert(&search.input(&[file]))) else {
                return Ok(ExitCode::FAILURE);
            };
            print(conversion.generated.modules[conversion.first()].text.as_bytes())?;
            Ok(ExitCode::SUCCESS)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "limbo2rs", &mut script);
            print(&script)?;
            Ok(ExitCode::SUCCESS)
        }
    }
}

fn refuse_folder(path: &Path) -> Result<()> {
    ensure!(!path.is_dir(), "{} is a folder; name one `.b` file", path.display());
    Ok(())
}
