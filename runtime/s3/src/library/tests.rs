//! Expected offsets are written out here, apart from the spec, so that they test it too.

mod damage;
mod decks;
mod foreign;
mod maintain;

use lommon_field::{CodePage, hex};
use lommon_specs::s3::{DirectoryEntryValue, LibraryKind};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Retain::{Permanent, Replace, Temporary};
use super::*;
use crate::object::ObjectModule;
use crate::punched;

const LABEL: usize = 2 * 256;
/// The sectors at which the areas of a [`small`] pack start: tracks 8, 9 and 10.
const SOURCE: usize = 192;
const DIRECTORY: usize = 216;
const MODULES: usize = 240;

/// A pack with one track each of source, object directory and modules.
fn small() -> Pack {
    let sizes = Allocation {
        source: 1,
        object: 2,
        directory: 1,
        system: false,
    };
    Pack::with_libraries("SMALL", sizes).unwrap()
}

fn load(name: &str, sectors: usize) -> Module {
    let entry = DirectoryEntryValue {
        library: LibraryKind::LOAD,
        name: name.to_owned(),
        ..Default::default()
    };
    let data = name.bytes().cycle().take(sectors * 256).collect();
    Module { entry, data }
}

fn object(name: &str) -> Module {
    let module = ObjectModule {
        name: name.to_owned(),
        length: 4,
        category: 9,
        ..Default::default()
    };
    Module::from_records(&module.to_bytes().unwrap()).unwrap()
}

fn source(name: &str, text: &str) -> Member {
    let line = |line| CodePage::Cp037.encode_text(&format!("{line:96}")).unwrap();
    Member::Source(Source {
        name: name.to_owned(),
        lines: text.lines().map(line).collect(),
    })
}

fn bytes_at(pack: &Pack, offset: usize, length: usize) -> String {
    hex::encode(&pack.as_bytes()[offset..][..length])
}

/// Catalogs a load module, and gives its distance from the start of the library.
fn place(pack: &mut Pack, name: &str, sectors: usize, retain: Retain) -> usize {
    let entry = pack.catalog(&load(name, sectors), retain).unwrap();
    Address::from_cs(entry.disk_address).unwrap().index() - MODULES
}

fn names(pack: &Pack) -> String {
    let entries = pack.listing().unwrap().entries.into_iter();
    Vec::from_iter(entries.map(|entry| entry.name)).join(" ")
}

/// The halt for a module that is refused, which must leave the pack as it was.
fn refused(pack: &mut Pack, module: Module, retain: Retain) -> String {
    let before = pack.as_bytes().to_vec();
    let halt = pack.catalog(&module, retain).unwrap_err().halt();
    assert!(pack.as_bytes() == before);
    halt
}

#[test]
fn addresses_are_cylinder_head_and_sector() {
    for (cs, index) in [
        (0x0008, 2),
        (0x005C, 23),
        (0x0080, 24),
        (0x0400, 192),
        (0xCBDC, 9791),
    ] {
        assert_eq!(Address::from_cs(cs).unwrap().index(), index);
        assert_eq!(Address::from_index(index).unwrap().cs(), cs);
    }
    for cs in [0x0060, 0x00E0, 0x0001, 0xCC00, 0xFFFF] {
        assert_eq!(Address::from_cs(cs), None);
    }
}

#[test]
fn the_label_and_the_directory_have_ibms_layout() {
    let mut pack = small();
    pack.catalog(&load("A", 2), Permanent).unwrap();
    pack.catalog(&object("B"), Temporary).unwrap();
    assert_eq!(pack.as_bytes().len(), 2_506_752);
    assert_eq!(
        bytes_at(&pack, LABEL, 17),
        "E5D6D3E2D4C1D3D3400024040004 04045C".replace(' ', "")
    );
    let object_fields =
        "0480 04DC 0500 055C 055C 011F 011E 048015 04802A 0508 050C 0016 0015 0003 0002 0000";
    assert_eq!(
        bytes_at(&pack, LABEL + 37, 34),
        object_fields.replace(' ', "")
    );
    let entries = "D6C14040404040 0500 00 0000 00 0000 00 8000 00 0002 \
                   D9C24040404040 0508 09 0000 00 0000 00 0000 00 0001";
    assert_eq!(
        bytes_at(&pack, DIRECTORY * 256, 42),
        entries.replace(' ', "")
    );
    pack.set_checkpoint(Some(7));
    assert_eq!(bytes_at(&pack, LABEL + 185, 2), "8007");
}

