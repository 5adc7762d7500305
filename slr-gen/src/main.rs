//! The `slr` command.

fn main() -> std::process::ExitCode {
    slr_gen::run_command()
}
