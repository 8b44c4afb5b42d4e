//! A record is three types: a `view`, a view with `setters`, and an owned `value`. One with
//! `variants` is an enum of those. All are put together from the expressions in `access`.

mod access;
mod setters;
mod value;
mod variants;
mod view;
mod write;

use proc_macro2::TokenStream;

pub(super) use access::code;

use super::flags;
use crate::model::record::{Kind, Record};

pub(super) fn record(model: &Record) -> TokenStream {
    let mut items = own_flags(model);
    if !model.variants.is_empty() {
        items.extend(variants::choice(model));
    }
    for layout in model.layouts() {
        items.extend([
            view::view(layout),
            setters::setters(layout),
            value::value(layout),
        ]);
    }
    items
}

/// The types of the fields that list their own bits. Variants share those of their record.
fn own_flags(model: &Record) -> TokenStream {
    let mut done = Vec::new();
    let mut items = TokenStream::new();
    for field in model.layouts().flat_map(|layout| &layout.fields) {
        if let Kind::Flags(_, own) = &field.kind
            && !own.shared
            && !done.contains(&&own.name)
        {
            done.push(&own.name);
            items.extend(flags::flags(own));
        }
    }
    items
}
