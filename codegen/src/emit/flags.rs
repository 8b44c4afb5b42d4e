//! Flags are a number with a method for each name, so that reserved bits survive.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{hex, notes, unsigned};
use crate::model::record::{Bits, Flags};
use crate::names;

pub(super) fn flags(model: &Flags) -> TokenStream {
    let (name, integer) = (names::type_name(&model.name), unsigned(model.size));
    let doc = notes(&model.notes, &format!("The flags `{}`.", model.name));
    let methods = model.bits.iter().map(|bits| methods(bits, &integer));
    quote! {
        #doc
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct #name(pub #integer);

        impl #name {
            #(#methods)*
        }
    }
}

fn methods(bits: &Bits, integer: &proc_macro2::Ident) -> TokenStream {
    let summary = format!(
        "`{}`, X'{:02X}'. {}",
        bits.name, bits.mask, bits.usage.label
    );
    let doc = notes(&bits.notes, &summary);
    let (constant, mask) = (names::constant(&bits.name), hex(bits.mask));
    let (get, with) = (
        names::member(&bits.name),
        format_ident!("with_{}", bits.name),
    );
    let mask_doc = format!(" The mask of `{}`.", bits.name);
    let with_doc = format!(" These flags with another `{}`.", bits.name);
    let head = quote! {
        #[doc = #mask_doc]
        pub const #constant: #integer = #mask;
        #doc
        #[inline]
    };
    if bits.is_flag() {
        return quote! {
            #head
            pub const fn #get(self) -> bool {
                self.0 & #mask != 0
            }
            #[doc = #with_doc]
            #[inline]
            #[must_use]
            pub const fn #with(self, on: bool) -> Self {
                Self(if on { self.0 | #mask } else { self.0 & !#mask })
            }
        };
    }
    let read = quote!(layout::binary::bits(self.0 as u64, #mask) as _);
    let (kind, read, value) = match &bits.enumeration {
        Some(of) => {
            let kind = names::type_name(&of.name);
            (kind.clone(), quote!(#kind(#read)), quote!(value.0))
        }
        None => (
            unsigned(bits.mask.count_ones().div_ceil(8) as usize),
            read,
            quote!(value),
        ),
    };
    let wrapping = format_ident!("with_{}_wrapping", bits.name);
    quote! {
        #head
        pub const fn #get(self) -> #kind {
            #read
        }
        #[doc = #with_doc]
        #[inline]
        pub fn #with(self, value: #kind) -> field::Result<Self> {
            Ok(Self(layout::binary::with_bits(self.0 as u64, #mask, #value as i128)? as _))
        }
        /// The same, dropping the high bits of a value that does not fit.
        #[inline]
        #[must_use]
        pub const fn #wrapping(self, value: #kind) -> Self {
            Self(layout::binary::with_bits_wrapping(self.0 as u64, #mask, #value as u64) as _)
        }
    }
}
