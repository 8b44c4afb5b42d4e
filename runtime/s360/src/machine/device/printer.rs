//! The 1403 printer and its carriage.

use lommon_field::CodePage;
use lommon_specs::s360::{
    CARRIAGE_TAPE, FORM_LENGTH, OVERFLOW_CHANNEL, PRINT_POSITIONS, PrinterAction, PrinterCode,
    Sense, UnitStatus,
};

use super::{Call, ENDED, EXCEPTION, LastSense, REJECTED};
use crate::machine::Operator;

const MOST_SPACES: u8 = 3;

/// A printer, which hands each line to the operator as the paper moves on from it.
#[derive(Debug, Default)]
pub struct Printer {
    code_page: CodePage,
    /// What is printed on the line under the hammers.
    text: Vec<char>,
    /// How many lines of the page lie above it.
    line: u8,
    /// A skip has brought up a new page, and no line of it has been handed over.
    owes_form_feed: bool,
    /// The paper has moved by spacing since the last new page.
    spaced: bool,
    sense: LastSense,
}

impl Printer {
    /// A printer with the characters of this code page. The default is 037.
    pub fn new(code_page: CodePage) -> Self {
        Self {
            code_page,
            ..Self::default()
        }
    }

    pub(super) fn execute(&mut self, call: &mut Call<'_>) -> UnitStatus {
        self.sense.answer(call, &[]).unwrap_or_else(|| {
            let outcome = self.operate(call);
            self.sense.conclude(outcome)
        })
    }

    fn operate(&mut self, call: &mut Call<'_>) -> Result<UnitStatus, Sense> {
        let code = PrinterCode(call.command);
        let hole = code
            .skip()
            .then(|| hole(code.amount()).ok_or(REJECTED))
            .transpose()?;
        match code.action() {
            _ if hole.is_none() && code.amount() > MOST_SPACES => return Err(REJECTED),
            PrinterAction::WRITE => self.print(call),
            PrinterAction::CONTROL => {}
            _ => return Err(REJECTED),
        }
        match hole {
            Some(line) => self.skip_to(line, code.action() == PrinterAction::WRITE, call),
            None if self.space(code.amount(), call) => return Ok(EXCEPTION),
            None => {}
        }
        Ok(ENDED)
    }

    /// Text cannot show one character over another, so such a line is handed over as two.
    fn print(&mut self, call: &mut Call<'_>) {
        let bytes = call.data.receive(PRINT_POSITIONS);
        let mut text: Vec<_> = bytes
            .iter()
            .map(|&byte| graphic(self.code_page, byte))
            .collect();
        text.resize(text.len().max(self.text.len()), ' ');
        let clashes = |(old, new): (&char, &char)| *old != ' ' && *new != ' ' && old != new;
        if self.text.iter().zip(&text).any(clashes) {
            self.hand_over(call.address, call.operator);
        }
        for (old, new) in self
            .text
            .iter()
            .zip(&mut text)
            .filter(|(_, new)| **new == ' ')
        {
            *new = *old;
        }
        self.text = text;
    }

    /// Tells whether the paper reached the overflow line.
    fn space(&mut self, lines: u8, call: &mut Call<'_>) -> bool {
        let mut overflow = false;
        for _ in 0..lines {
            self.hand_over(call.address, call.operator);
            (self.line, self.spaced) = ((self.line + 1) % FORM_LENGTH, true);
            overflow |= hole(OVERFLOW_CHANNEL) == Some(self.line);
        }
        overflow
    }

    /// Paper that is at the hole already stays there, unless that line has been printed on.
    fn skip_to(&mut self, line: u8, printed: bool, call: &mut Call<'_>) {
        let moves = printed || !self.text.is_empty() || line == 0 && self.spaced;
        if line < self.line || line == self.line && moves {
            self.finish_line(call.address, call.operator);
            (self.line, self.spaced, self.owes_form_feed) = (0, false, true);
        }
        self.space(line - self.line, call);
    }

    pub(super) fn finish_line(&mut self, address: u16, operator: &mut dyn Operator) {
        if !self.text.is_empty() {
            self.hand_over(address, operator);
        }
    }

    fn hand_over(&mut self, address: u16, operator: &mut dyn Operator) {
        let form_feed = std::mem::take(&mut self.owes_form_feed).then_some('\u{C}');
        let line: String = form_feed.into_iter().chain(self.text.drain(..)).collect();
        operator.print(address, line.trim_end_matches(' '));
    }
}

/// How many lines of the page lie above a channel's hole.
fn hole(channel: u8) -> Option<u8> {
    let row = CARRIAGE_TAPE.iter().find(|row| row.channel == channel)?;
    Some(row.line - 1)
}

/// A code with no character prints as a blank.
pub(super) fn graphic(code_page: CodePage, byte: u8) -> char {
    Some(code_page.decode(byte))
        .filter(|character| !character.is_control())
        .unwrap_or(' ')
}
