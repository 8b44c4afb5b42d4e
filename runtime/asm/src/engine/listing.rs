//! The printout: statements, then sections, then symbols.

use lommon_field::hex;
use lommon_specs::asm::PrintOption;

use super::program::Line;
use super::{Program, SectionKind, Value};
use crate::Listing;

const BYTES_PER_ROW: usize = 8;
const CODE_WIDTH: usize = 2 * BYTES_PER_ROW;
const REFERENCES_PER_ROW: usize = 12;

/// What a statement asks of the listing.
pub(super) enum Control {
    Title(String),
    Space(usize),
    Print(Vec<PrintOption>),
}

struct Writer<'a> {
    program: &'a Program,
    rows: Vec<String>,
    /// Of an address.
    width: usize,
    on: bool,
    generated: bool,
    data: bool,
}

pub(super) fn write(program: &Program) -> Listing {
    let mut writer = Writer {
        program,
        rows: Vec::new(),
        width: program.dialect.address_bits as usize / 4,
        on: true,
        generated: true,
        data: false,
    };
    writer.row(["LOC", "OBJECT CODE", "ADDR", "", "STMT ", "SOURCE"]);
    for (line, number) in program.lines.iter().zip(1..) {
        writer.line(line, number);
    }
    writer.sections();
    writer.symbols();
    Listing(writer.rows)
}

impl Writer<'_> {
    fn line(&mut self, line: &Line, number: usize) {
        let shown = self.on && (self.generated || line.statement.generated_by.is_none());
        match &line.control {
            _ if !line.diagnostics.is_empty() => self.statement(line, number),
            Some(Control::Print(options)) => {
                self.statement(line, number);
                options.iter().for_each(|&option| self.set(option));
            }
            _ if !shown => {}
            Some(Control::Title(title)) => {
                self.rows
                    .extend([String::new(), title.clone(), String::new()]);
            }
            Some(Control::Space(count)) => self.rows.extend(vec![String::new(); *count]),
            None => self.statement(line, number),
        }
    }

    fn set(&mut self, option: PrintOption) {
        match option {
            PrintOption::ON | PrintOption::OFF => self.on = option == PrintOption::ON,
            PrintOption::GEN | PrintOption::NOGEN => self.generated = option == PrintOption::GEN,
            _ => self.data = option == PrintOption::DATA,
        }
    }

    fn statement(&mut self, line: &Line, number: usize) {
        let address = line.location.map(|at| self.program.address_of(at));
        let location = address.map_or_else(String::new, |address| self.address(address.into()));
        let bytes = line.text.as_ref().map_or(&[][..], |piece| &piece.bytes);
        let mut code = bytes.chunks(BYTES_PER_ROW).map(hex::encode);
        let values = [0, 1].map(|index| line.values.get(index).map(|value| self.value(value)));
        let [first, second] = values.map(Option::unwrap_or_default);
        let number = match line.statement.generated_by {
            Some(_) => format!("{number}+"),
            None => format!("{number} "),
        };
        let mut source = line.statement.lines.iter().map(String::as_str);
        let (head, text) = (code.next().unwrap_or_default(), source.next().unwrap_or(""));
        self.row([&location, &head, &first, &second, &number, text]);
        source.for_each(|text| self.row(["", "", "", "", "", text]));
        if let Some(address) = address.filter(|_| self.data) {
            for (code, row) in code.zip(1..) {
                let location = self.address(i64::from(address) + row * BYTES_PER_ROW as i64);
                self.row([&location, &code, "", "", "", ""]);
            }
        }
        for diagnostic in &line.diagnostics {
            let kind = if diagnostic.is_error {
                "error"
            } else {
                "warning"
            };
            self.rows.push(format!("*** {kind}: {}", diagnostic.cause));
        }
    }

    fn row(&mut self, [location, code, first, second, number, source]: [&str; 6]) {
        let width = self.width;
        self.push(format!(
            "{location:width$} {code:CODE_WIDTH$} {first:width$} {second:width$} {number:>6}{source}"
        ));
    }

    fn sections(&mut self) {
        let width = self.width;
        self.push(String::new());
        self.push(format!("SECTION  KIND     {:width$} SIZE", "ADDR"));
        for section in &self.program.sections {
            let origin = self.address(section.origin.into());
            let size = format!("{:0width$X}", section.size);
            let facts = match section.kind {
                SectionKind::Control => format!("CONTROL  {origin} {size}"),
                SectionKind::Dummy => format!("DUMMY    {:width$} {size}", ""),
                SectionKind::Common => format!("COMMON   {:width$} {size}", ""),
                SectionKind::External => "EXTERNAL".to_owned(),
            };
            self.push(format!("{:8} {facts}", section.name));
        }
    }

    fn symbols(&mut self) {
        self.push(String::new());
        self.push("SYMBOL     LEN    VALUE  DEFN  REFERENCES".to_owned());
        let table = self.program.symbols.table.iter();
        // Literals have names that no source can write.
        for (name, symbol) in table.filter(|(name, _)| !name.starts_with('=')) {
            let Some(value) = &symbol.value else { continue };
            let (length, definition) = (value.length, symbol.definition + 1);
            let mut head = format!(
                "{name:8} {length:5} {:>8} {definition:5}",
                self.value(value)
            );
            let mut references = symbol.references.clone();
            references.sort_unstable();
            references.dedup();
            for row in 0..references.len().div_ceil(REFERENCES_PER_ROW).max(1) {
                let some = references.iter().skip(row * REFERENCES_PER_ROW);
                let some = some.take(REFERENCES_PER_ROW);
                let numbers: String = some.map(|index| format!(" {:5}", index + 1)).collect();
                self.push(format!("{head}{numbers}"));
                head = " ".repeat(head.len());
            }
        }
    }

    fn value(&self, value: &Value) -> String {
        self.address(self.program.assembled(value))
    }

    /// A negative number shows as the machine holds it.
    fn address(&self, mut address: i64) -> String {
        if address < 0 {
            address = address.rem_euclid(self.program.dialect.storage().into());
        }
        format!("{address:00$X}", self.width)
    }

    fn push(&mut self, mut row: String) {
        row.truncate(row.trim_end().len());
        self.rows.push(row);
    }
}
