//! The programs under `tests/cases`, whose README gives their form.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use limbo2rs::input::Input;
use limbo2rs::pipeline;
use limbo2rs_tests::{Batch, Built, Profile, checkout, finish};
use rayon::prelude::*;

#[test]
fn in_debug() {
    run_all("cases_debug", Profile::Debug);
}

#[test]
fn in_release() {
    run_all("cases_release", Profile::Release);
}

#[test]
fn rejected() {
    let cases = cases().into_iter().filter(|case| case.expected().is_none());
    assert_none(cases.filter_map(|case| case.fault(case.check_rejected())).collect());
}

fn run_all(name: &str, profile: Profile) {
    let (mut batch, mut faults) = (Batch::new(name), Vec::new());
    let mut cases = cases();
    cases.retain(|case| {
        case.expected().is_some() && {
            let fault = case.fault(batch.add(&case.group, &case.name, &case.input()));
            fault.map(|fault| faults.push(fault)).is_none()
        }
    });
    if !cases.is_empty() {
        let built = batch.build(profile);
        faults.extend(Some(built.errors.clone()).filter(|errors| !errors.is_empty()));
        faults.par_extend(cases.par_iter().filter_map(|case| case.fault(case.check_run(&built))));
    }
    assert_none(faults);
}

fn assert_none(faults: Vec<String>) {
    assert!(faults.is_empty(), "{}\n{} failed", faults.join("\n"), faults.len());
}

struct Case {
    group: String,
    name: String,
    file: PathBuf,
    text: String,
}

fn cases() -> Vec<Case> {
    let root = checkout().join("tests/cases");
    let words = std::env::var("LIMBO_CASES").unwrap_or_default();
    let case = |file: PathBuf| {
        let path = file.strip_prefix(&root).unwrap().to_str().unwrap();
        let (group, name) = path.trim_end_matches("/main.b").trim_end_matches(".b").split_once('/').unwrap();
        let (group, name) = (group.to_owned(), name.replace('/', "_"));
        let is_chosen = words.is_empty() || words.split_whitespace().any(|word| path.contains(word));
        is_chosen.then(|| Case { group, name, text: String::from_utf8_lossy(&fs::read(&file).unwrap()).into(), file })
    };
    let cases: Vec<_> = main_files(&root).into_iter().filter_map(case).collect();
    assert!(!cases.is_empty(), "no case matches {words:?}");
    cases
}

fn main_files(path: &Path) -> Vec<PathBuf> {
    if path.is_file() {
        return Vec::from_iter(path.extension().is_some_and(|end| end == "b").then(|| path.to_owned()));
    } else if path.join("main.b").exists() {
        return vec![path.join("main.b")];
    }
    let mut children: Vec<_> = fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()).collect();
    children.sort();
    children.iter().flat_map(|child| main_files(child)).collect()
}

impl Case {
    fn header(&self, key: &str) -> Vec<&str> {
        let prefix = format!("# {key}:");
        self.text.lines().find_map(|line| line.strip_prefix(&prefix)).unwrap_or_default().split_whitespace().collect()
    }

    fn expected(&self) -> Option<Vec<u8>> {
        fs::read(self.file.with_extension("out")).ok()
    }

    fn input(&self) -> Input {
        let folder = self.file.parent().filter(|_| self.file.ends_with("main.b"));
        let paths = [self.file.as_path()].into_iter().chain(folder).map(Path::to_owned).collect();
        Input { paths, dynamic_case: self.header("flags").contains(&"--dynamic-case"), ..Input::default() }
    }

    fn fault(&self, result: Result<(), String>) -> Option<String> {
        result.err().map(|why| format!("FAIL {}/{}: {why}", self.group, self.name))
    }

    fn check_rejected(&self) -> Result<(), String> {
        let marked = self.text.lines().position(|line| line.trim_end().ends_with("# error"));
        let line = marked.ok_or("it has neither a `.out` file nor a line marked `# error`")? + 1;
        let outcome = pipeline::check(&self.input());
        let first = outcome.messages.iter().find(|message| message.is_error()).ok_or("it was accepted")?.short();
        let place = format!("{}:{line}:", self.file.display());
        if first.starts_with(&place) { Ok(()) } else { Err(format!("wanted an error on line {line}, got {first}")) }
    }

    fn check_run(&self, built: &Built) -> Result<(), String> {
        let mut command = built.command(&self.group, &self.name).ok_or("its group was not built")?;
        let folder = tempfile::tempdir().unwrap();
        if let Ok(input) = File::open(self.file.with_extension("in")) {
            command.stdin(input);
        }
        let done = finish(command.args(self.header("args")).current_dir(&folder));
        let expected = self.expected().unwrap_or_default();
        let status = self.header("exit").first().map_or(0, |word| word.parse().unwrap());
        if done.stdout != expected {
            let (wanted, got) = (String::from_utf8_lossy(&expected), done.text());
            let line = wanted.lines().zip(got.lines()).take_while(|(wanted, got)| wanted == got).count();
            let (wanted, got) = (wanted.lines().nth(line), got.lines().nth(line));
            return Err(format!("line {}: wanted {wanted:?}, got {got:?}\n{}", line + 1, done.stderr));
        } else if done.status != Some(status) {
            return Err(format!("wanted status {status}, got {:?}\n{}", done.status, done.stderr));
        }
        Ok(())
    }
}
