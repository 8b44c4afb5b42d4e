//! From an instruction's first two bytes to the code that does it.
//!
//! A table has a handler for each op code and Q byte. Each handler is compiled for one op code, and
//! most for one Q byte, so decoding shrinks to reading the addresses. A handler ends by calling the
//! next, which an optimised build makes a jump. The table depends on nothing in storage, so a
//! program that changes its own instructions has nothing to invalidate.

use std::sync::LazyLock;

use lommon_specs::s3::instructions::Operation;
use lommon_specs::s3::{Condition, HalfMove, Register, STORAGE_SIZE};

use super::operands::{Operands, known, shape};
use super::{Cpu, Event};
use crate::machine::stop::Fault;

/// The most handlers that call one another. It bounds the stack where the calls stay calls.
const LONGEST_CHAIN: u64 = if cfg!(debug_assertions) { 32 } else { 1024 };

/// Does the instruction at an address and up to `fuel - 1` more. Gives the fuel that is left.
#[derive(Clone, Copy)]
struct Handler(fn(cpu: &mut Cpu, at: usize, fuel: u64, table: &Table) -> u64);

type Table = [Handler; 1 << u16::BITS];

static TABLE: LazyLock<Box<Table>> = LazyLock::new(|| {
    let handler = |index: u16| {
        let [code, q] = index.to_le_bytes();
        SELECTORS[usize::from(code >> 4)][usize::from(code & 0xF)](q)
    };
    let handlers: Box<[Handler]> = (0..=u16::MAX).map(handler).collect();
    (handlers.try_into()).unwrap_or_else(|_| unreachable!("there is a handler for each index"))
});

/// Runs from one to `most` instructions, and gives the number done.
pub(super) fn run(cpu: &mut Cpu, most: u64) -> u64 {
    let fuel = most.min(LONGEST_CHAIN);
    fuel - enter(cpu, cpu.iar.into(), fuel, &TABLE)
}

#[inline(always)]
fn handler_at(cpu: &Cpu, at: usize, table: &Table) -> Handler {
    table[usize::from(u16::from_le_bytes(cpu.storage.fetch(at)))]
}

#[inline(always)]
fn enter(cpu: &mut Cpu, at: usize, fuel: u64, table: &Table) -> u64 {
    handler_at(cpu, at, table).0(cpu, at, fuel, table)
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

/// [`go_on`] after a branch. The optimiser may not merge the two, or it would choose between the
/// addresses with a conditional move, and every later instruction would wait for the condition.
#[inline(always)]
fn go_to(cpu: &mut Cpu, target: u16, fuel: u64, table: &Table) -> u64 {
    if fuel == 1 {
        std::hint::cold_path();
        cpu.iar = target;
        return 0;
    }
    let handler = handler_at(cpu, target.into(), table);
    std::hint::black_box(());
    handler.0(cpu, target.into(), fuel - 1, table)
}

/// The handler of an op code with any Q byte.
#[inline(never)]
fn general<const CODE: u8>(cpu: &mut Cpu, at: usize, fuel: u64, table: &Table) -> u64 {
    if at > const { STORAGE_SIZE - known(CODE).size() } {
        return refuse(cpu, at, fuel, Fault::EndOfStorage);
    }
    let [_, q] = cpu.storage.fetch(at);
    let operands = Operands::read::<CODE>(cpu, at, q);
    match cpu.execute::<CODE>(operands) {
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
fn quick<const CODE: u8, const Q: u8>(cpu: &mut Cpu, at: usize, fuel: u64, table: &Table) -> u64 {
    if at <= const { STORAGE_SIZE - known(CODE).size() }
        && let Some(next) = cpu.quickly::<CODE>(Operands::read::<CODE>(cpu, at, Q))
    {
        return go_on(cpu, next, fuel, table);
    }
    std::hint::cold_path();
    general::<CODE>(cpu, at, fuel, table)
}

/// The handler of BC or JC with one Q byte. Each outcome has its own call of the next handler,
/// which the host predicts better than a shared one.
fn branch<const CODE: u8, const Q: u8>(cpu: &mut Cpu, at: usize, fuel: u64, table: &Table) -> u64 {
    if at > const { STORAGE_SIZE - known(CODE).size() } {
        return refuse(cpu, at, fuel, Fault::EndOfStorage);
    }
    let operands = Operands::read::<CODE>(cpu, at, Q);
    match cpu.branch_target::<CODE>(&operands) {
        Some(target) => go_to(cpu, target, fuel, table),
        None => go_on(cpu, operands.next, fuel, table),
    }
}

/// The handler of an unknown op code, and of the zeros after storage, where the address wraps.
fn unknown(cpu: &mut Cpu, at: usize, fuel: u64, table: &Table) -> u64 {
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

/// The handler for an op code and a Q byte.
fn select<const CODE: u8>(q: u8) -> Handler {
    macro_rules! each_q {
        ($handler:ident: $($q:expr),*) => {
            match q {
                $(_ if q == $q => Handler($handler::<CODE, { $q }>),)*
                _ => Handler(general::<CODE>),
            }
        };
    }
    const ANY: u8 = Condition::ANY;
    const HIGH: u8 = Condition::HIGH;
    const LOW: u8 = Condition::LOW;
    const EQUAL: u8 = Condition::EQUAL;
    const FALSE: u8 = Condition::TEST_FALSE;
    if const { shape(CODE).is_none() } {
        return Handler(unknown);
    }
    match const { known(CODE).operation } {
        Operation::Mvc | Operation::Clc | Operation::Alc | Operation::Slc => {
            each_q![quick: 0, 1, 2, 3, 4, 5, 6, 7]
        }
        Operation::Mvx => each_q![quick:
            HalfMove::ZONE_TO_ZONE.0,
            HalfMove::DIGIT_TO_ZONE.0,
            HalfMove::ZONE_TO_DIGIT.0,
            HalfMove::DIGIT_TO_DIGIT.0
        ],
        Operation::L => each_q![quick:
            Register::XR1.0,
            Register::XR2.0,
            Register::ARR.0,
            Register::IAR.0
        ],
        Operation::St | Operation::A => {
            each_q![quick: Register::XR1.0, Register::XR2.0, Register::ARR.0]
        }
        Operation::La => each_q![quick: Register::XR1.0, Register::XR2.0],
        Operation::Bc | Operation::Jc => each_q![branch:
            ANY | HIGH | LOW | EQUAL,
            ANY | HIGH,
            ANY | LOW,
            ANY | EQUAL,
            ANY | FALSE,
            ANY,
            HIGH,
            LOW,
            EQUAL,
            FALSE
        ],
        _ => Handler(general::<CODE>),
    }
}

macro_rules! selectors {
    ($($high:literal)*) => { [$(selectors!($high: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)),*] };
    ($high:literal: $($low:literal)*) => { [$(select::<{ $high * 16 + $low }>),*] };
}

/// Picks the handlers of one op code.
type Selector = fn(q: u8) -> Handler;

/// [`select`] for every byte, by its two halves.
const SELECTORS: [[Selector; 16]; 16] = selectors!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
