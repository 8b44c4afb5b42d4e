//! Random instructions with operands that favour the edges, as `instructions.asm` takes them.

use std::fmt;

use lommon_field::hex;
use lommon_specs::s360::instructions::{Layout, Operation, TABLE};

pub const CASE_SIZE: usize = 512;

/// Where in a case's code the subject of an EX is.
pub const SUBJECT: usize = 0x10;

const CODE: u32 = 0x600;
const LANDING: u32 = 0x618;
const WORK: u32 = 0x700;
const WORK_SIZE: u32 = 384;
const BEYOND_STORAGE: u32 = 0xA0_0000;
const SVC_0: [u8; 2] = [0x0A, 0];

/// One instruction and all the state that it can read or change.
#[derive(Clone, PartialEq)]
pub struct Case {
    pub psw: u64,
    pub code: [u8; 24],
    pub registers: [u32; 16],
    pub floats: [u64; 4],
    pub data: [u8; WORK_SIZE as usize],
}

impl Case {
    /// This instruction in the problem state, with everything else zero.
    pub fn of(instruction: &[u8]) -> Self {
        let mut code: [u8; 24] = SVC_0.repeat(12).try_into().unwrap();
        code[..instruction.len()].copy_from_slice(instruction);
        Self {
            psw: 1 << 48 | u64::from(CODE),
            code,
            registers: [0; 16],
            floats: [0; 4],
            data: [0; _],
        }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let (registers, floats) = (
            self.registers.map(u32::to_be_bytes),
            self.floats.map(u64::to_be_bytes),
        );
        [
            &self.psw.to_be_bytes(),
            &self.code[..],
            registers.as_flattened(),
            floats.as_flattened(),
            &self.data,
        ]
        .concat()
    }

    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self {
            psw: u64::from_be_bytes(*bytes.first_chunk().unwrap()),
            code: *bytes[8..].first_chunk().unwrap(),
            registers: bytes[32..]
                .as_chunks()
                .0
                .first_chunk()
                .unwrap()
                .map(u32::from_be_bytes),
            floats: bytes[96..]
                .as_chunks()
                .0
                .first_chunk()
                .unwrap()
                .map(u64::from_be_bytes),
            data: *bytes[128..].first_chunk().unwrap(),
        }
    }

    /// The code of the program check that an outcome ended with.
    pub fn program_check(&self) -> Option<u8> {
        let [_, _, kind, code, ..] = self.psw.to_be_bytes();
        (kind == 0xFF).then_some(code)
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for code in [&self.code[..], &self.code[SUBJECT..]] {
            let source = TABLE.disassemble(code).map(|source| source.to_string());
            write!(f, "{}; ", source.unwrap_or_default())?;
        }
        writeln!(
            f,
            "PSW {:016X}\n{:X?} {:X?}",
            self.psw, self.registers, self.floats
        )?;
        write!(f, "{}", hex::encode(&self.data))
    }
}

/// Makes cases from a seed, by SplitMix64.
pub struct Maker {
    state: u64,
    case: Case,
    /// Registers that hold a part of an address.
    taken: [bool; 16],
}

impl Maker {
    pub fn new(seed: u64) -> Self {
        Self {
            state: seed,
            case: Case::of(&[]),
            taken: [false; 16],
        }
    }

    pub fn case(&mut self, operation: Operation) -> Case {
        (self.case, self.taken) = (Case::of(&[]), [false; 16]);
        let key = self.pick(&[0, 0, 0, 0, 0, 0, 0, 1, 2]);
        self.case.psw |= key << 52 | u64::from(self.below(64)) << 24;
        self.case.registers = std::array::from_fn(|_| self.word());
        let exponent = self.exponent();
        self.case.floats = std::array::from_fn(|_| self.float(exponent));
        for at in (0..WORK_SIZE).step_by(8) {
            let bytes = self.next().to_be_bytes();
            self.put(WORK + at, &bytes);
        }
        let instruction = self.instruction(operation);
        self.case.code[..instruction.len()].copy_from_slice(&instruction);
        self.case.clone()
    }

