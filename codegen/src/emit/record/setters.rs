//! A record's view with setters, each of which changes only its field's bytes.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::access::{self, Code};
use super::view;
use crate::emit::number;
use crate::model::record::{Element, Field, Kind, Record};
use crate::names;

pub(super) fn setters(record: &Record) -> TokenStream {
    let [view, name, _] = names::record_types(&record.name);
    let doc = format!(" The same as [`{view}`], with setters.");
    let ((bytes, ends), members) = (view::storage(record), view::members(record));
    let cut = match record.size.fixed() {
        Some(_) => quote!(layout::array_mut(bytes, 0)),
        None => quote!(&mut bytes[..size]),
    };
    let copy_ends = |from: TokenStream| ends.as_ref().map(|_| quote!(let ends = #from.ends;));
    let (ends_of_view, own_ends) = (copy_ends(quote!(view)), copy_ends(quote!(self)));
    let from_array = record.is_plain().then(|| {
        quote! {
            /// Views these bytes.
            #[inline]
            pub const fn from_array(bytes: &'a mut #bytes) -> Self {
                Self { bytes }
            }
        }
    });
    let settable = record.fields.iter().filter(|field| field.is_settable());
    let methods = settable.map(|field| {
        let scope = quote!(let bytes = &mut *self.bytes; #own_ends);
        [set, set_wrapping, nested].map(|method| method(record, field, &scope))
    });
    let methods = methods.flatten();
    quote! {
        #[doc = #doc]
        #[derive(Debug)]
        pub struct #name<'a> {
            bytes: &'a mut #bytes,
            #ends
        }

        impl<'a> #name<'a> {
            /// Views the record at the front of `bytes`, and checks its constants and lengths.
            #[inline]
            pub fn new(bytes: &'a mut [u8]) -> field::Result<Self> {
                let view = #view::new(bytes)?;
                let size = view.bytes.len();
                #ends_of_view
                let bytes = #cut;
                Ok(Self { #members })
            }
            #from_array
            /// The record's getters.
            #[inline]
            pub const fn view(&self) -> #view<'_> {
                let bytes = &*self.bytes;
                #own_ends
                #view { #members }
            }
            #(#methods)*
        }
    }
}

/// How a method reaches one value's bytes.
struct Target {
    /// `_at` for an element of a list.
    suffix: &'static str,
    index: Option<TokenStream>,
    /// Statements that may return an error.
    checks: TokenStream,
    bytes: TokenStream,
    /// The calls that place an error there.
    placed: TokenStream,
}

fn target(record: &Record, field: &Field) -> Target {
    let (range, in_field) = (access::range(field), access::in_field(field));
    let applies = access::applies(record, field);
    let applies =
        applies.map(|(applies, code)| quote!(layout::applies(#applies, #code) #in_field?;));
    let Some(Element::Fixed(size)) = field.list else {
        return Target {
            suffix: "",
            index: None,
            checks: quote!(#applies),
            bytes: quote!(&mut bytes[#range]),
            placed: in_field,
        };
    };
    let size = number(size);
    Target {
        suffix: "_at",
        index: Some(quote!(index: usize,)),
        checks: quote! {
            #applies
            let list = &mut bytes[#range];
            let element = layout::list::place(list.len(), #size, index) #in_field?;
        },
        bytes: quote!(&mut list[element]),
        placed: quote!(.map_err(|error| error.in_element(index, index * #size)) #in_field),
    }
}

fn set(record: &Record, field: &Field, scope: &TokenStream) -> Option<TokenStream> {
    let Target {
        suffix,
        index,
        checks,
        bytes,
        placed,
    } = target(record, field);
    let name = format_ident!("set_{}{suffix}", field.name);
    let owned = access::owned_type(field);
    let kind = match field.kind {
        Kind::Text(_) => quote!(&str),
        _ if access::is_borrowed(field) => quote!(&#owned),
        _ => owned,
    };
    let Code {
        tokens: write,
        fallible,
    } = access::write(field, &bytes, &quote!(value));
    let result = quote!(-> field::Result<()>);
    let (result, body) = match (fallible, checks.is_empty()) {
        (true, _) => (Some(result), quote!(#checks #write #placed)),
        (false, false) => (Some(result), quote!(#checks #write; Ok(()))),
        (false, true) => (None, quote!(#write;)),
    };
    let doc = format!(" Sets `{}`.", field.name);
    Some(quote! {
        #[doc = #doc]
        #[inline]
        pub fn #name(&mut self, #index value: #kind) #result {
            #scope
            #body
        }
    })
}

/// For a number that is narrower than its Rust type.
fn set_wrapping(record: &Record, field: &Field, scope: &TokenStream) -> Option<TokenStream> {
    let Target { checks, bytes, .. } = target(record, field);
    let (size, order, value) = access::integer(field, &quote!(value))?;
    if !checks.is_empty() || field.value_size() == Some(size) {
        return None;
    }
    let (name, kind) = (
        format_ident!("set_{}_wrapping", field.name),
        access::owned_type(field),
    );
    let order = access::endian(order);
    let doc = format!(
        " Sets `{}`, dropping the high bits of a value that does not fit.",
        field.name
    );
    Some(quote! {
        #[doc = #doc]
        #[inline]
        pub fn #name(&mut self, value: #kind) {
            #scope
            layout::binary::put(#bytes, #value as u64, #order);
        }
    })
}

/// The setters of a nested record.
fn nested(record: &Record, field: &Field, scope: &TokenStream) -> Option<TokenStream> {
    let inner = match &field.kind {
        Kind::Record(inner) if inner.variants.is_empty() => inner,
        _ => return None,
    };
    let Target {
        suffix,
        index,
        checks,
        bytes,
        placed,
    } = target(record, field);
    let name = format_ident!("{}{suffix}_mut", field.name);
    let [_, setters, _] = names::record_types(&inner.name);
    let (kind, body) = match inner.is_plain() && checks.is_empty() {
        true => (
            quote!(#setters<'_>),
            quote!(#setters::from_array(layout::array_mut(#bytes, 0))),
        ),
        false => (
            quote!(field::Result<#setters<'_>>),
            quote!(#checks #setters::new(#bytes) #placed),
        ),
    };
    let doc = format!(" The setters of `{}`.", field.name);
    Some(quote! {
        #[doc = #doc]
        #[inline]
        pub fn #name(&mut self, #index) -> #kind {
            #scope
            #body
        }
    })
}
