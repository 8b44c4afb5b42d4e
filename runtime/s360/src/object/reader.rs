//! One card at a time.

use std::collections::BTreeMap;

use lommon_field::hex;
use lommon_specs::s360::{
    EsdItem, OBJECT_CARD_MARK, Object, ObjectAddress, ObjectEnd, ObjectEsd, ObjectId, ObjectLength,
    ObjectRep, REP_GROUP_DIGITS, REP_GROUPS, REP_SEPARATOR,
};

use super::relocations::Runs;
use super::{Entry, EsdKind, Fault, Relocation, Symbol, Text};

/// What one card says.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Record {
    /// An ESD card.
    Symbols(Vec<Symbol>),
    /// A TXT card.
    Text(Text),
    /// A REP card.
    Replacement(Text),
    /// An RLD card.
    Relocations(Vec<Relocation>),
    /// A SYM card.
    Debugging,
    /// An END card.
    End {
        /// Where to start.
        entry: Option<Entry>,
        /// The length of the section whose ESD item gave 0.
        length: Option<u32>,
    },
    /// No object card.
    Control,
}

/// Reads the cards of a deck in order, and checks the symbols' numbers.
///
/// After a fault it goes on as if that card were not there, except that any END card ends a module.
#[derive(Debug, Default)]
#[doc(hidden)]
pub struct Reader {
    /// The module's symbols so far, by number.
    symbols: BTreeMap<u16, Symbol>,
    /// The sections that entries claim to be in, which may come later.
    owners: Vec<u16>,
    runs: Runs,
    has_repaired: bool,
}

impl Reader {
    /// Reads the next card.
    pub fn read(&mut self, card: &[u8]) -> Result<Record, Fault> {
        self.has_repaired = false;
        match Object::new(card)? {
            Object::Esd(card) => self.symbols(card).map(Record::Symbols),
            Object::Txt(card) => Ok(Record::Text(Text {
                section: self.section(card.section())?,
                address: card.address(),
                bytes: card.data().to_vec(),
            })),
            Object::Rep(card) => self.replacement(card).map(Record::Replacement),
            Object::Rld(card) => self.relocations(card.data()).map(Record::Relocations),
            Object::Sym(_) => Ok(Record::Debugging),
            Object::End(card) => std::mem::take(self).end(card),
            _ if card[0] == OBJECT_CARD_MARK => Err(Fault::UnknownCard),
            _ => Ok(Record::Control),
        }
    }

    /// Whether the last card was an RLD card that starts with the wrong ESIDs, as the 1966 librarian
    /// punches some, and was read as it must have been meant.
    pub fn has_repaired(&self) -> bool {
        self.has_repaired
    }

    fn section(&self, id: u16) -> Result<u16, Fault> {
        match self.symbols.get(&id) {
            Some(symbol) if symbol.is_section() => Ok(id),
            Some(_) => Err(Fault::NoSection(id)),
            None => Err(Fault::UnknownId(id)),
        }
    }

