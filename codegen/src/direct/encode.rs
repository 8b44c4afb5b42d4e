//! Writes a record by its model, from the JSON that `decode` prints.

mod input;
mod value;

use std::ops::Range;

use lommon_field::layout::{self, Builder, list};
use lommon_field::{Error, Result};

use super::format::{BLOCK, TRAILING};
use super::json::BYTES_SUFFIX;
use super::walk;
use crate::model::record::{
    Computed, End, Extent, Field, Kind, LARGEST, Limit, Record, Selector, Varying,
};
use input::{Json, Object};

/// What a JSON object said of the record's frame.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Encoded {
    /// Whether the record starts a block.
    pub starts_block: bool,
    /// Whether bytes follow its last field, which only a descriptor word can keep with it.
    pub has_trailing_bytes: bool,
}

pub(super) fn top(model: &Record, json: &str, out: &mut Vec<u8>) -> Result<Encoded> {
    let mut object = Json::parse(json)?.object()?;
    let starts_block = object.remove(BLOCK).map(Json::truth).transpose();
    let starts_block = starts_block.map_err(|error| error.in_field(BLOCK, 0))?;
    let trailing = object.remove(TRAILING).map(Json::bytes).transpose();
    let trailing = trailing.map_err(|error| error.in_field(TRAILING, 0))?;
    let trailing = trailing.unwrap_or_default();
    record(model, &object, out)?;
    out.extend_from_slice(&trailing);
    Ok(Encoded {
        starts_block: starts_block.unwrap_or_default(),
        has_trailing_bytes: !trailing.is_empty(),
    })
}

fn record(model: &Record, object: &Object<'_>, out: &mut Vec<u8>) -> Result<()> {
    let code = model
        .selector
        .as_ref()
        .map(|selector| code(model, selector, object));
    let code = code.transpose()?;
    let model = walk::variant_for(model, code)?;
    let fields = walk::fields_for(model, code);
    let named = fields
        .iter()
        .filter(|it| !it.is_reserved())
        .map(|it| it.name.as_str());
    object.only(named.clone(), |key| {
        let name = key
            .strip_prefix('_')
            .and_then(|key| key.strip_suffix(BYTES_SUFFIX));
        named.clone().any(|known| Some(known) == name)
            || fields
                .iter()
                .any(|it| it.is_reserved() && it.extra_key == key)
    })?;
    let mut writing = Writing {
        object,
        fields,
        code,
        fill: model.fill,
        ends: Vec::new(),
        settled: Vec::new(),
    };
    Builder::build(out, model.fill, |record| writing.all(record))
}

/// The code of the record's kind. It decides the other fields, so it is read ahead of them.
fn code(model: &Record, selector: &Selector, object: &Object<'_>) -> Result<u64> {
    let number = &selector.number;
    let given = match (object.get(&number.field), &number.bits) {
        (Some(flags), Some((bits, _))) => flags.object().map(|flags| flags.get(bits)),
        (given, _) => Ok(given),
    };
    let field = model.field(&number.field);
    let default = field.and_then(|field| field.constant.as_ref().or(field.default.as_ref()));
    let mut bytes = vec![0; number.size];
    let code = given.and_then(|given| match (given, default) {
        (Some(json), _) => {
            number.write(
                &mut bytes,
                value::number(json, selector.enumeration.as_deref())?,
            )?;
            number.read(&bytes)
        }
        (None, Some(default)) => number.read(&default.bytes),
        (None, None) => Err(missing()),
    });
    Ok(code.map_err(|error| error.in_field(&number.path(), number.offset.plus))? as u64)
}

fn missing() -> Error {
    Error::new("a value", "no such key")
}

fn disagreement(json: Json<'_>, base: Option<&str>) -> Error {
    let other = base.map_or("its redefinition".to_owned(), |base| format!("`{base}`"));
    json.is_not(format_args!(
        "a value that agrees with {other} (or leave one of them out)"
    ))
}

