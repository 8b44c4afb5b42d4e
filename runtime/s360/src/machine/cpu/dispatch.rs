//! From an operation to the method that does it, by way of the form of its operands.

use std::ops::{BitAnd, BitOr, BitXor};

use lommon_specs::s360::instructions::{Operation, layout};

use super::access::Field;
use super::float::{LONG, Precision, SHORT};
use super::{Cpu, Exit, Flow, Step, Trap};
use crate::machine::code::Decoded;

pub(super) const RR: u8 = layout::Rr::SIZE as u8;
/// Also the length of the RS and SI layouts.
pub(super) const RX: u8 = layout::Rx::SIZE as u8;
const SS: u8 = layout::Ss::SIZE as u8;

/// Where the PSW points while an instruction runs.
#[derive(Clone, Copy)]
pub(super) struct Site {
    address: u32,
    /// The instruction at `address` is an EX, and the running one is its subject.
    is_execute: bool,
}

impl Site {
    #[inline(always)]
    pub fn at(address: u32) -> Self {
        Self {
            address,
            is_execute: false,
        }
    }

    #[inline(always)]
    pub fn for_subject(self) -> Self {
        Self {
            is_execute: true,
            ..self
        }
    }

    /// How far the PSW moves for an instruction of this size.
    #[inline(always)]
    pub fn size(self, size: u8) -> u8 {
        if self.is_execute { RX } else { size }
    }

    #[inline(always)]
    pub fn next(self, size: u8) -> u32 {
        self.address + u32::from(self.size(size))
    }

    /// Ends an instruction that does not branch.
    #[inline(always)]
    pub fn end(self, size: u8, step: Step) -> Flow {
        match step {
            Ok(()) => Ok(self.next(size)),
            Err(trap) => Err(Exit {
                trap,
                size: self.size(size),
            }),
        }
    }
}

/// An instruction about to run. Each method finds the operands of one form and passes them on.
struct Form<'a> {
    cpu: &'a mut Cpu,
    decoded: &'a Decoded,
    site: Site,
}

impl Form<'_> {
    /// R1, and the value of R2.
    #[inline(always)]
    fn rr(self, run: impl FnOnce(&mut Cpu, u8, u32) -> Step) -> Flow {
        let value = self.cpu.register(self.decoded.r2);
        self.site.end(RR, run(self.cpu, self.decoded.r1, value))
    }

    /// R1 and an indexed address.
    #[inline(always)]
    fn rx(self, run: impl FnOnce(&mut Cpu, u8, u32) -> Step) -> Flow {
        let address = self.cpu.indexed_address(self.decoded);
        self.site.end(RX, run(self.cpu, self.decoded.r1, address))
    }

    /// R1 and a word of storage.
    #[inline(always)]
    fn word(self, run: impl FnOnce(&mut Cpu, u8, u32) -> Step) -> Flow {
        let word = self.cpu.fetch(self.cpu.indexed_address(self.decoded));
        let step = word.and_then(|word| run(self.cpu, self.decoded.r1, u32::from_be_bytes(word)));
        self.site.end(RX, step)
    }

    /// The same, where R1 must be even.
    #[inline(always)]
    fn pair_and_word(self, run: impl FnOnce(&mut Cpu, u8, u32) -> Step) -> Flow {
        self.site
            .end(RX, self.cpu.pair(self.decoded.r1).map(drop))?;
        self.word(run)
    }

    /// R1 and a halfword of storage, with its sign extended.
    #[inline(always)]
    fn half(self, run: impl FnOnce(&mut Cpu, u8, u32) -> Step) -> Flow {
        let half = self.cpu.fetch(self.cpu.indexed_address(self.decoded));
        let value = half.map(|half| i16::from_be_bytes(half) as u32);
        self.site.end(
            RX,
            value.and_then(|value| run(self.cpu, self.decoded.r1, value)),
        )
    }

    /// R1, R3 and an address.
    #[inline(always)]
    fn rs(self, run: impl FnOnce(&mut Cpu, u8, u8, u32) -> Step) -> Flow {
        let address = self.cpu.address_of(self.decoded.first);
        self.site
            .end(RX, run(self.cpu, self.decoded.r1, self.decoded.r2, address))
    }

    /// R1 and a number of bits.
    #[inline(always)]
    fn shift(self, run: impl FnOnce(&mut Cpu, u8, u32) -> Step) -> Flow {
        let amount = self.cpu.address_of(self.decoded.first) & lommon_specs::s360::SHIFT_MASK;
        self.site.end(RX, run(self.cpu, self.decoded.r1, amount))
    }

    /// An address and an immediate byte.
    #[inline(always)]
    fn si(self, run: impl FnOnce(&mut Cpu, u32, u8) -> Step) -> Flow {
        let address = self.cpu.address_of(self.decoded.first);
        self.site
            .end(RX, run(self.cpu, address, self.decoded.immediate))
    }

    /// Two fields of one length.
    #[inline(always)]
    fn ss(self, run: impl FnOnce(&mut Cpu, Field, Field) -> Step) -> Flow {
        let first = self.cpu.field(self.decoded.first, self.decoded.immediate);
        let second = self.cpu.field(self.decoded.second, self.decoded.immediate);
        self.site.end(SS, run(self.cpu, first, second))
    }

    /// Two fields, each with its own length.
    #[inline(always)]
    fn ss2(self, run: impl FnOnce(&mut Cpu, Field, Field) -> Step) -> Flow {
        let first = self.cpu.field(self.decoded.first, self.decoded.r1);
        let second = self.cpu.field(self.decoded.second, self.decoded.r2);
        self.site.end(SS, run(self.cpu, first, second))
    }

    /// A floating-point register, and the number in another.
    #[inline(always)]
    fn float_rr(self, precision: Precision, run: impl FloatOperation) -> Flow {
        let step = self.cpu.with_float_register(precision, self.decoded, run);
        self.site.end(RR, step)
    }

    /// A floating-point register, and a number in storage.
    #[inline(always)]
    fn float_rx(self, precision: Precision, run: impl FloatOperation) -> Flow {
        let step = self.cpu.with_float_in_storage(precision, self.decoded, run);
        self.site.end(RX, step)
    }
}

