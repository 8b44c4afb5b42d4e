//! Modules, whose ESD, TXT and RLD cards the relocatable library joins into longer records
//! (Figures 9 and 61 to 65).

use lommon_s360::object::{self, EsdKind, Reader, Record, Relocation};
use lommon_specs::dos::{
    MODULE_ESD_DATA, ModuleBlock, ModuleBlockValue, ModuleRecord, ModuleRecordValue,
};
use lommon_specs::s360::{
    ESD_ITEMS_PER_CARD, EsdItem, EsdItemMut, OBJECT_CARD_DATA, ObjectCardType, ObjectId, RldIds,
    RldItem,
};

use super::{Entry, Error, Library, Member};
use crate::CardImage;
use crate::printout::image;

type Bytes = [u8; ModuleRecord::SIZE];

/// The content of an ESD, TXT or RLD card or record.
#[derive(Clone, Debug)]
struct Run {
    kind: ObjectCardType,
    address: u32,
    id: ObjectId,
    data: Vec<u8>,
}

pub(crate) fn member(name: &str, cards: &[CardImage]) -> Result<Member, Error> {
    let mut data = Vec::new();
    for pair in records(cards)?.chunks(ModuleBlock::RECORDS.len() / ModuleRecord::SIZE) {
        let mut block = ModuleBlockValue {
            count: pair.len() as u8,
            ..ModuleBlockValue::default()
        };
        block.records[..pair.len()].copy_from_slice(pair);
        block.append_to(&mut data)?;
    }
    Member::new(Library::Relocatable, Entry::named(name), data)
}

/// The cards of a module's blocks, if these are sound.
pub(super) fn cards(data: &[u8]) -> Option<Vec<CardImage>> {
    let mut cards = Vec::new();
    for block in data.chunks(ModuleBlock::SIZE) {
        let block = ModuleBlock::new(block).ok()?;
        for record in block.records().take(block.count().into()) {
            match Run::read(record) {
                Some(run) => run.cut_into(&mut cards)?,
                None => cards.push(image(record)),
            }
        }
    }
    Some(cards)
}

fn padded(card: &[u8]) -> Bytes {
    let mut record = ModuleRecord::BLANK;
    record[..card.len()].copy_from_slice(card);
    record
}

fn records(cards: &[CardImage]) -> Result<Vec<Bytes>, Error> {
    let (mut records, mut open) = (Vec::new(), None::<Run>);
    for card in tidy(cards) {
        let record = padded(&card);
        let run = Run::read(&record).filter(|run| run.data.len() <= OBJECT_CARD_DATA);
        match (open.as_mut(), run) {
            (Some(open), Some(run)) if open.leads_to(&run) => open.join(run),
            (_, run) => {
                records.extend(open.take().map(|run| run.to_record()).transpose()?);
                records.extend(run.is_none().then_some(record));
                open = run;
            }
        }
    }
    records.extend(open.map(|run| run.to_record()).transpose()?);
    Ok(records)
}

