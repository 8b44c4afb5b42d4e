use lommon_codegen::{Source, Specs};

/// The code and message of each fault of a grammar with these keys.
fn faults(keys: &str) -> Vec<(&'static str, String)> {
    let text = format!("spec: t\ngrammars:\n  - {{name: g, {keys}}}\n");
    let error = Specs::load(&[Source::new("t.yaml", text)])
        .err()
        .expect(keys);
    let faults = error.diagnostics().iter();
    faults
        .map(|fault| (fault.code, fault.message.clone()))
        .collect()
}

#[track_caller]
fn assert_only(keys: &str, code: &str, words: &str) {
    let found = faults(keys);
    let is_it = matches!(&found[..], [(it, message)] if *it == code && message.contains(words));
    assert!(is_it, "{keys}: {found:?}");
}

#[test]
fn faults_of_grammars_and_statements() {
    let number = "type: number";
    let two = format!("keywords: [{{name: a, {number}, required: true}}, {{name: b, {number}}}]");
    for (keys, code, words) in [
        ("statements: []", "bad-value", "at least one"),
        (
            "continuation: column, statements: [{verb: A}]",
            "missing-key",
            "last_column",
        ),
        (
            "resume_column: 9, statements: [{verb: A}]",
            "misplaced-key",
            "resume_column",
        ),
        (
            "prefix: //, comments: [/], statements: [{verb: A}]",
            "unreachable",
            "comment",
        ),
        (
            "statements: [{verb: A}, {verb: B, aliases: [a]}]",
            "duplicate-value",
            "verb `A`",
        ),
        (
            "statements: [{verb: A}, {verb: B, name: a}]",
            "duplicate-name",
            "`a`",
        ),
        ("statements: [{verb: /*}]", "missing-key", "`name`"),
        ("statements: [{verb: A B}]", "bad-value", "no blank"),
        (
            "statements: [{verb: A, prefix: optional}]",
            "misplaced-key",
            "without a prefix",
        ),
        (
            &format!("statements: [{{verb: A, {two}, exclusive: [[a, b]]}}]"),
            "unreachable",
            "required",
        ),
        (
            &format!("statements: [{{verb: A, {two}, at_least_one: [[a, c]]}}]"),
            "unknown-name",
            "`c`",
        ),
        (
            "types: [{name: a, type: b}, {name: b, type: a}], statements: [{verb: A}]",
            "cycle",
            "itself",
        ),
        (
            "types: [{name: text, type: name}], statements: [{verb: A}]",
            "duplicate-name",
            "built-in",
        ),
    ] {
        assert_only(keys, code, words);
    }
}

#[test]
fn faults_of_operands() {
    let part = "parts: [{name: p, type: name}]";
    let form = |name| format!("{{name: {name}, syntax: 'X{{p}}', {part}}}");
    for (operand, code, words) in [
        ("doc: none", "missing-key", "`type`"),
        ("type: numbr", "unknown-name", "did you mean `number`"),
        ("type: name, range: 1-2", "misplaced-key", "`range`"),
        ("type: number, range: 9-1", "bad-value", "lower end"),
        (
            "type: number, notation: [hex, decimal]",
            "bad-value",
            "either",
        ),
        (
            "type: number, range: 1-9, default: 10",
            "bad-default",
            "outside 1 to 9",
        ),
        (
            "type: number, required: true, default: 1",
            "misplaced-key",
            "`default`",
        ),
        ("type: number, count: 2", "misplaced-key", "without `list`"),
        (
            "type: number, list: plain",
            "bad-value",
            "last of `operands`",
        ),
        ("type: name, characters: Z-A", "bad-value", "lower end"),
        ("type: flag", "bad-value", "under `operands`"),
        ("type: name, keyword: A=B", "bad-value", "would end"),
        ("words: [A, a]", "duplicate-value", "word `A`"),
        ("words: [A-1, A1]", "duplicate-name", "in Rust"),
        ("words: [{word: A, value: 1}, B]", "missing-key", "`value`"),
        ("words: [A, B], default: C", "bad-default", "A or B"),
        (
            "words: [A, B], list: quoted, exclusive: [[A, C]]",
            "unknown-name",
            "`C`",
        ),
        (&format!("syntax: '{{q}}', {part}"), "unknown-name", "`q`"),
        (
            &format!("syntax: '{{p}}/{{p}}', {part}"),
            "bad-syntax",
            "exactly once",
        ),
        (
            &format!("syntax: 'A[{{p}}', {part}"),
            "bad-syntax",
            "unmatched",
        ),
        (
            &format!("syntax: '[{{p}}]', {part}"),
            "bad-syntax",
            "left out",
        ),
        (&format!("syntax: 'A,{{p}}', {part}"), "bad-syntax", "comma"),
        (
            &format!("forms: [{}, {}]", form("a"), form("b")),
            "unreachable",
            "never",
        ),
    ] {
        let keys = format!("statements: [{{verb: A, keywords: [{{name: k, {operand}}}]}}]");
        assert_only(&keys, code, words);
    }
}

#[test]
fn one_run_reports_every_fault() {
    let found = faults(
        "statements: [{verb: A, keywords: [{name: k, type: nome}, {name: l, words: [X], default: Y}]}, {verb: A}]",
    );
    let codes: Vec<_> = found.iter().map(|(code, _)| *code).collect();
    assert_eq!(codes, ["unknown-name", "bad-default", "duplicate-value"]);
}

#[test]
fn what_would_overwhelm_pest_or_rustc_is_refused() {
    let operand =
        |value: &str| format!("statements: [{{verb: A, operands: [{{name: o, {value}}}]}}]");
    let words: Vec<String> = (0..101).map(|it| format!("W{it}")).collect();
    let many = format!(
        "syntax: 'X{{p}}', parts: [{{name: p, words: [{}]}}]",
        words.join(",")
    );
    assert_only(&operand(&many), "limit", "100 words");
    assert_only(
        &operand("syntax: 'A[B[C[D[E[F[G[H]]]]]]]'"),
        "bad-syntax",
        "6 deep",
    );
    let wrap = |inner, _| format!("syntax: 'X{{p}}', parts: [{{name: p, {inner}}}]");
    assert_only(
        &operand(&(0..7).fold("type: name".to_owned(), wrap)),
        "limit",
        "6 deep",
    );
}
