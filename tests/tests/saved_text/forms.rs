//! The ways in which people save and type a file.

/// What a file is, which decides the forms that it can take.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Kind {
    /// Every character counts, and so does every line: a template.
    Exact,
    /// Blank lines and trailing blanks mean nothing: YAML and JSON Lines.
    Data,
    /// Statements or source, which were once punched.
    Cards,
}

pub struct Form {
    pub name: &'static str,
    /// The strictest kind of file that can take it.
    pub suits: Kind,
    pub save: fn(&str) -> Vec<u8>,
}

const fn form(name: &'static str, suits: Kind, save: fn(&str) -> Vec<u8>) -> Form {
    Form { name, suits, save }
}

pub const WINDOWS_1252: &str = "Windows-1252";

pub const FORMS: &[Form] = &[
    form("Notepad's UTF-8", Kind::Exact, |text| {
        format!("\u{FEFF}{}", crlf(text)).into()
    }),
    form("CR alone", Kind::Exact, |text| {
        text.replace('\n', "\r").into()
    }),
    form("UTF-16", Kind::Exact, |text| {
        utf16(&format!("\u{FEFF}{}", crlf(text)), u16::to_le_bytes)
    }),
    form("unmarked big-endian UTF-16", Kind::Exact, |text| {
        utf16(text, u16::to_be_bytes)
    }),
    form(WINDOWS_1252, Kind::Exact, |text| {
        text.chars().map(|it| it as u8).collect()
    }),
    form("decomposed accents", Kind::Exact, |text| {
        text.replace('É', "E\u{301}").into()
    }),
    form("no last newline", Kind::Exact, |text| {
        text.trim_end().into()
    }),
    form("control-Z", Kind::Exact, |text| {
        (crlf(text) + "\u{1A}\u{1A}").into()
    }),
    form("blank lines, in unmarked UTF-16", Kind::Data, |text| {
        utf16(
            &each_line(text, |line| format!("\n{line}")),
            u16::to_le_bytes,
        )
    }),
    form("trailing blanks", Kind::Data, |text| {
        each_line(text, |line| format!("{line:132}")).into()
    }),
    form("tabs", Kind::Cards, |text| {
        each_line(text, with_tabs).into()
    }),
    form("lower case", Kind::Cards, |text| {
        let lower = text.to_ascii_lowercase();
        lower.replace("cafÉ", "CAFÉ").into()
    }),
    form("a word processor's characters", Kind::Cards, |text| {
        let text = text
            .replace('\'', "’")
            .replace('-', "—")
            .replace(' ', "\u{A0}");
        text.replace('\n', "\u{200B}\n\u{C}").into()
    }),
    form("sequence numbers", Kind::Cards, |text| {
        numbered(text).into()
    }),
    form("EBCDIC cards", Kind::Cards, |text| {
        ebcdic(&numbered(text).replace('\n', ""))
    }),
    form("text cards with no line ends", Kind::Cards, |text| {
        numbered(text).replace('\n', "").into()
    }),
    form("EBCDIC lines", Kind::Cards, ebcdic),
];

fn crlf(text: &str) -> String {
    text.replace('\n', "\r\n")
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

pub fn ebcdic(text: &str) -> Vec<u8> {
    lommon_field::CodePage::Cp037.encode_text(text).unwrap()
}

fn each_line(text: &str, change: fn(&str) -> String) -> String {
    text.lines().map(|line| change(line) + "\n").collect()
}

fn numbered(text: &str) -> String {
    let card = |(line, number)| format!("{line:72}DECK{number:03}0\n");
    text.lines().zip(1..).map(card).collect()
}

/// A tab for the blanks before each tab stop.
fn with_tabs(line: &str) -> String {
    let columns = Vec::from_iter(line.chars());
    let stop = |columns: &[char]| match String::from_iter(columns) {
        text if text.ends_with(' ') => format!("{}\t", text.trim_end()),
        text => text,
    };
    columns.chunks(8).map(stop).collect()
}
