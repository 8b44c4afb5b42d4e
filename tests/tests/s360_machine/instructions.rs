//! Single instructions, here and on Hercules.

use std::collections::{BTreeMap, BTreeSet};

use lommon_s360::machine::{Machine, Script, Stop};
use lommon_specs::s360::instructions::{Layout, Operation};
use lommon_tests::scratch;

use crate::cases::{CASE_SIZE, Case, Maker, SUBJECT};
use crate::hercules::{self, MEGABYTES};

const FIRST_CASE: usize = 0x1000;

const INTERRUPTION_CODE: u64 = 0xFFFF << 32;
const LENGTH_CODE: u64 = 3 << 30;

const OPERATION: Option<u8> = Some(1);
const SPECIFICATION: Option<u8> = Some(6);

fn image(cases: &[Case]) -> Vec<u8> {
    let mut image = hercules::image(include_str!("instructions.asm"));
    image.resize(FIRST_CASE, 0);
    cases.iter().for_each(|case| image.extend(case.to_bytes()));
    image.push(0xFF);
    image
}

fn outcomes(storage: &[u8]) -> Vec<Case> {
    storage[FIRST_CASE..]
        .chunks_exact(CASE_SIZE)
        .map(Case::from_bytes)
        .collect()
}

fn ours(cases: &[Case]) -> Vec<Case> {
    let (image, mut machine) = (image(cases), Machine::new(MEGABYTES << 20));
    machine.write(0, &image).unwrap();
    machine.set_psw(machine.low_storage().ipl_psw());
    machine.set_instruction_limit(100 * cases.len() as u64);
    assert_eq!(
        machine.run_to_stop(&mut Script::default()),
        Stop::DisabledWait
    );
    outcomes(&machine.storage()[..image.len()])
}

fn theirs(cases: &[Case]) -> Vec<Case> {
    outcomes(&hercules::storage_after(&scratch!(), &image(cases), ""))
}

fn problem_state_operations() -> impl Iterator<Item = Operation> + Clone {
    Operation::ALL
        .iter()
        .copied()
        .filter(|operation| !operation.is_privileged())
}

/// Why two outcomes of a case may differ, if they may. Both are program checks.
fn excuse(ours: &Case, theirs: &Case) -> Option<&'static str> {
    let checks = [ours.program_check()?, theirs.program_check()?];
    let is_execute = ours.code[0] == Operation::Ex.code();
    let operation = Operation::from_code(ours.code[if is_execute { SUBJECT } else { 0 }])?;
    let alike_but = |bits: u64| {
        Case {
            psw: ours.psw ^ (ours.psw ^ theirs.psw) & bits,
            ..ours.clone()
        } == *theirs
    };
    if is_execute && alike_but(LENGTH_CODE) {
        Some("Hercules gives the length code of the subject of EX")
    } else if matches!(operation, Operation::Ed | Operation::Edmk) {
        Some("an edit that is terminated leaves any result")
    } else if matches!(checks, [4 | 5, 4 | 5 | 7 | 11])
        && alike_but(INTERRUPTION_CODE | LENGTH_CODE)
    {
        (Layout::from_code(operation.code()) == Some(Layout::Ss))
            .then_some("of two exceptions, either may be reported")
    } else {
        None
    }
}

#[test]
#[ignore = "needs Hercules"]
fn random_instructions_agree_with_hercules() {
    let (mut checks, mut tally) = (BTreeSet::new(), BTreeMap::new());
    for seed in 0..8 {
        let mut maker = Maker::new(seed);
        let operations = problem_state_operations().cycle().take(15_000);
        let cases: Vec<_> = operations.map(|operation| maker.case(operation)).collect();
        for ((case, ours), theirs) in cases.iter().zip(ours(&cases)).zip(theirs(&cases)) {
            checks.extend(theirs.program_check());
            let verdict = if ours == theirs {
                Some("alike")
            } else {
                excuse(&ours, &theirs)
            };
            let verdict =
                verdict.unwrap_or_else(|| panic!("{case:?}\nhere: {ours:?}\nHercules: {theirs:?}"));
            *tally.entry(verdict).or_insert(0) += 1;
        }
    }
    println!("{tally:#?}");
    assert!(tally["alike"] > 119_500, "{tally:?}");
    assert_eq!(
        checks,
        (3..=15).collect(),
        "the cases reach every check of a valid instruction"
    );
}

