//! The `lommon` command: arguments in, a library call, output out.
//!
//! This crate alone prints and decides an exit status. To use lommon from Rust, depend on
//! `lommon-specs`, `lommon-codegen` or one of the systems.

mod assembly;
mod completions;
mod dos;
mod export;
mod failure;
mod files;
mod keyboard;
mod machine;
mod os;
mod output;
mod parse;
mod records;
mod s3;
mod s360;
mod spec;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::failure::Outcome;

/// Read, write, link and run the formats of IBM's System/3, DOS/360 and OS/360.
#[derive(Parser)]
#[command(name = "lommon", bin_name = "lommon", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List, check and document format specs
    #[command(subcommand)]
    Spec(spec::Command),
    #[command(flatten)]
    Records(records::Command),
    #[command(flatten)]
    Parse(parse::Command),
    /// Assemble, link and run System/3 programs
    #[command(subcommand)]
    S3(s3::Command),
    /// Assemble and boot System/360 programs
    #[command(subcommand)]
    S360(s360::Command),
    /// Link and run DOS/360 jobs
    #[command(subcommand)]
    Dos(dos::Command),
    /// List, link, fetch and run OS/360 load modules
    #[command(subcommand)]
    Os(os::Command),
    /// Write out the example jobs
    Examples(export::Arguments),
    #[command(flatten)]
    Completions(completions::Command),
}

impl Command {
    fn run(self) -> Outcome {
        match self {
            Self::Spec(command) => command.run(),
            Self::Records(command) => command.run(),
            Self::Parse(command) => command.run(),
            Self::S3(command) => command.run(),
            Self::S360(command) => command.run(),
            Self::Dos(command) => command.run(),
            Self::Os(command) => command.run(),
            Self::Examples(arguments) => arguments.examples(),
            Self::Completions(command) => command.run(),
        }
    }
}

/// Runs the command that the process's arguments name.
#[doc(hidden)]
pub fn main() -> ExitCode {
    match Arguments::parse().command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
