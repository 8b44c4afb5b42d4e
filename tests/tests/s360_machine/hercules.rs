//! Runs a storage image on Hercules, as a System/370 in the mode that is most like a System/360.

use std::fs::{self, File};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use lommon_s360::asm::{Options, assemble};
use lommon_tests::Scratch;

/// Both machines get this much storage, in megabytes.
pub const MEGABYTES: u32 = 8;

/// Assembles a program into a storage image that starts at address 0.
#[track_caller]
pub fn image(source: &str) -> Vec<u8> {
    let assembly = assemble("test.asm", source.as_bytes(), &Options::default());
    let deck = assembly
        .into_result()
        .unwrap_or_else(|errors| panic!("{errors}"));
    let ends = deck
        .module()
        .sections()
        .map(|section| section.address + section.length);
    let mut image = vec![0; ends.max().expect("a section") as usize];
    for text in &deck.module().text {
        image[text.address as usize..][..text.bytes.len()].copy_from_slice(&text.bytes);
    }
    image
}

/// The same storage after Hercules has run it from the PSW at 0 to a disabled wait. `devices` are
/// lines of its configuration.
pub fn storage_after(scratch: &Scratch, image: &[u8], devices: &str) -> Vec<u8> {
    scratch.write("hercules.image", image);
    run(
        scratch,
        "loadcore hercules.image 0\nrestart",
        image.len(),
        devices,
    )
}

/// Gives Hercules commands that lead to a disabled wait, and returns the start of storage.
pub fn run(scratch: &Scratch, commands: &str, length: usize, devices: &str) -> Vec<u8> {
    // It wants at least one device, and opens its console port only for a terminal.
    let machine = format!("ARCHMODE S/370\nMAINSIZE {MEGABYTES}\nNUMCPU 1\nOSTAILOR QUIET");
    let rest = "CODEPAGE 819/037\nCNSLPORT 127.0.0.1:33271\n06FF 1403 unused.txt";
    scratch.write("hercules.cnf", format!("{machine}\n{rest}\n{devices}\n"));
    scratch.write(
        "hercules.rc",
        format!("hao tgt HHCCP011I\nhao cmd script done.rc\n{commands}\n"),
    );
    // The message comes a moment before the CPU has stopped.
    scratch.write(
        "done.rc",
        format!(
            "pause 1\nsavecore hercules.saved 0 {:X}\nquit\n",
            length - 1
        ),
    );
    // Hercules 3.13 now and then stalls as it starts.
    let saved = (0..3).find_map(|_| attempt(scratch).filter(|saved| saved.len() == length));
    saved.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&scratch.read("hercules.log"))))
}

fn attempt(scratch: &Scratch) -> Option<Vec<u8>> {
    let log = File::create(scratch.path("hercules.log")).expect("a log");
    let mut command = Command::new("hercules");
    command
        .args(["-d", "-f", "hercules.cnf"])
        .current_dir(scratch.path(""));
    command
        .stdin(Stdio::null())
        .stderr(log.try_clone().expect("a log"))
        .stdout(log);
    let mut hercules = Running(command.spawn().expect("Hercules is installed"));
    let deadline = Instant::now() + Duration::from_secs(30);
    while hercules.0.try_wait().expect("a status").is_none() && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(10));
    }
    let saved = fs::read(scratch.path("hercules.saved")).ok()?;
    fs::remove_file(scratch.path("hercules.saved")).expect("a file");
    Some(saved)
}

/// A process that ends when this is dropped, whatever else happens.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
