//! A grammar is a module: typed statements, and a private table and pest parser that fill them.

mod table;

use lommon_field::statement::table::{Absent, Operand, Type};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{notes, number, unsigned};
use crate::model::Notes;
use crate::model::grammar::{self as model, Grammar, type_name, variant_name};
use crate::names;

pub(super) fn grammar(model: &Grammar) -> TokenStream {
    let name = names::module(&model.name);
    let doc = notes(&model.notes, &format!("The grammar `{}`.", model.name));
    let statement = statement_enum(model);
    let structs = (0..model.statements.len()).map(|index| statement_struct(model, index));
    let types = (0..model.types.len()).map(|index| value_type(model, index));
    let (table, pest) = (table::table(&model.table), raw_string(&model.pest));
    quote! {
        #doc
        pub mod #name {
            use ::lommon_field::{self as field, statement::value};

            /// Reads these statements from cards.
            pub static GRAMMAR: field::statement::Grammar<Statement> = field::statement::Grammar::new(
                field::statement::reader::Reader::new(&parser::TABLE, &parser::run_rule),
                value::FromValue::from_value,
            );

            #statement
            #(#structs)*
            #(#types)*

            mod parser {
                use ::lommon_field::statement::reader::Node;
                use ::lommon_field::statement::table::{Cow::Borrowed, *};

                #[derive(::pest_derive::Parser)]
                #[grammar_inline = #pest]
                struct Parser;

                pub(super) fn run_rule(rule: usize, text: &str) -> Option<Node> {
                    let rule = self::Rule::all_rules()[rule];
                    <Parser as ::pest::Parser<_>>::parse(rule, text).ok()?.next().map(Node::new)
                }

                pub(super) static TABLE: Table = #table;
            }
        }
    }
}

fn raw_string(text: &str) -> Literal {
    let longest_run = text.split(|c| c != '#').map(str::len).max().unwrap_or(0);
    let hashes = "#".repeat(longest_run + 1);
    let raw = format!("r{hashes}\"\n{text}\"{hashes}").parse();
    raw.unwrap_or_else(|_| Literal::string(text))
}

