//! Builds many Limbo programs with one call of Cargo.
//!
//! Starting rustc and linking cost more than a small program does, so a group of programs shares one
//! executable, and a variable in the environment picks among them.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use limbo2rs::input::Input;
use limbo2rs::pipeline;
use limbo2rs::project::modules;
use limbo2rs::report::Message;

use crate::{cargo, checkout, lasting};

const SELECTOR: &str = "LIMBO_TEST_PROGRAM";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    Debug,
    Release,
}

#[derive(Default)]
pub struct Batch {
    name: String,
    /// For each group, each program's name and the module that has its `main`.
    groups: BTreeMap<String, Vec<(String, String)>>,
    files: BTreeMap<String, String>,
    features: BTreeSet<&'static str>,
    crate_lints: BTreeSet<&'static str>,
}

impl Batch {
    /// Batches that are built at the same time need different names. All names are Rust identifiers.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    /// Converts a program, whose first file is its command. Fails with the errors in the Limbo.
    pub fn add(&mut self, group: &str, name: &str, input: &Input) -> Result<(), String> {
        let outcome = pipeline::convert(input);
        let mut conversion =
            outcome.product.ok_or_else(|| outcome.messages.iter().map(Message::plain).collect::<String>())?;
        self.crate_lints
            .extend(std::mem::take(&mut conversion.generated.crate_lints).iter().flat_map(|(lints, _)| *lints));
        let generated = &conversion.generated;
        let folder = format!("src/{group}/limbo_{name}");
        self.files.insert(format!("{folder}/mod.rs"), modules::crate_root(generated));
        self.files.extend(
            generated.modules.iter().map(|module| (format!("{folder}/{}.rs", module.name), module.text.clone())),
        );
        self.features.extend(&generated.features);
        let command = generated.modules[conversion.first()].name.clone();
        self.groups.entry(group.to_owned()).or_default().push((name.to_owned(), command));
        Ok(())
    }

    /// Builds every group that rustc accepts without a warning.
    pub fn build(&self, profile: Profile) -> Built {
        let folder = lasting("batches").join(&self.name);
        let allowed: String = self.crate_lints.iter().map(|lint| format!("#![allow({lint})]\n")).collect();
        let mains = self
            .groups
            .iter()
            .map(|(group, programs)| (format!("src/{group}/main.rs"), allowed.clone() + &main_file(programs)));
        for (path, text) in
            self.files.clone().into_iter().chain(mains).chain([("Cargo.toml".to_owned(), self.manifest())])
        {
            write_if_changed(&folder.join(path), &text);
        }
        fs::copy(checkout().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        let (flag, output) = match profile {
            Profile::Debug => ("--profile=dev", "target/debug"),
            Profile::Release => ("--profile=release", "target/release"),
        };
        let prefix = lasting(output).join(&self.name);
        let mut built = Built { prefix, errors: String::new() };
        // Cargo puts back those that are still good.
        self.groups.keys().for_each(|group| drop(fs::remove_file(built.executable(group))));
        let done = cargo(&folder).args(["build", "--quiet", "--keep-going", flag]).output().unwrap();
        built.errors = String::from_utf8_lossy(if done.status.success() { &[] } else { &done.stderr }).into_owned();
        built
    }

    fn manifest(&self) -> String {
        let (name, runtime, features) = (&self.name, checkout().join("limbo-rt"), Vec::from_iter(&self.features));
        let binary = |group| format!("\n[[bin]]\nname = \"{name}-{group}\"\npath = \"src/{group}/main.rs\"\n");
        let binaries: String = self.groups.keys().map(binary).collect();
        format!(
            "[package]\nname = \"{name}\"\nedition = \"2024\"\n\n[workspace]\n\n\
             [dependencies]\nlimbo-rt = {{ path = {runtime:?}, features = {features:?} }}\n{binaries}"
        )
    }
}

pub struct Built {
    prefix: PathBuf,
    /// What rustc said; empty if every group was built.
    pub errors: String,
}

impl Built {
    /// The command that starts a program with no input, if its group was built.
    pub fn command(&self, group: &str, name: &str) -> Option<Command> {
        let mut command = Command::new(Some(self.executable(group)).filter(|path| path.exists())?);
        command.env(SELECTOR, name).env_remove("INFERNO_ROOT").stdin(Stdio::null());
        Some(command)
    }

    fn executable(&self, group: &str) -> PathBuf {
        format!("{}-{group}", self.prefix.display()).into()
    }
}

/// The modules are public, as in a library, so that rustc warns of no more than it would there.
fn main_file(programs: &[(String, String)]) -> String {
    let modules: String = programs.iter().map(|(name, _)| format!("pub mod limbo_{name};\n")).collect();
    let arm = |(name, module): &(String, String)| format!("        \"{name}\" => limbo_{name}::{module}::main(),\n");
    let arms: String = programs.iter().map(arm).collect();
    format!(
        "{modules}\nfn main() -> std::process::ExitCode {{\n    match std::env::var(\"{SELECTOR}\").unwrap().as_str() {{\n\
         {arms}        other => panic!(\"no program {{other}}\"),\n    }}\n}}\n"
    )
}

/// Cargo goes by dates, so this spares it the groups that have not changed.
fn write_if_changed(path: &Path, text: &str) {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return;
    }
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}
