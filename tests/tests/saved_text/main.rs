//! A file as people save it gives the same result as a clean one, in every command that reads text.
//!
//! The expected codes are those of the machines' instruction formats and of code page 037, in
//! which CAFÉ is X'C3C1C671'.

mod ambiguous;
mod forms;
mod jobs;

use lommon_field::hex;
use lommon_tests::{Run, Scratch};

use forms::{FORMS, Kind, WINDOWS_1252};

/// A command that reads the file `input`.
struct Job {
    command: &'static str,
    kind: Kind,
    input: &'static str,
    /// The part of what it did that does not echo the input.
    result: fn(&Run, &Scratch) -> String,
    /// What a right result holds.
    holds: &'static [&'static str],
}

impl Job {
    /// Runs the clean file, and then each form of it.
    fn check(&self, folder: &Scratch) {
        let (clean, diagnostics) = self.run(folder, "the clean file", self.input.into());
        for part in self.holds {
            assert!(clean.contains(part), "no {part} in {clean}");
        }
        for form in FORMS.iter().filter(|form| form.suits <= self.kind) {
            let (result, mut stderr) = self.run(folder, form.name, (form.save)(self.input));
            assert_eq!(result, clean, "{}", form.name);
            if form.name == WINDOWS_1252 {
                let (warning, rest) = stderr.split_once('\n').expect("a warning");
                assert!(warning.contains("Windows-1252") && warning.contains("CAFÉ"));
                stderr = rest.to_owned();
            }
            assert_eq!(stderr, diagnostics, "{}", form.name);
        }
    }

    fn run(&self, folder: &Scratch, form: &str, content: Vec<u8>) -> (String, String) {
        folder.write("input", &content);
        folder.write("templates/page.txt", content);
        let run = folder.run_line(self.command);
        assert_eq!(run.status, Some(0), "{form}: {}{}", run.stdout, run.stderr);
        ((self.result)(&run, folder), run.stderr)
    }
}

fn printed(run: &Run, _: &Scratch) -> String {
    run.stdout.clone()
}

fn written(run: &Run, _: &Scratch) -> String {
    hex::encode(&run.bytes)
}

/// The lines that the job's own program printed.
fn said(run: &Run, _: &Scratch) -> String {
    let lines = run.stdout.lines().map(str::trim);
    lines.filter(|line| line.starts_with("CAF")).collect()
}
