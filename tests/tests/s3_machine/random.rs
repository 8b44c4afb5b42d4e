//! Random instruction sequences, on our processing unit and on SIMH's.
//!
//! After each instruction the program logs its registers, so a difference cannot be overwritten.
//! The sequences steer round the differences that docs/s3/machine.md lists.

use lommon_s3::machine::{Machine, Stop};
use lommon_tests::scratch;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::simh;

const PROGRAMS: u8 = 40;
const INSTRUCTIONS: usize = 500;

const BYTES: u16 = 0x7000;
const DIGITS: u16 = 0x7200;
const LOG: u16 = 0x7400;
const END: usize = LOG as usize + 8 * INSTRUCTIONS;

const XR1: u8 = 0x01;
const XR2: u8 = 0x02;
const PSR: u8 = 0x04;
const ARR: u8 = 0x08;

struct Program {
    random: TestRng,
    code: Vec<u8>,
}

impl Program {
    fn below(&mut self, limit: u16) -> u16 {
        (self.random.next_u32() % u32::from(limit)) as u16
    }

    fn pick(&mut self, choices: &[u8]) -> u8 {
        choices[usize::from(self.below(choices.len() as u16))]
    }

    fn byte(&mut self) -> u8 {
        let any = self.below(256) as u8;
        self.pick(&[any, any, any, 0x00, 0xFF, 0x20, 0xF0])
    }

    fn direct(&mut self, code: u8, q: u8, address: u16) {
        self.code
            .extend([[code, q], address.to_be_bytes()].concat());
    }

    /// The bytes that give an address in a mode, after any LA that the mode needs.
    fn address(&mut self, address: u16, mode: u8) -> Vec<u8> {
        if mode == 0 {
            return address.to_be_bytes().into();
        }
        let displacement = self.below(256);
        self.direct(0xC2, mode, address.wrapping_sub(displacement));
        vec![displacement as u8]
    }

    fn one_address(&mut self, operation: u8, q: u8, address: u16) {
        let mode = self.pick(&[0, 1, 2]);
        let address = self.address(address, mode);
        self.code
            .extend([vec![0x30 | mode << 6 | operation, q], address].concat());
    }

    /// The two addresses are less than 256 apart, so one register can reach both.
    fn two_addresses(&mut self, operation: u8, q: u8, addresses: [u16; 2]) {
        let modes = [self.pick(&[0, 1, 2]), self.pick(&[0, 1, 2])];
        let base = addresses[0].min(addresses[1]);
        let mut bytes = vec![modes[0] << 6 | modes[1] << 4 | operation, q];
        for (address, mode) in addresses.into_iter().zip(modes) {
            if mode == 0 {
                bytes.extend(address.to_be_bytes());
            } else {
                self.direct(0xC2, mode, base);
                bytes.push((address - base) as u8);
            }
        }
        self.code.extend(bytes);
    }

    fn field(&mut self, area: u16) -> u16 {
        area + 0x100 + self.below(0x60)
    }

    fn logical(&mut self) {
        let (first, far, near) = (self.field(BYTES), self.field(BYTES), self.below(7));
        let second = [far, first + near - 3][usize::from(self.below(2))];
        let (short, long) = (self.below(9) as u8, self.below(100) as u8);
        let operation = self.pick(&[0x8, 0xA, 0xB, 0xC, 0xC, 0xD, 0xD, 0xE, 0xE, 0xF, 0xF]);
        let q = if operation == 0x8 {
            short % 4
        } else {
            self.pick(&[short, short, long])
        };
        self.two_addresses(operation, q, [first, second]);
        if operation == 0xA {
            // SIMH can leave two results on after ED.
            self.direct(0x3D, 0x80, first);
        }
    }

