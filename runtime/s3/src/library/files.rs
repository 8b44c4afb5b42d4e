//! Members as files and as decks.

use std::path::Path;

use lommon_field::statement::{Line, Parsed};
use lommon_media::cards::{self, Card, Format};
use lommon_specs::s3::maint::{self, Selection, Statement};
use lommon_specs::s3::{END_OF_DECK_MARK, FROM_READER, PunchedKind, ocl};

use super::member::object_length;
use super::{Address, Error, Fault, Library, Member, Module, Retain, Source};
use crate::load_module::{LoadModule, is_load_module};
use crate::object::{self, RECORD_SIZE};
use crate::punched;

/// A member that a file offers for cataloging.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Offered {
    /// The member.
    pub member: Member,
    /// The RETAIN code of its COPY statement, if it has one.
    pub retain: Option<Retain>,
}

impl Offered {
    /// The members in a load module, in object records, in a punched deck or in plain text.
    ///
    /// Plain text loses its trailing blank lines, and takes its name from the file's.
    /// It is a procedure if it starts with an OCL statement, unless `text_library` says otherwise.
    pub fn read(
        file: &str,
        content: &[u8],
        text_library: Option<Library>,
    ) -> Result<Vec<Self>, Error> {
        let plain = |member| Self {
            member,
            retain: None,
        };
        if let Some(modules) = binary_modules(content).map_err(|error| error.at(file))? {
            return Ok(modules.into_iter().map(Member::Module).map(plain).collect());
        }
        let mut cards = Format::COLUMNS_96
            .read(file, content)
            .map_err(punched::Error::from)?;
        while cards.pop_if(|card| card.is_blank()).is_some() {}
        if cards.is_empty() {
            return Err(Fault::bad_member("the file is empty").at(file));
        }
        let deck = without_filler(&cards);
        let may_be_faulty = !text_library.is_some_and(Library::is_text);
        if copy_statement(deck)?.is_some()
            || punched::starts_module(deck)
            || may_be_faulty && punched::resembles_module(deck)
        {
            return Self::from_deck(deck);
        }
        let stem = Path::new(file).file_stem().unwrap_or_default();
        let name = stem.to_string_lossy().to_uppercase();
        let library = text_library.unwrap_or_else(|| guess_library(&cards));
        Ok(vec![plain(Member::text(library, source(name, &cards)))])
    }

    fn from_deck(mut cards: &[Card]) -> Result<Vec<Self>, Error> {
        let mut offered = Vec::new();
        while let Some(first) = cards.first() {
            let (member, retain, used) = match copy_statement(cards)? {
                Some((copy, start)) => {
                    let length = cards[start..].iter().position(is_cend);
                    let end = start + length.ok_or_else(|| Fault::NoCend.at(first.place()))?;
                    let member = member_from_cards(&copy, first, &cards[start..end])?;
                    (member, Some(copy.retain), end + 1)
                }
                None => {
                    let (module, used) = punched::read_module(cards)?;
                    (Member::Module(module), None, used)
                }
            };
            offered.push(Self { member, retain });
            cards = without_filler(&cards[used..]);
        }
        Ok(offered)
    }
}

impl Member {
    /// The content of its file: a `.load`, an `.obj`, or lines of text.
    pub fn to_file(&self) -> Result<Vec<u8>, Error> {
        match self {
            Self::Source(source) | Self::Procedure(source) => {
                Ok(Format::COLUMNS_96.to_text(&source.lines).into_bytes())
            }
            Self::Module(module) if module.library() == Library::Object => Ok(module.data.clone()),
            Self::Module(module) => Ok(load_file(module)?),
        }
    }
}

fn load_file(module: &Module) -> Result<Vec<u8>, Fault> {
    let mut entry = module.entry.clone();
    let on_pack = Address::from_cs(entry.disk_address).filter(|at| at.index() > 0);
    entry.disk_address = 0;
    match (LoadModule::from_member(entry, module.data.clone()), on_pack) {
        (Ok(load), _) => Ok(load.to_bytes()),
        (Err(error), None) => Err(Fault::bad_member(error)),
        (Err(error), Some(at)) => {
            let reason = format!("O {}, which starts there: {error}", module.entry.name);
            Err(Fault::damaged(at, reason))
        }
    }
}

