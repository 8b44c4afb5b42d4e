//! The date that a run prints.

use std::env;
use std::time::{SystemTime, UNIX_EPOCH};

const SECONDS_A_DAY: u64 = 24 * 60 * 60;
/// The last second of the year 9999.
const LAST_SECOND: u64 = 253_402_300_799;

/// `SOURCE_DATE_EPOCH` holds something other than a time.
#[derive(Debug, thiserror::Error)]
#[error("SOURCE_DATE_EPOCH is {0:?}; expected the seconds since 1970, up to the year 9999")]
pub struct Error(String);

/// A date and a time of day, in UTC.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Moment {
    /// With its century.
    pub year: u16,
    /// From 1.
    pub month: u8,
    /// From 1.
    pub day: u8,
    /// From 0 to 23.
    pub hour: u8,
    /// From 0.
    pub minute: u8,
    /// From 0.
    pub second: u8,
}

/// The moment that `SOURCE_DATE_EPOCH` sets, or else the present one.
pub fn now() -> Result<Moment, Error> {
    let setting = env::var_os("SOURCE_DATE_EPOCH").unwrap_or_default();
    let setting = setting.to_string_lossy();
    let seconds = match setting.trim() {
        "" => {
            let elapsed = SystemTime::now().duration_since(UNIX_EPOCH);
            Some(elapsed.unwrap_or_default().as_secs())
        }
        seconds => seconds.parse().ok(),
    };
    let moment = seconds.and_then(Moment::from_unix_time);
    moment.ok_or_else(|| Error(setting.into_owned()))
}

impl Moment {
    /// The moment so many seconds into 1970, unless that is after the year 9999.
    pub fn from_unix_time(seconds: u64) -> Option<Self> {
        if seconds > LAST_SECOND {
            return None;
        }
        let (mut days, time) = (seconds / SECONDS_A_DAY, seconds % SECONDS_A_DAY);
        let (mut year, mut month) = (1970, 1);
        while let Some(rest) = days.checked_sub(days_in(year, month).into()) {
            days = rest;
            (year, month) = (year + u16::from(month / 12), month % 12 + 1);
        }
        Some(Self {
            year,
            month,
            day: days as u8 + 1,
            hour: (time / 3600) as u8,
            minute: (time / 60 % 60) as u8,
            second: (time % 60) as u8,
        })
    }

    /// 1 on the first of January.
    pub fn day_of_year(&self) -> u16 {
        let earlier = (1..self.month).map(|month| days_in(self.year, month));
        earlier.sum::<u16>() + u16::from(self.day)
    }

    /// The date as `013076`.
    #[doc(hidden)]
    pub fn mmddyy(&self) -> String {
        self.slashed().replace('/', "")
    }

    /// The date as `01/30/76`.
    #[doc(hidden)]
    pub fn slashed(&self) -> String {
        format!("{:02}/{:02}/{:02}", self.month, self.day, self.year % 100)
    }
}

/// Whether the calendar has this day. The year has two digits, and 00 is a leap year.
#[doc(hidden)]
pub fn is_day(month: u8, day: u8, year: u8) -> bool {
    let days = days_in(2000 + u16::from(year), month);
    (1..=12).contains(&month) && (1..=days).contains(&day.into())
}

fn days_in(year: u16, month: u8) -> u16 {
    let leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        2 => 28 + u16::from(leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn months_have_their_lengths() {
        assert!(is_day(2, 29, 76) && is_day(2, 29, 0) && is_day(12, 31, 99));
        assert!(!is_day(2, 29, 77) && !is_day(4, 31, 76) && !is_day(13, 1, 76));
    }

    /// The expected values are from GNU `date -u -d @SECONDS '+%D %j %T'`.
    #[test]
    fn seconds_become_dates() {
        for (seconds, expected) in [
            (0, "01/01/70 001 00:00:00"),
            (191_851_200, "01/30/76 030 12:00:00"),
            (951_868_799, "02/29/00 060 23:59:59"),
            (4_107_542_400, "03/01/00 060 00:00:00"),
            (LAST_SECOND, "12/31/99 365 23:59:59"),
        ] {
            let at = Moment::from_unix_time(seconds).unwrap();
            let (date, day) = (at.slashed(), at.day_of_year());
            let time = format!("{:02}:{:02}:{:02}", at.hour, at.minute, at.second);
            assert_eq!(format!("{date} {day:03} {time}"), expected);
        }
        assert_eq!(Moment::from_unix_time(LAST_SECOND + 1), None);
    }
}
