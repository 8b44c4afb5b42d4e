//! The dump of an abnormal end. It shows as much as can be read of queues that are damaged.

use std::ops::Range;

use lommon_field::hex;
use lommon_specs::os::{SaveArea, TCB_ADDRESS};
use lommon_specs::s360::ADDRESS_MASK;

use super::request_blocks::{RB_SIZE, size_of_rb};
use super::{Abend, Service, Supervisor};

const BYTES_PER_LINE: usize = 32;

/// The most lines that a queue is given.
const MOST_BLOCKS: usize = 100;

impl Supervisor<'_> {
    /// The instruction that caused the last interruption.
    pub(super) fn address_of_interruption(&self) -> u32 {
        let psw = self.machine.psw();
        psw.address().wrapping_sub(2 * u32::from(psw.length_code())) & ADDRESS_MASK
    }

    pub(super) fn place_of_interruption(&self) -> String {
        self.place(self.address_of_interruption())
    }

    /// An address, with the module and the section that hold it.
    fn place(&self, address: u32) -> String {
        let address = address & ADDRESS_MASK;
        let programs = self.programs().unwrap_or_default();
        match programs.iter().find_map(|&rb| self.place_in(rb, address)) {
            Some(place) => format!("{address:06X} ({place})"),
            None => format!("{address:06X}"),
        }
    }

    fn place_in(&self, rb: u32, address: u32) -> Option<String> {
        let (block, origin) = (self.rb(rb).ok()?, rb + RB_SIZE);
        let offset = address.checked_sub(origin);
        let offset = offset.filter(|_| address < rb + size_of_rb(block))?;
        let module = self.modules.get(&block.name().to_string())?;
        let is_present = |segment| {
            !module.attributes().overlay() || matches!(self.has_segment(origin, segment), Ok(true))
        };
        let mut sections = module.sections();
        let section = sections
            .find(|it| offset.wrapping_sub(it.address) < it.length && is_present(it.segment))?;
        let place = format!("{}+{:X}", section.label(), offset - section.address);
        Some(match section.name == module.name() {
            true => place,
            false => format!("{place} in {}", module.name()),
        })
    }

    pub(super) fn dump(&self, abend: &Abend) -> Vec<String> {
        let mut lines = vec![abend.to_string()];
        let mut parts = vec![
            ("PSW AND REGISTERS", Ok(self.register_lines())),
            ("ACTIVE REQUEST BLOCKS", self.rb_lines(self.active_rbs())),
            ("LOADED PROGRAMS", self.rb_lines(self.loaded_rbs())),
            ("SAVE AREAS", Ok(self.save_area_lines())),
            ("FREE AREAS", self.free_area_lines()),
        ];
        if self.options.full_dump {
            parts.push(("STORAGE", Ok(self.storage_lines())));
        }
        for (title, part) in parts {
            let part = part.unwrap_or_else(|_| vec!["damaged".to_owned()]);
            if !part.is_empty() {
                lines.extend([String::new(), title.to_owned()]);
                lines.extend(part.iter().map(|line| format!("  {line}")));
            }
        }
        lines
    }

    fn register_lines(&self) -> Vec<String> {
        let context = self.machine.context();
        let psw = words(&context.psw.0.to_be_bytes());
        let mut lines = vec![format!("PSW     {psw}  TCB {TCB_ADDRESS:06X}")];
        let address = self.address_of_interruption();
        let length = 2 * usize::from(context.psw.length_code());
        if let Ok(code @ [_, ..]) = self.machine.read(address, length) {
            lines.push(format!("CODE    {}", hex::encode(code)));
        }
        let general = context.registers.map(u32::to_be_bytes);
        let floats = context.floats.map(u64::to_be_bytes);
        for (name, bytes) in [
            ("R0-R7 ", general[..8].as_flattened()),
            ("R8-R15", general[8..].as_flattened()),
            ("F0-F6 ", floats.as_flattened()),
        ] {
            lines.push(format!("{name}  {}", words(bytes)));
        }
        lines
    }

    fn rb_lines(&self, queue: Service<Vec<u32>>) -> Service<Vec<String>> {
        let line = |rb: u32| {
            let block = self.rb(rb)?;
            let kind = block.status().kind().name().unwrap_or("unknown");
            let mut line = format!(
                "{rb:06X}  {:8}  {:14}  size {:06X}  entry {:06X}",
                block.name().to_string(),
                kind.replace('_', " "),
                size_of_rb(block),
                block.entry()
            );
            if block.uses() > 0 {
                line += &format!("  uses {}", block.uses());
            }
            if block.status().active() && rb != self.current_rb()? {
                line += &format!("  resumes at {}", self.place(block.psw() as u32));
            }
            Ok(line)
        };
        queue?.into_iter().take(MOST_BLOCKS).map(line).collect()
    }

    /// From register 13 back to the first.
    fn save_area_lines(&self) -> Vec<String> {
        let (mut lines, mut seen) = (Vec::new(), Vec::new());
        let mut address = self.address_in(13);
        while self.check_own(address, SaveArea::SIZE).is_ok()
            && !seen.contains(&address)
            && seen.len() < MOST_BLOCKS
            && let Ok(area) = self.block(address).map(SaveArea::from_array)
        {
            lines.push(format!(
                "{address:06X}  entry {}  returns to {}",
                self.place(area.entry()),
                self.place(area.return_address())
            ));
            seen.push(address);
            address = area.previous() & ADDRESS_MASK;
        }
        lines
    }

    fn free_area_lines(&self) -> Service<Vec<String>> {
        let line =
            |it: &Range<u32>| format!("{:06X}-{:06X}  {} bytes", it.start, it.end - 1, it.len());
        Ok(self
            .free_areas()?
            .iter()
            .take(MOST_BLOCKS)
            .map(line)
            .collect())
    }

    /// All of storage, with a run of equal lines shown once.
    fn storage_lines(&self) -> Vec<String> {
        let rows = Vec::from_iter(self.machine.storage().chunks(BYTES_PER_LINE));
        let (mut lines, mut address) = (Vec::new(), 0);
        for run in rows.chunk_by(|one, other| one == other) {
            let text = self.options.code_page.decode_text(run[0]);
            let text = text.replace(|it: char| it != ' ' && !it.is_ascii_graphic(), ".");
            lines.push(format!("{address:06X}  {}  *{text:32}*", words(run[0])));
            address += run.len() * BYTES_PER_LINE;
            if run.len() > 1 {
                lines.push(format!("        the same up to {:06X}", address - 1));
            }
        }
        lines
    }
}

fn words(bytes: &[u8]) -> String {
    Vec::from_iter(bytes.chunks(size_of::<u32>()).map(hex::encode)).join(" ")
}