/// The modules of a `.load` or an `.obj`, if the file is one.
fn binary_modules(content: &[u8]) -> Result<Option<Vec<Module>>, Error> {
    if cards::is_text(content) || !content.contains(&0) {
        return Ok(None);
    }
    if is_load_module(content) {
        let load = LoadModule::read(content).map_err(Fault::bad_member)?;
        let (entry, data) = (load.entry().clone(), load.sectors().to_vec());
        return Ok(Some(vec![Module { entry, data }]));
    }
    if !object::is_object(content) {
        let reason = "not a load module, object modules, a punched deck or text";
        return Err(Fault::bad_member(reason).into());
    }
    object::read(content).map_err(Fault::bad_member)?;
    // The records are kept as they are; only the filler between modules is dropped.
    let (mut modules, mut rest) = (Vec::new(), content);
    while rest.len() >= RECORD_SIZE {
        if PunchedKind(rest[0]) == PunchedKind::SYMBOLS {
            modules.push(Module::from_records(rest)?);
        }
        rest = &rest[object_length(rest).unwrap_or(RECORD_SIZE)..];
    }
    Ok(Some(modules))
}

/// The member on the cards between a COPY FROM-READER statement and its CEND.
pub(super) fn member_from_cards(
    copy: &maint::Copy,
    first: &Card,
    body: &[Card],
) -> Result<Member, Error> {
    let wrong = |fault: Fault| fault.at(first.place());
    let library = copy.library.and_then(Library::from_keyword);
    let (Some(library), Some(Selection::Member { name })) = (library, &copy.name) else {
        let reason = "cards are copied to one LIBRARY under one NAME";
        return Err(wrong(Fault::bad_statement(reason)));
    };
    let name = copy.new_name.as_ref().unwrap_or(name);
    if body.iter().all(Card::is_blank) {
        return Err(wrong(Fault::bad_member("no cards come before its CEND")));
    }
    if library.is_text() {
        return Ok(Member::text(library, source(name.clone(), body)));
    }
    let (module, used) = punched::read_module(body)?;
    if let Some(extra) = body[used..].iter().find(|card| !card.is_blank()) {
        return Err(Fault::bad_member("expected // CEND after the E card").at(extra.place()));
    }
    if module.library() != library {
        let reason = format!(
            "LIBRARY is {library}, but the cards hold an {} module",
            module.library()
        );
        return Err(wrong(Fault::BadMember(reason)));
    }
    Ok(Member::Module(module).named(name))
}

pub(super) fn is_cend(card: &Card) -> bool {
    punched::statement(card) == Some(Statement::Cend)
}

/// Whether a statement, sound or not, says that the cards of a member follow it.
pub(super) fn announces_cards(text: &str) -> bool {
    let mut words = text.split([' ', ',']);
    words.any(|word| word.eq_ignore_ascii_case(FROM_READER))
}

/// The COPY statement that starts a deck, and the number of its cards. A faulty one is an error,
/// or its deck would pass for text.
fn copy_statement(cards: &[Card]) -> Result<Option<(maint::Copy, usize)>, Error> {
    let is_statement = |card: &&Card| maint::GRAMMAR.classify(&card.text()) == Line::Statement;
    let Some(first) = cards.first().filter(is_statement) else {
        return Ok(None);
    };
    match maint::GRAMMAR.parse(first.place().number(), cards.iter().map(Card::text)) {
        Ok(Parsed {
            statement: Statement::Copy(copy),
            cards,
            ..
        }) if copy.from == maint::CopyFrom::Reader => Ok(Some((copy, cards.len()))),
        Err(error) if error.cards.iter().any(|card| announces_cards(card)) => {
            Err(Fault::bad_statement(error).at(first.place().file()))
        }
        _ => Ok(None),
    }
}

/// Passes over what may lie between decks: blank cards, comments, `/*` and `// END`.
fn without_filler(cards: &[Card]) -> &[Card] {
    let is_filler = |card: &&Card| {
        let text = card.text();
        matches!(maint::GRAMMAR.classify(&text), Line::Blank | Line::Comment)
            || text.starts_with(END_OF_DECK_MARK)
            || punched::statement(card) == Some(Statement::End)
    };
    &cards[cards.iter().take_while(is_filler).count()..]
}

fn guess_library(cards: &[Card]) -> Library {
    let mut lines = cards.iter().map(|card| ocl::GRAMMAR.classify(&card.text()));
    match lines.find(|line| !matches!(line, Line::Blank | Line::Comment)) {
        Some(Line::Statement) => Library::Procedure,
        _ => Library::Source,
    }
}

fn source(name: String, cards: &[Card]) -> Source {
    let lines = cards.iter().map(|card| punched::image(card).to_vec());
    Source {
        name,
        lines: lines.collect(),
    }
}
