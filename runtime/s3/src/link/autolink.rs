//! AUTOLINK: gathers the program's modules and binds each EXTRN (SY21-0530, Chart AF).

mod overrides;
mod program;

use std::collections::{BTreeSet, HashMap, HashSet};

use lommon_media::cards::Place;
use lommon_specs::s3::{self, link_messages as messages};

pub(super) use program::{Binding, Common, Module, Program, Symbol};

use self::overrides::Equates;
use super::diagnostic::Diagnostics;
use super::request::{Settings, Source};
use super::{Error, Input, Library, Request};
use crate::library::Unit;
use crate::object::External;

/// Far more than fit in 64K. The overlay design's memory grows with the square of this.
const MOST_MODULES: usize = 20_000;

/// A library is slow to search for advice, so only the first unresolved names get any.
const MOST_HINTS: usize = 50;

/// How many of the other modules that want an unresolved name are listed.
const MOST_LISTED: usize = 5;

pub(super) fn autolink(
    request: &mut Request,
    library: &dyn Library,
    diagnostics: &mut Diagnostics,
) -> Result<Program, Error> {
    let mut linker = Autolink {
        program: Program::default(),
        equates: Equates::new(&request.equates, diagnostics),
        library,
        diagnostics,
        hints: 0,
        unresolved: Vec::new(),
    };
    linker.add_sources(&std::mem::take(&mut request.sources))?;
    linker.search(&request.settings)?;
    linker.bind();
    linker.report_unresolved();
    let Autolink {
        mut program,
        equates,
        ..
    } = linker;
    equates.report_unused(&program, diagnostics);
    overrides::apply_categories(&mut program, &request.categories, diagnostics);
    overrides::apply_groups(&mut program, &request.groups, diagnostics);
    name_and_start(&mut program, &request.settings, diagnostics);
    Ok(program)
}

struct Autolink<'a> {
    program: Program,
    equates: Equates,
    library: &'a dyn Library,
    diagnostics: &'a mut Diagnostics,
    hints: usize,
    /// Each name that a strong EXTRN finds nowhere, with the module that has the EXTRN.
    unresolved: Vec<(String, usize)>,
}

