//! Text back to source.

use lommon_field::hex;
use lommon_field::instruction::Table;

use super::Dialect;

/// The most bytes of data on one line.
const DATA_BYTES: usize = 6;

/// Lines of source that assemble to `bytes`, each with its address and code as remarks.
///
/// Instructions start at multiples of `alignment`. What is no instruction, or one that
/// `assembles` says the assembler would refuse, becomes a DC.
pub fn disassemble<'a>(
    table: &'a Table,
    dialect: Dialect,
    alignment: usize,
    assembles: fn(&[u8]) -> bool,
    (origin, bytes): (u32, &'a [u8]),
) -> impl Iterator<Item = String> + 'a {
    let width = dialect.address_bits as usize / 4;
    let instruction = move |at: usize| {
        let is_aligned = (origin as usize + at).is_multiple_of(alignment);
        let found = is_aligned.then(|| table.disassemble(&bytes[at..]))?;
        found.filter(|found| found.is_exact() && assembles(&bytes[at..]))
    };
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = bytes.get(at..).filter(|rest| !rest.is_empty())?;
        let (size, source) = match instruction(at) {
            Some(found) => (found.size, found.to_string()),
            None => {
                let most = rest.len().min(DATA_BYTES);
                let size = (1..most).find(|size| instruction(at + size).is_some());
                let size = size.unwrap_or(most);
                (
                    size,
                    format!("DC    XL{size}'{}'", hex::encode(&rest[..size])),
                )
            }
        };
        let (address, code) = (origin as usize + at, hex::encode(&rest[..size]));
        at += size;
        Some(format!("         {source:32} {address:0width$X} {code}"))
    })
}
