//! Device Counter Logout (SY21-0522 Part III).

use lommon_specs::s3::{
    COUNTER_TITLES, CommunicationArea, CounterCardValue, DEVICE_COUNTERS_ADDRESS, DeviceCounters,
    PunchedCounterValue, logout_listing,
};

use super::{Error, area_of, communication_area, date_in};
use crate::punched::{self, Image};

/// What Device Counter Logout reports.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Logout {
    /// Each counter's name in the spec, and its value.
    pub counters: Vec<(&'static str, u16)>,
    /// The date in storage as mmddyy, unless that is no number.
    pub date: Option<String>,
    /// The printed lines, with the counters in decimal.
    pub listing: Vec<String>,
    /// The C card, with the counters in hex.
    pub card: Image,
}

/// Reports the counters that a storage image has at `address`, or else at X'B00'.
pub fn log_out(storage: &[u8], address: Option<usize>) -> Result<Logout, Error> {
    let date = date_in(CommunicationArea::from_array(communication_area(storage)?));
    let counters = area_of(
        storage,
        "the counters",
        address.unwrap_or(DEVICE_COUNTERS_ADDRESS),
    )?;
    let values = DeviceCounters::from_array(counters).counters();
    let counters: Vec<_> = COUNTER_TITLES.iter().zip(values).collect();

    let punched = |&(_, value)| PunchedCounterValue {
        value: format!("{value:04X}"),
    };
    let card = CounterCardValue {
        counters: counters.iter().map(punched).collect(),
        date: date.clone().unwrap_or_default(),
        ..Default::default()
    };
    let slashed = date
        .as_ref()
        .map(|date| [&date[..2], &date[2..4], &date[4..]].join("/"));
    let heading = logout_listing::heading(slashed.unwrap_or_default()).text;
    let mut listing = vec![heading.trim_end().to_owned(), String::new()];
    listing.extend(
        counters
            .iter()
            .map(|(row, value)| format!("{:30}{value:5}", row.title)),
    );
    Ok(Logout {
        counters: counters
            .iter()
            .map(|(row, value)| (row.name, *value))
            .collect(),
        date,
        listing,
        card: punched::image(card.to_bytes()?),
    })
}
