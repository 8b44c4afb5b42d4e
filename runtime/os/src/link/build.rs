//! From a module's plan to its load module.

use lommon_specs::os::{
    CONTROL_RECORD_DATA, SECTION_BOUNDARY, TEXT_RECORD_SIZE, TextPiece, TextPieceValue,
};

use super::gather::Plan;
use super::layout::{self, Layout};
use super::program::{Index, Program, Start};
use super::relocate::{id, relocate};
use super::tables::Entabs;
use super::tree::ROOT;
use super::{Error, Fault, LinkedModule, Options, calls, is_error};
use crate::module::{Attributes, LoadModule, Name, Segment, Symbol, Text};

pub(super) fn build(mut plan: Plan, options: &Options) -> Result<LinkedModule, Error> {
    let place = format!("module {}", plan.name);
    let at = |fault: Fault| fault.at(&place);
    let (mut module, layout) = lay_out(&mut plan, options).map_err(at)?;
    let entry = match &plan.start {
        Some((start, place)) => address(&plan.program, start).map_err(|it| it.at(place))?,
        None => first_address(&plan.program, &layout).map_err(at)?,
    };
    module.aliases = aliases(&plan, entry).map_err(at)?;
    module.member = Name {
        name: plan.name,
        entry,
    };
    let member = module.to_member().map_err(|error| at(error.into()))?;
    let module =
        LoadModule::read(&member, 0).map_err(|it| it.in_member(&place, &module.member.name))?;
    Ok(LinkedModule {
        module,
        messages: plan.program.messages,
        member,
        replaces: plan.replaces,
    })
}

/// The module, apart from its names.
fn lay_out(plan: &mut Plan, options: &Options) -> Result<(LoadModule, Layout), Fault> {
    let Plan { program, tree, .. } = plan;
    layout::promote_common(program, tree);
    let calls = calls::plan(program, tree)?;
    let entabs = Entabs::reserve(program, tree, &calls)?;
    let layout = layout::assign_addresses(program, tree)?;
    let mut constants = relocate(program, &calls, &entabs)?;
    constants.extend(entabs.fill(program, &calls)?);

    let is_sound = options.allow_errors || !program.messages.iter().any(is_error);
    let attributes = attributes(options.attributes, tree.is_overlay())?.with_executable(is_sound);
    let mut segments = Vec::from_iter(layout.segments.iter().map(|sections| Segment {
        text: text_records(program, sections, attributes.scatter()),
        ..Segment::default()
    }));
    for (segment, constant) in constants {
        segments[usize::from(segment - ROOT)]
            .constants
            .push(constant);
    }
    let module = LoadModule {
        attributes,
        size: layout.size,
        symbols: symbols(program),
        segments,
        ..LoadModule::default()
    };
    Ok((module, layout))
}

fn attributes(asked: Attributes, is_overlay: bool) -> Result<Attributes, Fault> {
    let is_reusable = asked.reusable() || asked.reenterable();
    if is_overlay && (is_reusable || asked.refreshable() || asked.scatter()) {
        return Err(Fault::OverlayAttributes);
    }
    Ok(asked.with_reusable(is_reusable).with_overlay(is_overlay))
}

/// The address of a place to start at, which must be in the root.
fn address(program: &Program, start: &Start) -> Result<u32, Fault> {
    let (symbol, offset) = match start {
        Start::At(section, offset) => (*section, *offset),
        Start::Name(name) => (
            entry(program, name).ok_or_else(|| Fault::NoEntry(name.clone()))?,
            0,
        ),
    };
    match program.holder(symbol).segment {
        ROOT => Ok(program.address(symbol) + offset),
        segment => {
            let name = program.symbols[symbol].name.clone();
            Err(Fault::EntryNotInRoot { name, segment })
        }
    }
}

/// The section or entry of this name.
fn entry(program: &Program, name: &str) -> Option<Index> {
    program
        .find(name)
        .filter(|&it| program.holder(it).has_text())
}

/// Where a module starts when nothing says: at the root's first control section.
fn first_address(program: &Program, layout: &Layout) -> Result<u32, Fault> {
    let mut sections = layout.segments[0]
        .iter()
        .map(|&index| &program.symbols[index]);
    let first = sections.find(|it| !it.text.is_empty() && !it.is_table);
    first.map(|section| section.address).ok_or(Fault::EmptyRoot)
}

fn aliases(plan: &Plan, main_entry: u32) -> Result<Vec<Name>, Fault> {
    let mut seen = std::collections::HashSet::from([&plan.name]);
    let names = plan.aliases.iter().filter(|&name| seen.insert(name));
    let alias = |name: &String| {
        let entry = match entry(&plan.program, name) {
            Some(symbol) => address(&plan.program, &Start::At(symbol, 0))?,
            None => main_entry,
        };
        Ok(Name {
            name: name.clone(),
            entry,
        })
    };
    names.map(alias).collect()
}

fn symbols(program: &Program) -> Vec<Symbol> {
    let symbols = program.symbols.iter().enumerate();
    let mut symbols = Vec::from_iter(symbols.map(|(index, symbol)| Symbol {
        id: id(index),
        name: symbol.name.clone(),
        kind: symbol.kind,
        is_table: symbol.is_table,
        address: program.address(index),
        length: symbol.length(),
        segment: if symbol.is_defined() {
            program.holder(index).segment
        } else {
            0
        },
        section: id(symbol.section),
    }));
    symbols.sort_by_key(|it| (it.segment, it.address, it.length));
    symbols
}

/// Small sections share a record, unless they may be loaded apart. A table has one to itself.
fn text_records(program: &Program, sections: &[Index], is_scatter: bool) -> Vec<Text> {
    let mut records: Vec<Text> = Vec::new();
    let mut may_share = false;
    for &index in sections {
        let section = &program.symbols[index];
        let mut text = section.text.clone();
        if !section.is_table {
            text.resize(text.len().next_multiple_of(SECTION_BOUNDARY as usize), 0);
        }
        let is_apart = is_scatter || section.is_table;
        let addresses = (section.address..).step_by(TEXT_RECORD_SIZE);
        for (bytes, address) in text.chunks(TEXT_RECORD_SIZE).zip(addresses) {
            let fits = |last: &mut Text| {
                last.end() == address
                    && last.bytes.len() + bytes.len() <= TEXT_RECORD_SIZE
                    && last.pieces.len() < CONTROL_RECORD_DATA / TextPiece::SIZE
            };
            let shared = records.pop_if(|last| may_share && !is_apart && fits(last));
            let mut record = shared.unwrap_or(Text {
                address,
                ..Text::default()
            });
            record.bytes.extend(bytes);
            record.pieces.push(TextPieceValue {
                section: id(index),
                length: bytes.len() as u16,
            });
            records.push(record);
            may_share = !is_apart;
        }
    }
    records
}