#[test]
fn a_check_in_the_subject_of_ex_has_the_length_of_ex() {
    let mut case = Case::of(&[Operation::Ex.code(), 0, 6, SUBJECT as u8]);
    case.code[SUBJECT..][..2].copy_from_slice(&[Operation::Dr.code(), 0]);
    assert_eq!(ours(&[case])[0].psw, 0x0001_FF09_8000_0604);
}

#[test]
#[ignore = "needs Hercules"]
fn privileged_instructions_are_refused_as_on_hercules() {
    use Operation::*;
    let operations = [Ssk, Isk, Ssm, Lpsw, Diag, Sio, Tio, Hio, Tch];
    let cases = operations.map(|operation| Case::of(&[operation.code(), 0, 7, 0]));
    let ours = ours(&cases);
    assert!(
        ours.iter()
            .all(|outcome| outcome.program_check() == Some(2))
    );
    assert_eq!(ours, theirs(&cases));
}

/// One case for each operation whose operand has a boundary, with the operand off it.
fn misaligned_cases() -> Vec<Case> {
    use Operation::*;
    let is_data = |operation: &Operation| !matches!(operation, Ex | Bal | Bct | Bc | Bxh | Bxle);
    let operations = problem_state_operations()
        .filter(|it| it.alignment() > 1)
        .filter(is_data);
    let case =
        |operation: Operation| Case::of(&[operation.code(), 0, 7, operation.alignment() as u8 / 2]);
    operations.map(case).collect()
}

/// MVCL, CLCL, LRDR, AXR, STCK, CS, CLM, STCM, ICM and SRP.
fn system_370_cases() -> Vec<Case> {
    let instructions: [&[u8]; _] = [
        &[0x0E, 0x24],
        &[0x0F, 0x24],
        &[0x25, 0],
        &[0x36, 0],
        &[0xB2, 5, 7, 0],
        &[0xBA, 0x24, 7, 0],
        &[0xBD, 0x21, 7, 0],
        &[0xBE, 0x21, 7, 0],
        &[0xBF, 0x21, 7, 0],
        &[0xF0, 0, 7, 0, 0, 0],
    ];
    instructions.map(Case::of).to_vec()
}

/// CVD of zero with the PSW's bit 12 on.
fn ascii_case() -> Case {
    let case = Case::of(&[Operation::Cvd.code(), 0, 7, 0]);
    Case {
        psw: case.psw | 1 << 51,
        ..case
    }
}

#[test]
fn what_system_370_changed_is_as_on_a_system_360() {
    for outcome in ours(&misaligned_cases()) {
        assert_eq!(outcome.program_check(), SPECIFICATION, "{outcome:?}");
    }
    for outcome in ours(&system_370_cases()) {
        assert_eq!(outcome.program_check(), OPERATION, "{outcome:?}");
    }
    assert_eq!(
        ours(&[ascii_case()])[0].data[7],
        0x0A,
        "the plus sign of USASCII-8"
    );
}

#[test]
#[ignore = "needs Hercules"]
fn what_system_370_changed_differs_on_hercules() {
    for outcome in theirs(&misaligned_cases()) {
        assert_ne!(outcome.program_check(), SPECIFICATION, "{outcome:?}");
    }
    for outcome in theirs(&system_370_cases()) {
        assert_ne!(outcome.program_check(), OPERATION, "{outcome:?}");
    }
    assert_eq!(theirs(&[ascii_case()])[0].data[7], 0x0C);
}

#[test]
fn an_unassigned_op_code_has_the_length_of_its_first_two_bits() {
    let codes = (0..=255).filter(|&code| Layout::from_code(code).is_none());
    let cases: Vec<_> = codes.map(|code| Case::of(&[code])).collect();
    for outcome in ours(&cases) {
        let halfwords = [1, 2, 2, 3][usize::from(outcome.code[0] >> 6)];
        assert_eq!(outcome.program_check(), OPERATION);
        assert_eq!(
            outcome.psw as u32,
            halfwords << 30 | (0x600 + 2 * halfwords)
        );
    }
}
