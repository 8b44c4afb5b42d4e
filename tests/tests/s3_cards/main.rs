//! `lommon s3 cards`, on the decks of `examples/s3-card-system`.

use lommon_field::CodePage;
use lommon_tests::{Scratch, project_file, scratch};

fn example(name: &str) -> String {
    project_file(&format!("examples/s3-card-system/{name}"))
}

fn lines(path: impl AsRef<std::path::Path>) -> Vec<String> {
    let text = std::fs::read_to_string(path).unwrap();
    text.lines().map(String::from).collect()
}

fn maintain(folder: &Scratch, decks: &[&str]) -> lommon_tests::Run {
    folder.run(&[&["s3", "cards", "maintain", "--stackers", "out"], decks].concat())
}

/// Columns 89-96 of the cards in each stacker, or the start of a card that has nothing there.
fn stackers(folder: &Scratch) -> [String; 4] {
    let ids = |card: &String| match card.chars().count() {
        96 => String::from_iter(card.chars().skip(88)),
        _ => String::from_iter(card.chars().take(2)),
    };
    [1, 2, 3, 4].map(|number| {
        let cards = lines(folder.path(&format!("out/{number}.cards")));
        Vec::from_iter(cards.iter().map(ids)).join(" ")
    })
}

#[test]
fn each_run_of_the_example_sorts_its_cards() {
    let (first, second) = (
        "00A10000 00A10001 00A10002 00A10003 00A10999",
        "00A20000 00A20001 00A20002 00A20999",
    );
    let checked = format!("{first} {second}");
    let updated = format!(
        "01A10000 00A10001 01A10002 00A10003 01A10004 01A10999 {second} 00A30000 00A30001 00A30999"
    );
    let fixed = format!("{first} 00A20000 P1A20001 00A20002 P1A20003 00A20999");
    let extended =
        "00GAA000 00GAA001 00GAA999 00GEB000 00GEB001 00GEB999 00GFA000 00GFA001 00GFA999";
    for (decks, run, expected) in [
        (&["program"][..], "SEQUENCE CHECK", ["/*", "", "", &checked]),
        (
            &["program", "update"],
            "UPDATE",
            ["/* /*", "", "00A10000 00A10002 00A10999", &updated],
        ),
        (
            &["program", "ptf"],
            "PTF INSERT",
            ["/* /*", "PP", "00A20001", &fixed],
        ),
        (
            &["compiler", "subroutine"],
            "EB INSERT",
            ["/* /*", "", "", extended],
        ),
    ] {
        let folder = scratch!();
        let decks = Vec::from_iter(decks.iter().map(|deck| example(&format!("{deck}.cards"))));
        let done = maintain(&folder, &Vec::from_iter(decks.iter().map(String::as_str))).succeeds();
        assert!(
            done.stdout
                .starts_with(&format!("PROGRAM MAINTENANCE - {run} RUN\n"))
        );
        assert_eq!(stackers(&folder), expected);
    }
}

#[test]
fn a_deck_reads_the_same_however_it_is_saved() {
    let folder = scratch!();
    let deck = lines(example("program.cards"));
    let padded = String::from_iter(deck.iter().map(|card| format!("{card:96}")));
    folder.write("records", CodePage::Cp037.encode_text(&padded).unwrap());
    folder.write("windows", deck.join("\r\n").to_lowercase());
    for file in ["records", "windows"] {
        maintain(&folder, &[file]).succeeds();
        assert_eq!(lines(folder.path("out/4.cards")), deck[..9]);
    }
    folder.write("odd", deck.join("\n").replace("ADD", "A~D"));
    maintain(&folder, &["odd"]).fails(&["odd: line 4, column 2", "'~'"]);
}

#[test]
fn a_halt_names_the_card_and_loses_none() {
    let folder = scratch!();
    folder.write(
        "deck",
        lines(example("program.cards"))
            .join("\n")
            .replace("HOURS", "HOURZ"),
    );
    let halted = maintain(&folder, &["deck", "--json"])
        .fails(&["deck: line 3, columns 86-88", "self-check"]);
    assert_eq!(halted.json()["stackers"][0].as_array().unwrap().len(), 8);
    assert_eq!(stackers(&folder)[3], "00A10000 00A10001");

    let punch = [
        "s3",
        "cards",
        "number",
        "deck",
        "--self-check-only",
        "-o",
        "deck",
    ];
    folder.run(&punch).succeeds();
    maintain(&folder, &["deck"]).succeeds();
}

#[test]
fn a_plain_deck_passes_once_it_is_numbered() {
    let folder = scratch!();
    folder.write("plain", "one\ntwo\nend\n");
    maintain(&folder, &["plain"]).fails(&["plain", "s3 cards number"]);
    folder
        .run(&[
            "s3", "cards", "number", "plain", "--module", "7", "-o", "deck",
        ])
        .succeeds();
    maintain(&folder, &["deck"]).succeeds();
    assert_eq!(stackers(&folder)[3], "00A07000 00A07001 00A07002 00A07999");
}

#[test]
fn initialized_storage_boots_and_its_counters_are_logged_out() {
    let folder = scratch!();
    let init = folder.run(&[
        "s3",
        "cards",
        "init",
        &example("control.cards"),
        "-o",
        "storage.img",
    ]);
    assert_eq!(
        init.succeeds().stdout,
        format!("W{}{:16}-S1\n", "0".repeat(76), "")
    );
    assert_eq!(folder.read("storage.img").len(), 12 * 1024);

    let counters = example("counters.json");
    folder
        .run(&[
            "encode",
            "s3.device_counters",
            &counters,
            "-o",
            "counters.bin",
        ])
        .succeeds();
    let boot = "s3 boot --load 0=storage.img --load B00=counters.bin --save-storage used.img";
    folder.run(&Vec::from_iter(boot.split(' '))).succeeds();
    let logout = folder
        .run(&["s3", "cards", "logout", "used.img", "--stackers", "out"])
        .succeeds();
    assert!(
        logout
            .stdout
            .contains("TEXT BLOCKS RECEIVED            298\n")
    );
    let card = "C 012C 012A 0002 0001 0000 0000 0000 0000 0003 0000 0000 0000 0011 112271";
    assert_eq!(lines(folder.path("out/1.cards")), [card]);
}

#[test]
fn a_run_that_halts_keeps_an_input_that_is_a_stacker() {
    let folder = scratch!();
    maintain(&folder, &[&example("program.cards")]).succeeds();
    let deck = folder.read("out/4.cards");
    folder.write("wrong.cards", "NOT AN UPDATE\n");
    maintain(&folder, &["out/4.cards", "wrong.cards"]).fails(&["wrong.cards: line 1"]);
    assert_eq!(folder.read("out/4.cards"), deck);
    maintain(&folder, &["out/4.cards", &example("ptf.cards")]).succeeds();
    assert_ne!(folder.read("out/4.cards"), deck);
}

#[test]
fn numbering_refuses_what_its_columns_cannot_hold() {
    for [flag, value] in [
        ["--level", "P1"],
        ["--component", "AB"],
        ["--module", "100"],
    ] {
        let run = scratch!().run(&["s3", "cards", "number", flag, value]);
        assert!(run.stderr.contains(flag), "{}", run.stderr);
    }
}

#[test]
fn a_date_must_be_in_the_calendar() {
    scratch!()
        .pipe(&["s3", "cards", "init"], "// DATE 02/31/76\n")
        .fails(&["line 1", "month 2 has no day 31"]);
}
