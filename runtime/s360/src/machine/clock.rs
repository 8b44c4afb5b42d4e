//! Virtual time, in microseconds, and the interval timer that follows it.

use lommon_specs::s360::{TIMER_TICK, TIMER_TICKS_PER_SECOND};

use super::Machine;

pub(super) const SECOND: u64 = 1_000_000;

#[derive(Default)]
pub(super) struct Clock {
    pub now: u64,
    /// How many ticks the timer has been given.
    ticks: u64,
    /// When the next is due.
    pub next_tick: u64,
    /// The timer has turned negative, and has not interrupted yet.
    pub timer_pending: bool,
    pub alarm: Option<u64>,
}

/// When a tick is due, or the end of time.
fn time_of(tick: u64) -> u64 {
    let time = (u128::from(tick) * u128::from(SECOND)).div_ceil(TIMER_TICKS_PER_SECOND.into());
    time.try_into().unwrap_or(u64::MAX)
}

impl Machine {
    /// Microseconds of virtual time since the machine was made.
    pub fn time(&self) -> u64 {
        self.clock.now
    }

    /// Lets microseconds pass with no instruction run. The interval timer counts them.
    #[doc(hidden)]
    pub fn advance(&mut self, microseconds: u64) {
        self.clock.now = self.clock.now.saturating_add(microseconds);
        if self.clock.now >= self.clock.next_tick {
            self.tick();
        }
    }

    /// Makes [`run`](Self::run) give [`Event::Alarm`](super::Event::Alarm) once, at this
    /// [`time`](Self::time), whatever the PSW's masks.
    #[doc(hidden)]
    pub fn set_alarm(&mut self, time: Option<u64>) {
        self.clock.alarm = time;
    }

    /// Lets time pass until the interval timer interrupts. False if it is masked or negative.
    #[doc(hidden)]
    pub fn skip_to_timer(&mut self) -> bool {
        self.timer_due().map(|due| self.advance_to(due)).is_some()
    }

    pub(super) fn advance_to(&mut self, time: u64) {
        self.advance(time.saturating_sub(self.clock.now));
    }

    /// When the interval timer will interrupt, if it is not masked or negative.
    pub(super) fn timer_due(&self) -> Option<u64> {
        let left = u32::try_from(self.low_storage().timer()).ok()?;
        let due = time_of(self.clock.ticks + u64::from(left / TIMER_TICK) + 1);
        self.psw().external_mask().then_some(due)
    }

    fn tick(&mut self) {
        let now = u128::from(self.clock.now);
        let ticks = (now * u128::from(TIMER_TICKS_PER_SECOND) / u128::from(SECOND)) as u64;
        let taken = (ticks - self.clock.ticks) * u64::from(TIMER_TICK);
        (self.clock.ticks, self.clock.next_tick) = (ticks, time_of(ticks + 1));
        // Read without a sign, the timer passes zero just when it turns negative.
        let timer = self.low_storage().timer() as u32;
        self.clock.timer_pending |= taken > timer.into();
        self.low_storage_mut()
            .set_timer(timer.wrapping_sub(taken as u32) as i32);
    }
}
