//! `diff`, in both forms.

use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;

use super::args::{Diff, Search};
use super::console::{Console, print_styled};
use super::convert::{find_runtime, runtime};
use crate::diff::{self, Change};
use crate::pipeline::{self, Conversion};
use crate::project::cargo_crate::{Folder, Runtime, Update, layout, package_name, same_but_for_format};

pub fn diff(args: &Diff, console: Console) -> Result<ExitCode> {
    for path in &args.paths {
        path.metadata().with_context(|| format!("cannot read {}", path.display()))?;
    }
    let changes = match (&args.against, &args.paths[..]) {
        (Some(folder), paths) => {
            let new = console.report(pipeline::convert(&args.search.input(paths)));
            new.map(|new| against(&new, folder, args)).transpose()?
        }
        (None, [old, new]) => {
            ensure!(old.is_dir() == new.is_dir(), "cannot compare a file with a folder");
            between(old, new, &args.search, console)
        }
        _ => bail!("`diff` takes OLD and NEW, or else `--against DIR`"),
    };
    let Some(changes) = changes else { return Ok(ExitCode::FAILURE) };
    print_styled(if args.stat { diff::stat(&changes) } else { diff::patch(&changes) })?;
    Ok(if changes.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Both sides are laid out as the crate of the old one, so that the diff applies to it.
fn between(old: &Path, new: &Path, search: &Search, console: Console) -> Option<Vec<Change>> {
    // Two files are versions of one module, whatever they are called. A backup or a pipe has no good name.
    let is_limbo = |path: &Path| path.extension().is_some_and(|end| end == "b");
    let namesake = if old.is_dir() || is_limbo(old) || !is_limbo(new) { old } else { new };
    let [before, after] = [old, new].map(|path| {
        let input = search.input(&[path.to_owned()]);
        let outcome = if path.is_dir() || path == namesake {
            pipeline::convert(&input)
        } else {
            pipeline::convert_as(&input, &pipeline::stem(namesake))
        };
        console.report(outcome).map(|conversion| layout(&conversion, &package_name(namesake), &Runtime::Copied))
    });
    Some(diff::changes(before?, after?))
}

fn against(new: &Conversion, path: &Path, args: &Diff) -> Result<Vec<Change>> {
    let shared = args.runtime.as_deref().map(find_runtime).transpose()?;
    let folder = Folder::open(path, Update::KeepEdits)?;
    let package = folder.package().map_or_else(|| package_name(&args.paths[0]), String::from);
    let wanted = layout(new, &package, &runtime(shared.as_deref(), path)?);
    let is_real = |change: &Change| match (&change.old, &change.new) {
        (Some(old), Some(new)) => !same_but_for_format(&change.path, old, new),
        _ => true,
    };
    let mut changes: Vec<_> = diff::changes(folder.read(&wanted)?, wanted).into_par_iter().filter(is_real).collect();
    changes.par_iter_mut().for_each(|change| change.match_formatting(path));
    Ok(changes)
}
