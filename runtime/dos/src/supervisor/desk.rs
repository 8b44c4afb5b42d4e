//! The operator, as the supervisor's devices see them.

use lommon_s360::machine::{Machine, Operator};

/// Puts a partition's name before each line of the console.
pub struct Desk<'a> {
    operator: &'a mut dyn Operator,
    pub console: u16,
    /// Who last used the console. No one is named if there is only the background.
    pub speaker: Option<&'static str>,
    /// Whether the operator's lines were given beforehand.
    pub is_attended: bool,
}

impl<'a> Desk<'a> {
    pub fn new(operator: &'a mut dyn Operator, console: u16) -> Self {
        Self {
            operator,
            console,
            speaker: None,
            is_attended: false,
        }
    }

    /// Types a line on the console, whatever a program is doing with it.
    pub fn say(&mut self, speaker: Option<&str>, line: &str) {
        let line = speaker.map_or_else(|| line.to_owned(), |name| format!("{name} {line}"));
        self.operator.print(self.console, line.trim_end());
    }
}

impl Operator for Desk<'_> {
    fn print(&mut self, device: u16, line: &str) {
        match device == self.console {
            true => self.say(self.speaker, line),
            false => self.operator.print(device, line),
        }
    }

    fn has_reply(&mut self) -> bool {
        self.operator.has_reply()
    }

    fn reply(&mut self) -> Option<String> {
        self.operator.reply()
    }

    fn trace(&mut self, line: &str) {
        self.operator.trace(line);
    }

    fn save_volumes(&mut self, machine: &Machine) {
        self.operator.save_volumes(machine);
    }

    fn has_left(&self) -> bool {
        self.operator.has_left()
    }
}
