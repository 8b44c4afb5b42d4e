//! The source library: a directory and members that are all chains of sectors.

use std::collections::BTreeSet;
use std::ops::Range;

use lommon_field::CodePage;
use lommon_specs::s3::{
    END_OF_CHAIN, SOURCE_MOST_REPEATS, SOURCE_RECORD_SIZE, SourceDirectorySector, SourceEntry,
    SourceEntryExtent, SourceEntryValue, SourceKind, SourceSector, SourceSectorMut,
    VACANT_ENTRY_MARKS,
};

use super::areas::count_agrees;
use super::member::is_legible;
use super::pack::label_address;
use super::{Address, Entry, Fault, Library, Pack, Source, Space};

const ENTRIES_PER_SECTOR: usize = SourceDirectorySector::ENTRIES.end / SourceEntry::SIZE;
const BLANK: u8 = CodePage::Cp037.blank();

/// A directory entry, and its chain, which is never empty.
pub(super) struct Chained {
    library: Library,
    pub(super) name: String,
    pub(super) permanent: bool,
    chain: Vec<Address>,
}

impl Chained {
    pub(super) fn is(&self, library: Library, name: &str) -> bool {
        self.library == library && self.name == name
    }

    pub(super) fn listed(&self) -> Entry {
        Entry {
            library: self.library,
            name: self.name.clone(),
            permanent: self.permanent,
            address: self.chain[0],
            sectors: self.chain.len(),
            module: None,
        }
    }

    pub(super) fn read(&self, pack: &Pack) -> Source {
        let text = |&sector| SourceSector::from_array(pack.sector(sector)).text();
        Source {
            name: self.name.clone(),
            lines: expand(self.chain.iter().flat_map(text).copied()),
        }
    }

    fn entry(&self) -> SourceEntryValue {
        let extent = SourceEntryExtent::default().with_temporary(!self.permanent);
        SourceEntryValue {
            library: SourceKind(self.library.code()),
            name: self.name.clone(),
            first_sector: self.chain[0].cs(),
            last_sector: self.chain[self.chain.len() - 1].cs(),
            extent: extent.with_sectors_wrapping(self.chain.len() as u16),
        }
    }
}

/// A pack's source library. Changes reach the pack through [`Sources::write`].
pub(super) struct Sources {
    pub(super) space: Range<usize>,
    directory: Vec<Address>,
    pub(super) members: Vec<Chained>,
}

impl Sources {
    pub(super) fn empty(space: Range<usize>) -> Self {
        Self {
            directory: vec![Address(space.start)],
            space,
            members: Vec::new(),
        }
    }

    /// Reads the directory, if the pack has one, and follows every chain.
    pub(super) fn read(pack: &Pack) -> Result<Option<Self>, Fault> {
        let Some(space) = pack.source_area()? else {
            return Ok(None);
        };
        let first = Address(space.start).cs();
        let mut unread = vec![false; space.end];
        unread[space.clone()].fill(true);
        let directory = follow(pack, label_address(), first, &mut unread)?;
        let mut members = Vec::new();
        for &sector in &directory {
            let entries = &pack.sector(sector)[SourceDirectorySector::ENTRIES];
            for entry in entries.as_chunks().0.iter().map(SourceEntry::from_array) {
                if !VACANT_ENTRY_MARKS.contains(&entry.library().0) && !entry.name().is_empty() {
                    members.push(read_entry(pack, sector, entry, &mut unread)?);
                }
            }
        }
        Ok(Some(Self {
            space,
            directory,
            members,
        }))
    }

    /// Checks the label against the directory, which shows entries that were wiped out.
    pub(super) fn check_label(&self, pack: &Pack) -> Result<(), Fault> {
        let label = pack.label();
        let counted = label.active_source_sectors();
        let (found, directory) = (self.sectors_of(|_| true), self.directory[0]);
        // Lost entries may happen to have had as many sectors as the directory has. The count of
        // free sectors tells them from a label that counts the directory as active.
        let accounted = usize::from(label.free_source_sectors()) + usize::from(counted);
        let counts_members_only = accounted + self.directory.len() == self.space.len();
        let directory_sectors = if counts_members_only {
            0
        } else {
            self.directory.len()
        };
        if count_agrees(counted, found, directory_sectors) {
            return Ok(());
        }
        let reason = format!(
            "the label counts {counted} sectors of source, but the directory at {directory} has {found}"
        );
        Err(Fault::damaged(label_address(), reason))
    }

    pub(super) fn usage(&self) -> Space {
        Space {
            sectors: self.space.len(),
            free_sectors: self.space.len() - self.directory.len() - self.sectors_of(|_| true),
            free_entries: None,
        }
    }

    /// Chains a member through the first free sectors.
    pub(super) fn add(
        &mut self,
        pack: &mut Pack,
        library: Library,
        source: &Source,
        permanent: bool,
    ) -> Result<(), Fault> {
        let text = compress(source)?;
        let pieces: Vec<_> = text.chunks(SourceSector::TEXT.len()).collect();
        let mut free = self.free_sectors();
        if self.members.len() == self.directory.len() * ENTRIES_PER_SECTOR {
            self.directory.extend(free.pop_first());
        }
        if free.len() < pieces.len() {
            return Err(Fault::LibraryFull {
                library,
                name: source.name.clone(),
                needed: pieces.len(),
                free: free.len(),
            });
        }
        let chain: Vec<_> = free.into_iter().take(pieces.len()).collect();
        write_chain(pack, &chain, &pieces);
        self.members.push(Chained {
            library,
            name: source.name.clone(),
            permanent,
            chain,
        });
        Ok(())
    }

