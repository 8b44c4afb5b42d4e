//! The label, operation and operands of a statement, read a piece at a time.

use crate::engine::is_attribute_quote;

/// What has been read of a statement.
#[derive(Default)]
pub(super) struct Fields {
    pub(super) label: String,
    pub(super) operation: String,
    pub(super) operands: String,
    state: State,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Label,
    BeforeOperation,
    Operation,
    BeforeOperands,
    Operands,
    String,
    Remarks,
}

/// Where the text read so far stops.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    InString,
    /// With no blank after the last character of a field.
    InField,
    /// After operands that end in a comma, and perhaps some remarks.
    AfterComma,
    Complete,
}

impl Fields {
    pub(super) fn of(line: &str) -> Self {
        let mut fields = Self::default();
        fields.read(line);
        fields
    }

    pub(super) fn read(&mut self, text: &str) {
        let starts = self.state == State::Label && self.label.is_empty();
        if starts && (text.trim_start().starts_with('*') || text.starts_with(".*")) {
            self.state = State::Remarks;
        }
        for (at, character) in text.char_indices() {
            self.state = match (self.state, character) {
                (State::Remarks, _) => return,
                (State::Label | State::BeforeOperation, ' ') => State::BeforeOperation,
                (State::Operation | State::BeforeOperands, ' ') => State::BeforeOperands,
                (State::Operands, ' ') => State::Remarks,
                (State::Label, _) => {
                    self.label.push(character);
                    State::Label
                }
                (State::BeforeOperation | State::Operation, _) => {
                    self.operation.push(character);
                    State::Operation
                }
                _ => self.read_operand(character, &text[at + character.len_utf8()..]),
            };
        }
    }

    fn read_operand(&mut self, character: char, after: &str) -> State {
        let state = match (self.state, character) {
            (State::String, '\'') => State::Operands,
            (State::String, _) => State::String,
            (_, '\'') if !is_attribute_quote(&self.operands, after) => State::String,
            _ => State::Operands,
        };
        self.operands.push(character);
        state
    }

    pub(super) fn ending(&self) -> Ending {
        match self.state {
            State::String => Ending::InString,
            State::Operands | State::Remarks if self.operands.ends_with(',') => Ending::AfterComma,
            State::Label | State::Operation | State::Operands => Ending::InField,
            _ => Ending::Complete,
        }
    }

    /// Gets ready for a continuation line.
    pub(super) fn resume(&mut self) {
        if self.ending() == Ending::AfterComma && self.operands != "," {
            self.state = State::Operands;
        }
    }
}
