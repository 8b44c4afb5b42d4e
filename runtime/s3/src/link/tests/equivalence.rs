//! Random programs compute what a model of them does, however they are overlaid and loaded.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::*;
use crate::machine::{Machine, Stop};
use crate::supervisor::{Placement, System};

/// Calls nest this deep at most, which ends every cycle.
const DEPTH: u8 = 4;

/// A routine is named by its module and by which of the module's two it is.
type Name = (usize, usize);

#[derive(Debug, Clone, Copy)]
enum Action {
    Call(Name),
    /// A call through an index register.
    CallByAddress(Name),
    /// Reads another module's constant, by a 1-byte RLD or by a 3-byte one.
    Read(usize, bool),
    /// Adds one to another module's counter, and reads it.
    Count(usize),
}

#[derive(Debug, Clone)]
struct Part {
    category: u8,
    padding: usize,
    routines: [Vec<Action>; 2],
}

fn name((module, entry): Name) -> String {
    format!("{}{module}", ["M", "E"][entry])
}

fn constant(module: usize) -> u16 {
    (module as u16 + 1) * 1237
}

/// Most calls lead to a later module, or few modules could ever be overlaid.
fn action(from: usize, count: usize) -> impl Strategy<Value = Action> {
    let other = move || (1..count).prop_map(move |step| (from + step) % count);
    let later = (from + 1).min(count - 1).max(count / 2)..count;
    prop_oneof![
        30 => (later.clone(), 0..2usize).prop_map(Action::Call),
        3 => (other(), 0..2usize).prop_map(|(module, entry)| Action::Call((module, entry.max(usize::from(module == 0))))),
        1 => (later, 0..2usize).prop_map(Action::CallByAddress),
        2 => (other(), any::<bool>()).prop_map(|(module, exact)| Action::Read(module, exact)),
        1 => other().prop_map(Action::Count),
    ]
}

fn program() -> impl Strategy<Value = Vec<Part>> {
    let part = |index: usize, count: usize| {
        let category =
            prop::sample::select(&[0, 2, 3, 4, 8, 8, 8, 8, 9, 9, 9, 20, 20, 20, 127, 136][..]);
        let actions = move || {
            prop::collection::vec(action(index, count), 0..2 + usize::from(index < count / 2))
        };
        (category, 1..900usize, [actions(), actions()]).prop_map(|(category, padding, routines)| {
            Part {
                category,
                padding,
                routines,
            }
        })
    };
    let parts = (6..20usize)
        .prop_flat_map(move |count| Vec::from_iter((0..count).map(|index| part(index, count))));
    parts.prop_map(|mut parts| {
        let calls =
            (1..parts.len() * 2 / 3).flat_map(|module| [(module, module % 2), (module / 2 + 1, 0)]);
        parts[0].routines[0] = calls.map(Action::Call).collect();
        parts
    })
}

/// What the program should leave in its global common.
struct Model<'a> {
    parts: &'a [Part],
    counters: Vec<u16>,
    sum: u16,
}

impl Model<'_> {
    fn mix(&mut self, value: u16) {
        self.sum = self.sum.wrapping_mul(3).wrapping_add(value);
    }

    fn run(&mut self, (module, entry): Name, depth: u8) {
        for &action in &self.parts[module].routines[entry] {
            match action {
                Action::Call(_) | Action::CallByAddress(_) if depth == DEPTH => {}
                Action::Call(callee) | Action::CallByAddress(callee) => self.run(callee, depth + 1),
                Action::Read(other, _) => self.mix(constant(other)),
                Action::Count(other) => {
                    self.counters[other] += 1;
                    self.mix(self.counters[other]);
                }
            }
            self.mix(constant(module));
        }
        self.mix(constant(module));
    }
}

fn mix(operand: &str) -> String {
    format!("MVC SUM+3(2),SUM+1;ALC SUM+1(2),SUM+1;ALC SUM+1(2),SUM+3;ALC SUM+1(2),{operand};")
}

/// Return addresses are stacked at XR1, so that routines can be recursive.
fn routine_source(index: usize, actions: &[Action]) -> String {
    let guarded = |call: String, length| format!("CLI LEVEL,{DEPTH};JE *+{};{call};", 3 + length);
    let own = mix(&format!("K{index}"));
    let body = actions.iter().map(|&action| match action {
        Action::Call(callee) => guarded(format!("B {}", name(callee)), 4) + &own,
        Action::CallByAddress(callee) => {
            guarded(format!("LA {},2;B 0(,2)", name(callee)), 7) + &own
        }
        Action::Read(other, false) => mix(&format!("K{other}")) + &own,
        Action::Read(other, true) => mix(&format!("C{other}-2")) + &own,
        Action::Count(other) => format!("ALC C{other}(2),ONE;{}{own}", mix(&format!("C{other}"))),
    });
    let body: String = body.collect();
    format!(
        "ST 1(,1),8;LA 2(,1),1;ALC LEVEL(1),ONE;{body}{own}SLC LEVEL(1),ONE;A BACK,1;L 1(,1),16;"
    )
}

