//! Test code that calls every generated getter and setter, so that a property test can hold them
//! against the directly run model. `tests/generated` includes it, and defines what it calls.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::hex;
use crate::model::Spec;
use crate::model::record::{Field, Kind, Record};
use crate::names;

/// An expression that gives a `Vec<Probe>`, with the specs' modules in scope.
pub(crate) fn probes(specs: &[Spec]) -> String {
    let modules = specs.iter().map(|spec| {
        let records: Vec<_> = spec.files.iter().flat_map(|file| &file.records).collect();
        let module = names::module(&spec.name);
        let readers = records.iter().map(|record| reader(record, &module));
        let probes = records
            .iter()
            .map(|record| probe(&spec.name, record, &module));
        quote!({ #(#readers)* probes.extend::<Vec<Probe>>(vec![#(#probes),*]); })
    });
    quote!({ let mut probes = Vec::new(); #(#modules)* probes }).to_string()
}

fn probe(spec: &str, record: &Record, module: &proc_macro2::Ident) -> TokenStream {
    let (name, view) = (
        format!("{spec}.{}", record.name),
        names::type_name(&record.name),
    );
    let read = format_ident!("read_{}", record.name);
    let seeds = record.layouts().map(|layout| {
        let [.., owned] = names::record_types(&layout.name);
        let blank = proc_macro2::Literal::byte_string(&layout.blank());
        quote!(#module::#owned::to_bytes(&Default::default()).unwrap_or(#blank.to_vec()))
    });
    let copies = record.layouts().map(|layout| copy(layout, module));
    quote! {
        Probe {
            name: #name,
            seeds: vec![#(#seeds),*],
            read: |bytes| {
                let view = #module::#view::new(bytes)?;
                Ok((#read(view)?, view.as_bytes().len()))
            },
            rewrite: |bytes| #module::#view::new(bytes)?.to_value()?.to_bytes(),
            copy: |from, to| { #(#copies)* Ok(false) },
        }
    }
}

/// A function that gives a view's JSON.
fn reader(record: &Record, module: &proc_macro2::Ident) -> TokenStream {
    let (name, view) = (
        format_ident!("read_{}", record.name),
        names::type_name(&record.name),
    );
    let objects = record.layouts().map(|layout| {
        let named = layout.fields.iter().filter(|field| !field.is_reserved());
        let (entries, code) = (named.map(entry), code(layout, &quote!(view.as_bytes())));
        quote!({ let code = #code; let mut entries = Vec::new(); #(#entries)* Ok(object(entries)) })
    });
    let cases = record.variants.iter().map(|it| names::type_name(&it.name));
    let body = match record.variants.is_empty() {
        true => quote!(#(#objects)*),
        false => {
            quote!(match view { #(#module::#view::#cases(view) => #objects,)* _ => unreachable!() })
        }
    };
    quote!(fn #name(view: #module::#view<'_>) -> Result<String> { #body })
}

fn code(record: &Record, bytes: &TokenStream) -> TokenStream {
    let code = super::record::code(record).unwrap_or(quote!(0u64));
    quote!({ let bytes = #bytes; #code })
}

fn entry(field: &Field) -> TokenStream {
    let (name, getter, one) = (&field.name, names::getter(&field.name), one(field));
    let whole = match field.list {
        Some(_) => quote!(list(it.map(|it| Ok(#one)))?),
        None => one,
    };
    let json = match field.usage.redefines {
        Some(_) => quote!(or_null(|| Ok(#whole))),
        None => whole,
    };
    match field.usage.when.is_empty() {
        true => quote!(let it = view.#getter(); entries.push((#name, #json));),
        false => quote!(if let Some(it) = view.#getter() { entries.push((#name, #json)); }),
    }
}

fn is_fallible(field: &Field) -> bool {
    match &field.kind {
        Kind::Record(record) => !record.is_plain(),
        kind => matches!(kind, Kind::Decimal(_)),
    }
}

/// The JSON of the value `it`.
fn one(field: &Field) -> TokenStream {
    let number = |value: TokenStream, is_named: bool| match is_named {
        true => quote!(named(#value.name(), #value.0)),
        false => quote!(#value.to_string()),
    };
    let checked = is_fallible(field).then(|| quote!(?));
    match &field.kind {
        Kind::Uint(_, names) => number(quote!(it), names.is_some()),
        Kind::Decimal(_) if field.may_be_null() => {
            quote!(it?.map_or("null".to_owned(), |it| it.to_string()))
        }
        Kind::Int(_) | Kind::Decimal(_) => quote!(it #checked.to_string()),
        Kind::HexFloat => quote!(format!("{it:?}")),
        Kind::Text(_) => quote!(text(it)),
        Kind::Bytes | Kind::Reserved { .. } => quote!(hex(it)),
        Kind::Record(record) => {
            let read = format_ident!("read_{}", record.name);
            quote!(#read(it #checked)?)
        }
        Kind::Flags(_, flags) => {
            let entries = flags.bits.iter().map(|bits| {
                let (name, getter) = (&bits.name, names::member(&bits.name));
                let value = number(quote!(it.#getter()), bits.enumeration.is_some());
                let codes = bits.usage.when.iter().map(|&code| hex(code));
                quote!((#name, #value, &[#(#codes),*][..]))
            });
            quote!(bits(code, vec![#(#entries),*]))
        }
    }
}

/// Sets each field of the record `to` from the record `from`, if both are of this one layout.
fn copy(record: &Record, module: &proc_macro2::Ident) -> TokenStream {
    let [view, setters, _] = names::record_types(&record.name);
    let (from_code, to_code) = (code(record, &quote!(from)), code(record, &quote!(&*to)));
    let is_alike = match record.is_rigid() {
        true => quote!(to.len() == from.len() && #from_code == #to_code),
        false => quote!(to == from),
    };
    let copied = record
        .fields
        .iter()
        .filter(|it| it.is_settable() && it.usage.redefines.is_none());
    let steps = copied.map(|field| {
        let (getter, checked) = (
            names::getter(&field.name),
            is_fallible(field).then(|| quote!(?)),
        );
        let value = match field.kind {
            Kind::Text(_) => quote!(&it.to_string()),
            Kind::Record(_) => quote!(&it #checked.to_value()?),
            _ => quote!(it #checked),
        };
        let set = format_ident!("set_{}{}", field.name, field.list.map_or("", |_| "_at"));
        let step = match field.list {
            Some(_) => {
                quote!(for (index, it) in it.enumerate() { to.#set(index, #value).done()?; })
            }
            None => quote!(to.#set(#value).done()?;),
        };
        match field.usage.when.is_empty() {
            true => quote!(let it = view.#getter(); #step),
            false => quote!(if let Some(it) = view.#getter() { #step }),
        }
    });
    quote! {
        if let Ok(view) = #module::#view::new(from) && #is_alike {
            let mut to = #module::#setters::new(to)?;
            #(#steps)*
            return Ok(true);
        }
    }
}
