//! `lommon s3 pack list`.

use std::path::PathBuf;

use lommon_s3::library::{Entry, Library, Listing, Space};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::output;

#[derive(clap::Args)]
pub(crate) struct List {
    /// The pack
    file: PathBuf,
    /// Show one library: S, P, O or R
    #[arg(long, value_name = "LETTER")]
    library: Option<Library>,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

impl List {
    pub(super) fn run(self) -> Outcome {
        output::json_on_failure(self.json, json!({"members": []}), self.list())
    }

    /// Shows as much as can be read, and then any damage.
    fn list(&self) -> Outcome {
        let pack = super::read(&self.file)?;
        let mut listing = pack.listing()?;
        listing.entries = super::entries(&pack, self.library)?;
        if !self.json {
            output::text(listing)?;
            return Ok(pack.check()?);
        }
        let (mut value, damage) = (to_json(&listing), pack.check().err());
        if let Some(damage) = &damage {
            value["error"] = damage.to_string().into();
            output::error(damage);
        }
        output::json(&value)?;
        damage.map_or(Ok(()), |_| Err(Failure::Reported))
    }
}

fn to_json(listing: &Listing) -> Value {
    let space = |space: Space| json!({"sectors": space.sectors, "free_sectors": space.free_sectors, "free_entries": space.free_entries});
    json!({
        "name": listing.name,
        "source_library": listing.source.map(space),
        "object_library": listing.object.map(space),
        "checkpoint": listing.checkpoint,
        "members": Vec::from_iter(listing.entries.iter().map(member)),
    })
}

fn member(entry: &Entry) -> Value {
    let mut value = json!({
        "library": entry.library.to_string(),
        "name": entry.name,
        "permanent": entry.permanent,
        "disk_address": entry.address.cs(),
        "first_sector": entry.address.index(),
        "sectors": entry.sectors,
    });
    if let Some(module) = &entry.module {
        value["attributes"] = entry.attributes().into();
        value["level"] = module.level.into();
        value["link_address"] = module.link_address.into();
    }
    if let Some(category) = entry.category() {
        value["category"] = category.into();
    }
    if let (Some(module), Some(size)) = (&entry.module, entry.core_size()) {
        value["start_address"] = module.start_address.into();
        value["core_size"] = size.into();
    }
    value
}
