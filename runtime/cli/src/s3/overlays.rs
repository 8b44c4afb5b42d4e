//! `lommon s3 overlays`.

use std::path::{Path, PathBuf};

use lommon_field::saved;
use lommon_s3::load_module::LoadModule;
use lommon_s3::supervisor::{Findings, OverlayState, Symbol, Symbols, find_overlays};
use serde::Deserialize;
use serde_json::{Value, json};

use super::devices::parse_storage_address;
use crate::failure::{Failure, Outcome};
use crate::{files, output};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Say from a storage dump which overlays are in storage, and where the program stopped
    Overlays(Overlays),
}

#[derive(clap::Args)]
pub(crate) struct Overlays {
    /// Storage from address 0, as --save-storage writes it
    dump: PathBuf,
    /// The program's load module
    #[arg(value_name = "FILE.load")]
    program: PathBuf,
    /// What `s3 link` printed for it, or its JSON, which names the modules
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// Where the program was loaded, if the dump does not say
    #[arg(long, value_name = "HEX", value_parser = parse_storage_address)]
    at: Option<u16>,
    /// Where it stopped, if the dump does not say
    #[arg(long, value_name = "HEX", value_parser = parse_storage_address)]
    iar: Option<u16>,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        let Self::Overlays(command) = self;
        output::json_on_failure(command.json, json!({"segments": []}), command.run())
    }
}

impl Overlays {
    fn run(&self) -> Outcome {
        let module = read_load_module(Some(&self.program))?;
        let symbols = read_map(self.map.as_deref(), &module)?;
        let dump = files::read(Some(&self.dump))?;
        let mut findings = find_overlays(&dump.bytes, &module, &symbols, self.at)
            .map_err(|error| Failure::in_file(&dump.name, error))?;
        findings.stop_address = self.iar.or(findings.stop_address);
        if self.json {
            return output::json(&to_json(module.name(), &findings));
        }
        print(module.name(), &findings)?;
        if self.map.is_none() {
            output::diagnostic("A load module keeps no module names: give --map to see them.");
        }
        Ok(())
    }
}

fn print(name: &str, findings: &Findings) -> Outcome {
    let table = match findings.fetch_table {
        Some(address) => format!("its fetch table is at {address:04X}"),
        None => "it has no overlays".to_owned(),
    };
    output::line(format!(
        "{name} is loaded at {:04X}; {table}.\n",
        findings.load_address
    ))?;
    for segment in &findings.segments {
        let state = if segment.in_storage {
            "in storage"
        } else {
            "not in storage"
        };
        let (name, span) = (segment_name(segment), span(segment.address, segment.length));
        output::line(format!("{name:<12} {span}  {state}"))?;
        for module in segment.modules.iter().filter(|_| segment.in_storage) {
            output::line(format!(
                "  {:<10} {}",
                module.name,
                self::span(module.address, module.length)
            ))?;
        }
    }
    if let Some(address) = findings.stop_address {
        output::line(format!("\nIt stopped at {}.", describe(findings, address)))?;
    }
    if let Some(address) = findings.stop_arr {
        output::line(format!("The ARR holds {}.", describe(findings, address)))?;
    }
    Ok(())
}

fn span(address: u16, length: usize) -> String {
    format!(
        "{address:04X}-{:04X}",
        usize::from(address) + length.saturating_sub(1)
    )
}

fn segment_name(segment: &OverlayState) -> String {
    match segment.number {
        0 => "the root".to_owned(),
        number => format!("overlay {number}"),
    }
}

fn describe(findings: &Findings, address: u16) -> String {
    let place = match findings.locate(address) {
        None => "outside what is in storage of the program".to_owned(),
        Some((segment, None)) => format!(
            "{:04X} bytes into {}",
            address - segment.address,
            segment_name(segment)
        ),
        Some((segment, Some(module))) => {
            format!(
                "{}+{:04X} in {}",
                module.name,
                address - module.address,
                segment_name(segment)
            )
        }
    };
    format!("{address:04X}, {place}")
}

fn to_json(name: &str, findings: &Findings) -> Value {
    let module = |it: &Symbol| json!({"name": it.name, "address": it.address, "length": it.length});
    let segment = |it: &OverlayState| {
        json!({
            "overlay": it.number,
            "address": it.address,
            "length": it.length,
            "in_storage": it.in_storage,
            "modules": it.modules.iter().map(module).collect::<Vec<_>>(),
        })
    };
    let place = |address| {
        let found = findings.locate(address);
        let module = found.and_then(|(_, module)| module);
        json!({
            "address": address,
            "overlay": found.map(|(segment, _)| segment.number),
            "module": module.map(|module| &module.name),
            "offset": module.map(|module| address - module.address),
        })
    };
    json!({
        "name": name,
        "load_address": findings.load_address,
        "fetch_table": findings.fetch_table,
        "segments": findings.segments.iter().map(segment).collect::<Vec<_>>(),
        "stopped": findings.stop_address.map(place),
        "arr": findings.stop_arr.map(place),
    })
}

pub(super) fn read_load_module(path: Option<&Path>) -> Outcome<LoadModule> {
    let input = files::read(path)?;
    LoadModule::read(&input.bytes).map_err(|error| Failure::in_file(input.name, error))
}

/// The modules of a program, from what `s3 link` printed with or without `--json`.
pub(super) fn read_map(path: Option<&Path>, program: &LoadModule) -> Outcome<Symbols> {
    if path.is_none() {
        return Ok(Symbols::default());
    }
    let input = files::read(path)?;
    let refuse = |cause: &dyn std::fmt::Display| Failure::in_file(&input.name, cause);
    let text = saved::decode(&input.bytes).map_err(|error| refuse(&error))?;
    let symbols = match text.trim_start().starts_with('{') {
        true => json_symbols(&text).map_err(|error| refuse(&error))?,
        false => Symbols::from_map(&text),
    };
    if symbols.is_empty() {
        return Err(refuse(&"it holds no core usage map"));
    }
    match symbols.stranger(program) {
        Some(Symbol { name, address, .. }) => Err(refuse(&format_args!(
            "it is not the map of {}, which has no room for {name} at {address:04X}",
            program.name()
        ))),
        None => Ok(symbols),
    }
}

fn json_symbols(text: &str) -> serde_json::Result<Symbols> {
    #[derive(Deserialize)]
    struct Link {
        modules: Vec<Module>,
    }
    #[derive(Deserialize)]
    struct Module {
        name: String,
        address: u16,
        length: u32,
        overlay: u8,
    }
    let mut symbols = Symbols::default();
    for module in serde_json::from_str::<Link>(text)?.modules {
        symbols.add(
            &module.name,
            module.address,
            module.length as usize,
            module.overlay,
        );
    }
    Ok(symbols)
}
