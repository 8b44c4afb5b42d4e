//! The OS/360 supervisor and `os run`. The expected behaviour is that of GY28-6612.

mod command;
mod contents;
mod linkage;
mod overlay;
mod storage;
mod tasks;
mod time;

use lommon_media::date::Moment;
use lommon_os::library::{Library, Update};
use lommon_os::link::{self, Input};
use lommon_os::supervisor::{End, Options, Supervisor};
use lommon_s360::asm::{self, System};
use lommon_s360::machine::Script;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

/// The source of a routine that returns register 15. Statements are split by `;`.
///
/// ` IS r,value` stops with an operation exception unless the register holds the value.
fn routine(name: &str, body: &str, data: &str) -> String {
    format!(
        "{name} CSECT; SAVE (14,12); BALR 12,0; USING *,12; ST 13,SAVED+4; LA 13,SAVED;{body};\
         DONE L 13,SAVED+4; RETURN (14,12),RC=(15);SAVED DC 18F'0';{data}; LTORG; END"
    )
}

fn deck(source: &str) -> Vec<u8> {
    let statement = |text: &str| match text.strip_prefix(" IS ").and_then(|it| it.split_once(',')) {
        Some((register, value)) => format!(" C {register},=A({value})\n BE *+6\n DC H'0'\n"),
        None => format!("{text}\n"),
    };
    let source = String::from_iter(source.split(';').filter(|it| !it.is_empty()).map(statement));
    let mut options = asm::Options::default();
    options.system = Some(System::Os);
    match asm::assemble("test.asm", source.as_bytes(), &options).into_result() {
        Ok(deck) => deck.as_bytes().to_vec(),
        Err(error) => panic!("{error}"),
    }
}

/// An XMIT library of sources, which end with END, and of the linkage editor's statements.
fn xmit(inputs: &[&str], options: &link::Options) -> Vec<u8> {
    let inputs = inputs.iter().map(|text| {
        let bytes = match text.ends_with(" END") {
            true => deck(text),
            false => text.replace(';', "\n").into_bytes(),
        };
        Input::new("input", bytes)
    });
    let mut update = Update::open("new.xmi", &[]).unwrap();
    for module in &link::link(&Vec::from_iter(inputs), options)
        .unwrap()
        .modules
    {
        update.add(module).unwrap();
    }
    update.to_bytes(Moment::from_unix_time(0).unwrap()).unwrap()
}

fn library(inputs: &[&str]) -> Library {
    Library::read("new.xmi", &xmit(inputs, &link::Options::default())).unwrap()
}

/// How MAIN ends, and its log with `;` between the lines.
fn run_with(library: &Library, mut options: Options) -> (End, String) {
    options.instruction_limit = 1_000_000;
    let mut operator = Script::default();
    let mut supervisor = Supervisor::start(library, "MAIN", options).unwrap();
    let end = supervisor.run(&mut operator);
    let lines = Vec::from_iter(operator.lines.into_iter().map(|(_, line)| line));
    (end, lines.join(";"))
}

/// Runs the first of these routines, each of which is a member: its name, body and data.
fn run(routines: &[(&str, &str, &str)]) -> (End, String) {
    let member = |&(name, body, data): &(&str, &str, &str)| {
        [routine(name, body, data), format!(" NAME {name}")]
    };
    let inputs = Vec::from_iter(routines.iter().flat_map(member));
    let inputs = Vec::from_iter(inputs.iter().map(String::as_str));
    run_with(&library(&inputs), Options::default())
}

/// The log of routines that must end normally.
#[track_caller]
fn log(routines: &[(&str, &str, &str)]) -> String {
    let (end, log) = run(routines);
    assert!(matches!(end, End::Returned(_)), "{end:#?} after {log}");
    log
}

/// Asserts that a program ends normally, and so that each of its `IS` held.
#[track_caller]
fn assert_holds(body: &str, data: &str) {
    log(&[("MAIN", body, data)]);
}

#[track_caller]
fn assert_abends(code: &str, body: &str, data: &str) {
    match run(&[("MAIN", body, data)]).0 {
        End::Abend(abend) => assert_eq!(abend.code_name(), code, "{body}: {abend}"),
        end => panic!("{body}: {end}"),
    }
}

fn seeded(cases: u32) -> TestRunner {
    let config = Config {
        cases,
        failure_persistence: None,
        max_shrink_iters: 50,
        ..Config::default()
    };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}
