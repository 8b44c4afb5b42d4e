//! Names that must differ from one another, in the spec and in the Rust that they become.

use std::collections::HashMap;

use proc_macro2::Ident;

use crate::fault::{Faults, Place};

/// The Rust items of one namespace, each with the name and the place that gave it.
#[derive(Default)]
pub(super) struct Scope(HashMap<Ident, (String, Place)>);

impl Scope {
    /// Adds the `items` that the part at `place`, called `name`, gives. Whether all were new.
    pub(super) fn claim(
        &mut self,
        name: &str,
        items: &[Ident],
        place: &Place,
        faults: &mut Faults,
    ) -> bool {
        let place = place.at("name");
        let mut earlier = items.iter().filter_map(|item| self.0.get_key_value(item));
        if let Some((item, (first, there))) = earlier.next() {
            let message = match first == name {
                true => format!("the name `{name}` is used twice"),
                false => format!("`{name}` and `{first}` would both give `{item}` in Rust"),
            };
            faults.clash("duplicate-name", &place, message, there, "first used here");
            return false;
        }
        let entry = |item: &Ident| (item.clone(), (name.to_owned(), place.clone()));
        self.0.extend(items.iter().map(entry));
        true
    }
}
