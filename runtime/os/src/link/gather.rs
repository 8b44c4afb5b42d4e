//! Obeys the statements of one module, reads what they include, and calls the libraries.

use std::borrow::Cow;
use std::collections::HashMap;

use lommon_media::cards::Place;
use lommon_specs::os::link::{Call, Source, Statement};
use lommon_specs::os::{OUTPUT_LIBRARY, TEMPORARY_NAME, link_messages};

use super::program::{Index, Program, Start};
use super::read::Step;
use super::tree::{ROOT, Tree};
use super::unit::Unit;
use super::{Error, Fault, LinkedModule, Options};
use crate::module::SymbolKind;

/// All that the input says of one module.
pub(super) struct Plan {
    pub(super) program: Program,
    pub(super) tree: Tree,
    pub(super) name: String,
    pub(super) replaces: bool,
    pub(super) aliases: Vec<String>,
    /// Where to start, and where that was said.
    pub(super) start: Option<(Start, String)>,
}

type Apply = fn(&mut Unit, &str, &str) -> bool;

/// A CHANGE or a REPLACE that waits for its module.
struct Edit {
    apply: Apply,
    old: String,
    new: String,
    place: Place,
}

pub(super) struct Gatherer<'a> {
    options: &'a Options,
    /// The modules that this run has made so far.
    made: &'a [LinkedModule],
    plan: Plan,
    has_entry_statement: bool,
    edits: Vec<Edit>,
    inserted: Vec<(Index, Place)>,
    /// The library that LIBRARY gives a name, if it is to be called at all.
    calls: HashMap<String, Option<String>>,
}

impl<'a> Gatherer<'a> {
    pub(super) fn new(options: &'a Options, made: &'a [LinkedModule], budget: usize) -> Self {
        let plan = Plan {
            program: Program::new(budget),
            tree: Tree::new(),
            name: String::new(),
            replaces: true,
            aliases: Vec::new(),
            start: None,
        };
        Self {
            options,
            made,
            plan,
            has_entry_statement: false,
            edits: Vec::new(),
            inserted: Vec::new(),
            calls: HashMap::new(),
        }
    }

    pub(super) fn gather(mut self, steps: &[Step]) -> Result<Plan, Error> {
        let mut last = String::new();
        for step in steps {
            last = match step {
                Step::Module(unit) => self.add(unit).map(|()| unit.place.clone())?,
                Step::Statement(it, place) => self.obey(it, place).map(|()| place.to_string())?,
            };
        }
        if let Some(edit) = self.edits.pop() {
            return Err(Fault::NothingToEdit(edit.old).at(edit.place));
        }
        self.call_libraries()?;
        let symbols = &self.plan.program.symbols;
        if symbols.iter().all(|symbol| symbol.text.is_empty()) {
            return Err(Fault::NoText.at(last));
        }
        if self.plan.name.is_empty() {
            let first = symbols.iter().find(|it| it.kind == SymbolKind::SECTION);
            let name = self.options.name.as_ref().or(first.map(|it| &it.name));
            self.plan.name = name.map_or(TEMPORARY_NAME.to_owned(), |it| it.to_uppercase());
        }
        self.check_insertions()?;
        self.note_faults();
        Ok(self.plan)
    }

    fn obey(&mut self, statement: &Statement, place: &Place) -> Result<(), Error> {
        let plan = &mut self.plan;
        let edit = |apply: Apply, old: &String, new: &String| Edit {
            apply,
            old: old.clone(),
            new: new.clone(),
            place: place.clone(),
        };
        match statement {
            Statement::Overlay(it) => {
                let started = plan
                    .tree
                    .start(&it.origin.symbol, it.origin.region.is_some());
                started.map_err(|fault| fault.at(place))?;
            }
            Statement::Insert(it) => {
                for name in &it.sections {
                    let index = plan.program.insert(name, plan.tree.last());
                    self.inserted
                        .push((index.map_err(|it| it.at(place))?, place.clone()));
                }
            }
            Statement::Include(it) => {
                for source in &it.sources {
                    self.include(source, &place.to_string())?;
                }
            }
            Statement::Library(it) => it.calls.iter().for_each(|call| self.steer(call)),
            Statement::Entry(it) if !self.has_entry_statement => {
                self.has_entry_statement = true;
                plan.start = Some((Start::Name(it.symbol.clone()), place.to_string()));
            }
            Statement::Alias(it) => plan.aliases.extend(it.names.iter().cloned()),
            Statement::Name(it) => {
                plan.name = it.member.name.clone();
                plan.replaces = it.member.replace.is_some() || self.options.replace;
            }
            Statement::Change(it) => {
                let edits = it
                    .names
                    .iter()
                    .map(|it| edit(Unit::rename, &it.old, &it.new));
                self.edits.extend(edits);
            }
            Statement::Replace(it) => {
                let edits = it
                    .names
                    .iter()
                    .map(|it| edit(Unit::replace, &it.old, it.new.as_ref().unwrap_or(&it.old)));
                self.edits.extend(edits);
            }
            _ => {}
        }
        Ok(())
    }

