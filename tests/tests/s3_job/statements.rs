//! OCL: its halts, its procedures and its settings.

use super::*;

fn procedure(name: &str, body: &str) -> String {
    ocl(&format!(
        " LOAD $MAINT,F1; RUN; COPY FROM-READER,TO-F1,LIBRARY-P,NAME-{name};{body}; CEND; END"
    ))
}

/// Steps that leave the program P on F1.
fn program(source: &str) -> String {
    assembly(source, "F1") + &ocl(" LOAD $OLINK,F1; RUN; INCLUDE NAME-P; END")
}

#[test]
fn each_mistake_has_its_halt_and_its_line() {
    let scratch = scratch!();
    for (job, halt, line) in [
        ("DATA", "76", 1),
        (" LAOD X,F1", "77", 1),
        (" LOAD X,F9", "81", 1),
        (" RUN", "7U", 1),
        (" FILE NAME-A", "7F", 1),
        (" DATE 13/01/76", "8E", 1),
        (" DATE 02/31/76", "8E", 1),
        (" LOAD X,F1; DATE 022977", "8E", 2),
        (" LOAD X,F1; FILE NAME-A,DATE-04/31/76; RUN", "A2", 2),
        (" CALL X,F1; RUN", "88", 1),
        (" LOAD X,F1; RUN", "HC", 1),
        (" LOAD X,F1;/&", "74", 1),
        (" LOAD X,F1; LOAD Y,F1", "7A", 2),
        (" LOAD X,F1; FILE NAME-A,SIZE-1", "A1", 2),
        (" LOAD X,F1; FILE NAME-A,;/&", "79", 2),
        (" LOAD X,F1; FILE NAME-A; FILE NAME-A", "PU", 3),
        (" LOAD X,F1; FILE NAME-A,UNIT-R2; RUN", "UU", 2),
        (" LOAD X,F1; SWITCH 11111111; SWITCH 00000000", "85", 3),
        (" LOAD $ASSEM,F1; COMPILE SOURCE-X; RUN", "HU", 1),
        (" LOAD $ASSEM,F1; RUN;A START 0;B MOVE 1;/*", "P3", 4),
        (" LOAD $OLINK,F1; RUN; INCLUDE NAME-X;/&", "6J", 1),
        (" LOAD $OLINK,F1; RUN; OPTIONS CROE-8K; END", "P1", 3),
        (" LOAD $OLINK,F1; RUN; INCLUDE NAME-X; END", "63", 3),
        (" LOAD $OLINK,F1; RUN; END", "P2", 1),
        (" LOAD X,R2; RUN", "UU", 1),
        (" CALL X,R2; RUN", "UU", 1),
        (" LOAD $OLINK,F1; RUN; INCLUDE NAME-X,UNIT-F2; END", "UU", 1),
        (" PUNCH CONSOLE", "71", 1),
        (
            " LOAD $MAINT,F1; RUN; DELETE FROM-F1,LIBRARY-O,NAME-X; END",
            "63",
            3,
        ),
    ] {
        let done = run(&scratch, ocl(job), "")
            .fails(&[&format!("halt {halt}"), &format!("job.ocl: line {line}")]);
        assert!(done.stdout.contains(&format!("HALT {halt}: ")), "{job}");
    }
}

#[test]
fn a_cancelled_job_is_skipped_and_the_next_one_runs() {
    let jobs =
        program(&source("P", "=RAN", Some(""))) + &ocl("JUNK; LOAD P,F1; RUN;/&; LOAD P,F1; RUN");
    let scratch = scratch!();
    assert_eq!(said(&run(&scratch, &jobs, "").fails(&["halt 76"])), ["RAN"]);
    assert_eq!(
        said(&run(&scratch, &jobs, "--reply 76=0").succeeds()),
        ["RAN", "RAN"]
    );
    assert_eq!(
        run(&scratch, &jobs, "--json").fails(&[]).json()["stop"],
        "cancelled"
    );
}

#[test]
fn informational_halts_are_shown_and_passed() {
    let step = " LOAD $MAINT,F1; PAUSE; RUN; END";
    let job = ocl(&format!(
        " PAUSE;{step}; NOHALT;{step}; HALT; PARTITION 8K; LOG OFF;* UNSEEN;{step}"
    ));
    let output = run(&scratch!(), job, "").succeeds().stdout;
    let halts = output
        .lines()
        .filter_map(|line| line.strip_prefix("HALT "))
        .map(|line| &line[..2]);
    assert_eq!(
        Vec::from_iter(halts),
        ["90", "91", "EJ", "91", "7-", "91", "EJ"]
    );
    assert!(!output.contains("UNSEEN"));
}

