//! A small job for each command.

use lommon_tests::scratch;

use super::*;

const S3_SOURCE: &str = "\
HELLO    START 0
         LA    LIST,2
         B     4
         DC    XL1'85'
         B     4
         DC    XL1'84'
LIST     EQU   *
         DC    XL2'0',IL1'4',AL2(TEXT-3)
TEXT     DC    CL4'CAFÉ'
         END   HELLO
";

const S360_SOURCE: &str = "\
HELLO    CSECT
         BALR  12,0
         DC    C'CAFÉ',                                                X
               H'-2'
         END   HELLO
";

const DOS_JOB: &str = "\
// JOB HELLO
// OPTION LINK,NOLIST
// EXEC ASSEMBLY
HELLO    CSECT
         BALR  12,0
         USING *,12
         EXCP  PRINTER
         WAIT  PRINTER
         EOJ
PRINTER  CCB   SYSLST,WRITE
WRITE    CCW   X'09',TEXT,X'20',L'TEXT
TEXT     DC    C'CAFÉ'
         END   HELLO
/*
// EXEC LNKEDT
// EXEC
/&
";

const SPEC: &str = "\
spec: shop
records:
  - name: item
    fields:
      - {size: 4, name: name, type: text, default: CAFÉ}
      - {size: 2, name: price, type: packed}
";

/// A folder with `hello.obj`.
fn assembled(machine: &str, source: &str) -> Scratch {
    let folder = scratch!();
    folder.write("hello.asm", source);
    folder
        .run_line(&format!("{machine} asm hello.asm -o hello.obj"))
        .succeeds();
    folder
}

fn with_file(name: &str, content: &str) -> Scratch {
    let folder = scratch!();
    folder.write(name, content);
    folder
}

#[test]
fn system_3_source() {
    let job = Job {
        command: "s3 asm input -o -",
        kind: Kind::Cards,
        input: S3_SOURCE,
        result: written,
        holds: &["C202000EC087000485C0870004840000040013C3C1C671"],
    };
    job.check(&scratch!());
}

#[test]
fn system_3_link_statements() {
    let job = Job {
        command: "s3 link hello.obj input --json",
        kind: Kind::Cards,
        input: "// PHASE NAME-PAY,\n// LINKADD-X'2000'   CAFÉ\n// END\n",
        result: printed,
        holds: &[
            r#""name":"PAY""#,
            "C202200EC087000485C0870004840000042013C3C1C671",
        ],
    };
    job.check(&assembled("s3", S3_SOURCE));
}

#[test]
fn an_ocl_job() {
    let link = "// LOAD $OLINK,F1\n// RUN\n// INCLUDE NAME-'HELLO',UNIT-F1\n// END\n";
    let deck =
        format!("// LOAD $ASSEM,F1\n// RUN\n{S3_SOURCE}/*\n{link}// LOAD HELLO,F1\n// RUN\n");
    let job = Job {
        command: "s3 run input",
        kind: Kind::Cards,
        input: deck.leak(),
        result: said,
        holds: &["CAFÉ"],
    };
    job.check(&scratch!());
}

#[test]
fn system_360_source() {
    let job = Job {
        command: "s360 asm input -o -",
        kind: Kind::Cards,
        input: S360_SOURCE,
        result: written,
        holds: &["05C0C3C1C671FFFE"],
    };
    job.check(&scratch!());
}

#[test]
fn dos_link_statements() {
    let job = Job {
        command: "dos link input hello.obj --json",
        kind: Kind::Cards,
        input: "        PHASE   PAY,+X'3000'    CAFÉ\n",
        result: printed,
        holds: &[r#""name":"PAY","low":12288"#, "05C0C3C1C671FFFE"],
    };
    job.check(&assembled("s360", S360_SOURCE));
}

#[test]
fn a_dos_job() {
    let job = Job {
        command: "dos run input",
        kind: Kind::Cards,
        input: DOS_JOB,
        result: said,
        holds: &["CAFÉ"],
    };
    job.check(&scratch!());
}

#[test]
fn generation_macros() {
    let job = Job {
        command: "dos run hello.job --supervisor input",
        kind: Kind::Cards,
        input: "* CAFÉ\n         SUPVR\n         SEND  X'3800'\n",
        result: printed,
        holds: &["HELLO     003800"],
    };
    job.check(&with_file("hello.job", DOS_JOB));
}

#[test]
fn dos_librarian_statements() {
    let folder = scratch!();
    folder.run_line("dos sysres init res.ckd").succeeds();
    let job = Job {
        command: "dos sysres maintain res.ckd input",
        kind: Kind::Cards,
        input: " CONDL CL=123    CAFÉ\n",
        result: |run, _| {
            run.stdout
                .lines()
                .filter(|line| line.contains("LIMIT"))
                .collect()
        },
        holds: &[" 123 "],
    };
    job.check(&folder);
}

#[test]
fn os_link_statements() {
    let job = Job {
        command: "os link hello.obj input --json",
        kind: Kind::Cards,
        input: "\
* CAFÉ
 ALIAS ONE,                                                            X
               TWO
 NAME PAY(R)
",
        result: printed,
        holds: &[r#""name":"PAY""#, r#""name":"ONE""#, r#""name":"TWO""#],
    };
    job.check(&assembled("s360", S360_SOURCE));
}

#[test]
fn a_console_file() {
    const ECHO: &str = "\
ECHO     CSECT
         BALR  12,0
         USING *,12
         WTOR  'WHERE',REPLY,6,ECB
         WAIT  ECB=ECB
         WTO   MF=(E,LINE)
         BR    14
ECB      DC    F'0'
LINE     DC    H'10',H'0'
REPLY    DC    CL6' '
         END
";
    let folder = assembled("s360", ECHO);
    folder.run_line("os link hello.obj -o my.xmi").succeeds();
    let job = Job {
        command: "os run my.xmi ECHO --console input",
        // A blank line is an answer too.
        kind: Kind::Exact,
        input: "CAFÉ'S\n",
        result: printed,
        holds: &["CAFÉ'S\nCAFÉ'S\n"],
    };
    job.check(&folder);
    let card = forms::ebcdic(&format!("{:80}", "CAFÉ'S"));
    for typed in ["CAFÉ’S\t\n".into(), card] {
        let (result, _) = job.run(&folder, "typed", typed);
        assert!(result.contains(job.holds[0]), "{result}");
    }
}

#[test]
fn statements_to_parse() {
    let job = Job {
        command: "parse s3.ocl input",
        kind: Kind::Cards,
        input: "// FILE NAME-PAY,\n// UNIT-R1      CAFÉ\n",
        result: |run, _| {
            let statement = &run.json()["operands"];
            format!("{statement} {}", run.json()["comment"])
        },
        holds: &[r#""name":"PAY""#, r#""unit":"r1""#, "CAFÉ"],
    };
    job.check(&scratch!());
}

#[test]
fn a_deck_of_data_cards() {
    let spec = "{spec: deck, records: [{name: card, framing: cards, fields: [{size: 80, name: text, type: text}]}]}";
    let job = Job {
        command: "decode deck.card input --spec deck.yaml",
        kind: Kind::Exact,
        input: "A CAFÉ\n\nIN TOWN\n",
        result: printed,
        holds: &["{\"text\":\"A CAFÉ\"}\n{\"text\":\"\"}\n{\"text\":\"IN TOWN\"}\n"],
    };
    job.check(&with_file("deck.yaml", spec));
}

#[test]
fn a_spec() {
    let job = Job {
        command: "encode shop.item item.jsonl --spec input",
        kind: Kind::Data,
        input: SPEC,
        result: written,
        holds: &["C3C1C671125C"],
    };
    job.check(&with_file("item.jsonl", r#"{"price":125}"#));
}

#[test]
fn json_lines() {
    let job = Job {
        command: "encode shop.item input --spec shop.yaml",
        kind: Kind::Data,
        input: "{\"name\":\"CAFÉ\",\"price\":125}\n{\"name\":\"E\\u0301\",\"price\":-1}\n",
        result: written,
        holds: &["C3C1C671125C71404040001D"],
    };
    job.check(&with_file("shop.yaml", SPEC));
}

#[test]
fn a_template() {
    let job = Job {
        command: "spec docs shop.yaml --templates templates --only txt --out out",
        kind: Kind::Exact,
        input: "CAFÉ\n{{ page.spec | upper }}\n",
        result: |_, folder| {
            let page = folder.read("out/shop.txt");
            std::fs::remove_dir_all(folder.path("out")).unwrap();
            String::from_utf8(page).unwrap()
        },
        holds: &["CAFÉ\nSHOP\n"],
    };
    job.check(&with_file("shop.yaml", SPEC));
}

#[test]
fn a_punched_module() {
    let folder = assembled("s3", S3_SOURCE);
    folder.run_line("s3 pack init work.pack").succeeds();
    folder
        .run_line("s3 pack put work.pack hello.obj")
        .succeeds();
    let deck = folder.run_line("s3 pack get work.pack --cards").succeeds();
    for typed in [
        deck.stdout.to_lowercase(),
        deck.stdout.replace('\n', "\n\n"),
    ] {
        folder.write("input", typed);
        let link = folder.run_line("s3 link input --json").succeeds();
        assert!(
            link.stdout
                .contains("C202050EC087000485C0870004840000040513C3C1C671")
        );
    }
}
