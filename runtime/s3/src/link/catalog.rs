//! The library phase: modules from packs, and modules to them (SY21-0530, Chart AD).

use lommon_specs::s3::link_messages as messages;
use lommon_specs::s3::ocl::{Retain, Unit};

use super::{Destination, Error, Input, Library};
use crate::library::{self, Drives, Library as Kind, Module};
use crate::load_module::LoadModule;
use crate::object::ObjectModule;

/// The object libraries of the mounted packs.
pub(crate) struct Packs<'a> {
    pub(crate) drives: &'a Drives,
    pub(crate) program_pack: Unit,
}

impl Library for Packs<'_> {
    fn find(&self, name: &str, unit: Option<Unit>) -> Result<Option<Input>, Error> {
        // The linkage editor is built in, so the unit that it was loaded from may be empty.
        if unit.is_none() && self.drives.get(self.program_pack).is_none() {
            return Ok(None);
        }
        let unit = unit.unwrap_or(self.program_pack);
        let input = |member: Module| {
            let place = format!("{name} on {unit}");
            let module =
                ObjectModule::read(&member.data).map_err(|error| Error::at(&place, error))?;
            // $MAINT can rename a member, and EXTRNs then find it by its new name.
            let module = ObjectModule {
                name: name.to_owned(),
                ..module
            };
            Ok(Input { module, place })
        };
        self.drives
            .pack(unit)?
            .module(Kind::Object, name)?
            .map(input)
            .transpose()
    }

    fn hint(&self, name: &str) -> Option<String> {
        let holds = |(_, pack): &(Unit, &library::Pack)| {
            matches!(pack.module(Kind::Object, name), Ok(Some(_)))
        };
        let (unit, _) = self.drives.iter().find(holds)?;
        Some(format!(
            "it is on {unit}: give UNIT-{unit} on INCLUDE, or UPACK-{unit} on OPTIONS"
        ))
    }
}

impl Destination {
    /// The packs that take the module.
    pub(crate) fn packs(&self, program_pack: Unit) -> Vec<Unit> {
        let mut units = self.units.clone();
        units.extend((self.program_pack && !units.contains(&program_pack)).then_some(program_pack));
        units
    }
}

/// A load module as a library member, unless its attributes exclude one another (GC21-7561).
pub(crate) fn load_member(module: &LoadModule) -> Result<Module, Error> {
    let attributes = module.attributes();
    if attributes.inquiry_evoking() && (attributes.inquiry() || attributes.checkpoint()) {
        return Err(Error::at(
            module.name(),
            "the attribute IEV excludes INQ and CPR",
        ));
    }
    Ok(Module {
        entry: module.entry().clone(),
        data: module.sectors().to_vec(),
    })
}

pub(crate) fn object_member(module: &ObjectModule) -> Result<Module, Error> {
    let records = module
        .to_bytes()
        .map_err(|error| Error::at(&module.name, error))?;
    Ok(Module::from_records(&records)?)
}

/// Adds a member to a pack and saves it. Gives the lines that say so, which for a load module
/// follow its OL104.
pub(crate) fn catalog(
    member: &Module,
    drives: &mut Drives,
    unit: Unit,
    retain: Retain,
) -> Result<Vec<String>, library::Error> {
    let pack = drives.pack_mut(unit)?;
    let entry = pack.catalog(member, retain)?;
    pack.save()?;
    let (name, kind) = (&entry.name, member.library());
    let sectors =
        (kind == Kind::Object).then(|| messages::object_sectors(entry.total_sectors).to_string());
    let place = format!(
        "{:8}NAME-{name},PACK-{},UNIT-{unit},RETAIN-{retain},LIBRARY-{kind}",
        "",
        pack.name()
    );
    Ok(sectors.into_iter().chain([place]).collect())
}
