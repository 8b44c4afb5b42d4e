//! `// EXEC ASSEMBLY`: a program's source, or the macros of a supervisor.

use lommon_field::hex;
use lommon_media::cards::{Card, Format};
use lommon_s360::asm::{self, System};
use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::{
    ASSEMBLER_PROGRAM, ASSEMBLER_SUBLIBRARY, COPY_VERB, SUPERVISOR_PHASE_CARD, job_messages,
};

use super::Control;
use crate::Printout;
use crate::generation::{self, Generation};
use crate::ipl::Class;
use crate::printout::{NEW_PAGE, image, numbered};
use crate::supervisor::{Outcome, SYSPCH};

/// The bytes of a supervisor's macros that one DC statement holds.
const CONSTANT_SIZE: usize = 16;
/// The most cards of one assembly, with the books that it copies.
const MOST_CARDS: usize = 1_000_000;

impl Control<'_> {
    pub(super) fn assemble(&mut self) -> Outcome<Printout> {
        let cards = self.read_input(false)?;
        let mut printout = Printout::default();
        let deck = match generation::is_source(&cards) {
            true => assemble_supervisor(&cards, &mut printout)?,
            false => self.assemble_program(&self.copy_books(cards)?, &mut printout)?,
        };
        let (options, linkage) = (
            self.system.comreg().translator(),
            self.system.comreg().linkage(),
        );
        if !options.list() {
            printout.printed.clear();
        }
        if let Some(first) = printout.printed.first_mut() {
            first.insert(0, NEW_PAGE);
        }
        // A job that links has no use for cards that nothing would keep.
        if options.deck() && (!linkage.open() || self.keeps_punched_cards()) {
            printout.punched = deck.iter().map(|card| image(card.bytes())).collect();
        }
        if linkage.open() {
            self.job.syslnk.extend(deck);
        }
        Ok(printout)
    }

    fn assemble_program(&mut self, cards: &[Card], printout: &mut Printout) -> Outcome<Vec<Card>> {
        let file = cards
            .first()
            .map(Card::place)
            .or(self.place.as_ref())
            .map_or("", |it| it.file());
        let assembly = asm::assemble_cards(file, cards, &System::Dos.into());
        printout.printed = assembly.listing.lines().to_vec();
        printout.failed = assembly.output().is_none();
        for diagnostic in assembly.diagnostics.iter().map(ToString::to_string) {
            if !self.system.comreg().translator().list() {
                self.system.announce(Area::Bg, &diagnostic)?;
            }
            self.summary.warnings.push(diagnostic);
        }
        Ok(assembly
            .output()
            .map(|deck| deck.cards(ASSEMBLER_PROGRAM))
            .unwrap_or_default())
    }

    /// Puts a book in the place of each COPY.
    fn copy_books(&self, cards: Vec<Card>) -> Outcome<Vec<Card>> {
        let mut source = Vec::new();
        for card in cards {
            let Some(name) = copied_name(&card) else {
                source.push(card);
                continue;
            };
            source.extend(self.book_for(&card, &name)?);
            if source.len() > MOST_CARDS {
                let cause = format!("with its books, the source passes {MOST_CARDS} cards");
                return refuse(&card, &cause);
            }
        }
        Ok(source)
    }

    fn book_for(&self, copy: &Card, name: &str) -> Outcome<Vec<Card>> {
        let sublibrary = ASSEMBLER_SUBLIBRARY.chars().next().unwrap_or_default();
        let title = format!("{sublibrary}.{name}");
        let Some(book) = self.system.sysres()?.book(sublibrary, name)? else {
            return refuse(copy, &format!("the library has no book {title}"));
        };
        let cards = numbered(&title, &book);
        match cards.iter().find(|card| copied_name(card).is_some()) {
            Some(inner) => refuse(inner, "a book that is copied may not hold another COPY"),
            None => Ok(cards),
        }
    }

    fn keeps_punched_cards(&self) -> bool {
        self.system.device_of(SYSPCH).is_some_and(|device| {
            let address = self.system.address(device);
            let is_attached = self.system.machine.device(address).is_some();
            is_attached && !self.system.files.unsaved.contains(&address)
                || self.system.class(device) != Class::Punch
        })
    }
}

/// The book that a card names, if it is a COPY.
fn copied_name(card: &Card) -> Option<String> {
    let text = card.text();
    let mut fields = text.strip_prefix(' ')?.split_whitespace();
    let is_copy = fields.next()?.eq_ignore_ascii_case(COPY_VERB);
    fields.next().filter(|_| is_copy).map(str::to_uppercase)
}

fn refuse<T>(card: &Card, cause: &str) -> Outcome<T> {
    Err(job_messages::invalid_statement(format!("{}: {cause}", card.place())).into())
}

/// A supervisor's phase holds its macros as they are, to be read at the next IPL.
fn assemble_supervisor(cards: &[Card], printout: &mut Printout) -> Outcome<Vec<Card>> {
    let invalid = |cause: String| job_messages::invalid_statement(cause);
    Generation::read(cards).map_err(|error| invalid(error.to_string()))?;
    printout.printed = cards.iter().map(Card::text).collect();
    let text: Vec<u8> = cards.iter().flat_map(|card| image(card.bytes())).collect();
    let constant = |bytes| format!(" DC X'{}'\n", hex::encode(bytes));
    let constants: String = text.chunks(CONSTANT_SIZE).map(constant).collect();
    let source = format!("MACROS START 0\n{constants} END\n");
    let deck =
        asm::assemble(ASSEMBLER_PROGRAM, source.as_bytes(), &System::Dos.into()).into_result();
    let mut deck = deck
        .map_err(|error| invalid(error.to_string()))?
        .cards(ASSEMBLER_PROGRAM);
    let phase = Format::COLUMNS_80.card(SUPERVISOR_PHASE_CARD, cards[0].place().clone());
    deck.insert(0, phase.map_err(|error| invalid(error.to_string()))?);
    Ok(deck)
}
