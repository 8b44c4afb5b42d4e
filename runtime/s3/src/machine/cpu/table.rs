//! Which handler each op code and Q byte gets.

use std::sync::LazyLock;

use lommon_specs::s3::instructions::Operation;
use lommon_specs::s3::{Condition, HalfMove, Register};

use super::dispatch::{Handler, Table, branch, call, general, long, quick, unknown};
use super::operands::{known, shape};
use super::storage::WORD;

pub(super) static TABLE: LazyLock<Box<Table>> = LazyLock::new(|| {
    let handler = |index: u16| {
        let [code, q] = index.to_le_bytes();
        SELECTORS[usize::from(code >> 4)][usize::from(code & 0xF)](q)
    };
    let handlers: Box<[Handler]> = (0..=u16::MAX).map(handler).collect();
    (handlers.try_into()).unwrap_or_else(|_| unreachable!("there is a handler for each index"))
});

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
    const ALWAYS: u8 = ANY | HIGH | LOW | EQUAL;
    if const { shape(CODE).is_none() } {
        return Handler(unknown);
    }
    match const { known(CODE).operation } {
        Operation::Mvc | Operation::Clc | Operation::Alc | Operation::Slc => {
            match usize::from(q) < WORD {
                true => each_q![quick: 0, 1, 2, 3, 4, 5, 6, 7],
                false => Handler(long::<CODE>),
            }
        }
        Operation::Mvx => each_q![quick:
            HalfMove::ZONE_TO_ZONE.0,
            HalfMove::DIGIT_TO_ZONE.0,
            HalfMove::ZONE_TO_DIGIT.0,
            HalfMove::DIGIT_TO_DIGIT.0
        ],
        Operation::L if Register(q) == Register::IAR => Handler(call::<CODE, { Register::IAR.0 }>),
        Operation::L | Operation::St | Operation::A => {
            each_q![quick: Register::XR1.0, Register::XR2.0, Register::ARR.0]
        }
        Operation::La => each_q![quick: Register::XR1.0, Register::XR2.0],
        Operation::Bc if q == ALWAYS => Handler(call::<CODE, ALWAYS>),
        Operation::Bc | Operation::Jc => each_q![branch:
            ALWAYS,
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
