//! The `lommon` command again. Cargo builds a binary for a test only from the test's own package.

fn main() -> std::process::ExitCode {
    lommon::main()
}
