//! RSERV and SSERV: print and punch modules and books (section 8).
//!
//! What they punch is input for MAINT.

use lommon_field::{CodePage, Message, hex};
use lommon_media::cards::Card;
use lommon_media::ckd::Volume;
use lommon_s360::object::{CARD_SIZE, Reader, Record};
use lommon_specs::dos::maint::Books;
use lommon_specs::dos::{
    COMPRESSED_BOOK_OPTIONS, LIBRARIAN_SEQUENCE_DIGITS, PUNCHED_BOOK_END, PUNCHED_BOOK_HEADER,
    PUNCHED_MODULE_HEADER, rserv, rserv_messages, sserv, sserv_messages,
};

use super::select::Selection;
use super::{Run, Syntax};
use crate::CardImage;
use crate::link::card_text;
use crate::printout::{NEW_PAGE, image, numbered};
use crate::sysres::{Directory, Error, Library, Sysres, book};

static RSERV: Syntax<rserv::Statement> = Syntax {
    grammar: &rserv::GRAMMAR,
    invalid_operation: rserv_messages::invalid_operation,
    invalid_operand: rserv_messages::invalid_operand,
};

static SSERV: Syntax<sserv::Statement> = Syntax {
    grammar: &sserv::GRAMMAR,
    invalid_operation: sserv_messages::invalid_operation,
    invalid_operand: sserv_messages::invalid_operand,
};

/// What one statement asks for.
struct Request<'a> {
    card: &'a Card,
    selections: Result<Vec<Selection>, Message>,
    prints: bool,
    punches: bool,
    compresses: bool,
}

pub(super) fn modules(run: &mut Run<'_>, sysres: &Sysres<&mut Volume>) -> Result<(), Error> {
    let directory = sysres.directory(Library::Relocatable)?;
    while let Some((statement, card)) = run.statement(&RSERV) {
        let (operands, prints, punches) = match statement {
            rserv::Statement::Dsply(it) => (it.modules, true, false),
            rserv::Statement::Punch(it) => (it.modules, false, true),
            rserv::Statement::Dspch(it) => (it.modules, true, true),
            _ => continue,
        };
        let selections = match directory.is_allocated() {
            true => Selection::members(directory.library, &operands).map_err(RSERV.invalid_operand),
            false => Err(rserv_messages::no_library()),
        };
        let request = Request {
            card,
            selections,
            prints,
            punches,
            compresses: false,
        };
        request.serve(run, sysres.volume(), &directory)?;
    }
    end_punching(run);
    Ok(())
}

pub(super) fn books(run: &mut Run<'_>, sysres: &Sysres<&mut Volume>) -> Result<(), Error> {
    let directory = sysres.directory(Library::Source)?;
    while let Some((statement, card)) = run.statement(&SSERV) {
        let (mut operands, prints, punches) = match statement {
            sserv::Statement::Dsply(it) => (it.books, true, false),
            sserv::Statement::Punch(it) => (it.books, false, true),
            sserv::Statement::Dspch(it) => (it.books, true, true),
            _ => continue,
        };
        let compresses = operands.len() > 1 && operands.pop_if(|it| *it == Books::Cmprsd).is_some();
        let selections = match directory.is_allocated() {
            true => Selection::books(&operands).map_err(SSERV.invalid_operand),
            false => Err(sserv_messages::no_library()),
        };
        let request = Request {
            card,
            selections,
            prints,
            punches,
            compresses,
        };
        request.serve(run, sysres.volume(), &directory)?;
    }
    end_punching(run);
    Ok(())
}

fn end_punching(run: &mut Run<'_>) {
    if !run.printout.punched.is_empty() {
        let verb = lommon_specs::dos::link_job::Statement::EndOfData.verb();
        run.printout.punched.push(text_card(verb));
    }
}

