//! Task supervision and abnormal ends (chapter 2).

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;

#[test]
fn a_posted_event_is_not_waited_for() {
    let body =
        " POST A,5; POST A,6; L 2,A; IS 2,X'40000005'; WAIT ECB=A; WAIT 1,ECBLIST=L; L 2,B; IS 2,0";
    assert_holds(body, "A DC F'0';B DC F'0';L DC A(B),X'80',AL3(A)");
}

#[test]
fn an_exit_routine_ends_a_wait_for_one_of_two_events() {
    let body = " STIMER REAL,EXIT,BINTVL=T; WAIT 1,ECBLIST=L; L 2,B; SRL 2,30; IS 2,0; L 2,A; IS 2,X'40000001'";
    let data = "A DC F'0';B DC F'0';L DC A(B),X'80',AL3(A);T DC F'500';EXIT POST A,1; BR 14";
    assert_holds(body, data);
}

#[test]
fn extract_gives_the_tiot_and_zeros() {
    let body = " EXTRACT A,FIELDS=(PRI,TIOT); LM 2,4,A; IS 2,0; IS 4,-1; L 3,8(3); IS 3,C'MAIN'";
    assert_holds(body, "A DC 3F'-1'");
}

#[test]
fn a_spie_exit_routine_takes_the_checks_that_it_asks_for() {
    let exit = "EXIT AH 5,6(1); MVC 28(4,1),=F'77'; BR 14";
    let overflow = " L 3,=X'7FFFFFFF'; AR 3,3";
    let body = format!(
        " SR 5,5;{overflow}; SPIE EXIT,(1,(8,9)); IS 1,0; DC H'0';{overflow}; IS 5,9; IS 2,77;\
         ; SPIE; LR 4,1;{overflow}; IS 5,9; SPIE MF=(E,(4)); DC H'0'; SPIE; IS 5,10"
    );
    assert_holds(&body, exit);
    assert_abends("S0C4", " SPIE EXIT,(1); ST 0,16", exit);
    assert_abends("S0C1", " SPIE EXIT,(1); DC H'0'", "EXIT DC H'0'");
}

#[test]
fn a_stae_exit_routine_may_ask_for_a_retry() {
    let main = " STAE EXIT,PARAM=DONE; IS 15,0; LINK EP=SUB; WTO 'NOT HERE'";
    let data = " DS 0F;EXIT L 12,8(15); B 12(15); DC A(MAIN+6); LR 2,1; WTO 'EXIT'; LR 1,2; LA 0,RETRY; LA 15,4; BR 14;\
                RETRY LA 12,RETRY-MAIN-6; SR 15,12; LR 12,15; LM 2,3,0(1); IS 2,DONE; IS 3,42; FREEMAIN R,LV=104,A=(1); STAE 0; IS 15,8;\
                ; WTO 'RETRY'; LA 13,SAVED; B DONE";
    assert_eq!(
        log(&[("MAIN", main, data), ("SUB", " ABEND 42", "")]),
        "EXIT;RETRY"
    );
}

#[test]
fn an_exit_routine_passes_through_xctl_only_if_asked() {
    let exit = ("EXIT", " WTO 'EXIT'; SR 15,15", "");
    for (option, expected) in [("YES", "EXIT"), ("NO", "")] {
        let body = format!(" LOAD EP=EXIT; LR 2,0; STAE (2),XCTL={option}; XCTL EP=NEXT");
        let (end, log) = run(&[("MAIN", &body, ""), ("NEXT", " ABEND 7", ""), exit]);
        assert!(end.to_string().contains("U0007"), "{end}");
        assert_eq!(log, expected);
    }
}

#[test]
fn an_abend_goes_on_if_its_exit_routine_lets_it() {
    let exit = "EXIT WTO 'EXIT'; SR 15,15; BR 14";
    for (body, expected) in [
        (" STAE EXIT; ABEND 7", "EXIT"),
        (" STAE EXIT; STAE 0; ABEND 7", ""),
    ] {
        let (end, log) = run(&[("MAIN", body, exit)]);
        assert!(end.to_string().contains("U0007"), "{end}");
        assert_eq!(log, expected);
    }
    assert_abends("S0C1", " STAE EXIT; ABEND 7", "EXIT DC H'0'");
}

const NAMES: &str = "Q DC CL8'MAJOR';R DC C'ONE';S DC C'OTHER';U DC A(800)";

#[test]
fn only_reserve_keeps_a_resource() {
    let body = " GETMAIN R,LV=8; LR 2,1; ENQ (Q,R,E,,STEP); ENQ (Q,R),RET=USE; IS 15,0;\
                ; RESERVE (Q,R,E,,SYSTEMS),UCB=U; RESERVE (Q,S),UCB=U,RET=TEST; IS 15,0;\
                ; RESERVE (Q,S),UCB=U; RESERVE (Q,R),UCB=U,RET=HAVE; SR 3,3; IC 3,3(15); IS 3,8;\
                ; DEQ (Q,R); RESERVE (Q,R),UCB=U; DEQ (Q,R); DEQ (Q,S); DEQ (Q,S);\
                ; GETMAIN R,LV=8; SR 2,1; IS 2,8";
    assert_holds(body, NAMES);
}

#[test]
fn faults_have_their_system_codes() {
    let data = format!("E DC F'0';BAD DC X'80F00000';{NAMES}");
    for (code, body) in [
        ("U4095", " ABEND 4095,DUMP"),
        ("S0C2", " SSM E"),
        ("S0C9", " SR 2,2; DR 2,2"),
        ("SFC8", " SVC 200"),
        ("S101", " WAIT 2,ECB=E"),
        ("S201", " WAIT ECB=E+1"),
        ("S301", " MVI E,X'80'; WAIT ECB=E"),
        ("S522", " WAIT ECB=E"),
        ("S102", " POST 16"),
        ("S138", " RESERVE (Q,R),UCB=U; RESERVE (Q,R),UCB=U"),
        ("S438", " L 1,BAD; SVC 56"),
        ("S430", " L 1,BAD; SVC 48"),
        ("SD23", " WTO MF=(E,E)"),
    ] {
        assert_abends(code, body, &data);
    }
}

/// Services are given any registers, and the control blocks are overwritten between them.
#[test]
fn no_call_harms_the_supervisor() {
    let library = library(&["MAIN CSECT; DS 100F; END"]);
    let numbers = Vec::from_iter(lommon_specs::os::Svc::ALL.iter().map(|it| it.0));
    let value = prop_oneof![0..64u32, 0x1000..0x1200u32, 0x1E00..0x2000u32, any::<u32>()];
    let call = (prop::sample::select(numbers), vec(value, 5));
    let outcome = seeded(300).run(&vec(call, 1..30), |calls| {
        let mut options = Options::default();
        (options.storage, options.instruction_limit) = (0x2000, 2000);
        options.automatic_restarts = 2;
        let mut supervisor = Supervisor::start(&library, "MAIN", options).unwrap();
        let psw = supervisor.machine().psw();
        for (number, values) in calls {
            let machine = supervisor.machine_mut();
            machine
                .set_word(0x1000 | values[3] & 0xFFC, values[4])
                .unwrap();
            machine
                .write(psw.address(), &[0x0A, number, 0x0A, 19])
                .unwrap();
            machine.set_psw(psw);
            for (register, &value) in [0, 1, 15].into_iter().zip(&values) {
                machine.set_register(register, value);
            }
            supervisor.run(&mut Script::default());
            prop_assert!(supervisor.machine().psw().problem_state());
        }
        Ok(())
    });
    outcome.unwrap();
}
