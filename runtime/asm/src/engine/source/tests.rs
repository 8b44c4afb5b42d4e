use lommon_media::cards::Format;
use lommon_specs::asm::Machine;

use super::*;

const DIALECT: Dialect = Dialect {
    machine: Machine::S360,
    cards: Format::COLUMNS_80,
    continuation: true,
    doubled_ampersands: true,
    address_bits: 24,
};

/// Each statement that is no comment, as `label|operation|operands`.
fn read(lines: &[&str]) -> Vec<String> {
    let source = Source::read("test", lines.join("\n").as_bytes(), DIALECT).unwrap();
    let statements = source.filter(|statement| !statement.is_comment());
    let fields = |it: Statement| format!("{}|{}|{}", it.label, it.operation, it.operands);
    statements.map(fields).collect()
}

fn card(text: &str, mark: char) -> String {
    format!("{text:71}{mark}DECK0010")
}

#[test]
fn typed_text_reads_as_punched_text_does() {
    let typed = [
        "loop\tdc\tc\u{2018}a b\u{2019}\tit's a remark",
        "",
        "  * a comment",
    ];
    assert_eq!(read(&typed), ["LOOP|DC|c'a b'"]);
}

#[test]
fn a_length_attribute_opens_no_string() {
    assert_eq!(read(&[" MVC A(L'B),B it's"]), ["|MVC|A(L'B),B"]);
    assert_eq!(read(&[" DC L'1.5',C' '"]), ["|DC|L'1.5',C' '"]);
}

#[test]
fn sequence_numbers_are_no_operands() {
    assert_eq!(read(&[&card("", ' '), &card(" END", ' ')]), ["|END|"]);
}

#[test]
fn column_72_continues_a_string_a_list_or_remarks() {
    let next = |text| card(&format!("{:15}{text}", ""), ' ');
    let string = read(&[&card(" DC C'A", 'X'), &next(" B'")]);
    assert_eq!(string, [format!("|DC|C'A{:65}B'", "")]);
    let list = read(&[&card(" CALL A,  first", '+'), &next("B second")]);
    assert_eq!(list, ["|CALL|A,B"]);
    let remarks = read(&[&card(" BR 14 back", '*'), &next("to the caller")]);
    assert_eq!(remarks, ["|BR|14"]);
}

#[test]
fn a_long_line_is_read_whole_and_swallows_no_other() {
    for width in 60..90 {
        let text = "A ".repeat(50)[..width].to_owned();
        let lines = [format!(" DC C'{text}'"), format!(" BR 14 {text}B")];
        for (line, fields) in lines
            .iter()
            .zip([format!("|DC|C'{text}'"), "|BR|14".into()])
        {
            assert_eq!(read(&[line, "\t\tEND"]), [&fields, "|END|"]);
        }
    }
}
