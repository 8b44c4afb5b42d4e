//! The state of an assembly: its statements, sections and location counter.

use std::collections::HashMap;

use lommon_field::suggest;

use super::listing::{self, Control};
use super::symbols::Symbols;
use super::{
    Checked, Dialect, Location, Piece, Relocation, Scanner, Section, SectionId, SectionKind,
    Statement, Value,
};
use crate::{Assembly, Diagnostic, Listing};

/// Counted in bytes of text and steps of address constants. With ORG and duplication factors, a
/// short source could otherwise take any amount of memory and time.
const MOST_WORK: u64 = 64 << 20;
/// Looking for a near spelling reads every name, so only the first errors get one.
const MOST_HINTS: usize = 50;

/// An assembly under way.
pub struct Program {
    /// Whose source it is.
    pub dialect: Dialect,
    /// In the order of first mention.
    pub sections: Vec<Section>,
    named: HashMap<(SectionKind, String), SectionId>,
    pub(super) lines: Vec<Line>,
    pub(super) symbols: Symbols,
    current: Option<SectionId>,
    mark: Mark,
    work: u64,
    errors: usize,
}

/// A statement, and what came of it.
pub(super) struct Line {
    pub(super) statement: Statement,
    pub(super) location: Option<Location>,
    /// Zeros that align it.
    pub(super) padding: Option<Piece>,
    pub(super) text: Option<Piece>,
    /// For the listing's address columns.
    pub(super) values: Vec<Value>,
    pub(super) control: Option<Control>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

/// A statement, and what `*` means in it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    /// The statement's index.
    pub statement: usize,
    location: Option<Location>,
    length: u32,
}

impl Mark {
    /// The same statement, with `*` standing for `other`'s location.
    #[must_use]
    pub fn located_as(self, other: Self) -> Self {
        let statement = self.statement;
        Self { statement, ..other }
    }
}

