//! What an expression comes to.

use super::{Checked, Location, SectionId};

/// A number, plus the start of each section in `terms` times its count.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    /// The part that linking does not change.
    pub offset: i64,
    /// No count is 0.
    pub terms: Vec<(SectionId, i64)>,
    /// The length attribute: that of the leftmost term.
    pub length: u32,
}

impl Value {
    /// A plain number.
    pub fn number(offset: i64) -> Self {
        Self {
            offset,
            terms: Vec::new(),
            length: 1,
        }
    }

    /// The address of a field.
    pub fn at(location: Location, length: u32) -> Self {
        Self {
            offset: location.offset.into(),
            terms: vec![(location.section, 1)],
            length,
        }
    }

    /// Its number, if linking cannot change it.
    pub fn absolute(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.offset)
    }

    /// Its section, if it is a plain address.
    pub fn section(&self) -> Option<SectionId> {
        match self.terms[..] {
            [(section, 1)] => Some(section),
            _ => None,
        }
    }

    /// Its number, which as `what` must be absolute and from 0 to `most`.
    pub fn up_to(&self, most: u32, what: &str) -> Checked<u32> {
        let number = self.absolute();
        let number = number.ok_or_else(|| format!("{what} must be a number, not an address"))?;
        let fitting = u32::try_from(number).ok().filter(|&number| number <= most);
        fitting.ok_or_else(|| format!("{what} must be 0 to {most}, not {number}"))
    }

    /// Adds `other` times `sign`.
    pub(super) fn add(mut self, other: &Self, sign: i64) -> Checked<Self> {
        const MOST_TERMS: i64 = 32;
        for &(section, count) in &other.terms {
            match self.terms.iter_mut().find(|term| term.0 == section) {
                Some(term) => term.1 += count * sign,
                None => self.terms.push((section, count * sign)),
            }
        }
        self.terms.retain(|term| term.1 != 0);
        if self.terms.iter().map(|term| term.1.abs()).sum::<i64>() > MOST_TERMS {
            return Err(format!("an expression may add {MOST_TERMS} addresses"));
        }
        let offset = self.offset + other.offset * sign;
        self.with_offset(Some(offset))
    }

    pub(super) fn multiply(self, other: &Self) -> Checked<Self> {
        let (left, right) = self.numbers(other)?;
        self.with_offset(left.checked_mul(right))
    }

    /// Division by 0 gives 0, as in IBM's assemblers.
    pub(super) fn divide(self, other: &Self) -> Checked<Self> {
        let (left, right) = self.numbers(other)?;
        self.with_offset(Some(left.checked_div(right).unwrap_or(0)))
    }

    fn numbers(&self, other: &Self) -> Checked<(i64, i64)> {
        let both = self.absolute().zip(other.absolute());
        both.ok_or_else(|| "an address cannot be multiplied or divided".into())
    }

    fn with_offset(self, offset: Option<i64>) -> Checked<Self> {
        let word = i64::from(i32::MIN)..=i64::from(u32::MAX);
        match offset.filter(|offset| word.contains(offset)) {
            Some(offset) => Ok(Self { offset, ..self }),
            None => Err("the value does not fit in 32 bits".into()),
        }
    }
}
