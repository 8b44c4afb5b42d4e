//! A catalog that is killed leaves the old pack or the new.

use std::process::Command;
use std::time::Instant;

use super::*;

const PUT: [&str; 6] = ["s3", "pack", "put", "work.pack", "double.obj", "backup.ocl"];
const POINTS: u32 = 120;

/// A pack with a temporary module, which the catalog deletes.
fn prepared() -> Scratch {
    let folder = workshop();
    run(
        &folder,
        "s3 pack put work.pack double.obj --name TEMP --retain T",
    )
    .succeeds();
    folder
}

/// A limit on the size of files has the system kill the command at a chosen byte of its write.
#[test]
fn killed_all_through_its_write() {
    let folder = prepared();
    let old = folder.read("work.pack");
    for point in 0..POINTS {
        let blocks = old.len() as u32 / 512 * point / POINTS;
        let mut shell = Command::new("sh");
        shell.args([
            "-c",
            &format!("ulimit -c 0; ulimit -f {blocks}; exec \"$@\""),
            "sh",
        ]);
        shell.arg(folder.command(&[]).get_program()).args(PUT);
        if shell
            .current_dir(folder.path(""))
            .output()
            .unwrap()
            .status
            .success()
        {
            // Some shells count in blocks of 1024 bytes.
            assert!(point >= POINTS / 2);
            folder.write("work.pack", &old);
        }
        assert!(
            folder.read("work.pack") == old,
            "killed after {blocks} blocks"
        );
    }
    folder.run(&PUT).succeeds();
    assert_eq!(members(&folder, "work.pack"), ["P BACKUP", "R DOUBLE"]);
    assert!(!folder.path(".work.pack.lommon-draft").exists());
}

#[test]
fn killed_all_through_its_run() {
    let folder = prepared();
    let (old, start) = (folder.read("work.pack"), Instant::now());
    folder.run(&PUT).succeeds();
    let (whole_run, new) = (start.elapsed(), folder.read("work.pack"));
    for point in 0..POINTS {
        folder.write("work.pack", &old);
        let mut put = folder.command(&PUT).stderr(Stdio::null()).spawn().unwrap();
        std::thread::sleep(whole_run * point / POINTS);
        put.kill().unwrap();
        put.wait().unwrap();
        let left = folder.read("work.pack");
        assert!(left == old || left == new, "killed at point {point}");
    }
}
