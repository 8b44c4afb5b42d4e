//! Gives each field of a record its offset and extent.
//!
//! The fields fall into *runs*. A run is one field of fixed place and size, or else a field of
//! varying size together with those that follow it and so have no fixed place.

use super::field::Draft;
use super::shape::{Formula, Shape};
use super::unknown;
use crate::fault::{Faults, Place};
use crate::model::record::{
    Computed, Element, End, Extent, Kind, LARGEST, Limit, Number, Offset, Size, Varying,
};

/// The bytes that a run takes.
pub(super) struct Span {
    pub(super) start: usize,
    /// `None` for a run that goes on to the end of a record of varying size.
    pub(super) end: Option<usize>,
    /// Its fields among the record's.
    pub(super) fields: std::ops::Range<usize>,
}

pub(super) struct Placed {
    /// In order of place, without the redefinitions.
    pub(super) fields: Vec<Draft>,
    pub(super) redefinitions: Vec<Draft>,
    pub(super) spans: Vec<Span>,
    pub(super) size: Size,
}

/// `select` is the path of the field that tells the record's kind, which no formula may set.
pub(super) fn place(
    drafts: Vec<Draft>,
    size: Option<usize>,
    select: Option<&str>,
    place: &Place,
    faults: &mut Faults,
) -> Option<Placed> {
    let (redefinitions, drafts) =
        (drafts.into_iter()).partition(|it| it.field.usage.redefines.is_some());
    let mut runs = runs(drafts, faults)?;
    runs.sort_by_key(|(start, _)| *start);
    let starts: Vec<usize> = runs.iter().map(|(start, _)| *start).collect();
    let (mut fields, mut spans, mut varying) = (Vec::new(), Vec::new(), 0);
    for (start, mut run) in runs {
        let next = starts.get(starts.partition_point(|&other| other <= start));
        let end = extents(
            &mut run,
            start,
            next.copied().or(size),
            &mut varying,
            faults,
        )?;
        let range = fields.len()..fields.len() + run.len();
        spans.push(Span {
            start,
            end,
            fields: range,
        });
        fields.extend(run);
    }
    link_formulas(&mut fields, select, faults);
    name_extras(&mut fields);
    let mut placed = Placed {
        size: record_size(&fields, &spans, size, place, faults)?,
        fields,
        redefinitions,
        spans,
    };
    place_redefinitions(&mut placed, faults);
    placed.fields.iter().all(is_linked).then_some(placed)
}

/// Each run with its start, in the spec's order.
fn runs(drafts: Vec<Draft>, faults: &mut Faults) -> Option<Vec<(usize, Vec<Draft>)>> {
    let mut runs: Vec<(usize, Vec<Draft>)> = Vec::new();
    for draft in drafts {
        let last = runs.last_mut();
        let start = match (draft.at, last) {
            (Some(at), _) => at,
            (None, None) => 0,
            (None, Some((start, run))) => match &run[..] {
                [
                    Draft {
                        shape: Shape::Fixed(size),
                        ..
                    },
                ] => *start + size,
                [
                    ..,
                    Draft {
                        shape: Shape::Rest, ..
                    },
                ] => {
                    let message = "the field after a `rest` needs `at` or `columns`";
                    return faults.refuse("keys", &draft.place, message);
                }
                _ => {
                    run.push(draft);
                    continue;
                }
            },
        };
        runs.push((start, vec![draft]));
    }
    Some(runs)
}

/// Places the fields of a run that may reach up to `limit`, and gives its end.
fn extents(
    run: &mut [Draft],
    start: usize,
    limit: Option<usize>,
    varying: &mut usize,
    faults: &mut Faults,
) -> Option<Option<usize>> {
    if let ([only], Some(limit)) = (&mut *run, limit) {
        fix_rest(only, limit.saturating_sub(start), faults)?;
    }
    let fixed_size = |draft: &Draft| match draft.shape {
        Shape::Fixed(size) => Some(size),
        _ => None,
    };
    let mut reserve: usize = run.iter().filter_map(fixed_size).sum();
    let end = match fixed_size(&run[0]) {
        Some(size) => Some(start + size),
        None => varying_end(run, start + reserve, limit, faults)?,
    };
    let mut offset = Offset::at(start);
    for draft in run {
        draft.field.offset = offset;
        if let Some(size) = fixed_size(draft) {
            draft.field.extent = Extent::Fixed(size);
            offset.plus += size;
            reserve -= size;
            continue;
        }
        draft.field.extent = Extent::Varying(Varying {
            index: *varying,
            // A formula replaces this once every field has its place.
            end: match &draft.shape {
                Shape::Times(count) => End::Times(*count),
                Shape::Until(terminator) => End::Until(terminator.clone()),
                _ => End::Rest,
            },
            limit: end.map_or(Limit::BeforeEnd(reserve), |end| Limit::At(end - reserve)),
        });
        offset = Offset {
            after: Some(*varying),
            plus: 0,
        };
        *varying += 1;
    }
    Some(end)
}

