//! The five segment lists (SY21-0530, Figures 10 to 14), each as its own phase leaves it.

mod names;
mod storage;

use std::collections::HashMap;

use lommon_specs::s3::{ModuleTraits, SegmentDelimiter};

use super::word;
use crate::link::Link;
use crate::link::autolink::{Binding, Program, Symbol};

type Written<T = ()> = Result<T, lommon_field::Error>;

/// The lists in the order of $SOURCE, each with its delimiter.
pub(super) struct Lists([Vec<u8>; 5]);

impl Lists {
    pub(super) fn new(link: &Link, text_records: &[u16]) -> Written<Self> {
        let writer = Writer::new(link, text_records);
        let mut lists = [
            writer.pre_auto()?,
            writer.autolink()?,
            writer.cross_reference()?,
            vec![],
            vec![],
        ];
        if let Some(linked) = &link.linked {
            let (sort, positions) = writer.sort(linked)?;
            (lists[3], lists[4]) = (sort, writer.overlay(linked, &positions)?);
        }
        lists
            .iter_mut()
            .for_each(|list| list.extend(SegmentDelimiter::BLANK));
        Ok(Self(lists))
    }

    /// The entry where each list starts, and then the one after the last.
    pub(super) fn starts(&self) -> [usize; 6] {
        std::array::from_fn(|index| self.0[..index].iter().map(|list| entries(list)).sum())
    }

    pub(super) fn into_bytes(self) -> [Vec<u8>; 5] {
        self.0
    }
}

fn entries(list: &[u8]) -> usize {
    list.len() / SegmentDelimiter::SIZE
}

fn byte(number: usize) -> u8 {
    u8::try_from(number).unwrap_or(u8::MAX)
}

/// Where a symbol's entries are.
#[derive(Clone, Copy)]
struct Known {
    esl_number: u16,
    autolink: u16,
    cross_reference: u16,
}

struct Writer<'a> {
    link: &'a Link,
    program: &'a Program,
    text_records: &'a [u16],
    known: HashMap<Symbol, Known>,
    needs_io: Vec<bool>,
    /// The entry where the sort list starts.
    sort_start: usize,
}

impl<'a> Writer<'a> {
    fn new(link: &'a Link, text_records: &'a [u16]) -> Self {
        let (program, request) = (&link.program, &link.request);
        let groups = request.groups.iter().map(|(group, _)| group.names.len());
        let categories = request
            .categories
            .iter()
            .map(|(category, _)| category.names.len());
        let equates = request
            .equates
            .iter()
            .map(|(equate, _)| 2 * equate.old_names.len());
        let mut autolink = groups.chain(categories).chain(equates).sum::<usize>() + 1;
        let fields = program
            .modules
            .iter()
            .map(|m| 1 + m.object.entries.len() + m.bindings.len());
        let mut cross_reference = autolink + fields.sum::<usize>() + 1;
        let mut known = HashMap::new();
        for (index, module) in program.modules.iter().enumerate() {
            for symbol in program.symbols_of(index) {
                let esl_number = word(known.len() + 1);
                known.insert(
                    symbol,
                    Known {
                        esl_number,
                        autolink: word(autolink),
                        cross_reference: word(cross_reference),
                    },
                );
                autolink += 1;
                cross_reference += 1 + link.references.referrers(symbol).len();
            }
            autolink += module.bindings.len();
        }
        let needs_io = link.references.needs_io(program);
        Self {
            link,
            program,
            text_records,
            known,
            needs_io,
            sort_start: cross_reference + 1,
        }
    }

    fn module(&self, module: usize) -> Known {
        self.known[&Symbol {
            module,
            ..Symbol::default()
        }]
    }

    /// The common areas are numbered after the symbols, and a name that is absent has 0.
    fn esl_number(&self, binding: Binding) -> u16 {
        match binding {
            Binding::Symbol(symbol) => self.known[&symbol].esl_number,
            Binding::Common(common) => word(self.known.len() + 1 + common as usize),
            Binding::Absent => 0,
        }
    }

    fn traits(&self, index: usize) -> ModuleTraits {
        let mut callees = self.link.references.calls.from(index).iter();
        ModuleTraits::default()
            .with_aligned(self.program.modules[index].aligned)
            .with_calls_user(callees.any(|&callee| self.program.modules[callee].is_user()))
            .with_needs_io(self.needs_io[index])
    }
}