/// Takes the precision, the index of the first operand's register and the second operand.
pub(super) trait FloatOperation: FnOnce(&mut Cpu, Precision, usize, u64) -> Step {}

impl<F: FnOnce(&mut Cpu, Precision, usize, u64) -> Step> FloatOperation for F {}

impl Cpu {
    #[inline(always)]
    pub(super) fn execute(&mut self, operation: Operation, decoded: &Decoded, site: Site) -> Flow {
        use Operation::*;
        let form = Form {
            cpu: self,
            decoded,
            site,
        };
        match operation {
            Balr => self.branch_and_link_register(decoded, site),
            Bal => self.branch_and_link(decoded, site),
            Bcr => self.branch_on_condition_register(decoded, site),
            Bc => self.branch_on_condition(decoded, site),
            Bctr => self.branch_on_count_register(decoded, site),
            Bct => self.branch_on_count(decoded, site),
            Bxh => self.branch_on_index(decoded, site, |sum, limit| sum > limit),
            Bxle => self.branch_on_index(decoded, site, |sum, limit| sum <= limit),
            Ex => self.execute_subject(decoded, site),

            Lr => form.rr(Self::load),
            L => form.word(Self::load),
            Lh => form.half(Self::load),
            La => form.rx(Self::load),
            Ltr => form.rr(Self::load_and_test),
            Lcr => form.rr(Self::load_complement),
            Lpr => form.rr(Self::load_positive),
            Lnr => form.rr(Self::load_negative),
            Lm => form.rs(Self::load_multiple),
            St => form.rx(Self::store_word),
            Sth => form.rx(Self::store_halfword),
            Stm => form.rs(Self::store_multiple),
            Ar => form.rr(Self::add),
            A => form.word(Self::add),
            Ah => form.half(Self::add),
            Alr => form.rr(Self::add_logical),
            Al => form.word(Self::add_logical),
            Sr => form.rr(Self::subtract),
            S => form.word(Self::subtract),
            Sh => form.half(Self::subtract),
            Slr => form.rr(Self::subtract_logical),
            Sl => form.word(Self::subtract_logical),
            Cr => form.rr(Self::compare),
            C => form.word(Self::compare),
            Ch => form.half(Self::compare),
            Mr => form.rr(Self::multiply),
            M => form.pair_and_word(Self::multiply),
            Mh => form.half(Self::multiply_halfword),
            Dr => form.rr(Self::divide),
            D => form.pair_and_word(Self::divide),
            Sla => form.shift(Self::shift_left),
            Sra => form.shift(Self::shift_right),
            Slda => form.shift(Self::shift_left_double),
            Srda => form.shift(Self::shift_right_double),

            Clr => form.rr(Self::compare_logical),
            Cl => form.word(Self::compare_logical),
            Cli => form.si(Self::compare_immediate),
            Nr => form.rr(Self::connect(u32::bitand)),
            N => form.word(Self::connect(u32::bitand)),
            Ni => form.si(Self::connect_immediate(u8::bitand)),
            Or => form.rr(Self::connect(u32::bitor)),
            O => form.word(Self::connect(u32::bitor)),
            Oi => form.si(Self::connect_immediate(u8::bitor)),
            Xr => form.rr(Self::connect(u32::bitxor)),
            X => form.word(Self::connect(u32::bitxor)),
            Xi => form.si(Self::connect_immediate(u8::bitxor)),
            Mvi => form.si(Self::move_immediate),
            Tm => form.si(Self::test_under_mask),
            Ts => form.si(Self::test_and_set),
            Ic => form.rx(Self::insert_character),
            Stc => form.rx(Self::store_character),
            Sll => form.shift(Self::shift_left_logical),
            Srl => form.shift(Self::shift_right_logical),
            Sldl => form.shift(Self::shift_left_double_logical),
            Srdl => form.shift(Self::shift_right_double_logical),

            Mvc => form.ss(Self::move_characters),
            Mvn => form.ss(Self::move_numerics),
            Mvz => form.ss(Self::move_zones),
            Nc => form.ss(Self::and_characters),
            Oc => form.ss(Self::or_characters),
            Xc => form.ss(Self::exclusive_or_characters),
            Clc => form.ss(Self::compare_characters),
            Tr => form.ss(Self::translate),
            Trt => form.ss(Self::translate_and_test),
            Ed => form.ss(Self::edit),
            Edmk => form.ss(Self::edit_and_mark),

            Pack => form.ss2(Self::pack),
            Unpk => form.ss2(Self::unpack),
            Mvo => form.ss2(Self::move_with_offset),
            Cvb => form.rx(Self::convert_to_binary),
            Cvd => form.rx(Self::convert_to_decimal),
            Zap => form.ss2(Self::zero_and_add),
            Ap => form.ss2(Self::add_decimal),
            Sp => form.ss2(Self::subtract_decimal),
            Cp => form.ss2(Self::compare_decimal),
            Mp => form.ss2(Self::multiply_decimal),
            Dp => form.ss2(Self::divide_decimal),

            Ler => form.float_rr(SHORT, Self::load_float),
            Ldr => form.float_rr(LONG, Self::load_float),
            Le => form.float_rx(SHORT, Self::load_float),
            Ld => form.float_rx(LONG, Self::load_float),
            Lter => form.float_rr(SHORT, Self::load_signed(|negative| negative)),
            Ltdr => form.float_rr(LONG, Self::load_signed(|negative| negative)),
            Lcer => form.float_rr(SHORT, Self::load_signed(|negative| !negative)),
            Lcdr => form.float_rr(LONG, Self::load_signed(|negative| !negative)),
            Lper => form.float_rr(SHORT, Self::load_signed(|_| false)),
            Lpdr => form.float_rr(LONG, Self::load_signed(|_| false)),
            Lner => form.float_rr(SHORT, Self::load_signed(|_| true)),
            Lndr => form.float_rr(LONG, Self::load_signed(|_| true)),
            Ste => form.rx(Self::store_short),
            Std => form.rx(Self::store_long),
            Aer => form.float_rr(SHORT, Self::add_float),
            Adr => form.float_rr(LONG, Self::add_float),
            Ae => form.float_rx(SHORT, Self::add_float),
            Ad => form.float_rx(LONG, Self::add_float),
            Aur => form.float_rr(SHORT, Self::add_unnormalized),
            Awr => form.float_rr(LONG, Self::add_unnormalized),
            Au => form.float_rx(SHORT, Self::add_unnormalized),
            Aw => form.float_rx(LONG, Self::add_unnormalized),
            Ser => form.float_rr(SHORT, Self::subtract_float),
            Sdr => form.float_rr(LONG, Self::subtract_float),
            Se => form.float_rx(SHORT, Self::subtract_float),
            Sd => form.float_rx(LONG, Self::subtract_float),
            Sur => form.float_rr(SHORT, Self::subtract_unnormalized),
            Swr => form.float_rr(LONG, Self::subtract_unnormalized),
            Su => form.float_rx(SHORT, Self::subtract_unnormalized),
            Sw => form.float_rx(LONG, Self::subtract_unnormalized),
            Cer => form.float_rr(SHORT, Self::compare_float),
            Cdr => form.float_rr(LONG, Self::compare_float),
            Ce => form.float_rx(SHORT, Self::compare_float),
            Cd => form.float_rx(LONG, Self::compare_float),
            Mer => form.float_rr(SHORT, Self::multiply_float),
            Mdr => form.float_rr(LONG, Self::multiply_float),
            Me => form.float_rx(SHORT, Self::multiply_float),
            Md => form.float_rx(LONG, Self::multiply_float),
            Der => form.float_rr(SHORT, Self::divide_float),
            Ddr => form.float_rr(LONG, Self::divide_float),
            De => form.float_rx(SHORT, Self::divide_float),
            Dd => form.float_rx(LONG, Self::divide_float),
            Her => form.float_rr(SHORT, Self::halve),
            Hdr => form.float_rr(LONG, Self::halve),

            Spm => form.rr(Self::set_program_mask),
            Svc => site.end(RR, Err(Trap::SupervisorCall(decoded.immediate))),
            Ssk => form.rr(Self::set_storage_key),
            Isk => form.rr(Self::insert_storage_key),
            Ssm => form.si(Self::set_system_mask),
            Lpsw => form.si(Self::load_psw),
            Sio => form.si(Self::call_channel(Sio)),
            Tio => form.si(Self::call_channel(Tio)),
            Hio => form.si(Self::call_channel(Hio)),
            Tch => form.si(Self::call_channel(Tch)),
            Diag | Wrd | Rdd => form.si(Self::not_installed),
        }
    }
}
