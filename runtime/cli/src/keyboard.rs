//! What the operator types at a machine's console.

use std::collections::VecDeque;
use std::io::{self, IsTerminal};
use std::path::Path;

use lommon_field::{CodePage, saved};
use lommon_media::cards::{self, Format};

use crate::failure::{Failure, Outcome};
use crate::files::{self, Input};

/// The operator's lines: all of a file, or standard input as it is needed.
pub(crate) struct Keyboard {
    lines: VecDeque<String>,
    terminal: Option<saved::Lines<io::Stdin>>,
    shows_itself: bool,
    code_page: CodePage,
    typed: usize,
}

impl Keyboard {
    pub(crate) fn open(path: Option<&Path>, code_page: CodePage) -> Outcome<Self> {
        let mut keyboard = Self {
            lines: VecDeque::new(),
            terminal: path.is_none().then(|| saved::Lines::new(io::stdin())),
            shows_itself: path.is_none() && io::stdin().is_terminal() && io::stdout().is_terminal(),
            code_page,
            typed: 0,
        };
        if path.is_some() {
            let input = files::read(path)?;
            for line in text_of(&input, code_page)?.lines() {
                keyboard.accept(&input.name, line)?;
            }
        }
        Ok(keyboard)
    }

    /// Whether what is typed is on the screen already.
    pub(crate) fn shows_itself(&self) -> bool {
        self.shows_itself
    }

    /// The next line, if it is known without waiting.
    pub(crate) fn peek(&self) -> Option<&str> {
        self.lines.front().map(String::as_str)
    }

    /// Takes that line.
    pub(crate) fn take(&mut self) -> Option<String> {
        self.lines.pop_front()
    }

    /// Waits until a line is known, or none will come.
    pub(crate) fn wait_for_line(&mut self) -> Outcome {
        const NAME: &str = "standard input";
        let Some(terminal) = self.terminal.as_mut().filter(|_| self.lines.is_empty()) else {
            return Ok(());
        };
        let Some(line) = terminal.next() else {
            self.terminal = None;
            return Ok(());
        };
        files::warn_of_guess(NAME, terminal.take_guess());
        self.accept(NAME, &line.map_err(|error| Failure::in_file(NAME, error))?)
    }

    fn accept(&mut self, file: &str, line: &str) -> Outcome {
        self.typed += 1;
        let line = saved::keyed(line);
        if let Err(error) = self.code_page.encode_text(&line) {
            return Err(Failure::in_file(
                file,
                format!("line {}: {error}", self.typed),
            ));
        }
        self.lines.push_back(line.into_owned());
        Ok(())
    }
}

/// A console file is text, whose lines may be wider than a card, or else EBCDIC cards.
fn text_of(input: &Input, code_page: CodePage) -> Outcome<String> {
    let format = Format::COLUMNS_80.code_page(code_page);
    if !cards::is_text(&input.bytes)
        && let Ok(deck) = format.read(&input.name, &input.bytes)
    {
        return Ok(deck.iter().map(|card| card.text() + "\n").collect());
    }
    saved::decode(&input.bytes).map_err(|error| Failure::in_file(&input.name, error))
}
