//! Instructions are given as bytes. The expected values are worked by hand from the published
//! rules, or by models that go a byte at a time.

use proptest::prelude::*;

use super::{Cpu, Event, Fault, Registers};

const EQUAL: u8 = 0x01;
const LOW: u8 = 0x02;
const HIGH: u8 = 0x04;
const CODE: u16 = 0x8000;

/// Runs the instructions of `code`, with `data` at X'0100'.
fn run(code: &[&[u8]], data: &[u8]) -> Box<Cpu> {
    let mut cpu = Cpu::new();
    cpu.storage.write(0x100, data);
    cpu.storage.write(CODE, &code.concat());
    cpu.jump(CODE);
    assert_eq!(cpu.run(code.len() as u64), (code.len() as u64, None));
    cpu
}

fn two_addresses(code: u8, q: u8, first: u16, second: u16) -> Vec<u8> {
    [[code, q], first.to_be_bytes(), second.to_be_bytes()].concat()
}

#[test]
fn a_negative_zoned_result_has_zone_d() {
    let cpu = run(&[&[0x07, 0x00, 1, 0, 1, 1]], &[0xF1, 0xF2]);
    assert_eq!(
        (cpu.storage.byte(0x100), cpu.registers().condition),
        (0xD1, LOW)
    );
}

#[test]
fn la_with_q_3_loads_both_index_registers() {
    let Registers { xr1, xr2, .. } = run(&[&[0xC2, 0x03, 0x12, 0x34]], &[]).registers();
    assert_eq!((xr1, xr2), (0x1234, 0x1234));
}

#[test]
fn storing_the_iar_gives_the_next_instruction() {
    let cpu = run(&[&[0x34, 0x10, 1, 1]], &[]);
    assert_eq!(cpu.storage.read(0x100, 2), [0x80, 0x04]);
}

#[test]
fn loading_or_adding_to_the_iar_branches() {
    for q in [0x10, 0x20] {
        assert_eq!(run(&[&[0x35, q, 1, 1]], &[0x12, 0x34]).iar, 0x1234);
        assert_eq!(run(&[&[0x36, q, 1, 1]], &[0x00, 0x10]).iar, 0x8014);
    }
}

#[test]
fn ed_sets_one_of_zero_negative_and_positive() {
    let edit = |number: [u8; 2]| {
        let cpu = run(
            &[&[0x0A, 2, 1, 2, 1, 4]],
            &[0x20, 0x4B, 0x20, number[0], number[1]],
        );
        (cpu.storage.read(0x100, 3), cpu.registers().condition)
    };
    assert_eq!(edit([0xF0, 0xD0]), (vec![0xF0, 0x4B, 0xF0], EQUAL));
    assert_eq!(edit([0xF1, 0xD2]), (vec![0xF1, 0x4B, 0xF2], LOW));
    assert_eq!(edit([0xF1, 0xF0]), (vec![0xF1, 0x4B, 0xF0], HIGH));
}

#[test]
fn itc_fills_up_to_the_first_significant_digit() {
    let cpu = run(&[&[0x0B, 3, 1, 0, 1, 4]], &[0xF0, 0x6B, 0xF7, 0xF0, 0x5C]);
    assert_eq!(
        (cpu.storage.read(0x100, 4), cpu.arr),
        (vec![0x5C, 0x5C, 0xF7, 0xF0], 0x102)
    );
}

#[test]
fn overflow_and_test_false_stay_on_until_a_branch_tests_them() {
    let (overflow, add, test) = (
        [0x06, 0, 1, 0, 1, 0],
        [0x06, 0, 1, 1, 1, 1],
        [0x38, 0x0F, 1, 1],
    );
    let passing_test = [0x38, 0x00, 1, 1];
    let mut code: Vec<&[u8]> = vec![&overflow, &add, &test, &passing_test, &[0xF2, 0x81, 0]];
    assert_eq!(run(&code, &[0xF9, 0xF1]).registers().condition, 0x18 | HIGH);
    code.push(&[0xF2, 0x98, 0]);
    assert_eq!(run(&code, &[0xF9, 0xF1]).registers().condition, HIGH);
}

#[test]
fn bc_leaves_the_address_it_did_not_use_in_the_arr() {
    let addresses = |q| {
        let cpu = run(&[&[0xC0, q, 0x12, 0x34]], &[]);
        (cpu.iar, cpu.arr)
    };
    assert_eq!([0x87, 0x00].map(addresses), [(0x1234, 0x8004); 2]);
    assert_eq!([0x80, 0x07].map(addresses), [(0x8004, 0x1234); 2]);
}

#[test]
fn a_routine_returns_to_each_of_its_callers() {
    // Three calls, each followed by an LA, of a routine that returns by L or by a changed branch.
    let calls = [0xC0, 0x87, 1, 0, 0xD2, 0x01, 1].repeat(3);
    let by_load = [0x34, 0x08, 2, 1, 0xC0, 0x80, 0, 0, 0x35, 0x10, 2, 1];
    let by_branch = [0x34, 0x08, 1, 10, 0xE2, 0x02, 0, 0xC0, 0x87, 0, 0, 0];
    for routine in [by_load, by_branch] {
        let mut cpu = Cpu::new();
        cpu.storage.write(0x100, &routine);
        cpu.storage.write(CODE, &calls);
        cpu.jump(CODE);
        cpu.run(15);
        assert_eq!((cpu.xr1, cpu.iar), (3, CODE + 21));
    }
}