impl Request<'_> {
    fn serve(
        &self,
        run: &mut Run<'_>,
        volume: &Volume,
        directory: &Directory,
    ) -> Result<(), Error> {
        let is_book = directory.library == Library::Source;
        for name in self.names(run, directory) {
            let cards = directory.cards(volume, &name)?.unwrap_or_default();
            if self.prints {
                let listing = if is_book {
                    book_listing
                } else {
                    module_listing
                };
                run.printout
                    .printed
                    .extend(listing(&name, &numbered(&name, &cards)));
            }
            match (self.punches, is_book) {
                (false, _) => {}
                (true, false) => run.printout.punched.extend(module_deck(&name, cards)),
                (true, true) => {
                    run.printout
                        .punched
                        .extend(book_deck(&name, cards, self.compresses))
                }
            }
        }
        Ok(())
    }

    /// The members asked for. Those that are missing draw a message.
    fn names(&self, run: &mut Run<'_>, directory: &Directory) -> Vec<String> {
        let mut names = Vec::new();
        if let Err(message) = &self.selections {
            run.refuse(message.clone(), Some(self.card));
        }
        for selection in self.selections.iter().flatten() {
            match selection.names(directory) {
                Ok(found) => names.extend(found),
                Err(name) => {
                    let hint = run.hint(name, directory);
                    let message = match directory.library {
                        Library::Source => sserv_messages::not_found(name, hint),
                        _ => rserv_messages::not_found(name, hint),
                    };
                    run.refuse(message, Some(self.card));
                }
            }
        }
        names
    }
}

fn text_card(text: &str) -> CardImage {
    image(&CodePage::Cp037.encode_text(text).unwrap_or_default())
}

fn number_cards(cards: &mut [CardImage]) {
    const WIDTH: usize = LIBRARIAN_SEQUENCE_DIGITS;
    for (card, number) in cards.iter_mut().zip(0..) {
        let digits = text_card(&format!("{:0WIDTH$}", number % 10usize.pow(WIDTH as u32)));
        card[CARD_SIZE - WIDTH..].copy_from_slice(&digits[..WIDTH]);
    }
}

fn module_deck(name: &str, mut cards: Vec<CardImage>) -> Vec<CardImage> {
    cards.insert(0, text_card(&format!("{PUNCHED_MODULE_HEADER}{name}")));
    number_cards(&mut cards);
    cards
}

fn book_deck(name: &str, mut cards: Vec<CardImage>, compresses: bool) -> Vec<CardImage> {
    let mut options = "";
    if compresses {
        (cards, options) = (book::compress_deck(&cards), COMPRESSED_BOOK_OPTIONS);
    }
    let header = [
        format!("{PUNCHED_BOOK_HEADER}{name}"),
        format!("{PUNCHED_BOOK_END}{name}{options}"),
    ];
    cards.splice(..0, header.map(|text| text_card(&text)));
    cards.push(text_card(PUNCHED_BOOK_END));
    if compresses {
        number_cards(&mut cards);
    }
    cards
}

fn book_listing(name: &str, cards: &[Card]) -> Vec<String> {
    let mut lines = vec![format!("{NEW_PAGE}BOOK {name}"), String::new()];
    lines.extend(cards.iter().map(card_text));
    lines
}

fn module_listing(name: &str, cards: &[Card]) -> Vec<String> {
    let mut lines = vec![format!("{NEW_PAGE}MODULE {name}"), String::new()];
    let mut reader = Reader::default();
    for card in cards {
        match reader.read(card.bytes()) {
            Ok(Record::Symbols(symbols)) => lines.extend(symbols.iter().map(|it| {
                let kind = it.kind.name().unwrap_or_default().to_uppercase();
                let (id, name, address, length) = (it.id, &it.name, it.address, it.length);
                format!(" ESD {id:04X} {address:06X} {name:<8} {kind:<8} LENGTH {length:06X}")
            })),
            Ok(Record::Text(text)) => {
                let words: Vec<_> = text.bytes.chunks(4).map(hex::encode).collect();
                let words = words.join(" ");
                lines.push(format!(
                    " TXT {:04X} {:06X} {words}",
                    text.section, text.address
                ));
            }
            Ok(Record::Relocations(items)) => lines.extend(items.iter().map(|it| {
                let kind = if it.branch { 'V' } else { 'A' };
                let sign = if it.subtract { '-' } else { '+' };
                let (section, address, length) = (it.section, it.address, it.length);
                format!(
                    " RLD {section:04X} {address:06X} {kind}L{length} {sign}{:04X}",
                    it.target
                )
            })),
            _ => lines.push(card_text(card)),
        }
    }
    lines
}
