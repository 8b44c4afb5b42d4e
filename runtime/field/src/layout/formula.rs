//! Computed lengths: a chain of steps from a field's value to a size or a count.

use crate::{Error, Result};

/// Factors and divisors are above zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Add(i64),
    SubtractFrom(i64),
    Multiply(i64),
    Divide(i64),
    RoundUp(i64),
}

impl Step {
    #[inline(always)]
    pub fn apply(self, value: i64) -> i64 {
        match self {
            Self::Add(term) => value.saturating_add(term),
            Self::SubtractFrom(term) => term.saturating_sub(value),
            Self::Multiply(factor) => value.saturating_mul(factor),
            Self::Divide(divisor) => value.div_euclid(divisor),
            Self::RoundUp(unit) => {
                let units = value.saturating_add(unit - 1).div_euclid(unit);
                units.saturating_mul(unit)
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Formula<'a> {
    /// As the spec has it.
    pub text: &'a str,
    pub steps: &'a [Step],
}

impl Formula<'_> {
    /// The amount that a field's value stands for.
    #[inline(always)]
    pub fn apply(self, value: i128) -> Result<usize> {
        let amount = self.forwards(value);
        usize::try_from(amount).map_err(|_| negative(self.text, amount))
    }

    /// Whether a field's value stands for `amount`.
    pub fn gives(self, value: i128, amount: usize) -> bool {
        usize::try_from(self.forwards(value)) == Ok(amount)
    }

    /// Checks a field's value that an earlier list has already set.
    pub fn confirm(self, value: i128, amount: usize) -> Result<()> {
        if self.gives(value, amount) {
            return Ok(());
        }
        let expected = format!("`{}`, which is {}", self.text, self.forwards(value));
        Err(Error::new(expected, amount))
    }

    /// The field's value that stands for `amount`.
    pub fn solve(self, amount: usize) -> Result<i128> {
        let start = i64::try_from(amount).unwrap_or(i64::MAX);
        let value = self.steps.iter().rfold(start, |value, step| match *step {
            Step::Add(term) => value.saturating_sub(term),
            Step::SubtractFrom(term) => term.saturating_sub(value),
            Step::Multiply(factor) => value.div_euclid(factor),
            Step::Divide(divisor) => value.saturating_mul(divisor),
            Step::RoundUp(_) => value,
        });
        // After a division several values may do, and the least may be negative when 0 is one.
        let mut candidates = [value.max(0), value].into_iter().map(i128::from);
        if let Some(value) = candidates.find(|&value| self.gives(value, amount)) {
            return Ok(value);
        }
        let expected = format_args!("a length that `{}` can give", self.text);
        Err(Error::new(expected, amount))
    }

    /// Places an error in writing the solved value, so that it says where the value came from.
    #[cold]
    pub fn unfit(self, amount: usize, error: &Error) -> Error {
        Error::new(
            format_args!("a length that fits `{}` ({})", self.text, error.expected()),
            format_args!("{amount} (which needs {})", error.found()),
        )
    }

    #[inline(always)]
    fn forwards(self, value: i128) -> i64 {
        let start = value.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        self.steps
            .iter()
            .fold(start, |value, step| step.apply(value))
    }
}

#[cold]
fn negative(formula: &str, amount: i64) -> Error {
    Error::new(format_args!("`{formula}` of 0 or more"), amount)
}
