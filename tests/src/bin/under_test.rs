//! The command again: Cargo builds only a package's own binaries for its tests.

fn main() -> std::process::ExitCode {
    limbo2rs::cli::main()
}
