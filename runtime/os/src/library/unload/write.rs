//! From members to an unload's records. Every block gets a new address, and every pointer follows.

use std::collections::HashMap;

use lommon_specs::media::LARGEST_BLOCK;
use lommon_specs::os::{
    DirectoryEntryValue, RecordPointer, RecordPointerMut, SpannedWord, TEXT_RECORD_SIZE,
    UNLOAD_BLOCK_OVERHEAD, UnloadBlock, UnloadBlockKind, UnloadBlockValue, UnloadExtentValue,
    UnloadExtentsValue, UnloadHeaderValue,
};

use super::ttr;
use crate::library::{Cause, DataSet, Error, Fault, Member, Record, directory};

/// The library's one extent starts here, so that no member's block has the directory's zeros.
const FIRST_CYLINDER: u16 = 1;

/// An unloaded library, and what its container must say of it.
pub(in crate::library) struct Unload {
    pub(in crate::library) header: UnloadHeaderValue,
    pub(in crate::library) records: Vec<Vec<u8>>,
    pub(in crate::library) record_length: usize,
    pub(in crate::library) directory_blocks: usize,
    /// The disk space that it needs, in bytes.
    pub(in crate::library) size: usize,
}

pub(in crate::library) fn write(data_set: &DataSet) -> Result<Unload, Error> {
    let place = &data_set.place;
    let damaged = |error| Error::damaged(place, error);
    let mut header = data_set.header.clone();
    let records = data_set.members.iter().flat_map(|member| &member.records);
    let longest = records.fold(TEXT_RECORD_SIZE, |most, record| most.max(record.data.len()));
    header.block_size = header.block_size.max(longest as u16);
    header.heads = header.heads.max(1);
    let record_length = usize::from(header.block_size) + UnloadBlock::SIZE + SpannedWord::SIZE;
    header.unload_block_size = (record_length + SpannedWord::SIZE).min(LARGEST_BLOCK) as u16;

    let mut disk = Disk::new(&header);
    let entries = data_set.members.iter().flat_map(|it| it.entries.clone());
    let blocks = directory::write(&Vec::from_iter(entries)).map_err(damaged)?;
    for block in blocks.iter().chain([&Record::default()]) {
        disk.place(block);
    }
    let moved = data_set.members.iter().map(|member| {
        let name = &member.entries[0].name;
        moved(member, &mut disk).map_err(|fault| fault.in_member(place, name))
    });
    let members = moved.collect::<Result<Vec<_>, _>>()?;
    let tracks = u16::try_from(disk.track + 1).map_err(|_| Error::new(place, Cause::Full))?;
    Ok(Unload {
        records: disk.records(&header, tracks, &members).map_err(damaged)?,
        record_length,
        directory_blocks: blocks.len(),
        size: usize::from(tracks) * disk.capacity.min(LARGEST_BLOCK),
        header,
    })
}

/// A member at its new addresses, with an empty record to end it.
struct Moved {
    member: Member,
    /// The indexes of the records that are note lists.
    note_lists: Vec<usize>,
}

fn moved(member: &Member, disk: &mut Disk) -> Result<Moved, Fault> {
    let mut member = member.clone();
    let mut moves = HashMap::new();
    for (index, record) in member.records.iter_mut().enumerate() {
        let new = disk.place(record);
        moves.insert(std::mem::replace(&mut record.ttr, new), (index, new));
    }
    let mut end = Record::default();
    end.ttr = disk.place(&end);
    member.records.push(end);

    let mut note_lists = Vec::new();
    for entry in &mut member.entries {
        entry.ttr = member.records[0].ttr;
        let count = entry.indicators.pointers();
        let lists = redirect(&mut entry.user_data, count, &moves).map_err(Fault::in_directory)?;
        note_lists.extend(lists);
    }
    note_lists.sort();
    note_lists.dedup_by_key(|(index, _)| *index);
    for &(index, count) in &note_lists {
        let list = &mut member.records[index].data;
        redirect(list, count, &moves).map_err(|cause| Fault::at(index, cause))?;
    }
    let note_lists = note_lists.into_iter().map(|(index, _)| index).collect();
    Ok(Moved { member, note_lists })
}

