//! Random programs on both machines. Each must do the same in one run as it does step by step.

use lommon_media::ckd::Volume;
use lommon_media::tape::{Format, Tape};
use lommon_s3::library::{Pack, Unit};
use lommon_s3::machine as s3;
use lommon_s360::machine as s360;
use lommon_specs::s360::Psw;

use crate::dice::Dice;
use crate::for_each_seed;

const STEPS: u64 = 1000;

/// Mostly small numbers and numbers at edges, so that operands fall in the program.
fn operand_byte(dice: &mut Dice) -> u8 {
    match dice.below(4) {
        0 => dice.below(256) as u8,
        1 => *dice.pick(&[0x80, 0x87, 0xF0, 0xFF, 0x10, 0x1C]),
        _ => dice.below(4) as u8,
    }
}

/// At least `length` bytes of instructions. `size` knows the op codes.
fn program(dice: &mut Dice, length: usize, size: impl Fn(&[u8]) -> Option<usize>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for _ in 0..length * 4 {
        let mut instruction = [0; 6].map(|_| operand_byte(dice));
        instruction[0] = dice.below(256) as u8;
        bytes.extend(&instruction[..size(&instruction).unwrap_or(0)]);
        if bytes.len() >= length {
            break;
        }
    }
    bytes.resize(length, 0);
    bytes
}

fn system_3(bytes: &[u8], has_pack: bool) -> s3::Machine {
    let mut machine = s3::Machine::new();
    let storage = machine.storage_mut();
    storage[..bytes.len()].copy_from_slice(bytes);
    // The program's first bytes lie at the end of storage, where addresses wrap.
    storage.rotate_left(16);
    if has_pack {
        (machine.devices.packs).mount(Unit::R1, Pack::new("WORK").unwrap());
    }
    machine
}

#[test]
fn system_3_programs() {
    let size = |bytes: &[u8]| {
        let instruction = lommon_specs::s3::instructions::Instruction::decode(bytes)?;
        Some(instruction.size())
    };
    for_each_seed(20, |dice| {
        let (bytes, has_pack) = (program(dice, 1024, size), dice.below(50) == 1);
        let [mut whole, mut stepped] = [(); 2].map(|()| system_3(&bytes, has_pack));
        for _ in 0..100 {
            let start = (dice.below(bytes.len()) as u16).wrapping_sub(16);
            let end = whole.instructions() + STEPS / 10;
            whole.start_at(start);
            whole.set_limit(end);
            whole.run(&mut Vec::new());
            stepped.start_at(start);
            let mut steps = (stepped.instructions() + 1..=end).map(|limit| {
                stepped.set_limit(limit);
                stepped.run(&mut Vec::new())
            });
            steps.find(|stop| !matches!(stop, s3::Stop::Limit { .. }));
            assert_eq!(whole.registers(), stepped.registers());
        }
        assert!(whole.storage() == stepped.storage());
        Ok(())
    });
}

fn system_360(bytes: &[u8], has_disk: bool) -> s360::Machine {
    let mut machine = s360::Machine::new(4096);
    machine.write(0, bytes).unwrap();
    for new_psw in [88, 96, 120] {
        machine.write(new_psw, &0x200u64.to_be_bytes()).unwrap();
    }
    // A program check goes on with the next instruction, by LPSW 40.
    let resume = [0, 0, 0, 0, 0, 0, 0, 112, 0x82, 0, 0, 40];
    machine.write(104, &resume).unwrap();
    // The channel address word.
    machine.set_word(72, 0x300).unwrap();
    machine.attach(0, s360::Printer::default());
    machine.attach(1, s360::Console::default());
    machine.attach(2, s360::CardReader::new(vec![[0x47; 80]; 3]));
    machine.attach(3, s360::TapeDrive::new(Tape::new(Format::Aws)));
    if has_disk {
        machine.attach(0x100, s360::DiskDrive::new(Volume::new()));
    }
    (1..16).for_each(|number| machine.set_register(number, 0x100 * number as u32));
    machine.set_psw(Psw(0x200));
    machine.set_instruction_limit(STEPS);
    machine
}

#[test]
fn system_360_programs() {
    let size = |bytes: &[u8]| {
        let instruction = lommon_specs::s360::instructions::Instruction::decode(bytes)?;
        Some(instruction.size())
    };
    for_each_seed(40, |dice| {
        let (bytes, has_disk) = (program(dice, 4096, size), dice.below(20) == 1);
        let [mut whole, mut stepped] = [(); 2].map(|()| system_360(&bytes, has_disk));
        let stop = whole.run_to_stop(&mut s360::Script::default());
        let s360::Stop::InstructionLimit(_) = stop else {
            return Err(stop.describe(whole.psw()).into());
        };
        for limit in 1..=whole.instructions() {
            // Asking to change an instruction makes the machine decode it afresh.
            stepped.bytes_mut(stepped.psw().address(), 2).ok();
            stepped.set_instruction_limit(limit);
            stepped.run_to_stop(&mut s360::Script::default());
        }
        assert_eq!(whole.context(), stepped.context());
        assert!(whole.storage() == stepped.storage());
        Ok(())
    });
}