/// A `rest` with a fixed start and a fixed limit has a fixed size.
fn fix_rest(draft: &mut Draft, room: usize, faults: &mut Faults) -> Option<()> {
    match (&draft.shape, draft.field.list) {
        (Shape::Rest, _) if room == 0 => {
            return faults.refuse("size", &draft.place, "no bytes are left for `rest`");
        }
        (Shape::Rest, Some(Element::Fixed(size))) if !room.is_multiple_of(size) => {
            let message = format!("the {room} bytes that are left are no multiple of {size}");
            return faults.refuse("size", &draft.place, message);
        }
        (Shape::Rest, None | Some(Element::Fixed(_))) => draft.shape = Shape::Fixed(room),
        _ => {}
    }
    Some(())
}

/// The end of a run of varying fields whose fixed parts reach to `least`.
fn varying_end(
    run: &[Draft],
    least: usize,
    limit: Option<usize>,
    faults: &mut Faults,
) -> Option<Option<usize>> {
    if let Some(draft) = run.iter().find(|it| !it.field.usage.when.is_empty()) {
        let message = "a field with `when` has a fixed place and size; use `variants`";
        return faults.refuse("keys", &draft.place.at("when"), message);
    }
    let last = run.last()?;
    match limit {
        Some(limit) if !matches!(last.shape, Shape::Rest) => {
            let message = format!(
                "the end of {} varies, so bytes before offset {limit} may belong to no field; \
                 add {{size: rest, type: reserved}} after it",
                last.title()
            );
            faults.refuse("gap", &last.place, message)
        }
        Some(limit) if limit <= least => {
            let message = format!("{} has no room before offset {limit}", run[0].title());
            faults.refuse("size", &run[0].place, message)
        }
        _ => Some(limit),
    }
}

fn formula(draft: &Draft) -> Option<&Formula> {
    match &draft.shape {
        Shape::Sized(formula) | Shape::Counted(formula) => Some(formula),
        _ => None,
    }
}

fn is_linked(draft: &Draft) -> bool {
    let computed = draft
        .field
        .extent
        .varying()
        .and_then(|it| it.end.computed());
    formula(draft).is_some() == computed.is_some()
}

fn link_formulas(fields: &mut [Draft], select: Option<&str>, faults: &mut Faults) {
    for index in 0..fields.len() {
        let (earlier, [draft, ..]) = fields.split_at_mut(index) else {
            continue;
        };
        let Some(formula) = formula(draft) else {
            continue;
        };
        let Some((found, source)) = number(
            &formula.field,
            earlier,
            "earlier field",
            &formula.place,
            faults,
        ) else {
            continue;
        };
        let field = &mut earlier[found].field;
        let mask = source.bits.as_ref().map_or(u64::MAX, |(_, mask)| *mask);
        let selects = select.is_some_and(|path| path == formula.field);
        let is_set = field.constant.is_some() || field.computed || field.computed_bits & mask != 0;
        let sets_source = !is_set && !selects;
        match source.bits {
            Some(_) if sets_source => field.computed_bits |= mask,
            _ => field.computed |= sets_source,
        }
        let computed = Computed {
            text: formula.text.clone(),
            steps: formula.steps.clone(),
            source,
            sets_source,
        };
        if let Extent::Varying(varying) = &mut draft.field.extent {
            varying.end = match draft.shape {
                Shape::Counted(_) => End::Counted(computed),
                _ => End::Sized(computed),
            };
        }
    }
}

