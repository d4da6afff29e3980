//! The `certiclique` command.

fn main() -> std::process::ExitCode {
    certiclique::cli::main()
}
