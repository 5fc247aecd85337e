//! Converting from a Cargo build script.

use std::path::{Path, PathBuf};
use std::{env, fmt, fs};

use crate::generate::Generated;
use crate::input::{Input, explain};
use crate::pipeline;
use crate::project::modules;
use crate::report::{Message, one_line};

/// Converts Limbo modules to one Rust file in `$OUT_DIR`.
///
/// In `build.rs`:
///
/// ```no_run
/// fn main() -> Result<(), limbo2rs::Error> {
///     limbo2rs::Build::new().file("src/calc.b").generate("limbo")
/// }
/// ```
///
/// The crate depends on `limbo-rt`, and has `include!(concat!(env!("OUT_DIR"), "/limbo.rs"));` in any
/// module. There, `calc` is then a module.
#[derive(Clone, Debug, Default)]
pub struct Build {
    input: Input,
}

impl Build {
    /// A build with no files yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a Limbo file, or every module under a folder. What they load by a constant path comes along.
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.input.paths.push(path.as_ref().to_owned());
        self
    }

    /// Adds each of `paths`, as [`file`](Self::file) does.
    pub fn files(&mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> &mut Self {
        self.input.paths.extend(paths.into_iter().map(|path| path.as_ref().to_owned()));
        self
    }

    /// Adds a folder to search for included files.
    pub fn include(&mut self, folder: impl AsRef<Path>) -> &mut Self {
        self.input.includes.push(folder.as_ref().to_owned());
        self
    }

    /// Names an Inferno tree, whose `module` and `appl` folders supply interfaces and libraries.
    pub fn root(&mut self, tree: impl AsRef<Path>) -> &mut Self {
        self.input.root = Some(tree.as_ref().to_owned());
        self
    }

    /// Lets `case` qualifiers be run-time values and overlap; the first match wins. Off by default.
    pub fn dynamic_case(&mut self, allowed: bool) -> &mut Self {
        self.input.dynamic_case = allowed;
        self
    }

    /// Writes `$OUT_DIR/{name}.rs`, and tells Cargo of the warnings and of every file read.
    ///
    /// # Errors
    ///
    /// If the Limbo has errors, if it needs a feature of `limbo-rt` that is off, or if a file cannot be
    /// read or written.
    pub fn generate(&self, name: &str) -> Result<(), Error> {
        let output = output_path(name)?;
        let outcome = pipeline::convert(&self.input);
        let read = outcome.observed.iter().filter(|(_, hash)| hash.is_some()).map(|(path, _)| path);
        for path in read.chain(self.input.paths.iter().filter(|path| path.is_dir())) {
            println!("cargo::rerun-if-changed={}", one_line(&path.to_string_lossy()));
        }
        let (errors, warnings): (Vec<_>, Vec<_>) = outcome.messages.iter().partition(|message| message.is_error());
        for line in warnings.into_iter().map(Message::short).collect::<String>().lines() {
            println!("cargo::warning={line}");
        }
        let conversion = outcome.product.ok_or_else(|| Error(errors.into_iter().map(Message::plain).collect()))?;
        check_features(&conversion.generated)?;
        let text = modules::inline(&conversion.generated);
        if fs::read(&output).is_ok_and(|old| old == text.as_bytes()) {
            return Ok(());
        }
        fs::write(&output, text)
            .map_err(|error| Error::new(format!("cannot write {}: {}", output.display(), explain(&error))))
    }
}

fn output_path(name: &str) -> Result<PathBuf, Error> {
    if name.is_empty() || name.contains(['/', '\\']) {
        return Err(Error::new(format!("`generate` takes a plain name such as \"limbo\", not {name:?}")));
    }
    let folder =
        env::var_os("OUT_DIR").ok_or_else(|| Error::new("OUT_DIR is not set; call `generate` from a build script"))?;
    Ok(Path::new(&folder).join(format!("{name}.rs")))
}

/// The build script of limbo-rt tells those of its dependents which features are on.
fn check_features(generated: &Generated) -> Result<(), Error> {
    let Ok(enabled) = env::var("DEP_LIMBO_RT_FEATURES") else { return Ok(()) };
    let is_on = |feature: &str| enabled.split(',').any(|on| on == feature);
    let missing: Vec<_> = generated.features.iter().filter(|feature| !is_on(feature)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    Err(Error::new(format!(
        "this Limbo needs more of limbo-rt: add `features = {missing:?}` to that dependency in Cargo.toml"
    )))
}

/// Why [`Build::generate`] failed. Both `Display` and `Debug` show each error at its place in the source.
pub struct Error(String);

impl Error {
    fn new(text: impl Into<String>) -> Self {
        Self(Message::error(text).plain())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.trim_end())
    }
}

/// `unwrap` and `main` print this after words of their own, so it starts a new line.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot convert the Limbo\n{self}")
    }
}

impl std::error::Error for Error {}
