//! The files of a converted crate. They depend on nothing but the input.

use std::collections::HashSet;
use std::path::Path;

use super::{Contents, runtime};
use crate::lower::KEYWORDS;
use crate::pipeline::Conversion;
use crate::project::modules;

pub(super) const RUNTIME_FOLDER: &str = "limbo-rt";

/// Cargo keeps folders of these names beside the executables.
const RESERVED_FOR_BINARIES: [&str; 4] = ["build", "deps", "examples", "incremental"];

/// Besides Rust's keywords, a crate cannot take the names of the crates that it uses.
const RESERVED_FOR_CRATES: [&str; 6] = ["alloc", "core", "limbo_rt", "proc_macro", "std", "test"];

pub enum Runtime {
    /// The crate has its own copy.
    Copied,
    /// At this path, relative to the crate.
    Shared(String),
}

pub fn layout(conversion: &Conversion, package: &str, runtime: &Runtime) -> Contents {
    let generated = &conversion.generated;
    let mut files = Contents::new();
    files.insert("Cargo.toml".to_owned(), manifest(conversion, package, runtime));
    files.insert("src/lib.rs".to_owned(), modules::crate_root(generated));
    files.extend(generated.modules.iter().map(|module| (format!("src/{}.rs", module.name), module.text.clone())));
    let library = package.replace('-', "_");
    for (binary, module) in binaries(conversion) {
        let main =
            format!("use std::process::ExitCode;\n\nfn main() -> ExitCode {{\n    {library}::{module}::main()\n}}\n");
        files.insert(format!("src/bin/{binary}.rs"), main);
    }
    if let Runtime::Copied = runtime {
        files.extend(runtime_copy());
    }
    files
}

/// A package name after a Limbo file or folder.
pub fn package_name(source: &Path) -> String {
    let real = source.canonicalize().ok().filter(|path| path.is_dir());
    let stem = real.as_deref().map_or(source.file_stem(), Path::file_name).unwrap_or_default();
    let stem = stem.to_string_lossy().to_ascii_lowercase();
    let words: Vec<_> = stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let name = words.join("_");
    if is_package_name(&name) { name } else { format!("limbo_{name}_crate").replace("__", "_") }
}

pub fn is_package_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| matches!(c, 'a'..='z' | '0'..='9' | '_' | '-'))
        && !RESERVED_FOR_CRATES.iter().chain(&KEYWORDS).any(|word| *word == name.replace('-', "_"))
}

fn manifest(conversion: &Conversion, package: &str, runtime: &Runtime) -> String {
    let (path, workspace) = match runtime {
        Runtime::Copied => (RUNTIME_FOLDER, format!("exclude = [\"{RUNTIME_FOLDER}\"]\n")),
        Runtime::Shared(path) => (path.as_str(), String::new()),
    };
    // A JSON string is also a TOML string, once DEL is escaped too.
    let path = serde_json::Value::from(path).to_string().replace('\x7F', "\\u007F");
    let features = Vec::from_iter(&conversion.generated.features);
    let features = if features.is_empty() { String::new() } else { format!(", features = {features:?}") };
    format!(
        "[package]\nname = \"{package}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n\n\
         [dependencies]\nlimbo-rt = {{ path = {path}{features} }}\n\n\
         [workspace]\n{workspace}"
    )
}

/// The name of each command's executable, which is that of its file where Cargo allows, and its module.
fn binaries(conversion: &Conversion) -> Vec<(String, &str)> {
    let mut taken: HashSet<String> = RESERVED_FOR_BINARIES.map(String::from).into();
    let is_plain = |stem: &&String| {
        stem.starts_with(|c: char| c.is_ascii_alphanumeric())
            && stem.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-'))
    };
    let commands = conversion.generated.modules.iter().filter(|module| module.is_command);
    commands
        .map(|module| {
            let stem = module.unit.map(|unit| &conversion.stems[unit]).filter(is_plain);
            let numbered = (2..).map(|number| format!("{}{number}", module.name));
            let mut names =
                stem.cloned().into_iter().chain([module.name.clone(), format!("{}_", module.name)]).chain(numbered);
            let name = names.find(|name| taken.insert(name.to_ascii_lowercase().replace('-', "_")));
            (name.expect("numbers do not run out"), module.name.as_str())
        })
        .collect()
}

fn runtime_copy() -> impl Iterator<Item = (String, String)> {
    // Cargo takes copies of one version for the same package when crates share a target folder.
    let tagged = |manifest: &str| {
        let (head, rest) = manifest.split_once("\nversion = \"")?;
        let (version, tail) = rest.split_once('"')?;
        Some(format!("{head}\nversion = \"{version}+{:08x}\"{tail}", runtime::digest() as u32))
    };
    let sources = runtime::FILES.iter().chain(&[("rustfmt.toml", "disable_all_formatting = true\n")]);
    sources.map(move |&(path, text)| {
        let text = (path == "Cargo.toml").then(|| tagged(text)).flatten().unwrap_or_else(|| text.to_owned());
        (format!("{RUNTIME_FOLDER}/{path}"), text)
    })
}
