//! The `ellipsograph` command.

fn main() -> std::process::ExitCode {
    ellipsograph::cli::run(std::env::args_os()).into()
}
