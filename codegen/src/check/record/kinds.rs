//! Whole records: of one kind, of several by `when`, or of several by `variants`.

use std::sync::Arc;

use lommon_field::framing::Framing;

use super::field::Draft;
use super::{Owner, Records, coverage, flags, place, rust_names};
use crate::check::Checker;
use crate::fault::{Faults, Place};
use crate::model::Notes;
use crate::model::record::{Codes, Enum, Field, Kind, Literal, Record, Selector, Size, Variant};
use crate::names;
use crate::syntax::record as syntax;

/// The enum of the selecting field. Fields need it for `when` before they can be checked.
pub(super) fn enumeration(syntax: &syntax::Record, records: &Records<'_>) -> Option<Arc<Enum>> {
    let path = syntax.select.as_deref()?;
    let (name, part) = path.split_once('.').unwrap_or((path, ""));
    let field = (syntax.fields.iter()).find(|it| it.name.as_deref() == Some(name))?;
    if let Some(shared) = &field.flags {
        let shared = records.shared_flags(shared)?;
        return shared
            .bits
            .iter()
            .find(|it| it.name == part)?
            .enumeration
            .clone();
    }
    let enumeration = match &field.bits {
        Some(bits) => &bits.iter().find(|it| it.name == part)?.enumeration,
        None => &field.enumeration,
    };
    records.enums.get(enumeration.as_ref()?)
}

/// What a record without variants and a variant have in common.
struct Layout<'a> {
    name: String,
    /// What a message calls it.
    title: String,
    notes: &'a Notes,
    size: Option<usize>,
    /// Where its size is given.
    place: &'a Place,
    select: Option<(&'a str, Place)>,
}

pub(super) fn single(
    syntax: &syntax::Record,
    place: &Place,
    drafts: Vec<Option<Draft>>,
    owner: &Owner<'_>,
    faults: &mut Faults,
) -> Option<Record> {
    let layout = Layout {
        name: syntax.name.clone(),
        title: syntax.name.clone(),
        notes: &syntax.notes,
        size: syntax.size,
        place,
        select: syntax
            .select
            .as_deref()
            .map(|path| (path, place.at("select"))),
    };
    lay_out(layout, drafts, owner, faults)
}

fn lay_out(
    layout: Layout<'_>,
    drafts: Vec<Option<Draft>>,
    owner: &Owner<'_>,
    faults: &mut Faults,
) -> Option<Record> {
    rust_names::check(drafts.iter().flatten(), faults);
    let is_whole = drafts.iter().all(Option::is_some);
    let select = layout.select.as_ref().map(|(path, _)| *path);
    if !is_whole {
        return overlaps_among_placed(drafts, &layout, faults);
    }
    let drafts = drafts.into_iter().flatten().collect();
    let placed = place::place(drafts, layout.size, select, layout.place, faults)?;
    coverage::gaps(&placed, &layout.title, layout.place, faults);
    let selector = (layout.select.as_ref())
        .and_then(|(path, at)| selector(path, at, &placed.fields, owner, faults));
    let fill = owner.defaults.fill;
    let cases = coverage::cases(&placed, selector.as_ref(), fill, faults);
    if select.is_some() && selector.is_none() {
        return None;
    }
    let fields: Vec<Field> = placed.fields.into_iter().map(|it| it.field).collect();
    let fields =
        coverage::with_redefinitions(fields, placed.redefinitions.iter().map(|it| &it.field));
    let nested = fields.iter().map(|field| match &field.kind {
        Kind::Record(record) => (record.depth, record.weight, field.fixed_count()),
        _ => (0, 1, field.fixed_count()),
    });
    let depth = 1 + nested.clone().map(|(depth, ..)| depth).max()?;
    let weights = nested.map(|(_, weight, count)| weight.saturating_mul(count.unwrap_or(1)));
    let weight = weights.fold(0, usize::saturating_add);
    Some(Record {
        name: layout.name,
        notes: layout.notes.clone(),
        size: placed.size,
        fill,
        framing: Framing::Fixed,
        code_page: owner.defaults.code_page,
        depth,
        weight,
        fields,
        selector,
        variants: Vec::new(),
        codes: None,
        cases,
    })
}

