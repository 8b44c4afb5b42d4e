//! Signed decimal numbers of up to 31 digits, worked on whole, four bits to a digit.

use lommon_specs::s360::{DecimalCodesRow, MINUS_SIGNS};

/// A 1 in each digit.
const ONES: u128 = u128::MAX / 0xF;

pub(super) fn is_digit(code: u8) -> bool {
    code <= 9
}

pub(super) fn is_minus(sign: u8) -> bool {
    matches!(*MINUS_SIGNS, [one, other] if sign == one || sign == other)
}

/// The left and right halves of a byte.
pub(super) fn halves(byte: u8) -> (u8, u8) {
    (byte >> 4, byte & 0xF)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Packed {
    pub negative: bool,
    /// These compare as the magnitudes do.
    pub digits: u128,
}

impl Packed {
    /// Reads a field's bits, unless a digit or the sign is not valid.
    #[inline(always)]
    pub fn parse(field: u128) -> Option<Self> {
        let (digits, (_, sign)) = (field >> 4, halves(field as u8));
        // Only 10 to 15 have the 8 bit together with the 4 bit or the 2 bit.
        let above_nine = digits & (digits << 1 | digits << 2) & (8 * ONES);
        (above_nine == 0 && !is_digit(sign)).then(|| Self {
            negative: is_minus(sign),
            digits,
        })
    }

    /// The bits of a field that holds it.
    #[inline(always)]
    pub fn to_field(self, codes: &DecimalCodesRow) -> u128 {
        self.digits << 4
            | u128::from(if self.negative {
                codes.minus
            } else {
                codes.plus
            })
    }

    #[inline(always)]
    pub fn fits(self, length: usize) -> bool {
        self.digits >> (8 * length - 4) == 0
    }

    #[inline(always)]
    pub fn negated(self) -> Self {
        Self {
            negative: !self.negative,
            ..self
        }
    }

    /// A number that compares as this one does, with minus zero equal to zero.
    #[inline(always)]
    pub fn rank(self) -> i128 {
        if self.negative {
            -(self.digits as i128)
        } else {
            self.digits as i128
        }
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        if self.negative == other.negative {
            Self {
                digits: add(self.digits, other.digits),
                ..self
            }
        } else if self.digits >= other.digits {
            Self {
                digits: subtract(self.digits, other.digits),
                ..self
            }
        } else {
            Self {
                digits: subtract(other.digits, self.digits),
                ..other
            }
        }
    }

    #[inline(always)]
    pub fn magnitude(self) -> u128 {
        match ((self.digits >> 64) as u64, to_binary(self.digits as u64)) {
            (0, low) => low.into(),
            (high, low) => u128::from(to_binary(high)) * SIXTEEN_DIGITS + u128::from(low),
        }
    }

    #[inline(always)]
    pub fn from_magnitude(negative: bool, magnitude: u128) -> Self {
        let digits = if magnitude < SIXTEEN_DIGITS {
            to_digits(magnitude as u64).into()
        } else {
            let (high, low) = (magnitude / SIXTEEN_DIGITS, magnitude % SIXTEEN_DIGITS);
            u128::from(to_digits(high as u64)) << 64 | u128::from(to_digits(low as u64))
        };
        Self { negative, digits }
    }
}

const SIXTEEN_DIGITS: u128 = 10u128.pow(16);

/// Adds 6 to each digit so that it carries at ten, then takes the 6 back where it did not.
#[inline(always)]
fn add(one: u128, other: u128) -> u128 {
    let biased = one + 6 * (ONES >> 4);
    let sum = biased + other;
    sum - sixes(!(sum ^ biased ^ other))
}

/// A digit that borrowed got 16, which is 6 too many.
#[inline(always)]
fn subtract(larger: u128, smaller: u128) -> u128 {
    let difference = larger - smaller;
    difference - sixes(difference ^ larger ^ smaller)
}

/// A 6 in each digit whose left neighbour has its last bit set.
#[inline(always)]
fn sixes(flags: u128) -> u128 {
    let flags = flags & (ONES << 4);
    flags >> 2 | flags >> 3
}

/// Joins digits in pairs, then the pairs in fours, and so on.
#[inline(always)]
fn to_binary(digits: u64) -> u64 {
    let pairs = digits - (digits >> 4 & 0x0F0F_0F0F_0F0F_0F0F) * (0x10 - 10);
    let fours = pairs - (pairs >> 8 & 0x00FF_00FF_00FF_00FF) * (0x100 - 100);
    let eights = fours - (fours >> 16 & 0x0000_FFFF_0000_FFFF) * (0x1_0000 - 10_000);
    eights - (eights >> 32) * (0x1_0000_0000 - 100_000_000)
}

#[inline(always)]
fn to_digits(number: u64) -> u64 {
    let four = |n: u64| n + 6 * (n / 10) + 0x60 * (n / 100) + 0x600 * (n / 1000);
    let eight = |n: u64| four(n / 10_000) << 16 | four(n % 10_000);
    match number / 100_000_000 {
        0 => eight(number),
        high => eight(high) << 32 | eight(number % 100_000_000),
    }
}
