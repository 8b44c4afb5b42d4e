//! The 1403 and 5203 printers, which programs drive alike. The 5203 has a second carriage.

use lommon_specs::s3::{
    DeviceQ, LONGEST_FORM, MOST_SPACES, PRINT_POSITIONS, PrinterCommand, PrinterRegister,
    USUAL_FORM,
};

use super::{Operator, Storage, Trouble, blank, printed, send};

#[derive(Default)]
pub(super) struct Printer {
    pub(super) image_address: u16,
    pub(super) data_address: u16,
    pub(super) carriages: [Carriage; 2],
}

pub(super) struct Carriage {
    pub(super) form_length: u8,
    pub(super) line: u8,
    /// What is printed on the current line, until the paper moves.
    text: Option<Vec<char>>,
    starts_page: bool,
}

impl Printer {
    pub(super) fn start(
        &mut self,
        q: DeviceQ,
        r: u8,
        storage: &mut Storage,
        operator: &mut dyn Operator,
    ) -> Result<(), Trouble> {
        let (prints, skips) = match PrinterCommand(q.n()) {
            PrinterCommand::SPACE => (false, false),
            PrinterCommand::PRINT_AND_SPACE => (true, false),
            PrinterCommand::SKIP => (false, true),
            PrinterCommand::PRINT_AND_SKIP => (true, true),
            _ => return Err(Trouble::NoSuchFunction),
        };
        let carriage = &mut self.carriages[usize::from(q.m())];
        if skips && r > carriage.form_length {
            let length = carriage.form_length;
            let reason = format!("the printer cannot skip to line {r} of a form of {length} lines");
            return Err(Trouble::NotReady(reason));
        }
        if prints {
            let data = storage.read(self.data_address, PRINT_POSITIONS);
            // The printer blanks each position as it prints it.
            storage.write(self.data_address, &[blank(); PRINT_POSITIONS]);
            carriage.print(data.into_iter().map(printed).collect(), operator)?;
        }
        match skips {
            true => carriage.skip_to(r.max(1), operator),
            false if r <= MOST_SPACES => (0..r).try_for_each(|_| carriage.space(operator)),
            false => Ok(()),
        }
    }

    pub(super) fn load(&mut self, q: DeviceQ, value: u16) -> Option<()> {
        match PrinterRegister(q.n()) {
            PrinterRegister::LINES => self.set_form_lengths(value),
            PrinterRegister::IMAGE_ADDRESS => self.image_address = value,
            PrinterRegister::DATA_ADDRESS => self.data_address = value,
            _ => return None,
        }
        Some(())
    }

    pub(super) fn sense(&self, q: DeviceQ) -> Option<u16> {
        Some(match PrinterRegister(q.n()) {
            PrinterRegister::LINES => self.of_both(|carriage| carriage.line),
            PrinterRegister::IMAGE_ADDRESS => self.image_address,
            PrinterRegister::DATA_ADDRESS => self.data_address,
            // The rest show checks and the state of the mechanism.
            _ => 0,
        })
    }

    /// A byte for each carriage.
    pub(super) fn of_both(&self, byte: impl Fn(&Carriage) -> u8) -> u16 {
        u16::from_be_bytes(self.carriages.each_ref().map(byte))
    }

    /// A length that no form has leaves its carriage as it was.
    pub(super) fn set_form_lengths(&mut self, lengths: u16) {
        for (carriage, length) in self.carriages.iter_mut().zip(lengths.to_be_bytes()) {
            if (1..=LONGEST_FORM).contains(&length) {
                carriage.form_length = length;
            }
        }
    }

    pub(super) fn finish_line(&mut self, operator: &mut dyn Operator) {
        for carriage in &mut self.carriages {
            // The run has ended already, so closed output has nothing left to stop.
            let _ = carriage.finish_line(operator);
        }
    }
}

impl Default for Carriage {
    fn default() -> Self {
        Self {
            form_length: USUAL_FORM,
            line: 1,
            text: None,
            starts_page: false,
        }
    }
}

impl Carriage {
    /// Text has no overprinting, so a print that would strike a character starts a new line.
    fn print(&mut self, mut new: Vec<char>, operator: &mut dyn Operator) -> Result<(), Trouble> {
        if let Some(old) = &self.text {
            if old
                .iter()
                .zip(&new)
                .any(|(&old, &new)| old != ' ' && new != ' ')
            {
                self.send_line(operator)?;
            } else {
                new = old
                    .iter()
                    .zip(new)
                    .map(|(&old, new)| old.max(new))
                    .collect();
            }
        }
        self.text = Some(new);
        Ok(())
    }

    fn space(&mut self, operator: &mut dyn Operator) -> Result<(), Trouble> {
        self.line = self.line % self.form_length + 1;
        self.send_line(operator)
    }

    fn skip_to(&mut self, line: u8, operator: &mut dyn Operator) -> Result<(), Trouble> {
        if line < self.line {
            self.finish_line(operator)?;
            (self.line, self.starts_page) = (1, true);
        }
        (self.line..line).try_for_each(|_| self.space(operator))
    }

    fn finish_line(&mut self, operator: &mut dyn Operator) -> Result<(), Trouble> {
        match self.text {
            Some(_) => self.send_line(operator),
            None => Ok(()),
        }
    }

    fn send_line(&mut self, operator: &mut dyn Operator) -> Result<(), Trouble> {
        let form_feed = std::mem::take(&mut self.starts_page).then_some('\u{C}');
        let text = self.text.take().unwrap_or_default();
        send(
            operator,
            &form_feed.into_iter().chain(text).collect::<String>(),
        )
    }
}