/// When some field has a fault, gaps mean nothing. Overlaps among those with a place still do.
fn overlaps_among_placed(
    drafts: Vec<Option<Draft>>,
    layout: &Layout<'_>,
    faults: &mut Faults,
) -> Option<Record> {
    let is_sure =
        |it: &Draft| it.at.is_some() && it.is_fixed() && it.field.usage.redefines.is_none();
    let sure: Vec<Draft> = drafts.into_iter().flatten().filter(is_sure).collect();
    if !sure.is_empty() {
        let placed = place::place(sure, layout.size, None, layout.place, faults)?;
        coverage::overlaps(&placed, None, faults);
    }
    None
}

fn selector(
    path: &str,
    place: &Place,
    fields: &[Draft],
    owner: &Owner<'_>,
    faults: &mut Faults,
) -> Option<Selector> {
    let (_, number) = place::number(path, fields, "field", place, faults)?;
    if number.offset.fixed().is_none() || !matches!(number.kind, Kind::Uint(..) | Kind::Flags(..)) {
        let message = "`select` names a `uint` field or some bits, at a fixed place; \
                       for letters, give the field an enum with values such as {text: A, name: add}";
        return faults.refuse("keys", place, message);
    }
    let enumeration = owner.kinds.clone();
    Some(Selector {
        number,
        enumeration,
    })
}

pub(super) fn with_variants(
    syntax: &syntax::Record,
    place: &Place,
    common: &[Option<Draft>],
    owner: &Owner<'_>,
    records: &mut Records<'_>,
    checker: &mut Checker<'_>,
) -> Option<Record> {
    const MOST: usize = 256;
    let Some(select) = syntax.select.as_deref() else {
        return checker
            .faults
            .refuse("missing-key", place, "`variants` need the key `select`");
    };
    if syntax.variants.len() > MOST {
        let message = format!("a record has at most {MOST} variants");
        return checker
            .faults
            .refuse("size", &place.at("variants"), message);
    }
    let mut choice = Choice::default();
    let mut variants = Vec::new();
    for (here, variant) in place.items("variants", &syntax.variants) {
        let name = format!("{}_{}", syntax.name, variant.name);
        let title = format!("{}.{}", syntax.name, variant.name);
        if checker.name(&variant.name, &here) {
            checker
                .module
                .claim(&title, &names::record_types(&name), &here, checker.faults);
        }
        let own_owner = Owner {
            name: &name,
            kinds: owner.kinds.clone(),
            ..*owner
        };
        let mut drafts = common.to_vec();
        drafts.extend(records.drafts(&variant.fields, &here, &own_owner, checker));
        let layout = Layout {
            name,
            title,
            notes: &variant.notes,
            size: variant.size.or(syntax.size),
            place: if variant.size.is_some() { &here } else { place },
            select: Some((select, place.at("select"))),
        };
        let record = lay_out(layout, drafts, owner, checker.faults);
        let most = record.as_ref().and_then(|it| it.selector.as_ref());
        let most = most.map_or(u64::MAX, |selector| selector.number.most());
        let codes = choice.take(variant, &here, most, owner, checker.faults);
        variants.push(record.zip(codes).map(|both| (variant.name.clone(), both)));
    }
    let variants: Vec<_> = variants.into_iter().collect::<Option<_>>()?;
    join(syntax, place, variants, checker.faults)
}

/// The codes that the variants so far have taken.
#[derive(Default)]
struct Choice {
    taken: Vec<(u64, Place)>,
    /// The variant that takes all others.
    last: Option<Place>,
}

