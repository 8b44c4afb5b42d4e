//! Dates and times: SET, DATE and the stamps on the JOB and EOJ lines.

use lommon_media::date::Moment;
use lommon_specs::dos::jcl::Triple;
use lommon_specs::dos::job_messages;

use super::Control;
use crate::supervisor::Outcome;

const SECONDS_PER_DAY: u32 = 24 * 60 * 60;

impl Control<'_> {
    pub(super) fn set_moment(&mut self, now: &Moment) -> Outcome {
        let (first, second) = self.in_date_order(now.month, now.day);
        self.store_date([first, second, (now.year % 100) as u8], now.day_of_year())?;
        self.system
            .set_clock(seconds([now.hour, now.minute, now.second]));
        Ok(())
    }

    pub(super) fn set_system_date(&mut self, date: &Triple) -> Outcome {
        self.store_date(parts(date), self.day_of_year(date)?)?;
        self.set_job_date(date)
    }

    pub(super) fn set_job_date(&mut self, date: &Triple) -> Outcome {
        self.day_of_year(date)?;
        Ok(self
            .system
            .comreg_mut()
            .set_job_date(&joined(parts(date), "/"))?)
    }

    pub(super) fn set_time(&mut self, time: &Triple) -> Outcome {
        if time.first >= 24 || time.second >= 60 || time.third >= 60 {
            let cause = format!("{} is no time of day", joined(parts(time), "/"));
            return Err(job_messages::invalid_statement(cause).into());
        }
        self.system.set_clock(seconds(parts(time)));
        Ok(())
    }

    /// As a job's date is written.
    pub(super) fn system_date(&self) -> String {
        let digits: Vec<char> = self.system.comreg().system_date().chars().collect();
        let pairs: Vec<String> = digits.chunks(2).take(3).map(String::from_iter).collect();
        pairs.join("/")
    }

    /// The time and, if a job's start is given, its duration. Empty without the timer feature.
    pub(super) fn time_stamp(&self, start: Option<u32>) -> String {
        let dotted = |time: u32| {
            joined(
                [time / 3600, time / 60 % 60, time % 60].map(|it| it as u8),
                ".",
            )
        };
        let now = self.system.clock();
        match start {
            _ if !self.system.comreg().features().timer() => String::new(),
            None => dotted(now),
            Some(start) => {
                let duration = (now + SECONDS_PER_DAY - start) % SECONDS_PER_DAY;
                format!("{},DURATION {}", dotted(now), dotted(duration))
            }
        }
    }

    /// Turns a month and a day into the order of this system's dates, or back.
    fn in_date_order(&self, month: u8, day: u8) -> (u8, u8) {
        if self.system.comreg().system().day_first() {
            (day, month)
        } else {
            (month, day)
        }
    }

    fn store_date(&mut self, date: [u8; 3], day_of_year: u16) -> Outcome {
        let text = format!("{}{day_of_year:03}", joined(date, ""));
        Ok(self.system.comreg_mut().set_system_date(&text)?)
    }

    fn day_of_year(&self, date: &Triple) -> Outcome<u16> {
        let (month, day) = self.in_date_order(date.first, date.second);
        let february = 28 + u16::from(date.third.is_multiple_of(4));
        let lengths = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
        match lengths.get(..month.into()).and_then(<[u16]>::split_last) {
            Some((&length, earlier)) if (1..=length).contains(&day.into()) => {
                Ok(earlier.iter().sum::<u16>() + u16::from(day))
            }
            _ => {
                let cause = format!("there is no day {day} of month {month}");
                Err(job_messages::invalid_statement(cause).into())
            }
        }
    }
}

fn parts(triple: &Triple) -> [u8; 3] {
    [triple.first, triple.second, triple.third]
}

fn seconds(time: [u8; 3]) -> u32 {
    time.into_iter()
        .fold(0, |sum, part| sum * 60 + u32::from(part))
}

fn joined(parts: [u8; 3], separator: &str) -> String {
    parts.map(|part| format!("{part:02}")).join(separator)
}
