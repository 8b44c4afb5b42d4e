//! Interruptions, keys, the timer, self-modifying code and the limits (Y24-5017 Figure 38).

use lommon_s360::machine::{CardReader, Console, Event, Machine, Printer, Script, Stop};
use lommon_specs::s360::{ProgramCheck, Psw};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::program::{START, machine, run};

const HALT: &str = "DS 0D; HALT: DC X'00020000',A(0)";

fn to_stop(statements: &str) -> (Machine, Stop) {
    let mut machine = machine(statements);
    let stop = machine.run_to_stop(&mut Script::default());
    (machine, stop)
}

#[test]
fn a_supervisor_call_swaps_psws() {
    let (machine, stop) = to_stop("LA 1,1; LTR 1,1; SVC 77; ORG LOW+96; DC X'00020000',A(X'ABC')");
    assert_eq!(stop, Stop::DisabledWait);
    assert_eq!(
        machine.low_storage().supervisor_call_old_psw(),
        Psw(0x0000_004D_6000_0208)
    );
    assert_eq!(machine.psw(), Psw(0x0002_0000_0000_0ABC));
}

#[test]
fn a_loaded_psw_holds_each_time_round_a_loop() {
    let (machine, _) = run("LA 1,3; L: LPSW P; SVC 9; N: BCT 1,L; SVC 1; DS 0D; P: DC A(0,N)");
    assert_eq!((machine.psw().code(), machine.instructions()), (1, 8));
}

#[test]
fn a_machine_check_is_taken_only_if_allowed() {
    let mut machine = machine("ORG LOW+112; DC A(0,X'400')");
    assert!(!machine.machine_check());
    machine.set_psw(Psw(0x0004_0000_0000_0300));
    assert!(machine.machine_check());
    assert_eq!(machine.word(52), Ok(0x300));
    assert_eq!(machine.psw().address(), 0x400);
}

#[test]
fn a_bad_instruction_address_is_a_program_check() {
    for (target, check) in [
        ("X'301'", ProgramCheck::SPECIFICATION),
        ("X'10000'", ProgramCheck::ADDRESSING),
    ] {
        for branch in ["BR 1", "EX 0,0(1)"] {
            let (_, event) = run(&format!("L 1,=A({target}); {branch}"));
            assert_eq!(event, Event::ProgramCheck(check));
        }
    }
    let (_, event) = run("L 1,=A(X'FFFE'); MVI 0(1),X'41'; BR 1");
    assert_eq!(
        event,
        Event::ProgramCheck(ProgramCheck::ADDRESSING),
        "half an instruction"
    );
}

#[test]
fn keys_guard_stores_and_fetches() {
    let with_key_3 = |key: &str, access: &str| {
        let set = format!("LA 1,X'800'; LA 2,X'{key}'; SSK 2,1; ISK 3,1; LPSW P");
        run(&format!(
            "{set}; GO: {access}; SVC 0; DS 0D; P: DC X'00300000',A(GO)"
        ))
    };
    let refused = Event::ProgramCheck(ProgramCheck::PROTECTION);
    assert_eq!(with_key_3("30", "ST 1,0(1)").1, Event::SupervisorCall(0));
    assert_eq!(with_key_3("40", "ST 1,0(1)").1, refused);
    assert_eq!(with_key_3("40", "L 1,0(1)").1, Event::SupervisorCall(0));
    assert_eq!(with_key_3("48", "L 1,0(1)").1, refused);
    assert_eq!(with_key_3("48", "BR 1").1, refused);
    assert_eq!(with_key_3("4F", "LR 1,1").0.register(3), 0x48);
}

#[test]
fn a_changed_instruction_runs_as_changed() {
    for change in [
        "STC 2,I+3",
        "STH 2,I+2",
        "STH 2,H; MVC I+2(2),H",
        "EX 2,M",
        "ST 2,F; OC I(4),F; NC I+2(2),F+2",
    ] {
        let body = format!("CNOP 0,4; I: LA 3,0; AR 1,3; {change}; BCT 2,I; SVC 0");
        let (machine, _) = run(&format!("LA 2,5; {body}; M: MVI I+3,0; H: DS H; F: DS F"));
        assert_eq!(machine.register(1), 5 + 4 + 3 + 2, "{change}");
    }
}

