//! Strings of bits, since a constant's length need not be whole bytes.

/// Bits from the left of `bytes`. Those left over in the last byte are 0.
#[derive(Clone, Default)]
pub(super) struct Bits {
    bytes: Vec<u8>,
    width: usize,
}

impl Bits {
    /// The left of `bytes`, cut or padded with `fill`, and whether only `fill` was cut.
    pub(super) fn leftmost(mut bytes: Vec<u8>, width: u32, fill: u8) -> (Self, bool) {
        let width = width as usize;
        let is_whole = bytes.iter().skip(width / 8).all(|&byte| byte == fill);
        bytes.resize(width.div_ceil(8), fill);
        (Self::slice(&bytes, 0, width), is_whole)
    }

    /// The right of `bytes`, cut or padded with `fill`, and whether only `fill` was cut.
    pub(super) fn rightmost(bytes: Vec<u8>, width: u32, fill: u8) -> (Self, bool) {
        let width = width as usize;
        let mut padded = vec![fill; width.div_ceil(8).saturating_sub(bytes.len())];
        padded.extend(bytes);
        let cut = padded.len() * 8 - width;
        let is_whole = (0..cut).all(|at| bit(&padded, at) == bit(&[fill], at % 8));
        (Self::slice(&padded, cut, width), is_whole)
    }

    /// The low bits of a two's complement number.
    pub(super) fn of_number(number: i128, width: u32) -> Self {
        Self::rightmost(number.to_be_bytes().to_vec(), width, 0).0
    }

    fn slice(bytes: &[u8], first: usize, width: usize) -> Self {
        if first.is_multiple_of(8) && width.is_multiple_of(8) {
            let bytes = bytes[first / 8..][..width / 8].to_vec();
            return Self { bytes, width };
        }
        let mut bits = Self::default();
        (first..first + width).for_each(|at| bits.push(bit(bytes, at)));
        bits
    }

    pub(super) fn width(&self) -> u32 {
        self.width as u32
    }

    pub(super) fn append(&mut self, other: &Self) {
        if self.width.is_multiple_of(8) {
            self.bytes.extend(&other.bytes);
            self.width += other.width;
        } else {
            (0..other.width).for_each(|at| self.push(bit(&other.bytes, at)));
        }
    }

    /// Adds zeros, up to this width.
    pub(super) fn pad_to(&mut self, width: usize) {
        self.bytes.resize(width.div_ceil(8), 0);
        self.width = width;
    }

    fn push(&mut self, on: bool) {
        let at = self.width;
        self.pad_to(at + 1);
        self.bytes[at / 8] |= u8::from(on) << (7 - at % 8);
    }

    pub(super) fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }
}

fn bit(bytes: &[u8], at: usize) -> bool {
    bytes[at / 8] >> (7 - at % 8) & 1 == 1
}
