//! The first pass: YAML text to the `syntax` types.
//!
//! serde stops at the first thing it does not like. So that one run reports everything, the tree is
//! first held against the JSON Schema and patched until it conforms.

mod conform;
mod depth;
mod locate;
pub(crate) mod yaml;

use serde_json::Value;

use crate::fault::{Faults, Place};
use crate::{Source, syntax};

/// A file that has the right shape.
pub(crate) struct File<'a> {
    pub(crate) source: &'a Source,
    pub(crate) place: Place,
    pub(crate) syntax: syntax::File,
}

pub(crate) fn files<'a>(sources: &'a [Source], faults: &mut Faults) -> Vec<File<'a>> {
    let schema = syntax::schema();
    let mut patched = Vec::new();
    let mut files = Vec::new();
    for (index, source) in sources.iter().enumerate() {
        let place = Place::file(index);
        let Some(mut tree) = yaml::parse(source.text(), &place, faults) else {
            continue;
        };
        patched.extend(conform::to_schema(&mut tree, &schema, &place, faults));
        files.extend(typed(tree, &place, faults).map(|syntax| File {
            source,
            place,
            syntax,
        }));
    }
    faults.patched = patched;
    files
}

fn typed(tree: Value, place: &Place, faults: &mut Faults) -> Option<syntax::File> {
    serde_json::from_value(tree).map_or_else(|error| faults.refuse("shape", place, error), Some)
}
