//! What cannot be read for certain gets a message that names the cause.

use lommon_tests::scratch;

#[test]
fn another_code_page_is_shown_as_it_was_read() {
    // "Мир" in Windows-1251.
    let run = scratch!().pipe(&["dos", "run"], b"// JOB A\n* \xCC\xE8\xF0\n/&\n");
    let warning = run.succeeds().stderr;
    assert!(
        warning.contains("line 2: not UTF-8") && warning.contains("`Ìèð`"),
        "{warning}"
    );
}

#[test]
fn two_encodings_in_one_line_are_refused() {
    let run = scratch!().pipe(&["dos", "run"], b"// JOB A\n* CAF\xC3\xA9 CAF\xE9\n/&\n");
    run.fails(&["line 2", "mixes UTF-8 with another encoding"]);
}

#[test]
fn a_spec_that_was_pasted_from_a_page_says_so() {
    for (spec, hint) in [
        ("spec:\u{A0}a\nrecords:\n  - name: r\n", "no-break spaces"),
        (
            "spec: a\nrecords: [{name: r, size: \"4\", fields: []}]\n",
            "without quotes",
        ),
    ] {
        let folder = scratch!();
        folder.write("a.yaml", spec);
        folder.run(&["spec", "check", "a.yaml"]).fails(&[hint]);
    }
}

#[test]
fn json_that_is_not_in_lines_says_so() {
    for json in ["{\n  \"name\": \"A\"\n}\n", "[\n{}\n]\n"] {
        let run = scratch!().pipe(&["encode", "s3.options"], json);
        run.fails(&["line 1", "jq -c"]);
    }
}
