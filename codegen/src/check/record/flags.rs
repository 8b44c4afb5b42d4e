//! Named bits, and what fields and bits both say of their use.

use std::sync::Arc;

use super::{Owner, unknown};
use crate::check::enums::{self, Enums};
use crate::check::{Checker, Scope};
use crate::fault::{Faults, Place};
use crate::model::record::{Bits, Flags, Usage, largest};
use crate::names;
use crate::syntax::record as syntax;

/// Flags declared under `flags`.
pub(super) fn shared(
    syntax: &syntax::Flags,
    place: &Place,
    enums: &Enums,
    checker: &mut Checker<'_>,
) -> Option<Arc<Flags>> {
    checker.declare(&syntax.name, &[names::type_name(&syntax.name)], place);
    Some(Arc::new(Flags {
        name: syntax.name.clone(),
        notes: syntax.notes.clone(),
        shared: true,
        size: syntax.size,
        bits: all_bits(&syntax.bits, syntax.size, place, None, enums, checker),
    }))
}

/// The list under `bits`, for a field of `size` bytes. Those with a fault are left out.
pub(super) fn all_bits(
    list: &[syntax::Bits],
    size: usize,
    place: &Place,
    owner: Option<&Owner<'_>>,
    enums: &Enums,
    checker: &mut Checker<'_>,
) -> Vec<Bits> {
    const MOST: usize = 512;
    if list.len() > MOST {
        let message = format!("flags have at most {MOST} names");
        checker.faults.report("size", &place.at("bits"), message);
        return Vec::new();
    }
    let mut scope = Scope::default();
    let mut checked: Vec<(Bits, Place)> = Vec::new();
    for (place, syntax) in place.items("bits", list) {
        let name = &syntax.name;
        if checker.name(name, &place) {
            let methods = [
                name,
                &format!("with_{name}"),
                &format!("with_{name}_wrapping"),
            ];
            scope.claim(
                name,
                &methods.map(|it| names::member(it)),
                &place,
                checker.faults,
            );
        }
        if let Some(bits) = bits(syntax, size, &place, owner, enums, checker.faults) {
            check_overlap(&bits, &place, &checked, checker.faults);
            checked.push((bits, place));
        }
    }
    checked.into_iter().map(|(bits, _)| bits).collect()
}

fn bits(
    syntax: &syntax::Bits,
    size: usize,
    place: &Place,
    owner: Option<&Owner<'_>>,
    enums: &Enums,
    faults: &mut Faults,
) -> Option<Bits> {
    let mask = mask(syntax, size, place, faults)?;
    let most = mask >> mask.trailing_zeros();
    let enumeration = syntax.enumeration.as_ref();
    Some(Bits {
        name: syntax.name.clone(),
        notes: syntax.notes.clone(),
        mask,
        enumeration: enumeration.and_then(|name| enums.find(name, most, place, faults)),
        usage: usage(&syntax.usage, place, owner, faults)?,
    })
}

fn mask(syntax: &syntax::Bits, size: usize, place: &Place, faults: &mut Faults) -> Option<u64> {
    let width = 8 * size;
    let (key, range) = match (syntax.bit, &syntax.bits, syntax.mask) {
        (Some(bit), None, None) => ("bit", Some((bit, bit))),
        (None, Some(bits), None) => ("bits", bits.range()),
        (None, None, Some(mask)) => {
            let run = mask.checked_shr(mask.trailing_zeros()).unwrap_or_default();
            if run == 0 || run.trailing_ones() != run.count_ones() || mask > largest(size) {
                let message = format!("a mask is one run of bits among the field's {width}");
                return faults.refuse("size", &place.at("mask"), message);
            }
            return Some(mask);
        }
        _ => return faults.refuse("keys", place, "give one of `bit`, `bits` and `mask`"),
    };
    match range {
        Some((first, last)) if last < width => {
            Some(u64::MAX >> (63 - (last - first)) << (width - 1 - last))
        }
        _ => {
            let message = format!("the field's bits are 0-{}, from the left", width - 1);
            faults.refuse("size", &place.at(key), message)
        }
    }
}

fn check_overlap(bits: &Bits, place: &Place, earlier: &[(Bits, Place)], faults: &mut Faults) {
    let name = &bits.name;
    if let Some(base) = &bits.usage.redefines {
        let shares = |(other, _): &(Bits, _)| other.name == *base && other.mask & bits.mask != 0;
        if !earlier.iter().any(shares) {
            let overlapped = earlier.iter().filter(|(it, _)| it.mask & bits.mask != 0);
            let message = unknown(
                "earlier name for these bits,",
                base,
                overlapped.map(|it| &*it.0.name),
            );
            faults.report("redefines", &place.at("redefines"), message);
        }
        return;
    }
    let meets = |other: &Usage| {
        let shared = |code: &u64| other.applies(Some(*code));
        other.redefines.is_none()
            && (bits.usage.when.is_empty() || bits.usage.when.iter().any(shared))
    };
    let clashes = |(other, _): &&(Bits, Place)| other.mask & bits.mask != 0 && meets(&other.usage);
    if let Some((other, there)) = earlier.iter().find(clashes) {
        let shared = other.mask & bits.mask;
        let message = format!("`{name}` overlaps `{}` in bits X'{shared:02X}'", other.name);
        faults.clash(
            "overlap",
            place,
            message,
            there,
            format_args!("`{}` is here", other.name),
        );
    }
}

pub(super) fn usage(
    syntax: &syntax::Usage,
    place: &Place,
    owner: Option<&Owner<'_>>,
    faults: &mut Faults,
) -> Option<Usage> {
    let when = match (&syntax.when, owner.filter(|owner| owner.selects)) {
        (None, _) => Vec::new(),
        (Some(listed), Some(owner)) => codes(listed.as_slice(), place, owner, faults)?,
        (Some(_), None) => {
            let message =
                "`when` is for the fields of a record that has `select` and no `variants`";
            return faults.refuse("keys", &place.at("when"), message);
        }
    };
    let set_by = syntax
        .set_by
        .iter()
        .flat_map(|routines| routines.as_slice());
    Some(Usage {
        label: syntax.label.clone(),
        set_by: set_by.cloned().collect(),
        redefines: syntax.redefines.clone(),
        when,
    })
}

/// The codes that the `when` key at `place` lists.
pub(super) fn codes(
    listed: &[crate::syntax::Scalar],
    place: &Place,
    owner: &Owner<'_>,
    faults: &mut Faults,
) -> Option<Vec<u64>> {
    const MOST: usize = 256;
    if !(1..=MOST).contains(&listed.len()) {
        let message = format!("`when` lists 1 to {MOST} values");
        return faults.refuse("bad-value", &place.at("when"), message);
    }
    let codes = place.items("when", listed).map(|(place, scalar)| {
        let code = enums::code(scalar, owner.kinds.as_deref());
        code.map_or_else(|cause| faults.refuse("unknown-name", &place, cause), Some)
    });
    codes.collect::<Vec<_>>().into_iter().collect()
}
