//! Constants, tables and messages.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::{notes, signed, unsigned};
use crate::model::facts::{Cell, Constant, Kind, Message, Messages, Table};
use crate::names;

pub(super) fn constant(model: &Constant) -> TokenStream {
    let doc = notes(&model.notes, &format!("`{}` {}", model.name, model.label));
    let (name, kind) = (names::constant(&model.name), rust_type(&model.kind));
    let value = cell(&model.value, &model.kind);
    quote!(#doc pub const #name: #kind = #value;)
}

pub(super) fn table(model: &Table) -> TokenStream {
    let doc = notes(&model.notes, &format!("The table `{}`.", model.name));
    let name = names::constant(&model.name);
    let row = names::type_name(&format!("{}_row", model.name));
    let row_doc = format!(" A row of [`{name}`].");
    let columns = &model.columns;
    let members: Vec<_> = columns.iter().map(|it| names::member(&it.name)).collect();
    let types = columns.iter().map(|it| rust_type(&it.kind));
    let docs = (columns.iter()).map(|it| notes(&it.notes, &format!("`{}`", it.name)));
    let rows = model.rows.iter().map(|cells| {
        let cells = cells.iter().zip(columns).map(|(it, of)| cell(it, &of.kind));
        quote!(#row { #(#members: #cells),* })
    });
    quote! {
        #[doc = #row_doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct #row {
            #(#docs pub #members: #types,)*
        }

        #doc
        pub const #name: &[#row] = &[#(#rows),*];
    }
}

fn rust_type(kind: &Kind) -> TokenStream {
    match kind {
        Kind::Uint(None) => quote!(usize),
        Kind::Uint(Some(size)) => unsigned(*size).into_token_stream(),
        Kind::Int(size) => signed(*size).into_token_stream(),
        Kind::Enum(of) => names::type_name(&of.name).into_token_stream(),
        Kind::Text => quote!(&'static str),
        Kind::Bytes => quote!(&'static [u8]),
        Kind::Truth => quote!(bool),
    }
}

fn cell(cell: &Cell, kind: &Kind) -> TokenStream {
    let value = match cell {
        Cell::Number(number) => Literal::i128_unsuffixed(*number).into_token_stream(),
        Cell::Text(text) => quote!(#text),
        Cell::Bytes(bytes) => Literal::byte_string(bytes).into_token_stream(),
        Cell::Truth(truth) => quote!(#truth),
    };
    match kind {
        Kind::Enum(_) => {
            let name = rust_type(kind);
            quote!(#name(#value))
        }
        _ => value,
    }
}

pub(super) fn messages(model: &Messages) -> TokenStream {
    let doc = notes(&model.notes, &format!("The messages `{}`.", model.name));
    let name = names::module(&model.name);
    let functions = model.entries.iter().map(message);
    quote! {
        #doc
        pub mod #name {
            use ::core::fmt::Display;
            use ::lommon_field::Message;
            #(#functions)*
        }
    }
}

fn message(model: &Message) -> TokenStream {
    let Message { id, severity, .. } = model;
    let doc = notes(&model.notes, &format!("`{id} {}`", model.text));
    let name = names::member(&model.name);
    let values: Vec<_> = model.values.iter().map(|it| names::member(it)).collect();
    // A format string cannot name a keyword, so the values go by position.
    let mut text = model.text.clone();
    let mut rest = 0;
    while let Some(found) = text[rest..].find('{') {
        rest += found + 1;
        let name = text[rest..].split('}').next().unwrap_or_default();
        match model.values.iter().position(|value| value == name) {
            Some(index) => text.replace_range(rest..rest + name.len(), &index.to_string()),
            None => rest += 1,
        }
    }
    let meaning = model.notes.doc.trim();
    quote! {
        #doc
        #[inline]
        pub fn #name(#(#values: impl Display),*) -> Message {
            Message::new(#id, #severity, format!(#text #(, #values)*), #meaning)
        }
    }
}
