//! From an unload's records to its members.

use std::collections::HashMap;

use lommon_specs::os::{
    DirectoryEntryValue, UnloadBlock, UnloadBlockKind, UnloadExtentValue, UnloadExtents,
    UnloadHeader, UnloadHeaderValue,
};

use super::ttr;
use crate::library::open::Records;
use crate::library::{DataSet, Error, Fault, Member, Record, directory};

/// Gathers an unload's blocks.
#[derive(Default)]
struct Reader {
    header: UnloadHeaderValue,
    extents: Vec<UnloadExtentValue>,
    entries: Vec<DirectoryEntryValue>,
    directory_blocks: usize,
    has_last_entry: bool,
    has_directory: bool,
    /// The members that have ended, by the TTR of their first record.
    members: HashMap<u32, Vec<Record>>,
    /// The member that has not.
    open: Vec<Record>,
}

/// The data set, unless its first records are lost, and where reading had to stop.
pub(in crate::library) fn read(place: &str, unload: &Records) -> (Option<DataSet>, Option<Error>) {
    let mut reader = Reader::default();
    let mut records = unload.records.iter().map(Vec::as_slice);
    for (step, number) in [Reader::header, Reader::extents].into_iter().zip(1..) {
        if let Err(error) = step(&mut reader, records.next().unwrap_or_default()) {
            let cause = unload.cut.clone().unwrap_or_else(|| error.to_string());
            let cause = format!("record {number} of the unload: {cause}");
            return (None, Some(Error::damaged(place, cause)));
        }
    }
    let mut cut = unload.cut.clone();
    while let Some(record) = records.next() {
        if let Err(cause) = reader.blocks(record) {
            // The last record's fault is likely the container's, which knows more about it.
            cut = cut.filter(|_| records.len() == 0).or(Some(cause));
            break;
        }
    }
    if !reader.has_directory || !reader.open.is_empty() {
        cut.get_or_insert_with(|| "the unload is cut short".to_owned());
    }
    let (data_set, damage) = reader.finish(place, cut);
    (Some(data_set), damage)
}

impl Reader {
    fn header(&mut self, record: &[u8]) -> lommon_field::Result<()> {
        self.header = UnloadHeader::new(record)?.to_value()?;
        Ok(())
    }

    fn extents(&mut self, record: &[u8]) -> lommon_field::Result<()> {
        self.extents = UnloadExtents::new(record)?.to_value()?.extents;
        Ok(())
    }

    fn blocks(&mut self, mut rest: &[u8]) -> Result<(), String> {
        const CUT_SHORT: &str = "the block is cut short";
        while !rest.is_empty() {
            let (block, after) = rest.split_first_chunk().ok_or(CUT_SHORT)?;
            let block = UnloadBlock::from_array(block);
            let key = after.split_at_checked(block.key_length().into());
            let (key, after) = key.ok_or(CUT_SHORT)?;
            let data = after.split_at_checked(block.data_length().into());
            let (data, after) = data.ok_or(CUT_SHORT)?;
            rest = after;
            match self.has_directory {
                true => self.member_block(block, key, data)?,
                false => self.directory_block(data)?,
            }
        }
        Ok(())
    }

    fn directory_block(&mut self, data: &[u8]) -> Result<(), String> {
        if self.has_last_entry {
            self.has_directory = data.is_empty();
            return Ok(());
        }
        let is_last = directory::read_block(data, &mut self.entries);
        self.has_last_entry = is_last.map_err(|error| error.to_string())?;
        self.directory_blocks += 1;
        Ok(())
    }

    fn member_block(&mut self, block: UnloadBlock, key: &[u8], data: &[u8]) -> Result<(), String> {
        if data.is_empty() {
            let first = self.open.first().map(|record| record.ttr);
            if let Some(first) = first.or_else(|| self.ttr(block)) {
                self.members.insert(first, std::mem::take(&mut self.open));
            }
        } else if block.kind() == UnloadBlockKind::DATA {
            let ttr = self.ttr(block).ok_or_else(|| {
                let (cylinder, head) = (block.cylinder(), block.head());
                format!("cylinder {cylinder}, head {head} lies in none of the library's extents")
            })?;
            let (key, data) = (key.to_vec(), data.to_vec());
            self.open.push(Record { ttr, key, data });
        }
        Ok(())
    }

    fn ttr(&self, block: UnloadBlock) -> Option<u32> {
        let heads = u32::from(self.header.heads);
        let track = |cylinder: u16, head: u16| u32::from(cylinder) * heads + u32::from(head);
        let wanted = track(block.cylinder(), block.head());
        let mut before = 0;
        for extent in &self.extents {
            let inside = wanted.checked_sub(track(extent.first_cylinder, extent.first_head));
            match inside.filter(|&inside| inside < extent.tracks.into()) {
                Some(inside) => return Some(ttr(before + inside, block.record())),
                None => before += u32::from(extent.tracks),
            }
        }
        None
    }

    /// Joins the directory to the members, and lays a cut at the door of the member that it hit.
    fn finish(mut self, place: &str, cut: Option<String>) -> (DataSet, Option<Error>) {
        let mut members = by_member(std::mem::take(&mut self.entries));
        let start = self.open.first().map(|record| record.ttr);
        let mut hit = None;
        for member in &mut members {
            let first = member.entries[0].ttr;
            if let Some(records) = self.members.remove(&first) {
                member.records = records;
                continue;
            }
            let fault = match &cut {
                Some(cause) if start == Some(first) => {
                    member.records = std::mem::take(&mut self.open);
                    Fault::at(member.records.len(), cause)
                }
                Some(cause) => Fault::at(0, format!("lost with the rest of the library: {cause}")),
                None => Fault::at(0, format!("the library has no block at TTR X'{first:06X}'")),
            };
            let rank = (start != Some(first), first);
            if hit.as_ref().is_none_or(|(best, _)| rank < *best) {
                hit = Some((
                    rank,
                    fault.clone().in_member(place, &member.entries[0].name),
                ));
            }
            member.fault = Some(fault);
        }
        let damage = cut.map(|cause| match hit {
            _ if !self.has_last_entry => {
                let block = self.directory_blocks + 1;
                Error::damaged(place, format!("directory record {block}: {cause}"))
            }
            Some((_, error)) => error,
            None => Error::damaged(place, format!("after the last member: {cause}")),
        });
        let data_set = DataSet {
            name: String::new(),
            place: place.to_owned(),
            header: self.header,
            members,
        };
        (data_set, damage)
    }
}

/// Members with no records yet, in the order of their own names.
fn by_member(mut entries: Vec<DirectoryEntryValue>) -> Vec<Member> {
    entries.sort_by_key(|entry| entry.indicators.alias());
    let mut members: Vec<Member> = Vec::new();
    let mut indexes = HashMap::new();
    for entry in entries {
        let index = *indexes.entry(entry.ttr).or_insert_with(|| {
            members.push(Member::default());
            members.len() - 1
        });
        members[index].entries.push(entry);
    }
    members
}
