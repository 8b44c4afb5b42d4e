//! Operations and extended mnemonics.

use std::collections::HashMap;
use std::sync::Arc;

use super::Named;
use super::formats::unused_field;
use crate::fault::{Faults, Place};
use crate::model::instruction::{Extended, Format, Inner, Operand, Operation};
use crate::syntax::instruction as syntax;

/// The mnemonics and op codes given so far.
struct Claims<'a> {
    faults: &'a mut Faults,
    mnemonics: HashMap<String, Place>,
    codes: HashMap<u8, (String, Place)>,
}

pub(super) fn check(
    set: &syntax::InstructionSet,
    place: &Place,
    formats: &Named<'_, Format>,
    faults: &mut Faults,
) -> (Vec<Arc<Operation>>, Vec<Extended>) {
    if set.operations.is_empty() {
        let message = "list at least one operation";
        faults.report("bad-value", &place.at("operations"), message);
    }
    let flags = Named::new("flag", set.flags.iter().map(|it| (&it.name, Some(()))));
    let mut claims = Claims {
        faults,
        mnemonics: HashMap::new(),
        codes: HashMap::new(),
    };
    let operations = place
        .items("operations", &set.operations)
        .map(|(place, it)| {
            for (place, flag) in place.items("flags", &it.flags) {
                flags.find(flag, &place, claims.faults);
            }
            (&it.mnemonic, claims.operation(it, &place, formats))
        });
    let operations = Named::new("operation", operations);
    let extended = place.items("extended", &set.extended);
    let extended = extended.filter_map(|(place, it)| claims.extended(it, &place, &operations));
    let extended = extended.collect();
    (operations.sound(), extended)
}

impl Claims<'_> {
    fn operation(
        &mut self,
        it: &syntax::Operation,
        place: &Place,
        formats: &Named<'_, Format>,
    ) -> Option<Operation> {
        self.mnemonic(&it.mnemonic, place);
        let alignment = it.alignment.unwrap_or(1);
        if !alignment.is_power_of_two() {
            let message = "an alignment is a power of two";
            self.faults
                .report("bad-value", &place.at("alignment"), message);
        }
        let format = formats.find(&it.format, &place.at("format"), self.faults)?;
        let mut codes = Vec::new();
        for layout in &format.layouts {
            for &mode in &layout.modes {
                codes.push((self.code(it, mode, place)?, layout.clone()));
            }
        }
        Some(Operation {
            mnemonic: it.mnemonic.clone(),
            notes: it.notes.clone(),
            code: it.code,
            codes,
            format,
            flags: it.flags.clone(),
            alignment,
        })
    }

    fn extended(
        &mut self,
        it: &syntax::ExtendedMnemonic,
        place: &Place,
        operations: &Named<'_, Operation>,
    ) -> Option<Extended> {
        self.mnemonic(&it.mnemonic, place);
        let operation = operations.find(&it.operation, &place.at("operation"), self.faults)?;
        let operands = operation.format.operands.iter();
        let operands: Vec<_> = operands
            .filter_map(|operand| without(operand, it))
            .collect();
        let mut used: Vec<_> = operands.iter().flat_map(Operand::fields).collect();
        for (name, &value) in &it.set {
            let place = place.at("set").at(name);
            for layout in &operation.format.layouts {
                let width = unused_field(name, layout, &used, &place, self.faults)?.width();
                if u64::from(value) >> width > 0 {
                    let message = format!("{value} does not fit the {width} bits of `{name}`");
                    return self.faults.refuse("size", &place, message);
                }
            }
            used.push(name);
        }
        Some(Extended {
            mnemonic: it.mnemonic.clone(),
            notes: it.notes.clone(),
            operation,
            set: it.set.clone().into_iter().collect(),
            operands,
        })
    }

    fn mnemonic(&mut self, mnemonic: &str, place: &Place) {
        let place = place.at("mnemonic");
        let is_plain = |c: char| c.is_ascii_uppercase() || c.is_ascii_digit();
        if !mnemonic.starts_with(|c: char| c.is_ascii_uppercase())
            || !mnemonic.chars().all(is_plain)
        {
            let message =
                format!("`{mnemonic}` is no mnemonic (capitals and digits, a letter first)");
            self.faults.report("bad-name", &place, message);
        } else if let Some(there) = self.mnemonics.insert(mnemonic.to_owned(), place.clone()) {
            let message = format!("the mnemonic `{mnemonic}` is used twice");
            (self.faults).clash("duplicate-name", &place, message, &there, "first used here");
        }
    }

    fn code(&mut self, it: &syntax::Operation, mode: u8, place: &Place) -> Option<u8> {
        let (place, mnemonic) = (place.at("code"), &it.mnemonic);
        let Some(code) = it.code.checked_add(mode) else {
            let message = format!("with the mode X'{mode:02X}', the op code does not fit a byte");
            return self.faults.refuse("size", &place, message);
        };
        if let Some((first, there)) = self.codes.insert(code, (mnemonic.clone(), place.clone())) {
            let message = format!("{mnemonic} and {first} both have the op code X'{code:02X}'");
            (self.faults).clash(
                "duplicate-value",
                &place,
                message,
                &there,
                "first given here",
            );
            return None;
        }
        Some(code)
    }
}

/// What is left to write of an operand, once an extended mnemonic has set its fields.
fn without(operand: &Operand, extended: &syntax::ExtendedMnemonic) -> Option<Operand> {
    let is_set = |field: &str| extended.set.contains_key(field);
    let mut operand = operand.clone();
    match &mut operand {
        Operand::Value(field) | Operand::Jump(field) if is_set(field) => return None,
        Operand::Address { inner, .. } if inner.field().is_some_and(is_set) => {
            *inner = Inner::Comma
        }
        _ => {}
    }
    Some(operand)
}
