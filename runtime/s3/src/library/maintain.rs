//! `$MAINT`, the library maintenance program.

use lommon_field::statement::Line;
use lommon_field::{Text, hex};
use lommon_media::cards::Card;
use lommon_specs::s3::maint::{self, CopyFrom, CopyTo, GRAMMAR, Selection, Statement};

use super::files::{announces_cards, is_cend, member_from_cards};
use super::{Drives, Entry, Error, Fault, Library, Member, Pack, Retain, Unit};
use crate::punched;

/// The bytes on a line of a printed module.
const DUMP_WIDTH: usize = 32;

/// What `$MAINT` has printed and punched.
#[derive(Debug, Default)]
pub(crate) struct Output {
    /// The statements, and what they asked to have printed.
    pub printed: Vec<String>,
    /// The cards.
    pub punched: Vec<punched::Image>,
}

/// Carries out the statements on `cards`, up to `// END` or their end.
///
/// Each statement is done and saved completely or not at all. After an error, another call goes
/// on with the next statement.
pub(crate) fn maintain(
    cards: &mut dyn Iterator<Item = Card>,
    drives: &mut Drives,
    output: &mut Output,
) -> Result<(), Error> {
    let mut run = Run {
        cards,
        drives,
        output,
    };
    while let Some(card) = run.cards.next() {
        if matches!(GRAMMAR.classify(&card.text()), Line::Blank | Line::Comment) {
            continue;
        }
        let done = match run.statement(&card)? {
            Statement::End => break,
            Statement::Copy(copy) if copy.from == CopyFrom::Reader => {
                let body = run
                    .cards_to_cend()
                    .ok_or_else(|| Fault::NoCend.at(card.place()))?;
                let member = member_from_cards(&copy, &card, &body)?;
                run.deliver(&copy, vec![member])
            }
            Statement::Copy(copy) => run.copy(&copy),
            Statement::Allocate(allocate) => run.allocate(&allocate),
            Statement::Delete(delete) => run.delete(&delete),
            Statement::Rename(rename) => run.rename(&rename),
            other => run.refuse(&other),
        };
        let saved = done.and_then(|()| run.drives.save());
        saved.map_err(|error| error.at(card.place()))?;
    }
    Ok(())
}

struct Run<'a> {
    cards: &'a mut dyn Iterator<Item = Card>,
    drives: &'a mut Drives,
    output: &'a mut Output,
}

impl Run<'_> {
    /// Reads and prints the statement that starts on `first`.
    fn statement(&mut self, first: &Card) -> Result<Statement, Error> {
        let texts = std::iter::once(first.text()).chain(self.cards.map(|card| card.text()));
        match GRAMMAR.parse(first.place().number(), texts) {
            Ok(parsed) => {
                self.output.printed.extend(parsed.cards);
                Ok(parsed.statement)
            }
            Err(error) => {
                // Its data must not be taken for statements if the run goes on.
                if error.cards.iter().any(|card| announces_cards(card)) {
                    self.cards_to_cend();
                }
                self.output.printed.extend(error.cards.iter().cloned());
                Err(Fault::bad_statement(error).at(first.place().file()))
            }
        }
    }

    fn cards_to_cend(&mut self) -> Option<Vec<Card>> {
        let mut body = Vec::new();
        loop {
            match self.cards.next()? {
                card if is_cend(&card) => return Some(body),
                card => body.push(card),
            }
        }
    }

    fn allocate(&mut self, statement: &maint::Allocate) -> Result<(), Error> {
        let pack = self.drives.pack_mut(statement.to)?;
        let mut sizes = pack.allocation()?;
        sizes.source = statement.source.unwrap_or(sizes.source);
        sizes.object = statement.object.unwrap_or(sizes.object);
        sizes.system = statement.system.unwrap_or(sizes.system);
        let kept = sizes.directory.min(sizes.object.saturating_sub(1)).max(1);
        sizes.directory = statement.directory_size.map_or(kept, u16::from);
        pack.allocate(sizes)
    }

    fn copy(&mut self, copy: &maint::Copy) -> Result<(), Error> {
        let CopyFrom::Pack { unit } = copy.from else {
            let reason = "a copy from a disk file is not supported; use FROM-READER";
            return Err(Fault::bad_statement(reason).into());
        };
        let (Some(library), Some(names)) = (copy.library, &copy.name) else {
            return Err(Fault::bad_statement("COPY needs LIBRARY and NAME").into());
        };
        let (pack, choice) = (self.drives.pack(unit)?, Choice { library, names });
        if (names, &copy.to) == (&Selection::Directory, &Some(CopyTo::Print)) {
            let mut listing = pack.listing()?;
            listing
                .entries
                .retain(|entry| choice.has_library(entry.library));
            self.output
                .printed
                .extend(listing.to_string().lines().map(String::from));
            return Ok(());
        }
        if copy.to == Some(CopyTo::Pack { unit }) && copy.new_name.is_none() {
            return Err(Fault::NoNewName.into());
        }
        choice.check(pack, unit, |_| true)?;
        let members = pack.members(|entry| choice.has(entry))?.into_iter();
        let members = members.map(|(_, member)| choice.renamed(member, copy.new_name.as_deref()));
        self.deliver(copy, members.collect::<Result<_, _>>()?)
    }

    fn deliver(&mut self, copy: &maint::Copy, members: Vec<Member>) -> Result<(), Error> {
        match copy.to {
            Some(CopyTo::Pack { unit }) => {
                let members = members.iter().map(|member| (member, copy.retain));
                self.drives.pack_mut(unit)?.put(members)?;
            }
            Some(CopyTo::Punch) => {
                let decks = members
                    .iter()
                    .map(|member| punched::punch_member(member, copy.retain));
                let decks: Vec<_> = decks.collect::<Result<_, _>>()?;
                self.output.punched.extend(decks.concat());
            }
            Some(CopyTo::Print) => self.output.printed.extend(members.iter().flat_map(printed)),
            _ => return Err(Fault::bad_statement("TO needs a unit, PRINT or PUNCH").into()),
        }
        Ok(())
    }

    fn delete(&mut self, statement: &maint::Delete) -> Result<(), Error> {
        let pack = self.drives.pack_mut(statement.from)?;
        let choice = Choice {
            library: statement.library,
            names: &statement.name,
        };
        let permanent = statement.retain.map(|retain| retain != Retain::Temporary);
        let retained_so = |entry: &Entry| permanent.is_none_or(|wanted| wanted == entry.permanent);
        choice.check(pack, statement.from, retained_so)?;
        pack.delete(|entry| choice.has(entry) && retained_so(entry))?;
        Ok(())
    }

    fn rename(&mut self, statement: &maint::Rename) -> Result<(), Error> {
        let library = Library::from_keyword(statement.library);
        let library = library.ok_or_else(|| Fault::bad_statement("RENAME needs one LIBRARY"))?;
        let pack = self.drives.pack_mut(statement.from)?;
        pack.rename(library, &statement.name, &statement.new_name)
    }

    fn refuse(&mut self, statement: &Statement) -> Result<(), Error> {
        let reason = match statement {
            Statement::Modify(modify) => {
                if modify.renumber != maint::ModifyRenumber::Only {
                    self.cards_to_cend();
                }
                "is not supported; get the member, edit it and put it back"
            }
            _ => "is out of place here",
        };
        Err(Fault::bad_statement(format_args!("{} {reason}", statement.verb())).into())
    }
}

