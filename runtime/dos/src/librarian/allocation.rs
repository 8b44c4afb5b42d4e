//! ALLOC, which MAINT and CORGZ share.

use lommon_field::Message;
use lommon_specs::dos::maint::Allotment;

use super::select::library;
use super::title;
use crate::sysres::{Error, Layout, Size};

/// `layout` with the sizes of an ALLOC statement.
pub(super) fn resized(mut layout: Layout, sizes: &[Allotment]) -> Layout {
    for size in sizes {
        let (cylinders, directory_tracks) = (size.cylinders, size.tracks);
        layout.set_size(
            library(size.library),
            Size {
                cylinders,
                directory_tracks,
            },
        );
    }
    layout
}

/// A program's own messages for an allocation that cannot be made.
pub(super) struct Refusals {
    pub(super) directory_too_large: fn(Error) -> Message,
    pub(super) directory_too_small: fn(&'static str) -> Message,
    pub(super) library_too_small: fn(&'static str) -> Message,
    pub(super) exceeds_extent: fn(Error) -> Message,
    pub(super) other: fn(Error) -> Message,
}

impl Refusals {
    pub(super) fn message(&self, error: Error) -> Message {
        match error {
            Error::BadSize(_) => (self.directory_too_large)(error),
            Error::DirectoryFull(library) => (self.directory_too_small)(title(library)),
            Error::NoLibrary(library) | Error::LibraryFull { library, .. } => {
                (self.library_too_small)(title(library))
            }
            Error::NoRoom { .. } => (self.exceeds_extent)(error),
            _ => (self.other)(error),
        }
    }
}