    fn symbols(&mut self, card: ObjectEsd<'_>) -> Result<Vec<Symbol>, Fault> {
        let mut ids = (card.first_id().0..=u16::MAX)
            .take_while(|&id| id != 0 && card.first_id() != ObjectId::BLANK);
        let mut symbols = Vec::new();
        for item in card.items() {
            let mut symbol = symbol(item)?;
            if symbol.kind != EsdKind::ENTRY {
                symbol.id = ids.next().ok_or_else(|| Fault::NoId(symbol.name.clone()))?;
                if self.symbols.contains_key(&symbol.id) {
                    return Err(Fault::DuplicateId(symbol.id));
                }
            }
            symbols.push(symbol);
        }
        self.runs
            .note_library(card.items().any(|item| item.r#type().zone() != 0));
        for symbol in &symbols {
            if symbol.kind == EsdKind::ENTRY {
                self.owners.push(symbol.id);
            } else {
                self.symbols.insert(symbol.id, symbol.clone());
            }
        }
        Ok(symbols)
    }

    fn replacement(&self, card: ObjectRep<'_>) -> Result<Text, Fault> {
        let fault = |field, expected, found: &str| Fault::Replacement {
            field,
            expected,
            found: found.to_owned(),
        };
        let number = |field, text: String| {
            let digits =
                Some(text.trim()).filter(|text| text.chars().all(|c| c.is_ascii_hexdigit()));
            let number = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
            number.ok_or_else(|| fault(field, "hex digits", &text))
        };
        let address = number("address", card.address().to_string())?;
        let section = number("ESID", card.section().to_string())?;
        let data = card.data().to_string();
        let data = data.split(' ').next().unwrap_or_default();
        let groups: Vec<_> = data.split(REP_SEPARATOR).collect();
        let is_grouped =
            groups.len() <= REP_GROUPS && groups.iter().all(|it| it.len() == REP_GROUP_DIGITS);
        let bytes = hex::decode(&groups.concat()).ok().filter(|_| is_grouped);
        let bytes = bytes.ok_or_else(|| fault("text", "groups of four hex digits", data))?;
        Ok(Text {
            section: self.section(section as u16)?,
            address,
            bytes,
        })
    }

    fn relocations(&mut self, data: &[u8]) -> Result<Vec<Relocation>, Fault> {
        let (relocations, has_repaired) = self.runs.read(data, &self.symbols)?;
        for relocation in &relocations {
            self.section(relocation.section)?;
            if !self.symbols.contains_key(&relocation.target) {
                return Err(Fault::UnknownId(relocation.target));
            }
        }
        self.has_repaired = has_repaired;
        Ok(relocations)
    }

    fn end(self, card: ObjectEnd<'_>) -> Result<Record, Fault> {
        if let Some(&id) = self.owners.iter().find(|id| !self.symbols.contains_key(id)) {
            return Err(Fault::UnknownId(id));
        }
        // The length's first column is left blank by some translators.
        let length = Some(card.length()).filter(|&length| length != ObjectLength::BLANK);
        let length = length.map(|length| length.0 << u8::BITS >> u8::BITS);
        let name = card.entry_name().to_string();
        let entry = match (name.trim_matches('\0'), card.entry()) {
            ("", ObjectAddress::BLANK) => None,
            ("", ObjectAddress(address)) => self.entry(card.section(), address, length)?,
            (name, _) => Some(Entry::Name(name.to_owned())),
        };
        Ok(Record::End { entry, length })
    }

    fn entry(
        &self,
        id: ObjectId,
        address: u32,
        length: Option<u32>,
    ) -> Result<Option<Entry>, Fault> {
        let holds = |symbol: &&Symbol| {
            let size = Some(symbol.length).filter(|&size| size > 0).or(length);
            symbol.is_section()
                && (symbol.address..symbol.address + size.unwrap_or(0)).contains(&address)
        };
        let symbol = match id {
            ObjectId::BLANK | ObjectId(0) => match self.symbols.values().find(holds) {
                None if address == 0 => return Ok(None),
                found => found.ok_or(Fault::EntryOutside(address))?,
            },
            ObjectId(id) => self.symbols.get(&id).ok_or(Fault::UnknownId(id))?,
        };
        Ok(Some(match symbol.kind {
            EsdKind::EXTERNAL | EsdKind::WEAK_EXTERNAL => Entry::Name(symbol.name.clone()),
            _ => Entry::Address {
                section: self.section(symbol.id)?,
                address,
            },
        }))
    }
}

/// An item, with the number of its section if it is an entry.
fn symbol(item: EsdItem<'_>) -> Result<Symbol, Fault> {
    let number = |field| match field {
        ObjectAddress::BLANK => 0,
        ObjectAddress(number) => number,
    };
    let (name, kind) = (item.name().to_string(), item.r#type().kind());
    let (id, address, length) = match kind {
        EsdKind::ENTRY => (item.owner().0, number(item.address()), 0),
        EsdKind::EXTERNAL | EsdKind::WEAK_EXTERNAL => (0, 0, 0),
        _ if kind.name().is_some() => (0, number(item.address()), number(item.length())),
        _ => {
            let code = item.r#type().0;
            return Err(Fault::SymbolKind { name, code });
        }
    };
    Ok(Symbol {
        name,
        kind,
        id,
        address,
        length,
    })
}