fn statement_enum(model: &Grammar) -> TokenStream {
    let (mut variants, mut verbs, mut arms) = (Vec::new(), Vec::new(), Vec::new());
    for (statement, row) in model.statements.iter().zip(model.table.statements.iter()) {
        let (variant, name) = (variant_name(&statement.name), type_name(&statement.name));
        let verb = &*row.verbs[0];
        let doc = notes(&statement.notes, &format!("`{verb}`"));
        verbs.push(quote!(Self::#variant { .. } => #verb));
        if row.operands.is_empty() {
            variants.push(quote!(#doc #variant));
            arms.push(quote!(Self::#variant));
        } else {
            let taken = take(&row.operands);
            variants.push(quote!(#doc #variant(#name)));
            arms.push(quote!(Self::#variant(#name #taken)));
        }
    }
    let from_value = from_value(quote!(Statement), &arms);
    quote! {
        /// A statement of this grammar.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Statement { #(#variants),* }

        impl Statement {
            /// Its verb.
            pub fn verb(&self) -> &'static str {
                match self { #(#verbs),* }
            }
        }

        #from_value
    }
}

fn statement_struct(model: &Grammar, index: usize) -> TokenStream {
    let (statement, row) = (&model.statements[index], &model.table.statements[index]);
    if row.operands.is_empty() {
        return TokenStream::new();
    }
    let name = type_name(&statement.name);
    let doc = notes(
        &statement.notes,
        &format!("The operands of `{}`.", row.verbs[0]),
    );
    let fields = fields(model, &row.operands, &statement.operands, &quote!(pub));
    let (index, taken) = (number(index), take(&row.operands));
    let default = model::needs_nothing(row).then(|| {
        quote! {
            impl ::core::default::Default for #name {
                fn default() -> Self {
                    let (_, mut parts) = GRAMMAR.reader().defaults(#index).into_choice();
                    Self #taken
                }
            }
        }
    });
    quote! {
        #doc
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct #name #fields

        #default
    }
}

/// The struct or enum of a value, if it has one in this module.
fn value_type(model: &Grammar, index: usize) -> TokenStream {
    let described = &model.types[index];
    let Type::Choice { words, forms, .. } = &model.table.types[index] else {
        return TokenStream::new();
    };
    if described.home != model.name {
        return TokenStream::new();
    }
    let name = type_name(&described.name);
    let doc = notes(
        &described.notes,
        &format!("The value `{}`.", described.name),
    );
    if let Some(pattern) = described.pattern() {
        let fields = fields(model, &forms[0].parts, &pattern.parts, &quote!(pub));
        let taken = take(&forms[0].parts);
        let from_value = from_value(quote!(#name), &[quote!(Self #taken)]);
        return quote! {
            #doc
            #[derive(Clone, Debug, PartialEq, Eq)]
            #[non_exhaustive]
            pub struct #name #fields

            #from_value
        };
    }
    let (mut variants, mut arms) = (Vec::new(), Vec::new());
    for (word, written) in described.words.iter().zip(words.iter()) {
        let (variant, doc) = (
            variant_name(&word.name),
            notes(&word.notes, &format!("`{written}`")),
        );
        variants.push(quote!(#doc #variant));
        arms.push(quote!(Self::#variant));
    }
    for (form, row) in described.forms.iter().zip(forms.iter()) {
        let variant = variant_name(&form.name);
        let doc = notes(&form.notes, &format!("`{}`", model::show(&form.syntax)));
        let has_parts = !row.parts.is_empty();
        let fields = has_parts.then(|| fields(model, &row.parts, &form.parts, &TokenStream::new()));
        let taken = has_parts.then(|| take(&row.parts));
        variants.push(quote!(#doc #variant #fields));
        arms.push(quote!(Self::#variant #taken));
    }
    let from_value = from_value(quote!(#name), &arms);
    let words: Vec<&str> = words.iter().map(|word| &**word).collect();
    let methods = forms.is_empty().then(|| word_methods(described, &words));
    let more = forms
        .is_empty()
        .then(|| quote!(, Copy, PartialOrd, Ord, Hash));
    quote! {
        #doc
        #[derive(Clone, Debug, PartialEq, Eq #more)]
        #[non_exhaustive]
        pub enum #name { #(#variants),* }

        #methods
        #from_value
    }
}

fn word_methods(described: &model::Type, words: &[&str]) -> TokenStream {
    let name = type_name(&described.name);
    let variants = described.words.iter().map(|word| variant_name(&word.name));
    let values: Option<Vec<_>> = described
        .words
        .iter()
        .map(|word| word.value.map(Literal::u32_unsuffixed))
        .collect();
    let value = values.map(|values| {
        quote! {
            /// The number that the word stands for.
            #[inline]
            pub const fn value(self) -> u32 {
                [#(#values),*][self as usize]
            }
        }
    });
    quote! {
        impl #name {
            /// Every word.
            pub const ALL: &'static [Self] = &[#(Self::#variants),*];

            /// How it is written.
            #[inline]
            pub const fn word(self) -> &'static str {
                [#(#words),*][self as usize]
            }

            /// The one that is written so, in either case.
            #[inline]
            pub fn from_word(word: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|it| it.word().eq_ignore_ascii_case(word))
            }

            #value
        }

        impl ::core::fmt::Display for #name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.word())
            }
        }
    }
}

/// Builds the choice with each number by its arm.
fn from_value(name: TokenStream, arms: &[TokenStream]) -> TokenStream {
    let patterns = (0..arms.len()).map(|index| match index + 1 == arms.len() {
        true => quote!(_),
        false => {
            let index = number(index);
            quote!(#index)
        }
    });
    quote! {
        impl value::FromValue for #name {
            fn from_value(value: value::Value) -> Self {
                let (choice, mut parts) = value.into_choice();
                match choice { #(#patterns => #arms),* }
            }
        }
    }
}

fn take(operands: &[Operand]) -> TokenStream {
    let names = operands.iter().map(|operand| names::member(&operand.name));
    quote!({ #(#names: parts.take()),* })
}

fn fields(
    model: &Grammar,
    operands: &[Operand],
    described: &[Notes],
    visibility: &TokenStream,
) -> TokenStream {
    let fields = operands.iter().zip(described).map(|(operand, described)| {
        let doc = match &operand.absent {
            Absent::Default(default) => notes(
                described,
                &format!("`{}`. Default `{default}`.", operand.title()),
            ),
            _ => notes(described, &format!("`{}`", operand.title())),
        };
        let name = names::member(&operand.name);
        let value = rust_type(model, operand.value);
        let has_empty = matches!(
            model.table.types[operand.value],
            Type::Flag(_) | Type::List { .. }
        );
        match operand.absent == Absent::Allowed && !has_empty {
            true => quote!(#doc #visibility #name: Option<#value>),
            false => quote!(#doc #visibility #name: #value),
        }
    });
    quote!({ #(#fields),* })
}

fn rust_type(model: &Grammar, index: usize) -> TokenStream {
    let described = &model.types[index];
    match &model.table.types[index] {
        Type::Name { .. } | Type::Text { .. } => quote!(String),
        Type::YesNo | Type::Flag(_) => quote!(bool),
        Type::Number(number) if number.signed => quote!(i64),
        Type::Number(number) => {
            let integer = unsigned(number.range.1.max(1).ilog2() as usize / 8 + 1);
            quote!(#integer)
        }
        Type::List { element, .. } => {
            let element = rust_type(model, *element);
            quote!(Vec<#element>)
        }
        Type::Choice { .. } => {
            let (home, name) = (names::module(&described.home), type_name(&described.name));
            match described.home == model.name {
                true => quote!(#name),
                false => quote!(super::#home::#name),
            }
        }
    }
}
