//! `run` and `build`.

use std::ffi::OsString;
use std::fs;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};

use super::args::Program;
use super::console::Console;
use crate::native::{self, Cache, Profile, Stamp};
use crate::pipeline;

/// Becomes the program, so that its signals and its status are its own.
pub fn run(program: &Program, args: &[OsString], console: Console) -> Result<ExitCode> {
    let Some(executable) = executable(program, console)? else { return Ok(ExitCode::FAILURE) };
    let error = Command::new(&executable).arg0(executable.file_name().unwrap_or_default()).args(args).exec();
    Err(error).with_context(|| format!("cannot run {}", executable.display()))
}

pub fn build(program: &Program, output: &Path, console: Console) -> Result<ExitCode> {
    let shown = output.display();
    let is_limbo = output.extension().is_some_and(|end| end == "b" || end == "m");
    let is_input = |real| {
        program.more.iter().chain([&program.main]).any(|path| path.canonicalize().is_ok_and(|path| path == real))
    };
    ensure!(output.is_file() || !output.exists(), "{shown} is not an ordinary file; `-o` names the executable itself");
    ensure!(
        !output.canonicalize().is_ok_and(|real| is_limbo || is_input(real)),
        "the executable would overwrite the source {shown}"
    );
    let Some(executable) = executable(program, console)? else { return Ok(ExitCode::FAILURE) };

    // A rename leaves no half of a file, and works while the old one is running.
    let install = || {
        let output = std::path::absolute(output)?;
        let folder = output.parent().unwrap_or(&output);
        fs::create_dir_all(folder)?;
        let scratch = tempfile::NamedTempFile::new_in(folder)?.into_temp_path();
        fs::copy(&executable, &scratch)?;
        scratch.persist(&output).map_err(|failure| failure.error)
    };
    install().with_context(|| format!("cannot write {shown}"))?;
    Ok(ExitCode::SUCCESS)
}

/// The program's place in the cache, unless the Limbo has errors.
fn executable(program: &Program, console: Console) -> Result<Option<PathBuf>> {
    super::refuse_folder(&program.main)?;
    let input = program.search.input(&[std::slice::from_ref(&program.main), &program.more].concat());
    let profile = if program.debug { Profile::Debug } else { Profile::Release };
    let cache = Cache::open()?;
    let stamp = Stamp::new(&cache, &input, (profile, console));
    if let Some((executable, warnings)) = stamp.as_ref().and_then(Stamp::recall) {
        console.show(&warnings);
        return Ok(Some(executable));
    }
    let outcome = pipeline::convert(&input);
    let messages = console.render(&outcome.messages);
    console.show(&messages);
    let Some(conversion) = outcome.product else { return Ok(None) };
    let executable = native::compile(&cache, &conversion, input.root.as_deref(), profile, &console.progress())?;
    if let Some(stamp) = stamp {
        stamp.remember(&executable, &messages, outcome.observed);
    }
    cache.trim();
    Ok(Some(executable))
}
