//! A record with variants: an enum of their views, and an enum of their values.

use proc_macro2::TokenStream;
use quote::quote;

use super::{access, value, view};
use crate::emit::{hex, notes, number};
use crate::model::record::{Codes, Record};
use crate::names;

pub(super) fn choice(record: &Record) -> TokenStream {
    let [name, _, owned] = names::record_types(&record.name);
    let doc = notes(
        &record.notes,
        &format!("A view of the record `{}`, by its kind.", record.name),
    );
    let owned_doc = format!(" The fields of [`{name}`], owned.");
    let cases: Vec<_> = record
        .variants
        .iter()
        .map(|it| names::type_name(&it.name))
        .collect();
    let types = record.layouts().map(|it| names::record_types(&it.name));
    let (views, values): (Vec<_>, Vec<_>) = types.map(|[view, _, value]| (view, value)).unzip();
    let docs = record
        .variants
        .iter()
        .map(|it| notes(&it.record.notes, &format!("`{}`", it.name)));
    let docs: Vec<_> = docs.collect();
    let (constants, new, to_bytes) = (view::constants(record), new(record), value::to_bytes());
    // The lists of two variants are iterators of different types.
    let getters = record
        .fields
        .iter()
        .filter(|it| it.list.is_none())
        .map(|field| {
            let (doc, getter, kind) = (
                access::doc(field),
                names::getter(&field.name),
                view::getter_type(field),
            );
            quote! {
                #doc
                #[inline]
                pub fn #getter(self) -> #kind {
                    match self { #(Self::#cases(view) => view.#getter(),)* }
                }
            }
        });
    let first = &cases[0];
    quote! {
        #doc
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        pub enum #name<'a> {
            #(#docs #cases(#views<'a>),)*
        }

        impl<'a> #name<'a> {
            #constants
            #new
            /// The record's bytes.
            #[inline]
            pub const fn as_bytes(self) -> &'a [u8] {
                match self { #(Self::#cases(view) => view.as_bytes(),)* }
            }
            /// An owned copy of the fields.
            #[inline]
            pub fn to_value(self) -> field::Result<#owned> {
                match self { #(Self::#cases(view) => view.to_value().map(#owned::#cases),)* }
            }
            #(#getters)*
        }

        #[doc = #owned_doc]
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum #owned {
            #(#docs #cases(#values),)*
        }

        impl Default for #owned {
            #[inline]
            fn default() -> Self {
                Self::#first(Default::default())
            }
        }

        impl #owned {
            #to_bytes
            /// Appends the record's bytes. On an error, `out` is left as it was.
            #[inline]
            pub fn append_to(&self, out: &mut Vec<u8>) -> field::Result<()> {
                match self { #(Self::#cases(value) => value.append_to(out),)* }
            }
        }

        #(impl From<#values> for #owned {
            #[inline]
            fn from(value: #values) -> Self {
                Self::#cases(value)
            }
        })*
    }
}

fn new(record: &Record) -> TokenStream {
    let (least, code) = (number(record.size.least()), access::code(record));
    let arms = record.variants.iter().map(|variant| {
        let (case, view) = (
            names::type_name(&variant.name),
            names::type_name(&variant.record.name),
        );
        let pattern = match &variant.record.codes {
            Some(Codes::Only(codes)) => {
                let codes = codes.iter().map(|&code| hex(code));
                quote!(#(#codes)|*)
            }
            _ => quote!(_),
        };
        quote!(#pattern => #view::new(bytes).map(Self::#case),)
    });
    let unknown = record
        .known_codes()
        .and_then(|codes| view::unknown_kind(record, &codes));
    let unknown = unknown.into_iter();
    quote! {
        /// Views the record at the front of `bytes`, and checks its constants and lengths.
        #[inline]
        pub fn new(bytes: &'a [u8]) -> field::Result<Self> {
            layout::measure::record(bytes, #least)?;
            match #code {
                #(#arms)*
                #(code => Err(#unknown),)*
            }
        }
    }
}
