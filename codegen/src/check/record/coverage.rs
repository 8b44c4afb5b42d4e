//! Every byte belongs to one field.

use super::place::{Placed, Span};
use crate::fault::{Faults, Place};
use crate::model::Notes;
use crate::model::record::{Case, Extent, Field, Kind, Offset, Selector, Usage};

/// Reports the bytes that no kind of the record has a field for, and the fields beyond its end.
pub(super) fn gaps(placed: &Placed, title: &str, place: &Place, faults: &mut Faults) {
    let size = placed.size.fixed();
    let mut covered = 0;
    for span in &placed.spans {
        let draft = &placed.fields[span.fields.start];
        let end = span.end.unwrap_or(usize::MAX);
        if let Some(size) = size.filter(|&size| end > size) {
            let bytes = bytes(span.start, end);
            let message = format!(
                "{} is {bytes}, and `{title}` has only {size}",
                draft.title()
            );
            faults.clash("size", &draft.place, message, &place.at("size"), "the size");
        }
        let gap_end = span.start.min(size.unwrap_or(usize::MAX));
        if gap_end > covered {
            let message = gap(
                title,
                covered,
                gap_end,
                &format!("before {}", draft.title()),
            );
            faults.report("gap", &draft.place, message);
        }
        covered = covered.max(end);
    }
    if let (Some(size), Some(last)) = (size.filter(|&size| size > covered), placed.fields.last()) {
        let message = gap(title, covered, size, &format!("after {}", last.title()));
        faults.clash("gap", &last.place, message, &place.at("size"), "the size");
    }
}

fn gap(title: &str, start: usize, end: usize, beside: &str) -> String {
    let cure = format!("{{at: {start}, size: {}, type: reserved}}", end - start);
    let bytes = bytes(start, end);
    format!("a gap in `{title}`: no field has {bytes}, {beside}; if that is meant, add {cure}")
}

/// Reports each field that shares bytes with an earlier one in the kind of record that has `code`.
pub(super) fn overlaps(placed: &Placed, code: Option<u64>, faults: &mut Faults) {
    let mut furthest: Option<&Span> = None;
    let end = |span: &Span| span.end.unwrap_or(usize::MAX);
    for span in spans_of(placed, code) {
        if let Some(other) = furthest.filter(|other| end(other) > span.start) {
            let [this, that] = [span, other].map(|span| &placed.fields[span.fields.start]);
            let shared = bytes(span.start, end(span).min(end(other)));
            let message = format!("{} overlaps {} in {shared}", this.title(), that.title());
            let label = format!("{} is {}", that.title(), bytes(other.start, end(other)));
            faults.clash("overlap", &this.place, message, &that.place, label);
        }
        furthest = furthest
            .filter(|other| end(other) >= end(span))
            .or(Some(span));
    }
}

fn spans_of(placed: &Placed, code: Option<u64>) -> impl Iterator<Item = &Span> {
    let applies = move |span: &&Span| placed.fields[span.fields.start].field.usage.applies(code);
    placed.spans.iter().filter(applies)
}

fn bytes(start: usize, end: usize) -> String {
    match end {
        usize::MAX => format!("the bytes from {start}"),
        _ if end == start + 1 => format!("byte {start}"),
        _ => format!("bytes {start}-{}", end - 1),
    }
}

/// The fields of each kind that some `when` lists, and then of all others. Empty without `when`.
pub(super) fn cases(
    placed: &Placed,
    selector: Option<&Selector>,
    fill: u8,
    faults: &mut Faults,
) -> Vec<Case> {
    const MOST: usize = 256;
    let mut codes = Vec::new();
    for draft in placed.fields.iter().chain(&placed.redefinitions) {
        let bits = match &draft.field.kind {
            Kind::Flags(_, flags) => &flags.bits[..],
            _ => &[],
        };
        let usages = bits.iter().map(|it| &it.usage).chain([&draft.field.usage]);
        for &code in usages.flat_map(|usage| &usage.when) {
            if selector.is_some_and(|selector| code > selector.number.most()) {
                let message = format!("the selecting field cannot hold {code}");
                faults.report("unreachable", &draft.place.at("when"), message);
            } else if codes.len() == MOST && !codes.contains(&code) {
                let message = format!("a record has at most {MOST} kinds");
                faults.report("size", &draft.place.at("when"), message);
            } else if !codes.contains(&code) {
                codes.push(code);
            }
        }
    }
    overlaps(placed, None, faults);
    if codes.is_empty() {
        return Vec::new();
    }
    let case = |code| {
        overlaps(placed, code, faults);
        let fields = fields_of(placed, code, fill);
        Case { code, fields }
    };
    codes
        .into_iter()
        .map(Some)
        .chain([None])
        .map(case)
        .collect()
}

fn fields_of(placed: &Placed, code: Option<u64>, fill: u8) -> Vec<Field> {
    let mut fields = Vec::new();
    let mut covered = 0;
    for span in spans_of(placed, code) {
        fields.extend((span.start > covered).then(|| reserved(covered, span.start, fill)));
        fields.extend(
            placed.fields[span.fields.clone()]
                .iter()
                .map(|it| it.field.clone()),
        );
        covered = span.end.unwrap_or(usize::MAX);
    }
    let size = placed.size.fixed().filter(|&size| size > covered);
    fields.extend(size.map(|size| reserved(covered, size, fill)));
    let redefinitions = placed.redefinitions.iter().map(|it| &it.field);
    with_redefinitions(fields, redefinitions.filter(|it| it.usage.applies(code)))
}

/// Puts each redefinition after the fields that start at or before it.
pub(super) fn with_redefinitions<'a>(
    mut fields: Vec<Field>,
    redefinitions: impl Iterator<Item = &'a Field>,
) -> Vec<Field> {
    for redefinition in redefinitions {
        let is_later = |field: &Field| field.offset.fixed() > redefinition.offset.fixed();
        let index = fields.iter().position(is_later).unwrap_or(fields.len());
        fields.insert(index, redefinition.clone());
    }
    fields
}

fn reserved(start: usize, end: usize, fill: u8) -> Field {
    Field {
        name: String::new(),
        notes: Notes::default(),
        usage: Usage::default(),
        kind: Kind::Reserved { fill },
        offset: Offset::at(start),
        extent: Extent::Fixed(end - start),
        list: None,
        constant: None,
        default: None,
        null_if: Vec::new(),
        computed: false,
        computed_bits: 0,
        extra_key: format!("_reserved_{start}"),
    }
}