#[test]
fn source_is_compressed_and_chained() {
    let mut pack = small();
    pack.put([(&source("S", "AAAB"), Permanent)]).unwrap();
    assert_eq!(
        bytes_at(&pack, SOURCE * 256, 13),
        "E2E24040404040040404040001"
    );
    // Three As, a B, and 92 blanks: one, 63 more and 28 more.
    assert_eq!(bytes_at(&pack, (SOURCE + 1) * 256, 7), "C102C2403F1C00");
    assert_eq!(bytes_at(&pack, (SOURCE + 1) * 256 + 254, 2), "FFFF");
}

#[test]
fn the_source_directory_grows_until_the_library_is_full() {
    let mut pack = small();
    let mut add = |number| pack.put([(&source(&format!("S{number}"), "X"), Permanent)]);
    // 22 members and two sectors of 19 entries fill 24 sectors.
    (0..22).try_for_each(&mut add).unwrap();
    assert_eq!(add(22).unwrap_err().halt(), "68");
    pack.check().unwrap();
    assert_eq!(pack.label().source_directory_sectors(), 2);
}

#[test]
fn a_permanent_module_deletes_the_temporary_ones() {
    let mut pack = small();
    place(&mut pack, "P1", 2, Permanent);
    assert_eq!(place(&mut pack, "T1", 3, Temporary), 2);
    assert_eq!(place(&mut pack, "T2", 19, Temporary), 5);
    assert_eq!(place(&mut pack, "P2", 1, Permanent), 2);
    assert_eq!(names(&pack), "P1 P2");
}

#[test]
fn duplicate_names_follow_retain() {
    let mut pack = small();
    place(&mut pack, "A", 1, Temporary);
    place(&mut pack, "A", 2, Temporary);
    place(&mut pack, "A", 3, Permanent);
    assert_eq!(refused(&mut pack, load("A", 1), Temporary), "6H");
    assert_eq!(refused(&mut pack, load("A", 1), Permanent), "6E");
    assert_eq!(place(&mut pack, "A", 24, Replace), 0);
    assert!(pack.directory().unwrap()[0].attributes.permanent());
    place(&mut pack, "A", 1, Replace);
    pack.catalog(&object("A"), Permanent).unwrap();
    assert_eq!(names(&pack), "A A");
}

#[test]
fn a_permanent_module_takes_the_best_fit() {
    let mut pack = small();
    for (name, sectors) in [("GAP5", 5), ("A", 1), ("GAP3", 3), ("B", 1)] {
        place(&mut pack, name, sectors, Permanent);
    }
    pack.delete(|entry| entry.name.starts_with("GAP")).unwrap();
    assert_eq!(place(&mut pack, "TEMP", 1, Temporary), 10);
    assert_eq!(place(&mut pack, "C", 2, Permanent), 6);
    assert_eq!(place(&mut pack, "D", 6, Permanent), 10);
    assert_eq!(place(&mut pack, "E", 5, Permanent), 0);
}

#[test]
fn a_full_library_keeps_what_would_have_been_deleted() {
    let mut pack = small();
    place(&mut pack, "A", 20, Permanent);
    place(&mut pack, "T", 4, Temporary);
    assert_eq!(refused(&mut pack, load("B", 1), Temporary), "68");
    assert_eq!(refused(&mut pack, load("B", 5), Permanent), "68");
    assert_eq!(refused(&mut pack, load("A", 25), Replace), "68");
    assert_eq!(refused(&mut pack, load("HUGE", 70_000), Replace), "68");
}

