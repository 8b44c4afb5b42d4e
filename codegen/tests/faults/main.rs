//! Each YAML file here is a spec with faults. A line that ends in `# code: words` has to get a fault
//! with that code and those words in its message, and no other line may get one.

use lommon_codegen::{Source, Specs};

fn faults(text: &str) -> lommon_codegen::Error {
    Specs::load(&[Source::new("test.yaml", text)])
        .err()
        .expect("a fault")
}

#[test]
fn every_fault_is_found_in_one_run() {
    for source in Source::read("tests/faults").unwrap() {
        let error = faults(source.text());
        let mut found = error.diagnostics().to_vec();
        for (number, line) in (1..).zip(source.text().lines()) {
            let notes = line.split(" # ").skip(1);
            for (code, words) in notes.filter_map(|note| note.split_once(": ")) {
                let is_it = |it: &lommon_codegen::Diagnostic| {
                    it.line == number && it.code == code && it.message.contains(words.trim())
                };
                let index = found.iter().position(is_it);
                found.remove(
                    index.unwrap_or_else(|| panic!("{}:{number} in\n{error}", source.name())),
                );
            }
        }
        let others: Vec<_> = found
            .iter()
            .map(|it| (it.line, it.code, &it.message))
            .collect();
        assert!(others.is_empty(), "{}: {others:#?}", source.name());
    }
}

#[test]
fn a_clash_shows_both_sides() {
    let spec = "spec: s
records:
  - name: r
    doc: é
    fields:
      - {at: 0, size: 4, name: first, type: uint}
      - {at: 3, size: 2, name: second, type: uint}
";
    let expected = "\
error[overlap]: `second` overlaps `first` in byte 3
 --> test.yaml:7:9
  |
6 |       - {at: 0, size: 4, name: first, type: uint}
  |         ----------------------------------------- `first` is bytes 0-3
7 |       - {at: 3, size: 2, name: second, type: uint}
  |         ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^";
    assert_eq!(faults(spec).to_string(), expected);
}

#[test]
fn what_is_not_a_spec_gets_one_clear_fault() {
    let aliases = (1..30).map(|n| format!("a{n}: &a{n} [*a{0}, *a{0}, *a{0}]\n", n - 1));
    let cases = [
        (String::new(), "expected a mapping"),
        ("spec: s\nrecords:\n\t- name: r\n".into(), "not tabs"),
        ("spec: s\ntitle: a: b\n".into(), "in quotes"),
        ("spec: s\n---\nspec: t\n".into(), "more than one document"),
        (format!("spec: {}", "[".repeat(100_000)), "nest over"),
        (
            format!("a0: &a0 [x]\n{}", aliases.collect::<String>()),
            "not YAML that can be read",
        ),
    ];
    for (text, words) in cases {
        let error = faults(&text);
        assert!(
            matches!(error.diagnostics(), [only] if only.message.contains(words)),
            "{error}"
        );
    }
}
