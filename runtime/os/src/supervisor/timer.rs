//! TIME, STIMER and TTIMER (chapter 7). A task has one interval at a time.

use lommon_specs::os::{
    CVT_ADDRESS, Cvt, DecimalInterval, IntervalKind, IntervalUnit, LONG_TIME_PER_SECOND, LongTime,
    LongTimeMut, StimerRequest, Svc, TASK_TIMER_ADDRESS, TCB_ADDRESS, TimeRequest, TimeUnit,
    TtimerRequest,
};

use super::clock::{DAY, HUNDREDTH, SECOND};
use super::{Halt, Service, Supervisor};

impl Supervisor<'_> {
    pub(super) fn time(&mut self) -> Service {
        let time = match TimeRequest(self.machine.register(1)).unit() {
            TimeUnit::TIMER_UNITS => self.time_of_day()?,
            TimeUnit::BINARY => self.time_of_day()? / HUNDREDTH,
            TimeUnit::DECIMAL => self.decimal_time()?,
            TimeUnit::MICROSECONDS => self.store_long_time(self.time_of_day()?).map(|()| 0)?,
            _ => return Err(unknown_form()),
        };
        let date = self.word(CVT_ADDRESS + Cvt::DATE.start as u32)?;
        self.set_registers([(0, time), (1, date)]);
        self.answer(0u8)
    }

    /// Stores timer units in the MIC form, where register 0 points.
    fn store_long_time(&mut self, units: u32) -> Service {
        let value = u64::from(units) * LONG_TIME_PER_SECOND / u64::from(SECOND);
        LongTimeMut::from_array(self.own_mut(self.address_in(0))?).set_value(value);
        Ok(())
    }

    fn long_interval(&self, address: u32) -> Service<u32> {
        let value = LongTime::from_array(self.block(address)?).value();
        let units = value.saturating_mul(SECOND.into()) / LONG_TIME_PER_SECOND;
        Ok(u32::try_from(units).unwrap_or(u32::MAX))
    }

    /// The digits HHMMSSth, two to a byte.
    pub(super) fn decimal_time(&self) -> Service<u32> {
        let all = self.time_of_day()? / HUNDREDTH;
        let parts = [all / 360_000, all / 6000 % 60, all / 100 % 60, all % 100];
        Ok(u32::from_be_bytes(
            parts.map(|it| (it / 10 * 16 + it % 10) as u8),
        ))
    }

    pub(super) fn stimer(&mut self) -> Service {
        let request = StimerRequest(self.machine.register(0));
        let interval = self.interval(request.unit(), self.address_in(1))?;
        let rb = self.current_rb()?;
        let mut element = self.element_mut(TASK_TIMER_ADDRESS)?;
        element.set_tcb_wrapping(TCB_ADDRESS);
        element.set_rb(rb);
        element.set_exit(request.exit());
        if request.kind() == IntervalKind::WAIT {
            self.set_waits(rb, 1)?;
        }
        self.queue_element(TASK_TIMER_ADDRESS, request.kind(), self.now() + interval)?;
        self.answer(0u8)
    }

    fn interval(&self, unit: IntervalUnit, address: u32) -> Service<u32> {
        let interval = match unit {
            IntervalUnit::TIMER_UNITS => self.word(address)?,
            IntervalUnit::BINARY => self.word(address)?.saturating_mul(HUNDREDTH),
            IntervalUnit::MICROSECONDS => self.long_interval(address)?,
            IntervalUnit::DECIMAL | IntervalUnit::TIME_OF_DAY | IntervalUnit::GREENWICH_TIME => {
                self.decimal_interval(address)?
            }
            _ => return Err(unknown_form()),
        };
        match unit {
            _ if interval > DAY => Err(Halt::Invalid("it passes 24 hours".to_owned())),
            // A time of day that has passed ends at once.
            IntervalUnit::TIME_OF_DAY | IntervalUnit::GREENWICH_TIME => {
                Ok(interval.saturating_sub(self.time_of_day()?))
            }
            _ => Ok(interval),
        }
    }

    fn decimal_interval(&self, address: u32) -> Service<u32> {
        let digits = DecimalInterval::from_array(self.block(address)?).to_value()?;
        let minutes = digits.hours.units() * 60 + digits.minutes.units();
        let all = (minutes * 60 + digits.seconds.units()) * 100 + digits.hundredths.units();
        Ok(u32::try_from(all * i128::from(HUNDREDTH)).unwrap_or(u32::MAX))
    }

    pub(super) fn ttimer(&mut self) -> Service {
        let left = self.interval_left()?;
        let request = TtimerRequest(self.machine.register(1));
        if request.cancel() {
            self.dequeue_task_element()?;
        }
        match request.microseconds() {
            true => self.store_long_time(left)?,
            false => self.machine.set_register(0, left),
        }
        self.answer(0u8)
    }

    pub(super) fn interval_left(&self) -> Service<u32> {
        let element = self.element(TASK_TIMER_ADDRESS)?;
        let left = element.expiry().saturating_sub(self.now());
        Ok(if element.state().queued() { left } else { 0 })
    }

    pub(super) fn expire_task_interval(&mut self) -> Service {
        let element = self.element(TASK_TIMER_ADDRESS)?.to_value()?;
        self.dequeue_task_element()?;
        match (element.state.kind(), element.exit) {
            (IntervalKind::WAIT, _) => self.set_waits(element.rb, 0),
            (_, 0) => Ok(()),
            (_, exit) => self.interrupt(Svc::STIMER, exit),
        }
    }
}

fn unknown_form() -> Halt {
    Halt::Invalid("its form is not known".to_owned())
}