    fn zoned(&mut self) {
        let (first, operation) = (self.field(DIGITS), self.pick(&[0x4, 0x6, 0x7]));
        let (second, q) = (first + 32 + self.below(16), self.below(256) as u8);
        let q = self.pick(&[q, q & 0x0F, q & 0x33]);
        for field in [first, second] {
            // A digit that is not 0, since SIMH's count of a zero's digits is left to chance.
            let sign = self.pick(&[0xF0, 0xD0]) | (1 + self.below(9) as u8);
            self.direct(0x3C, sign, field);
        }
        // SIMH turns decimal overflow off in any AZ or SZ, and never stores a minus sign.
        self.code.extend([0xF2, 0x88, 0]);
        self.two_addresses(operation, q, [first, second]);
        self.direct(0x3A, 0xF0, first);
    }

    fn immediate(&mut self) {
        let (operation, q) = (self.pick(&[0x8, 0x9, 0xA, 0xB, 0xC, 0xD]), self.byte());
        let address = self.field(BYTES);
        self.one_address(operation, q, address);
    }

    fn register(&mut self) {
        let operation = self.pick(&[0x4, 0x5, 0x6]);
        let q = self.pick(&[XR1, XR2, ARR, PSR, 0x40, 0x80, 0xC0, 0xA0, 0x90, 0x88]);
        let (common, address) = (self.pick(&[q, XR1, XR2]), self.field(BYTES));
        // SIMH's PSR is wider than a byte, and keeps a sum's left half.
        let q = if (operation, common) == (0x6, PSR) {
            ARR
        } else {
            common
        };
        self.one_address(operation, q, address);
    }

    /// A branch or a jump over an MVI.
    fn branch(&mut self) {
        let any = self.below(256) as u8;
        let usual = self.pick(&[0x87, 0x81, 0x82, 0x84, 0x90, 0x01, 0x02, 0x04, 0x10, 0x80]);
        let (q, here) = (self.pick(&[any, usual]), self.code.len() as u16);
        match self.pick(&[0, 1, 2, 3]) {
            3 => self.code.extend([0xF2, q, 4]),
            mode => {
                let target = self.address(here + if mode == 0 { 8 } else { 11 }, mode);
                self.code
                    .extend([vec![0xC0 | mode << 4, q], target].concat());
            }
        }
        let (byte, address) = (self.byte(), self.field(BYTES));
        self.direct(0x3C, byte, address);
    }

    fn image(mut self) -> Vec<u8> {
        let kinds = [
            Self::logical,
            Self::zoned,
            Self::immediate,
            Self::register,
            Self::branch,
        ];
        for log in (LOG..END as u16).step_by(8) {
            kinds[usize::from(self.pick(&[0, 0, 1, 2, 3, 4]))](&mut self);
            for (register, offset) in [(PSR, 1), (ARR, 3), (XR1, 5), (XR2, 7)] {
                self.direct(0x34, register, log + offset);
            }
        }
        self.code.extend([0xF0, 0, 0]);
        assert!(self.code.len() < BYTES.into());
        let mut image = std::mem::take(&mut self.code);
        image.resize(BYTES.into(), 0);
        image.extend((BYTES..DIGITS).map(|_| self.byte()));
        image.extend((DIGITS..LOG).map(|_| 0xF0 | self.below(10) as u8));
        image
    }
}

#[test]
#[ignore = "needs SIMH"]
fn random_instructions_agree_with_simh() {
    let scratch = scratch!();
    for seed in 0..PROGRAMS {
        let random = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]);
        let image = Program {
            random,
            code: Vec::new(),
        }
        .image();
        let commands = simh::deposit(0, &image) + "go";
        let theirs = simh::storage_after(&scratch, &commands, BYTES.into()..END);

        let mut machine = Machine::new();
        machine.storage_mut()[..image.len()].copy_from_slice(&image);
        assert!(matches!(machine.run(&mut Vec::new()), Stop::Halt { .. }));
        let ours = &machine.storage()[BYTES.into()..END];
        let log = usize::from(LOG - BYTES);
        for (index, (ours, theirs)) in ours[log..]
            .chunks(8)
            .zip(theirs[log..].chunks(8))
            .enumerate()
        {
            assert_eq!(
                ours, theirs,
                "program {seed}: PSR, ARR, XR1 and XR2 after instruction {index}"
            );
        }
        assert_eq!(ours[..log], theirs[..log], "program {seed}: the data");
    }
}
