//! The limits that the manual states are kept by the command, and names stay inside their folders.

use std::fs;

use lommon_tests::{Run, scratch};

/// Runs a command on the file `input`.
fn run_on(command: &str, input: impl AsRef<[u8]>) -> Run {
    let folder = scratch!();
    folder.write("input", input);
    folder.run_line(command)
}

#[test]
fn yaml_aliases_cannot_multiply() {
    let level = |n: usize| format!("a{n}: &a{n} [{}]\n", format!("*a{},", n - 1).repeat(9));
    let levels: String = (1..30).map(level).collect();
    run_on("spec check input", format!("a0: &a0 [x]\n{levels}")).fails(&["input", "limit"]);

    let copies = format!(
        "a: &a {}\nb: [{}]\n",
        "x".repeat(100_000),
        "*a,".repeat(200)
    );
    run_on("spec check input", copies).fails(&["input", "over 16 MB"]);
}

#[test]
fn yaml_cannot_nest_without_end() {
    for opening in ["[", "{a: ", "[\"]\",", "[']',", "[\"\\\"]\",", "[ # ]\n"] {
        let spec = format!("spec: {}", opening.repeat(1000));
        run_on("spec check input", spec).fails(&["input", "over 200 deep"]);
    }
    let lists = format!("spec:\n {}a", "- ".repeat(1000));
    run_on("spec check input", lists).fails(&["input", "limit"]);
}

#[test]
fn brackets_in_a_specs_text_do_not_add_up() {
    let constant = |n| format!("- {{name: c{n}, text: \"a]\\\\\", doc: 'it''s [b]'}} # ]\n");
    let constants: String = (0..300).map(constant).collect();
    run_on(
        "spec check input",
        format!("spec: a\nconstants:\n{constants}"),
    )
    .succeeds();
}

#[test]
fn a_large_files_faults_are_cut_short() {
    let keys: String = (0..20).map(|n| format!("key{n}: 1\n")).collect();
    let spec = format!("spec: a\n{keys}# {}\n", "x".repeat(1 << 20));
    run_on("spec check input", spec).fails(&["`key0`", "more faults than these"]);
}

#[test]
fn deep_json_is_no_record() {
    let json = "[".repeat(100_000) + &"]".repeat(100_000);
    run_on("encode s3.options input", json).fails(&["input: line 1", "object"]);
}

#[test]
fn source_cannot_nest_or_repeat_without_end() {
    let brackets = format!("A EQU {}1{}", "(".repeat(10_000), ")".repeat(10_000));
    let signs = format!("A EQU {}1", "-".repeat(10_000));
    for command in ["s3 asm input -q", "s360 asm input -q"] {
        for (statement, cause) in [
            (&*brackets, "nest 50 deep"),
            (&*signs, "nest 50 deep"),
            (" DS 2000000000CL256", "duplication factor"),
            (" DC 2000000000CL256'A'", "duplication factor"),
        ] {
            run_on(command, format!("{statement}\n END\n")).fails(&["input: line 1", cause]);
        }
    }
}

#[test]
fn a_procedure_cannot_call_itself_without_end() {
    let call = "// CALL SELF,R1\n// RUN\n";
    let copy = "// COPY FROM-READER,TO-R1,LIBRARY-P,NAME-SELF";
    let job = format!("// LOAD $MAINT,F1\n// RUN\n{copy}\n{call}// CEND\n// END\n{call}");
    run_on("s3 run input", job).fails(&["SELF", "more than nine deep"]);
}

#[test]
fn a_module_cannot_include_itself_without_end() {
    let module = run_on("s360 asm input -o -", "A CSECT\n DC F'1'\n END\n").succeeds();
    let statements = format!("{:80}{:80}", " CATALR SELF", " INCLUDE SELF");
    let statements = lommon_field::CodePage::Cp037
        .encode_text(&statements)
        .unwrap();
    let folder = scratch!();
    folder.write("self.obj", [statements, module.bytes].concat());
    folder.write("input", " PHASE A,S\n INCLUDE SELF\n");
    folder
        .run_line("dos link input --library self.obj")
        .fails(&["self.obj: record 2", "5 deep"]);
}

#[test]
fn includes_cannot_multiply_without_end() {
    let module = run_on("s360 asm input -o -", "A CSECT\n DC F'1'\n END\n").succeeds();
    let member = |level: usize| {
        let include = format!("{:80}", format!(" INCLUDE M{}", level + 1));
        let text = format!("{:80}{}", format!(" CATALR M{level}"), include.repeat(60));
        let statements = lommon_field::CodePage::Cp037.encode_text(&text).unwrap();
        [statements, module.bytes.clone()].concat()
    };
    let folder = scratch!();
    folder.write("all.obj", Vec::from_iter((0..5).flat_map(member)));
    folder.write("input", " PHASE A,S\n INCLUDE M0\n");
    folder
        .run_line("dos link input --library all.obj")
        .fails(&["20000 statements"]);
}

#[test]
fn books_cannot_be_copied_without_end() {
    let job = |book: &str, copies: usize| {
        let maint = format!("// EXEC MAINT\n CATALS A.X\n BKEND\n{book} BKEND\n/*\n");
        let source = " COPY X\n".repeat(copies);
        let job = format!("// JOB A\n{maint}// EXEC ASSEMBLY\n{source} END\n/*\n/&\n");
        run_on("dos run input", job)
    };
    job(" COPY X\n", 1).fails(&["A.X: record 1", "another COPY"]);
    job(&"*\n".repeat(2000), 2000).fails(&["input: line", "1000000 cards"]);
}

#[test]
fn an_endless_file_is_refused() {
    let folder = scratch!();
    folder.write("a.asm", "A CSECT\n BR 14\n END\n");
    folder.run_line("s360 asm a.asm -o a.obj").succeeds();
    folder.run_line("os link a.obj -o a.xmi").succeeds();
    for (command, limit) in [
        ("spec check /dev/zero", "4 MB"),
        ("encode s3.options /dev/zero", "16 MB"),
        ("dos run /dev/zero", "256 MB"),
        ("os run a.xmi A --restart /dev/zero", "256 MB"),
    ] {
        folder
            .run_line(command)
            .fails(&["/dev/zero", "limit", limit]);
    }
}

#[test]
fn a_specs_name_never_leaves_the_output_folder() {
    let folder = scratch!();
    folder.write("input", "spec: ../outside\n");
    folder
        .run_line("spec docs input --out out")
        .fails(&["bad-name"]);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn a_template_cannot_reach_outside_its_folder() {
    let folder = scratch!();
    folder.write("input", "spec: a\n");
    folder.write("mine/page.txt", r#"{% include "../input" %}"#);
    folder
        .run_line("spec docs input --templates mine --out out")
        .fails(&["../input"]);
}