/// Corrects the first `count` pointers of `bytes`. Gives the note lists among their records, each
/// with its count of pointers.
fn redirect(
    bytes: &mut [u8],
    count: u8,
    moves: &HashMap<u32, (usize, u32)>,
) -> Result<Vec<(usize, u8)>, String> {
    let mut note_lists = Vec::new();
    for bytes in bytes.as_chunks_mut().0.iter_mut().take(count.into()) {
        let pointer = RecordPointer::from_array(bytes);
        let (old, notes) = (pointer.ttr(), pointer.notes());
        if old == 0 {
            continue;
        }
        let lost = || format!("TTR X'{old:06X}' points at no record of the member");
        let &(index, new) = moves.get(&old).ok_or_else(lost)?;
        RecordPointerMut::from_array(bytes).set_ttr_wrapping(new);
        if notes > 0 {
            note_lists.push((index, notes));
        }
    }
    Ok(note_lists)
}

/// The disk that the library is said to have lain on.
struct Disk {
    heads: u32,
    capacity: usize,
    track: u32,
    record: u8,
    used: usize,
}

impl Disk {
    fn new(header: &UnloadHeaderValue) -> Self {
        Self {
            heads: header.heads.into(),
            capacity: header.largest_block as usize,
            track: 0,
            record: 0,
            used: 0,
        }
    }

    /// Gives the next block its TTR.
    fn place(&mut self, block: &Record) -> u32 {
        let size = block.key.len() + block.data.len() + UNLOAD_BLOCK_OVERHEAD;
        if self.record == u8::MAX || (self.record > 0 && self.used + size > self.capacity) {
            (self.track, self.record, self.used) = (self.track + 1, 0, 0);
        }
        self.record += 1;
        self.used += size;
        ttr(self.track, self.record)
    }

    fn cylinder_and_head(&self, track: u32) -> (u16, u16) {
        let cylinder = FIRST_CYLINDER + (track / self.heads) as u16;
        (cylinder, (track % self.heads) as u16)
    }

    fn records(
        &self,
        header: &UnloadHeaderValue,
        tracks: u16,
        members: &[Moved],
    ) -> lommon_field::Result<Vec<Vec<u8>>> {
        let mut records = vec![header.to_bytes()?, self.extents(tracks).to_bytes()?];
        let entries = members.iter().flat_map(|it| it.member.entries.clone());
        let entries: Vec<DirectoryEntryValue> = entries.collect();
        let mut blocks = directory::write(&entries)?;
        blocks.push(Record::default());
        let room = usize::from(header.block_size) + UnloadBlock::SIZE;
        records.extend(self.pack(&blocks, room)?);
        for Moved { member, note_lists } in members {
            for &index in note_lists {
                records.push(self.block(UnloadBlockKind::NOTE_LIST, &member.records[index])?);
            }
            records.extend(self.pack(&member.records, room)?);
        }
        Ok(records)
    }

    fn extents(&self, tracks: u16) -> UnloadExtentsValue {
        let (last_cylinder, last_head) = self.cylinder_and_head(self.track);
        let mut extents = UnloadExtentsValue {
            count: 1,
            ..Default::default()
        };
        extents.extents[0] = UnloadExtentValue {
            first_cylinder: FIRST_CYLINDER,
            first_head: 0,
            last_cylinder,
            last_head,
            tracks,
        };
        extents
    }

    /// Puts blocks into as few records as hold them.
    fn pack(&self, blocks: &[Record], room: usize) -> lommon_field::Result<Vec<Vec<u8>>> {
        let mut records: Vec<Vec<u8>> = Vec::new();
        for block in blocks {
            let bytes = self.block(UnloadBlockKind::DATA, block)?;
            match records.last_mut() {
                Some(record) if record.len() + bytes.len() <= room => record.extend(bytes),
                _ => records.push(bytes),
            }
        }
        Ok(records)
    }

    fn block(&self, kind: UnloadBlockKind, block: &Record) -> lommon_field::Result<Vec<u8>> {
        let (cylinder, head) = match block.ttr {
            0 => (0, 0),
            ttr => self.cylinder_and_head(ttr >> u8::BITS),
        };
        let header = UnloadBlockValue {
            kind,
            extent: 0,
            cylinder,
            head,
            record: block.ttr as u8,
            key_length: block.key.len() as u8,
            data_length: block.data.len() as u16,
        };
        Ok([&header.to_bytes()?[..], &block.key, &block.data].concat())
    }
}
