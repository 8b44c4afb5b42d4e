//! `lommon explain`.

use std::io;

use clap::ColorChoice;
use clap::builder::styling::{AnsiColor, Style};
use lommon_codegen::direct::{Format, Row};
use lommon_field::hex;
use lommon_media::records::Record;

use super::Common;
use super::reading::each_record;
use crate::failure::Outcome;
use crate::output;

const BYTES_PER_LINE: usize = 8;
/// A wider value pushes its own meaning to the right, but no other.
const WIDEST_VALUE: usize = 24;

const HEADINGS: Line<&str> = ["Offset", "Hex", "Text", "Field", "Value", "Meaning"];
const STYLES: Line<Style> = [
    Style::new().dimmed(),
    AnsiColor::Yellow.on_default(),
    AnsiColor::Magenta.on_default(),
    AnsiColor::Cyan.on_default(),
    AnsiColor::Green.on_default().bold(),
    Style::new().dimmed(),
];

/// Something for each column.
type Line<T> = [T; 6];

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    common: Common,
    /// When to use colour
    #[arg(long, alias = "colour", value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let specs = self.common.load()?;
        let format = self.common.format(&specs)?;
        let coloured = match self.color {
            ColorChoice::Auto => output::wants_colour(&io::stdout()),
            choice => choice == ColorChoice::Always,
        };
        let dump = Dump { format, coloured };
        let show = |record: Record<'_>, text: &mut Vec<u8>| dump.record(record, text);
        each_record(&self.common, format, Vec::new(), show, output::bytes)
    }
}

struct Dump<'a> {
    format: Format<'a>,
    coloured: bool,
}

impl Dump<'_> {
    /// A bad record is shown as far as it can be read, and then as bare bytes.
    fn record(&self, record: Record<'_>, text: &mut Vec<u8>) -> lommon_field::Result<()> {
        let explanation = self.format.explain(record.bytes);
        let mut lines = Vec::new();
        for Row {
            range,
            field,
            value,
            meaning,
            ..
        } in &explanation.rows
        {
            self.add(&mut lines, record, range.clone(), [field, value, meaning]);
        }
        if let Some(fault) = &explanation.fault {
            let shown = explanation.rows.iter().map(|row| row.range.end).max();
            let unread = shown.unwrap_or(0)..record.bytes.len();
            self.add(&mut lines, record, unread, ["", "?", &fault.to_string()]);
        }

        let widths: Line<usize> = std::array::from_fn(|column| {
            let widths = lines.iter().map(|line| line[column].chars().count());
            let fitting =
                widths.filter(|&width| HEADINGS[column] != "Value" || width <= WIDEST_VALUE);
            fitting.fold(HEADINGS[column].len(), usize::max)
        });
        let (number, size) = (record.place.number, record.bytes.len());
        let title = format!("Record {number}: {}, {size} bytes", self.format.name());
        let gap = if number > 1 { "\n" } else { "" };
        let mut all = format!("{gap}{}\n", self.painted(&title, Style::new().bold()));
        all += &self.line(&HEADINGS, widths, [Style::new().underline(); 6]);
        all.extend(lines.iter().map(|line| self.line(line, widths, STYLES)));
        text.extend_from_slice(all.as_bytes());
        explanation.fault.map_or(Ok(()), Err)
    }

    /// Adds the lines of some bytes. The first has their field, value and meaning.
    fn add(
        &self,
        lines: &mut Vec<Line<String>>,
        record: Record<'_>,
        range: std::ops::Range<usize>,
        about: [&str; 3],
    ) {
        let mut about = about.map(|text| text.replace(char::is_control, " "));
        let mut offset = record.place.offset.unwrap_or(0) + range.start as u64;
        let bytes = &record.bytes[range];
        for chunk in bytes
            .chunks(BYTES_PER_LINE)
            .chain(bytes.is_empty().then_some(bytes))
        {
            let shown = if chunk.is_empty() {
                String::new()
            } else {
                format!("{offset:06X}")
            };
            let text = chunk.iter().map(|&byte| self.character(byte)).collect();
            let [field, value, meaning] = std::mem::take(&mut about);
            lines.push([shown, hex::encode(chunk), text, field, value, meaning]);
            offset += chunk.len() as u64;
        }
    }

    /// As in a printed dump, only the characters of a plain keyboard are shown.
    fn character(&self, byte: u8) -> char {
        let character = self.format.code_page().decode(byte);
        if character == ' ' || character.is_ascii_graphic() {
            character
        } else {
            '.'
        }
    }

    fn line(
        &self,
        cells: &Line<impl AsRef<str>>,
        widths: Line<usize>,
        styles: Line<Style>,
    ) -> String {
        let mut line = String::new();
        for ((cell, width), style) in cells.iter().map(AsRef::as_ref).zip(widths).zip(styles) {
            line += &self.painted(cell.trim_end(), style);
            line += &" ".repeat(2 + width.saturating_sub(cell.trim_end().chars().count()));
        }
        line.trim_end().to_owned() + "\n"
    }

    fn painted(&self, text: &str, style: Style) -> String {
        match self.coloured && !text.is_empty() {
            true => format!("{style}{text}{style:#}"),
            false => text.to_owned(),
        }
    }
}