    fn steer(&mut self, call: &Call) {
        let (library, names) = match call {
            Call::From { library, names } => (Some(library), names),
            Call::Nowhere { names } => (None, names),
            _ => return,
        };
        let calls = names.iter().map(|name| (name.clone(), library.cloned()));
        self.calls.extend(calls);
    }

    fn include(&mut self, source: &Source, place: &str) -> Result<(), Error> {
        let libraries = &self.options.libraries;
        if source.members.is_empty() {
            let units = libraries.whole(&source.library, place)?;
            return units.iter().try_for_each(|unit| self.add(unit));
        }
        for name in &source.members {
            let mut made = self
                .made
                .iter()
                .filter(|_| source.library == OUTPUT_LIBRARY);
            let unit = match made.rfind(|it| it.module.name() == name) {
                Some(made) => Some(Unit::from_load_module(&made.module, OUTPUT_LIBRARY)?),
                None => libraries.member(&source.library, name)?,
            };
            self.add(&unit.ok_or_else(|| Fault::NoMember(name.clone()).at(place))?)?;
        }
        Ok(())
    }

    /// Adds a module to the current segment.
    fn add(&mut self, unit: &Unit) -> Result<(), Error> {
        let mut unit = Cow::Borrowed(unit);
        for edit in self.edits.drain(..) {
            if !(edit.apply)(unit.to_mut(), &edit.old, &edit.new) {
                return Err(Fault::NothingToEdit(edit.old).at(edit.place));
            }
        }
        let Plan {
            program,
            tree,
            start,
            ..
        } = &mut self.plan;
        let given = program
            .add(&unit, tree.last())
            .map_err(|it| it.at(&unit.place))?;
        if start.is_none() {
            *start = given.map(|given| (given, unit.place.clone()));
        }
        Ok(())
    }

    /// What is called goes into the root, unless INSERT has placed it.
    fn call_libraries(&mut self) -> Result<(), Error> {
        let program = &mut self.plan.program;
        while let Some(name) = program.next_wanted().filter(|_| !self.options.no_call) {
            let unit = match self.calls.get(&name) {
                Some(Some(library)) => self.options.libraries.member(library, &name)?,
                Some(None) => None,
                None => self.options.libraries.call(&name)?,
            };
            if let Some(unit) = unit {
                program.add(&unit, ROOT).map_err(|it| it.at(&unit.place))?;
            }
        }
        Ok(())
    }

    fn check_insertions(&self) -> Result<(), Error> {
        let program = &self.plan.program;
        let mut inserted = self.inserted.iter();
        match inserted.find(|(index, _)| program.symbols[*index].kind == SymbolKind::ENTRY) {
            Some((index, place)) => {
                let name = program.symbols[*index].name.clone();
                let section = program.holder(*index).name.clone();
                Err(Fault::InsertedEntry { name, section }.at(place))
            }
            None => Ok(()),
        }
    }

    fn note_faults(&mut self) {
        let is_uncalled = |name| self.options.no_call || self.calls.get(name) == Some(&None);
        let Program {
            symbols, messages, ..
        } = &mut self.plan.program;
        messages.extend(symbols.iter().filter_map(|it| match it.kind {
            SymbolKind::EXTERNAL if is_uncalled(&it.name) => {
                Some(link_messages::not_called(&it.name))
            }
            SymbolKind::EXTERNAL => Some(link_messages::unresolved(&it.name)),
            SymbolKind::SECTION if it.common_length > it.length() => Some(
                link_messages::common_too_long(&it.name, it.common_length, it.length()),
            ),
            _ => None,
        }));
    }
}
