use std::fs;

use lommon_tests::{Scratch, project_file, scratch};

fn text(scratch: &Scratch, name: &str) -> String {
    String::from_utf8(scratch.read(name)).unwrap()
}

#[track_caller]
fn assert_holds(page: &str, pieces: &[&str]) {
    for piece in pieces {
        assert!(page.contains(piece), "no {piece:?} in\n{page}");
    }
}

fn with_payroll() -> Scratch {
    let scratch = scratch!();
    let spec = fs::read(project_file("examples/payroll/payroll.yaml")).unwrap();
    scratch.write("payroll.yaml", spec);
    scratch
}

#[test]
fn a_record_has_the_table_and_the_diagram_of_a_manual() {
    let scratch = with_payroll();
    scratch.run(&["spec", "docs", "payroll.yaml"]).succeeds();
    assert_holds(
        &text(&scratch, "spec-docs/payroll.md"),
        &[
            "| 00 | 0 | 3 | `EMPNO` | `number` | uint |",
            "| 0F | 15 | 4 |  | `wage` | packed, 2 decimals |",
            "| 1C | 28 | 4 × 2 |",
            "| `X'80'` |  | `.active` | `1... ....` |",
            "| `X'0F'` |  | `.shift` | `.... xxxx` [shift](payroll.md#enum-shift) |",
            "Redefines `hired`.",
            "Source: Where this layout is published",
            "   18 | (hired)  | balance             | status   | quarters ",
        ],
    );
    assert_holds(
        &text(&scratch, "spec-docs/payroll.html"),
        &["style=\"grid-column:span 3\">number<", "id=\"enum-shift\""],
    );
}

#[test]
fn the_built_in_pages_show_statements_and_every_link_leads_somewhere() {
    let scratch = scratch!();
    scratch.run(&["spec", "docs"]).succeeds();
    assert_holds(
        &text(&scratch, "docs/formats/s3-olink.md"),
        &[
            "// CATEGORY NAME-'names,...',VALUE-value",
            "at most one of: INQ, IEV",
            "**Inferred:**",
        ],
    );
    assert_holds(
        &text(&scratch, "docs/formats/s360-instructions.md"),
        &["| `D2` | `MVC` |"],
    );
    for entry in fs::read_dir(scratch.path("docs/formats")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let page = text(&scratch, &format!("docs/formats/{name}"));
        for link in page.split("href=\"").skip(1) {
            let link = link.split('"').next().unwrap();
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let file = if file.is_empty() { &name } else { file };
            let target = text(&scratch, &format!("docs/formats/{file}"));
            assert!(
                anchor.is_empty() || target.contains(&format!("id=\"{anchor}\"")),
                "{name}: {link}"
            );
        }
    }
}

#[test]
fn a_specs_text_stays_text() {
    let scratch = scratch!();
    let nasty = r#""<script>x</script> *a* [b](c) `d` e|f {{ g }}\n# h \e[1m""#;
    let spec = format!(
        "spec: t\ntitle: {nasty}\ndoc: '1. one'\nrecords:\n  - name: r\n    inferred: {nasty}\n    \
         fields: [{{size: 1, name: f, type: uint, label: {nasty}, doc: {nasty}}}]\n"
    );
    scratch.write("a & (b).yaml", &spec);
    scratch.run(&["spec", "docs", "."]).succeeds();

    let escaped =
        r"&lt;script&gt;x&lt;/script&gt; \*a\* \[b\](c) \`d\` e\|f \{\{ g \}\} \# h ·\[1m";
    let code = r"``<script>x</script> *a* [b](c) `d` e\|f {{ g }} # h ·[1m``";
    assert_holds(
        &text(&scratch, "spec-docs/t-a_b.md"),
        &[
            &format!("# {escaped}\n"),
            "\n1\\. one\n",
            &format!("| {code} | `f` | uint | {escaped} |\n"),
        ],
    );
    for page in ["spec-docs/t-a_b.html", "spec-docs/index.html"] {
        let page = text(&scratch, page);
        assert_holds(&page, &["&lt;script&gt;x&lt;/script&gt; *a*"]);
        assert!(!page.contains("<script") && !page.contains('\u{1B}'));
    }
}

#[test]
fn check_finds_stale_missing_and_left_over_pages_and_writing_mends_them() {
    let scratch = with_payroll();
    scratch.write("old.yaml", "spec: old\n");
    scratch.write("spec-docs/notes.md", "Mine.");
    scratch.run(&["spec", "docs", "."]).succeeds();
    scratch.run(&["spec", "docs", ".", "--check"]).succeeds();

    fs::remove_file(scratch.path("old.yaml")).unwrap();
    fs::remove_file(scratch.path("spec-docs/payroll.html")).unwrap();
    scratch.write("spec-docs/payroll.md", "Edited.");
    let faults = [
        "payroll.md is out of date",
        "payroll.html is missing",
        "old.md is left over",
    ];
    scratch
        .run(&["spec", "docs", ".", "--check"])
        .fails(&faults);
    assert_eq!(text(&scratch, "spec-docs/payroll.md"), "Edited.");

    scratch.run(&["spec", "docs", "."]).succeeds();
    scratch.run(&["spec", "docs", ".", "--check"]).succeeds();
    assert!(!scratch.path("spec-docs/old.html").exists());
    assert_eq!(text(&scratch, "spec-docs/notes.md"), "Mine.");
}

#[test]
fn someones_own_file_is_not_overwritten() {
    let scratch = with_payroll();
    scratch.write("site/index.md", "Mine.");
    let run = scratch.run(&["spec", "docs", "payroll.yaml", "--out", "site"]);
    run.fails(&["index.md", "not a generated page"]);
    assert_eq!(fs::read_dir(scratch.path("site")).unwrap().count(), 1);
    assert_eq!(text(&scratch, "site/index.md"), "Mine.");
}

#[test]
fn copied_templates_can_be_edited_and_a_faulty_one_is_named() {
    let scratch = with_payroll();
    let docs = ["spec", "docs", "payroll.yaml", "--templates", "mine"];
    scratch
        .run(&["spec", "docs", "--write-templates", "mine"])
        .succeeds();
    scratch.write("mine/style.css", "h1 { color: teal }");
    scratch
        .run(&["spec", "docs", "--write-templates", "mine"])
        .fails(&["already exists"]);
    scratch.run(&docs).succeeds();
    assert_holds(
        &text(&scratch, "spec-docs/payroll.html"),
        &["color: teal", "EMPNO"],
    );

    scratch.write("mine/page.md", "\n{{ page.titel }}");
    scratch.run(&docs).fails(&["page.md:2", "titel"]);
}

#[test]
fn completions_know_the_commands() {
    let run = scratch!().run(&["completions", "bash"]).succeeds();
    assert_holds(&run.stdout, &["decode", "--write-templates", "complete -F"]);
}
