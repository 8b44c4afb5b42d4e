//! An instruction set is a module: enums and views for a CPU, and a table for the assembler.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{doc, hex, notes, number, unsigned};
use crate::model::instruction::{Field, Inner, InstructionSet, Layout, Operand, Operation};
use crate::names;

pub(super) fn instruction_set(set: &InstructionSet) -> TokenStream {
    let name = names::module(&set.name);
    let doc = notes(&set.notes, &format!("The instruction set `{}`.", set.name));
    let max_size = number(set.layouts.iter().map(|it| it.size).max().unwrap_or(0));
    let (operations, layouts) = (operations(set), layouts(set));
    let views = set.layouts.iter().map(|it| view(it));
    let (instruction, table) = (instruction(set), table(set));
    quote! {
        #doc
        pub mod #name {
            use ::lommon_field::instruction as table;

            /// The size of the longest instruction.
            pub const MAX_SIZE: usize = #max_size;

            #operations
            #layouts
            #instruction

            /// The bytes of an instruction in each layout.
            pub mod layout {
                use ::lommon_field::instruction::{bits, word};
                #(#views)*
            }

            #table
        }
    }
}

fn variant(operation: &Operation) -> Ident {
    names::type_name(&operation.mnemonic.to_ascii_lowercase())
}

fn operations(set: &InstructionSet) -> TokenStream {
    let all = || set.operations.iter();
    let variants: Vec<_> = all().map(|it| variant(it)).collect();
    let docs = all().map(|it| notes(&it.notes, &format!("`{}`", it.mnemonic)));
    let patterns = all().map(|it| {
        let codes = it.codes.iter().map(|(code, _)| hex((*code).into()));
        quote!(#(#codes)|*)
    });
    let codes = all().map(|it| hex(it.code.into()));
    let mnemonics = all().map(|it| &it.mnemonic);
    let aligned = || all().filter(|it| it.alignment > 1);
    let aligned_variants = aligned().map(|it| variant(it));
    let alignments = aligned().map(|it| number(it.alignment as usize));
    let flags = set.flags.iter().map(|flag| {
        let name = format_ident!("is_{}", flag.name);
        let doc = notes(
            &flag.notes,
            &format!("Whether it has the flag `{}`.", flag.name),
        );
        let having = all().filter(|it| it.flags.contains(&flag.name));
        let having = having.map(|it| variant(it));
        quote! {
            #doc
            #[inline]
            pub const fn #name(self) -> bool {
                match self { #(Self::#having => true,)* _ => false }
            }
        }
    });
    quote! {
        /// What an instruction does.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Operation { #(#docs #variants,)* }

        impl Operation {
            /// Every operation.
            pub const ALL: &'static [Self] = &[#(Self::#variants),*];

            /// The operation that has this op code.
            #[inline]
            pub const fn from_code(code: u8) -> Option<Self> {
                match code { #(#patterns => Some(Self::#variants),)* _ => None }
            }

            /// Its op code, without a mode.
            #[inline]
            pub const fn code(self) -> u8 {
                match self { #(Self::#variants => #codes,)* }
            }

            /// Its name in source.
            #[inline]
            pub const fn mnemonic(self) -> &'static str {
                match self { #(Self::#variants => #mnemonics,)* }
            }

            /// The boundary that its storage operand needs.
            #[inline]
            pub const fn alignment(self) -> u32 {
                match self { #(Self::#aligned_variants => #alignments,)* _ => 1 }
            }

            #(#flags)*
        }
    }
}

fn layouts(set: &InstructionSet) -> TokenStream {
    let all = || set.layouts.iter();
    let variants: Vec<_> = all().map(|it| names::type_name(&it.name)).collect();
    let docs = all().map(|it| notes(&it.notes, &format!("`{}`", it.name)));
    let sizes = all().map(|it| number(it.size));
    let arms = all().zip(&variants).filter_map(|(layout, variant)| {
        let codes = set.operations.iter().flat_map(|it| &it.codes);
        let codes = codes.filter(|(_, it)| it.name == layout.name);
        let codes: Vec<_> = codes.map(|(code, _)| hex((*code).into())).collect();
        (!codes.is_empty()).then(|| quote!(#(#codes)|* => Some(Self::#variant),))
    });
    quote! {
        /// Where an instruction's fields lie.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Layout { #(#docs #variants,)* }

        impl Layout {
            /// The layout of the instruction that has this op code.
            #[inline]
            pub const fn from_code(code: u8) -> Option<Self> {
                match code { #(#arms)* _ => None }
            }

            /// The instruction's length in bytes.
            #[inline]
            pub const fn size(self) -> usize {
                match self { #(Self::#variants => #sizes,)* }
            }
        }
    }
}

fn integer(bits: usize) -> Ident {
    unsigned(bits.div_ceil(8))
}

fn view(layout: &Layout) -> TokenStream {
    let (name, size) = (names::type_name(&layout.name), number(layout.size));
    let summary = notes(&layout.notes, &format!("The layout `{}`.", layout.name));
    let getters = layout.fields.iter().map(|field| {
        let doc = doc(&[&format!("Bits {} to {}.", field.first, field.last)]);
        let (name, integer) = (names::member(&field.name), integer(field.width()));
        let (first, last) = (number(field.first), number(field.last));
        quote! {
            #doc
            #[inline(always)]
            pub const fn #name(self) -> #integer {
                bits(word(&self.0), #first, #last) as #integer
            }
        }
    });
    quote! {
        #summary
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct #name(pub [u8; #size]);

        impl #name {
            /// The instruction's length in bytes.
            pub const SIZE: usize = #size;

            /// The instruction at the front of a longer fetch.
            #[inline(always)]
            pub const fn from_front(bytes: &[u8; super::MAX_SIZE]) -> Self {
                Self(*bytes.first_chunk().expect("no layout is longer than MAX_SIZE"))
            }

            #(#getters)*
        }
    }
}

fn instruction(set: &InstructionSet) -> TokenStream {
    let mut widths = BTreeMap::new();
    for field in set.layouts.iter().flat_map(|it| &it.fields) {
        let widest = widths.entry(field.name.as_str()).or_default();
        *widest = field.width().max(*widest);
    }
    let members: Vec<_> = widths.keys().map(|name| names::member(name)).collect();
    let docs =
        (widths.keys()).map(|name| doc(&[&format!("`{name}`, or 0 if the layout lacks it.")]));
    let integers = widths.values().map(|&width| integer(width));
    let arms = set.layouts.iter().map(|layout| {
        let name = names::type_name(&layout.name);
        let values = widths
            .iter()
            .zip(&members)
            .map(
                |((field, &widest), member)| match (layout.field(field), integer(widest)) {
                    (None, _) => quote!(0),
                    (Some(field), wide) if integer(field.width()) == wide => quote!(view.#member()),
                    (Some(_), wide) => quote!(view.#member() as #wide),
                },
            );
        quote! {
            Layout::#name => {
                let Some(bytes) = bytes.first_chunk() else { return None };
                let view = layout::#name(*bytes);
                Some(Self { operation, layout, #(#members: #values,)* })
            }
        }
    });
    quote! {
        /// An instruction with its fields taken apart.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub struct Instruction {
            /// What it does.
            pub operation: Operation,
            /// Which fields it has.
            pub layout: Layout,
            #(#docs pub #members: #integers,)*
        }

        impl Instruction {
            /// The instruction at the front of `bytes`, unless its op code is unknown or it is cut short.
            #[inline]
            pub const fn decode(bytes: &[u8]) -> Option<Self> {
                let Some(&code) = bytes.first() else { return None };
                let Some(operation) = Operation::from_code(code) else { return None };
                let Some(layout) = Layout::from_code(code) else { return None };
                match layout { #(#arms)* }
            }

            /// Its length in bytes.
            #[inline]
            pub const fn size(&self) -> usize {
                self.layout.size()
            }
        }
    }
}

fn table(set: &InstructionSet) -> TokenStream {
    let constant = |format: &str| format_ident!("{}_LAYOUTS", format.to_ascii_uppercase());
    let formats = set.formats.iter().map(|format| {
        let name = constant(&format.name);
        let doc = notes(&format.notes, &format!("The format `{}`.", format.name));
        let layouts = format.layouts.iter().map(|it| layout_row(it));
        quote!(#doc const #name: &[table::Layout] = &[#(#layouts),*];)
    });
    let row = |name: &str, operation: &Operation, operands: &[Operand], set: &[(String, u32)]| {
        let (code, layouts) = (hex(operation.code.into()), constant(&operation.format.name));
        let operands = operands.iter().map(operand_row);
        let fields = set.iter().map(|(field, _)| field);
        let values = set.iter().map(|&(_, value)| hex(value.into()));
        quote!(table::Mnemonic::new(#name, #code, #layouts, &[#(#operands),*], &[#((#fields, #values)),*]))
    };
    let extended =
        (set.extended.iter()).map(|it| row(&it.mnemonic, &it.operation, &it.operands, &it.set));
    let plain = (set.operations.iter()).map(|it| row(&it.mnemonic, it, &it.format.operands, &[]));
    quote! {
        /// The whole set as data, for an assembler or a disassembler.
        pub static TABLE: table::Table = table::Table::new(&[#(#extended,)* #(#plain,)*]);
        #(#formats)*
    }
}

fn layout_row(layout: &Layout) -> TokenStream {
    let size = number(layout.size);
    let modes = layout.modes.iter().map(|&mode| hex(mode.into()));
    let fields = layout.fields.iter().map(|Field { name, first, last }| {
        let (first, last) = (number(*first), number(*last));
        quote!(table::Field { name: #name, first: #first, last: #last })
    });
    quote!(table::Layout { size: #size, modes: &[#(#modes),*], fields: &[#(#fields),*] })
}

fn operand_row(operand: &Operand) -> TokenStream {
    match operand {
        Operand::Value(field) => quote!(table::Operand::Value(#field)),
        Operand::Jump(field) => quote!(table::Operand::Jump(#field)),
        Operand::Address {
            displacement,
            inner,
            base,
        } => {
            let inner = match inner {
                Inner::Absent => quote!(Absent),
                Inner::Comma => quote!(Comma),
                Inner::Index(field) => quote!(Index(#field)),
                Inner::Length(field) => quote!(Length(#field)),
                Inner::Excess(field) => quote!(Excess(#field)),
            };
            quote!(table::Operand::Address(table::Address::new(#displacement, table::Inner::#inner, #base)))
        }
    }
}
