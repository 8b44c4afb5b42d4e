//! Reads a record by its model, and hands each value to a sink.

use lommon_field::layout::{self, binary, decimal, hex_float, measure};
use lommon_field::{CodePage, Decimal, Error, Result, Text};

use super::sink::{Group, Key, Origin, Sink, Value};
use crate::model::record::{
    Case, Codes, DecimalForm, Element, End, Enum, Extent, Field, Flags, Kind, Limit, Record,
    Selector, Size, Varying,
};

struct Measuring;

impl Sink<'_> for Measuring {
    const READS: bool = false;
}

struct Validating;

impl Sink<'_> for Validating {}

/// The length of the record at the front of `bytes`. Its constants and lengths are checked.
pub(super) fn measure(model: &Record, bytes: &[u8]) -> Result<usize> {
    record(model, bytes, 0, &mut Measuring)
}

/// The fields of the kind of record that has `code`.
pub(super) fn fields_for(model: &Record, code: Option<u64>) -> &[Field] {
    let is_it = |case: &&Case| case.code == code || case.code.is_none();
    model
        .cases
        .iter()
        .find(is_it)
        .map_or(&model.fields, |case| &case.fields)
}

/// The variant that has `code`, or the record itself if it has none.
pub(super) fn variant_for(model: &Record, code: Option<u64>) -> Result<&Record> {
    let (Some(selector), Some(code)) = (&model.selector, code) else {
        return Ok(model);
    };
    let takes = |layout: &&Record| {
        layout
            .codes
            .as_ref()
            .is_none_or(|codes| codes.contains(code))
    };
    model.layouts().find(takes).ok_or_else(|| {
        let expected = selector.expected(&model.known_codes().unwrap_or(Codes::Only(Vec::new())));
        let number = &selector.number;
        layout::unknown_kind(&expected, code).in_field(&number.path(), number.offset.plus)
    })
}

/// Walks the record at the front of `bytes`, which start at `base` in the outermost record, and
/// gives its length.
pub(super) fn record<'m, S: Sink<'m>>(
    model: &'m Record,
    bytes: &[u8],
    base: usize,
    sink: &mut S,
) -> Result<usize> {
    let has_selector = |it: &&Selector| it.number.offset.plus + it.number.size <= bytes.len();
    let code = model
        .selector
        .as_ref()
        .filter(has_selector)
        .map(|it| it.code(bytes));
    let model = variant_for(model, code)?;
    let fields = fields_for(model, code);
    if bytes.len() < model.size.least() {
        return Err(cut_off(fields, model.size, bytes.len()));
    }
    let mut walk = Walk { base, code, sink };
    let (mut ends, mut end) = (Vec::new(), 0);
    for field in fields {
        let start = field.offset.resolve(&ends);
        let size = match &field.extent {
            Extent::Fixed(size) => *size,
            Extent::Varying(varying) => {
                let size = varying_size(field, varying, bytes, &ends)?;
                ends.push(start + size);
                size
            }
        };
        end = end.max(start + size);
        let walked = walk.field(field, &bytes[start..start + size], start);
        walked.map_err(|error| error.in_field(&field.name, start))?;
    }
    Ok(end)
}

/// The error of a record that has only `length` bytes, placed in the field where they end.
#[cold]
fn cut_off(fields: &[Field], size: Size, length: usize) -> Error {
    let least = if size.fixed().is_some() {
        ""
    } else {
        "at least "
    };
    let expected = format_args!("a record of {least}{} bytes", size.least());
    let error = Error::new(expected, format_args!("only {length}"));
    let is_cut = |field: &&Field| field.range().is_some_and(|range| range.contains(&length));
    match fields.iter().find(is_cut) {
        Some(field) => error.in_field(&field.name, field.offset.plus),
        None => error.moved(length),
    }
}

fn varying_size(field: &Field, varying: &Varying, bytes: &[u8], ends: &[usize]) -> Result<usize> {
    let start = field.offset.resolve(ends);
    let room = match varying.limit {
        Limit::At(limit) => &bytes[start..limit],
        Limit::BeforeEnd(reserve) => &bytes[start..bytes.len() - reserve],
    };
    let value = varying.end.computed().map(|computed| {
        let source = &computed.source;
        let at = source.offset.resolve(ends);
        let value = source.read(&bytes[at..at + source.size]);
        value.map_err(|error| error.in_field(&source.field, at))
    });
    let value = value.transpose()?.unwrap_or_default();
    size_in(room, field, &varying.end, value).map_err(|error| error.in_field(&field.name, start))
}