#[test]
fn overrides_replace_keyword_by_keyword() {
    let scratch = scratch!();
    scratch
        .run(&["s3", "pack", "init", "f1.pack", "--name", "SYSTEM"])
        .succeeds();
    let body = " LOAD $MAINT,F1; FILE NAME-A,UNIT-F1,PACK-OTHER; FILE NAME-B,UNIT-F1; RUN; END";
    let call = |overrides: &str| {
        run(
            &scratch,
            ocl(&format!(" CALL P,F1;{overrides}; RUN")),
            "--pack F1=f1.pack",
        )
    };
    run(&scratch, procedure("P", body), "--pack F1=f1.pack").succeeds();
    call("*").fails(&["halt UE", "P on F1: line 2", "SYSTEM, not OTHER"]);
    call(" FILE NAME-A,TRACKS-5").fails(&["halt UE"]);
    call(" FILE NAME-A,;   PACK-SYSTEM").succeeds();
    call(" FILE NAME-A,PACK-SYSTEM; FILE NAME-C,UNIT-R2").fails(&["halt UU"]);
}

#[test]
fn there_may_be_25_overrides_and_9_levels() {
    let scratch = scratch!();
    let nested =
        (2..=10).map(|level| procedure(&format!("P{level}"), &format!(" CALL P{},F1", level - 1)));
    let library = procedure("P1", " LOAD $MAINT,F1; RUN; END") + &String::from_iter(nested);
    let call = |name: &str, overrides: usize| {
        let files = (0..overrides).map(|number| format!(" FILE NAME-F{number};"));
        run(
            &scratch,
            library.clone() + &ocl(&format!(" CALL {name},F1;{} RUN", String::from_iter(files))),
            "",
        )
    };
    call("P9", 25).succeeds();
    call("P9", 26).fails(&["halt 70"]);
    call("P10", 0).fails(&["halt 8H"]);
}

#[test]
fn a_program_sees_its_date_switches_and_chain() {
    let scratch = scratch!();
    let region = |statements: &str| {
        let job = program(&source("P", "=RAN", Some(""))) + &ocl(statements);
        let json = run(&scratch, job, "--json --dump 0000-00FF --dump 0400-0401")
            .succeeds()
            .json();
        let bytes = |index: usize| {
            lommon_field::hex::decode(json["dump"][index]["bytes"].as_str().unwrap()).unwrap()
        };
        let page = bytes(0);
        let program = lommon_specs::s3::SupervisorPage::new(&page)
            .unwrap()
            .program();
        (program.date().to_string(), program.switches(), bytes(1))
    };
    let first = " DATE 2/3/77; IMAGE HEX,4;F1F2; LOAD P,F1; DATE 040578; SWITCH 11000011; RUN";
    assert_eq!(region(first), ("040578".to_owned(), 0xC3, vec![0xF1, 0xF2]));
    let second = format!("{first}; IMAGE CHAR,2;AB; LOAD P,F1; SWITCH 0XXX1XX0; RUN");
    assert_eq!(
        region(&second),
        ("020377".to_owned(), 0x4A, vec![0xC1, 0xC2])
    );
}

#[test]
fn each_step_reads_its_own_cards_from_the_system_reader() {
    let echo = |address: &str, read: &str| {
        program(&format!(
            "P START 0\n LIO CARD,X'{address}'\n SIO 0,X'{read}'\n LA LIST,2\n B 4\n DC XL1'85'\n B 4\n\
             \x20DC XL1'84'\nLIST EQU *\n DC XL2'0',IL1'9'\nCARD DC AL2(*+2)\n DS CL96\n END\n"
        ))
    };
    let steps = ocl(" LOAD P,F1; RUN;=ONE;=UNREAD;/*; LOAD P,F1; RUN;=two");
    let scratch = scratch!();
    assert_eq!(
        said(&run(&scratch, echo("F5", "F1") + &steps, "").succeeds()),
        ["ONE", "TWO"]
    );
    scratch.write("more.cards", steps);
    let job = echo("54", "51") + &ocl(" READER 1442");
    assert_eq!(
        said(&run(&scratch, job, "--reader more.cards").succeeds()),
        ["ONE", "TWO"]
    );
}

