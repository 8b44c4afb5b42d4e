//! `lommon s3 asm` and `lommon s3 disasm`.

use std::path::PathBuf;

use lommon_s3::load_module::{LoadModule, is_load_module};
use lommon_s3::{asm, object};

use crate::assembly::{AssemblyFlags, image_origin, print_lines, runs};
use crate::failure::{Failure, Outcome};
use crate::files::{self, Input};
use crate::machine::parse_address;
use crate::output;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Assemble source into an object module, and print the listing
    Asm(AssemblyFlags),
    /// Print an object module, a load module or a storage image as instructions
    Disasm {
        /// The file [default: standard input]
        file: Option<PathBuf>,
        /// Read the file as a storage image that starts at this address
        #[arg(long, value_name = "HEX", value_parser = parse_address)]
        origin: Option<u32>,
    },
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Asm(flags) => {
                let Input { name, bytes } = flags.source()?;
                flags.deliver(&asm::assemble(&name, &bytes), |module| {
                    module
                        .to_bytes()
                        .map_err(|error| Failure::in_file(&name, error))
                })
            }
            Self::Disasm { file, origin } => disassemble(&files::read(file.as_deref())?, origin),
        }
    }
}

fn disassemble(input: &Input, origin: Option<u32>) -> Outcome {
    if origin.is_none() && object::is_object(&input.bytes) {
        object_modules(input)
    } else if origin.is_none() && is_load_module(&input.bytes) {
        load_module(input)
    } else {
        let origin = image_origin(input, origin, 1 << u16::BITS)?;
        print_lines(asm::disassemble(origin as u16, &input.bytes))
    }
}

fn object_modules(input: &Input) -> Outcome {
    let modules =
        object::read(&input.bytes).map_err(|error| Failure::in_file(&input.name, error))?;
    for module in modules {
        output::line(format_args!("* MODULE {}", module.name))?;
        let text = module.text.iter();
        for (start, bytes) in runs(text.map(|text| (text.address.into(), &text.bytes[..]))) {
            print_lines(asm::disassemble(start as u16, &bytes))?;
        }
    }
    Ok(())
}

fn load_module(input: &Input) -> Outcome {
    let module =
        LoadModule::read(&input.bytes).map_err(|error| Failure::in_file(&input.name, error))?;
    for (number, segment) in [module.root()]
        .into_iter()
        .chain(module.overlays())
        .enumerate()
    {
        match number {
            0 => output::line(format_args!("* ROOT OF {}", module.name()))?,
            _ => output::line(format_args!("* OVERLAY {number}"))?,
        }
        print_lines(asm::disassemble(segment.address, &segment.text))?;
    }
    Ok(())
}
