//! The pseudo clocks and the timer queue (chapter 7). Times are in timer units.
//!
//! The word at location 80 is kept in step, but an interval ends by the machine's alarm, which is
//! finer than the timer's 300 ticks a second.

use lommon_field::Decimal;
use lommon_specs::os::*;

use super::{Service, Supervisor};

pub(super) const SECOND: u32 = TIMER_UNITS_PER_SECOND as u32;
pub(super) const HUNDREDTH: u32 = SECOND / 100;
pub(super) const DAY: u32 = 24 * 60 * 60 * SECOND;
const SIX_HOURS: u32 = DAY / 4;
const MICROSECONDS: u128 = 1_000_000;

/// A date is the years since 1900, times this, plus the day.
const YEAR: i128 = 1000;

/// The elements that may be queued. Of two that end together, the first is served first.
const ELEMENTS: [u32; 3] = [
    MIDNIGHT_TIMER_ADDRESS,
    TASK_TIMER_ADDRESS,
    SIX_HOUR_TIMER_ADDRESS,
];

impl Supervisor<'_> {
    /// Sets the clock, and queues the two permanent elements.
    pub(super) fn start_clock(&mut self) -> Service {
        let start = self.options.start_time;
        let (year, day) = start.map_or((1970, 1), |it| (it.year, it.day_of_year()));
        let clock = start.map_or([0; 3], |it| [it.hour, it.minute, it.second]);
        let seconds = clock.iter().fold(0, |all, &it| all * 60 + u32::from(it));
        let local = ((u64::from(seconds * SECOND) + self.uptime()) % u64::from(DAY)) as u32;
        self.set_date((i128::from(year) - 1900) * YEAR + i128::from(day))?;
        self.period_start = self.uptime();
        let mut clocks = self.clocks_mut()?;
        clocks.set_day(0);
        clocks.set_local(local);
        self.queue_element(LAST_TIMER_ADDRESS, IntervalKind::END, u32::MAX)?;
        self.queue_element(MIDNIGHT_TIMER_ADDRESS, IntervalKind::MIDNIGHT, DAY - local)?;
        self.queue_element(SIX_HOUR_TIMER_ADDRESS, IntervalKind::SIX_HOURS, SIX_HOURS)
    }

    fn uptime(&self) -> u64 {
        (u128::from(self.machine.time()) * u128::from(SECOND) / MICROSECONDS) as u64
    }

    /// The 6-hour time of day.
    pub(super) fn now(&self) -> u32 {
        (self.uptime() - self.period_start) as u32
    }

    pub(super) fn time_of_day(&self) -> Service<u32> {
        let clocks = PseudoClocks::from_array(self.block(PSEUDO_CLOCKS_ADDRESS)?);
        let parts = [clocks.local(), clocks.day(), self.now()].map(u64::from);
        Ok((parts.iter().sum::<u64>() % u64::from(DAY)) as u32)
    }

    pub(super) fn element(&self, address: u32) -> Service<Tqe<'_>> {
        Ok(Tqe::from_array(self.block(address)?))
    }

    pub(super) fn element_mut(&mut self, address: u32) -> Service<TqeMut<'_>> {
        Ok(TqeMut::from_array(self.block_mut(address)?))
    }

    pub(super) fn queue_element(
        &mut self,
        address: u32,
        kind: IntervalKind,
        expiry: u32,
    ) -> Service {
        let mut element = self.element_mut(address)?;
        element.set_state(
            TqeState::default()
                .with_kind_wrapping(kind)
                .with_queued(true),
        );
        element.set_expiry(expiry);
        self.order_queue()
    }

    pub(super) fn dequeue_task_element(&mut self) -> Service {
        let state = self.element(TASK_TIMER_ADDRESS)?.state();
        self.element_mut(TASK_TIMER_ADDRESS)?
            .set_state(state.with_queued(false));
        self.order_queue()
    }

    /// The queued elements with their expiries, the next to end first.
    fn timer_queue(&self) -> Service<Vec<(u32, u32)>> {
        let mut queue = Vec::new();
        for address in ELEMENTS.into_iter().chain([LAST_TIMER_ADDRESS]) {
            let element = self.element(address)?;
            queue.extend(
                element
                    .state()
                    .queued()
                    .then_some((address, element.expiry())),
            );
        }
        queue.sort_by_key(|&(_, expiry)| expiry);
        Ok(queue)
    }

    /// Chains the elements, and sets the timer for the first.
    fn order_queue(&mut self) -> Service {
        let queue = self.timer_queue()?;
        let mut previous = PSEUDO_CLOCKS_ADDRESS;
        for (index, &(address, _)) in queue.iter().enumerate() {
            let mut element = self.element_mut(address)?;
            element.set_previous(previous);
            element.set_next(queue.get(index + 1).map_or(0, |next| next.0));
            previous = address;
        }
        let (first, expiry) = queue.first().copied().unwrap_or_default();
        let mut clocks = self.clocks_mut()?;
        clocks.set_first(first);
        clocks.set_six_hour(expiry);
        let left = expiry.saturating_sub(self.now()).min(SIX_HOURS) * TIMER_COUNTS_PER_UNIT;
        self.machine.low_storage_mut().set_timer(left.cast_signed());
        self.machine.set_alarm(Some(self.machine_time_of(expiry)));
        Ok(())
    }

    fn machine_time_of(&self, expiry: u32) -> u64 {
        let units = u128::from(self.period_start) + u128::from(expiry);
        (units * MICROSECONDS).div_ceil(SECOND.into()) as u64
    }

    /// The timer's second level handler.
    pub(super) fn expire_intervals(&mut self) -> Service {
        while let Some(&(address, expiry)) = self.timer_queue()?.first()
            && expiry <= self.now()
        {
            match address {
                TASK_TIMER_ADDRESS => self.expire_task_interval()?,
                MIDNIGHT_TIMER_ADDRESS => self.pass_midnight(expiry)?,
                _ => self.pass_six_hours()?,
            }
        }
        self.order_queue()
    }

    /// Lets time pass for a task that waits. False if no interval could end its wait.
    pub(super) fn skip_to_next_interval(&mut self) -> Service<bool> {
        let state = self.element(TASK_TIMER_ADDRESS)?.state();
        if !state.queued() || state.kind() == IntervalKind::TASK {
            return Ok(false);
        }
        let due = self.machine_time_of(self.timer_queue()?[0].1);
        self.machine
            .advance(due.saturating_sub(self.machine.time()));
        self.expire_intervals()?;
        Ok(true)
    }

    fn pass_midnight(&mut self, expiry: u32) -> Service {
        let date = self.cvt()?.date()?.units();
        let year = 1900 + date / YEAR;
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        match date % YEAR < 365 + i128::from(is_leap) {
            true => self.set_date(date + 1)?,
            false => self.set_date((date / YEAR + 1) * YEAR + 1)?,
        }
        let next = expiry.saturating_add(DAY);
        self.queue_element(MIDNIGHT_TIMER_ADDRESS, IntervalKind::MIDNIGHT, next)
    }

    fn pass_six_hours(&mut self) -> Service {
        self.period_start += u64::from(SIX_HOURS.min(self.now()));
        for address in [TASK_TIMER_ADDRESS, MIDNIGHT_TIMER_ADDRESS] {
            let expiry = self.element(address)?.expiry().saturating_sub(SIX_HOURS);
            self.element_mut(address)?.set_expiry(expiry);
        }
        let mut clocks = self.clocks_mut()?;
        let day = clocks.view().day() % DAY;
        clocks.set_day((day + SIX_HOURS) % DAY);
        self.queue_element(SIX_HOUR_TIMER_ADDRESS, IntervalKind::SIX_HOURS, SIX_HOURS)
    }

    fn set_date(&mut self, date: i128) -> Service {
        Ok(self.cvt_mut()?.set_date(Decimal::new(date, 0))?)
    }

    fn clocks_mut(&mut self) -> Service<PseudoClocksMut<'_>> {
        let clocks = self.block_mut(PSEUDO_CLOCKS_ADDRESS)?;
        Ok(PseudoClocksMut::from_array(clocks))
    }
}
