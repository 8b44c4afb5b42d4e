//! Calls coded without our macros, with the registers and lists that the macros of OS/VS2 pass.

use super::*;

#[test]
fn getmain_and_freemain_take_every_form() {
    let body = " L 0,=X'05000010'; BAL 1,*+4; SVC 10; LR 2,1; SVC 10;\
                ; LA 1,E; SVC 4; C 2,A; BNE *+1; LA 1,E; SVC 5;\
                ; LA 1,V; SVC 4; L 3,A+4; IS 3,64; LA 1,V; SVC 5;\
                ; LA 1,L; SVC 4; LM 3,4,A; SR 3,4; IS 3,64; LA 1,L; SVC 5;\
                ; LA 1,BIG; SVC 4; IS 15,4; L 0,=X'05000000'; SR 1,1; SVC 10;\
                ; LA 0,16; BAL 1,*+4; SVC 10; SR 1,2; IS 1,0";
    let data = "A DC 2F'0';N DC F'8',X'80',AL3(64);M DC F'8,64';E DC A(16,A),X'0005';\
                V DC A(M,A),X'E000';L DC A(N,A),X'8000';BIG DC A(X'F00000',A),X'2000'";
    assert_holds(body, data);
}

#[test]
fn svc_120_has_a_whole_word_of_length_and_codes_of_its_own() {
    let huge = " L 0,=X'01000008'; SR 1,1";
    assert_holds(&format!("{huge}; SR 15,15; SVC 120; IS 15,4"), "");
    assert_abends("S878", &format!("{huge}; LA 15,2; SVC 120"), "");
    let freed = " LA 0,8; LA 15,2; SVC 120; LA 15,3; SVC 120";
    assert_holds(&format!("{freed}; LA 15,1; SVC 120; IS 15,4"), "");
    assert_abends("SA78", &format!("{freed}; LA 15,3; SVC 120"), "");
}

#[test]
fn a_module_is_named_directly_or_by_its_directory_entry() {
    let body = " LA 15,DE; SVC 6; IS 15,7; LA 0,NAME; LNR 0,0; SR 1,1; SVC 8;\
                ; BAL 0,*+12; DC CL8'SUB'; SVC 9; IS 15,0;\
                ; LA 1,DONE; BAL 0,*+12; DC CL8'INNER'; SVC 41; IS 15,0;\
                ; LA 15,TASK; SVC 42; L 2,E; IS 2,X'40000007';\
                ; L 13,SAVED+4; LA 15,DE; LM 2,12,28(13); SVC 7";
    let data = "DE DC X'80',AL3(NAME),A(0);TASK DC A(NAME,0),X'80',AL3(E),12A(0);\
                E DC F'0';NAME DC CL8'SUB'";
    let (end, _) = run(&[("MAIN", body, data), ("SUB", " LA 15,7", "")]);
    assert_eq!(end, End::Returned(7));
}

#[test]
fn erret_is_told_of_a_missing_module() {
    let body = " LA 0,NAME; L 1,=X'80000000'; SVC 8; IS 15,4; IS 1,X'806';\
                ; LA 15,LIST; SVC 6; DC H'0';MISSING DS 0H; IS 15,4";
    assert_holds(
        body,
        "LIST DC A(NAME),X'80000000',A(MISSING);NAME DC CL8'NONE'",
    );
}

#[test]
fn the_oldest_request_block_says_that_it_leads_to_the_tcb() {
    let body = " L 2,16; L 2,0(2); L 2,4(2); L 3,0(2); TM 11(3),X'80'; BO *+1;\
                ; L 3,28(3); TM 11(3),X'80'; BZ *+1";
    log(&[("MAIN", " LINK EP=SUB", ""), ("SUB", body, "")]);
}

#[test]
fn events_and_resources_come_in_lists() {
    let body = " LA 0,9; LA 1,E; SVC 2; L 0,=X'80000001'; LA 1,ECBS; LCR 1,1; SVC 1;\
                ; LA 1,LIST; SVC 56; IS 15,0; L 2,LIST+12; IS 2,X'C0034B00';\
                ; LA 1,LIST; SVC 48; IS 15,0; LA 1,FIELDS; SVC 40; L 2,A+24; L 2,8(2); IS 2,C'MAIN'";
    let data = "E DC 2F'0';ECBS DC A(E+4),X'80',AL3(E);A DC 7F'0';FIELDS DC A(A,0),X'FE000000';\
                LIST DC X'400303FF',A(Q,Q),X'C0034BFF',A(Q,Q);Q DC CL8'NAME'";
    assert_holds(body, data);
}

#[test]
fn exit_routines_are_set_by_lists() {
    let spie = " LA 1,PICA; SVC 14; SR 2,2; DR 2,2; IS 2,9";
    let data = "PICA DC A(EXIT),X'0040';EXIT MVC 30(2,1),6(1); BR 14";
    assert_holds(spie, data);
    let stae = " LA 1,LIST; SR 0,0; SVC 60; IS 15,0; L 1,=X'80123000'; SVC 13";
    let data = "LIST DC X'06',AL3(EXIT),A(0);EXIT L 1,4(1); LA 1,1(1); SVC 13";
    let (end, _) = run(&[("MAIN", stae, data)]);
    assert!(matches!(end, End::Abend(abend) if abend.code.0 == 0x123001));
}

#[test]
fn the_timer_services_count_microseconds_and_give_return_codes() {
    // Two seconds, and a little less than that, in units of 1/4096 microsecond.
    let body = " LA 15,9; L 0,=X'2B000000'; LA 1,T; SVC 47; IS 15,0;\
                ; LA 15,9; LA 0,D; LA 1,7; SVC 46; IS 15,0; LM 2,3,D; SRDL 2,24; IS 3,X'1E8';\
                ; L 0,=X'21000000'; LA 1,T; SVC 47; LA 0,D; LA 1,3; SVC 11;\
                ; LM 2,3,D; SRDL 2,24; IS 3,X'1E8';\
                ; L 0,=X'61000000'; LA 1,G; SVC 47; LA 1,2; SVC 11; IS 0,X'00010000'";
    assert_holds(body, "D DC D'0';T DC X'00000001E8480000';G DC C'00010000'");
    assert_abends("S10B", " LA 1,4; SVC 11", "");
    assert_abends("S10B", " LA 0,16; LA 1,3; SVC 11", "");
    assert_abends("S12E", " LA 0,16; LA 1,2; SVC 46", "");
}

#[test]
fn every_line_of_a_message_is_logged() {
    let data = "M DC AL2(7),X'8040',C'ONE',X'00004000',X'20000003';\
                ; DC AL2(7),X'2000',C'TWO',AL2(4),X'1000'";
    assert_eq!(log(&[("MAIN", " LA 1,M; SVC 35", data)]), "ONE;TWO");
}