impl Program {
    /// A program with no statements yet.
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            sections: Vec::new(),
            named: HashMap::new(),
            lines: Vec::new(),
            symbols: Symbols::default(),
            current: None,
            mark: Mark::default(),
            work: 0,
            errors: 0,
        }
    }

    /// Makes `statement` the current one, in the first pass.
    pub fn begin(&mut self, statement: Statement) {
        self.mark = Mark {
            statement: self.lines.len(),
            location: self.current.map(|section| self.counter(section)),
            length: 1,
        };
        self.lines.push(Line {
            statement,
            location: None,
            padding: None,
            text: None,
            values: Vec::new(),
            control: None,
            diagnostics: Vec::new(),
        });
    }

    /// The current statement.
    pub fn statement(&self) -> &Statement {
        &self.lines[self.mark.statement].statement
    }

    /// Reads `operands` in this program's dialect.
    pub fn scan<'a>(&self, operands: &'a str) -> Scanner<'a> {
        Scanner::new(operands, self.dialect)
    }

    /// Where the program is now.
    pub fn mark(&self) -> Mark {
        self.mark
    }

    /// Goes back to a statement, in the second pass.
    pub fn resume(&mut self, mark: Mark) {
        self.mark = mark;
    }

    /// Does `work` as if at an earlier mark.
    pub fn at<T>(&mut self, mark: Mark, work: impl FnOnce(&mut Self) -> T) -> T {
        let now = std::mem::replace(&mut self.mark, mark);
        let outcome = work(self);
        self.mark = now;
        outcome
    }

    /// Records an error in the current statement, if there was one.
    pub fn check(&mut self, outcome: Checked) {
        if let Err(cause) = outcome {
            self.report(true, cause);
        }
    }

    /// The same in the first pass. The label is defined anyway, so that its users draw no errors.
    pub fn check_placed(&mut self, outcome: Checked) {
        if outcome.is_err() && !self.statement().label.is_empty() {
            let here = self.mark.location.map(|location| Value::at(location, 1));
            // A second error in this statement would tell nothing new.
            let _ = self.define_label(here.unwrap_or(Value::number(0)));
        }
        self.check(outcome);
    }

    /// Records a warning about the current statement.
    pub fn warn(&mut self, cause: String) {
        self.report(false, cause);
    }

    fn report(&mut self, is_error: bool, mut cause: String) {
        self.errors += usize::from(is_error);
        let line = self.line();
        if let Some(name) = &line.statement.generated_by {
            cause += &format!(" (in the macro {name})");
        }
        let diagnostic = Diagnostic {
            is_error,
            place: line.statement.place.to_string(),
            line: Some(line.statement.place.number()),
            cause,
        };
        if line.diagnostics.iter().all(|old| old.is_error != is_error) {
            line.diagnostics.push(diagnostic);
        }
    }

    /// ``; did you mean `NAME`?``, or nothing.
    pub(super) fn hint<'a>(&self, word: &str, known: impl Iterator<Item = &'a str>) -> String {
        let hint = (self.errors < MOST_HINTS).then(|| suggest::hint(word, known));
        hint.unwrap_or_default()
    }

    pub(super) fn line(&mut self) -> &mut Line {
        &mut self.lines[self.mark.statement]
    }

    /// Shows a value beside the statement in the listing.
    pub fn show(&mut self, value: Value) {
        self.line().values.push(value);
    }

    /// The section of this kind and name, if there is one.
    pub fn find_section(&self, kind: SectionKind, name: &str) -> Option<SectionId> {
        self.named.get(&(kind, name.to_owned())).copied()
    }

    /// The section of this kind and name, made if it is new.
    pub fn section_named(&mut self, kind: SectionKind, name: &str) -> SectionId {
        let next = SectionId(self.sections.len());
        let section = *self.named.entry((kind, name.to_owned())).or_insert(next);
        if section == next {
            self.sections.push(Section {
                name: name.to_owned(),
                kind,
                origin: 0,
                size: 0,
                counter: 0,
            });
        }
        section
    }

    /// One section.
    pub fn section(&self, section: SectionId) -> &Section {
        &self.sections[section.0]
    }

    /// The control section that came first.
    pub fn first_control_section(&self) -> Option<SectionId> {
        let mut kinds = self.sections.iter().map(|section| section.kind);
        let first = kinds.position(|kind| kind == SectionKind::Control);
        first.map(SectionId)
    }

    /// Goes on in `section`, from where its counter was left.
    pub fn enter(&mut self, section: SectionId) {
        self.current = Some(section);
        self.settle_at(self.counter(section), 1);
    }

    /// What `*` stands for. If no section has begun, one without a name does.
    pub fn location(&mut self) -> Location {
        if let Some(location) = self.mark.location {
            return location;
        }
        let section = self.section_named(SectionKind::Control, "");
        self.enter(section);
        self.counter(section)
    }

    /// The value of `*`.
    pub fn here(&mut self) -> Value {
        Value::at(self.location(), self.mark.length)
    }

    /// Makes `*` stand for another byte of the current statement.
    pub(super) fn move_mark(&mut self, location: Location) {
        self.mark.location = Some(location);
    }

    fn counter(&self, section: SectionId) -> Location {
        let offset = self.section(section).counter;
        Location { section, offset }
    }

    fn settle_at(&mut self, location: Location, length: u32) {
        self.mark.location = Some(location);
        self.mark.length = length;
        self.line().location = Some(location);
    }

    /// Sets the current section's location counter.
    pub fn set_counter(&mut self, offset: u64) -> Checked {
        let storage = self.dialect.storage();
        let section = self.location().section;
        let section = &mut self.sections[section.0];
        if u64::from(section.origin) + offset > u64::from(storage) {
            return Err(format!(
                "the program goes past the last address, X'{:X}'",
                storage - 1
            ));
        }
        section.counter = offset as u32;
        section.size = section.size.max(section.counter);
        Ok(())
    }

    /// Takes `size` bytes at the next multiple of `boundary`, for a statement that makes no text.
    pub fn reserve(&mut self, boundary: u32, size: u64) -> Checked<Location> {
        let mut location = self.location();
        location.offset = location.offset.next_multiple_of(boundary);
        self.set_counter(u64::from(location.offset).saturating_add(size))?;
        self.settle_at(location, size.clamp(1, u32::MAX.into()) as u32);
        Ok(location)
    }

    /// The same for a statement that makes text. Bytes skipped to reach the boundary are zeros.
    pub fn allot(&mut self, boundary: u32, size: u64) -> Checked<Location> {
        let before = self.location();
        let location = self.reserve(boundary, size)?;
        self.spend(size)?;
        let zeros = vec![0; (location.offset - before.offset) as usize];
        self.line().padding = self.piece(before, zeros, Vec::new());
        Ok(location)
    }

    /// Counts work against the limit for one assembly.
    pub fn spend(&mut self, work: u64) -> Checked {
        self.work = self.work.saturating_add(work);
        if self.work > MOST_WORK {
            let limit = MOST_WORK >> 20;
            return Err(format!("the source expands past the limit of {limit} MB"));
        }
        Ok(())
    }

    /// Sets the text of the current statement, in the second pass.
    pub fn emit(&mut self, bytes: Vec<u8>, relocations: Vec<Relocation>) {
        let location = self.line().location;
        self.line().text = location.and_then(|location| self.piece(location, bytes, relocations));
    }

    fn piece(
        &self,
        location: Location,
        bytes: Vec<u8>,
        relocations: Vec<Relocation>,
    ) -> Option<Piece> {
        let has_text = self.section(location.section).kind == SectionKind::Control;
        (has_text && !bytes.is_empty()).then_some(Piece {
            location,
            bytes,
            relocations,
        })
    }

    /// All text in the order of the source, with the index of each piece's statement.
    pub fn text(&self) -> impl Iterator<Item = (usize, &Piece)> {
        self.lines.iter().enumerate().flat_map(|(index, line)| {
            let pieces = line.padding.iter().chain(&line.text);
            pieces.map(move |piece| (index, piece))
        })
    }

    /// The assembled address of a location.
    pub fn address_of(&self, location: Location) -> u32 {
        self.section(location.section).origin + location.offset
    }

    /// What a value comes to with each section at its assembled address.
    pub fn assembled(&self, value: &Value) -> i64 {
        let origin = |&(section, count): &(_, i64)| i64::from(self.section(section).origin) * count;
        value.offset + value.terms.iter().map(origin).sum::<i64>()
    }

    /// Ends the first pass. `rest` is what follows END, and is absent if there was no END.
    pub fn end_first_pass(&mut self, rest: Option<impl Iterator<Item = Statement>>) {
        let is_statement =
            |statement: &Statement| !statement.is_comment() && statement.label != "/*";
        match rest.map(|mut rest| rest.find(is_statement)) {
            None if self.is_empty() => {}
            None => self.warn("the source has no END statement".into()),
            Some(Some(statement)) => {
                let last = self.mark;
                self.begin(statement);
                self.warn("this line and any after it follow END, and are ignored".into());
                self.mark = last;
            }
            Some(None) => {}
        }
        self.complete_symbols();
    }

    /// Whether nothing but comments has been read.
    pub fn is_empty(&self) -> bool {
        self.lines.iter().all(|line| line.statement.is_comment())
    }

    /// Ends the assembly. `make` gives the object code, and is called only if all is well.
    pub fn finish<T>(mut self, make: impl FnOnce(&mut Self) -> Checked<T>) -> Assembly<T> {
        let mut diagnostics = self.lines.iter().flat_map(|line| &line.diagnostics);
        let output = match diagnostics.any(Diagnostic::is_error) {
            true => None,
            false => make(&mut self).map_err(|e| self.report(true, e)).ok(),
        };
        let listing = listing::write(&self);
        let diagnostics = self.lines.into_iter().flat_map(|line| line.diagnostics);
        Assembly {
            listing,
            diagnostics: diagnostics.collect(),
            output,
        }
    }

    /// The outcome for a source that cannot be assembled at all. `cause` names the file.
    pub fn refuse<T>(cause: String) -> Assembly<T> {
        Assembly {
            listing: Listing::default(),
            diagnostics: vec![Diagnostic {
                is_error: true,
                place: String::new(),
                line: None,
                cause,
            }],
            output: None,
        }
    }
}