#[test]
fn an_instruction_may_change_itself() {
    let (machine, _) = run("LA 2,4; I: XI I+1,X'03'; IC 3,I+1; AR 1,3; BCT 2,I; SVC 0");
    assert_eq!((machine.register(1), machine.instructions()), (0, 18));
}

#[test]
fn code_that_a_supervisor_replaces_runs_as_replaced() {
    let (mut machine, _) = run("LA 1,1; SVC 0");
    machine.write(START + 3, &[7]).unwrap();
    machine.set_psw(Psw(START.into()));
    machine.run(&mut Script::default());
    assert_eq!(machine.register(1), 7);
}

#[test]
fn an_hour_on_the_timer_takes_no_instructions() {
    let low = "ORG LOW+80; DC A(3600*76800); ORG LOW+88; DC X'00020000',A(1)";
    let (machine, stop) = to_stop(&format!("LPSW W; DS 0D; W: DC X'01020000',A(0); {low}"));
    assert_eq!((stop, machine.instructions()), (Stop::DisabledWait, 1));
    assert_eq!(machine.low_storage().external_old_psw().code(), 0x80);
    assert_eq!(machine.low_storage().timer(), -256);
    assert_eq!(machine.time() / 1_000_000, 3600);
}

#[test]
fn a_masked_timer_interruption_waits() {
    let (machine, event) = run("L 1,=F'9000'; L: BCT 1,L; SSM =X'01'; SVC 0");
    assert_eq!((event, machine.instructions()), (Event::Timer, 9002));
}

#[test]
fn an_alarm_comes_on_time_running_or_waiting() {
    for (statements, instructions) in [
        ("L: B L".to_owned(), 5000),
        (format!("LPSW HALT; {HALT}"), 1),
    ] {
        let mut machine = machine(&statements);
        machine.set_alarm(Some(5000));
        assert_eq!(machine.run(&mut Script::default()), Event::Alarm);
        assert_eq!(
            (machine.time(), machine.instructions()),
            (5000, instructions)
        );
    }
}

#[test]
fn every_kind_of_runaway_stops() {
    assert_eq!(to_stop("L: B L").1, Stop::InstructionLimit(100_000));
    assert_eq!(
        to_stop("LPSW W; DS 0D; W: DC X'FE020000',A(0)").1,
        Stop::Idle
    );
    let (_, stop) = to_stop("DR 2,4");
    assert_eq!(stop, Stop::ProgramCheckLoop(Psw(0x0000_0009_4000_0202)));
}

/// Random bytes, with PSWs that lead back into them.
fn wild_machine(bytes: &[u8]) -> Machine {
    let mut machine = Machine::new(4096);
    machine.write(0, bytes).unwrap();
    for new_psw in [88, 96, 120] {
        machine.write(new_psw, &0x200u64.to_be_bytes()).unwrap();
    }
    // A program check goes on with the next instruction, by LPSW 40.
    machine
        .write(104, &[0, 0, 0, 0, 0, 0, 0, 112, 0x82, 0, 0, 40])
        .unwrap();
    machine.attach(0, Printer::default());
    machine.attach(1, Console::default());
    machine.attach(2, CardReader::new(vec![[0x47; 80]; 3]));
    machine.set_psw(Psw(START.into()));
    machine.set_instruction_limit(1500);
    machine
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(360),
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    /// The stepped machine is made to forget what it has decoded before each instruction.
    #[test]
    fn random_code_runs_the_same_decoded_or_not(bytes in prop::collection::vec(any::<u8>(), 4096)) {
        let (mut kept, mut stepped) = (wild_machine(&bytes), wild_machine(&bytes));
        let stop = kept.run_to_stop(&mut Script::default());
        for limit in 1..=kept.instructions() {
            stepped.bytes_mut(stepped.psw().address(), 2).ok();
            stepped.set_instruction_limit(limit);
            stepped.run_to_stop(&mut Script::default());
        }
        if let Stop::InstructionLimit(_) = stop {
            prop_assert_eq!(kept.context(), stepped.context());
            prop_assert!(kept.storage() == stepped.storage());
        }
    }
}
