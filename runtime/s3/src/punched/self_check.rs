//! The self-check of a card (SY21-0522, Self-Check Routine).

use lommon_field::CodePage;
use lommon_media::cards::Card;
use lommon_specs::s3::{PunchedCard, PunchedCardMut};

use super::code::{from_columns, to_columns};
use super::{BLANK, Error, Image, image};

/// Punches the self-check that the card's other columns give.
pub(crate) fn punch_self_check(card: &mut Image) {
    let columns = columns_of(calculated(*card));
    PunchedCardMut::from_array(card).set_self_check(&columns);
}

/// Compares a card's self-check with its other columns.
pub(crate) fn verify_self_check(card: &Card) -> Result<(), Error> {
    let columns = image(card);
    let punched = *PunchedCard::from_array(&columns).self_check();
    let [odd, even, _ignored] = from_columns([punched[0], punched[1], punched[2], BLANK]);
    let expected = calculated(columns);
    if [odd, even] == expected {
        return Ok(());
    }
    Err(Error::SelfCheck {
        place: card.place().clone(),
        punched: CodePage::Cp037.decode_text(&punched),
        expected: CodePage::Cp037.decode_text(&columns_of(expected)),
    })
}

/// The exclusive OR of the odd columns, and that of the even ones.
fn calculated(mut card: Image) -> [u8; 2] {
    card[PunchedCard::SELF_CHECK].fill(0);
    let (pairs, _) = card.as_chunks::<2>();
    (pairs.iter()).fold([0, 0], |[odd, even], pair| [odd ^ pair[0], even ^ pair[1]])
}

fn columns_of([odd, even]: [u8; 2]) -> [u8; 3] {
    let [first, second, third, _] = to_columns([odd, even, 0]);
    [first, second, third]
}