/// The members that LIBRARY and NAME choose.
struct Choice<'a> {
    library: maint::Library,
    names: &'a Selection,
}

impl Choice<'_> {
    fn has_library(&self, library: Library) -> bool {
        Library::from_keyword(self.library).is_none_or(|chosen| chosen == library)
    }

    fn has(&self, entry: &Entry) -> bool {
        self.has_library(entry.library)
            && match self.names {
                Selection::Member { name } => entry.name == *name,
                Selection::Prefix { prefix } => entry.name.starts_with(prefix),
                _ => true,
            }
    }

    /// Refuses a library that is missing, and a name that finds nothing. ALL may find nothing.
    fn check(&self, pack: &Pack, unit: Unit, also: impl Fn(&Entry) -> bool) -> Result<(), Error> {
        let listing = pack.listing()?;
        if let Some(library) = Library::from_keyword(self.library) {
            let space = if library.is_text() {
                listing.source
            } else {
                listing.object
            };
            space.ok_or_else(|| Fault::NoLibrary(library).at(unit))?;
        }
        let wanted = match self.names {
            Selection::All => return Ok(()),
            Selection::Member { name } => name.clone(),
            Selection::Prefix { prefix } => format!("starting with {prefix}"),
            _ => return Err(Fault::bad_statement("a directory can only be printed").into()),
        };
        if listing
            .entries
            .iter()
            .any(|entry| self.has(entry) && also(entry))
        {
            return Ok(());
        }
        Err(Fault::NotFound(format!("{wanted} in library {} on {unit}", self.library)).into())
    }

    /// NEWNAME replaces the name, or the start of it, that NAME gave.
    fn renamed(&self, member: Member, new_name: Option<&str>) -> Result<Member, Fault> {
        let name = match (new_name, self.names) {
            (None, _) => return Ok(member),
            (Some(new), Selection::Member { .. }) => new.to_owned(),
            (Some(new), Selection::Prefix { prefix }) => member.name().replacen(prefix, new, 1),
            _ => return Err(Fault::bad_statement("one NEWNAME cannot rename ALL")),
        };
        Ok(member.named(&name))
    }
}

/// A member under a heading: its lines, or a module's bytes in hex.
fn printed(member: &Member) -> Vec<String> {
    let mut lines = vec![format!("{} {}", member.library(), member.name())];
    match member {
        Member::Source(source) | Member::Procedure(source) => {
            let text = |line: &Vec<u8>| Text::new(line, Default::default()).to_string();
            lines.extend(source.lines.iter().map(text));
        }
        Member::Module(module) => {
            for (bytes, offset) in module
                .data
                .chunks(DUMP_WIDTH)
                .zip((0..).step_by(DUMP_WIDTH))
            {
                let words: Vec<_> = bytes.chunks(4).map(hex::encode).collect();
                lines.push(format!("{offset:04X}  {}", words.join(" ")));
            }
        }
    }
    lines
}
