//! Finding and calling rustc and Cargo.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, bail};

use super::Cache;

/// Both tools always run inside the cache, so a project that the user happens to be in has no say.
pub struct Toolchain {
    rustc: OsString,
    /// What `rustc -vV` prints. Libraries suit only the compiler that made them.
    pub version: String,
}

impl Toolchain {
    pub fn find(cache: &Cache) -> Result<Self> {
        let mut toolchain = Self { rustc: rustc(), version: String::new() };
        let output = run(toolchain.rustc(cache.path()).arg("-vV"))?;
        if !output.status.success() {
            bail!("rustc does not work:\n{}", String::from_utf8_lossy(&output.stderr).trim_end());
        }
        toolchain.version = String::from_utf8_lossy(&output.stdout).into_owned();
        cache.save(&cache.entry("rustc", &toolchain.rustc), toolchain.version.as_bytes());
        Ok(toolchain)
    }

    /// What was last found. It may have been updated since, but asking takes a tenth of a small build.
    pub fn recall(cache: &Cache) -> Option<Self> {
        let rustc = rustc();
        Some(Self { version: fs::read_to_string(cache.entry("rustc", &rustc)).ok()?, rustc })
    }

    pub fn host(&self) -> Result<&str> {
        self.version.lines().find_map(|line| line.strip_prefix("host: ")).context("`rustc -vV` names no host")
    }

    pub fn rustc(&self, folder: &Path) -> Command {
        let mut command = Command::new(&self.rustc);
        command.current_dir(folder);
        command
    }

    /// Without the user's flags, which rustc would not get for the program.
    pub fn cargo(&self, folder: &Path) -> Command {
        let mut command = Command::new("cargo");
        command.current_dir(folder).env("RUSTC", &self.rustc).env("CARGO_ENCODED_RUSTFLAGS", "--cap-lints=allow");
        command
    }
}

fn rustc() -> OsString {
    env::var_os("RUSTC").unwrap_or_else(|| "rustc".into())
}

pub fn run(command: &mut Command) -> Result<Output> {
    let tool = command.get_program().to_string_lossy().into_owned();
    match command.stdin(Stdio::null()).output() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            bail!("cannot find `{tool}`; building a program needs cargo and rustc on the PATH (see https://rustup.rs)")
        }
        output => output.with_context(|| format!("cannot run `{tool}`")),
    }
}
