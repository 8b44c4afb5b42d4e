//! `lommon s3 pack`, on the files of `examples/s3-library`.

#[cfg(unix)]
mod kill;
mod simh;

use std::fs;
use std::process::Stdio;

use lommon_tests::{Run, Scratch, project_file, scratch};

fn run(folder: &Scratch, line: &str) -> Run {
    folder.run(&Vec::from_iter(line.split(' ')))
}

/// A folder with the example's files, `double.obj`, and an empty `work.pack`.
fn workshop() -> Scratch {
    let folder = scratch!();
    for name in ["double.asm", "backup.ocl"] {
        folder.write(
            name,
            fs::read(project_file(&format!("examples/s3-library/{name}"))).unwrap(),
        );
    }
    run(&folder, "s3 asm double.asm -q -o double.obj").succeeds();
    run(&folder, "s3 pack init work.pack --name WORK").succeeds();
    folder
}

/// Each member's library and name.
fn members(folder: &Scratch, pack: &str) -> Vec<String> {
    let listing = run(folder, &format!("s3 pack list {pack} --json"))
        .succeeds()
        .json();
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    let members = listing["members"].as_array().unwrap().iter();
    members
        .map(|member| text(&member["library"]) + " " + &text(&member["name"]))
        .collect()
}

#[test]
fn the_example_backs_up_a_pack() {
    let folder = workshop();
    run(&folder, "s3 pack put work.pack double.asm double.obj").succeeds();
    run(&folder, "s3 pack init backup.pack --name BACKUP").succeeds();
    let job = run(
        &folder,
        "s3 run backup.ocl --pack F1=work.pack --pack R1=backup.pack",
    )
    .succeeds();
    assert!(
        job.stdout
            .contains("OBJECT LIBRARY: 215 OF 216 SECTORS FREE, 287 ENTRIES FREE")
    );
    assert_eq!(members(&folder, "backup.pack"), ["S OLDSRC", "R DOUBLE"]);
}

#[test]
fn members_come_back_as_files_and_as_decks() {
    let folder = workshop();
    run(&folder, "s3 link double.obj -o double.load").succeeds();
    run(
        &folder,
        "s3 pack put work.pack double.asm backup.ocl double.obj double.load",
    )
    .succeeds();
    run(&folder, "s3 pack get work.pack DOUBLE").fails(&["S and R and O", "--library"]);
    run(&folder, "s3 pack get work.pack --cards -o all.cards").succeeds();
    run(&folder, "s3 pack init copy.pack --name WORK").succeeds();
    run(&folder, "s3 pack put copy.pack all.cards").succeeds();
    assert!(folder.read("copy.pack") == folder.read("work.pack"));

    run(&folder, "s3 pack get copy.pack --dir out").succeeds();
    assert_eq!(folder.read("out/DOUBLE.src"), folder.read("double.asm"));
    assert_eq!(folder.read("out/BACKUP.proc"), folder.read("backup.ocl"));
    assert_eq!(folder.read("out/DOUBLE.obj"), folder.read("double.obj"));
    assert_eq!(
        folder.read("out/DOUBLE.load")[256..],
        folder.read("double.load")[256..]
    );
}

#[test]
fn text_is_stored_the_same_however_it_is_saved() {
    let folder = workshop();
    let text = String::from_utf8(folder.read("double.asm")).unwrap();
    folder.write(
        "saved.txt",
        format!("\u{FEFF}{}\r\n  \r\n", text.replace('\n', " \r\n")),
    );
    run(&folder, "s3 pack put work.pack saved.txt").succeeds();
    assert_eq!(
        run(&folder, "s3 pack get work.pack saved")
            .succeeds()
            .stdout,
        text
    );
    run(&folder, "s3 pack put work.pack work.pack").fails(&["not a load module"]);
}

#[test]
fn a_refused_command_changes_nothing() {
    let folder = workshop();
    run(&folder, "s3 pack put work.pack double.obj").succeeds();
    let before = folder.read("work.pack");
    run(&folder, "s3 pack put work.pack double.asm double.obj").fails(&[
        "R DOUBLE",
        "--retain R",
        "6E",
    ]);
    run(&folder, "s3 pack put work.pack double.asm --name TOOLONG").fails(&["TOOLONG"]);
    run(&folder, "s3 pack delete work.pack DOUBLE NONE").fails(&["no member NONE"]);
    run(&folder, "s3 pack init work.pack").fails(&["already exists", "--force"]);
    assert_eq!(
        run(&folder, "s3 pack get work.pack DOUBLE -o work.pack").status,
        Some(2)
    );
    assert!(folder.read("work.pack") == before);
}

#[test]
fn a_damaged_pack_is_named_and_left_alone() {
    let folder = workshop();
    run(&folder, "s3 pack put work.pack double.asm double.obj").succeeds();
    // The object directory follows 8 tracks, 80 of source and 17 of work areas.
    let sector = 105 * 24;
    let mut damaged = folder.read("work.pack");
    damaged[sector * 256..][..256].fill(0);
    folder.write("work.pack", &damaged);
    for command in [
        "list work.pack",
        "put work.pack backup.ocl",
        "delete work.pack DOUBLE",
    ] {
        run(&folder, &format!("s3 pack {command}")).fails(&["work.pack: sector 2520 (C/S 3480)"]);
    }
    let rescued = run(&folder, "s3 pack get work.pack DOUBLE").succeeds();
    assert_eq!(rescued.bytes, folder.read("double.asm"));
    assert!(folder.read("work.pack") == damaged);
}

#[test]
fn a_members_name_never_leaves_the_output_folder() {
    let folder = workshop();
    run(&folder, "s3 pack put work.pack double.asm").succeeds();
    let mut image = folder.read("work.pack");
    // "../A", in the first entry of the source directory.
    image[192 * 256 + 1..][..6].copy_from_slice(&[0x4B, 0x4B, 0x61, 0xC1, 0x40, 0x40]);
    folder.write("work.pack", image);
    run(&folder, "s3 pack get work.pack --dir out").succeeds();
    assert_eq!(folder.read("out/..%2FA.src"), folder.read("double.asm"));
}

#[test]
fn commands_on_one_pack_take_turns() {
    let folder = workshop();
    let start = |name| {
        let mut put = folder.command(&[
            "s3",
            "pack",
            "put",
            "work.pack",
            "double.obj",
            "--name",
            name,
        ]);
        put.stdin(Stdio::null()).spawn().unwrap()
    };
    for mut put in ["A", "B", "C", "D"].map(start) {
        assert!(put.wait().unwrap().success());
    }
    let mut found = members(&folder, "work.pack");
    found.sort();
    assert_eq!(found, ["R A", "R B", "R C", "R D"]);
}
