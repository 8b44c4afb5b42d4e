//! A newcomer who leaves out a step is told which.

use std::os::unix::fs::PermissionsExt;

use lommon_tests::scratch;

#[test]
fn a_missing_step_is_named() {
    let folder = scratch!();
    folder.write("a.asm", "A START 0\n DC XL1'1'\n END\n");
    folder.write("a.ocl", "// LOAD A,F1\n// RUN\n");
    folder.run_line("s3 asm a.asm -o s3.obj").succeeds();
    folder.run_line("s360 asm a.asm -o s360.obj").succeeds();
    for (command, step) in [
        ("s3 exec s3.obj", "lommon s3 link"),
        ("s3 run a.ocl --pack F1=new.pack", "lommon s3 pack init"),
        ("os run s360.obj A", "lommon os link"),
    ] {
        folder.run_line(command).fails(&[step]);
    }
}

#[test]
fn an_example_script_can_be_run() {
    let folder = scratch!();
    folder.run(&["examples", "demo"]).succeeds();
    let runs = |name| folder.path(name).metadata().unwrap().permissions().mode() & 0o100 != 0;
    assert!(runs("demo/pipeline/wages.sh") && !runs("demo/pipeline/README.md"));
}
