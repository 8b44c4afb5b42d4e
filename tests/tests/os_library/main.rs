//! OS/360 load libraries: `os list`, `os fetch` and `os link`.

mod command;
mod containers;
mod hercules;
mod link;
mod overlay;

use lommon_field::hex;
use lommon_media::date::Moment;
use lommon_os::fetch;
use lommon_os::library::Update;
use lommon_os::link::{Error, Input, Linked, Options};
use lommon_os::module::LoadModule;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

/// The object deck of a source whose statements are split by `;`.
fn deck(source: &str) -> Vec<u8> {
    let source = source.replace(';', "\n");
    let assembly = lommon_s360::asm::assemble("test.asm", source.as_bytes(), &Default::default());
    assembly.into_result().unwrap().as_bytes().to_vec()
}

/// Links inputs whose lines are split by `;`. One that ends with END is assembled first.
fn try_link(inputs: &[&str], options: &Options) -> Result<Linked, Error> {
    let inputs = inputs.iter().zip(1..).map(|(text, number)| {
        let bytes = match text.rsplit(';').next().unwrap().starts_with(" END") {
            true => deck(text),
            false => text.replace(';', "\n").into_bytes(),
        };
        Input::new(format!("input{number}"), bytes)
    });
    lommon_os::link::link(&Vec::from_iter(inputs), options)
}

fn link_with(inputs: &[&str], options: &Options) -> LoadModule {
    try_link(inputs, options).unwrap().modules.remove(0).module
}

fn link(inputs: &[&str]) -> LoadModule {
    link_with(inputs, &Options::default())
}

#[track_caller]
fn assert_refused(inputs: &[&str], words: &str) {
    let error = try_link(inputs, &Options::default())
        .unwrap_err()
        .to_string();
    assert!(error.contains(words), "no {words:?} in {error}");
}

/// The numbers of the first module's messages.
fn messages(inputs: &[&str], options: &Options) -> Vec<&'static str> {
    let linked = try_link(inputs, options).unwrap();
    linked.modules[0].messages.iter().map(|it| it.id).collect()
}

/// An XMIT library of what the inputs link to.
fn xmit(inputs: &[&str]) -> Vec<u8> {
    let mut update = Update::open("new.xmi", &[]).unwrap();
    for module in &try_link(inputs, &Options::default()).unwrap().modules {
        update.add(module).unwrap();
    }
    update.to_bytes(Moment::from_unix_time(0).unwrap()).unwrap()
}

/// A module's storage after these segments were loaded, with the module at `address`.
fn storage(module: &LoadModule, address: u32, segments: &[u8]) -> Vec<u8> {
    let mut area = vec![0; module.size() as usize];
    for &segment in segments {
        fetch::segment(module, segment, address, &mut area).unwrap();
    }
    area
}

/// Bytes as hex, a word at a time.
fn words(bytes: &[u8]) -> String {
    Vec::from_iter(bytes.chunks(4).map(hex::encode)).join(" ")
}

fn word(storage: &[u8], at: u32) -> u32 {
    u32::from_be_bytes(*storage[at as usize..].first_chunk().unwrap())
}

/// Each section as `NAME/SEGMENT@ADDRESS`.
fn places(module: &LoadModule) -> String {
    let sections = module.sections();
    let places = sections.map(|it| format!("{}/{}@{:X}", it.label(), it.segment, it.address));
    Vec::from_iter(places).join(" ")
}

fn seeded(cases: u32) -> TestRunner {
    let config = Config {
        cases,
        failure_persistence: None,
        ..Config::default()
    };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}