    /// Writes the directory, and the label's figures about it.
    pub(super) fn write(mut self, pack: &mut Pack) -> Result<(), Fault> {
        let mut entries = Vec::new();
        for member in &self.members {
            member.entry().append_to(&mut entries)?;
        }
        let pieces: Vec<_> = entries
            .chunks(SourceDirectorySector::ENTRIES.len())
            .collect();
        self.directory.truncate(pieces.len().max(1));
        write_chain(pack, &self.directory, &pieces);

        let free = self.free_sectors();
        let mut label = pack.label_mut();
        label.set_next_source_sector(free.first().map_or(END_OF_CHAIN, |next| next.cs()));
        label.set_source_directory_sectors(self.directory.len() as u16);
        label.set_permanent_source_sectors(self.sectors_of(|member| member.permanent) as u16);
        label.set_active_source_sectors(self.sectors_of(|_| true) as u16);
        label.set_free_source_sectors(free.len() as u16);
        Ok(())
    }

    fn free_sectors(&self) -> BTreeSet<Address> {
        let mut used = vec![false; self.space.end];
        let chains = self.members.iter().flat_map(|member| &member.chain);
        for sector in chains.chain(&self.directory) {
            used[sector.index()] = true;
        }
        let free = self.space.clone().filter(|&index| !used[index]);
        free.map(Address).collect()
    }

    fn sectors_of(&self, counts: impl Fn(&Chained) -> bool) -> usize {
        let members = self.members.iter().filter(|member| counts(member));
        members.map(|member| member.chain.len()).sum()
    }
}

fn read_entry(
    pack: &Pack,
    sector: Address,
    entry: SourceEntry,
    unread: &mut [bool],
) -> Result<Chained, Fault> {
    let (code, name) = (entry.library().0, entry.name().to_string());
    let library = Library::from_code(code).filter(|kind| kind.is_text() && is_legible(&name));
    let Some(library) = library else {
        let reason = format!("a source entry has type X'{code:02X}' and name {name:?}");
        return Err(Fault::damaged(sector, reason));
    };
    let chain = follow(pack, sector, entry.first_sector(), unread)?;
    let (last, count) = (chain[chain.len() - 1], entry.extent().sectors());
    if last.cs() != entry.last_sector() || chain.len() != usize::from(count) {
        let reason = format!(
            "the chain of {name} ends here, but its entry in {sector} has {count} sectors up to C/S {:04X}",
            entry.last_sector()
        );
        return Err(Fault::damaged(last, reason));
    }
    Ok(Chained {
        library,
        name,
        permanent: !entry.extent().temporary(),
        chain,
    })
}

/// The chain that starts at `cs`, an address found in the sector `from`.
fn follow(
    pack: &Pack,
    mut from: Address,
    mut cs: u16,
    unread: &mut [bool],
) -> Result<Vec<Address>, Fault> {
    let mut chain = Vec::new();
    while cs != END_OF_CHAIN || chain.is_empty() {
        let is_new = |sector: &Address| unread.get(sector.index()) == Some(&true);
        from = Address::from_cs(cs).filter(is_new).ok_or_else(|| {
            let reason = format!(
                "it chains to C/S {cs:04X}, which is outside the source library or already in a chain"
            );
            Fault::damaged(from, reason)
        })?;
        pack.check_stored("source library", &(from.index()..from.index() + 1))?;
        unread[from.index()] = false;
        chain.push(from);
        cs = SourceSector::from_array(pack.sector(from)).next();
    }
    Ok(chain)
}

fn write_chain(pack: &mut Pack, chain: &[Address], pieces: &[&[u8]]) {
    for (index, &sector) in chain.iter().enumerate() {
        let piece = pieces.get(index).copied().unwrap_or_default();
        pack.write(sector.index()..sector.index() + 1, piece);
        let next = chain.get(index + 1).map_or(END_OF_CHAIN, |next| next.cs());
        SourceSectorMut::from_array(pack.sector_mut(sector)).set_next(next);
    }
}

fn compress(source: &Source) -> Result<Vec<u8>, Fault> {
    let name = &source.name;
    if source.lines.is_empty() {
        return Err(Fault::bad_member(format_args!("{name} has no lines")));
    }
    let mut text = Vec::new();
    for (line, number) in source.lines.iter().zip(1..) {
        let unfit = |(at, &byte)| at >= SOURCE_RECORD_SIZE || byte <= SOURCE_MOST_REPEATS;
        if let Some(at) = line.iter().enumerate().position(unfit) {
            let (column, byte) = (at + 1, line[at]);
            return Err(Fault::bad_member(format_args!(
                "line {number} of {name} has X'{byte:02X}' in column {column}, which a source library cannot hold"
            )));
        }
        let mut line = line.clone();
        line.resize(SOURCE_RECORD_SIZE, BLANK);
        for run in line.chunk_by(|one, next| one == next) {
            let repeats = run[1..].chunks(SOURCE_MOST_REPEATS.into());
            text.push(run[0]);
            text.extend(repeats.map(|repeats| repeats.len() as u8));
        }
    }
    Ok(text)
}

fn expand(compressed: impl Iterator<Item = u8>) -> Vec<Vec<u8>> {
    let mut text = Vec::new();
    for byte in compressed {
        if byte > SOURCE_MOST_REPEATS {
            text.push(byte);
        } else {
            let previous = text.last().copied().unwrap_or(BLANK);
            text.resize(text.len() + usize::from(byte), previous);
        }
    }
    text.resize(text.len().next_multiple_of(SOURCE_RECORD_SIZE), BLANK);
    text.chunks(SOURCE_RECORD_SIZE).map(Vec::from).collect()
}
