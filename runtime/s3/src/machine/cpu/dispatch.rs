//! The handlers, which take the processing unit from one instruction to the next.
//!
//! A table has a handler for each op code and Q byte. Each handler is compiled for one op code, and
//! most for one Q byte, so decoding shrinks to reading the addresses. A handler ends by calling the
//! next, which an optimised build makes a jump. The table depends on nothing in storage, so a
//! program that changes its own instructions has nothing to invalidate.

use lommon_specs::s3::STORAGE_SIZE;
use lommon_specs::s3::instructions::Operation;

use super::operands::{Operands, known};
use super::table::TABLE;
use super::{Cpu, Event};
use crate::machine::stop::Fault;

/// The most handlers that call one another. It bounds the stack where the calls stay calls.
const LONGEST_CHAIN: u64 = if cfg!(debug_assertions) { 32 } else { 1024 };

/// Does the instruction at an address and up to `fuel - 1` more. Gives the fuel that is left.
#[derive(Clone, Copy)]
pub(super) struct Handler(pub(super) fn(cpu: &mut Cpu, at: usize, fuel: u64, table: &Table) -> u64);

/// A handler for each op code and Q byte.
pub(super) type Table = [Handler; 1 << u16::BITS];

/// Runs from one to `most` instructions, and gives the number done.
pub(super) fn run(cpu: &mut Cpu, most: u64) -> u64 {
    let fuel = most.min(LONGEST_CHAIN);
    fuel - enter(cpu, cpu.iar.into(), fuel, &TABLE)
}

#[inline(always)]
fn enter(cpu: &mut Cpu, at: usize, fuel: u64, table: &Table) -> u64 {
    let index = u16::from_le_bytes(cpu.storage.fetch(at));
    table[usize::from(index)].0(cpu, at, fuel, table)
}

/// Counts the instruction that is done, and goes on to the next.
#[inline(always)]
fn go_on(cpu: &mut Cpu, next: usize, fuel: u64, table: &Table) -> u64 {
    let fuel = fuel - 1;
    if fuel == 0 {
        std::hint::cold_path();
        cpu.iar = next as u16;
        return 0;
    }
    enter(cpu, next, fuel, table)
}

/// [`go_on`], reading the op code and the Q byte apart. Reading them together stalls the host if
/// one was just stored.
///
/// Taken branches use it too. The optimiser cannot merge it with `go_on`, which would choose the
/// address by a conditional move and make every later instruction wait for the condition.
#[inline(always)]
fn go_on_bytewise(cpu: &mut Cpu, next: usize, fuel: u64, table: &Table) -> u64 {
    if fuel == 1 {
        return go_on(cpu, next, fuel, table);
    }
    let [code] = cpu.storage.fetch(next);
    std::hint::black_box(());
    let [q] = cpu.storage.fetch(next + 1);
    table[usize::from(u16::from_le_bytes([code, q]))].0(cpu, next, fuel - 1, table)
}

/// Whether an instruction stores exactly one byte. `q` is its Q byte, if that is known.
const fn stores_a_byte(code: u8, q: Option<u8>) -> bool {
    match known(code).operation {
        Operation::Mvi | Operation::Sbn | Operation::Sbf | Operation::Mvx => true,
        Operation::Mvc | Operation::Alc | Operation::Slc => matches!(q, Some(0)),
        _ => false,
    }
}

/// The handler of an op code with any Q byte.
#[inline(never)]
pub(super) fn general<const CODE: u8>(cpu: &mut Cpu, at: usize, fuel: u64, table: &Table) -> u64 {
    if at > const { STORAGE_SIZE - known(CODE).size() } {
        return refuse(cpu, at, fuel, Fault::EndOfStorage);
    }
    let [q] = cpu.storage.fetch(at + 1);
    let operands = Operands::read::<CODE>(cpu, at, q);
    match cpu.execute::<CODE>(operands) {
        Ok(next) if const { stores_a_byte(CODE, None) } => go_on_bytewise(cpu, next, fuel, table),
        Ok(next) => go_on(cpu, next, fuel, table),
        Err(Event::Check(fault)) => refuse(cpu, at, fuel, fault),
        Err(event) => {
            cpu.iar = operands.next as u16;
            cpu.event = Some((event, at as u16));
            fuel - 1
        }
    }
}

