//! Zoned decimal arithmetic, eight digits at a time.

use std::cmp::Ordering;

use lommon_specs::s3::{MINUS_ZONE, PLUS_ZONE};

use super::storage::{Storage, WORD, left_of, mask};

const EACH_BYTE: u64 = u64::MAX / 0xFF;
const DIGITS: u64 = 0x0F * EACH_BYTE;
/// Added to a digit, this makes its byte carry at ten.
const BIAS: u64 = (256 - 10) * EACH_BYTE;

/// What ZAZ, AZ and SZ do with their second operand.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arithmetic {
    Replace,
    Add,
    Subtract,
}

#[derive(Clone, Copy)]
pub(super) struct Field {
    pub(super) end: u16,
    pub(super) length: usize,
}

/// Gives how the result compares with zero, or `None` if it lost a digit.
#[inline]
pub(super) fn calculate(
    storage: &mut Storage,
    arithmetic: Arithmetic,
    first: Field,
    second: Field,
) -> Option<Ordering> {
    // One digit more than the field has shows an overflow.
    match first.length / WORD {
        0 => calculate_in::<1>(storage, arithmetic, first, second),
        1 => calculate_in::<2>(storage, arithmetic, first, second),
        _ => calculate_in::<4>(storage, arithmetic, first, second),
    }
}

fn calculate_in<const WORDS: usize>(
    storage: &mut Storage,
    arithmetic: Arithmetic,
    first: Field,
    second: Field,
) -> Option<Ordering> {
    let mut result = Number::<WORDS>::read(storage, second);
    result.negative ^= arithmetic == Arithmetic::Subtract;
    if arithmetic != Arithmetic::Replace {
        result = result.plus(Number::read(storage, first));
    }
    let zero = result.words.iter().all(|&word| word == 0);
    result.negative &= !zero;
    result.write(storage, first);
    let lost = result.words[first.length / WORD] >> (8 * (first.length % WORD));
    (lost == 0).then_some(match (zero, result.negative) {
        (true, _) => Ordering::Equal,
        (_, true) => Ordering::Less,
        (_, false) => Ordering::Greater,
    })
}

pub(super) fn is_negative(last_byte: u8) -> bool {
    last_byte & PLUS_ZONE == MINUS_ZONE
}

/// A digit to a byte, the lowest word first.
#[derive(Clone, Copy)]
struct Number<const WORDS: usize> {
    words: [u64; WORDS],
    negative: bool,
}

impl<const WORDS: usize> Number<WORDS> {
    #[inline(always)]
    fn read(storage: &Storage, field: Field) -> Self {
        let mut words = [0; WORDS];
        for (index, word) in words.iter_mut().enumerate() {
            if let Some((end, length)) = field.word(index) {
                *word = storage.number(end, length) & DIGITS;
            }
        }
        let negative = is_negative(storage.byte(field.end));
        Self { words, negative }
    }

    #[inline(always)]
    fn write(&self, storage: &mut Storage, field: Field) {
        let mut sign = u64::from(self.negative) * u64::from(PLUS_ZONE ^ MINUS_ZONE);
        for (index, word) in self.words.iter().enumerate() {
            if let Some((end, length)) = field.word(index) {
                let zones = (u64::from(PLUS_ZONE) * EACH_BYTE) ^ std::mem::take(&mut sign);
                storage.set_number(end, length, (word | zones) & mask(length));
            }
        }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        if self.negative == other.negative {
            self.combine(other, |a, b, carry| (a + b).carrying_add(BIAS, carry))
        } else if self.words.iter().rev().ge(other.words.iter().rev()) {
            self.combine(other, u64::borrowing_sub)
        } else {
            other.combine(self, u64::borrowing_sub)
        }
    }

    /// Adds or subtracts in binary. Each byte that is left with its top bit on is short of the
    /// bias, and is put right.
    #[inline(always)]
    fn combine(mut self, other: Self, operation: impl Fn(u64, u64, bool) -> (u64, bool)) -> Self {
        let mut carry = false;
        for (word, other) in self.words.iter_mut().zip(other.words) {
            let binary;
            (binary, carry) = operation(*word, other, carry);
            let biased = (binary >> 7) & EACH_BYTE;
            *word = (binary - 6 * biased) & DIGITS;
        }
        self
    }
}

impl Field {
    /// The end and length of the field's part in one word, counted from the right.
    #[inline(always)]
    fn word(self, index: usize) -> Option<(u16, usize)> {
        let offset = index * WORD;
        (offset < self.length).then(|| (left_of(self.end, offset), WORD.min(self.length - offset)))
    }
}
