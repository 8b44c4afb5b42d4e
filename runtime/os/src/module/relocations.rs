//! The RLD items of control records.

use lommon_field::Result;
use lommon_s360::object::Relocation;
use lommon_specs::os::{CONTROL_RECORD_DATA, UNRESOLVED_CONSTANT};
use lommon_specs::s360::{RldIds, RldIdsValue, RldItem, RldItemFlags, RldItemValue};

use super::Constant;

pub(super) fn read(mut rest: &[u8]) -> Result<Vec<Constant>> {
    let mut constants = Vec::new();
    let mut run = None;
    while !rest.is_empty() {
        let ids = match run {
            Some(ids) => ids,
            None => {
                let ids = RldIds::new(rest)?;
                rest = &rest[RldIds::SIZE..];
                ids
            }
        };
        let item = RldItem::new(rest)?;
        rest = &rest[RldItem::SIZE..];
        let flags = item.flags();
        run = flags.continued().then_some(ids);
        let relocation = Relocation::from_item(ids, item);
        constants.push(Constant {
            relocation,
            is_resolved: flags.special() == 0,
        });
    }
    Ok(constants)
}

/// The items' bytes, cut into as many records as they need.
pub(super) fn write(constants: &[Constant]) -> Result<Vec<Vec<u8>>> {
    let ids = |constant: &Constant| RldIdsValue {
        target: constant.relocation.target,
        section: constant.relocation.section,
    };
    let mut records: Vec<Vec<u8>> = Vec::new();
    let runs = constants.chunk_by(|a, b| ids(a) == ids(b));
    let longest_run = (CONTROL_RECORD_DATA - RldIds::SIZE) / RldItem::SIZE;
    for run in runs.flat_map(|run| run.chunks(longest_run)) {
        let mut bytes = ids(&run[0]).to_bytes()?;
        for (constant, number) in run.iter().zip(1..) {
            item(constant, number < run.len())?.append_to(&mut bytes)?;
        }
        match records.last_mut() {
            Some(last) if last.len() + bytes.len() <= CONTROL_RECORD_DATA => last.extend(bytes),
            _ => records.push(bytes),
        }
    }
    Ok(records)
}

fn item(constant: &Constant, is_continued: bool) -> Result<RldItemValue> {
    let relocation = constant.relocation;
    let special = match constant.is_resolved {
        true => 0,
        false => UNRESOLVED_CONSTANT,
    };
    let flags = RldItemFlags::default()
        .with_special(special)?
        .with_length(relocation.length - 1)?
        .with_branch(relocation.branch)
        .with_subtract(relocation.subtract)
        .with_continued(is_continued);
    Ok(RldItemValue {
        flags,
        address: relocation.address,
    })
}
