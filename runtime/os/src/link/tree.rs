//! The overlay tree that OVERLAY statements describe.

use std::collections::HashMap;
use std::iter::successors;

use lommon_specs::os::{MOST_REGIONS, MOST_SEGMENTS};

use super::Fault;

pub(super) const ROOT: u8 = 1;

/// Where a segment starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Origin {
    /// 0 at the start of a region.
    pub(super) parent: u8,
    /// From 1.
    pub(super) region: u8,
}

/// Segments are numbered from 1, and each comes after its parent.
pub(super) struct Tree {
    segments: Vec<Origin>,
    origins: HashMap<String, Origin>,
}

impl Tree {
    pub(super) fn new() -> Self {
        Self {
            segments: vec![Origin {
                parent: 0,
                region: 1,
            }],
            origins: HashMap::new(),
        }
    }

    pub(super) fn is_overlay(&self) -> bool {
        self.segments.len() > 1
    }

    pub(super) fn last(&self) -> u8 {
        self.segments.len() as u8
    }

    pub(super) fn segments(&self) -> impl Iterator<Item = (u8, Origin)> {
        (ROOT..=u8::MAX).zip(self.segments.iter().copied())
    }

    pub(super) fn origin(&self, segment: u8) -> Origin {
        self.segments[usize::from(segment - ROOT)]
    }

    /// Starts the next segment at the origin of this name.
    pub(super) fn start(&mut self, name: &str, starts_region: bool) -> Result<(), Fault> {
        if self.segments.len() == MOST_SEGMENTS {
            return Err(Fault::TooManySegments);
        }
        let (last, region) = (self.last(), self.origin(self.last()).region);
        let origin = match self.origins.get(name) {
            Some(known) if starts_region && known.parent != 0 => {
                return Err(Fault::OriginTaken(name.to_owned()));
            }
            Some(known) if self.path(last).any(|it| self.origin(it) == *known) => *known,
            Some(_) => return Err(Fault::OriginLeft(name.to_owned())),
            None if !starts_region => Origin {
                parent: last,
                region,
            },
            None if usize::from(region) == MOST_REGIONS => return Err(Fault::TooManyRegions),
            None => Origin {
                parent: 0,
                region: region + 1,
            },
        };
        self.origins.insert(name.to_owned(), origin);
        self.segments.push(origin);
        Ok(())
    }

    /// A segment and those that are in storage whenever it is, up to the root.
    pub(super) fn path(&self, segment: u8) -> impl Iterator<Item = u8> {
        let above =
            |&segment: &u8| (segment != ROOT).then(|| self.origin(segment).parent.max(ROOT));
        successors(Some(segment), above)
    }

    /// Whether `upper` is in the path of `lower`.
    pub(super) fn holds(&self, upper: u8, lower: u8) -> bool {
        self.path(lower).any(|segment| segment == upper)
    }

    /// The lowest segment that is in both paths.
    pub(super) fn shared(&self, mut a: u8, mut b: u8) -> u8 {
        while a != b {
            (a, b) = (a.min(b), self.origin(a.max(b)).parent.max(ROOT));
        }
        a
    }

    /// Whether loading either segment overlays the other.
    pub(super) fn are_exclusive(&self, a: u8, b: u8) -> bool {
        self.origin(a).region == self.origin(b).region && !self.holds(a, b) && !self.holds(b, a)
    }
}
