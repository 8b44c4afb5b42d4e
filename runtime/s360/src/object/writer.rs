//! Punches cards as IBM's Assembler XF does.

use lommon_specs::s360::{
    ESD_ITEMS_PER_CARD, EsdItemType, EsdItemValue, OBJECT_CARD_DATA, ObjectAddress, ObjectEndValue,
    ObjectEsdValue, ObjectId, ObjectRldValue, ObjectTxt, ObjectTxtValue, RldIds, RldIdsValue,
    RldItem, RldItemFlags, RldItemValue,
};

use super::{Entry, EsdKind, Fault, Relocation, Symbol, Text};

/// A deck so far.
pub(crate) struct Writer {
    name: String,
    number: usize,
    bytes: Vec<u8>,
}

impl Writer {
    /// Each object card will end with `name` and then its number.
    pub(crate) fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            number: 0,
            bytes: Vec::new(),
        }
    }

    pub(crate) fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// Adds a card as it is.
    pub(crate) fn card(&mut self, card: &[u8]) {
        self.bytes.extend(card);
    }

    pub(crate) fn symbols(&mut self, mut symbols: &[Symbol]) -> Result<(), Fault> {
        while !symbols.is_empty() {
            let (some, rest) = symbols.split_at(fitting(symbols));
            let first = some.iter().find(|symbol| symbol.kind != EsdKind::ENTRY);
            let card = ObjectEsdValue {
                identification: self.identification(),
                first_id: first.map_or(ObjectId::BLANK, |symbol| ObjectId(symbol.id)),
                items: some.iter().map(item).collect::<Result<_, _>>()?,
            };
            card.append_to(&mut self.bytes)?;
            symbols = rest;
        }
        Ok(())
    }

    pub(crate) fn text(&mut self, text: &Text) -> Result<(), Fault> {
        for (data, index) in text.bytes.chunks(OBJECT_CARD_DATA).zip(0..) {
            let card = ObjectTxtValue {
                identification: self.identification(),
                address: text.address.saturating_add(index * OBJECT_CARD_DATA as u32),
                section: text.section,
                data: data.to_vec(),
            };
            card.append_to(&mut self.bytes)?;
        }
        Ok(())
    }

    pub(crate) fn relocations(&mut self, mut relocations: &[Relocation]) -> Result<(), Fault> {
        while !relocations.is_empty() {
            let mut data = Vec::new();
            while !relocations.is_empty() && data.len() + RldIds::SIZE < OBJECT_CARD_DATA {
                relocations = run(relocations, &mut data)?;
            }
            let identification = self.identification();
            ObjectRldValue {
                identification,
                data,
            }
            .append_to(&mut self.bytes)?;
        }
        Ok(())
    }

    pub(crate) fn end(&mut self, entry: Option<&Entry>) -> Result<(), Fault> {
        let mut card = ObjectEndValue {
            identification: self.identification(),
            ..ObjectEndValue::default()
        };
        match entry {
            Some(&Entry::Address { section, address }) => {
                (card.section, card.entry) = (ObjectId(section), ObjectAddress(address));
            }
            Some(Entry::Name(name)) => card.entry_name.clone_from(name),
            None => {}
        }
        Ok(card.append_to(&mut self.bytes)?)
    }

    fn identification(&mut self) -> String {
        self.number += 1;
        let width = ObjectTxt::IDENTIFICATION.len();
        let number = format!("{:0width$}", self.number);
        let digits = number
            .chars()
            .skip(number.len() - width + self.name.chars().count());
        self.name.chars().chain(digits).take(width).collect()
    }
}

/// How many symbols go on the next card, whose numbers must follow one another.
fn fitting(symbols: &[Symbol]) -> usize {
    let mut last: Option<u16> = None;
    let follows = |symbol: &&Symbol| {
        symbol.kind == EsdKind::ENTRY
            || last
                .replace(symbol.id)
                .is_none_or(|last| last.checked_add(1) == Some(symbol.id))
    };
    symbols
        .iter()
        .take(ESD_ITEMS_PER_CARD)
        .take_while(follows)
        .count()
}

fn item(symbol: &Symbol) -> Result<EsdItemValue, Fault> {
    Ok(EsdItemValue {
        name: symbol.name.clone(),
        r#type: EsdItemType::default().with_kind(symbol.kind)?,
        address: ObjectAddress(symbol.address),
        length: match symbol.kind {
            EsdKind::ENTRY => ObjectAddress(symbol.id.into()),
            EsdKind::EXTERNAL | EsdKind::WEAK_EXTERNAL => ObjectAddress::BLANK,
            _ => ObjectAddress(symbol.length),
        },
        ..EsdItemValue::default()
    })
}

/// Adds as many of the first `relocations` as share their symbols and fit the card. Gives the rest.
fn run<'a>(relocations: &'a [Relocation], data: &mut Vec<u8>) -> Result<&'a [Relocation], Fault> {
    let Relocation {
        target, section, ..
    } = relocations[0];
    RldIdsValue { target, section }.append_to(data)?;
    let room = (OBJECT_CARD_DATA - data.len()) / RldItem::SIZE;
    let shares = |it: &&Relocation| (it.target, it.section) == (target, section);
    let count = relocations.iter().take(room).take_while(shares).count();
    for (relocation, number) in relocations.iter().zip(1..=count) {
        let flags = RldItemFlags::default()
            .with_branch(relocation.branch)
            .with_subtract(relocation.subtract)
            .with_continued(number < count)
            .with_length(relocation.length.wrapping_sub(1))?;
        let address = relocation.address;
        RldItemValue { flags, address }.append_to(data)?;
    }
    Ok(&relocations[count..])
}
