//! The 5471 Printer-Keyboard, and the operator's hands on it.

use std::collections::VecDeque;

use lommon_field::CodePage;
use lommon_specs::s3::{
    CONSOLE_POSITIONS, ConsoleRegister, DeviceQ, KeyboardControl, KeyboardStatus,
    TypewriterControl, TypewriterStatus,
};

use super::{Operator, Trouble, printed, send};

#[derive(Clone, Copy)]
enum Key {
    Character(u8),
    End,
}

#[derive(Default)]
pub(crate) struct Console {
    pub(super) keyboard: KeyboardControl,
    pub(super) typewriter: TypewriterControl,
    status: KeyboardStatus,
    key: u8,
    /// What is left of the line that the operator is typing.
    keys: VecDeque<Key>,
    /// The request key was pressed, and nothing has been typed since.
    requested: bool,
    character: u8,
    typewriter_pending: bool,
    line: Vec<char>,
    was_reset: bool,
}

impl Console {
    pub(super) fn start(
        &mut self,
        q: DeviceQ,
        r: u8,
        operator: &mut dyn Operator,
    ) -> Result<(), Trouble> {
        if q.n() != 0 {
            return Err(Trouble::NoSuchFunction);
        }
        if q.m() {
            return self.start_typewriter(TypewriterControl(r), operator);
        }
        self.keyboard = KeyboardControl(r);
        self.was_reset = self.keyboard.reset();
        if self.was_reset {
            self.status = KeyboardStatus::default();
        }
        Ok(())
    }

    fn start_typewriter(
        &mut self,
        control: TypewriterControl,
        operator: &mut dyn Operator,
    ) -> Result<(), Trouble> {
        (self.typewriter, self.was_reset) = (control, control.reset());
        self.typewriter_pending &= !control.reset();
        self.typewriter_pending |= control.print() || control.carrier_return();
        if control.print() {
            if self.line.len() == CONSOLE_POSITIONS {
                self.send_line(operator)?;
            }
            self.line.push(printed(self.character));
        }
        if control.carrier_return() {
            self.send_line(operator)?;
        }
        Ok(())
    }

    pub(super) fn load(&mut self, q: DeviceQ, value: u16) -> Option<()> {
        (q.m() && ConsoleRegister(q.n()) == ConsoleRegister::CHARACTER).then(|| {
            [self.character, _] = value.to_be_bytes();
        })
    }

    pub(super) fn sense(&self, q: DeviceQ) -> Option<u16> {
        let typewriter = TypewriterStatus::default().with_pending(self.typewriter_pending);
        match ConsoleRegister(q.n()) {
            ConsoleRegister::STATUS if q.m() => Some(typewriter.0),
            ConsoleRegister::STATUS => Some(u16::from_be_bytes([self.key, self.status.0])),
            ConsoleRegister::DIAGNOSTIC => Some(0),
            _ => None,
        }
    }

    pub(super) fn finish_line(&mut self, operator: &mut dyn Operator) {
        if !self.line.is_empty() {
            // The run has ended already, so closed output has nothing left to stop.
            let _ = self.send_line(operator);
        }
    }

    /// Whether the last SIO left the interrupt level.
    pub(crate) fn take_reset(&mut self) -> bool {
        std::mem::take(&mut self.was_reset)
    }

    pub(crate) fn interrupts(&self) -> bool {
        let key_pending = self.status.data_pending() || self.status.end_pending();
        (self.keyboard.request_interrupts() && self.status.request_pending())
            || (self.keyboard.key_interrupts() && key_pending)
            || (self.typewriter.interrupts() && self.typewriter_pending)
    }

    pub(crate) fn is_listening(&self) -> bool {
        self.keyboard.proceed() || self.keyboard.request_interrupts()
    }

    /// Presses the next key, if the proceed light is on and the program has taken the last.
    pub(crate) fn type_key(&mut self, operator: &mut dyn Operator) -> bool {
        if !self.keyboard.proceed() || self.status != KeyboardStatus::default() {
            return false;
        }
        self.take_line(operator);
        self.status = match self.keys.pop_front() {
            Some(Key::Character(key)) => {
                self.key = key;
                self.status.with_data_pending(true)
            }
            Some(Key::End) => self.status.with_end_pending(true).with_end_key(true),
            None => return false,
        };
        self.requested = false;
        true
    }

    /// Presses the request key of an idle machine, once for each line that is left to type.
    pub(crate) fn wake(&mut self, operator: &mut dyn Operator) -> bool {
        if self.requested || !self.keyboard.request_interrupts() {
            return false;
        }
        self.take_line(operator);
        self.requested = !self.keys.is_empty();
        self.status = self.status.with_request_pending(self.requested);
        self.requested
    }

    fn take_line(&mut self, operator: &mut dyn Operator) {
        if self.keys.is_empty()
            && let Some(line) = operator.console_line()
        {
            let code = |character| CodePage::Cp037.encode(character);
            let key = |character| code(character).or(code('?')).map(Key::Character);
            self.keys
                .extend(line.to_ascii_uppercase().chars().filter_map(key));
            self.keys.push_back(Key::End);
        }
    }

    fn send_line(&mut self, operator: &mut dyn Operator) -> Result<(), Trouble> {
        send(operator, &self.line.drain(..).collect::<String>())
    }
}
