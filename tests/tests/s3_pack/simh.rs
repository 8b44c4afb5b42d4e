//! SIMH's `system3` reads our packs.

use std::process::Command;

use super::*;

#[test]
#[ignore = "needs SIMH"]
fn simh_boots_a_pack_and_reads_its_label_and_directory() {
    let folder = workshop();
    #[rustfmt::skip]
    let program = [
        0x31, 0xA6, 0x00, 0x25, // LIO   the control field's address
        0x31, 0xA4, 0x00, 0x27, // LIO   the data address
        0xF3, 0xA1, 0x00,       // SIO   read the label
        0x31, 0xA6, 0x00, 0x29, // LIO   the seek's control field
        0xF3, 0xA0, 0x00,       // SIO   seek
        0x31, 0xA6, 0x00, 0x2B, // LIO   the directory's control field
        0x31, 0xA4, 0x00, 0x2D, // LIO   the data address
        0xF3, 0xA1, 0x00,       // SIO   read the directory
        0xF0, 0x7C, 0x63,       // HPL
        0, 0, 0, 0,
        0x00, 0x2E, 0x10, 0x00, 0x00, 0x32, 0x00, 0x36, 0x11, 0x00,
        0, 0, 0x08, 0,          // cylinder 0, sector 2
        0, 0, 0x81, 52,         // head 1, 52 cylinders on
        0, 52, 0x80, 0,         // cylinder 52, head 1, sector 0
    ];
    folder.write("ipl", program);
    run(&folder, "s3 pack init boot.pack --name BOOT --ipl ipl").succeeds();
    run(&folder, "s3 pack put boot.pack double.obj").succeeds();
    folder.write(
        "script",
        "attach r1 boot.pack\nboot r1\nexamine 1000-1006\nexamine 1100-1106\nquit\n",
    );
    let mut simh = Command::new("system3");
    let output = simh
        .arg("script")
        .current_dir(folder.path(""))
        .stdin(Stdio::null())
        .output();
    let output = String::from_utf8(output.unwrap().stdout).unwrap();
    let bytes = Vec::from_iter(
        output
            .lines()
            .filter_map(|line| Some(line.split_once(":\t")?.1.trim())),
    );
    // "VOLBOOT", then "RDOUBLE".
    assert_eq!(bytes.concat(), "E5D6D3C2D6D6E3D9C4D6E4C2D3C5", "{output}");
}
