//! Faults as the passes find them: tied to a path through the YAML, not yet to a line.

use std::fmt::Display;

/// One step of a path through a YAML document.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// Into the value of a mapping's key.
    Value(String),
    /// To a mapping's key itself.
    Key(String),
    /// To the key of a mapping's entry, counted from 0, for a key that it has twice.
    Entry(usize),
    /// Into an element of a list.
    Index(usize),
}

/// Where something is: a source's index, and the path to it there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) file: usize,
    pub(crate) path: Vec<Step>,
}

impl Place {
    pub(crate) fn file(file: usize) -> Self {
        let path = Vec::new();
        Self { file, path }
    }

    /// The value of `key`. If the file has no such key, a message points at the mapping.
    pub(crate) fn at(&self, key: &str) -> Self {
        self.then(Step::Value(key.to_owned()))
    }

    pub(crate) fn index(&self, index: usize) -> Self {
        self.then(Step::Index(index))
    }

    /// Each element of the list under `key`, with its place.
    pub(crate) fn items<'a, T>(
        &self,
        key: &str,
        items: &'a [T],
    ) -> impl Iterator<Item = (Place, &'a T)> + Clone + use<'a, T> {
        let list = self.at(key);
        let placed = move |(index, item)| (list.index(index), item);
        items.iter().enumerate().map(placed)
    }

    pub(crate) fn then(&self, step: Step) -> Self {
        let mut place = self.clone();
        place.path.push(step);
        place
    }

    fn holds(&self, other: &Self) -> bool {
        self.file == other.file && other.path.starts_with(&self.path)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    /// A stable name for the kind of fault, such as `overlap`.
    pub(crate) code: &'static str,
    pub(crate) place: Place,
    pub(crate) message: String,
    /// The other side of a clash, and what to call it.
    pub(crate) other: Option<(Place, String)>,
    /// The offset in the file of a fault that has no path, as the file is not YAML.
    pub(crate) offset: Option<usize>,
}

/// Every fault found so far.
#[derive(Default)]
pub(crate) struct Faults {
    pub(crate) found: Vec<Fault>,
    /// Parts that loading had to patch up. Further faults in them would only be echoes.
    pub(crate) patched: Vec<Place>,
    reports: usize,
}

impl Faults {
    pub(crate) fn report(&mut self, code: &'static str, place: &Place, message: impl Display) {
        self.add(code, place, message, None);
    }

    /// Reports a fault that has two sides. `label` goes under the other.
    pub(crate) fn clash(
        &mut self,
        code: &'static str,
        place: &Place,
        message: impl Display,
        other: &Place,
        label: impl Display,
    ) {
        let other = Some((other.clone(), label.to_string()));
        self.add(code, place, message, other);
    }

    /// Reports a fault in text that has no tree to give a path through.
    pub(crate) fn report_at_offset(
        &mut self,
        code: &'static str,
        file: &Place,
        offset: usize,
        message: String,
    ) {
        self.reports += 1;
        self.found.push(Fault {
            code,
            place: file.clone(),
            message,
            other: None,
            offset: Some(offset),
        });
    }

    /// Reports a fault and gives `None`, for a check that cannot go on.
    pub(crate) fn refuse<T>(
        &mut self,
        code: &'static str,
        place: &Place,
        message: impl Display,
    ) -> Option<T> {
        self.report(code, place, message);
        None
    }

    /// How many reports there have been. Compare two counts to learn whether a check passed.
    pub(crate) fn count(&self) -> usize {
        self.reports
    }

    fn add(
        &mut self,
        code: &'static str,
        place: &Place,
        message: impl Display,
        other: Option<(Place, String)>,
    ) {
        const MOST_KEPT: usize = 500;
        self.reports += 1;
        let fault = Fault {
            code,
            place: place.clone(),
            message: message.to_string(),
            other,
            offset: None,
        };
        let is_echo = || self.patched.iter().any(|part| part.holds(place));
        if self.found.len() < MOST_KEPT && !is_echo() && !self.found.contains(&fault) {
            self.found.push(fault);
        }
    }
}
