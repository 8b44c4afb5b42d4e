//! From the assembled program to an object deck.

use lommon_asm::engine::{Checked, Piece, Program, SectionId, SectionKind, Value};
use lommon_media::cards::{Card, Place};
use lommon_specs::s360::ObjectId;

use super::Extras;
use crate::object::{CARD_SIZE, Entry, EsdKind, Fault, Module, Relocation, Symbol, Text, Writer};

/// An object module, with any cards that PUNCH and REPRO put around it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Deck {
    module: Module,
    bytes: Vec<u8>,
}

impl Deck {
    /// The module alone.
    pub fn module(&self) -> &Module {
        &self.module
    }

    /// Every card, back to back, as an `.obj` file holds them.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Every card. Messages call the deck `file`.
    pub fn cards(&self, file: &str) -> Vec<Card> {
        let file = std::sync::Arc::<str>::from(file);
        let card = |(bytes, number): (&[u8], _)| {
            Card::new(bytes.to_vec(), Place::record(file.clone(), number))
        };
        self.bytes.chunks(CARD_SIZE).zip(1..).map(card).collect()
    }

    pub(super) fn new(program: &Program, extras: &Extras) -> Checked<Self> {
        let numbered = Numbered::new(program)?;
        let (first_statements, text): (Vec<_>, _) = numbered.text(extras).into_iter().unzip();
        let module = Module {
            symbols: numbered.symbols(extras),
            text,
            relocations: numbered.relocations(),
            entry: extras.start.as_ref().map(|start| numbered.entry(start)),
            repairs: Vec::new(),
        };
        let bytes = punch(&module, &first_statements, extras).map_err(|fault| fault.to_string())?;
        Ok(Self { module, bytes })
    }
}

/// `first_statements` tells where in the source each run of text began.
fn punch(module: &Module, first_statements: &[usize], extras: &Extras) -> Result<Vec<u8>, Fault> {
    let mut writer = Writer::new(&extras.name);
    extras
        .leading
        .iter()
        .for_each(|card| writer.card(card.bytes()));
    writer.symbols(&module.symbols)?;
    let mut punched = extras.punched.iter().peekable();
    for (text, first) in module.text.iter().zip(first_statements) {
        while let Some((_, card)) = punched.next_if(|&(statement, _)| statement < first) {
            writer.card(card.bytes());
        }
        writer.text(text)?;
    }
    punched.for_each(|(_, card)| writer.card(card.bytes()));
    writer.relocations(&module.relocations)?;
    writer.end(module.entry.as_ref())?;
    Ok(writer.into_bytes())
}

/// A program whose sections have their ESIDs.
struct Numbered<'a> {
    program: &'a Program,
    /// One for each section. That of a dummy section is not used.
    ids: Vec<u16>,
}

impl<'a> Numbered<'a> {
    fn new(program: &'a Program) -> Checked<Self> {
        let (mut ids, mut last) = (Vec::new(), 0);
        for section in &program.sections {
            last += u16::from(section.kind != SectionKind::Dummy);
            if last == ObjectId::BLANK.0 {
                return Err(format!(
                    "a module may have {} sections and external names",
                    last - 1
                ));
            }
            ids.push(last);
        }
        Ok(Self { program, ids })
    }

    fn symbols(&self, extras: &Extras) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        for position in 0..=self.ids.len() {
            let entries = extras.entries.get(&position).into_iter().flatten();
            symbols.extend(entries.map(|(name, value)| {
                let (id, address) = self.place(value);
                Symbol {
                    name: name.clone(),
                    kind: EsdKind::ENTRY,
                    id,
                    address,
                    length: 0,
                }
            }));
            symbols.extend(self.section(SectionId(position), extras));
        }
        symbols
    }

    fn section(&self, id: SectionId, extras: &Extras) -> Option<Symbol> {
        let section = self.program.sections.get(id.0)?;
        let kind = match section.kind {
            SectionKind::Dummy => return None,
            SectionKind::Control if section.name.is_empty() => EsdKind::PRIVATE,
            SectionKind::Control => EsdKind::SECTION,
            SectionKind::Common => EsdKind::COMMON,
            SectionKind::External if extras.weak.contains(&id) => EsdKind::WEAK_EXTERNAL,
            SectionKind::External => EsdKind::EXTERNAL,
        };
        Some(Symbol {
            name: section.name.clone(),
            kind,
            id: self.ids[id.0],
            address: section.origin,
            length: section.size,
        })
    }

    /// The ESID and the assembled address of a value that the second pass found to be an address.
    fn place(&self, value: &Value) -> (u16, u32) {
        let id = value.section().map_or(0, |section| self.ids[section.0]);
        (id, self.program.assembled(value) as u32)
    }

    fn entry(&self, start: &Value) -> Entry {
        let section = start.section().map(|section| self.program.section(section));
        match section.filter(|section| section.kind == SectionKind::External) {
            Some(external) => Entry::Name(external.name.clone()),
            None => {
                let (section, address) = self.place(start);
                Entry::Address { section, address }
            }
        }
    }

    /// Runs of text, each with its first statement. A punched card ends a run.
    fn text(&self, extras: &Extras) -> Vec<(usize, Text)> {
        let mut runs: Vec<(usize, Text)> = Vec::new();
        for (
            statement,
            Piece {
                location, bytes, ..
            },
        ) in self.program.text()
        {
            let (section, address) = (
                self.ids[location.section.0],
                self.program.address_of(*location),
            );
            let goes_on = |(first, run): &&mut (usize, Text)| {
                (run.section, run.address + run.bytes.len() as u32) == (section, address)
                    && extras.punched.range(*first..statement).next().is_none()
            };
            match runs.last_mut().filter(goes_on) {
                Some((_, run)) => run.bytes.extend(bytes),
                None => {
                    let bytes = bytes.clone();
                    runs.push((
                        statement,
                        Text {
                            section,
                            address,
                            bytes,
                        },
                    ));
                }
            }
        }
        runs
    }

    fn relocations(&self) -> Vec<Relocation> {
        let all = self.program.text().flat_map(|(_, piece)| {
            piece.relocations.iter().map(|relocation| Relocation {
                target: self.ids[relocation.target.0],
                section: self.ids[piece.location.section.0],
                address: self.program.address_of(piece.location) + relocation.offset as u32,
                length: relocation.size as u8,
                branch: relocation.branch,
                subtract: relocation.subtract,
            })
        });
        let mut relocations: Vec<_> = all.collect();
        relocations.sort_by_key(|it| (it.section, it.target, it.address));
        relocations
    }
}
