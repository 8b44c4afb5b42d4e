//! Tells a call from a use of data.
//!
//! An RLD does not say what its address is for, and a transfer vector in place of a table's address
//! would be read as the table. So the bytes before the address are decoded, and the target is
//! looked at. Whenever both readings are possible, the one that keeps the true address wins.

use std::collections::{HashMap, HashSet};

use lommon_specs::s3::instructions::{Layout, Operation};

use super::{Use, code};
use crate::link::autolink::{Binding, Module, Program, Symbol};
use crate::object::{ADDRESS_SIZE, Target, address_at};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Usage {
    /// A branch, which may go through a transfer vector.
    Call,
    /// A branch that needs the true address.
    FixedCall,
    /// A subroutine's address, which may be that of a transfer vector.
    Pointer,
    /// A subroutine's true address.
    FixedPointer,
    /// An operand that is read, or the address of data.
    Read,
    /// An operand that is changed.
    Write,
    /// An EXTRN that no RLD names.
    Declared,
    /// A name in the mainline that leads to no user module: it is only declared, or it is a routine
    /// whose own calls are counted as its caller's.
    Harmless,
}

impl Usage {
    pub(crate) fn passes_control(self) -> bool {
        !matches!(self, Self::Read | Self::Write | Self::Harmless)
    }

    pub(crate) fn takes_vector(self) -> bool {
        matches!(self, Self::Call | Self::Pointer)
    }

    pub(crate) fn needs_true_address(self) -> bool {
        !self.takes_vector() && !matches!(self, Self::Declared | Self::Harmless)
    }
}

/// An address in one module of something in another.
struct Site {
    /// Where it is in its own module.
    at: usize,
    external: usize,
    /// The symbol's offset, and any constant.
    offset: usize,
    exact: bool,
    branches: bool,
    reads: bool,
    writes: bool,
}

pub(super) fn classify(program: &Program) -> Vec<Vec<Use>> {
    let sites: Vec<Vec<(Symbol, Site)>> = program.modules.iter().map(sites).collect();
    let branches = sites
        .iter()
        .flatten()
        .filter(|(_, site)| site.branches && !site.reads);
    let called: HashSet<_> = branches
        .map(|(to, site)| (to.module, site.offset))
        .collect();
    let is_code = |to: Symbol, site: &Site| {
        let module = &program.modules[to.module];
        called.contains(&(to.module, site.offset))
            || code::saves_return(module, site.offset)
            || !site.reads && code::leads_to_call(module, site.offset)
    };
    let helpers = helpers(program, &sites, &called);
    let uses_of = |(user, sites): (usize, &Vec<(Symbol, Site)>)| {
        let (mut found, mut through_main) = (Vec::new(), Vec::<Use>::new());
        for (to, site) in sites {
            let usage = match helpers.get(&(to.module, site.offset)) {
                Some(calls) if site.branches && to.module != user => {
                    through_main.extend(
                        calls
                            .iter()
                            .copied()
                            .filter(|call| call.target.module != user),
                    );
                    Usage::Harmless
                }
                _ => site.usage(is_code(*to, site)),
            };
            found.push((site.external, usage));
        }
        [uses(program, user, found), through_main].concat()
    };
    sites.iter().enumerate().map(uses_of).collect()
}

/// The `called` routines of the mainline that are seen to call no user module, by their module and
/// offset, each with the calls that it does make. An overlay can call one and still be there after.
fn helpers(
    program: &Program,
    sites: &[Vec<(Symbol, Site)>],
    called: &HashSet<(usize, usize)>,
) -> HashMap<(usize, usize), Vec<Use>> {
    let as_call = |&(target, _): &(Symbol, Site)| {
        let callee = &program.modules[target.module];
        let is_user = callee.is_user() || callee.group.is_some();
        let usage = Usage::Call;
        (!is_user && !program.is_main(target.module)).then_some(Use { target, usage })
    };
    let calls_of = |module: usize, offset: usize| -> Option<Vec<Use>> {
        let run = code::bytes_run(&program.modules[module], offset)?;
        let sites = sites[module].iter();
        sites
            .filter(|(_, site)| site.branches && run[site.at])
            .map(as_call)
            .collect()
    };
    let in_main = called.iter().filter(|(module, _)| program.is_main(*module));
    in_main
        .filter_map(|&(module, offset)| Some(((module, offset), calls_of(module, offset)?)))
        .collect()
}

