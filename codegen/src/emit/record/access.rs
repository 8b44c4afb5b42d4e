//! The Rust that finds, reads and writes one value.
//!
//! It expects the record's `bytes` to be in scope and, if some fields vary in size, the offsets of
//! their `ends`.

use lommon_field::CodePage;
use lommon_field::layout::Endian;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use crate::emit::{hex, notes, number, signed, unsigned};
use crate::model::record::{Computed, DecimalForm, Extent, Field, Kind, Number, Offset, Record};
use crate::names;

/// An expression, and whether its type is a `Result`.
pub(super) struct Code {
    pub(super) tokens: TokenStream,
    pub(super) fallible: bool,
}

impl Code {
    fn sure(tokens: TokenStream) -> Self {
        let fallible = false;
        Self { tokens, fallible }
    }

    fn fallible(tokens: TokenStream) -> Self {
        let fallible = true;
        Self { tokens, fallible }
    }

    /// As a `Result<()>`, for code that gives no value.
    pub(super) fn result(self) -> TokenStream {
        let tokens = self.tokens;
        if self.fallible {
            tokens
        } else {
            quote!({ #tokens; Ok(()) })
        }
    }
}

pub(super) fn doc(field: &Field) -> TokenStream {
    let place = field.range().map(|range| match range.len() {
        1 => format!(", byte {}", range.start),
        _ => format!(", bytes {}-{}", range.start, range.end - 1),
    });
    let summary = format!(
        "`{}`{}. {}",
        field.name,
        place.unwrap_or_default(),
        field.usage.label
    );
    notes(&field.notes, &summary)
}

pub(super) fn offset(offset: Offset) -> TokenStream {
    let plus = number(offset.plus);
    match offset.after.map(number) {
        None => quote!(#plus),
        Some(after) if offset.plus == 0 => quote!(ends[#after]),
        Some(after) => quote!(ends[#after] + #plus),
    }
}

fn sized_range(start: Offset, size: usize) -> TokenStream {
    let plus = start.plus + size;
    let (start, end) = (offset(start), offset(Offset { plus, ..start }));
    quote!(#start..#end)
}

/// The field's bytes within the record's, without a list's terminator.
pub(super) fn range(field: &Field) -> TokenStream {
    match &field.extent {
        Extent::Fixed(size) => sized_range(field.offset, *size),
        Extent::Varying(varying) => {
            let (start, index) = (offset(field.offset), number(varying.index));
            let terminator = varying.end.terminator().len();
            let less = (terminator > 0).then(|| number(terminator)).into_iter();
            quote!(#start..ends[#index] #(- #less)*)
        }
    }
}

/// The method call that places an error in the field.
pub(super) fn in_field(field: &Field) -> TokenStream {
    let (name, start) = (&field.name, offset(field.offset));
    quote!(.map_err(|error| error.in_field(#name, #start)))
}

/// The type that a getter gives for one value, `Result` aside.
pub(super) fn view_type(field: &Field) -> TokenStream {
    match (&field.kind, field.value_size().map(number)) {
        (Kind::Text(_), _) => quote!(field::Text<'a>),
        (Kind::Bytes, Some(size)) => quote!(&'a [u8; #size]),
        (Kind::Bytes, None) => quote!(&'a [u8]),
        (Kind::Record(record), _) => {
            let view = names::type_name(&record.name);
            quote!(#view<'a>)
        }
        _ => owned_type(field),
    }
}

/// The type that an owned record holds one value as.
pub(super) fn owned_type(field: &Field) -> TokenStream {
    let size = field.value_size();
    match &field.kind {
        Kind::Uint(_, None) => unsigned(size.unwrap_or(8)).into_token_stream(),
        Kind::Uint(_, Some(of)) => names::type_name(&of.name).into_token_stream(),
        Kind::Int(_) => signed(size.unwrap_or(8)).into_token_stream(),
        Kind::Flags(_, flags) => names::type_name(&flags.name).into_token_stream(),
        Kind::Decimal(_) if field.may_be_null() => quote!(Option<field::Decimal>),
        Kind::Decimal(_) => quote!(field::Decimal),
        Kind::HexFloat => quote!(f64),
        Kind::Text(_) => quote!(String),
        Kind::Record(record) => names::record_types(&record.name)[2].to_token_stream(),
        Kind::Bytes | Kind::Reserved { .. } => match size.map(number) {
            Some(size) => quote!([u8; #size]),
            None => quote!(Vec<u8>),
        },
    }
}

/// Reads one value from `bytes`, which are exactly its own.
pub(super) fn read(field: &Field, bytes: &TokenStream) -> Code {
    let kind = owned_type(field);
    let uint = |order: &Endian| {
        let order = endian(*order);
        quote!(layout::binary::uint(#bytes, #order) as _)
    };
    match &field.kind {
        Kind::Uint(order, None) => Code::sure(uint(order)),
        Kind::Uint(order, Some(_)) | Kind::Flags(order, _) => {
            let uint = uint(order);
            Code::sure(quote!(#kind(#uint)))
        }
        Kind::Int(order) => {
            let order = endian(*order);
            Code::sure(quote!(layout::binary::int(#bytes, #order) as _))
        }
        Kind::Decimal(form) if field.may_be_null() => {
            let (fillers, read) = (
                byte_string(&field.null_if),
                read_decimal(*form, &quote!(bytes)),
            );
            Code::fallible(quote!(layout::decimal::optional(#bytes, #fillers, |bytes| #read)))
        }
        Kind::Decimal(form) => Code::fallible(read_decimal(*form, bytes)),
        Kind::HexFloat => Code::sure(quote!(layout::hex_float::read(#bytes))),
        Kind::Text(page) => {
            let page = code_page(*page);
            Code::sure(quote!(field::Text::new(#bytes, #page)))
        }
        Kind::Record(record) => {
            let view = names::type_name(&record.name);
            match record.is_plain() {
                true => Code::sure(quote!(#view::from_array(layout::array(#bytes, 0)))),
                false => Code::fallible(quote!(#view::new(#bytes))),
            }
        }
        Kind::Bytes | Kind::Reserved { .. } => Code::sure(match field.value_size() {
            Some(_) => quote!(layout::array(#bytes, 0)),
            None => bytes.clone(),
        }),
    }
}

/// Whether one value is taken by reference, as `&str`, `&[u8; N]` or a nested record's `&XValue`.
pub(super) fn is_borrowed(field: &Field) -> bool {
    matches!(field.kind, Kind::Text(_) | Kind::Bytes | Kind::Record(_))
}

/// The bytes of a binary field's Rust type, and the expression for `value` as a plain integer.
pub(super) fn integer(field: &Field, value: &TokenStream) -> Option<(usize, Endian, TokenStream)> {
    let (size, order, value) = match &field.kind {
        Kind::Uint(order, None) | Kind::Int(order) => (field.value_size()?, order, quote!(#value)),
        Kind::Uint(order, Some(of)) => (of.size, order, quote!(#value.0)),
        Kind::Flags(order, flags) => (flags.size, order, quote!(#value.0)),
        _ => return None,
    };
    Some((size.next_power_of_two(), *order, value))
}

/// Writes one `value` of fixed size to `bytes`, which are exactly its own.
pub(super) fn write(field: &Field, bytes: &TokenStream, value: &TokenStream) -> Code {
    if let Some((size, order, value)) = integer(field, value) {
        let order = endian(order);
        return match field.kind {
            _ if field.value_size() == Some(size) => {
                Code::sure(quote!(layout::binary::put(#bytes, #value as u64, #order)))
            }
            Kind::Int(_) => {
                Code::fallible(quote!(layout::binary::set_int(#bytes, #value as i128, #order)))
            }
            _ => Code::fallible(quote!(layout::binary::set_uint(#bytes, #value as i128, #order))),
        };
    }
    match &field.kind {
        Kind::Decimal(form) if field.may_be_null() => {
            let filler = hex(field.null_if[0].into());
            let write = write_decimal(*form, &quote!(bytes), &quote!(value));
            Code::fallible(
                quote!(layout::decimal::set_optional(#bytes, #value, #filler, |bytes, value| #write)),
            )
        }
        Kind::Decimal(form) => Code::fallible(write_decimal(*form, bytes, value)),
        Kind::HexFloat => Code::fallible(quote!(layout::hex_float::write(#bytes, #value))),
        Kind::Text(page) => {
            let page = code_page(*page);
            Code::fallible(quote!(layout::text::set(#bytes, #value, #page)))
        }
        Kind::Record(record) => {
            let [.., owned] = names::record_types(&record.name);
            Code::fallible(
                quote!(#owned::to_bytes(#value).and_then(|new| layout::copy(#bytes, &new))),
            )
        }
        _ => Code::sure(quote!(<[u8]>::copy_from_slice(#bytes, #value))),
    }
}

fn read_decimal(form: DecimalForm, bytes: &TokenStream) -> TokenStream {
    let function = format_ident!("{}", if form.packed { "packed" } else { "zoned" });
    let scale = number(form.scale.into());
    quote!(layout::decimal::#function(#bytes, #scale))
}

fn write_decimal(form: DecimalForm, bytes: &TokenStream, value: &TokenStream) -> TokenStream {
    let function = format_ident!("set_{}", if form.packed { "packed" } else { "zoned" });
    let (scale, signing) = (
        number(form.scale.into()),
        format_ident!("{}", format!("{:?}", form.signing)),
    );
    quote!(layout::decimal::#function(#bytes, #value, #scale, layout::Signing::#signing))
}

/// The value of a formula's field, as an `i128`. It may return an error.
pub(super) fn read_number(source: &Number) -> TokenStream {
    let range = sized_range(source.offset, source.size);
    let (bytes, order) = (quote!(&bytes[#range]), endian(source.endian()));
    match &source.kind {
        Kind::Decimal(form) => {
            let (read, name, start) = (
                read_decimal(*form, &bytes),
                &source.field,
                offset(source.offset),
            );
            quote!(#read.map_err(|error| error.in_field(#name, #start))?.units())
        }
        Kind::Int(_) => quote!(layout::binary::int(#bytes, #order) as i128),
        _ => {
            let read = read_unsigned(source);
            quote!(#read as i128)
        }
    }
}

/// The value of an unsigned field or of some bits, as a `u64`.
pub(super) fn read_unsigned(source: &Number) -> TokenStream {
    let (range, order) = (
        sized_range(source.offset, source.size),
        endian(source.endian()),
    );
    let word = quote!(layout::binary::uint(&bytes[#range], #order));
    match source.bits.as_ref().map(|(_, mask)| hex(*mask)) {
        Some(mask) => quote!(layout::binary::bits(#word, #mask)),
        None => word,
    }
}

/// Writes an `i128` to a formula's field in the `record` that is being built. Gives a `Result`.
pub(super) fn write_number(source: &Number, value: &TokenStream) -> TokenStream {
    let (start, size) = (offset(source.offset), number(source.size));
    let (bytes, order) = (quote!(record.slot(#start, #size)), endian(source.endian()));
    match (
        &source.kind,
        source.bits.as_ref().map(|(_, mask)| hex(*mask)),
    ) {
        (Kind::Decimal(form), _) => {
            write_decimal(*form, &bytes, &quote!(field::Decimal::new(#value, 0)))
        }
        (Kind::Int(_), _) => quote!(layout::binary::set_int(#bytes, #value, #order)),
        (_, Some(mask)) => quote!(layout::binary::set_bits(#bytes, #mask, #value, #order)),
        (_, None) => quote!(layout::binary::set_uint(#bytes, #value, #order)),
    }
}

pub(super) fn formula(computed: &Computed) -> TokenStream {
    let text = &computed.text;
    let steps = computed.steps.iter().map(|step| {
        let step: TokenStream = format!("{step:?}").parse().expect("a step prints as Rust");
        quote!(layout::formula::Step::#step)
    });
    quote!(layout::formula::Formula { text: #text, steps: &[#(#steps),*] })
}

/// The code of the record's kind, as a `u64`.
pub(in crate::emit) fn code(record: &Record) -> Option<TokenStream> {
    record.selector.as_ref().map(|it| read_unsigned(&it.number))
}

/// Whether `code` is one of `codes`.
pub(super) fn is_among(code: &TokenStream, codes: &[u64]) -> TokenStream {
    let codes = codes.iter().map(|&code| hex(code));
    quote!(<[u64]>::contains(&[#(#codes),*], &#code))
}

/// For a field with `when`: whether the record has it, and the record's code.
pub(super) fn applies(record: &Record, field: &Field) -> Option<(TokenStream, TokenStream)> {
    let code = code(record).filter(|_| !field.usage.when.is_empty())?;
    Some((is_among(&code, &field.usage.when), code))
}

pub(super) fn endian(endian: Endian) -> TokenStream {
    match endian {
        Endian::Big => quote!(layout::Endian::Big),
        Endian::Little => quote!(layout::Endian::Little),
    }
}

pub(super) fn code_page(page: CodePage) -> TokenStream {
    let name = format_ident!("{}", format!("{page:?}"));
    quote!(field::CodePage::#name)
}

pub(super) fn byte_string(bytes: &[u8]) -> Literal {
    let escapes: String = bytes.iter().map(|byte| format!("\\x{byte:02X}")).collect();
    format!("b\"{escapes}\"")
        .parse()
        .expect("escapes make a literal")
}