    fn instruction(&mut self, operation: Operation) -> Vec<u8> {
        let rest = match Layout::from_code(operation.code()).unwrap() {
            Layout::I => vec![self.next() as u8],
            Layout::Rr => self.rr(operation),
            Layout::Rx if operation == Operation::Ex => self.execute(),
            Layout::Rx => self.rx(operation),
            Layout::Rs => self.rs(operation),
            Layout::Si => self.si(),
            Layout::Ss => self.ss(operation),
            other => panic!("there are no cases for the layout {other:?}"),
        };
        [vec![operation.code()], rest].concat()
    }

    fn rr(&mut self, operation: Operation) -> Vec<u8> {
        let (r1, r2) = (self.register(operation), self.register(operation));
        if matches!(
            operation,
            Operation::Balr | Operation::Bctr | Operation::Bcr
        ) {
            self.case.registers[usize::from(r2)] = LANDING | self.below(256) << 24;
            self.taken[usize::from(r2)] = true;
        }
        self.favour_division(operation, r1);
        vec![r1 << 4 | r2]
    }

    fn rx(&mut self, operation: Operation) -> Vec<u8> {
        use Operation::*;
        let r1 = self.register(operation);
        self.favour_division(operation, r1);
        let operand = match operation {
            Cvb => self.packed(8, 11),
            _ if operation.is_floating_point() => {
                let exponent = self.case.floats[0].to_be_bytes()[0];
                self.float(exponent).to_be_bytes()[..operation.alignment() as usize].to_vec()
            }
            _ if self.below(4) == 0 => self.case.registers[usize::from(r1)].to_be_bytes().to_vec(),
            _ => self.word().to_be_bytes().to_vec(),
        };
        let address = match operation {
            Bal | Bct | Bc => LANDING,
            La => self.word() & 0xFF_FFFF,
            _ => self.place(8, operation.alignment()),
        };
        self.put(address, &operand);
        self.indexed(r1, address)
    }

    /// Most random dividends are too large.
    fn favour_division(&mut self, operation: Operation, r1: u8) {
        if matches!(operation, Operation::D | Operation::Dr) && self.below(3) > 0 {
            self.case.registers[usize::from(r1)] = self.pick(&[0, 0, 1, u32::MAX]);
        }
    }

    /// The subject's second byte is shared out between storage and a register.
    fn execute(&mut self) -> Vec<u8> {
        let operation = self.pick(Operation::ALL);
        if operation == Operation::Ex || operation.is_privileged() {
            return self.indexed(0, CODE);
        }
        let mut subject = self.instruction(operation);
        let (r1, shared) = (self.free_register(), self.next() as u8);
        if r1 != 0 {
            self.case.registers[usize::from(r1)] =
                self.word() << 8 | u32::from(subject[1] & shared);
            subject[1] &= !shared;
        }
        self.case.code[SUBJECT..][..subject.len()].copy_from_slice(&subject);
        self.indexed(r1, CODE + SUBJECT as u32)
    }

    fn rs(&mut self, operation: Operation) -> Vec<u8> {
        let registers = self.register(operation) << 4 | self.below(16) as u8;
        let address = match operation {
            Operation::Bxh | Operation::Bxle => LANDING,
            Operation::Lm | Operation::Stm => self.place(64, 4),
            _ if self.below(2) == 0 => self.pick(&[0, 1, 30, 31, 32, 33, 62, 63, 64]),
            _ => self.below(1 << 24),
        };
        [&[registers][..], &self.based(address)].concat()
    }

    fn si(&mut self) -> Vec<u8> {
        let (address, random) = (self.place(1, 1), self.next() as u8);
        let [byte, immediate] = [(); 2].map(|()| self.pick(&[0, 0xFF, 0x80, 1, random, !random]));
        self.put(address, &[byte]);
        [&[immediate][..], &self.based(address)].concat()
    }

