//! Decks that load themselves.
//!
//! The channel does all the loading. The first card holds the PSW and two CCWs, which read a card of
//! CCWs into a buffer above the program and go there. Each such card reads the cards of text that
//! follow it, then the next card of CCWs over itself, and goes back to its own start.

use lommon_specs::s360::{Ccw, CcwFlags, CcwMut, CommandClass, LowStorage, Psw, ReaderCommand};

use super::MOST_STORAGE;
use crate::object::{CARD_SIZE, Entry, EsdKind, Module};

type Card = [u8; CARD_SIZE];

/// A card of CCWs has room for these, a read of the next such card and a TIC.
const READS_ON_A_CARD: usize = CARD_SIZE / Ccw::SIZE - 2;

/// Why a module cannot be made into an IPL deck.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum IplDeckError {
    /// It has no bytes to load.
    #[error("the module has no text")]
    NoText,
    /// It refers to another module or to common storage.
    #[error("the module needs a linkage editor, as it refers to `{0}` outside itself")]
    NotWhole(String),
    /// Nothing says where it starts.
    #[error("the module has neither a PSW at address 0 nor an entry point on its END")]
    NoEntry,
    /// The loader's buffer does not fit above it.
    #[error("the module leaves no room for one card below the end of storage")]
    TooHigh,
}

/// Cards that put a module at its assembled addresses when the load key is pressed. It starts with
/// its own PSW at address 0, or else at its entry point with every interruption masked.
pub fn ipl_deck(module: &Module) -> Result<Vec<[u8; CARD_SIZE]>, IplDeckError> {
    let buffer = buffer_address(module)?;
    let next_card = [read(buffer, CARD_SIZE, true), transfer(buffer)].concat();
    let mut deck = vec![card(
        &[&first_psw(module)?.0.to_be_bytes()[..], &next_card].concat(),
    )];
    let pieces: Vec<_> = pieces(module).collect();
    let mut left = pieces.len();
    for group in pieces.chunks(READS_ON_A_CARD) {
        let mut ccws = Vec::new();
        for (address, bytes) in group {
            left -= 1;
            ccws.extend(read(*address, bytes.len(), left > 0));
        }
        // The TIC is fetched from the card just read, so every card has it in the same place.
        ccws.resize(READS_ON_A_CARD * Ccw::SIZE, 0);
        ccws.extend(&next_card);
        deck.push(card(&ccws));
        deck.extend(group.iter().map(|(_, bytes)| card(bytes)));
    }
    Ok(deck)
}

fn pieces(module: &Module) -> impl Iterator<Item = (u32, &[u8])> {
    let texts = module.text.iter();
    texts.flat_map(|text| {
        (text.address..)
            .step_by(CARD_SIZE)
            .zip(text.bytes.chunks(CARD_SIZE))
    })
}

fn first_psw(module: &Module) -> Result<Psw, IplDeckError> {
    let is_outside = |kind| !matches!(kind, EsdKind::SECTION | EsdKind::PRIVATE | EsdKind::ENTRY);
    if let Some(symbol) = module.symbols.iter().find(|symbol| is_outside(symbol.kind)) {
        return Err(IplDeckError::NotWhole(symbol.name.clone()));
    }
    match &module.entry {
        Some(Entry::Name(name)) => Err(IplDeckError::NotWhole(name.clone())),
        _ if pieces(module).any(|(address, _)| address == 0) => Ok(Psw::default()),
        Some(Entry::Address { address, .. }) => Ok(Psw::default().with_address_wrapping(*address)),
        None => Err(IplDeckError::NoEntry),
    }
}

/// The first doubleword above the program, its uninitialised areas and low storage.
fn buffer_address(module: &Module) -> Result<u32, IplDeckError> {
    let text_end = pieces(module)
        .map(|(address, bytes)| address + bytes.len() as u32)
        .max();
    let end = module
        .sections()
        .map(|section| section.address + section.length);
    let end = end.fold(text_end.ok_or(IplDeckError::NoText)?, u32::max);
    let buffer = end
        .max(LowStorage::SIZE as u32)
        .next_multiple_of(Ccw::SIZE as u32);
    (buffer + CARD_SIZE as u32 <= MOST_STORAGE)
        .then_some(buffer)
        .ok_or(IplDeckError::TooHigh)
}

fn read(address: u32, count: usize, chained: bool) -> [u8; Ccw::SIZE] {
    let flags = CcwFlags::default()
        .with_suppress_length(true)
        .with_chain_command(chained);
    ccw(ReaderCommand::READ.0, address, flags, count)
}

fn transfer(address: u32) -> [u8; Ccw::SIZE] {
    ccw(
        CommandClass::TRANSFER_IN_CHANNEL.0,
        address,
        CcwFlags::default(),
        1,
    )
}

fn ccw(command: u8, address: u32, flags: CcwFlags, count: usize) -> [u8; Ccw::SIZE] {
    let mut bytes = Ccw::BLANK;
    let mut ccw = CcwMut::from_array(&mut bytes);
    ccw.set_command(command);
    ccw.set_address_wrapping(address);
    ccw.set_flags(flags);
    ccw.set_count(count as u16);
    bytes
}

fn card(bytes: &[u8]) -> Card {
    let mut card = [0; CARD_SIZE];
    card[..bytes.len()].copy_from_slice(bytes);
    card
}