/// A field's size, from its `room` and its formula's `value`.
fn size_in(room: &[u8], field: &Field, end: &End, value: i128) -> Result<usize> {
    let step = |bytes: &[u8]| element_size(field, bytes);
    let whole = |length: usize| match field.list {
        Some(Element::Fixed(size)) => measure::whole(length, size),
        Some(Element::Varying) => measure::filling(&room[..length], step),
        None => Ok(length),
    };
    match (end, field.value_size()) {
        (End::Sized(it), _) => whole(measure::bytes(room, it.formula().apply(value)?, &it.text)?),
        (End::Counted(it), Some(size)) => {
            measure::elements(room, it.formula().apply(value)?, size, &it.text)
        }
        (End::Counted(it), None) => measure::times(room, it.formula().apply(value)?, step),
        (End::Times(_), _) if field.list.is_none() => step(room),
        (End::Times(count), _) => measure::times(room, *count, step),
        (End::Until(terminator), _) => measure::until(room, terminator, step),
        (End::Rest, _) => whole(room.len()),
    }
}

fn element_size(field: &Field, bytes: &[u8]) -> Result<usize> {
    match (&field.kind, field.value_size()) {
        (Kind::Record(inner), None) => measure(inner, bytes),
        (_, size) => measure::fixed(size.unwrap_or(1))(bytes),
    }
}

/// The state of walking one record's fields.
struct Walk<'s, S> {
    base: usize,
    code: Option<u64>,
    sink: &'s mut S,
}

impl<'m, S: Sink<'m>> Walk<'_, S> {
    #[inline]
    fn field(&mut self, field: &'m Field, bytes: &[u8], start: usize) -> Result<()> {
        if let Some(constant) = field.constant.as_ref().filter(|it| it.bytes != bytes) {
            return layout::constant(bytes, &constant.bytes, &constant.shown());
        } else if !S::READS {
            return Ok(());
        }
        let at = self.base + start;
        if field.usage.redefines.is_some() {
            return self.redefinition(field, bytes, at);
        }
        if !self.whole(field, bytes, at)? {
            self.sink.unusual(&field.name, bytes);
        }
        Ok(())
    }

    fn redefinition(&mut self, field: &'m Field, bytes: &[u8], at: usize) -> Result<()> {
        let may_fail = matches!(field.kind, Kind::Decimal(_) | Kind::Record(_));
        let mut trial = Walk {
            base: 0,
            code: self.code,
            sink: &mut Validating,
        };
        if may_fail && trial.whole(field, bytes, at).is_err() {
            let origin = origin(field, bytes, at);
            self.sink.value(Key::Name(&field.name), Value::Null, origin);
            return Ok(());
        }
        self.whole(field, bytes, at).map(drop)
    }

    /// Whether writing what the sink was given would give back `bytes`.
    #[inline]
    fn whole(&mut self, field: &'m Field, bytes: &[u8], at: usize) -> Result<bool> {
        let key = Key::Name(&field.name);
        if field.list.is_none() {
            return self.one(field, key, bytes, at);
        }
        let terminator = field
            .extent
            .varying()
            .map_or(0, |it| it.end.terminator().len());
        let (elements, terminator) = bytes.split_at(bytes.len() - terminator);
        let group = Group::List(field.fixed_count());
        self.sink.open(key, group);
        let (mut start, mut index, mut usual) = (0, 0, true);
        while start < elements.len() {
            let rest = &elements[start..];
            let walked = element_size(field, rest).and_then(|size| {
                usual &= self.one(field, Key::Index(index), &rest[..size], at + start)?;
                Ok(size)
            });
            start += walked.map_err(|error| error.in_element(index, start))?;
            index += 1;
        }
        self.sink.close(group);
        if !terminator.is_empty() {
            self.sink
                .unnamed("", terminator, at + start, "The list's end", true);
        }
        Ok(usual)
    }

    #[inline]
    fn one(&mut self, field: &'m Field, key: Key<'m>, bytes: &[u8], at: usize) -> Result<bool> {
        let mut origin = origin(field, bytes, at);
        let (value, usual) = match &field.kind {
            Kind::Uint(endian, names) => (
                number(binary::uint(bytes, *endian), names.as_deref(), &mut origin),
                true,
            ),
            Kind::Int(endian) => (Value::Signed(binary::int(bytes, *endian)), true),
            Kind::Decimal(_) if decimal::is_null(bytes, &field.null_if) => {
                (Value::Null, bytes[0] == field.null_if[0])
            }
            Kind::Decimal(form) => {
                let value = form.read(bytes).map_err(|error| unfilled(error, bytes))?;
                (Value::Decimal(value), has_usual_sign(*form, bytes, value))
            }
            Kind::HexFloat => {
                let value = hex_float::read(bytes);
                (Value::Float(value), is_usual_float(bytes, value))
            }
            Kind::Text(page) => (
                Value::Text(Text::new(bytes, *page), *page),
                is_usual_text(field, bytes, *page),
            ),
            Kind::Bytes => (Value::Bytes(bytes), true),
            Kind::Flags(endian, flags) => {
                return Ok(self.flags(key, flags, binary::uint(bytes, *endian), origin));
            }
            Kind::Record(inner) => {
                self.sink.open(key, Group::Object);
                record(inner, bytes, at, self.sink)?;
                self.sink.close(Group::Object);
                return Ok(true);
            }
            Kind::Reserved { fill } => {
                let usual = is_usual_reserved(field, bytes, *fill);
                self.sink
                    .unnamed(&field.extra_key, bytes, at, &field.notes.doc, usual);
                return Ok(true);
            }
        };
        self.sink.value(key, value, origin);
        Ok(usual)
    }

    /// Whether every bit that is on has a name.
    fn flags(&mut self, key: Key<'m>, flags: &'m Flags, word: u64, origin: Origin<'m>) -> bool {
        let at = origin.range.start;
        self.sink.open(key, Group::Object);
        self.sink.flags(origin);
        let mut named = 0;
        for bits in flags.bits.iter().filter(|it| it.usage.applies(self.code)) {
            named |= bits.mask;
            let mut origin = Origin {
                range: at..at,
                meaning: &bits.notes.doc,
            };
            let value = match binary::bits(word, bits.mask) {
                value if bits.is_flag() => Value::Truth(value != 0),
                value => number(value, bits.enumeration.as_deref(), &mut origin),
            };
            self.sink.value(Key::Name(&bits.name), value, origin);
        }
        self.sink.close(Group::Object);
        word & !named == 0
    }
}