impl Autolink<'_> {
    /// An INCLUDE that names a module which is also given outright takes that one. A second INCLUDE
    /// takes it again, as it would from a library.
    fn add_sources(&mut self, sources: &[Source]) -> Result<(), Error> {
        let mut given = HashMap::new();
        for (index, source) in sources.iter().enumerate() {
            if let Source::Given(input) = source {
                given.entry(&input.module.name).or_insert((index, input));
            }
        }
        let (mut added, mut included) = (HashSet::new(), HashSet::new());
        for (index, source) in sources.iter().enumerate() {
            let (index, input, is_repeat) = match source {
                Source::Given(input) => (index, input, false),
                Source::Included { name, unit, place } => match given.get(name) {
                    Some(&(index, input)) => (index, input, !included.insert(name)),
                    None => {
                        self.include(name, *unit, place)?;
                        continue;
                    }
                },
            };
            if added.insert(index) || is_repeat {
                self.add(input.clone())?;
            }
        }
        Ok(())
    }

    fn include(&mut self, name: &str, unit: Option<Unit>, place: &Place) -> Result<(), Error> {
        if let Some(input) = self.library.find(name, unit)? {
            return self.add(input);
        }
        let hint = self.hint(name);
        let message = messages::not_found(name);
        self.diagnostics.add(message).at(place).hint = hint;
        Ok(())
    }

    fn add(&mut self, input: Input) -> Result<(), Error> {
        let index = self.program.modules.len();
        if index >= MOST_MODULES {
            return Err(Error::at(
                input.place,
                messages::too_many_modules(MOST_MODULES),
            ));
        }
        input
            .module
            .check()
            .map_err(|error| Error::at(&input.place, error))?;
        self.program.modules.push(Module::new(input));
        let symbols: Vec<Symbol> = self.program.symbols_of(index).collect();
        symbols.into_iter().for_each(|symbol| self.define(symbol));
        Ok(())
    }

    /// An entry point may have its own module's name, and then takes that name over.
    fn define(&mut self, symbol: Symbol) {
        let name = self.program.name_of(symbol).to_owned();
        match self.program.symbols.get(&name) {
            Some(&first) if first.module != symbol.module || first.entry.is_some() => {
                let modules = &self.program.modules;
                let (earlier, later) = (&modules[first.module], &modules[symbol.module]);
                let message = messages::duplicate(name, earlier.name(), later.name());
                let hint = format!("the first is in {}", earlier.place);
                self.diagnostics.add(message).at(&later.place).hint = Some(hint);
                self.program.duplicates.extend([first, symbol]);
            }
            _ => {
                self.program.symbols.insert(name, symbol);
            }
        }
    }

    /// Looks in the libraries for each unresolved name, in the order met. A name that is declared
    /// an entry point waits until no other is left, since one of those may bring it in.
    fn search(&mut self, settings: &Settings) -> Result<(), Error> {
        let (mut sought, mut next, mut next_entry) = (HashSet::new(), 0, 0);
        while next_entry < self.program.modules.len() {
            let entry_points = next == self.program.modules.len();
            let cursor = if entry_points {
                &mut next_entry
            } else {
                &mut next
            };
            let names = self.strong_names(*cursor, entry_points);
            *cursor += 1;
            for name in names {
                if !self.program.symbols.contains_key(&name)
                    && sought.insert(name.clone())
                    && let Some(input) = self.find(&name, settings)?
                {
                    self.add(input)?;
                }
            }
        }
        Ok(())
    }

    fn strong_names(&self, module: usize, entry_points: bool) -> Vec<String> {
        let name = |external: &External| match external {
            External::Name {
                name,
                weak: false,
                entry_point,
            } if *entry_point == entry_points => Some(self.equates.resolve(name).to_owned()),
            _ => None,
        };
        self.program.modules[module]
            .object
            .externals
            .iter()
            .filter_map(name)
            .collect()
    }

    /// The user pack comes first, but not for the system's modules (Figure 3).
    fn find(&self, name: &str, settings: &Settings) -> Result<Option<Input>, Error> {
        if settings.user_pack.is_some()
            && !name.starts_with(s3::SYSTEM_PREFIX)
            && let Some(input) = self.library.find(name, settings.user_pack)?
        {
            return Ok(Some(input));
        }
        self.library.find(name, None)
    }

    fn bind(&mut self) {
        for index in 0..self.program.modules.len() {
            let externals = std::mem::take(&mut self.program.modules[index].object.externals);
            let bindings = externals.iter().map(|e| self.binding(index, e)).collect();
            let module = &mut self.program.modules[index];
            (module.object.externals, module.bindings) = (externals, bindings);
        }
    }

    fn binding(&mut self, module: usize, external: &External) -> Binding {
        let (name, weak) = match *external {
            External::GlobalCommon { length } => return self.program.widen(Common::Global, length),
            External::LocalCommon { length } => return self.program.widen(Common::Local, length),
            External::Name { ref name, weak, .. } => (self.equates.resolve(name), weak),
        };
        if let Some(&symbol) = self.program.symbols.get(name) {
            return Binding::Symbol(symbol);
        }
        if !weak {
            self.unresolved.push((name.to_owned(), module));
        }
        Binding::Absent
    }

    /// One message for each name, however many modules want it.
    fn report_unresolved(&mut self) {
        let unresolved = std::mem::take(&mut self.unresolved);
        let mut users: HashMap<&str, BTreeSet<usize>> = HashMap::new();
        for (name, module) in &unresolved {
            users.entry(name).or_default().insert(*module);
        }
        for (name, first) in &unresolved {
            let Some(users) = users.remove(name.as_str()) else {
                continue;
            };
            let advice = self.hint(name);
            let modules = &self.program.modules;
            let others = Vec::from_iter(users.iter().skip(1).map(|&user| modules[user].name()));
            let hint = Vec::from_iter(advice.into_iter().chain(also_in(&others))).join("; ");
            let message = messages::unresolved(name, modules[*first].name());
            self.diagnostics
                .add(message)
                .at(&modules[*first].place)
                .hint = Some(hint).filter(|hint| !hint.is_empty());
        }
    }

    fn hint(&mut self, name: &str) -> Option<String> {
        self.hints += 1;
        (self.hints <= MOST_HINTS).then(|| self.library.hint(name))?
    }
}

fn also_in(modules: &[&str]) -> Option<String> {
    let (listed, rest) = modules.split_at(modules.len().min(MOST_LISTED));
    match (listed.join(", "), rest.len()) {
        _ if listed.is_empty() => None,
        (names, 0) => Some(format!("also in {names}")),
        (names, more) => Some(format!("also in {names} and {more} more")),
    }
}

fn name_and_start(program: &mut Program, settings: &Settings, diagnostics: &mut Diagnostics) {
    let Some(mainline) = program.modules.first().map(|module| &module.object) else {
        if !diagnostics.has_terminal() {
            diagnostics.add(messages::no_modules());
        }
        return;
    };
    program.name = settings
        .name
        .clone()
        .unwrap_or_else(|| mainline.name.clone());
    program.start.offset = mainline
        .start_control
        .map_or(0, |at| mainline.offset_of(at));
    if let Some(name) = &settings.entry {
        match program.symbols.get(name) {
            Some(&symbol) => program.start = symbol,
            None => {
                diagnostics.add(messages::entry_not_found(name)).place =
                    settings.options_place.clone()
            }
        }
    }
    if program.commons().next().is_some() && program.start.offset != 0 {
        let place = &program.modules[program.start.module].place;
        diagnostics.add(messages::entry_not_zero()).at(place);
    }
    if program.size() == 0 {
        diagnostics.add(messages::empty(&program.name));
    }
}
