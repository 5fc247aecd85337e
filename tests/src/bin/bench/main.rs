//! Times the programs in `tests/bench` beside plain Rust and, if one is given, a peer. See `docs/performance.md`.

mod chart;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use limbo2rs_tests::{checkout, lasting};

/// Set when this executable is started again to act as `limbo2rs`.
const AS_TOOL: &str = "LIMBO2RS_BENCH_AS_TOOL";

/// Plain Rust has no counterpart of an exception, so this one is left out of the mean against it.
const NOT_COMPARABLE: &str = "raise";

#[derive(Parser)]
struct Options {
    /// The benchmarks to run; all of them if none is named
    names: Vec<String>,
    /// A shell command that runs the Limbo file `{}` and prints its result
    #[arg(long)]
    peer: Option<String>,
    /// How often each is run; the median counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Write a chart of the ratios to the peer, as SVG
    #[arg(long, requires = "peer")]
    chart: Option<PathBuf>,
}

/// Seconds.
struct Timing {
    name: String,
    ours: f64,
    plain: Option<f64>,
    peer: Option<f64>,
}

fn main() -> Result<ExitCode> {
    if env::var_os(AS_TOOL).is_some() {
        return Ok(limbo2rs::cli::main());
    }
    let options = Options::parse();
    println!("| benchmark | seconds | time ÷ plain Rust's | peer's time ÷ ours |\n| --- | ---: | ---: | ---: |");
    let shown = |ratio: Option<f64>| ratio.map_or(String::new(), |ratio| format!("{ratio:.2}"));
    let (mut against_plain, mut against_peer) = (Vec::new(), Vec::new());
    for source in sources(&options.names)? {
        let Timing { name, ours, plain, peer } =
            measure(&source, &options).with_context(|| source.display().to_string())?;
        let (slower, faster) = (plain.map(|plain| ours / plain), peer.map(|peer| peer / ours));
        println!("| {name} | {ours:.3} | {} | {} |", shown(slower), shown(faster));
        against_plain.extend(slower.filter(|_| name != NOT_COMPARABLE));
        against_peer.extend(faster.map(|faster| (name, faster)));
    }
    let peer_mean = geometric_mean(&Vec::from_iter(against_peer.iter().map(|&(_, ratio)| ratio)));
    println!("| geometric mean | | {} | {} |", shown(geometric_mean(&against_plain)), shown(peer_mean));
    if let Some(path) = options.chart {
        fs::write(&path, chart::bars(against_peer)).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(ExitCode::SUCCESS)
}

fn sources(names: &[String]) -> Result<Vec<PathBuf>> {
    let folder = checkout().join("tests/bench");
    if !names.is_empty() {
        return Ok(names.iter().map(|name| folder.join(format!("{name}.b"))).collect());
    }
    let mut sources = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<PathBuf>>>()?;
    sources.retain(|path| path.extension().is_some_and(|end| end == "b"));
    sources.sort();
    Ok(sources)
}

fn measure(source: &Path, options: &Options) -> Result<Timing> {
    let name = source.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let expected = fs::read(source.with_extension("out")).context("there is no such benchmark")?;
    let (converted, native) = (lasting("bench").join(&name), lasting("bench").join(format!("plain_{name}")));
    fs::create_dir_all(lasting("bench"))?;
    succeed(Command::new(env::current_exe()?).env(AS_TOOL, "1").arg("build").arg(source).arg("-o").arg(&converted))?;
    let by_hand = source.with_file_name(format!("plain/{name}.rs"));
    if by_hand.exists() {
        succeed(Command::new("rustc").args(["--edition=2021", "-Copt-level=3"]).arg(&by_hand).arg("-o").arg(&native))?;
    }
    let peer = options.peer.as_ref().map(|peer| {
        let mut shell = Command::new("sh");
        shell.args(["-c", &peer.replace("{}", "\"$0\"")]).arg(source);
        shell
    });
    let mut commands = [Some(Command::new(converted)), by_hand.exists().then(|| Command::new(native)), peer];
    // The three take turns, so that a busy moment does not fall on one alone.
    let mut seconds: [Vec<f64>; 3] = Default::default();
    for _ in 0..options.runs {
        for (command, seconds) in commands.iter_mut().zip(&mut seconds) {
            seconds.extend(command.as_mut().map(|command| time(command, &expected)).transpose()?);
        }
    }
    let [ours, plain, peer] = seconds.map(median);
    Ok(Timing { name, ours: ours.context("it was never run")?, plain, peer })
}

fn succeed(command: &mut Command) -> Result<()> {
    ensure!(command.status()?.success(), "{command:?} failed");
    Ok(())
}

fn time(command: &mut Command, expected: &[u8]) -> Result<f64> {
    let start = Instant::now();
    let output = command.stdin(Stdio::null()).stderr(Stdio::inherit()).output()?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(output.status.success() && output.stdout == expected, "{command:?} gave a wrong result");
    Ok(seconds)
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

fn geometric_mean(ratios: &[f64]) -> Option<f64> {
    (!ratios.is_empty()).then(|| (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp())
}
