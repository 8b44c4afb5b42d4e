//! Main storage and its protection keys.

use std::ops::Range;

use lommon_specs::s360::{
    ADDRESS_MASK, LowStorage, LowStorageMut, PROTECTED_BLOCK_SIZE, ProgramCheck, StorageKey,
};

use super::code::Code;

/// The most storage that addresses reach: 16M.
pub const MOST_STORAGE: u32 = ADDRESS_MASK + 1;

/// Every address and a margin. An array of this size needs no bounds check for a masked address,
/// can be read in wide pieces past a field's end, and costs memory only where it is touched.
pub(super) const SPAN: usize = MOST_STORAGE as usize + PROTECTED_BLOCK_SIZE;

pub(super) fn zeroed<const N: usize>() -> Box<[u8; N]> {
    vec![0; N]
        .try_into()
        .expect("the vector has the array's length")
}

/// Some of the bytes asked for do not exist.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("{length} bytes at {address:06X} pass the end of storage")]
#[non_exhaustive]
pub struct OutsideStorage {
    /// The first byte.
    pub address: u32,
    /// How many were asked for.
    pub length: usize,
}

pub(super) struct Storage {
    /// The CPU changes these directly, once it has looked at `code`.
    pub bytes: Box<[u8; SPAN]>,
    pub code: Code,
    keys: Vec<StorageKey>,
    /// The PSW's key, which the rest follows.
    cpu_key: u8,
    writable: [bool; SPAN / PROTECTED_BLOCK_SIZE],
    readable: [bool; SPAN / PROTECTED_BLOCK_SIZE],
    /// Some storage is fetch-protected from the CPU.
    guarded: bool,
}

impl Storage {
    pub fn new(size: u32) -> Self {
        let blocks = (size.clamp(1, MOST_STORAGE) as usize).div_ceil(PROTECTED_BLOCK_SIZE);
        let mut storage = Self {
            bytes: zeroed(),
            code: Code::new(),
            keys: vec![StorageKey::default(); blocks],
            cpu_key: 0,
            writable: [false; _],
            readable: [false; _],
            guarded: false,
        };
        storage.follow_cpu_key();
        storage
    }

    pub fn size(&self) -> u32 {
        (self.keys.len() * PROTECTED_BLOCK_SIZE) as u32
    }

    pub fn all(&self) -> &[u8] {
        &self.bytes[..self.size() as usize]
    }

    pub fn read(&self, address: u32, length: usize) -> Result<&[u8], OutsideStorage> {
        Ok(&self.bytes[self.range(address, length)?])
    }

    pub fn bytes_mut(&mut self, address: u32, length: usize) -> Result<&mut [u8], OutsideStorage> {
        let range = self.range(address, length)?;
        self.code.forget(address, length);
        Ok(&mut self.bytes[range])
    }

    pub fn low(&self) -> LowStorage<'_> {
        LowStorage::from_array(self.bytes.first_chunk().expect("storage is larger"))
    }

    pub fn low_mut(&mut self) -> LowStorageMut<'_> {
        if self.code.is_near(0, LowStorage::SIZE) {
            self.code.forget(0, LowStorage::SIZE);
        }
        LowStorageMut::from_array(self.bytes.first_chunk_mut().expect("storage is larger"))
    }

    /// The bytes at an address that has been checked.
    #[inline(always)]
    pub fn get<const N: usize>(&self, address: u32) -> [u8; N] {
        let mut bytes = [0; N];
        bytes.copy_from_slice(&self.bytes[(address & ADDRESS_MASK) as usize..][..N]);
        bytes
    }

    /// Stores at an address that has been checked, and that holds no kept instruction.
    #[inline(always)]
    pub fn put<const N: usize>(&mut self, address: u32, bytes: [u8; N]) {
        self.bytes[(address & ADDRESS_MASK) as usize..][..N].copy_from_slice(&bytes);
    }

    fn range(&self, address: u32, length: usize) -> Result<Range<usize>, OutsideStorage> {
        let end = (address as usize).saturating_add(length);
        let exists = end <= self.size() as usize;
        exists
            .then_some(address as usize..end)
            .ok_or(OutsideStorage { address, length })
    }

    pub fn key(&self, address: u32) -> Option<StorageKey> {
        self.keys
            .get(address as usize / PROTECTED_BLOCK_SIZE)
            .copied()
    }

    pub fn set_key(&mut self, address: u32, key: StorageKey) {
        self.keys[address as usize / PROTECTED_BLOCK_SIZE] = key;
        self.follow_cpu_key();
    }

    pub fn set_cpu_key(&mut self, key: u8) {
        if key != self.cpu_key {
            self.cpu_key = key;
            self.follow_cpu_key();
        }
    }

    fn follow_cpu_key(&mut self) {
        let (key, mut guarded) = (self.cpu_key, false);
        let rights = self.writable.iter_mut().zip(&mut self.readable);
        for ((writable, readable), &block) in rights.zip(&self.keys) {
            *writable = opens(key, block);
            *readable = *writable | !block.fetch_protected();
            guarded |= !*readable;
        }
        self.guarded = guarded;
    }

    pub fn is_guarded(&self) -> bool {
        self.guarded
    }

    #[inline(always)]
    pub fn is_readable(&self, address: u32) -> bool {
        self.readable[address as usize / PROTECTED_BLOCK_SIZE]
    }

    #[inline(always)]
    pub fn is_writable(&self, address: u32) -> bool {
        self.writable[address as usize / PROTECTED_BLOCK_SIZE]
    }

    pub fn check_fetch(&self, key: u8, address: u32, length: usize) -> Result<(), ProgramCheck> {
        self.check(address, length, |block| {
            opens(key, block) || !block.fetch_protected()
        })
    }

    pub fn check_store(&self, key: u8, address: u32, length: usize) -> Result<(), ProgramCheck> {
        self.check(address, length, |block| opens(key, block))
    }

    fn check(
        &self,
        address: u32,
        length: usize,
        allows: impl Fn(StorageKey) -> bool,
    ) -> Result<(), ProgramCheck> {
        let range = self
            .range(address, length)
            .map_err(|_| ProgramCheck::ADDRESSING)?;
        let blocks = range.start / PROTECTED_BLOCK_SIZE..range.end.div_ceil(PROTECTED_BLOCK_SIZE);
        let allowed = range.is_empty() || self.keys[blocks].iter().copied().all(allows);
        allowed.then_some(()).ok_or(ProgramCheck::PROTECTION)
    }
}

fn opens(key: u8, block: StorageKey) -> bool {
    key == 0 || key == block.key()
}
