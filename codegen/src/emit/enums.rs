//! An enum is a number with names, so that unknown values survive.

use proc_macro2::TokenStream;
use quote::quote;

use super::{hex, notes, unsigned};
use crate::model::record::Enum;
use crate::names;

pub(super) fn enumeration(model: &Enum) -> TokenStream {
    let (name, integer) = (names::type_name(&model.name), unsigned(model.size));
    let doc = notes(&model.notes, &format!("The enum `{}`.", model.name));
    let constant = |name: &str| names::avoiding(&name.to_ascii_uppercase(), &["ALL"]);
    let constants: Vec<_> = model.names().map(constant).collect();
    let texts: Vec<_> = model.names().collect();
    let numbers = model.values.iter().map(|it| hex(it.value));
    let meanings = model.values.iter().map(|it| it.notes.doc.trim());
    let docs = (model.values.iter()).map(|it| notes(&it.notes, &format!("`{}`", it.name)));
    quote! {
        #doc
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct #name(pub #integer);

        impl #name {
            #(#docs pub const #constants: Self = Self(#numbers);)*
            /// Every value that has a name.
            pub const ALL: &'static [Self] = &[#(Self::#constants),*];

            /// Its name in the spec, if it has one.
            #[inline]
            pub const fn name(self) -> Option<&'static str> {
                match self {
                    #(Self::#constants => Some(#texts),)*
                    _ => None,
                }
            }

            /// The value that has this name in the spec.
            #[inline]
            pub fn from_name(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|value| value.name() == Some(name))
            }

            /// What the spec says of it. Empty if it says nothing.
            #[inline]
            pub const fn meaning(self) -> &'static str {
                match self {
                    #(Self::#constants => #meanings,)*
                    _ => "",
                }
            }
        }

        impl ::core::fmt::Debug for #name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                match self.name() {
                    Some(name) => f.write_str(name),
                    None => ::core::fmt::Debug::fmt(&self.0, f),
                }
            }
        }
    }
}
