//! The packs that are mounted.

use std::collections::BTreeMap;

use super::{Error, Fault, Pack, Unit};

/// The pack on each unit.
#[derive(Debug, Default)]
pub struct Drives(BTreeMap<Unit, Pack>);

impl Drives {
    /// Mounts a pack, and gives back the one that was there.
    pub fn mount(&mut self, unit: Unit, pack: Pack) -> Option<Pack> {
        self.0.insert(unit, pack)
    }

    /// Takes a pack off.
    pub fn take(&mut self, unit: Unit) -> Option<Pack> {
        self.0.remove(&unit)
    }

    /// The pack on a unit, if any.
    pub fn get(&self, unit: Unit) -> Option<&Pack> {
        self.0.get(&unit)
    }

    /// The same, to be changed.
    pub fn get_mut(&mut self, unit: Unit) -> Option<&mut Pack> {
        self.0.get_mut(&unit)
    }

    /// The pack on a unit that must have one.
    pub(crate) fn pack(&self, unit: Unit) -> Result<&Pack, Error> {
        self.get(unit).ok_or(Fault::NotMounted(unit).into())
    }

    /// The same, to be changed.
    pub(crate) fn pack_mut(&mut self, unit: Unit) -> Result<&mut Pack, Error> {
        self.get_mut(unit).ok_or(Fault::NotMounted(unit).into())
    }

    /// Each mounted pack.
    pub fn iter(&self) -> impl Iterator<Item = (Unit, &Pack)> {
        self.0.iter().map(|(&unit, pack)| (unit, pack))
    }

    /// Saves each pack that has changed.
    pub fn save(&mut self) -> Result<(), Error> {
        self.0.values_mut().try_for_each(Pack::save)
    }
}

impl From<BTreeMap<Unit, Pack>> for Drives {
    fn from(packs: BTreeMap<Unit, Pack>) -> Self {
        Self(packs)
    }
}