fn module(index: usize, part: &Part) -> ObjectModule {
    let mut names: Vec<String> = (part.routines.iter().flatten())
        .filter_map(|&action| match action {
            Action::Call(callee) | Action::CallByAddress(callee) => {
                (callee.0 != index).then(|| name(callee))
            }
            Action::Read(other, false) => Some(format!("K{other}")),
            Action::Read(other, true) | Action::Count(other) => Some(format!("C{other}")),
        })
        .collect();
    names.sort();
    names.dedup();
    let externals: String = names.iter().map(|name| format!("EXTRN {name};")).collect();
    let start = if index == 0 {
        "LA STACK,1;B FIRST;B 4;DC XL1'84';STACK:DS CL1;DS CL20;FIRST:"
    } else {
        ""
    };
    let [first, second] = part
        .routines
        .each_ref()
        .map(|actions| routine_source(index, actions));
    let Part {
        category, padding, ..
    } = *part;
    let module = assemble(&format!(
        "M{index}:START 0;ENTRY E{index},K{index},C{index};{externals}SUM:COMMON 4;LEVEL:LCOMMON 1;\
         {start}{first}DS {padding}CL1;E{index}:{second}\
         ONE:DC IL2'1';BACK:DC IL2'-2';K{index}:DC AL2({});C{index}:DC IL2'0'",
        constant(index)
    ));
    ObjectModule { category, ..module }
}

fn result(link: &Link, address: u16) -> Option<u16> {
    let mut system = System::new(Machine::new());
    system.machine.set_limit(200_000);
    let placement = Placement {
        address: Some(address),
        unit: None,
    };
    let stop = system
        .run(link.load_module()?, placement, &mut Vec::<String>::new())
        .ok()?;
    (stop == Stop::EndOfJob)
        .then(|| crate::object::address_at(system.machine.storage(), address.into()))
}

/// Checks random programs under random statements, and gives how many links had overlays.
fn check(statements: impl Strategy<Value = String>, may_warn: bool) -> usize {
    let cases = std::env::var("PROPTEST_CASES").map_or(24, |cases| cases.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1976),
        failure_persistence: None,
        ..Config::default()
    };
    let overlaid = Cell::new(0);
    let checked = TestRunner::new(config).run(&(program(), statements), |(parts, statements)| {
        let mut model = Model {
            parts: &parts,
            counters: vec![0; parts.len()],
            sum: 0,
        };
        model.run((0, 0), 1);
        let modules = Vec::from_iter(
            parts
                .iter()
                .enumerate()
                .map(|(index, part)| module(index, part)),
        );
        let size: usize = modules
            .iter()
            .map(|module| usize::from(module.length))
            .sum();
        for pages in
            [4, 16, 20, 24, 28, 80].map(|parts_of_32| (size * parts_of_32 / 32 / 256).max(1))
        {
            let core = format!("CORE-{}{}K", ["0", "Q", "H", "T"][pages % 4], pages / 4);
            let link = linked(&format!("OPTIONS {core};{statements}"), &modules);
            let has = |id: &str| ids(&link).iter().any(|found| found == id);
            prop_assert_eq!(has("OL027"), link.core_used().unwrap() > pages * 256);
            prop_assert!(
                may_warn || !has("OL036"),
                "{} {:?}",
                core,
                complaints(&link)
            );
            overlaid.set(overlaid.get() + usize::from(layout(&link).contains('|')));
            for address in [ORIGIN, 0x2345].into_iter().filter(|_| !has("OL036")) {
                prop_assert_eq!(
                    result(&link, address),
                    Some(model.sum),
                    "{} {}",
                    core,
                    layout(&link)
                );
            }
        }
        Ok(())
    });
    checked.unwrap();
    overlaid.get()
}

#[test]
fn an_automatic_design_is_always_safe() {
    assert!(check(Just(String::new()), false) > 50);
}

#[test]
fn a_users_design_is_safe_or_draws_a_warning() {
    let statement = prop_oneof![
        (1..12, 1..12).prop_map(|(a, b)| format!("GROUP NAME-'M{a},M{b}'")),
        (1..12).prop_map(|a| format!("GROUP NAME-M{a},AREA-USER")),
        (1..12, 0..10).prop_map(|(a, value)| format!("CATEGORY NAME-M{a},VALUE-{value}")),
    ];
    let statements = prop::collection::vec(statement, 1..5).prop_map(|list| list.join(";"));
    assert!(check(statements, true) > 50);
}
