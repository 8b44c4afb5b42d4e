//! Sector addresses.

use std::fmt;

use lommon_specs::s3::{PACK_CYLINDER_SECTORS, PACK_CYLINDERS, PackAddress, SECTORS_PER_TRACK};

/// The sectors of a pack.
pub(super) const SECTORS: usize = PACK_CYLINDERS * PACK_CYLINDER_SECTORS;

/// A sector that exists on a pack.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(pub(super) usize);

impl Address {
    /// The sector with this C/S address.
    pub fn from_cs(cs: u16) -> Option<Self> {
        let parts = PackAddress(cs);
        let track = usize::from(parts.head()) * SECTORS_PER_TRACK;
        let cylinder = usize::from(parts.cylinder()) * PACK_CYLINDER_SECTORS;
        let address = Self::from_index(cylinder + track + usize::from(parts.sector()))?;
        (address.cs() == cs).then_some(address)
    }

    /// The sector that has so many before it.
    pub fn from_index(index: usize) -> Option<Self> {
        (index < SECTORS).then_some(Self(index))
    }

    /// Its C/S address.
    pub fn cs(self) -> u16 {
        let parts = PackAddress::default()
            .with_cylinder_wrapping((self.0 / PACK_CYLINDER_SECTORS) as u8)
            .with_head(self.0 % PACK_CYLINDER_SECTORS >= SECTORS_PER_TRACK)
            .with_sector_wrapping((self.0 % SECTORS_PER_TRACK) as u8);
        parts.0
    }

    /// How many sectors come before it.
    pub fn index(self) -> usize {
        self.0
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "sector {} (C/S {:04X})", self.0, self.cs())
    }
}