#[inline]
fn origin<'m>(field: &'m Field, bytes: &[u8], at: usize) -> Origin<'m> {
    Origin {
        range: at..at + bytes.len(),
        meaning: &field.notes.doc,
    }
}

/// A number by its name, if it has one. What the spec says of the name is then its meaning.
#[inline]
fn number<'m>(value: u64, names: Option<&'m Enum>, origin: &mut Origin<'m>) -> Value<'m> {
    let Some(known) = names.and_then(|names| names.by_value(value)) else {
        return Value::Unsigned(value);
    };
    if !known.notes.doc.is_empty() {
        origin.meaning = &known.notes.doc;
    }
    Value::Named(&known.name)
}

/// Adds to the error of a decimal that was never filled in what a spec can do about that.
#[cold]
fn unfilled(error: Error, bytes: &[u8]) -> Error {
    let fillers = [
        (CodePage::Cp037.blank(), "blanks"),
        (u8::MIN, "low_values"),
        (u8::MAX, "high_values"),
    ];
    let mut fillers = fillers.into_iter();
    let Some((_, name)) = fillers.find(|(byte, _)| decimal::is_null(bytes, &[*byte])) else {
        return error;
    };
    let found = format_args!(
        "{} (`null_if: {name}` in the spec reads that as null)",
        error.found()
    );
    Error::new(error.expected(), found)
}

#[inline]
fn has_usual_sign(form: DecimalForm, bytes: &[u8], value: Decimal) -> bool {
    let sign = match form.packed {
        true => decimal::packed_sign(bytes),
        false => decimal::zoned_sign(bytes),
    };
    sign == form.signing.sign(value.units() < 0)
}

fn is_usual_float(bytes: &[u8], value: f64) -> bool {
    let written = &mut [0; 8][..bytes.len()];
    hex_float::write(written, value).is_ok() && written == bytes
}

#[inline]
fn is_usual_text(field: &Field, bytes: &[u8], page: CodePage) -> bool {
    let loses_blanks = bytes.last() == Some(&page.blank()) && !field.is_padded();
    !loses_blanks && (page != CodePage::Ascii || bytes.is_ascii())
}

/// Nothing else tells the length of an open field, so even its fill has to be kept.
#[inline]
fn is_usual_reserved(field: &Field, bytes: &[u8], fill: u8) -> bool {
    bytes.is_empty() || (!field.is_open() && bytes.iter().all(|&byte| byte == fill))
}
