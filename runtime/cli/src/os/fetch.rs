//! `lommon os fetch`.

use std::path::PathBuf;

use lommon_field::hex;
use lommon_media::store;
use lommon_os::fetch;
use lommon_os::module::LoadModule;
use lommon_specs::os::{ADDRESSABLE_BYTES, SECTION_BOUNDARY};
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::machine::{self, hex_dump};
use crate::output;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Load a module at an address, and show its relocated text
    Fetch(Fetch),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Fetch(fetch) = self;
        let empty = json!({"entry": null, "address": fetch.at, "text": ""});
        output::json_on_failure(fetch.json, empty, fetch.run())
    }
}

#[derive(clap::Args)]
pub(crate) struct Fetch {
    /// An XMIT file, an IEBCOPY unload, or a tape that holds either
    library: PathBuf,
    /// A member's name or an alias
    member: String,
    /// Where the module starts in storage
    #[arg(long, value_name = "HEX", value_parser = parse_address)]
    at: u32,
    /// Load this segment of an overlay module in place of the root
    #[arg(long, value_name = "N", default_value_t = 1, hide_default_value = true)]
    segment: u8,
    /// Load one section of a scatter module elsewhere; may be repeated
    #[arg(long, value_name = "SECTION=HEX", value_parser = parse_place, conflicts_with = "segment")]
    scatter: Vec<(String, u32)>,
    /// Write the text to a file, as --load takes it, and show no dump
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

/// What was loaded.
struct Image {
    entry: u32,
    address: u32,
    text: Vec<u8>,
    /// Each section's name, address and length.
    sections: Vec<(String, u32, u32)>,
}

impl Fetch {
    fn run(&self) -> Outcome {
        if self.json && self.output.as_ref().is_some_and(|it| it.as_os_str() == "-") {
            return Err(Failure::Usage(
                "--json and -o - both want standard output".to_owned(),
            ));
        }
        let library = super::list::read(&self.library)?;
        let module = library.require(&self.member)?;
        library.damage().iter().for_each(output::warning);
        if !module.attributes().executable() {
            output::warning(format_args!("{} is marked not executable", module.name()));
        }
        let addresses = self.scatter.iter().map(|(_, address)| *address);
        if addresses
            .chain([self.at])
            .any(|it| !it.is_multiple_of(SECTION_BOUNDARY))
        {
            output::warning("a module or section that is not on a doubleword may not run");
        }
        let image = match self.scatter.is_empty() {
            true => self.block(&module)?,
            false => self.scattered(&module)?,
        };
        if let Some(path) = &self.output {
            store::write(path, &image.text)?;
        }
        self.show(&module, &image)
    }

    fn block(&self, module: &LoadModule) -> Outcome<Image> {
        let mut area = vec![0; module.size() as usize];
        let entry = fetch::block(module, self.at, &mut area)?;
        if self.segment != 1 {
            fetch::segment(module, self.segment, self.at, &mut area)?;
        }
        let segment = &module.segments()[usize::from(self.segment) - 1];
        let text = area.into_iter().skip(segment.address as usize);
        let sections = module.sections().filter(|it| it.segment == self.segment);
        let sections = sections.map(|it| (it.label().to_owned(), self.at + it.address, it.length));
        Ok(Image {
            entry,
            address: self.at + segment.address,
            text: text.take(segment.length as usize).collect(),
            sections: sections.collect(),
        })
    }

    /// A section that `--scatter` does not name goes where a block load would put it.
    fn scattered(&self, module: &LoadModule) -> Outcome<Image> {
        let sections = module.sections();
        let mut sections = Vec::from_iter(
            sections.map(|it| (it.label().to_owned(), self.at + it.address, it.length)),
        );
        for (name, address) in &self.scatter {
            let missing = || Failure::new(format!("{} has no section {name}", module.name()));
            let section = sections.iter_mut().find(|(label, ..)| label == name);
            section.ok_or_else(missing)?.1 = *address;
        }
        let addresses = Vec::from_iter(sections.iter().map(|(_, address, _)| *address));
        let end = sections
            .iter()
            .map(|(_, address, length)| address + length)
            .max();
        let mut storage = vec![0; end.unwrap_or(0).min(ADDRESSABLE_BYTES) as usize];
        let entry = fetch::scatter(module, &addresses, &mut storage)?;
        let address = addresses.into_iter().min().unwrap_or(0);
        let text = storage.split_off(address as usize);
        Ok(Image {
            entry,
            address,
            text,
            sections,
        })
    }

    fn show(&self, module: &LoadModule, image: &Image) -> Outcome {
        let Image {
            entry,
            address,
            text,
            sections,
        } = image;
        if self.json {
            let sections = sections.iter().map(|(name, address, length)| json!({"name": name, "address": address, "length": length}));
            return output::json(&json!({
                "name": module.name(),
                "entry": entry,
                "address": address,
                "size": module.size(),
                "segment": self.segment,
                "sections": Vec::from_iter(sections),
                "text": hex::encode(text),
            }));
        }
        let (name, length) = (module.name(), text.len());
        let summary = format!("{name}: X'{length:X}' bytes at {address:06X}, entry {entry:06X}");
        if self.output.is_some() {
            output::diagnostic(summary);
            return Ok(());
        }
        output::line(summary)?;
        if self.scatter.is_empty() {
            return output::text(hex_dump(*address as usize, text));
        }
        for (name, start, length) in sections {
            let bytes = &text[(start - address) as usize..][..*length as usize];
            output::text(format_args!("{name}\n{}", hex_dump(*start as usize, bytes)))?;
        }
        Ok(())
    }
}

fn parse_address(text: &str) -> Result<u32, String> {
    let address = Some(machine::parse_address(text)?).filter(|&it| it < ADDRESSABLE_BYTES);
    address.ok_or_else(|| format!("expected an address below {ADDRESSABLE_BYTES:X}"))
}

fn parse_place(text: &str) -> Result<(String, u32), String> {
    let (name, address) = text.split_once('=').ok_or("expected SECTION=HEX")?;
    Ok((name.to_uppercase(), parse_address(address)?))
}
