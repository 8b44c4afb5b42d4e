//! Keeps a spec's text from being read as markup.

use std::io::{self, Write};

use tera::{Kwargs, State, Tera, Value};

/// Sets the escaping for pages with this extension, and adds the filters for Markdown's code.
pub(super) fn configure(tera: &mut Tera, extension: &str) {
    if extension == "md" {
        tera.autoescape_on([".md"]);
        tera.set_escape_fn(markdown);
    }
    tera.register_filter("code", |text: Value, _: Kwargs, _: &State| {
        Value::safe_string(&code_span(&text.to_string()))
    });
    tera.register_filter("code_block", |text: &str, _: Kwargs, _: &State| {
        let fence = fence(text, 3);
        Value::safe_string(&format!("{fence}text\n{text}\n{fence}"))
    });
}

/// One line with nothing in it that could steer a terminal or turn the text around.
pub(super) fn one_line(text: &str) -> String {
    let is_hidden = |c: char| matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let plain = |c: char| match c {
        _ if c.is_whitespace() => ' ',
        _ if c.is_control() || is_hidden(c) => '·',
        _ => c,
    };
    text.chars().map(plain).collect()
}

fn markdown(text: &str, out: &mut dyn Write) -> io::Result<()> {
    let text = one_line(text);
    // Blanks at the start of a line would make it code, or hide a list's marker.
    let text = text.trim_start();
    let mut escaped = String::new();
    for (at, character) in text.char_indices() {
        match character {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            _ if is_markup(&text[..at], character, &text[at + character.len_utf8()..]) => {
                escaped.extend(['\\', character]);
            }
            _ => escaped.push(character),
        }
    }
    out.write_all(escaped.as_bytes())
}

fn is_markup(before: &str, character: char, after: &str) -> bool {
    let ends_word = after.is_empty() || after.starts_with(' ');
    match character {
        '\\' | '`' | '*' | '[' | ']' | '|' | '#' | '~' | '$' | '{' | '}' => true,
        '_' => {
            !(before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric))
        }
        '-' | '+' | '=' => before.is_empty() && !after.starts_with(char::is_alphanumeric),
        '.' | ')' if ends_word => !before.is_empty() && before.chars().all(|c| c.is_ascii_digit()),
        // The starts of bare links.
        '.' => before.ends_with("www"),
        ':' => after.starts_with("//"),
        _ => false,
    }
}

/// Code that may stand in a table's cell.
fn code_span(text: &str) -> String {
    let text = one_line(text).replace('|', r"\|");
    let fence = fence(&text, 1);
    let is_edge = |c| matches!(c, '`' | ' ');
    let padded = (text.starts_with(is_edge) || text.ends_with(is_edge)) && !text.trim().is_empty();
    match text.as_str() {
        "" => text,
        _ if padded => format!("{fence} {text} {fence}"),
        _ => format!("{fence}{text}{fence}"),
    }
}

/// More backquotes than `text` has in a row, and at least `least`.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}