/// The handler of an op code with one Q byte.
pub(super) fn quick<const CODE: u8, const Q: u8>(
    cpu: &mut Cpu,
    at: usize,
    fuel: u64,
    table: &Table,
) -> u64 {
    if at <= const { STORAGE_SIZE - known(CODE).size() }
        && let Some(next) = cpu.quickly::<CODE>(Operands::read::<CODE>(cpu, at, Q))
    {
        if const { stores_a_byte(CODE, Some(Q)) } {
            return go_on_bytewise(cpu, next, fuel, table);
        }
        return go_on(cpu, next, fuel, table);
    }
    std::hint::cold_path();
    general::<CODE>(cpu, at, fuel, table)
}

/// The handler of an op code whose Q byte gives fields that are longer than a host word.
pub(super) fn long<const CODE: u8>(cpu: &mut Cpu, at: usize, fuel: u64, table: &Table) -> u64 {
    if at <= const { STORAGE_SIZE - known(CODE).size() }
        && let [q] = cpu.storage.fetch(at + 1)
        && let Some(next) = cpu.wordwise::<CODE>(Operands::read::<CODE>(cpu, at, q))
    {
        return go_on(cpu, next, fuel, table);
    }
    general::<CODE>(cpu, at, fuel, table)
}

/// The handler of BC or JC with one Q byte. Each outcome has its own call of the next handler,
/// which the host predicts better than a shared one.
pub(super) fn branch<const CODE: u8, const Q: u8>(
    cpu: &mut Cpu,
    at: usize,
    fuel: u64,
    table: &Table,
) -> u64 {
    if at > const { STORAGE_SIZE - known(CODE).size() } {
        return refuse(cpu, at, fuel, Fault::EndOfStorage);
    }
    let operands = Operands::read::<CODE>(cpu, at, Q);
    match cpu.branch_target::<CODE>(&operands) {
        Some(target) => go_on_bytewise(cpu, target.into(), fuel, table),
        None => go_on(cpu, operands.next, fuel, table),
    }
}

/// The handler of a call or a return: BC that always branches, or L of the IAR.
///
/// A return address was stored a moment ago, and takes the host long to read back. Going on from
/// a guess lets the host run ahead while it checks the guess: last time's target, or else the ARR,
/// which still holds the return address in a routine that has not branched.
pub(super) fn call<const CODE: u8, const Q: u8>(
    cpu: &mut Cpu,
    at: usize,
    fuel: u64,
    table: &Table,
) -> u64 {
    if at > const { STORAGE_SIZE - known(CODE).size() } {
        return refuse(cpu, at, fuel, Fault::EndOfStorage);
    }
    let (last, arr) = (cpu.targets[at], cpu.arr);
    let operands = Operands::read::<CODE>(cpu, at, Q);
    let target = match const { known(CODE).operation } {
        Operation::L => cpu
            .storage
            .short(operands.first, size_of::<u16>())
            .map(|it| it as u16),
        _ => cpu.branch_target::<CODE>(&operands),
    };
    match target {
        Some(target) if target == last => go_on_bytewise(cpu, last.into(), fuel, table),
        Some(target) if target == arr => go_on(cpu, arr.into(), fuel, table),
        Some(target) => go_elsewhere(cpu, at, fuel, table, target),
        None => general::<CODE>(cpu, at, fuel, table),
    }
}

#[inline(never)]
fn go_elsewhere(cpu: &mut Cpu, at: usize, fuel: u64, table: &Table, target: u16) -> u64 {
    cpu.targets[at % STORAGE_SIZE] = target;
    go_on_bytewise(cpu, target.into(), fuel, table)
}

/// The handler of an unknown op code, and of the zeros after storage, where the address wraps.
pub(super) fn unknown(cpu: &mut Cpu, at: usize, fuel: u64, table: &Table) -> u64 {
    match u16::try_from(at) {
        Ok(address) => refuse(cpu, at, fuel, Fault::OpCode(cpu.storage.byte(address))),
        Err(_) => enter(cpu, 0, fuel, table),
    }
}

#[cold]
fn refuse(cpu: &mut Cpu, at: usize, fuel: u64, fault: Fault) -> u64 {
    cpu.iar = at as u16;
    cpu.event = Some((Event::Check(fault), cpu.iar));
    fuel
}
