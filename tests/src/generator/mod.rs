//! Random Limbo programs, each with the output that it must give.
//!
//! `build` makes a well-typed tree, `print` writes it as Limbo and `evaluate` runs it. None of them shares code with
//! the transpiler. A program that runs too long, does too little or does something unspecified is drawn again.

mod build;
mod evaluate;
mod print;
mod tree;

/// `program.m`, which every generated module implements.
pub const INTERFACE: &str = "Program: module\n{\n\trun: fn();\n};\n";

/// A command that loads and runs the generated modules named by its arguments.
pub const DRIVER: &str = r#"implement Main;

include "sys.m";
include "draw.m";
include "program.m";

Main: module
{
	init: fn(nil: ref Draw->Context, args: list of string);
};

init(nil: ref Draw->Context, args: list of string)
{
	for(args = tl args; args != nil; args = tl args){
		program := load Program hd args + ".dis";
		program->run();
	}
}
"#;

pub struct Sample {
    pub source: String,
    pub output: String,
}

/// The program for a seed, which is the same on every run and machine.
pub fn sample(seed: u64) -> Sample {
    let mut random = fastrand::Rng::with_seed(seed);
    loop {
        let program = build::program(random.fork());
        if let Some(output) = evaluate::output(&program) {
            return Sample { source: print::source(&program), output };
        }
    }
}
