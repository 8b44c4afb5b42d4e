//! Instructions as source.

use std::fmt;

use super::{Address, Inner, Layout, Mnemonic, Operand, word};

/// A decoded instruction, which displays as source.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Disassembly {
    /// Its length in bytes.
    pub size: usize,
    mnemonic: &'static Mnemonic,
    layout: &'static Layout,
    bits: u64,
}

impl Disassembly {
    pub(super) fn new(mnemonic: &'static Mnemonic, bytes: &[u8]) -> Option<Self> {
        let first = *bytes.first()?;
        let (layout, _) = mnemonic.codes().find(|&(_, code)| code == first)?;
        let found = Self {
            size: layout.size,
            mnemonic,
            layout,
            bits: word(bytes.get(..layout.size)?),
        };
        let mut presets = mnemonic.presets.iter();
        let fits = presets.all(|&(name, value)| found.field(name) == value);
        fits.then_some(found)
    }

    /// Whether the source tells every bit. It does not if bits that the operation ignores are on.
    pub fn is_exact(&self) -> bool {
        let names = self.mnemonic.operands.iter().flat_map(field_names);
        let values: Vec<_> = names.map(|name| (name, self.field(name))).collect();
        let encoded = self.mnemonic.encode(&values);
        encoded.is_ok_and(|bytes| word(&bytes) == self.bits)
    }

    fn field(&self, name: &str) -> u32 {
        let field = self.layout.field(name);
        field.map_or(0, |field| field.get(self.bits))
    }

    /// Hex of the field's width, or decimal for a half byte.
    fn number(&self, name: &str) -> String {
        let field = self.layout.field(name);
        match field.map_or(0, |field| (field.last - field.first) as usize / 4 + 1) {
            0 | 1 => self.field(name).to_string(),
            digits => format!("X'{:0digits$X}'", self.field(name)),
        }
    }

    fn operand(&self, index: usize) -> String {
        match self.mnemonic.operands[index] {
            Operand::Value(name) => self.number(name),
            Operand::Jump(name) => format!("*+{}", self.size as u64 + u64::from(self.field(name))),
            Operand::Address(address) => self.address(address, index),
        }
    }

    fn address(&self, address: Address, index: usize) -> String {
        let inner = match address.inner {
            Inner::Absent => None,
            Inner::Comma => Some(String::new()),
            Inner::Index(name) => Some(self.field(name).to_string()),
            Inner::Length(_) | Inner::Excess(_) => Some(self.length(index).to_string()),
        };
        let direct = self.number(address.displacement);
        let displacement = self.field(address.displacement);
        match (inner.as_deref(), self.field(address.base)) {
            (None | Some("" | "0"), 0) => direct,
            (Some(inner), 0) => format!("{direct}({inner})"),
            (None, base) => format!("{displacement}({base})"),
            (Some(inner), base) => format!("{displacement}({inner},{base})"),
        }
    }

    fn length(&self, index: usize) -> u64 {
        let Some(Operand::Address(address)) = self.mnemonic.operands.get(index) else {
            return 0;
        };
        match address.inner {
            Inner::Length(name) => u64::from(self.field(name)) + 1,
            Inner::Excess(name) => u64::from(self.field(name)) + self.length(index + 1),
            _ => 0,
        }
    }
}

fn field_names(operand: &Operand) -> Vec<&'static str> {
    match *operand {
        Operand::Value(name) | Operand::Jump(name) => vec![name],
        Operand::Address(address) => match address.inner {
            Inner::Absent | Inner::Comma => vec![address.displacement, address.base],
            Inner::Index(name) | Inner::Length(name) | Inner::Excess(name) => {
                vec![address.displacement, name, address.base]
            }
        },
    }
}

impl fmt::Display for Disassembly {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let operands = (0..self.mnemonic.operands.len()).map(|index| self.operand(index));
        let operands = operands.collect::<Vec<_>>().join(",");
        f.pad(format!("{:5} {operands}", self.mnemonic.name).trim_end())
    }
}
