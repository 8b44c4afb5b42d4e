//! The interval timer and the time of day: SVC 10 and 24.

use lommon_specs::dos::jcl::Area;
use lommon_specs::dos::{
    ExitOption, LONGEST_INTERVAL, SystemLowStorage, SystemLowStorageMut, Tecb, TecbMut,
    job_messages,
};
use lommon_specs::s360::{TIMER_TICK, TIMER_TICKS_PER_SECOND};

use super::exits::Exit;
use super::tables::program_key;
use super::{Outcome, Supervisor};

const TICKS_PER_SECOND: u32 = TIMER_TICKS_PER_SECOND as u32;
const TICKS_PER_DAY: u32 = 24 * 60 * 60 * TICKS_PER_SECOND;
const LONGEST: u32 = LONGEST_INTERVAL * TIMER_TICK;

impl Supervisor<'_> {
    /// Seconds since midnight.
    pub fn clock(&self) -> u32 {
        self.ticks() / TICKS_PER_SECOND
    }

    pub fn set_clock(&mut self, seconds: u32) {
        let left = u32::try_from(self.machine.low_storage().timer()).unwrap_or_default();
        let interval = if self.timer_is_set { left } else { LONGEST };
        self.load_timer(seconds * TICKS_PER_SECOND, interval);
    }

    fn ticks(&self) -> u32 {
        let left = self
            .machine
            .low_storage()
            .timer()
            .div_euclid(TIMER_TICK as i32);
        let at_zero = SystemLowStorage::from_array(self.block(0)).time_of_day();
        at_zero.wrapping_add_signed(-left) % TICKS_PER_DAY
    }

    fn load_timer(&mut self, now: u32, interval: u32) {
        self.machine.low_storage_mut().set_timer(interval as i32);
        SystemLowStorageMut::from_array(self.block_mut(0))
            .set_time_of_day(now + interval / TIMER_TICK);
    }

    pub fn timer_owner(&self) -> Option<Area> {
        let key = self.comreg().timer_key();
        Area::ALL
            .iter()
            .copied()
            .find(|&area| program_key(area) == key)
    }

    pub(super) fn give_timer(&mut self, area: Area) {
        let table = self.tables.timer_exit as usize - (area as usize + 1) * ExitOption::SIZE;
        self.comreg_mut().set_timer_key(program_key(area));
        self.comreg_mut().set_timer_exit(table as u16);
    }

    /// The TIMER command.
    pub fn move_timer(&mut self, area: Area) -> Outcome {
        if self.timer_owner().is_none() || self.timer_is_set {
            return Err(job_messages::timer_not_available().into());
        }
        self.set_option(area, Exit::Timer, 0, 0);
        self.give_timer(area);
        Ok(())
    }

    pub(super) fn set_timer(&mut self, interval: u32) {
        self.load_timer(self.ticks(), interval.min(LONGEST));
        self.timer_is_set = true;
    }

    pub(super) fn set_timer_event(&mut self, tecb: u32, interval: u32) -> Outcome {
        self.check_store("TECB", tecb, Tecb::SIZE)?;
        self.post_tecb(tecb, false);
        self.set_option(Area::Bg, Exit::Timer, tecb as i32, -(tecb as i32));
        self.set_timer(interval);
        Ok(())
    }

    fn post_tecb(&mut self, address: u32, is_complete: bool) {
        if let Ok(Ok(mut tecb)) = self
            .machine
            .bytes_mut(address, Tecb::SIZE)
            .map(TecbMut::new)
        {
            let event = tecb.view().event().with_complete(is_complete);
            tecb.set_event(event);
        }
    }

    /// Drops the interval, and tells whether one was set. The clock goes on.
    pub(super) fn clear_timer(&mut self) -> bool {
        self.load_timer(self.ticks(), LONGEST);
        std::mem::take(&mut self.timer_is_set)
    }

    pub(super) fn timer_interruption(&mut self) {
        let was_set = self.clear_timer();
        let Some(area) = self.timer_owner().filter(|_| was_set) else {
            return;
        };
        let (routine, save_area) = self.option(area, Exit::Timer);
        if save_area < 0 {
            self.post_tecb(routine as u32, true);
            self.set_option(area, Exit::Timer, 0, 0);
        } else if let Some(program) = self.program_mut(area) {
            program.timer_is_due = routine > 0;
        }
        self.wake(area);
    }

    pub fn timer_is_set(&self) -> bool {
        self.timer_is_set
    }

    /// Lets an idle machine's time pass until the interval is over.
    pub fn await_timer(&mut self) {
        if !self.machine.skip_to_timer() {
            self.timer_interruption();
        }
    }
}
