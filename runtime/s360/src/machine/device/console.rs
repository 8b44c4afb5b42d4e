//! The 1052 printer-keyboard.

use lommon_field::CodePage;
use lommon_specs::s360::{CONSOLE_NEW_LINE, ConsoleCommand, UnitStatus};

use super::printer::graphic;
use super::{Call, ENDED, LastSense, REJECTED};
use crate::machine::{Operator, Stop};

/// The most that one command types, and the length at which a line that never ends is cut.
const LONGEST_LINE: usize = u16::MAX as usize;

/// A console, which types for the operator and reads the operator's lines.
#[derive(Debug, Default)]
pub struct Console {
    code_page: CodePage,
    /// What has been typed since the carrier last returned.
    text: String,
    sense: LastSense,
}

impl Console {
    /// A console with the characters of this code page. The default is 037.
    pub fn new(code_page: CodePage) -> Self {
        Self {
            code_page,
            ..Self::default()
        }
    }

    pub(super) fn execute(&mut self, call: &mut Call<'_>) -> Result<UnitStatus, Stop> {
        if let Some(status) = self.sense.answer(call, &[]) {
            return Ok(status);
        }
        match ConsoleCommand(call.command) {
            ConsoleCommand::WRITE => self.write(call),
            ConsoleCommand::WRITE_LINE => {
                self.write(call);
                self.return_carrier(call.address, call.operator);
            }
            ConsoleCommand::READ => self.read(call)?,
            ConsoleCommand::ALARM => {}
            _ => return Ok(self.sense.conclude(Err(REJECTED))),
        }
        Ok(self.sense.conclude(Ok(ENDED)))
    }

    fn write(&mut self, call: &mut Call<'_>) {
        for byte in call.data.receive(LONGEST_LINE) {
            if byte == CONSOLE_NEW_LINE || self.text.len() >= LONGEST_LINE {
                self.return_carrier(call.address, call.operator);
            }
            if byte != CONSOLE_NEW_LINE {
                self.text.push(graphic(self.code_page, byte));
            }
        }
    }

    /// A character that the keyboard lacks is read as a blank.
    fn read(&mut self, call: &mut Call<'_>) -> Result<(), Stop> {
        self.finish_line(call.address, call.operator);
        let line = call.operator.reply().ok_or(Stop::NoReply)?;
        let key = |character| {
            self.code_page
                .encode(character)
                .unwrap_or(self.code_page.blank())
        };
        call.data.send(&line.chars().map(key).collect::<Vec<_>>());
        Ok(())
    }

    pub(super) fn finish_line(&mut self, address: u16, operator: &mut dyn Operator) {
        if !self.text.is_empty() {
            self.return_carrier(address, operator);
        }
    }

    fn return_carrier(&mut self, address: u16, operator: &mut dyn Operator) {
        operator.print(
            address,
            std::mem::take(&mut self.text).trim_end_matches(' '),
        );
    }
}
