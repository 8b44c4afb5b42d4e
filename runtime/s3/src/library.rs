//! Packs and their libraries.
//!
//! A [`Pack`] is held whole in memory. A change to its libraries either succeeds or leaves it as
//! it was, and reaches its file only through [`Pack::save`].

mod address;
mod allocate;
mod areas;
mod catalog;
mod drives;
mod error;
mod files;
mod listing;
mod maintain;
mod member;
mod objects;
mod pack;
mod sources;
mod track_map;

pub use lommon_specs::s3::ocl::{Retain, Unit};

pub use address::Address;
pub use allocate::Allocation;
pub use drives::Drives;
pub use error::{Error, Fault};
pub use files::Offered;
pub use listing::{Entry, Listing, Space};
pub(crate) use maintain::{Output, maintain};
pub use member::{Library, Member, Module, Source};
pub use pack::Pack;

#[cfg(test)]
mod tests;
