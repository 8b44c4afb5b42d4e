//! `lommon s360 asm` and `lommon s360 disasm`.

use std::path::PathBuf;

use lommon_s360::asm::{self, Options};
use lommon_s360::object::{self, Item, Module};

use crate::assembly::{AssemblyFlags, image_origin, print_lines, runs};
use crate::failure::Outcome;
use crate::files::{self, Input};
use crate::machine::parse_address;
use crate::output;

const STORAGE: usize = 1 << 24;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Assemble source into an object deck, and print the listing
    Asm {
        #[command(flatten)]
        flags: AssemblyFlags,
        /// Whose built-in macros to use [default: the system that the macro calls suit]
        #[arg(long)]
        system: Option<System>,
    },
    /// Print an object deck or a storage image as instructions
    Disasm {
        /// The file [default: standard input]
        file: Option<PathBuf>,
        /// Read the file as a storage image that starts at this address
        #[arg(long, value_name = "HEX", value_parser = parse_address)]
        origin: Option<u32>,
    },
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum System {
    Dos,
    Os,
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Asm { flags, system } => {
                let options = match system {
                    Some(System::Dos) => asm::System::Dos.into(),
                    Some(System::Os) => asm::System::Os.into(),
                    None => Options::default(),
                };
                let Input { name, bytes } = flags.source()?;
                let assembly = asm::assemble(&name, &bytes, &options);
                flags.deliver(&assembly, |deck| Ok(deck.as_bytes().to_vec()))
            }
            Self::Disasm { file, origin } => disassemble(&files::read(file.as_deref())?, origin),
        }
    }
}

fn disassemble(input: &Input, origin: Option<u32>) -> Outcome {
    if origin.is_some() || !object::is_deck(&input.bytes) {
        let origin = image_origin(input, origin, STORAGE)?;
        return print_lines(asm::disassemble(origin, &input.bytes));
    }
    for item in object::read(&input.name, &input.bytes)? {
        match item {
            Item::Control(card) => output::line(format_args!("* {}", card.text()))?,
            Item::Module(module) => sections(&module)?,
        }
    }
    Ok(())
}

fn sections(module: &Module) -> Outcome {
    for section in module.sections() {
        output::line(format!("* SECTION {}", section.name).trim_end())?;
        let text = module.text.iter().filter(|text| text.section == section.id);
        for (start, bytes) in runs(text.map(|text| (text.address, &text.bytes[..]))) {
            print_lines(asm::disassemble(start, &bytes))?;
        }
    }
    Ok(())
}
