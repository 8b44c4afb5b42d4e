//! From an operation to the method that does it, by way of the form of its operands.

use std::ops::{BitAnd, BitOr, BitXor};

use lommon_specs::s360::SHIFT_MASK;
use lommon_specs::s360::instructions::Operation::{self, *};
use lommon_specs::s360::instructions::layout;

use super::access::Field;
use super::chain::{Flow, Handler, Site};
use super::decoded::Decoded;
use super::float::{LONG, Precision, SHORT};
use super::{Cpu, Step, Trap};

pub(super) const RR: u8 = layout::Rr::SIZE as u8;
/// Also the length of the RS and SI layouts.
pub(super) const RX: u8 = layout::Rx::SIZE as u8;
const SS: u8 = layout::Ss::SIZE as u8;

/// An instruction about to run. Each method finds the operands of one form and passes them on.
struct Form<'a> {
    cpu: &'a mut Cpu,
    decoded: &'a Decoded,
    site: Site,
}

impl Form<'_> {
    /// The whole instruction, for those that choose the next.
    #[inline(always)]
    fn branch(self, run: impl FnOnce(&mut Cpu, &Decoded, Site) -> Flow) -> Flow {
        run(self.cpu, self.decoded, self.site)
    }

    #[inline(always)]
    fn index_branch(self, is_taken: impl FnOnce(i32, i32) -> bool) -> Flow {
        self.cpu.branch_on_index(self.decoded, self.site, is_taken)
    }

    fn supervisor_call(self) -> Flow {
        self.site
            .end(RR, Err(Trap::SupervisorCall(self.decoded.immediate())))
    }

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
        let amount = self.cpu.address_of(self.decoded.first) & SHIFT_MASK;
        self.site.end(RX, run(self.cpu, self.decoded.r1, amount))
    }

    /// An address and an immediate byte.
    #[inline(always)]
    fn si(self, run: impl FnOnce(&mut Cpu, u32, u8) -> Step) -> Flow {
        let address = self.cpu.address_of(self.decoded.first);
        self.site
            .end(RX, run(self.cpu, address, self.decoded.immediate()))
    }

    /// Two fields of one length.
    #[inline(always)]
    fn ss(self, run: impl FnOnce(&mut Cpu, Field, Field) -> Step) -> Flow {
        let first = self.cpu.field(self.decoded.first, self.decoded.immediate());
        let second = self
            .cpu
            .field(self.decoded.second, self.decoded.immediate());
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

/// Makes a function for each operation, which runs it in its form and goes on to the next. One
/// that is in the instruction table but not here is an operation exception.
macro_rules! handlers {
    ($($operation:pat => $form:ident($($argument:expr),*),)*) => {
        pub(super) const fn handler(operation: Operation) -> Handler {
            match operation {
                $($operation => |cpu, slot, table, site, left| {
                    let decoded = &slot.decoded();
                    let flow = Form { cpu, decoded, site }.$form($($argument),*);
                    cpu.go_on(flow, table, site, left)
                },)*
                _ => super::chain::unassigned,
            }
        }
    };
}

handlers! {
    Balr => branch(Cpu::branch_and_link_register),
    Bal => branch(Cpu::branch_and_link),
    Bcr => branch(Cpu::branch_on_condition_register),
    Bc => branch(Cpu::branch_on_condition),
    Bctr => branch(Cpu::branch_on_count_register),
    Bct => branch(Cpu::branch_on_count),
    Bxh => index_branch(|sum, limit| sum > limit),
    Bxle => index_branch(|sum, limit| sum <= limit),
    Ex => branch(Cpu::execute_subject),

    Lr => rr(Cpu::load),
    L => word(Cpu::load),
    Lh => half(Cpu::load),
    La => rx(Cpu::load),
    Ltr => rr(Cpu::load_and_test),
    Lcr => rr(Cpu::load_complement),
    Lpr => rr(Cpu::load_positive),
    Lnr => rr(Cpu::load_negative),
    Lm => rs(Cpu::load_multiple),
    St => rx(Cpu::store_word),
    Sth => rx(Cpu::store_halfword),
    Stm => rs(Cpu::store_multiple),
    Ar => rr(Cpu::add),
    A => word(Cpu::add),
    Ah => half(Cpu::add),
    Alr => rr(Cpu::add_logical),
    Al => word(Cpu::add_logical),
    Sr => rr(Cpu::subtract),
    S => word(Cpu::subtract),
    Sh => half(Cpu::subtract),
    Slr => rr(Cpu::subtract_logical),
    Sl => word(Cpu::subtract_logical),
    Cr => rr(Cpu::compare),
    C => word(Cpu::compare),
    Ch => half(Cpu::compare),
    Mr => rr(Cpu::multiply),
    M => pair_and_word(Cpu::multiply),
    Mh => half(Cpu::multiply_halfword),
    Dr => rr(Cpu::divide),
    D => pair_and_word(Cpu::divide),
    Sla => shift(Cpu::shift_left),
    Sra => shift(Cpu::shift_right),
    Slda => shift(Cpu::shift_left_double),
    Srda => shift(Cpu::shift_right_double),

    Clr => rr(Cpu::compare_logical),
    Cl => word(Cpu::compare_logical),
    Cli => si(Cpu::compare_immediate),
    Nr => rr(Cpu::connect(u32::bitand)),
    N => word(Cpu::connect(u32::bitand)),
    Ni => si(Cpu::connect_immediate(u8::bitand)),
    Or => rr(Cpu::connect(u32::bitor)),
    O => word(Cpu::connect(u32::bitor)),
    Oi => si(Cpu::connect_immediate(u8::bitor)),
    Xr => rr(Cpu::connect(u32::bitxor)),
    X => word(Cpu::connect(u32::bitxor)),
    Xi => si(Cpu::connect_immediate(u8::bitxor)),
    Mvi => si(Cpu::move_immediate),
    Tm => si(Cpu::test_under_mask),
    Ts => si(Cpu::test_and_set),
    Ic => rx(Cpu::insert_character),
    Stc => rx(Cpu::store_character),
    Sll => shift(Cpu::shift_left_logical),
    Srl => shift(Cpu::shift_right_logical),
    Sldl => shift(Cpu::shift_left_double_logical),
    Srdl => shift(Cpu::shift_right_double_logical),

    Mvc => ss(Cpu::move_characters),
    Mvn => ss(Cpu::move_numerics),
    Mvz => ss(Cpu::move_zones),
    Nc => ss(Cpu::and_characters),
    Oc => ss(Cpu::or_characters),
    Xc => ss(Cpu::exclusive_or_characters),
    Clc => ss(Cpu::compare_characters),
    Tr => ss(Cpu::translate),
    Trt => ss(Cpu::translate_and_test),
    Ed => ss(Cpu::edit),
    Edmk => ss(Cpu::edit_and_mark),

    Pack => ss2(Cpu::pack),
    Unpk => ss2(Cpu::unpack),
    Mvo => ss2(Cpu::move_with_offset),
    Cvb => rx(Cpu::convert_to_binary),
    Cvd => rx(Cpu::convert_to_decimal),
    Zap => ss2(Cpu::zero_and_add),
    Ap => ss2(Cpu::add_decimal),
    Sp => ss2(Cpu::subtract_decimal),
    Cp => ss2(Cpu::compare_decimal),
    Mp => ss2(Cpu::multiply_decimal),
    Dp => ss2(Cpu::divide_decimal),

    Ler => float_rr(SHORT, Cpu::load_float),
    Ldr => float_rr(LONG, Cpu::load_float),
    Le => float_rx(SHORT, Cpu::load_float),
    Ld => float_rx(LONG, Cpu::load_float),
    Lter => float_rr(SHORT, Cpu::load_signed(|negative| negative)),
    Ltdr => float_rr(LONG, Cpu::load_signed(|negative| negative)),
    Lcer => float_rr(SHORT, Cpu::load_signed(|negative| !negative)),
    Lcdr => float_rr(LONG, Cpu::load_signed(|negative| !negative)),
    Lper => float_rr(SHORT, Cpu::load_signed(|_| false)),
    Lpdr => float_rr(LONG, Cpu::load_signed(|_| false)),
    Lner => float_rr(SHORT, Cpu::load_signed(|_| true)),
    Lndr => float_rr(LONG, Cpu::load_signed(|_| true)),
    Ste => rx(Cpu::store_short),
    Std => rx(Cpu::store_long),
    Aer => float_rr(SHORT, Cpu::add_float),
    Adr => float_rr(LONG, Cpu::add_float),
    Ae => float_rx(SHORT, Cpu::add_float),
    Ad => float_rx(LONG, Cpu::add_float),
    Aur => float_rr(SHORT, Cpu::add_unnormalized),
    Awr => float_rr(LONG, Cpu::add_unnormalized),
    Au => float_rx(SHORT, Cpu::add_unnormalized),
    Aw => float_rx(LONG, Cpu::add_unnormalized),
    Ser => float_rr(SHORT, Cpu::subtract_float),
    Sdr => float_rr(LONG, Cpu::subtract_float),
    Se => float_rx(SHORT, Cpu::subtract_float),
    Sd => float_rx(LONG, Cpu::subtract_float),
    Sur => float_rr(SHORT, Cpu::subtract_unnormalized),
    Swr => float_rr(LONG, Cpu::subtract_unnormalized),
    Su => float_rx(SHORT, Cpu::subtract_unnormalized),
    Sw => float_rx(LONG, Cpu::subtract_unnormalized),
    Cer => float_rr(SHORT, Cpu::compare_float),
    Cdr => float_rr(LONG, Cpu::compare_float),
    Ce => float_rx(SHORT, Cpu::compare_float),
    Cd => float_rx(LONG, Cpu::compare_float),
    Mer => float_rr(SHORT, Cpu::multiply_float),
    Mdr => float_rr(LONG, Cpu::multiply_float),
    Me => float_rx(SHORT, Cpu::multiply_float),
    Md => float_rx(LONG, Cpu::multiply_float),
    Der => float_rr(SHORT, Cpu::divide_float),
    Ddr => float_rr(LONG, Cpu::divide_float),
    De => float_rx(SHORT, Cpu::divide_float),
    Dd => float_rx(LONG, Cpu::divide_float),
    Her => float_rr(SHORT, Cpu::halve),
    Hdr => float_rr(LONG, Cpu::halve),

    Spm => rr(Cpu::set_program_mask),
    Svc => supervisor_call(),
    Ssk => rr(Cpu::set_storage_key),
    Isk => rr(Cpu::insert_storage_key),
    Ssm => si(Cpu::set_system_mask),
    Lpsw => si(Cpu::load_psw),
    Sio => si(Cpu::call_channel(Sio)),
    Tio => si(Cpu::call_channel(Tio)),
    Hio => si(Cpu::call_channel(Hio)),
    Tch => si(Cpu::call_channel(Tch)),
    Diag | Wrd | Rdd => si(Cpu::not_installed),
}