/// The state of writing one record's fields.
struct Writing<'a, 'j> {
    object: &'a Object<'j>,
    fields: &'a [Field],
    code: Option<u64>,
    fill: u8,
    /// Where each field of varying size has ended.
    ends: Vec<usize>,
    /// The bytes that a redefinition has to agree with.
    settled: Vec<Range<usize>>,
}

impl<'j> Writing<'_, 'j> {
    fn all(&mut self, record: &mut Builder<'_>) -> Result<()> {
        let is_redefinition = |field: &&Field| field.usage.redefines.is_some();
        for field in self.fields.iter().filter(|it| !is_redefinition(it)) {
            let start = field.offset.resolve(&self.ends);
            record.field(key(field), start, |record| match &field.extent {
                Extent::Fixed(size) => self.fixed(field, record.slot(start, *size)),
                Extent::Varying(varying) => self.varying(field, varying, record),
            })?;
        }
        for field in self.fields.iter().filter(is_redefinition) {
            let start = field.offset.plus;
            record.field(&field.name, start, |record| {
                self.redefinition(field, record)
            })?;
        }
        record.within(0, LARGEST)
    }

    fn given(&self, field: &Field) -> Option<Json<'j>> {
        let json = self.object.get(key(field));
        json.filter(|json| field.usage.redefines.is_none() || !json.is_null())
    }

    /// The bytes that `decode` saw in the field, if they were unusual.
    fn old(&self, field: &Field) -> Result<Option<Vec<u8>>> {
        let json = self.object.get(&format!("_{}{BYTES_SUFFIX}", field.name));
        json.map(Json::bytes).transpose()
    }

    fn fixed(&mut self, field: &Field, bytes: &mut [u8]) -> Result<()> {
        let is_decided = field.constant.is_some() || field.computed;
        let given = self.given(field);
        if given.is_some() || is_decided {
            self.settled.extend(field.range());
        }
        let Some(json) = given else {
            if !is_decided && !self.may_be_left_out(field) {
                return Err(missing());
            }
            return layout::copy(bytes, &field.blank(self.fill));
        };
        self.write_fixed(field, json, self.old(field)?.as_deref(), bytes)?;
        match &field.constant {
            Some(constant) if constant.bytes != bytes => Err(json.is_not(constant.shown())),
            _ => Ok(()),
        }
    }

    fn may_be_left_out(&self, field: &Field) -> bool {
        let stands_in = |other: &Field| {
            let shares = field
                .range()
                .zip(other.range())
                .is_some_and(|(a, b)| meet(&a, &b));
            other.usage.redefines.is_some() && shares && self.given(other).is_some()
        };
        field.is_reserved()
            || field.default.is_some()
            || field.computed_bits != 0
            || self.fields.iter().any(stands_in)
    }

    fn write_fixed(
        &self,
        field: &Field,
        json: Json<'_>,
        old: Option<&[u8]>,
        bytes: &mut [u8],
    ) -> Result<()> {
        let Some(size) = field.list.and(field.value_size()) else {
            return value::write(field, json, old, self.code, bytes);
        };
        let mut old = old.unwrap_or_default().chunks(size);
        list::set_all(bytes, size, &json.list()?, |bytes, json| {
            value::write(field, *json, old.next(), self.code, bytes)
        })
    }

    fn redefinition(&mut self, field: &Field, record: &mut Builder<'_>) -> Result<()> {
        let Some((json, range)) = self.given(field).zip(field.range()) else {
            return Ok(());
        };
        let bytes = record.slot(range.start, range.len());
        let before = bytes.to_vec();
        self.write_fixed(field, json, Some(&before), bytes)?;
        let changed = range
            .clone()
            .zip(before.iter().zip(&*bytes))
            .filter(|(_, (a, b))| a != b);
        if { changed }.any(|(at, _)| self.settled.iter().any(|it| it.contains(&at))) {
            return Err(disagreement(json, field.usage.redefines.as_deref()));
        }
        self.settled.push(range);
        Ok(())
    }

    fn varying(
        &mut self,
        field: &Field,
        varying: &Varying,
        record: &mut Builder<'_>,
    ) -> Result<()> {
        let start = record.end();
        let count = match self.given(field) {
            Some(json) => self.content(field, varying, json, record)?,
            None if field.is_reserved() => 0,
            None => return Err(missing()),
        };
        match (varying.limit, &varying.end, field.list) {
            (Limit::BeforeEnd(_), ..) => {}
            (Limit::At(limit), End::Rest, None) => {
                record.pad(start, limit, field.padding(self.fill))?
            }
            (Limit::At(limit), End::Rest, Some(_)) => record.reaches(start, limit)?,
            (Limit::At(limit), ..) => record.within(start, limit)?,
        }
        match &varying.end {
            End::Sized(computed) if field.is_reserved() && self.given(field).is_none() => {
                self.reserve(computed, field, varying.limit, record)?;
            }
            End::Sized(computed) => self.set_source(computed, record.end() - start, record)?,
            End::Counted(computed) => self.set_source(computed, count, record)?,
            _ => {}
        }
        self.ends.push(record.end());
        Ok(())
    }

    /// Appends what a field of varying size holds, and gives the number of its elements.
    fn content(
        &self,
        field: &Field,
        varying: &Varying,
        json: Json<'_>,
        record: &mut Builder<'_>,
    ) -> Result<usize> {
        let old = self.old(field)?;
        if field.list.is_none() {
            match &field.kind {
                Kind::Record(inner) => self::record(inner, &json.object()?, record.out())?,
                Kind::Text(page) => record.push(&value::text(json, old.as_deref(), *page)?),
                _ => record.push(&json.bytes()?),
            }
            return Ok(1);
        }
        let items = json.list()?;
        if let Some(count) = field.fixed_count() {
            list::exactly(count, items.len())?;
        }
        let size = field.value_size().unwrap_or(1);
        let mut old = old.as_deref().unwrap_or_default().chunks(size);
        record.list(
            &items,
            varying.end.terminator(),
            |record, json| match &field.kind {
                Kind::Record(inner) => self::record(inner, &json.object()?, record.out()),
                _ => value::write(field, *json, old.next(), self.code, record.next(size)),
            },
        )?;
        Ok(items.len())
    }

    /// Reserved bytes that are not given take their number from the formula's field.
    fn reserve(
        &self,
        computed: &Computed,
        field: &Field,
        limit: Limit,
        record: &mut Builder<'_>,
    ) -> Result<()> {
        let (source, start) = (&computed.source, record.end());
        let value = source.read(record.slot(source.offset.resolve(&self.ends), source.size))?;
        let size = computed.formula().apply(value)?;
        let limit = match limit {
            Limit::At(limit) => limit,
            Limit::BeforeEnd(_) => LARGEST.max(start),
        };
        if size > limit - start {
            let found = format_args!("{size}, by `{}`", computed.text);
            return Err(Error::new(
                format_args!("at most {} bytes", limit - start),
                found,
            ));
        }
        record.pad(start, start + size, field.padding(self.fill))
    }

    /// Makes the formula's field agree with `amount`. A value that already does is kept.
    fn set_source(
        &self,
        computed: &Computed,
        amount: usize,
        record: &mut Builder<'_>,
    ) -> Result<()> {
        let (source, formula) = (&computed.source, computed.formula());
        let bytes = record.slot(source.offset.resolve(&self.ends), source.size);
        let value = source.read(bytes)?;
        if !computed.sets_source || formula.gives(value, amount) {
            return formula.confirm(value, amount);
        }
        let written = source.write(bytes, formula.solve(amount)?);
        written.map_err(|error| formula.unfit(amount, &error))
    }
}

fn key(field: &Field) -> &str {
    if field.is_reserved() {
        &field.extra_key
    } else {
        &field.name
    }
}

fn meet(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end && b.start < a.end
}
