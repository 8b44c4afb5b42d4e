//! Tells a call from a use of data.
//!
//! An RLD does not say what its address is for, and a transfer vector in place of a table's address
//! would be read as the table. So the bytes before the address are decoded, and the target is
//! looked at. Whenever both readings are possible, the one that keeps the true address wins.

use std::collections::HashSet;

use lommon_specs::s3::Register;
use lommon_specs::s3::instructions::{Instruction, Layout, Operation};

use super::Use;
use crate::link::autolink::{Binding, Module, Program, Symbol};
use crate::object::{ADDRESS_SIZE, Target, address_at};

/// How many instructions a subroutine may run before it saves its return address.
const PROLOGUE: usize = 8;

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
}

impl Usage {
    pub(crate) fn passes_control(self) -> bool {
        !matches!(self, Self::Read | Self::Write)
    }

    pub(crate) fn takes_vector(self) -> bool {
        matches!(self, Self::Call | Self::Pointer)
    }

    pub(crate) fn needs_true_address(self) -> bool {
        !self.takes_vector() && self != Self::Declared
    }
}

/// An address in one module of something in another.
struct Site {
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
    let is_code = |module: usize, offset: usize| {
        called.contains(&(module, offset)) || saves_return(&program.modules[module].image, offset)
    };
    let uses_of = |(user, sites): (usize, &Vec<(Symbol, Site)>)| {
        let found = sites
            .iter()
            .map(|(to, site)| (site.external, site.usage(is_code(to.module, site.offset))));
        uses(user, &program.modules[user].bindings, found.collect())
    };
    sites.iter().enumerate().map(uses_of).collect()
}

/// One use for each external and way of using it, in the order of the externals.
fn uses(user: usize, bindings: &[Binding], mut found: Vec<(usize, Usage)>) -> Vec<Use> {
    let mut used = vec![false; bindings.len()];
    found
        .iter()
        .for_each(|&(external, _)| used[external] = true);
    found.extend(
        (0..used.len())
            .filter(|&e| !used[e])
            .map(|e| (e, Usage::Declared)),
    );
    found.sort_unstable();
    found.dedup();
    let as_use = |(external, usage): (usize, Usage)| match bindings[external] {
        Binding::Symbol(target) if target.module != user => Some(Use { target, usage }),
        _ => None,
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

/// Whether the bytes at `offset` start as a subroutine does, by using the address recall register.
fn saves_return(image: &[u8], mut offset: usize) -> bool {
    for _ in 0..PROLOGUE {
        let Some(instruction) = image.get(offset..).and_then(Instruction::decode) else {
            return false;
        };
        offset += instruction.size();
        match instruction.operation {
            Operation::St | Operation::A if Register(instruction.q) == Register::ARR => {
                return true;
            }
            // IBM's routines jump over their own name first.
            Operation::Jc => offset += usize::from(instruction.r),
            _ => {}
        }
    }
    false
}