#[test]
fn a_track_of_directory_has_288_entries() {
    let sizes = Allocation {
        directory: 1,
        ..Default::default()
    };
    let mut pack = Pack::with_libraries("P", sizes).unwrap();
    let members = Vec::from_iter((0..288).map(|n| Member::Module(load(&format!("M{n}"), 1))));
    pack.put(members.iter().map(|member| (member, Permanent)))
        .unwrap();
    assert_eq!(refused(&mut pack, load("MORE", 1), Permanent), "68");
    pack.catalog(&load("M7", 1), Replace).unwrap();
}

#[test]
fn some_packs_and_names_take_nothing() {
    assert_eq!(refused(&mut Pack::blank(), load("A", 1), Permanent), "65");
    let mut pack = small();
    assert_eq!(refused(&mut pack, load("A B", 1), Permanent), "6A");
    pack.set_checkpoint(Some(1));
    assert_eq!(refused(&mut pack, load("A", 1), Permanent), "L ");
    pack.set_checkpoint(None);
    let sizes = Allocation {
        object: 0,
        ..Default::default()
    };
    pack.allocate(sizes).unwrap();
    assert_eq!(refused(&mut pack, load("A", 1), Permanent), "67");
    assert_eq!(pack.checkpoint_area().unwrap().len(), 15 * 24 * 256);
}

#[test]
fn any_name_that_a_library_takes_survives_punching() {
    let characters = (0..64).map(|holes| CodePage::Cp037.decode(punched::character(holes)));
    for character in characters.filter(|&character| !" .,'()".contains(character)) {
        let member = source(&format!("{character}A{character}"), "TEXT");
        let deck = punched::punch_member(&member, Permanent).unwrap();
        let offered = Offered::read("deck", deck.as_flattened(), None).unwrap();
        assert_eq!(offered[0].member, member);
    }
}

#[test]
fn a_deck_with_a_faulty_copy_card_is_not_taken_for_text() {
    let deck = b"// COPY FROM-READER,LIBRARY-X,NAME-A\nTEXT\n// CEND\n";
    let error = Offered::read("deck", deck, None).unwrap_err().to_string();
    assert!(error.starts_with("deck: line 1, column"), "{error}");
}

#[test]
fn libraries_never_grow_over_a_file() {
    let mut image = small().as_bytes().to_vec();
    image[LABEL + 118 + 2] = 0x08;
    let mut pack = Pack::from_bytes("pack", image).unwrap();
    let error = pack.allocate(Allocation::default()).unwrap_err();
    assert!(error.to_string().contains("track 20"), "{error}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn every_member_reads_back_as_it_was_put(
        steps in prop::collection::vec((0..6u8, 0..9usize, 0..4usize, "[ AB\n]{0,700}"), 1..30),
    ) {
        let mut pack = small();
        let mut expected = std::collections::BTreeMap::new();
        for (name, sectors, retain, text) in steps {
            let name = format!("M{name}");
            let Some(&retain) = Retain::ALL.get(retain) else {
                pack.delete(|entry| entry.name == name).unwrap();
                expected.retain(|(_, old), _| *old != name);
                continue;
            };
            let lines = Vec::from_iter(text.lines().map(|line| &line[..line.len().min(96)]));
            let member = match sectors {
                0..3 => source(&name, &lines.join("\n")),
                _ => Member::Module(load(&name, sectors)),
            };
            if pack.put([(&member, retain)]).is_ok() {
                if retain != Temporary && member.library() == Library::Load {
                    expected.retain(|(library, _), (_, kept)| *library != Library::Load || *kept);
                }
                expected.insert((member.library(), name), (member, retain != Temporary));
            }
        }
        pack.check().unwrap();
        let members = pack.members(|_| true).unwrap();
        prop_assert_eq!(members.len(), expected.len());
        for (entry, member) in members {
            let (put, permanent) = &expected[&(entry.library, entry.name)];
            prop_assert_eq!(entry.permanent, *permanent);
            match (put, &member) {
                (Member::Module(put), Member::Module(got)) => prop_assert!(put.data == got.data),
                _ => prop_assert_eq!(put, &member),
            }
        }
    }
}
