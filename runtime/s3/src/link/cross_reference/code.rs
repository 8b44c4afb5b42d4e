//! Reads a module's instructions, to learn what its RLDs do not say.

use std::collections::HashSet;

use lommon_specs::s3::instructions::{Instruction, Layout, Operation};
use lommon_specs::s3::{self, Condition, Register, Request};

use crate::link::autolink::Module;
use crate::object::{ADDRESS_SIZE, Target, address_at};

/// How many instructions a subroutine may run before it saves its return address.
const PROLOGUE: usize = 8;

/// How many instructions are read in search of a call.
const LOOKAHEAD: usize = 64;

/// Whether the bytes at `offset` start as a subroutine does, by using the address recall register.
pub(super) fn saves_return(module: &Module, offset: usize) -> bool {
    straight_on(module, offset).take(PROLOGUE).any(|(_, it)| {
        matches!(it.operation, Operation::St | Operation::A) && Register(it.q) == Register::ARR
    })
}

/// Whether the bytes at `offset` read as instructions that come to a branch to another module. A
/// routine that returns through an index register never uses ARR, and is known only by this.
pub(super) fn leads_to_call(module: &Module, offset: usize) -> bool {
    straight_on(module, offset).take(LOOKAHEAD).any(|(at, it)| {
        is_branch(&it) && matches!(address_of(module, at, &it), Address::External(..))
    })
}

/// The instructions from `offset` on, with their offsets. It takes a jump that is always taken,
/// since IBM's routines jump over their own name first.
fn straight_on(module: &Module, offset: usize) -> impl Iterator<Item = (usize, Instruction)> {
    let read = move |at: usize| Some((at, decode(module, at)?));
    std::iter::successors(read(offset), move |(at, it)| {
        let jumps = it.operation == Operation::Jc && is_always(it);
        let skipped = if jumps { usize::from(it.r) } else { 0 };
        read(*at + it.size() + skipped)
    })
}

/// For each byte of a module, whether the routine at `start` can run it. None if the routine may
/// branch to somewhere that cannot be told.
pub(super) fn bytes_run(module: &Module, start: usize) -> Option<Vec<bool>> {
    let mut trace = Trace {
        module,
        started: HashSet::new(),
        return_fields: HashSet::new(),
    };
    let (mut run, mut waiting) = (vec![false; module.length()], vec![start]);
    while let Some(at) = waiting.pop() {
        if trace.started.insert(at) {
            let instruction = decode(module, at)?;
            run[at..][..instruction.size()].fill(true);
            waiting.extend(trace.successors(at, &instruction)?);
        }
    }
    Some(run)
}

struct Trace<'a> {
    module: &'a Module,
    /// The offsets of the instructions met so far.
    started: HashSet<usize>,
    /// Where those have stored ARR.
    return_fields: HashSet<Address>,
}

impl Trace<'_> {
    /// Where in the module control can go from this instruction, unless that cannot be told.
    fn successors(&mut self, at: usize, it: &Instruction) -> Option<Vec<usize>> {
        let next = at + it.size();
        let if_not_taken = Vec::from_iter((!is_always(it)).then_some(next));
        match it.operation {
            Operation::St if Register(it.q) == Register::ARR => {
                self.return_fields.insert(address_of(self.module, at, it));
                Some(vec![next])
            }
            Operation::L if Register(it.q) == Register::IAR => {
                let field = address_of(self.module, at, it);
                self.return_fields.contains(&field).then(Vec::new)
            }
            Operation::L | Operation::A | Operation::La if is_iar(Register(it.q)) => None,
            Operation::Jc => Some([vec![next + usize::from(it.r)], if_not_taken].concat()),
            _ if !is_branch(it) => Some(vec![next]),
            _ if self.return_fields.contains(&Address::Own(next - 1)) => Some(if_not_taken),
            _ => match address_of(self.module, at, it) {
                Address::Own(to) if self.is_loop(to) => Some(if_not_taken),
                Address::Own(to) => Some(vec![next, to]),
                Address::External(..) => Some(vec![next]),
                Address::Absolute(s3::GENERAL_ENTRY) if is_always(it) => self.after_request(next),
                _ => None,
            },
        }
    }

    fn is_loop(&self, to: usize) -> bool {
        self.started.contains(&to) && !saves_return(self.module, to)
    }

    fn after_request(&self, at: usize) -> Option<Vec<usize>> {
        match Request(*self.module.image.get(at)?) {
            Request::END_OF_JOB => Some(Vec::new()),
            Request::LOG | Request::FIND => Some(vec![at + size_of::<Request>()]),
            _ => None,
        }
    }
}

/// What an instruction with one operand refers to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Address {
    /// An offset in its own module.
    Own(usize),
    /// An external and a constant.
    External(usize, u16),
    Absolute(u16),
    /// An addressing mode and a displacement.
    Indexed(u8, u16),
}

fn address_of(module: &Module, at: usize, it: &Instruction) -> Address {
    match it.layout {
        Layout::FirstIndexed => return Address::Indexed(it.mode1, it.address1),
        Layout::SecondIndexed => return Address::Indexed(it.mode2, it.address2),
        _ => {}
    }
    let field = at + it.size() - ADDRESS_SIZE;
    let held = address_at(&module.image, field);
    let relocations = &module.relocations;
    let found = relocations.binary_search_by_key(&field, |relocation| relocation.offset);
    match found.map(|index| relocations[index].target) {
        Ok(Target::Local) => Address::Own(module.object.offset_of(held)),
        Ok(Target::External(e) | Target::ExternalPlus(e)) => Address::External(e, held),
        Err(_) => Address::Absolute(held),
    }
}

fn decode(module: &Module, at: usize) -> Option<Instruction> {
    Instruction::decode(module.image.get(at..)?)
}

fn is_branch(it: &Instruction) -> bool {
    matches!(it.operation, Operation::Bc | Operation::Tio)
}

fn is_always(it: &Instruction) -> bool {
    let q = Condition(it.q);
    it.operation != Operation::Tio && q.any() && q.high() && q.low() && q.equal()
}

/// Whether it is the instruction address register of any level.
fn is_iar(register: Register) -> bool {
    !matches!(
        register,
        Register::XR1 | Register::XR2 | Register::BOTH_INDEX | Register::PSR | Register::ARR
    )
}
