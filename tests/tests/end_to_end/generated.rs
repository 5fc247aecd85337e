//! Random programs, converted and compared with the generator's own evaluator.
//!
//! `LIMBO_SEEDS=FIRST..END` chooses other programs. Those that fail are left in `target/tmp/generated`.

use std::fs;
use std::ops::Range;
use std::process::{Command, Stdio};

use limbo2rs_tests::generator::{self, Sample};
use limbo2rs_tests::{cargo, checkout, finish, lasting};

const QUICK: Range<u64> = 0..40;
/// Bounds the memory that rustc needs.
const PROGRAMS_PER_CRATE: usize = 250;

#[test]
fn in_debug() {
    run_all("debug", "dev");
}

#[test]
fn in_release() {
    run_all("release", "release");
}

#[test]
fn the_quick_batch_has_every_kind_of_construct() {
    let samples: Vec<_> = QUICK.map(generator::sample).collect();
    let in_sources =
        ["case ", " to ", "do {", "while(", "break L", "continue L", "raise \"", "raise Oops", "hd ", ":]"];
    for wanted in in_sources {
        assert!(samples.iter().any(|sample| sample.source.contains(wanted)), "no program has {wanted:?}");
    }
    for wanted in ["array bounds error", "dereference of nil"] {
        assert!(samples.iter().any(|sample| sample.output.contains(wanted)), "no program catches {wanted:?}");
    }
}

fn seeds() -> Range<u64> {
    let Ok(range) = std::env::var("LIMBO_SEEDS") else { return QUICK };
    let bounds = range.split_once("..").and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    bounds.filter(|seeds| !seeds.is_empty()).expect("LIMBO_SEEDS is a range such as 0..5000")
}

fn run_all(output: &str, profile: &str) {
    let seeds: Vec<_> = seeds().collect();
    let mut faults = Vec::new();
    for seeds in seeds.chunks(PROGRAMS_PER_CRATE) {
        let samples: Vec<_> = seeds.iter().map(|&seed| (format!("p{seed}"), generator::sample(seed))).collect();
        let name = format!("{output}_{}", seeds[0]);
        let found = run_crate(&name, output, profile, &samples).unwrap_or_else(|why| vec![why]);
        if found.is_empty() {
            fs::remove_dir_all(lasting("generated").join(&name)).unwrap();
        }
        faults.extend(found.iter().map(|why| format!("FAIL {}: {why}", lasting("generated").join(&name).display())));
    }
    assert!(faults.is_empty(), "{}\n{} failed", faults.join("\n"), faults.len());
}

/// The programs that give wrong output, or why the crate could not be made.
fn run_crate(name: &str, output: &str, profile: &str, samples: &[(String, Sample)]) -> Result<Vec<String>, String> {
    let folder = lasting("generated").join(name);
    let sources = folder.join("limbo");
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    fs::create_dir_all(&sources).unwrap();
    // The command is named after its file, and each profile builds over its own last crate.
    let command = format!("generated_{output}");
    fs::write(sources.join(format!("{command}.b")), generator::DRIVER).unwrap();
    fs::write(sources.join("program.m"), generator::INTERFACE).unwrap();
    for (program, sample) in samples {
        fs::write(sources.join(format!("{program}.b")), &sample.source).unwrap();
        fs::write(sources.join(format!("{program}.out")), &sample.output).unwrap();
    }

    let converted = folder.join(&command);
    let mut convert = Command::new(env!("CARGO_BIN_EXE_limbo2rs-under-test"));
    convert.arg("convert").arg(&sources).arg("-o").arg(&converted).arg("--runtime").arg(checkout().join("limbo-rt"));
    succeed(convert.env_remove("INFERNO_ROOT"))?;
    fs::copy(checkout().join("Cargo.lock"), converted.join("Cargo.lock")).unwrap();
    succeed(cargo(&converted).args(["build", "--quiet", "--profile", profile]))?;

    let executable = lasting("target").join(output).join(&command);
    let fault = |(program, sample): &(String, Sample)| {
        let done = finish(Command::new(&executable).arg(program).stdin(Stdio::null()));
        let (wanted, got) = (&sample.output, done.text());
        (done.status != Some(0) || got != *wanted).then(|| {
            let line = wanted.lines().zip(got.lines()).take_while(|(wanted, got)| wanted == got).count();
            let (wanted, got) = (wanted.lines().nth(line), got.lines().nth(line));
            format!(
                "{program}.b, output line {}: wanted {wanted:?}, got {got:?}; {:?} {}",
                line + 1,
                done.status,
                done.stderr
            )
        })
    };
    Ok(samples.iter().filter_map(fault).collect())
}

fn succeed(command: &mut Command) -> Result<(), String> {
    let done = command.output().unwrap();
    if done.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&done.stderr).into_owned()) }
}
