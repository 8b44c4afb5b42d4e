use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use super::*;
use crate::punched::{character, holes, image, verify_self_check};

fn updates() -> [Vec<String>; 4] {
    [
        vec![],
        vec![
            header("01A10", 4, Some(9), '0'),
            card("01A10002"),
            card("01A10999"),
        ],
        vec![header("00A10", 2, Some(7), '3'), card("00A10999")],
        vec![ptf_header("0100", 'A'), card("P2A10001"), card("P2A30009")],
    ]
}

/// The card with other holes in a column, which counts from 0 and passes over the self-check.
fn mispunched(card: &Card, column: usize, wrong_holes: u8) -> Card {
    let mut columns = image(card);
    let punched = &mut columns[if column < 85 { column } else { column + 3 }];
    *punched = character(holes(*punched).unwrap() ^ wrong_holes);
    Card::new(columns.to_vec(), card.place().clone())
}

#[test]
fn every_mispunch_of_a_card_fails_its_self_check() {
    let card = &deck("deck", &program())[0];
    for column in 0..93 {
        assert!((1..64).all(|wrong| verify_self_check(&mispunched(card, column, wrong)).is_err()));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn any_run_halts_at_a_mispunched_card(
        update in 0..4usize,
        which: Index,
        column in prop_oneof![0..93usize, 85..93usize, 0..2usize, 19..30usize],
        wrong in 1..64u8,
    ) {
        let mut cards = [deck("program", &program()), deck("update", &updates()[update])].concat();
        let card = which.get_mut(&mut cards);
        *card = mispunched(card, column, wrong);
        let place = format!("{}, columns 86-88", card.place());
        let update = cards.split_off(program().len());
        let halts = maintain(cards, update).halts;
        prop_assert!(halts.iter().any(|halt| halt.to_string().starts_with(&place)), "{halts:?}");
    }

    #[test]
    fn no_card_is_lost_or_copied(update in 0..4usize, slips in prop::collection::vec(any::<(u8, Index, Index)>(), 0..4)) {
        let mut files = [program(), updates()[update].clone()];
        let spare = [&files.concat()[..], &["/*", "", "JUNK"].map(String::from)].concat();
        for (slip, at, other) in slips {
            let file = &mut files[usize::from(slip % 2)];
            match slip % 3 {
                0 if !file.is_empty() => drop(file.remove(at.index(file.len()))),
                _ => file.insert(at.index(file.len() + 1), other.get(&spare).clone()),
            }
        }
        let mut read = [deck("program", &files[0]), deck("update", &files[1])].concat();
        let done = run(&files[0], &files[1]);
        let mut stacked = done.stackers.concat();
        for cards in [&mut read, &mut stacked] {
            cards.sort_by_key(|card| card.place().to_string());
        }
        prop_assert_eq!(stacked, read);
        if done.halts.is_empty() {
            prop_assert!(maintain(done.stackers[3].clone(), Vec::new()).halts.is_empty());
        }
    }
}