/// Punches RLD cards afresh, since an old librarian may have cut them inside an item, and clears the
/// mark that it left on ESD items. A card that makes no sense stays, for the linkage editor to report.
fn tidy(cards: &[CardImage]) -> Vec<CardImage> {
    let (mut reader, mut tidied) = (Reader::default(), Vec::new());
    for card in cards {
        match reader.read(card) {
            Ok(Record::Relocations(relocations)) => {
                tidied.extend(rld_cards(relocations).unwrap_or(vec![*card]));
            }
            Ok(Record::Symbols(symbols)) => {
                let mut card = *card;
                let (items, _) = card[ModuleRecord::DATA.start..].as_chunks_mut();
                for item in items.iter_mut().take(symbols.len()) {
                    let mut item = EsdItemMut::from_array(item);
                    item.set_type(item.view().r#type().with_zone_wrapping(0));
                }
                tidied.push(card);
            }
            _ => tidied.push(*card),
        }
    }
    tidied
}

fn rld_cards(relocations: Vec<Relocation>) -> Option<Vec<CardImage>> {
    let mut module = object::Module::default();
    module.relocations = relocations;
    let deck = module.to_bytes().ok()?;
    let (_end, cards) = deck.as_chunks().0.split_last()?;
    Some(cards.to_vec())
}

impl Run {
    fn read(record: &Bytes) -> Option<Self> {
        let record = ModuleRecord::from_array(record);
        let kind = ObjectCardType(record.r#type());
        let count = match kind {
            ObjectCardType::ESD => usize::from(record.count()).next_multiple_of(EsdItem::SIZE),
            ObjectCardType::TXT | ObjectCardType::RLD => record.count().into(),
            _ => return None,
        };
        Some(Self {
            kind,
            address: record.address(),
            id: ObjectId(record.id()),
            data: record.data().get(..count).filter(|_| count > 0)?.to_vec(),
        })
    }

    fn to_record(&self) -> Result<Bytes, Error> {
        let mut record = ModuleRecordValue {
            r#type: self.kind.0,
            address: self.address,
            count: self.data.len() as u16,
            id: self.id.0,
            ..ModuleRecordValue::default()
        };
        record.data.fill(lommon_field::CodePage::Cp037.blank());
        record.data[..self.data.len()].copy_from_slice(&self.data);
        Ok(padded(&record.to_bytes()?))
    }

    /// Whether `next` can go on in the same record.
    fn leads_to(&self, next: &Self) -> bool {
        let length = self.data.len() + next.data.len();
        let follows = match self.kind {
            ObjectCardType::TXT => {
                next.id == self.id && next.address == self.address + self.data.len() as u32
            }
            ObjectCardType::ESD => {
                let (taken, wanted) = (numbered_items(&self.data), numbered_items(&next.data));
                let is_next =
                    taken == 0 || wanted == 0 || next.id.0 == self.id.0.wrapping_add(taken);
                is_next && length <= MODULE_ESD_DATA
            }
            _ => true,
        };
        next.kind == self.kind && follows && length <= ModuleRecord::DATA.len()
    }

    fn join(&mut self, next: Self) {
        if self.kind == ObjectCardType::ESD && numbered_items(&self.data) == 0 {
            self.id = next.id;
        }
        self.data.extend(next.data);
    }

    fn cut_into(mut self, cards: &mut Vec<CardImage>) -> Option<()> {
        while !self.data.is_empty() {
            let length = match self.kind {
                ObjectCardType::ESD => ESD_ITEMS_PER_CARD * EsdItem::SIZE,
                ObjectCardType::RLD => whole_runs(&self.data),
                _ => OBJECT_CARD_DATA,
            };
            let data = self.data.drain(..length.min(self.data.len())).collect();
            let mut card = Self { data, ..self };
            match self.kind {
                ObjectCardType::ESD => match numbered_items(&card.data) {
                    0 => card.id = ObjectId::BLANK,
                    taken => self.id.0 = self.id.0.wrapping_add(taken),
                },
                ObjectCardType::TXT => self.address += card.data.len() as u32,
                _ => {}
            }
            cards.push(image(&card.to_record().ok()?));
        }
        Some(())
    }
}

/// How many ESD items take an ESID, which entry points do not (Figure 65).
fn numbered_items(data: &[u8]) -> u16 {
    let items = data.as_chunks().0.iter().map(EsdItem::from_array);
    items
        .filter(|item| item.r#type().kind() != EsdKind::ENTRY)
        .count() as u16
}

/// How many bytes of RLD items fit a card, ending with a whole run if one does.
fn whole_runs(data: &[u8]) -> usize {
    let card = &data[..data.len().min(OBJECT_CARD_DATA)];
    let (mut at, mut whole) = (RldIds::SIZE, None);
    while let Some(item) = card.get(at..).and_then(|rest| RldItem::new(rest).ok()) {
        at += RldItem::SIZE;
        if !item.flags().continued() {
            whole = Some(at);
            at += RldIds::SIZE;
        }
    }
    whole.unwrap_or(OBJECT_CARD_DATA)
}
