//! Builds limbo-rt with Cargo, once for each compiler, profile and set of features.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};
use serde_json::Value;

use super::toolchain::{Toolchain, run};
use super::{Cache, Profile};
use crate::project::cargo_crate::runtime;

pub const LIBRARY: &str = "liblimbo_rt.rlib";

/// What [`libraries`] gives, if it would have nothing to build.
pub fn built(cache: &Cache, toolchain: &Toolchain, profile: Profile, features: &BTreeSet<&str>) -> Option<PathBuf> {
    Some(entry(cache, toolchain, profile, features)).filter(|entry| entry.join(LIBRARY).is_file())
}

/// A folder with [`LIBRARY`] and the libraries that it uses.
pub fn libraries(
    cache: &Cache,
    toolchain: &Toolchain,
    profile: Profile,
    features: &BTreeSet<&str>,
    progress: &dyn Fn(&str),
) -> Result<PathBuf> {
    let entry = entry(cache, toolchain, profile, features);
    if entry.join(LIBRARY).is_file() {
        return Ok(entry);
    }
    progress("Building the runtime, which later programs will share");
    let workshop = cache.entry("cargo", (&toolchain.version, profile));
    let _lock = lock(&workshop).with_context(|| format!("cannot lock {}", workshop.display()))?;
    if entry.join(LIBRARY).is_file() {
        return Ok(entry);
    }
    unpack(&workshop).with_context(|| format!("cannot write to {}", workshop.display()))?;

    // Whoever built limbo2rs has the usual dependencies already, so the network is a last resort.
    let mut output = run(cargo_build(toolchain, &workshop, profile, features)?.arg("--offline"))?;
    if !output.status.success() {
        fs::remove_file(workshop.join("Cargo.lock")).ok();
        output = run(&mut cargo_build(toolchain, &workshop, profile, features)?)?;
    }
    if !output.status.success() {
        bail!("cargo could not build the runtime:\n{}", String::from_utf8_lossy(&output.stderr).trim_end());
    }
    let scratch = cache.scratch()?;
    for library in artifacts(&output.stdout) {
        let copy = scratch.path().join(library.file_name().unwrap_or_default());
        fs::copy(&library, &copy).with_context(|| format!("cannot write {}", copy.display()))?;
    }
    cache.discard(&entry);
    cache.publish(scratch.path(), &entry)?;
    Ok(entry)
}

fn entry(cache: &Cache, toolchain: &Toolchain, profile: Profile, features: &BTreeSet<&str>) -> PathBuf {
    cache.entry("runtime", (runtime::digest(), &toolchain.version, profile, features))
}

fn lock(workshop: &Path) -> std::io::Result<File> {
    fs::create_dir_all(workshop)?;
    let file = File::create(workshop.join("lock"))?;
    file.lock()?;
    Ok(file)
}

fn unpack(workshop: &Path) -> std::io::Result<()> {
    fs::remove_dir_all(workshop.join("src")).ok();
    for &(path, text) in runtime::FILES {
        let place = workshop.join(path);
        fs::create_dir_all(place.parent().unwrap_or(workshop))?;
        // The cache may lie within somebody's workspace.
        fs::write(place, if path == "Cargo.toml" { format!("{text}\n[workspace]\n") } else { text.to_owned() })?;
    }
    Ok(())
}

fn cargo_build(toolchain: &Toolchain, workshop: &Path, profile: Profile, features: &BTreeSet<&str>) -> Result<Command> {
    let mut command = toolchain.cargo(workshop);
    command.args(["build", "--quiet", "--release", "--message-format=json-render-diagnostics", "--target-dir=target"]);
    command.args(["--target", toolchain.host()?, "--features", &Vec::from_iter(features.iter().copied()).join(",")]);
    let settings = match profile {
        Profile::Release => ["opt-level=3", "debug-assertions=false", "overflow-checks=false"],
        Profile::Debug => ["opt-level=1", "debug-assertions=true", "overflow-checks=true"],
    };
    for setting in settings.into_iter().chain(["panic='unwind'", "lto=false", "debug=false", "incremental=false"]) {
        command.arg("--config").arg(format!("profile.release.{setting}"));
    }
    Ok(command)
}

/// The libraries among the files that Cargo reports.
fn artifacts(messages: &[u8]) -> Vec<PathBuf> {
    let messages = messages.split(|&byte| byte == b'\n').filter_map(|line| serde_json::from_slice::<Value>(line).ok());
    let lists = messages
        .filter_map(|mut message| serde_json::from_value::<Vec<PathBuf>>(message.get_mut("filenames")?.take()).ok());
    lists
        .flatten()
        .filter(|path| path.extension().is_some_and(|end| end == "rlib" || end == std::env::consts::DLL_EXTENSION))
        .collect()
}
