//! What a load module's directory entries say of it.

use lommon_field::Result;
use lommon_specs::os::{
    DirectoryAlias, DirectoryAliasValue, DirectoryEntryValue, DirectoryIndicators, DirectoryModule,
    DirectoryModuleValue, DirectoryScatter, DirectoryScatterValue,
};

use super::Name;

/// The user data of one directory entry.
#[derive(Clone, Default)]
pub(super) struct Description {
    pub(super) module: DirectoryModuleValue,
    pub(super) scatter: Option<DirectoryScatterValue>,
    /// The member's own name, in the entry of an alias.
    pub(super) member: Option<Name>,
}

impl Description {
    pub(super) fn read(entry: &DirectoryEntryValue) -> Result<Self> {
        let module = DirectoryModule::new(&entry.user_data)?.to_value()?;
        let mut rest = &entry.user_data[DirectoryModule::SIZE..];
        let mut scatter = None;
        if module.attributes.scatter() {
            scatter = Some(DirectoryScatter::new(rest)?.to_value()?);
            rest = &rest[DirectoryScatter::SIZE..];
        }
        // The first editors wrote this part only for reusable modules.
        let alias = DirectoryAlias::new(rest).ok();
        let member = alias.filter(|_| entry.indicators.alias()).map(|it| Name {
            name: it.name().to_string(),
            entry: it.entry(),
        });
        Ok(Self {
            module,
            scatter,
            member,
        })
    }

    pub(super) fn to_entry(&self, name: &str, ttr: u32) -> Result<DirectoryEntryValue> {
        let mut user_data = self.module.to_bytes()?;
        if let Some(scatter) = &self.scatter {
            scatter.append_to(&mut user_data)?;
        }
        if let Some(Name { name, entry }) = self.member.clone() {
            DirectoryAliasValue { entry, name }.append_to(&mut user_data)?;
        }
        user_data.resize(user_data.len().next_multiple_of(size_of::<u16>()), 0);
        let indicators = DirectoryIndicators::default()
            .with_alias(self.member.is_some())
            .with_pointers(1 + u8::from(self.module.table.ttr != 0))?;
        Ok(DirectoryEntryValue {
            name: name.to_owned(),
            ttr,
            indicators,
            user_data,
        })
    }
}
