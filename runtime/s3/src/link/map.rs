//! The core usage map and cross-reference list (SY21-0530, Chart AL and Figure 18).

use lommon_specs::s3::{self, olink::OptionsMap};

use super::autolink::{Common, Symbol};
use super::design::Area;
use super::{Link, Linked};

const HEADINGS: [&str; 2] = [
    "START     OVERLAY     CATEGORY  NAME AND      CODE LENGTH",
    "ADDRESS  NUMBER AREA            ENTRY     HEXADECIMAL DECIMAL",
];

/// Where the names of the referring modules start, and how many stand on a line.
const REFERENCE_COLUMN: usize = 64;
const REFERENCES_PER_LINE: usize = 7;

/// One copy of a module, a common area or the fetch routine, as the map lists it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MapModule {
    /// The fetch routine is OVLFRTN, and the common areas GLOBAL and COMMON.
    pub name: String,
    /// Where it is linked.
    pub address: u16,
    /// In bytes.
    pub length: usize,
    /// Its category in this link, unless it is no object module.
    pub category: Option<u8>,
    /// 0 is the root.
    pub overlay: u8,
    /// `U`, `S` or `C`, for the user, system or co-resident area.
    pub area: Option<char>,
    /// The modules that use its name.
    pub referenced_by: Vec<String>,
    /// Its entry points.
    pub entries: Vec<MapEntry>,
}

/// An entry point, as the map lists it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct MapEntry {
    /// Its name.
    pub name: String,
    /// Where it is linked.
    pub address: u16,
    /// The modules that use it.
    pub referenced_by: Vec<String>,
}

impl Link {
    /// The common areas, which come first in storage.
    pub fn commons(&self) -> Vec<MapModule> {
        let commons = self
            .linked
            .iter()
            .flat_map(|linked| &linked.addresses.commons);
        let row = |&(common, address, length): &(Common, usize, usize)| MapModule {
            name: if common == Common::Global {
                "GLOBAL"
            } else {
                "COMMON"
            }
            .to_owned(),
            address: address as u16,
            length,
            ..MapModule::default()
        };
        commons.map(row).collect()
    }

    /// The root's modules, the fetch routine and each overlay's modules.
    pub fn modules(&self) -> Vec<MapModule> {
        let Some(linked) = &self.linked else {
            return Vec::new();
        };
        let mut rows = Vec::new();
        for (number, modules) in linked.addresses.segments.iter().enumerate() {
            rows.extend(
                modules
                    .iter()
                    .map(|&(module, _)| self.row(linked, module, number)),
            );
            if number == 0 && !linked.structure.overlays.is_empty() {
                rows.push(MapModule {
                    name: s3::FETCH_ROUTINE_NAME.to_owned(),
                    address: linked.addresses.fetch_routine as u16,
                    length: linked.structure.fetch_length(),
                    ..MapModule::default()
                });
            }
        }
        rows
    }

    /// What the link prints, as its MAP option asks.
    pub fn listing(&self, date: &str) -> Vec<String> {
        let mut lines = match self.request.settings.map {
            OptionsMap::No => return Vec::new(),
            _ if self.linked.is_none() => Vec::new(),
            OptionsMap::Msg => Vec::new(),
            map => self.map(date, map == OptionsMap::Xref),
        };
        lines.extend(
            self.messages()
                .iter()
                .map(|found| found.message.to_string()),
        );
        lines
    }

    fn row(&self, linked: &Linked, index: usize, segment: usize) -> MapModule {
        let module = &self.program.modules[index];
        // A module with several copies shows, beside each, the modules that use that one.
        let uses_this_copy = |&&user: &&usize| linked.addresses.serves(index, segment, user);
        let entry = |symbol: Symbol| MapEntry {
            name: self.program.name_of(symbol).to_owned(),
            address: linked.addresses.of(symbol, segment),
            referenced_by: (self
                .references
                .referrers(symbol)
                .iter()
                .filter(uses_this_copy))
            .map(|&user| self.program.modules[user].name().to_owned())
            .collect(),
        };
        let mut entries: Vec<MapEntry> = self.program.symbols_of(index).map(entry).collect();
        let MapEntry {
            name,
            address,
            referenced_by,
        } = entries.remove(0);
        entries.sort_by_key(|entry| entry.address);
        let letter = |index: usize| match linked.structure.overlays[index].area {
            Area::User => 'U',
            Area::CoResident => 'C',
            Area::System(_) => 'S',
        };
        MapModule {
            name,
            address,
            length: module.length(),
            category: Some(module.category),
            overlay: segment as u8,
            area: segment.checked_sub(1).map(letter),
            referenced_by,
            entries,
        }
    }

    fn map(&self, date: &str, cross_reference: bool) -> Vec<String> {
        let title = if cross_reference {
            "MAP AND CROSS REFERENCE LIST"
        } else {
            "MAP"
        };
        let title = format!("OVERLAY LINKAGE EDITOR CORE USAGE {title}");
        let mut lines = vec![format!("{title:REFERENCE_COLUMN$}  {date}"), String::new()];
        let mut add = |line: String, names: &[String]| {
            let names = if cross_reference { names } else { &[] };
            lines.extend(with_references(line, names));
        };
        add(HEADINGS[0].to_owned(), &["REFERENCED".to_owned()]);
        add(HEADINGS[1].to_owned(), &["BY".to_owned()]);
        add(String::new(), &[]);
        for module in self.commons().into_iter().chain(self.modules()) {
            add(module_line(&module), &module.referenced_by);
            for MapEntry {
                name,
                address,
                referenced_by,
            } in &module.entries
            {
                add(format!("{address:04X}{:30}{name}", ""), referenced_by);
            }
        }
        add(String::new(), &[]);
        lines
    }
}

fn module_line(module: &MapModule) -> String {
    let MapModule {
        name,
        address,
        length,
        ..
    } = module;
    let overlay = module
        .area
        .map(|area| format!("{:>3}   {area}", module.overlay));
    let category = module.category.map(|category| category.to_string());
    let (overlay, category) = (overlay.unwrap_or_default(), category.unwrap_or_default());
    format!("{address:04X}{overlay:>14}{category:>10}    {name:<14}{length:04X}{length:>10}")
}

fn with_references(line: String, names: &[String]) -> Vec<String> {
    if names.is_empty() {
        return vec![line];
    }
    let starts = std::iter::once(line).chain(std::iter::repeat(String::new()));
    let joined = |(start, names): (String, &[String])| {
        let names: String = names.iter().map(|name| format!("{name:<7}")).collect();
        format!("{start:REFERENCE_COLUMN$}{}", names.trim_end())
    };
    starts
        .zip(names.chunks(REFERENCES_PER_LINE))
        .map(joined)
        .collect()
}
