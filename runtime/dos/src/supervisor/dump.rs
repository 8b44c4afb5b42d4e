//! Storage dumps: on SYSLST for the background, and on SYS000 for a foreground program.

use std::ops::Range;

use lommon_field::{CodePage, hex};
use lommon_s360::machine::Context;
use lommon_specs::dos::COMREG_ADDRESS;
use lommon_specs::dos::jcl::Area;
use lommon_specs::s360::ADDRESS_MASK;

use super::{Outcome, SYSLST, Supervisor};
use crate::ipl::Class;
use crate::printout::NEW_PAGE;

const WORD: usize = size_of::<u32>();
const LINE_BYTES: usize = 8 * WORD;

impl Supervisor<'_> {
    /// Prints the registers, the supervisor and the partition.
    pub(super) fn dump(&mut self, area: Area, name: &str, context: &Context) -> Outcome {
        let mut lines = vec![format!("{NEW_PAGE}{name:<8}  {}", self.comreg().job_date())];
        lines.extend(register_lines(context));
        lines.push(format!("COMREG  {COMREG_ADDRESS:06X}"));
        for range in [0..self.end(), self.storage_of(area)] {
            lines.push(String::new());
            lines.extend(storage_lines(self.machine.storage(), range));
        }
        self.print_dump(area, &lines)
    }

    /// PDUMP: `limits` is the address of the first and the last address.
    pub(super) fn partial_dump(&mut self, area: Area, limits: u32) -> Outcome {
        let first = self.machine.word(limits)? & ADDRESS_MASK;
        let last = self.machine.word(limits + WORD as u32)? & ADDRESS_MASK;
        let range = first..(last + 1).min(self.machine.storage_size());
        let mut lines = register_lines(&self.machine.context());
        lines.extend(storage_lines(self.machine.storage(), range));
        self.print_dump(area, &lines)
    }

    fn print_dump(&mut self, area: Area, lines: &[String]) -> Outcome {
        let can_print = |&lub: &u8| {
            self.device_of(lub)
                .is_some_and(|it| matches!(self.class(it), Class::Printer | Class::Tape))
        };
        let lub = match area {
            Area::Bg => Some(SYSLST),
            _ => self.programmer_lubs(area).next().filter(can_print),
        };
        lub.map_or(Ok(()), |lub| {
            lines.iter().try_for_each(|line| self.print(lub, line))
        })
    }
}

fn words(bytes: &[u8]) -> String {
    bytes
        .chunks(WORD)
        .map(hex::encode)
        .collect::<Vec<_>>()
        .join(" ")
}

fn register_lines(context: &Context) -> Vec<String> {
    let registers = context.registers.map(u32::to_be_bytes);
    let (low, high) = registers.as_flattened().split_at(LINE_BYTES);
    vec![
        format!("GR 0-7  {}", words(low)),
        format!("GR 8-F  {}", words(high)),
        format!(
            "FP REG  {}",
            words(context.floats.map(u64::to_be_bytes).as_flattened())
        ),
    ]
}

/// A run of lines like the one before them is shown by one mark.
fn storage_lines(storage: &[u8], range: Range<u32>) -> Vec<String> {
    let start = range.start as usize / WORD * WORD;
    let bytes = storage
        .get(start..(range.end as usize).next_multiple_of(WORD))
        .unwrap_or_default();
    let (mut lines, mut previous, mut is_marked) = (Vec::new(), None, false);
    for (line, address) in bytes.chunks(LINE_BYTES).zip((start..).step_by(LINE_BYTES)) {
        let is_same = previous.replace(line) == Some(line);
        if !is_same {
            let text = CodePage::Cp037.decode_text(line);
            let text = text.replace(|it: char| !it.is_ascii_graphic() && it != ' ', ".");
            lines.push(format!("{address:06X}  {:<71}  {text}", words(line)));
        } else if !is_marked {
            lines.push(format!("{address:06X}  --SAME--"));
        }
        is_marked = is_same;
    }
    lines
}
