//! The `limbo2rs` command.

/// Converting is mostly allocating trees, on several threads.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    limbo2rs::cli::main()
}
