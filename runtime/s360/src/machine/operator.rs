//! The person at the machine.

use std::collections::VecDeque;

use super::Machine;

/// Reads what the machine prints, and types what it reads from a console.
pub trait Operator {
    /// Takes a finished line of the printer or console at `device`. A form feed leads a new page.
    fn print(&mut self, device: u16, line: &str);

    /// Whether there is another line to type.
    fn has_reply(&mut self) -> bool;

    /// Types the next line, if there is one.
    fn reply(&mut self) -> Option<String>;

    /// Takes a line of the trace.
    fn trace(&mut self, _line: &str) {}

    /// Puts the tapes and the packs in safe keeping, as a checkpoint has just been taken.
    fn save_volumes(&mut self, _machine: &Machine) {}

    /// Whether the run should stop, since no one reads its output any more.
    fn has_left(&self) -> bool {
        false
    }
}

/// An operator whose replies are written beforehand, and who keeps everything printed.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Script {
    /// The lines still to type.
    pub replies: VecDeque<String>,
    /// Each printed line, with its device's address.
    pub lines: Vec<(u16, String)>,
    /// The trace.
    pub trace: Vec<String>,
}

impl Script {
    /// An operator who types these lines.
    pub fn new(replies: impl IntoIterator<Item: Into<String>>) -> Self {
        Self {
            replies: replies.into_iter().map(Into::into).collect(),
            ..Self::default()
        }
    }
}

impl Operator for Script {
    fn print(&mut self, device: u16, line: &str) {
        self.lines.push((device, line.to_owned()));
    }

    fn has_reply(&mut self) -> bool {
        !self.replies.is_empty()
    }

    fn reply(&mut self) -> Option<String> {
        self.replies.pop_front()
    }

    fn trace(&mut self, line: &str) {
        self.trace.push(line.to_owned());
    }
}
