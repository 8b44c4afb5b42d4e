//! Running a program on SIMH's `system3`. The benchmark uses this too.

use std::ops::Range;
use std::process::{Command, Stdio};

use lommon_tests::Scratch;

/// Commands that put bytes in storage. Without leading zeros, SIMH reads some numbers as names.
pub fn deposit(address: usize, bytes: &[u8]) -> String {
    let command = |(offset, byte)| format!("d 0{:X} 0{byte:02X}\n", address + offset);
    bytes.iter().enumerate().map(command).collect()
}

/// Runs commands in a scratch folder, and gives some storage as it is after them.
pub fn storage_after(scratch: &Scratch, commands: &str, range: Range<usize>) -> Vec<u8> {
    let examine = format!("e 0{:X}-0{:X}\nq\n", range.start, range.end - 1);
    scratch.write("simh.ini", format!("{commands}\n{examine}"));
    let mut command = Command::new("system3");
    command.arg("simh.ini").current_dir(scratch.path(""));
    let output = command
        .stdin(Stdio::null())
        .output()
        .expect("SIMH's system3 is installed");
    let output = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.contains("HALT instruction"),
        "SIMH did not halt: {output:.300}"
    );
    let byte = |line: &str| u8::from_str_radix(line.split_once(":\t")?.1.trim(), 16).ok();
    let bytes: Vec<_> = output.lines().filter_map(byte).collect();
    assert_eq!(bytes.len(), range.len(), "{output:.300}");
    bytes
}

/// The storage image, from address 0, of a program that needs no linking.
pub fn image(source: &str) -> Vec<u8> {
    let assembly = lommon_s3::asm::assemble("program", source.as_bytes());
    let module = assembly
        .into_result()
        .unwrap_or_else(|errors| panic!("{errors}"));
    let mut image = vec![0; usize::from(module.start) + usize::from(module.length)];
    for text in module.text {
        image[text.address.into()..][..text.bytes.len()].copy_from_slice(&text.bytes);
    }
    image
}
