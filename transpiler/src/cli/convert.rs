//! `convert`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};

use super::args::Convert;
use super::console::Console;
use crate::pipeline;
use crate::project::cargo_crate::{Folder, Runtime, Update, layout, package_name};

pub fn convert(args: &Convert, console: Console) -> Result<ExitCode> {
    let shared = args.runtime.as_deref().map(find_runtime).transpose()?;
    let Some(conversion) = console.report(pipeline::convert(&args.search.input(&args.paths))) else {
        return Ok(ExitCode::FAILURE);
    };
    let output = &args.output;
    if !output.exists() {
        fs::create_dir_all(output).with_context(|| format!("cannot make {}", output.display()))?;
    }
    let update = if args.force { Update::DiscardEdits } else { Update::KeepEdits };
    let folder = Folder::open(output, update)?;
    let package = args.name.as_deref().or(folder.package()).map_or_else(|| package_name(&args.paths[0]), String::from);
    let wanted = layout(&conversion, &package, &runtime(shared.as_deref(), output)?);
    console.remark(&match folder.update(&package, &wanted, update)? {
        0 => format!("{} is up to date", output.display()),
        1 => format!("Changed 1 file in {}", output.display()),
        files => format!("Changed {files} files in {}", output.display()),
    });
    Ok(ExitCode::SUCCESS)
}

/// The real path of a shared runtime.
pub fn find_runtime(folder: &Path) -> Result<PathBuf> {
    ensure!(folder.join("Cargo.toml").is_file(), "{} is not limbo-rt: it has no Cargo.toml", folder.display());
    Ok(folder.canonicalize()?)
}

/// A shared runtime is named relative to the crate, so that the two can move together.
pub fn runtime(shared: Option<&Path>, output: &Path) -> Result<Runtime> {
    let Some(shared) = shared else { return Ok(Runtime::Copied) };
    let output = output.canonicalize()?;
    ensure!(
        !shared.starts_with(output.join("limbo-rt")),
        "{} is where the crate keeps its own runtime; leave out `--runtime`",
        shared.display()
    );
    let common = shared.iter().zip(&output).take_while(|(one, other)| one == other).count();
    let path: PathBuf = output.iter().skip(common).map(|_| "..".as_ref()).chain(shared.iter().skip(common)).collect();
    let text = path.to_str().with_context(|| format!("the path {} is not UTF-8", shared.display()))?;
    Ok(Runtime::Shared(text.to_owned()))
}