    fn ss(&mut self, operation: Operation) -> Vec<u8> {
        use Operation::*;
        let has_two_lengths = operation.code() >= Mvo.code();
        let most = if has_two_lengths {
            self.pick(&[3, 8, 16, 16])
        } else {
            self.pick(&[4, 20, 40, 256])
        };
        let (mut length, mut other_length) = (self.below(most) + 1, self.below(most) + 1);
        if matches!(operation, Mp | Dp) && length < other_length {
            (length, other_length) = (other_length, length);
        }
        let room = match operation {
            Tr | Trt => 256,
            _ if has_two_lengths => other_length,
            _ => length,
        };
        let first = self.place(length, 1);
        let second = match self.below(6) {
            0 if first < BEYOND_STORAGE => {
                (first + self.below(19) - 9).clamp(WORK, WORK + WORK_SIZE - room)
            }
            _ => self.place(room, 1),
        };
        self.fields(operation, (first, length), (second, room));
        let lengths = if has_two_lengths {
            (length - 1) << 4 | (other_length - 1)
        } else {
            length - 1
        };
        [
            &[lengths as u8][..],
            &self.based(first),
            &self.based(second),
        ]
        .concat()
    }

    fn fields(&mut self, operation: Operation, first: (u32, u32), second: (u32, u32)) {
        use Operation::*;
        let (one, other) = match operation {
            Ed | Edmk => (self.pattern(first.1), self.numbers(second.1)),
            Mp | Dp => {
                let digits =
                    (2 * first.1).saturating_sub(self.below(3) + second.1 * self.pick(&[0, 2, 2]));
                (self.packed(first.1, digits), self.packed(second.1, 31))
            }
            _ if operation.is_decimal() => {
                let one = self.packed(first.1, 31);
                let same = first.1 == second.1 && self.below(2) == 0;
                let other = if same {
                    one.clone()
                } else {
                    self.packed(second.1, 31)
                };
                (one, other)
            }
            Trt => (Vec::new(), self.sparse(256)),
            Clc | Nc | Oc | Xc => (self.sparse(first.1), self.sparse(second.1)),
            _ => return,
        };
        self.put(second.0, &other);
        self.put(first.0, &one);
    }

    fn sparse(&mut self, length: u32) -> Vec<u8> {
        (0..length)
            .map(|_| {
                if self.below(length + 1) == 0 {
                    self.next() as u8
                } else {
                    0
                }
            })
            .collect()
    }

    fn pattern(&mut self, length: u32) -> Vec<u8> {
        (0..length)
            .map(|_| self.pick(&[0x20, 0x20, 0x20, 0x20, 0x21, 0x22, 0x40, 0x4B, 0x5C]))
            .collect()
    }

    /// Packed numbers back to back.
    fn numbers(&mut self, length: u32) -> Vec<u8> {
        let mut bytes = Vec::new();
        while bytes.len() < length as usize {
            let size = self.below(5) + 1;
            bytes.extend(self.packed(size, 9));
        }
        bytes[..length as usize].to_vec()
    }

