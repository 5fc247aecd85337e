//! `diff`, in both forms.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;

use super::args::Diff;
use super::console::{Console, print_styled};
use super::convert::{find_runtime, runtime};
use crate::diff::{self, Change};
use crate::pipeline::{self, Conversion};
use crate::project::cargo_crate::{Folder, Runtime, Update, layout, package_name, same_but_for_format};

pub fn diff(args: &Diff, console: Console) -> Result<ExitCode> {
    for path in &args.paths {
        path.metadata().with_context(|| format!("cannot read {}", path.display()))?;
    }
    let convert = |paths: &[PathBuf]| console.report(pipeline::convert(&args.search.input(paths)));
    let changes = match (&args.against, &args.paths[..]) {
        (Some(folder), paths) => convert(paths).map(|new| against(&new, folder, args)).transpose()?,
        (None, [old, new]) => {
            ensure!(old.is_dir() == new.is_dir(), "cannot compare a file with a folder");
            let both = convert(&args.paths[..1]).zip(convert(&args.paths[1..]));
            both.map(|(before, after)| between(&before, after, old))
        }
        _ => bail!("`diff` takes OLD and NEW, or else `--against DIR`"),
    };
    let Some(changes) = changes else { return Ok(ExitCode::FAILURE) };
    print_styled(if args.stat { diff::stat(&changes) } else { diff::patch(&changes) })?;
    Ok(if changes.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Both sides are laid out as the crate of the old one, so that the diff applies to it.
fn between(old: &Conversion, mut new: Conversion, old_path: &Path) -> Vec<Change> {
    let name = &old.generated.modules[old.first()].name;
    // Two files are versions of one module, whatever they are called.
    if !old_path.is_dir() && new.generated.modules.iter().all(|module| module.name != *name || module.unit == Some(0)) {
        let first = new.first();
        new.generated.modules[first].name.clone_from(name);
        new.generated.modules.sort_by(|one, other| one.name.cmp(&other.name));
        new.stems[0].clone_from(&old.stems[0]);
    }
    let package = package_name(old_path);
    diff::changes(layout(old, &package, &Runtime::Copied), layout(&new, &package, &Runtime::Copied))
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
