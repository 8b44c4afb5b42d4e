//! Runs the decks in `cases/`. Each starts with lines that say how to run it and what to expect:
//!
//! - `# console LINE` and `# supervisor LINE`: a line of the file of that flag
//! - `# prints TEXT`: in the output, after the text before it; `# lacks TEXT`: nowhere in it
//! - `# codes 10 20`: the jobs' cancel codes, from Figure 52 of Y24-5017
//! - `# status 1`: the exit status, if it is not 0

use std::fs;

use lommon_tests::{project_file, scratch};

fn check(name: &str) {
    let case = fs::read_to_string(project_file(&format!(
        "tests/tests/dos_run/cases/{name}.case"
    )))
    .unwrap();
    let notes = |key: &str| -> Vec<&str> {
        let prefix = format!("# {key} ");
        case.lines()
            .filter_map(|line| line.strip_prefix(&prefix))
            .collect()
    };
    let scratch = scratch!();
    let cards: Vec<_> = case
        .lines()
        .filter(|line| !line.starts_with("# "))
        .collect();
    scratch.write("job", cards.join("\n"));
    let mut arguments = vec![
        "dos",
        "run",
        "job",
        "--json",
        "--max-instructions",
        "100000",
    ];
    for (flag, file) in [("--console", "console"), ("--supervisor", "supervisor")] {
        if !notes(file).is_empty() {
            scratch.write(file, notes(file).join("\n"));
            arguments.extend([flag, file]);
        }
    }
    let run = scratch.run(&arguments);
    let result = run.json();
    let lines = result["output"].as_array().unwrap().iter();
    let output = lines
        .map(|line| line.as_str().unwrap())
        .collect::<Vec<_>>()
        .join("\n");

    let mut rest = output.as_str();
    for text in notes("prints") {
        let found = rest.split_once(text);
        rest = found
            .unwrap_or_else(|| panic!("`{text}` is missing from:\n{output}"))
            .1;
    }
    for text in notes("lacks") {
        assert!(!output.contains(text), "`{text}` is in:\n{output}");
    }
    if let [codes] = notes("codes")[..] {
        let jobs = result["jobs"].as_array().unwrap().iter();
        let found = jobs.filter_map(|job| Some(format!("{:02X}", job["cancel_code"].as_u64()?)));
        assert_eq!(found.collect::<Vec<_>>().join(" "), codes);
    }
    let status = notes("status").first().map_or(0, |it| it.parse().unwrap());
    assert_eq!(run.status, Some(status), "{}", run.stderr);
}

macro_rules! cases {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            check(&stringify!($name).replace('_', "-"));
        }
    )*};
}

cases!(
    assignments,
    calls,
    cancels,
    checkpoint,
    console,
    dumps,
    exits,
    file_protection,
    foreground,
    holds,
    labels,
    queue,
    recovery,
    statements,
    system_files,
    transients,
    warning_counts
);