    /// A packed number of up to `most` digits, now and then not valid.
    fn packed(&mut self, length: u32, most: u32) -> Vec<u8> {
        let most = most.min(2 * length - 1);
        let count = if self.below(2) == 0 {
            most
        } else {
            self.below(most + 1)
        };
        let choice = self.pick(&[
            &[9][..],
            &[0, 0, 1],
            &[0, 9],
            &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9],
            &[1, 2, 3, 4, 5, 6, 7, 8],
        ]);
        let mut codes = vec![0; (2 * length - 1 - count) as usize];
        codes.extend((0..count).map(|_| self.pick(choice)));
        codes.push(self.pick(&[0xA, 0xB, 0xC, 0xC, 0xD, 0xD, 0xE, 0xF]));
        if self.below(20) == 0 {
            codes[self.below(2 * length) as usize] = self.below(16) as u8;
        }
        codes.chunks(2).map(|pair| pair[0] << 4 | pair[1]).collect()
    }

    fn word(&mut self) -> u32 {
        let (random, bit) = (self.next() as u32, 1u32 << self.below(32));
        let edges = [
            0,
            1,
            2,
            u32::MAX,
            0x7FFF_FFFF,
            0x8000_0000,
            0x8000_0001,
            0x7FFF,
            0x8000,
            0xFFFF_8000,
        ];
        let edge = self.pick(&edges);
        self.pick(&[
            edge,
            edge,
            random,
            random,
            random % bit,
            bit,
            bit - 1,
            bit.wrapping_neg(),
        ])
    }

    fn exponent(&mut self) -> u8 {
        let random = self.next() as u8;
        self.pick(&[0, 1, 0x20, 0x40, 0x41, 0x60, 0x7F, random])
    }

    /// A number whose exponent is mostly near the given one.
    fn float(&mut self, near: u8) -> u64 {
        let (random, digit) = (self.next(), 1 << (4 * self.below(14)));
        let fraction = self.pick(&[
            0,
            u64::MAX,
            1 << 52,
            (1 << 52) + digit,
            digit,
            digit - 1,
            random % digit,
            random,
            random,
        ]);
        let (far, step) = (self.exponent(), self.below(33) as u8);
        let exponent = self.pick(&[
            near,
            near,
            near.wrapping_add(1),
            near.wrapping_add(step).wrapping_sub(16),
            far,
        ]);
        self.next() << 63 | u64::from(exponent & 0x7F) << 56 | fraction & (u64::MAX >> 8)
    }

    /// A register that the operation allows, or rarely any.
    fn register(&mut self, operation: Operation) -> u8 {
        let allowed = match self.below(16) {
            1.. if operation.is_floating_point() => 6,
            1.. if operation.is_register_pair() => 14,
            _ => 15,
        };
        self.next() as u8 & allowed
    }

    /// An address in the work area, or rarely beyond storage.
    fn place(&mut self, length: u32, boundary: u32) -> u32 {
        let start = if self.below(50) == 0 {
            BEYOND_STORAGE
        } else {
            WORK
        };
        start + self.below(WORK_SIZE - length + 1) / boundary * boundary
    }

    fn put(&mut self, address: u32, bytes: &[u8]) {
        let start = address.wrapping_sub(WORK) as usize;
        if let Some(area) = self.case.data.get_mut(start..start + bytes.len()) {
            area.copy_from_slice(bytes);
        }
    }

    fn free_register(&mut self) -> u8 {
        let number = self.below(16) as usize;
        let taken = std::mem::replace(&mut self.taken[number], true);
        if taken { 0 } else { number as u8 }
    }

    fn indexed(&mut self, r1: u8, address: u32) -> Vec<u8> {
        let index = self.free_register();
        let offset = if index == 0 {
            0
        } else {
            self.case.registers[usize::from(index)]
        };
        [
            &[r1 << 4 | index][..],
            &self.based(address.wrapping_sub(offset) & 0xFF_FFFF),
        ]
        .concat()
    }

    /// A base and a displacement for an address. The base register gets what it needs.
    fn based(&mut self, address: u32) -> [u8; 2] {
        let base = self.free_register();
        if base == 0 {
            return if address < 4096 {
                (address as u16).to_be_bytes()
            } else {
                self.based(address)
            };
        }
        let displacement = self.below(4096);
        let high_byte = self.below(256) << 24;
        self.case.registers[usize::from(base)] = address.wrapping_sub(displacement) ^ high_byte;
        (u16::from(base) << 12 | displacement as u16).to_be_bytes()
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u32) as usize]
    }

    fn below(&mut self, bound: u32) -> u32 {
        (self.next() % u64::from(bound)) as u32
    }

    fn next(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }
}
