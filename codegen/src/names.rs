//! The Rust names of a spec's names.

use proc_macro2::{Ident, Span};

/// Keywords that `r#` cannot rescue.
const UNUSABLE: &[&str] = &["crate", "self", "super", "Self"];

/// What generated code uses from the prelude or imports.
#[rustfmt::skip]
const TAKEN_TYPES: &[&str] = &[
    "Box", "Clone", "Copy", "Default", "DoubleEndedIterator", "Err", "ExactSizeIterator", "From",
    "Into", "Iterator", "None", "Ok", "Option", "Some", "String", "ToString", "TryFrom", "Vec",
];

#[rustfmt::skip]
const TAKEN_MODULES: &[&str] = &[
    "bool", "char", "core", "f64", "field", "i8", "i16", "i32", "i64", "i128", "layout",
    "lommon_field", "pest", "pest_derive", "std", "str", "u8", "u16", "u32", "u64", "u128", "usize",
];

/// Whether a spec may use `name`: lower case, digits and single underscores, a letter first.
pub(crate) fn is_valid(name: &str) -> bool {
    let in_word = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit();
    let is_word = |word: &str| !word.is_empty() && word.chars().all(in_word);
    name.starts_with(|c: char| c.is_ascii_lowercase()) && name.split('_').all(is_word)
}

/// `fetch_table` gives `FetchTable`.
pub(crate) fn type_name(name: &str) -> Ident {
    let capitalise = |word: &str| {
        let mut characters = word.chars();
        let first = characters.next().map(|c| c.to_ascii_uppercase());
        first.into_iter().chain(characters).collect::<String>()
    };
    let camel: String = name.split('_').map(capitalise).collect();
    avoiding(&camel, TAKEN_TYPES)
}

/// The name of a module.
pub(crate) fn module(name: &str) -> Ident {
    avoiding(name, TAKEN_MODULES)
}

/// The name of a function, a struct's field or an argument.
pub(crate) fn member(name: &str) -> Ident {
    avoiding(name, &[])
}

/// `sector_size` gives `SECTOR_SIZE`.
pub(crate) fn constant(name: &str) -> Ident {
    avoiding(&name.to_ascii_uppercase(), &[])
}

/// The three types of a record: its view, its view with setters, and its owned value.
pub(crate) fn record_types(name: &str) -> [Ident; 3] {
    ["", "_mut", "_value"].map(|suffix| type_name(&format!("{name}{suffix}")))
}

/// The getter of a record's field.
pub(crate) fn getter(name: &str) -> Ident {
    avoiding(name, &["new", "from_array", "as_bytes", "to_value"])
}

/// The constant that holds the range of a record's field.
pub(crate) fn range_constant(name: &str) -> Ident {
    avoiding(&name.to_ascii_uppercase(), &["SIZE", "BLANK"])
}

/// `name` as an identifier, with `_` after it if it is `taken`, or `r#` before it if a keyword.
/// A name that the check refuses gives some identifier too, so that the check may call this.
pub(crate) fn avoiding(name: &str, taken: &[&str]) -> Ident {
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let span = Span::call_site();
    if !is_plain {
        let hex = lommon_field::hex::encode(name.as_bytes());
        Ident::new(&format!("invalid_{hex}"), span)
    } else if taken.contains(&name) || UNUSABLE.contains(&name) {
        Ident::new(&format!("{name}_"), span)
    } else if name == "gen" || syn::parse_str::<Ident>(name).is_err() {
        Ident::new_raw(name, span)
    } else {
        Ident::new(name, span)
    }
}