#[test]
fn a_stopped_job_restarts_from_its_checkpoint() {
    let scratch = scratch!();
    scratch.run(&["s3", "pack", "init", "f1.pack"]).succeeds();
    let checkpoint = " LA FIND,2\n B 4\n DC XL1'81'\n MVC CS(2),1(,2)\n B 4\n DC XL1'80'\nCS DC XL2'0'\n DC XL1'02'\n\
                      SPIN B SPIN\n DS CL1\n J AGAIN\nFIND EQU *\n DC CL8'O$$STKPS',XL4'0'\nAGAIN LA LIST,2\n";
    let source = source("P", "=RESUMED", Some("")).replace(" LA LIST,2\n", checkpoint);
    let job = assembly(&source, "F1")
        + &ocl(" LOAD $OLINK,F1; RUN; OPTIONS ATTR-CPR; INCLUDE NAME-P; END; LOAD P,F1; RUN");
    run(&scratch, job, "--pack F1=f1.pack --max-instructions 1000").fails(&["limit"]);
    let restart = || run(&scratch, ocl(" LOAD $$RSTR,F1; RUN"), "--pack F1=f1.pack");
    assert_eq!(said(&restart().succeeds()), ["RESUMED"]);
    restart().fails(&["no active checkpoint"]);
}

#[test]
fn a_file_that_is_no_job_is_called_what_it_is() {
    let scratch = scratch!();
    scratch
        .pipe(
            &["s3", "asm", "-", "-o", "p.obj"],
            source("P", "=RAN", Some("")),
        )
        .succeeds();
    run(&scratch, scratch.read("p.obj"), "").fails(&["job.ocl", "a module, not a job deck"]);
    run(&scratch, "* NOTHING\n", "").fails(&["job.ocl", "no OCL statement"]);
}

#[test]
fn what_has_no_effect_draws_a_warning() {
    let scratch = scratch!();
    for (job, warning) in [
        (" PUNCH 1442", "line 1: the layout of 80-column decks"),
        (" LOAD $MAINT R1; RUN; END", "line 1: R1 follows a blank"),
        (
            " LOAD $MAINT,F1; RUN; COPY FROM-READER,TO-F1,LIBRARY-S,NAME-A RETAIN-P;TEXT; CEND; END",
            "line 3: RETAIN-P follows a blank",
        ),
        (
            " LOAD $ASSEM,F1; RUN;\tOPTIONS NOLIST DECK;A START 0;\tDS CL1;\tEND;/*",
            "line 3: DECK follows a blank",
        ),
        (
            " LOAD $MAINT,F1; COMPILE SOURCE-X; RUN; END",
            "line 1: this program does not read its COMPILE",
        ),
    ] {
        let stderr = run(&scratch, ocl(job), "").succeeds().stderr;
        assert!(stderr.contains(warning), "{job}: {stderr}");
    }
    let remarks = ocl(" LOAD $MAINT,F1 MONTH-END RUN; RUN F1; END");
    assert_eq!(run(&scratch, remarks, "").succeeds().stderr, "");
}

#[test]
fn punch_chooses_the_hopper_and_so_the_stacker() {
    let step = |name| assembly(&source(name, "=", None), "F1").replace("NOLIST", "DECK");
    let job = ocl(" PUNCH MFCU1") + &step("FIRST") + &ocl(" PUNCH MFCU2") + &step("SECOND");
    let scratch = scratch!();
    run(&scratch, job, "--stackers out").succeeds();
    for (stacker, name) in [(1, "NAME-FIRST"), (4, "NAME-SECOND")] {
        let deck = String::from_utf8(scratch.read(&format!("out/stacker{stacker}.cards"))).unwrap();
        assert!(
            deck.contains(name) && deck.matches("// COPY").count() == 1,
            "{deck}"
        );
    }
}

#[test]
fn moving_a_program_without_relocation_data_draws_a_warning() {
    let job = assembly("P START 0\n B 4\n DC XL1'84'\n END\n", "F1")
        + &ocl(" LOAD $OLINK,F1; RUN; PHASE NAME-P,LINKADD-X'0100',RLD-NO; INCLUDE NAME-P; END")
        + &ocl(" LOAD P,F1; RUN");
    let stderr = run(&scratch!(), job, "").succeeds().stderr;
    assert!(
        stderr.contains("linked at 0100 and loaded at 0500"),
        "{stderr}"
    );
}