/// One use for each external and way of using it, in the order of the externals.
fn uses(program: &Program, user: usize, mut found: Vec<(usize, Usage)>) -> Vec<Use> {
    let bindings = &program.modules[user].bindings;
    let used: HashSet<usize> = found.iter().map(|&(external, _)| external).collect();
    let unused = (0..bindings.len()).filter(|external| !used.contains(external));
    found.extend(unused.map(|external| (external, Usage::Declared)));
    found.sort_unstable();
    found.dedup();
    let as_use = |(external, usage): (usize, Usage)| {
        let target = bindings[external].symbol()?;
        let usage = match usage {
            Usage::Declared if program.is_main(target.module) => Usage::Harmless,
            usage => usage,
        };
        (target.module != user).then_some(Use { target, usage })
    };
    found.into_iter().filter_map(as_use).collect()
}

impl Site {
    fn usage(&self, to_code: bool) -> Usage {
        match (self.branches, to_code) {
            (true, true) if !self.exact => Usage::Call,
            (true, _) => Usage::FixedCall,
            (false, true) if self.exact || self.reads => Usage::FixedPointer,
            (false, true) => Usage::Pointer,
            (false, false) if self.writes => Usage::Write,
            (false, false) => Usage::Read,
        }
    }
}

fn sites(module: &Module) -> Vec<(Symbol, Site)> {
    let mut sites = Vec::new();
    for (index, relocation) in module.relocations.iter().enumerate() {
        let (external, exact) = match relocation.target {
            Target::Local => continue,
            Target::External(external) => (external, false),
            Target::ExternalPlus(external) => (external, true),
        };
        let Binding::Symbol(symbol) = module.bindings[external] else {
            continue;
        };
        let constant = if exact {
            address_at(&module.image, relocation.offset)
        } else {
            0
        };
        let before = |distance| instruction_before(module, index, distance);
        let (first, indexed_second, second) = (before(2), before(3), before(4));
        let layout = |found: Option<(Operation, Layout)>| found.map(|(_, layout)| layout);
        let is_first_operand = matches!(
            layout(first),
            Some(Layout::FirstDirect | Layout::DirectDirect | Layout::DirectIndexed)
        );
        let site = Site {
            at: relocation.offset,
            external,
            offset: constant.wrapping_add(symbol.offset as u16).into(),
            exact,
            branches: matches!(
                first,
                Some((Operation::Bc | Operation::Tio, Layout::SecondDirect))
            ),
            reads: is_first_operand
                || layout(indexed_second) == Some(Layout::IndexedDirect)
                || layout(second) == Some(Layout::DirectDirect) && !is_branch(first),
            writes: is_first_operand && first.is_some_and(|(operation, _)| stores(operation)),
        };
        sites.push((symbol, site));
    }
    sites
}

/// A two-address instruction's first address would have to start with a branch's op code, which
/// puts it in the last quarter of storage. A branch after a four-byte instruction is far likelier.
fn is_branch(found: Option<(Operation, Layout)>) -> bool {
    matches!(
        found,
        Some((
            Operation::Bc | Operation::Tio | Operation::La,
            Layout::SecondDirect
        ))
    )
}

/// The instruction whose op code would be `distance` bytes before a relocated address. Neither an
/// op code nor the Q byte after it can be part of another address.
fn instruction_before(
    module: &Module,
    index: usize,
    distance: usize,
) -> Option<(Operation, Layout)> {
    let at = module.relocations[index].offset.checked_sub(distance)?;
    let mut earlier = module.relocations[..index].iter().rev().take(distance);
    if earlier.any(|other| other.offset.abs_diff(at) < ADDRESS_SIZE) {
        return None;
    }
    let code = module.image[at];
    Some((Operation::from_code(code)?, Layout::from_code(code)?))
}

fn stores(operation: Operation) -> bool {
    use Operation::{A, Clc, Cli, L, Lio, Tbf, Tbn};
    !matches!(operation, A | Clc | Cli | L | Lio | Tbf | Tbn)
}
