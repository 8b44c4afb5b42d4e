//! The jobs in examples/.

use super::*;

#[test]
fn the_report_runs_in_overlays_and_adds_up() {
    let job = project_file("examples/report/report.ocl");
    let output = scratch!().run(&["s3", "run", &job]).succeeds().stdout;
    for words in [
        " 3   U ",
        "THE TOTAL CORE USED BY STOCK IS 1024 DECIMAL",
        "96-COLUMN CARDS, BOX   640        4.75    3,040.00\n",
        "PRINTER RIBBON         112        8.95    1,002.40\n",
        // 3040 + 4200 + 1002.40 + 1564 + 487.50 + 330
        "VALUE OF ALL STOCK, IN DOLLARS           10,623.90\n",
        "FANFOLD PAPER, CASE    14% **************\n",
    ] {
        assert!(output.contains(words), "no {words:?} in\n{output}");
    }
}

#[test]
fn the_trace_names_the_modules_that_the_job_linked() {
    let job = project_file("examples/report/report.ocl");
    let arguments = ["s3", "run", &job, "--trace", "--max-instructions", "80"];
    scratch!()
        .run(&arguments)
        .fails(&["HEADNG", "OVLFRTN", "limit of 80"]);
}

#[test]
fn the_procedures_leave_a_program_on_the_pack() {
    let scratch = scratch!();
    let job = std::fs::read(project_file("examples/procedure/procedure.ocl")).unwrap();
    for pack in ["f1.pack", "r1.pack"] {
        scratch.run(&["s3", "pack", "init", pack]).succeeds();
    }
    for _ in 0..2 {
        let done = run(&scratch, &job, "--pack F1=f1.pack --pack R1=r1.pack").succeeds();
        assert!(done.stdout.contains("UNIT-F1,RETAIN-R,LIBRARY-O"));
    }
    let later = run(&scratch, ocl(" LOAD HELLO,F1; RUN"), "--pack F1=f1.pack").succeeds();
    assert!(later.stdout.contains("\nHELLO FROM THE DISK\n"));
}
