//! The background and the two foreground partitions (Figure 51), and the programs in them.

use std::ops::Range;

use lommon_s360::machine::Context;
use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::{
    FIRST_SAVED_REGISTER, PartitionSaveArea, PartitionSaveAreaMut, PibState, SMALLEST_BACKGROUND,
    job_messages,
};
use lommon_specs::s360::{PROTECTED_BLOCK_SIZE, Psw};

use super::{Ending, Outcome, Supervisor, Trouble};

const SAVE_AREA_SIZE: u32 = PartitionSaveArea::SIZE as u32;

#[derive(Default)]
pub struct Partition {
    storage: Range<u32>,
    /// Whether a program has run here, so that the next must have it cleared.
    is_used: bool,
    pub program: Option<Program>,
}

pub struct Program {
    pub name: String,
    pub context: Context,
    pub bound: Option<Bound>,
    /// Its STXIT routine is to be entered when it next can be.
    pub timer_is_due: bool,
    pub operator_is_due: bool,
    /// It is over, and only its input and output must finish.
    pub ending: Option<Ending>,
}

/// What a program waits for. It gives its SVC again whenever that may have come.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bound {
    Event,
    TransientArea,
}

impl Supervisor<'_> {
    pub fn storage_of(&self, area: Area) -> Range<u32> {
        self.partitions[area as usize].storage.clone()
    }

    pub(super) fn program(&self, area: Area) -> Option<&Program> {
        self.partitions[area as usize].program.as_ref()
    }

    pub(super) fn program_mut(&mut self, area: Area) -> Option<&mut Program> {
        self.partitions[area as usize].program.as_mut()
    }

    pub fn program_name(&self, area: Area) -> Option<&str> {
        Some(&self.program(area)?.name)
    }

    pub(super) fn key(&self, area: Area) -> u8 {
        if self.generation.has_protection() {
            area as u8 + 1
        } else {
            0
        }
    }

    /// The background's lies just below it, and a foreground's at its start.
    pub(super) fn save_area(&self, area: Area) -> u32 {
        let start = self.storage_of(area).start;
        if area == Area::Bg {
            start - SAVE_AREA_SIZE
        } else {
            start
        }
    }

    /// The part of a partition that phases may be loaded in.
    pub fn program_storage(&self, area: Area) -> Range<u32> {
        self.save_area(area) + SAVE_AREA_SIZE..self.storage_of(area).end
    }

    /// Sizes the foreground partitions. No running program may lose storage.
    pub fn allocate(&mut self, f1: u32, f2: u32) -> Outcome {
        let invalid = |cause: String| Err(job_messages::invalid_allocation(cause).into());
        let top = self.machine.storage_size();
        if f1 + f2 > 0 && !self.generation.supvr.mps {
            return invalid("the supervisor lacks MPS=YES".into());
        }
        if self.end() + SMALLEST_BACKGROUND + f1 + f2 > top {
            let (least, all) = (SMALLEST_BACKGROUND >> 10, top >> 10);
            return invalid(format!(
                "F1 and F2 leave the background under {least}K of the {all}K"
            ));
        }
        let ranges = [
            self.end()..top - f1 - f2,
            top - f1 - f2..top - f1,
            top - f1..top,
        ];
        for (&area, new) in Area::ALL.iter().zip(&ranges) {
            let old = self.storage_of(area);
            if self.program(area).is_some() && (new.start != old.start || new.end < old.end) {
                return invalid(format!("it would disturb the program in {area}"));
            }
        }
        for (&area, storage) in Area::ALL.iter().zip(ranges) {
            self.machine
                .set_key(storage.start, storage.len(), self.key(area));
            self.partitions[area as usize].storage = storage.clone();
            let save_area = self.save_area(area);
            let mut pib = self.pib_mut(area);
            pib.set_origin_wrapping(storage.start);
            pib.set_save_area_wrapping(save_area);
            pib.set_blocks(
                (storage.len() / PROTECTED_BLOCK_SIZE)
                    .try_into()
                    .unwrap_or(u8::MAX),
            );
        }
        self.comreg_mut().set_background_end(top - f1 - f2 - 1);
        Ok(())
    }

    /// Makes a partition ready for a program. The first finds it as the machine was given.
    pub(super) fn clear(&mut self, area: Area) -> Outcome {
        let storage = self.storage_of(area);
        if self.partitions.iter().any(|partition| partition.is_used) {
            self.machine
                .bytes_mut(storage.start, storage.len())?
                .fill(0);
        }
        self.partitions[area as usize].is_used = true;
        Ok(())
    }

    /// The PSW of a problem program.
    pub(super) fn problem_psw(&self, area: Area, address: u32) -> Psw {
        enabled_psw()
            .with_problem_state(true)
            .with_key_wrapping(self.key(area))
            .with_address_wrapping(address)
    }

    pub(super) fn begin(&mut self, area: Area, name: &str, context: Context) -> Outcome {
        let save_area = self.save_area(area);
        PartitionSaveAreaMut::from_array(self.block_mut(save_area)).set_name(name)?;
        self.partitions[area as usize].program = Some(Program {
            name: name.to_owned(),
            context,
            bound: None,
            timer_is_due: false,
            operator_is_due: false,
            ending: None,
        });
        self.show_state(area);
        Ok(())
    }

    /// Checks that the running program may have the supervisor store in these bytes.
    pub(super) fn check_store(&self, what: &str, address: u32, length: usize) -> Outcome {
        if self
            .machine
            .may_store(self.machine.psw().key(), address, length)
        {
            return Ok(());
        }
        Err(Trouble::invalid_address(format_args!(
            "{what} AT {address:06X}"
        )))
    }

    /// Brings the flags of a PIB up to date.
    pub(super) fn show_state(&mut self, area: Area) {
        let mut state = PibState::default().with_registers_stored(true);
        if let Some(program) = self.program(area) {
            state = state
                .with_registers_stored(self.running != Some(area))
                .with_seized(self.seized == Some(area))
                .with_transient_free(program.bound != Some(Bound::TransientArea))
                .with_event_free(program.bound != Some(Bound::Event));
        }
        self.pib_mut(area).set_state(state);
    }

    pub(super) fn store_context(&mut self, save_area: u32, context: &Context) {
        store_context(self.block_mut(save_area), context);
    }
}

/// A PSW that every interruption can reach.
pub fn enabled_psw() -> Psw {
    Psw::default()
        .with_system_mask_wrapping(u8::MAX)
        .with_machine_check_mask(true)
}

pub fn store_context(save_area: &mut [u8; PartitionSaveArea::SIZE], context: &Context) {
    let mut registers = context.registers;
    registers.rotate_left(FIRST_SAVED_REGISTER);
    let floats = context.floats.map(u64::to_be_bytes);
    save_area[PartitionSaveArea::REGISTERS]
        .copy_from_slice(registers.map(u32::to_be_bytes).as_flattened());
    save_area[PartitionSaveArea::FLOATS].copy_from_slice(floats.as_flattened());
    PartitionSaveAreaMut::from_array(save_area).set_psw(context.psw.0);
}

pub fn stored_context(save_area: &[u8; PartitionSaveArea::SIZE]) -> Context {
    let saved = PartitionSaveArea::from_array(save_area);
    let mut registers: [u32; 16] =
        std::array::from_fn(|index| saved.registers_at(index).unwrap_or_default());
    registers.rotate_right(FIRST_SAVED_REGISTER);
    Context {
        psw: Psw(saved.psw()),
        registers,
        floats: std::array::from_fn(|index| saved.floats_at(index).unwrap_or_default()),
    }
}
