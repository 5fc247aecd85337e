//! A folder outside the checkout in which to use the command as a user would.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use limbo2rs_tests::{Finished, cargo, finish, lasting};
use tempfile::TempDir;

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let sandbox = Self(TempDir::with_prefix("limbo tést ").unwrap());
        files.iter().for_each(|(path, text)| sandbox.write(path, text));
        sandbox
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, text: &str) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), text).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    #[track_caller]
    pub fn edit(&self, path: &str, from: &str, to: &str) {
        let text = self.read(path);
        assert!(text.contains(from), "{path} lacks {from:?}:\n{text}");
        self.write(path, &text.replacen(from, to, 1));
    }

    /// The command, with arguments separated by spaces.
    pub fn tool(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_limbo2rs-under-test"));
        command.args(args.split_whitespace()).current_dir(&self.0).stdin(Stdio::null());
        command.env("LIMBO2RS_CACHE", lasting("cache")).env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    #[track_caller]
    pub fn expect(&self, args: &str, status: i32) -> Finished {
        let done = finish(&mut self.tool(args));
        assert_eq!(done.status, Some(status), "limbo2rs {args}\n{}{}", done.text(), done.stderr);
        done
    }

    /// Runs Cargo in a folder of the sandbox. It may have to wait its turn, so it has no time limit.
    #[track_caller]
    pub fn cargo(&self, folder: &str, args: &[&str], status: i32) -> Finished {
        let output = cargo(&self.path(folder)).args(args).output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        assert_eq!(output.status.code(), Some(status), "cargo {args:?}\n{stderr}");
        Finished { status: Some(status), stdout: output.stdout, stderr }
    }
}

/// A command with these top-level declarations, and this body for `init`, which starts on line 7.
pub fn program(declarations: &str, body: &str) -> String {
    format!(
        "implement Main;\ninclude \"sys.m\"; sys: Sys;\ninclude \"draw.m\"; {declarations}\n\
         Main: module {{ init: fn(nil: ref Draw->Context, argv: list of string); }};\n\
         init(nil: ref Draw->Context, argv: list of string) {{\n\tsys = load Sys Sys->PATH;\n\t{body}\n}}\n"
    )
}

/// A command that prints one line.
pub fn saying(line: &str) -> String {
    program("", &format!("sys->print(\"{line}\\n\");"))
}

/// A module with one function, `number`.
pub fn library(name: &str, number: i32) -> String {
    format!("implement {name};\n{name}: module {{ number: fn(): int; }};\nnumber(): int {{ return {number}; }}\n")
}
