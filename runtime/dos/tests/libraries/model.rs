//! Random librarian operations, against three maps from name to content.

use std::collections::BTreeMap;

use lommon_s360::object::{self, Item};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

/// For each library: its statements' letter, its id, its block size and its blocks on a track.
const SHAPES: [(char, &str, usize, usize); 3] = [
    ('C', "CL", 1728, 2),
    ('R', "RL", 322, 9),
    ('S', "SL", 160, 16),
];
const NAMES: [&str; 6] = ["PROGA", "PROGB", "PROD", "OTHER", "$$BOPEN", "FGP1"];

#[derive(Clone, Debug)]
enum Operation {
    Catalog { name: usize, size: usize, fill: u8 },
    Delete(usize),
    DeleteProgram,
    Rename(usize, usize),
    Condense,
    Allocate { cylinders: usize, tracks: usize },
}

#[derive(Clone, Default)]
struct Shelf {
    members: BTreeMap<String, Vec<u8>>,
    /// With those of deleted members.
    used_blocks: usize,
    blocks: usize,
}

fn operation() -> impl Strategy<Value = (usize, Operation)> {
    let name = || 0..NAMES.len();
    let catalog = |(name, size, fill)| Operation::Catalog { name, size, fill };
    let allocate = |(cylinders, tracks)| Operation::Allocate { cylinders, tracks };
    let operation = prop_oneof![
        8 => (name(), 1..9000usize, any::<u8>()).prop_map(catalog),
        2 => name().prop_map(Operation::Delete),
        1 => Just(Operation::DeleteProgram),
        2 => (name(), name()).prop_map(|(old, new)| Operation::Rename(old, new)),
        1 => Just(Operation::Condense),
        1 => (1..3usize, 1..9usize).prop_map(allocate),
    ];
    (0..3usize, operation)
}

fn full_name(library: usize, name: usize) -> String {
    format!("{}{}", ["", "", "A."][library], NAMES[name])
}

/// A book is cards with no blanks, each of which takes 80 bytes and 6 more for its runs.
fn content(library: usize, size: usize, fill: u8) -> Vec<u8> {
    match library {
        2 => (0..size.next_multiple_of(80))
            .map(|at| 0xC1 + (at as u8 ^ fill) % 9)
            .collect(),
        _ => (0..size).map(|at| (at / 7) as u8 ^ fill).collect(),
    }
}

/// A module has an ESD record, an END record and one for each two TXT cards, two to a block. A last
/// card of up to 24 bytes fits as a third.
fn blocks(library: usize, content: &[u8]) -> usize {
    match library {
        0 => content.len().div_ceil(SHAPES[0].2),
        1 => (2 + content.len().saturating_sub(24).div_ceil(112).max(1)).div_ceil(2),
        _ => (content.len() / 80 * 86 + 1).div_ceil(SHAPES[2].2),
    }
}

impl Shelf {
    fn active_blocks(&self, library: usize) -> usize {
        self.members.values().map(|it| blocks(library, it)).sum()
    }

    /// Whether the operation is carried out.
    fn apply(&mut self, library: usize, operation: &Operation) -> bool {
        let name = |name| full_name(library, name);
        match *operation {
            Operation::Catalog {
                name: index,
                size,
                fill,
            } => {
                let content = content(library, size, fill);
                if self.used_blocks + blocks(library, &content) > self.blocks {
                    return false;
                }
                self.used_blocks += blocks(library, &content);
                self.members.insert(name(index), content);
            }
            Operation::Delete(index) => drop(self.members.remove(&name(index))),
            Operation::DeleteProgram => {
                self.members
                    .retain(|name, _| !name.starts_with(["PROG", "PRO", "A."][library]));
            }
            Operation::Rename(old, new) => {
                if self.members.contains_key(&name(new)) {
                    return false;
                }
                let Some(content) = self.members.remove(&name(old)) else {
                    return false;
                };
                self.members.insert(name(new), content);
            }
            Operation::Condense => self.used_blocks = self.active_blocks(library),
            Operation::Allocate { cylinders, tracks } => {
                let blocks = (cylinders * 10 - tracks) * SHAPES[library].3;
                if blocks < self.active_blocks(library) {
                    return false;
                }
                self.blocks = blocks;
            }
        }
        true
    }
}

fn perform(volume: &mut Volume, library: usize, operation: &Operation) -> bool {
    let (letter, id, ..) = SHAPES[library];
    let name = |name| full_name(library, name);
    let statement = match *operation {
        Operation::Catalog {
            name: index,
            size,
            fill,
        } => {
            return catalog(volume, library, &name(index), content(library, size, fill));
        }
        Operation::Delete(index) => format!(" DELET{letter} {}", name(index)),
        Operation::DeleteProgram => format!(" DELET{letter} {}.ALL", ["PROG", "PRO", "A"][library]),
        Operation::Rename(old, new) => format!(" RENAM{letter} {},{}", name(old), name(new)),
        Operation::Condense => format!(" CONDS {id}"),
        Operation::Allocate { cylinders, tracks } => format!(" ALLOC {id}={cylinders}({tracks})"),
    };
    !run(Program::Maint, volume, &statement).failed
}

fn catalog(volume: &mut Volume, library: usize, name: &str, content: Vec<u8>) -> bool {
    let deck = match library {
        0 => {
            return Sysres::open(volume)
                .unwrap()
                .catalog_phases(&[phase(name, content)])
                .is_ok();
        }
        1 => catalr(name, &content),
        _ => {
            let header = images(&format!(" CATALS {name}\n BKEND"));
            [header, content.as_chunks().0.to_vec(), images(" BKEND")].concat()
        }
    };
    !run_deck(Program::Maint, volume, &deck).failed
}

fn stored(volume: &Volume, library: usize) -> BTreeMap<String, Vec<u8>> {
    let sysres = Sysres::open(volume).unwrap();
    let content = |name: &str| match library {
        0 => sysres.phase(name).unwrap().unwrap().text,
        1 => match &object::split(&cards(&sysres.module(name).unwrap().unwrap())).unwrap()[..] {
            [Item::Module(module)] => module.text.iter().flat_map(|it| it.bytes.clone()).collect(),
            other => panic!("{other:?}"),
        },
        _ => sysres.book('A', &name[2..]).unwrap().unwrap().concat(),
    };
    let names = names(volume, Library::ALL[library]).into_iter();
    names.map(|name| (name.clone(), content(&name))).collect()
}

proptest! {
    #![proptest_config(Config {
        cases: 12,
        rng_seed: RngSeed::Fixed(2311),
        failure_persistence: None,
        max_shrink_iters: 40,
        ..Config::default()
    })]

    #[test]
    fn the_libraries_agree_with_the_model(operations in prop::collection::vec(operation(), 40)) {
        let mut volume = small_pack();
        let mut shelves = SHAPES.map(|shape| Shelf { blocks: 9 * shape.3, ..Shelf::default() });
        for (library, operation) in operations {
            let before = volume.clone();
            let is_done = shelves[library].apply(library, &operation);
            prop_assert_eq!(perform(&mut volume, library, &operation), is_done, "{:?}", operation);
            prop_assert!(is_done || volume == before, "{:?} was refused, yet changed the pack", operation);
            let has_moved = is_done && matches!(operation, Operation::Allocate { .. });
            for (index, shelf) in shelves.iter_mut().enumerate() {
                if has_moved {
                    shelf.used_blocks = shelf.active_blocks(index);
                }
                if has_moved || index == library {
                    prop_assert!(stored(&volume, index) == shelf.members, "{:?}", operation);
                }
            }
        }
    }
}