impl Choice {
    fn take(
        &mut self,
        variant: &syntax::Variant,
        place: &Place,
        most: u64,
        owner: &Owner<'_>,
        faults: &mut Faults,
    ) -> Option<Codes> {
        let unreachable = format!("the variant `{}` is unreachable", variant.name);
        if let Some(last) = &self.last {
            faults.clash(
                "unreachable",
                place,
                unreachable,
                last,
                "this one takes every other code",
            );
            return None;
        }
        let Some(listed) = &variant.when else {
            self.last = Some(place.clone());
            if self.taken.len() as u64 > most {
                let message = format!("{unreachable}: those before it take every code");
                return faults.refuse("unreachable", place, message);
            }
            return Some(Codes::AllBut(
                self.taken.iter().map(|(code, _)| *code).collect(),
            ));
        };
        let codes = flags::codes(listed.as_slice(), place, owner, faults)?;
        let before = faults.count();
        for (index, &code) in codes.iter().enumerate() {
            let here = place.at("when").index(index);
            let message = format!("{unreachable} for `{}`", listed.as_slice()[index]);
            if let Some((_, there)) = self.taken.iter().find(|(taken, _)| *taken == code) {
                faults.clash("unreachable", &here, message, there, "already taken here");
            } else if code > most {
                let message = format!("{message}: the selecting field holds only 0 to {most}");
                faults.report("unreachable", &here, message);
            } else {
                self.taken.push((code, here));
            }
        }
        (faults.count() == before).then_some(Codes::Only(codes))
    }
}

/// The record that chooses among its variants.
fn join(
    syntax: &syntax::Record,
    place: &Place,
    variants: Vec<(String, (Record, Codes))>,
    faults: &mut Faults,
) -> Option<Record> {
    let all: Vec<&Record> = variants.iter().map(|(_, (record, _))| record).collect();
    let first = all.first()?;
    let is_shared = |field: &&Field| {
        let is_common = (syntax.fields.iter()).any(|it| it.name.as_ref() == Some(&field.name));
        let is_alike =
            |other: &&Record| other.field(&field.name).and_then(Field::range) == field.range();
        is_common && field.range().is_some() && all.iter().all(is_alike)
    };
    let fields: Vec<Field> = first.fields.iter().filter(is_shared).cloned().collect();
    let selector = first.selector.clone()?;
    let selecting = fields.iter().find(|it| it.name == selector.number.field);
    if selecting.is_none_or(|field| field.constant.is_some()) {
        let message = "`select` names one of the record's own `fields` that is no `const`";
        return faults.refuse("unreachable", &place.at("select"), message);
    }
    let least = all.iter().map(|it| it.size.least()).min()?;
    let size = match first.size {
        _ if all.iter().any(|it| matches!(it.size, Size::Open(_))) => Size::Open(least),
        Size::Fixed(_) if all.iter().all(|it| it.size == first.size) => first.size,
        _ => Size::Measured(least),
    };
    Some(Record {
        name: syntax.name.clone(),
        notes: syntax.notes.clone(),
        size,
        fill: first.fill,
        framing: Framing::Fixed,
        fields,
        code_page: first.code_page,
        weight: all
            .iter()
            .map(|it| it.weight)
            .fold(0, usize::saturating_add),
        depth: all.iter().map(|it| it.depth).max()?,
        variants: (variants.into_iter())
            .filter_map(|(name, (record, codes))| variant(name, record, codes, &selector))
            .collect(),
        selector: Some(selector),
        codes: None,
        cases: Vec::new(),
    })
}

/// Gives the selecting field a code of this variant: as its constant if it can have no other value.
fn variant(name: String, mut record: Record, codes: Codes, selector: &Selector) -> Option<Variant> {
    let number = &selector.number;
    let field = record
        .fields
        .iter_mut()
        .find(|it| it.name == number.field)?;
    let code = match &codes {
        Codes::Only(codes) => *codes.first()?,
        Codes::AllBut(_) => (0..).find(|&code| codes.contains(code))?,
    };
    let mut bytes = field.blank(0);
    number.write(&mut bytes, code.into()).ok()?;
    let text = selector.describe(code);
    let literal = Some(Literal { text, bytes });
    match (&codes, &number.bits) {
        (Codes::Only(codes), None) if codes.len() == 1 => {
            (field.constant, field.default) = (literal, None)
        }
        _ => field.default = literal,
    }
    record.codes = Some(codes);
    Some(Variant { name, record })
}