#[test]
fn an_instruction_may_change_the_next() {
    let cpu = run(&[&[0x3C, 0x02, 0x80, 0x05], &[0xC2, 0x01, 0x12, 0x34]], &[]);
    assert_eq!((cpu.xr1, cpu.xr2), (0, 0x1234));
}

#[test]
fn the_iar_wraps_between_instructions_but_not_within_one() {
    let mut cpu = Cpu::new();
    cpu.storage
        .write(0xFFFC, &[0xC2, 0x01, 0x12, 0x34, 0xF0, 0x01, 0x02]);
    cpu.jump(0xFFFC);
    assert_eq!(cpu.run(9), (2, Some((Event::Halt([1, 2]), 0))));
    cpu.storage.write(0xFFFE, &[0xC2, 0x01]);
    cpu.jump(0xFFFE);
    assert_eq!(
        cpu.run(9),
        (0, Some((Event::Check(Fault::EndOfStorage), 0xFFFE)))
    );
}

#[test]
fn a_bad_op_code_or_q_byte_stops_at_its_instruction() {
    for (code, fault) in [
        ([0xFF, 0], Fault::OpCode(0xFF)),
        ([0x35, 0x07], Fault::QByte(7)),
    ] {
        let mut cpu = Cpu::new();
        cpu.storage.write(0, &code);
        assert_eq!(
            (cpu.run(9), cpu.iar),
            ((0, Some((Event::Check(fault), 0))), 0)
        );
    }
}

/// MVC, CLC, ALC or SLC a byte at a time from the right. Gives the condition register.
fn bytewise(storage: &mut [u8], code: u8, length: u16, first: u16, second: u16) -> u8 {
    let (mut carry, mut zero) = (u16::from(matches!(code, 0x0D | 0x0F)), true);
    for offset in 0..length {
        let to = usize::from(first.wrapping_sub(offset));
        let byte = storage[usize::from(second.wrapping_sub(offset))];
        let sum =
            u16::from(storage[to]) + u16::from(if code == 0x0E { byte } else { !byte }) + carry;
        (carry, zero) = (sum >> 8, zero && sum as u8 == 0);
        match code {
            0x0C => storage[to] = byte,
            0x0D => {}
            _ => storage[to] = sum as u8,
        }
    }
    let result = if zero {
        EQUAL
    } else {
        [LOW, HIGH][usize::from(carry)]
    };
    match code {
        0x0C => 0,
        0x0E => result | (carry as u8) << 5,
        _ => result,
    }
}

fn zoned(number: i128, length: usize) -> Vec<u8> {
    let digits = format!("{:032}", number.abs());
    let mut bytes: Vec<_> = digits[32 - length..]
        .bytes()
        .map(|digit| digit | 0xF0)
        .collect();
    bytes[length - 1] &= if number < 0 { 0xDF } else { 0xFF };
    bytes
}

fn number(length: usize) -> impl Strategy<Value = i128> {
    let most = 10i128.pow(length as u32) - 1;
    prop_oneof![-most..=most, Just(most), Just(-most), -1..=1i128]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(5410),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// The fields lie around address 0, so that they overlap and wrap.
    #[test]
    fn fields_act_as_if_done_a_byte_at_a_time(
        code in 0x0C..=0x0Fu8,
        q in prop_oneof![0..10u8, 0..40u8, Just(255)],
        first in -12..40i16,
        distance in prop_oneof![-2..3i16, -30..30i16],
        data in prop::collection::vec(prop_oneof![Just(0), Just(255), any::<u8>()], 160),
    ) {
        let (first, second) = (first as u16, (first + distance) as u16);
        let mut cpu = Cpu::new();
        cpu.storage.write(-80i16 as u16, &data);
        cpu.storage.write(CODE, &two_addresses(code, q, first, second));
        let mut expected = cpu.storage.bytes().to_vec();
        let condition = bytewise(&mut expected, code, u16::from(q) + 1, first, second);
        cpu.jump(CODE);
        cpu.run(1);
        prop_assert!(cpu.storage.bytes() == expected);
        prop_assert_eq!(cpu.registers().condition, condition);
    }

    #[test]
    fn zoned_arithmetic_agrees_with_integers(
        code in prop::sample::select(&[0x04, 0x06, 0x07u8][..]),
        (excess, length, first, second) in (0..16usize, 1..=16usize).prop_flat_map(|(excess, length)| {
            (Just(excess), Just(length), number(excess + length), number(length))
        }),
    ) {
        let (long, q) = (excess + length, (excess * 16 + length - 1) as u8);
        let instruction = two_addresses(code, q, 0xFF + long as u16, 0xFF + (long + length) as u16);
        let cpu = run(&[&instruction], &[zoned(first, long), zoned(second, length)].concat());
        let result = [second, 0, first + second, first - second][usize::from(code - 4)];
        let fits = result.abs() < 10i128.pow(long as u32);
        let condition = if fits { [LOW, EQUAL, HIGH][(result.signum() + 1) as usize] } else { 0x08 };
        prop_assert_eq!(cpu.storage.read(0xFF, long + 1), [vec![0], zoned(result, long)].concat());
        prop_assert_eq!(cpu.registers().condition, condition);
    }

    #[test]
    fn any_bytes_run_without_a_panic(
        bytes in prop::collection::vec(any::<u8>(), 256),
        start in prop_oneof![Just(0), Just(0xFFC0u16), any::<u16>()],
    ) {
        let mut cpu = Cpu::new();
        cpu.storage.write(start, &bytes);
        for offset in 0..64 {
            cpu.jump(start.wrapping_add(offset));
            let (done, event) = cpu.run(20);
            prop_assert!(done == 20 || event.is_some());
        }
    }
}
