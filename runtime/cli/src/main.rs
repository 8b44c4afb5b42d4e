//! The `lommon` command.

fn main() -> std::process::ExitCode {
    lommon::main()
}
