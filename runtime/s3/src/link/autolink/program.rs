//! The modules of a program, with their names bound.

use std::collections::{HashMap, HashSet};

use lommon_specs::s3::{self, ALIGNED_CATEGORY, LAST_SYSTEM_CATEGORY};

use crate::link::Input;
use crate::object::{ObjectModule, Relocation};

/// Later phases name a module by its index in `modules`. The first is the mainline.
#[derive(Debug, Default)]
pub(crate) struct Program {
    pub(crate) name: String,
    pub(crate) modules: Vec<Module>,
    pub(crate) symbols: HashMap<String, Symbol>,
    pub(crate) duplicates: HashSet<Symbol>,
    pub(crate) start: Symbol,
    /// The length of each common area that some module uses.
    common_lengths: [Option<u16>; 2],
}

#[derive(Debug)]
pub(crate) struct Module {
    pub(crate) object: ObjectModule,
    pub(crate) place: String,
    pub(crate) image: Vec<u8>,
    pub(crate) relocations: Vec<Relocation>,
    /// One for each of the object's externals.
    pub(crate) bindings: Vec<Binding>,
    /// From 0 to 127.
    pub(crate) category: u8,
    pub(crate) aligned: bool,
    /// Whether a CATEGORY statement names it.
    pub(crate) recategorized: bool,
    /// The group whose overlay it is to be in.
    pub(crate) group: Option<usize>,
}

/// A module's first byte, or one of its entry points.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol {
    pub(crate) module: usize,
    pub(crate) offset: usize,
    pub(crate) entry: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Binding {
    Symbol(Symbol),
    Common(Common),
    /// A name that the program lacks.
    Absent,
}

/// Every module that asks for one of these shares it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Common {
    Global,
    Local,
}

impl Binding {
    pub(crate) fn symbol(self) -> Option<Symbol> {
        match self {
            Self::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }
}

impl Module {
    pub(super) fn new(Input { module, place }: Input) -> Self {
        let (image, relocations) = module.image();
        Self {
            category: module.category % ALIGNED_CATEGORY,
            aligned: module.category >= ALIGNED_CATEGORY,
            object: module,
            place,
            image,
            relocations,
            bindings: Vec::new(),
            recategorized: false,
            group: None,
        }
    }

    pub(crate) fn name(&self) -> &str {
        &self.object.name
    }

    pub(crate) fn length(&self) -> usize {
        self.image.len()
    }

    pub(crate) fn is_system(&self) -> bool {
        (1..=LAST_SYSTEM_CATEGORY).contains(&self.category)
    }

    pub(crate) fn is_user(&self) -> bool {
        self.category > LAST_SYSTEM_CATEGORY
    }

    /// Where it starts if the first free byte is at `address`.
    pub(crate) fn start_from(&self, address: usize) -> usize {
        address.next_multiple_of(if self.aligned { s3::PAGE_SIZE } else { 1 })
    }

    /// The most storage that it can take, wherever it goes.
    pub(crate) fn weight(&self) -> usize {
        self.start_from(1) - 1 + self.length()
    }
}

impl Program {
    pub(crate) fn name_of(&self, symbol: Symbol) -> &str {
        let object = &self.modules[symbol.module].object;
        symbol
            .entry
            .map_or(&object.name, |entry| &object.entries[entry].name)
    }

    /// A module's own symbol, then those of its entry points.
    pub(crate) fn symbols_of(&self, module: usize) -> impl Iterator<Item = Symbol> {
        let object = &self.modules[module].object;
        let entries = object
            .entries
            .iter()
            .enumerate()
            .map(move |(index, entry)| Symbol {
                module,
                offset: object.offset_of(entry.address),
                entry: Some(index),
            });
        std::iter::once(Symbol {
            module,
            ..Symbol::default()
        })
        .chain(entries)
    }

    /// Whether this is the mainline or the module where the program starts.
    pub(crate) fn is_main(&self, module: usize) -> bool {
        module == 0 || module == self.start.module
    }

    /// The common areas and their lengths, in storage order.
    pub(crate) fn commons(&self) -> impl Iterator<Item = (Common, usize)> {
        let all = [Common::Global, Common::Local]
            .into_iter()
            .zip(self.common_lengths);
        all.filter_map(|(common, length)| Some((common, length?.into())))
    }

    pub(crate) fn common_size(&self) -> usize {
        self.commons().map(|(_, length)| length).sum()
    }

    pub(crate) fn size(&self) -> usize {
        self.common_size() + self.modules.iter().map(Module::length).sum::<usize>()
    }

    /// The first free byte after these modules, when they are packed from `address`.
    pub(crate) fn end_of(&self, modules: &[usize], address: usize) -> usize {
        let modules = modules.iter().map(|&index| &self.modules[index]);
        modules.fold(address, |free, module| {
            module.start_from(free) + module.length()
        })
    }

    pub(super) fn widen(&mut self, common: Common, length: u16) -> Binding {
        let widest = &mut self.common_lengths[common as usize];
        *widest = (*widest).max(Some(length));
        Binding::Common(common)
    }
}
