//! Follows the manual's pages as a reader would.

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use lommon_codegen::{Source, Specs};
use lommon_tests::{Scratch, project_file, scratch};

/// A fenced block of a page.
struct Block {
    language: String,
    /// The file that the words before it say to save it as.
    file: Option<String>,
    text: String,
}

fn blocks(page: &str) -> Vec<Block> {
    let page = fs::read_to_string(project_file(page)).unwrap();
    let pieces: Vec<&str> = page.split("\n```").collect();
    let block = |&[before, block]: &[&str; 2]| {
        let (language, text) = block.split_once('\n').unwrap();
        let named = before
            .trim_end()
            .strip_suffix("`:")
            .and_then(|it| it.rsplit_once(" as `"));
        Block {
            language: language.to_owned(),
            file: named.map(|(_, file)| file.to_owned()),
            text: format!("{text}\n"),
        }
    };
    pieces.as_chunks().0.iter().map(block).collect()
}

/// What a shell command prints, on both streams, with `lommon` on the path.
fn shell(scratch: &Scratch, command: &str) -> String {
    let path = format!(
        "{}:{}",
        scratch.path("bin").display(),
        std::env::var("PATH").unwrap()
    );
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1; {command}")]);
    shell
        .current_dir(scratch.path(""))
        .env("PATH", path)
        .env("LC_ALL", "C");
    String::from_utf8(shell.output().unwrap().stdout).unwrap()
}

/// Saves the page's files and runs its commands, which must print what it shows.
fn follow(page: &str) {
    let scratch = scratch!();
    fs::create_dir(scratch.path("bin")).unwrap();
    symlink(
        env!("CARGO_BIN_EXE_lommon-under-test"),
        scratch.path("bin/lommon"),
    )
    .unwrap();
    symlink(project_file("examples"), scratch.path("examples")).unwrap();
    let mut commands = 0;
    for block in blocks(page) {
        if let Some(file) = &block.file {
            scratch.write(file, &block.text);
        } else if block.language == "console" {
            for step in format!("\n{}", block.text).split("\n$ ").skip(1) {
                let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
                let printed = shell(&scratch, command).replace("\r\n", "\n");
                assert_eq!(printed.trim_end(), shown.trim_end(), "{page}: {command}");
                commands += 1;
            }
        }
    }
    assert!(commands > 0, "{page} has no commands");
}

#[test]
fn the_tutorial_runs_as_shown() {
    follow("docs/tutorial.md");
}

#[test]
fn the_references_run_as_shown() {
    follow("docs/spec/copybooks.md");
    follow("docs/spec/grammars.md");
    follow("docs/spec/documentation.md");
}

#[test]
fn the_pipeline_example_runs_as_shown() {
    follow("examples/pipeline/README.md");
}

#[test]
fn every_spec_in_the_references_passes_the_check() {
    let mut specs = 0;
    for entry in fs::read_dir(project_file("docs/spec")).unwrap() {
        let page = format!("docs/spec/{}", entry.unwrap().file_name().display());
        for block in blocks(&page).into_iter().filter(|it| it.language == "yaml") {
            let checked = Specs::load(&[Source::new(&page, block.text)]);
            let rust = checked.unwrap_or_else(|error| panic!("{error}")).rust();
            assert!(rust.contains("pub mod "), "{page}");
            specs += 1;
        }
    }
    assert!(specs >= 10, "only {specs} examples were found");
}
