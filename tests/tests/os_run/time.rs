//! TIME, STIMER and TTIMER (chapter 7).

use super::*;

#[track_caller]
fn assert_holds_at(unix_time: u64, body: &str, data: &str) {
    let mut options = Options::default();
    options.start_time = Moment::from_unix_time(unix_time);
    let (end, _) = run_with(&library(&[&routine("MAIN", body, data)]), options);
    assert!(matches!(end, End::Returned(_)), "{end:#?}");
}

#[test]
fn time_has_three_forms() {
    let body = " TIME DEC; IS 0,X'01020300'; IS 1,X'0070002F'; TIME BIN; IS 0,372300;\
                ; TIME TU; SRL 0,8; IS 0,3723*150";
    assert_holds_at(86_400 + 3723, body, "");
}

#[test]
fn waits_pass_the_six_hour_periods_and_midnight() {
    // 23:59:58 on 30 December 1972, day 365 of a leap year.
    let start = (365 + 365 + 365) * 86_400 - 2;
    let body = " STIMER WAIT,BINTVL=B; TIME; IS 0,X'00000050'; IS 1,X'0072366F';\
                ; STIMER WAIT,TOD=D; TIME; IS 0,X'13300000'; STIMER WAIT,DINTVL=D; TIME;\
                ; IS 0,X'03000000'; IS 1,X'0073001F'; STIMER WAIT,TUINTVL=T; TIME; IS 0,X'03000100'";
    assert_holds_at(start, body, "B DC F'250';T DC F'38400';D DC C'13300000'");
}

#[test]
fn an_exit_routine_interrupts_the_program_and_leaves_its_registers() {
    let body =
        " LA 5,3; STIMER TASK,EXIT,BINTVL=T;SPIN CLI FLAG,0; BE SPIN; IS 5,3; TTIMER; IS 0,0";
    assert_holds(
        body,
        "T DC F'1';FLAG DC X'00';EXIT MVI FLAG,1; SR 5,5; BR 14",
    );
}

#[test]
fn a_cancelled_interval_never_ends() {
    let body =
        " STIMER REAL,EXIT,BINTVL=T; TTIMER CANCEL; AH 0,=H'8'; SRL 0,4; IS 0,2400; WAIT ECB=E";
    assert_abends("S522", body, "T DC F'100';E DC F'0';EXIT POST E; BR 14");
    assert_abends("S12F", " STIMER WAIT,DINTVL=D", "D DC C'NOT TIME'");
}
