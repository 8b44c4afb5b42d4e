//! The jobs in `examples/`.

use lommon_tests::{project_file, scratch};

fn example(name: &str) -> String {
    project_file(&format!("examples/{name}"))
}

#[test]
fn assemble_link_and_go() {
    let run = scratch!().run(&["dos", "run", &example("dos-assemble/list.job")]);
    let printout = run.succeeds().stdout;
    assert!(
        printout.contains("   1  ADA LOVELACE\n   2  GRACE HOPPER\n"),
        "{printout}"
    );
}

#[test]
fn phases_are_cataloged_in_one_run_and_used_in_the_next() {
    let scratch = scratch!();
    scratch
        .run(&["dos", "sysres", "init", "res.ckd"])
        .succeeds();
    let run = |job: &str| {
        let job = example(&format!("dos-phases/{job}.job"));
        scratch.run(&["dos", "run", "--sysres", "res.ckd", &job])
    };
    run("show").fails(&["1C30A", "line 4"]);
    run("catalog").succeeds();
    let printout = run("show").succeeds().stdout;
    assert!(
        printout.contains("TODAY IS 05/01/67\nTHE JOB IS MONDAY\n"),
        "{printout}"
    );
    assert!(
        run("library")
            .succeeds()
            .stdout
            .contains("R1       EQU   1")
    );
    run("show").fails(&["0S05I", "SHOWJOB"]);
    let copier = "// EXEC ASSEMBLY\n COPY REGS\n LR R1,R1\n END\n";
    scratch
        .pipe(&["dos", "run", "--sysres", "res.ckd"], copier)
        .succeeds();
}

#[test]
fn a_foreground_program_runs_beside_a_job() {
    let (job, operator) = (
        example("dos-foreground/both.job"),
        example("dos-foreground/operator.txt"),
    );
    let printout = scratch!()
        .run(&["dos", "run", &job, "--console", &operator])
        .succeeds()
        .stdout;
    let typed: Vec<_> = printout
        .lines()
        .filter(|line| ["F1 TICK", "BG COUNTED"].contains(line))
        .collect();
    assert_eq!(typed, ["F1 TICK", "BG COUNTED", "F1 TICK", "F1 TICK"]);
}