/// The whole number that `path` names among `fields`, and the index of its field.
pub(super) fn number(
    path: &str,
    fields: &[Draft],
    what: &str,
    place: &Place,
    faults: &mut Faults,
) -> Option<(usize, Number)> {
    let (name, part) = path
        .split_once('.')
        .map_or((path, None), |(a, b)| (a, Some(b)));
    let is_named = |draft: &Draft| draft.field.name == name && !name.is_empty();
    let Some(index) = fields.iter().position(is_named) else {
        let known = fields.iter().map(|draft| draft.field.name.as_str());
        return faults.refuse("unknown-name", place, unknown(what, name, known));
    };
    let field = &fields[index].field;
    let bits = match (&field.kind, part) {
        (Kind::Flags(_, flags), Some(part)) => {
            let Some(bits) = flags.bits.iter().find(|bits| bits.name == part) else {
                let known = flags.bits.iter().map(|bits| bits.name.as_str());
                return faults.refuse("unknown-name", place, unknown("bit", part, known));
            };
            let is_always = bits.usage.when.is_empty() && bits.usage.redefines.is_none();
            is_always.then(|| Some((bits.name.clone(), bits.mask)))
        }
        (Kind::Uint(..) | Kind::Int(_), None) => Some(None),
        (Kind::Decimal(form), None) if form.scale == 0 && !field.may_be_null() => Some(None),
        _ => None,
    };
    let Some(bits) = bits.filter(|_| field.list.is_none() && field.usage.when.is_empty()) else {
        let message = format!("`{path}` is not one whole number that every such record has");
        return faults.refuse("formula", place, message);
    };
    let number = Number {
        field: field.name.clone(),
        bits,
        offset: field.offset,
        size: field.extent.fixed()?,
        kind: field.kind.clone(),
    };
    Some((index, number))
}

fn name_extras(fields: &mut [Draft]) {
    let (mut last_name, mut since) = (String::new(), 0);
    for Draft { field, .. } in fields {
        if !field.is_reserved() {
            (last_name, since) = (field.name.clone(), 0);
            continue;
        }
        since += 1;
        field.extra_key = match (field.offset.fixed(), since) {
            (Some(offset), _) => format!("_reserved_{offset}"),
            (None, 1) => format!("_{last_name}_slack"),
            (None, _) => format!("_{last_name}_slack{since}"),
        };
    }
}

fn record_size(
    fields: &[Draft],
    spans: &[Span],
    declared: Option<usize>,
    place: &Place,
    faults: &mut Faults,
) -> Option<Size> {
    let Some(last) = fields.last() else {
        return faults.refuse("size", &place.at("fields"), "a record needs a field");
    };
    let reach = |span: &Span| {
        let sizes = fields[span.fields.clone()]
            .iter()
            .filter_map(|it| it.field.extent.fixed());
        span.end
            .unwrap_or_else(|| span.start + sizes.sum::<usize>())
    };
    let least = spans.iter().map(reach).max()?;
    Some(match (declared, &last.shape) {
        (Some(size), _) => Size::Fixed(size),
        _ if least > LARGEST => {
            let message = format!("the record has more than {LARGEST} bytes");
            return faults.refuse("size", place, message);
        }
        _ if spans.iter().all(|span| span.end.is_some()) => Size::Fixed(least),
        (_, Shape::Rest) => Size::Open(least),
        _ => Size::Measured(least),
    })
}

/// Keeps only those that have no fault. One may redefine an earlier one.
fn place_redefinitions(placed: &mut Placed, faults: &mut Faults) {
    let open = placed.spans.iter().find(|span| span.end.is_none());
    let fixed_part = open.map_or(placed.size.least(), |span| span.start);
    for mut draft in std::mem::take(&mut placed.redefinitions) {
        let bases = placed.fields.iter().chain(&placed.redefinitions);
        match redefinition(&draft, bases, fixed_part) {
            Ok((start, size)) => {
                draft.field.offset = Offset::at(start);
                draft.field.extent = Extent::Fixed(size);
                placed.redefinitions.push(draft);
            }
            Err(cause) => faults.report("redefines", &draft.place.at("redefines"), cause),
        }
    }
}

/// Its offset and size.
fn redefinition<'a>(
    draft: &Draft,
    bases: impl Iterator<Item = &'a Draft> + Clone,
    fixed_part: usize,
) -> Result<(usize, usize), String> {
    let name = draft.field.usage.redefines.as_deref().unwrap_or_default();
    let mut fields = bases
        .map(|base| &base.field)
        .filter(|base| !base.is_reserved());
    let known = fields.clone().map(|base| base.name.as_str());
    let base = fields.find(|base| base.name == name);
    let base = base.ok_or_else(|| unknown("field", name, known))?;
    let (Some(range), Shape::Fixed(size)) = (base.range(), &draft.shape) else {
        return Err("both fields need a fixed place and size".to_owned());
    };
    let start = draft.at.unwrap_or(range.start);
    if !range.contains(&start) {
        let (first, last) = (range.start, range.end - 1);
        return Err(format!(
            "offset {start} is not in `{name}`, which is bytes {first}-{last}"
        ));
    } else if start + size > fixed_part {
        return Err(format!(
            "{} reaches past the record's first {fixed_part} bytes",
            draft.title()
        ));
    }
    Ok((start, *size))
}
