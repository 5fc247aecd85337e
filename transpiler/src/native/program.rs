//! Compiles one program against the built runtime.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use super::toolchain::{Toolchain, run};
use super::{Cache, Profile, runtime};
use crate::generate::Generated;
use crate::pipeline::Conversion;
use crate::project::{cargo_crate, modules};

/// The executable for the first module named. It looks under `root` for the files of an Inferno tree.
pub fn compile(
    cache: &Cache,
    conversion: &Conversion,
    root: Option<&Path>,
    profile: Profile,
    progress: &dyn Fn(&str),
) -> Result<PathBuf> {
    let generated = &conversion.generated;
    let name = Some(conversion.stems[0].as_str()).filter(|stem| !matches!(*stem, "." | "..")).unwrap_or("program");
    let main = main_file(conversion, root)?;
    let modules = generated.modules.iter().map(|module| (module.name.as_str(), module.text.as_str()));
    let sources: Vec<_> = modules.chain([("main", main.as_str())]).collect();
    let entry = cache.entry("program", (&sources, name, cargo_crate::runtime::digest(), profile));
    let executable = entry.join(name);
    if executable.is_file() {
        return Ok(executable);
    }

    let scratch = cache.scratch()?;
    let (work, finished) = (scratch.path(), scratch.path().join("finished"));
    let unwritable = || format!("cannot write to {}", work.display());
    for (module, text) in sources {
        fs::write(work.join(format!("{module}.rs")), text).with_context(unwritable)?;
    }
    let attempt = |toolchain: &Toolchain, libraries: &Path| {
        progress(&format!("Compiling {name}"));
        run(&mut rustc(toolchain, work, libraries, profile))
    };
    // A compiler other than the one recalled refuses these libraries.
    let hopeful = Toolchain::recall(cache).and_then(|toolchain| {
        attempt(&toolchain, &runtime::built(cache, &toolchain, profile, &generated.features)?).ok()
    });
    let output = match hopeful {
        Some(output) if output.status.success() => output,
        _ => {
            let toolchain = Toolchain::find(cache)?;
            attempt(&toolchain, &runtime::libraries(cache, &toolchain, profile, &generated.features, progress)?)?
        }
    };
    if !output.status.success() {
        let errors = String::from_utf8_lossy(&output.stderr);
        match blame(conversion, &errors) {
            Some(place) => bail!(
                "rustc rejected the Rust for {place}. This is a bug in limbo2rs, not in your program; please report it.\n{}",
                errors.lines().take(20).collect::<Vec<_>>().join("\n")
            ),
            None => bail!("rustc could not build the program ({}):\n{}", output.status, errors.trim_end()),
        }
    }
    fs::create_dir(&finished)
        .and_then(|()| fs::rename(work.join("program"), finished.join(name)))
        .with_context(unwritable)?;
    // Something may have emptied the entry but left its folder.
    fs::remove_dir(&entry).ok();
    cache.publish(&finished, &entry)?;
    Ok(executable)
}

fn rustc(toolchain: &Toolchain, work: &Path, libraries: &Path, profile: Profile) -> Command {
    let mut rustc = toolchain.rustc(work);
    rustc.args(["main.rs", "-o", "program", "--crate-name=program", "--edition=2024", "--cap-lints=allow"]);
    rustc.args(["--error-format=short", "--color=never"]).args(match profile {
        Profile::Release => ["-Copt-level=3", "-Cstrip=symbols"],
        Profile::Debug => ["-Copt-level=0", "-Cstrip=debuginfo"],
    });
    rustc.arg("-L").arg(prefixed("dependency=", libraries));
    rustc.arg("--extern").arg(prefixed("limbo_rt=", &libraries.join(runtime::LIBRARY)));
    rustc
}

fn main_file(conversion: &Conversion, root: Option<&Path>) -> Result<String> {
    let module = &conversion.generated.modules[conversion.first()];
    ensure!(
        module.is_command,
        "`{}` is not a command: its interface has no `init: fn(ctxt: ref Draw->Context, argv: list of string)`",
        conversion.stems[0]
    );
    let mut set_root = String::new();
    if let Some(root) = root {
        let root = root.canonicalize().with_context(|| format!("cannot read {}", root.display()))?;
        let root = root.to_str().with_context(|| format!("the path {} is not UTF-8", root.display()))?;
        set_root = format!("limbo_rt::sys::set_root({root:?});");
    }
    let head = modules::crate_root(&conversion.generated);
    Ok(format!("{head}\nfn main() -> ::std::process::ExitCode {{ {set_root} self::{}::main() }}\n", module.name))
}

fn prefixed(prefix: &str, path: &Path) -> OsString {
    [prefix.as_ref(), path.as_os_str()].into_iter().collect()
}

/// Where in the Limbo the first of rustc's errors came from, if one has a place at all.
fn blame(conversion: &Conversion, errors: &str) -> Option<String> {
    let (name, line) = errors.lines().filter(|line| line.contains(": error")).find_map(|line| {
        let (name, rest) = line.split_once(".rs:")?;
        Some((name, rest.split(':').next()?.parse().ok()?))
    })?;
    let stem = |unit: Option<usize>| unit.map_or(name, |unit| &conversion.stems[unit]);
    Some(match locate(&conversion.generated, name, line) {
        Some((unit, Some(function))) => format!("the Limbo function `{function}` in `{}`", stem(unit)),
        Some((unit, None)) => format!("the declarations of `{}`", stem(unit)),
        None => "this program".to_owned(),
    })
}

/// The unit of a Rust module, and the Limbo function that a line of it came from.
fn locate<'a>(generated: &'a Generated, name: &str, line: usize) -> Option<(Option<usize>, Option<&'a str>)> {
    let module = generated.modules.iter().find(|module| module.name == name)?;
    let lines: Vec<_> = module.text.lines().take(line).collect();
    let function_name = |header: &'a str| crate::diff::function_name(header);
    let rust = crate::diff::enclosing(&lines).and_then(function_name);
    // Functions of different adts may share a name; both lists are in the order of the source.
    let earlier = lines.iter().filter(|line| function_name(line) == rust).count().saturating_sub(1);
    let namesakes = module.functions.iter().filter(|(name, _)| Some(name.as_str()) == rust);
    Some((module.unit, namesakes.take(earlier + 1).last().map(|(_, limbo)| limbo.as_str())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::RustModule;

    #[test]
    fn an_error_of_rustc_is_traced_to_its_limbo_function() {
        let module = RustModule {
            name: "calc".to_owned(),
            text: "impl A {\n    fn add(&self) {}\n}\nimpl B {\n    pub fn add(\n        &self,\n    ) {\n        bad\n    }\n}\nstruct C(Bad);\n"
                .to_owned(),
            unit: Some(0),
            is_command: true,
            functions: ["A.add", "B.Add"].map(|limbo| ("add".to_owned(), limbo.to_owned())).into(),
        };
        let generated = Generated { modules: vec![module], ..Generated::default() };
        let conversion = Conversion { generated, stems: vec!["Calc".to_owned()] };
        let blamed = |errors| blame(&conversion, errors);
        assert_eq!(blamed("calc.rs:8:9: error[E0425]: no").unwrap(), "the Limbo function `B.Add` in `Calc`");
        assert_eq!(blamed("calc.rs:11:9: error[E0425]: no").unwrap(), "the declarations of `Calc`");
        assert_eq!(blamed("error: linker `cc` not found"), None);
    }
}
