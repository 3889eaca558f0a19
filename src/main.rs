//! The `ellipsograph` command.

fn main() -> std::process::ExitCode {
    ellipsograph::cli::main()
}
