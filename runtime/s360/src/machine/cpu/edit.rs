//! ED and EDMK: packed digits laid into a pattern for printing.

use lommon_specs::s360::{
    ADDRESS_MASK, EDIT_DIGIT_SELECTOR, EDIT_FIELD_SEPARATOR, EDIT_SIGNIFICANCE_STARTER,
    ProgramCheck,
};

use super::access::Field;
use super::packed::{halves, is_digit, is_minus};
use super::{Cpu, Step, require};

/// The source's digits, from the left.
struct Digits {
    address: u32,
    waiting: Option<u8>,
}

impl Digits {
    /// The next digit, and whether a plus sign follows it.
    #[inline(always)]
    fn next(&mut self, cpu: &Cpu) -> Step<(u8, bool)> {
        if let Some(digit) = self.waiting.take() {
            return Ok((digit, false));
        }
        let [byte] = cpu.fetch(self.address)?;
        self.address = (self.address + 1) & ADDRESS_MASK;
        let (left, right) = halves(byte);
        require(is_digit(left), ProgramCheck::DATA)?;
        self.waiting = is_digit(right).then_some(right);
        Ok((left, !is_digit(right) && !is_minus(right)))
    }
}

impl Cpu {
    pub(super) fn edit(&mut self, pattern: Field, source: Field) -> Step {
        self.edit_field(pattern, source, false)
    }

    /// Also leaves in register 1 the address of a digit that starts significance by itself.
    pub(super) fn edit_and_mark(&mut self, pattern: Field, source: Field) -> Step {
        self.edit_field(pattern, source, true)
    }

    /// The condition code tells of the last number: 0 zero, 1 negative, 2 positive.
    #[inline(always)]
    fn edit_field(&mut self, pattern: Field, source: Field, marks: bool) -> Step {
        self.check_store(pattern)?;
        let zone = self.decimal_codes().zone << 4;
        let [fill] = self.storage.get(pattern.address);
        let mut digits = Digits {
            address: source.address,
            waiting: None,
        };
        let (mut significant, mut nonzero) = (false, false);
        for at in pattern.range() {
            self.storage.bytes[at] = match self.storage.bytes[at] {
                code @ (EDIT_DIGIT_SELECTOR | EDIT_SIGNIFICANCE_STARTER) => {
                    let (digit, plus) = digits.next(self)?;
                    if marks && digit != 0 && !significant {
                        self.mark(at as u32);
                    }
                    let shown = significant || digit != 0;
                    nonzero |= digit != 0;
                    significant = (shown || code == EDIT_SIGNIFICANCE_STARTER) && !plus;
                    if shown { zone | digit } else { fill }
                }
                EDIT_FIELD_SEPARATOR => {
                    (significant, nonzero) = (false, false);
                    fill
                }
                character if significant => character,
                _ => fill,
            };
        }
        self.condition = match (nonzero, significant) {
            (false, _) => 0,
            (true, true) => 1,
            (true, false) => 2,
        };
        Ok(())
    }
}
