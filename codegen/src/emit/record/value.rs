//! A record's owned value: a plain struct, with its defaults and its copy of a view.

use proc_macro2::TokenStream;
use quote::quote;

use super::access::{self, Code};
use super::write::steps;
use crate::emit::{hex, number};
use crate::model::record::{Field, Kind, Record};
use crate::names;

pub(super) fn value(record: &Record) -> TokenStream {
    let [view, _, name] = names::record_types(&record.name);
    let doc =
        format!(" The fields of [`{view}`], owned. End a literal with `..Default::default()`.");
    let members: Vec<_> = held(record).map(|it| names::member(&it.name)).collect();
    let (docs, types) = (held(record).map(access::doc), held(record).map(member_type));
    let defaults = held(record).map(|field| default(field, record.fill));
    let (to_bytes, fill, steps) = (to_bytes(), hex(record.fill.into()), steps(record));
    quote! {
        #[doc = #doc]
        #[derive(Clone, Debug, PartialEq)]
        pub struct #name {
            #(#docs pub #members: #types,)*
        }

        impl Default for #name {
            #[inline]
            fn default() -> Self {
                Self { #(#members: #defaults,)* }
            }
        }

        impl #name {
            #to_bytes
            /// Appends the record's bytes. On an error, `out` is left as it was.
            #[inline]
            pub fn append_to(&self, out: &mut Vec<u8>) -> field::Result<()> {
                layout::Builder::build(out, #fill, |record| {
                    #steps
                    Ok(())
                })
            }
        }
    }
}

pub(super) fn to_bytes() -> TokenStream {
    quote! {
        /// The record's bytes.
        #[inline]
        pub fn to_bytes(&self) -> field::Result<Vec<u8>> {
            let mut bytes = Vec::new();
            self.append_to(&mut bytes)?;
            Ok(bytes)
        }
    }
}

/// The fields that the value has a member for.
fn held(record: &Record) -> impl Iterator<Item = &Field> {
    record.fields.iter().filter(|field| field.is_free())
}

pub(super) fn is_optional(field: &Field) -> bool {
    !field.usage.when.is_empty() || field.usage.redefines.is_some()
}

fn member_type(field: &Field) -> TokenStream {
    let one = access::owned_type(field);
    let whole = if field.list.is_some() {
        quote!(Vec<#one>)
    } else {
        one
    };
    if is_optional(field) {
        quote!(Option<#whole>)
    } else {
        whole
    }
}

fn default(field: &Field, fill: u8) -> TokenStream {
    let one = match (&field.default, &field.kind, field.value_size().map(number)) {
        _ if is_optional(field) => return quote!(None),
        (Some(literal), ..) => {
            let bytes = access::byte_string(&literal.bytes);
            let Code { tokens, fallible } = access::read(field, &quote!(#bytes));
            if fallible {
                quote!(#tokens.unwrap_or_default())
            } else {
                owned(field, &tokens)
            }
        }
        (None, Kind::Bytes, Some(size)) => {
            let fill = hex(fill.into());
            quote!([#fill; #size])
        }
        _ => quote!(Default::default()),
    };
    match (field.list, field.fixed_count().map(number)) {
        (None, _) => one,
        (Some(_), Some(count)) => quote!(vec![#one; #count]),
        (Some(_), None) => quote!(Vec::new()),
    }
}

/// The struct literal that copies the fields of the view `self`.
pub(super) fn from_view(record: &Record) -> TokenStream {
    let [.., name] = names::record_types(&record.name);
    let members = held(record).map(|field| names::member(&field.name));
    let copies = held(record).map(|field| {
        let getter = names::getter(&field.name);
        if field.usage.redefines.is_some() {
            return quote!(None);
        } else if field.usage.when.is_empty() {
            return copy(field, &quote!(self.#getter()));
        }
        let copy = copy(field, &quote!(it));
        quote!(match self.#getter() { Some(it) => Some(#copy), None => None })
    });
    quote!(#name { #(#members: #copies,)* })
}

/// The owned form of what the field's getter has `got`. It may return an error.
fn copy(field: &Field, got: &TokenStream) -> TokenStream {
    let fallible = access::read(field, got).fallible.then(|| quote!(?));
    let name = &field.name;
    let one = |got: &TokenStream, index: TokenStream| match field.kind {
        Kind::Record(_) => quote! {
            layout::nested(self.bytes, (#name, #index), #got #fallible, |it| it.as_bytes(), |it| it.to_value())?
        },
        _ => owned(field, &quote!(#got #fallible)),
    };
    if field.list.is_none() {
        return one(got, quote!(None));
    }
    let one = one(&quote!(it), quote!(Some(index)));
    quote! {
        #got.enumerate()
            .map(|(index, it)| -> field::Result<_> { Ok(#one) })
            .collect::<field::Result<_>>()?
    }
}

/// The owned form of one value that is no record.
fn owned(field: &Field, got: &TokenStream) -> TokenStream {
    match (&field.kind, field.value_size()) {
        // Where the text gives the field its size, its trailing blanks count.
        (Kind::Text(page), _) if !field.is_padded() => {
            let page = access::code_page(*page);
            quote!(#page.decode_text(#got.as_bytes()))
        }
        (Kind::Text(_), ..) => quote!(String::from(#got)),
        (Kind::Bytes, Some(_)) => quote!(*#got),
        (Kind::Bytes, None) => quote!(#got.to_vec()),
        _ => got.clone(),
    }
}
