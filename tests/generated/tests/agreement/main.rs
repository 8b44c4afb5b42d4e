//! For every record: the generated code and the directly run model agree, and nothing is lost.
//!
//! Few random bytes are a record with constants, lengths and decimals. So each record's inputs are a
//! seeded random walk, which mends a sample where the reader says that it is wrong.

mod probe;

use lommon_codegen::direct::{Csv, Format};
use lommon_codegen::{Source, Specs};
use probe::Probe;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

/// Small lengths, digits, signs, blanks and the extremes.
const LIKELY: &[u8] = &[
    0, 0, 1, 2, 3, 0x0B, 0x0C, 0x1D, 0x25, 0x40, 0x9F, 0xC1, 0xD0, 0xF0, 0xF2, 0xFF,
];

#[test]
fn built_in_records() {
    let sources = lommon_specs::SOURCES.iter();
    let sources: Vec<_> = sources
        .map(|(_, name, text)| Source::new(*name, *text))
        .collect();
    check_all(&sources, &probe::built_in(), 40);
}

#[test]
fn records_with_every_feature() {
    check_all(&Source::read("specs").unwrap(), &probe::own(), 150);
}

fn check_all(sources: &[Source], probes: &[Probe], samples: usize) {
    let specs = Specs::load(sources).unwrap();
    assert_eq!(specs.formats().count(), probes.len());
    for probe in probes {
        let format = specs.format(probe.name).unwrap();
        let mut walk = Walk {
            probe,
            format,
            csv: Csv::new(format),
            random: TestRng::deterministic_rng(RngAlgorithm::ChaCha),
        };
        for seed in &probe.seeds {
            let valid = walk.from(seed, samples);
            assert_eq!(valid, samples, "{}: too few valid samples", probe.name);
        }
    }
}

struct Walk<'a> {
    probe: &'a Probe,
    format: Format<'a>,
    csv: Csv<'a>,
    random: TestRng,
}

impl Walk<'_> {
    /// Walks until it has this many valid samples, or gives up. Gives how many it has.
    fn from(&mut self, seed: &[u8], samples: usize) -> usize {
        let (mut last, mut valid) = (None::<Vec<u8>>, 0);
        for _ in 0..samples * 20 {
            if valid == samples {
                break;
            }
            let before = last.as_deref().unwrap_or(seed);
            let mut bytes = before.to_vec();
            self.mutate(&mut bytes);
            if let Some(record) = self.mend(bytes, before) {
                self.check_writers(&record, last.as_deref().unwrap_or(&record));
                last = Some(record);
                valid += 1;
            }
        }
        valid
    }

    fn below(&mut self, limit: usize) -> usize {
        self.random.next_u32() as usize % limit.max(1)
    }

    fn byte(&mut self) -> u8 {
        match self.below(3) {
            0 => self.below(256) as u8,
            _ => LIKELY[self.below(LIKELY.len())],
        }
    }

    fn mutate(&mut self, bytes: &mut Vec<u8>) {
        // Many changes reach far, and few can always be mended.
        let most = [3, 2 + bytes.len() / 8][self.below(2)];
        for _ in 0..=self.below(most) {
            let (at, byte) = (self.below(bytes.len() + 1), self.byte());
            match self.below(8) {
                0 if self.format.size().is_none() => bytes.truncate(at),
                _ if at == bytes.len() || self.format.size().is_none() && self.below(4) == 0 => {
                    bytes.insert(at, byte)
                }
                _ => bytes[at] = byte,
            }
        }
    }

    /// Changes bytes near each error, or puts them back as they were `before`, until there is none.
    /// The readers agree on every attempt.
    fn mend(&mut self, mut bytes: Vec<u8>, before: &[u8]) -> Option<Vec<u8>> {
        for _ in 0..40 {
            let offset = match self.check_readers(&bytes) {
                Ok(length) => return Some(bytes[..length].to_vec()),
                Err(offset) => offset,
            };
            let reach = 1 << self.below(5);
            let at = (offset + self.below(reach)).saturating_sub(self.below(4) / 3);
            bytes.resize(bytes.len().max(at + 1), 0);
            bytes[at] = self.byte();
            if self.below(2) == 0 {
                let pairs = bytes.iter_mut().zip(before).skip(offset).take(2 * reach);
                pairs.for_each(|(byte, old)| *byte = *old);
            }
        }
        None
    }

    /// The record's length, or the offset of an error.
    fn check_readers(&mut self, bytes: &[u8]) -> Result<usize, usize> {
        let context = format!("{} {bytes:02X?}", self.probe.name);
        let direct = self.decode(bytes);
        assert_eq!(
            self.format.explain(bytes).fault,
            direct.clone().err(),
            "{context}"
        );
        assert_eq!(
            self.csv.row(bytes, &mut Vec::new()).err(),
            direct.clone().err(),
            "{context}"
        );
        match ((self.probe.read)(bytes), direct) {
            (Ok((generated, length)), Ok(json)) => {
                assert_eq!(generated, values(&json), "{context}");
                assert_eq!(self.format.measure(bytes), Ok(length), "{context}");
                assert_eq!(self.encode(&json).as_deref(), Ok(bytes), "{context} {json}");
                Ok(length)
            }
            (Err(_), Err(error)) => Err(error.offset()),
            (generated, direct) => panic!("{context}: {generated:?} but {direct:?}"),
        }
    }

    fn check_writers(&mut self, record: &[u8], other: &[u8]) {
        let json = self.decode(record).unwrap();
        let context = format!("{} {json}", self.probe.name);
        if json.contains(char::REPLACEMENT_CHARACTER) {
            // It stands for a byte that is not ASCII, and cannot be written.
            return;
        }
        let rewritten = match (self.probe.rewrite)(record) {
            Ok(rewritten) => rewritten,
            Err(error) => {
                return assert!(
                    error.expected().contains("not negative"),
                    "{context}: {error}"
                );
            }
        };
        assert_eq!(
            (self.probe.rewrite)(&rewritten).as_ref(),
            Ok(&rewritten),
            "{context}"
        );
        let plain = self.decode(&rewritten).unwrap();
        assert_eq!(self.encode(&plain).as_ref(), Ok(&rewritten), "{context}");
        if self.format.size().is_some()
            && !json.contains("\"_")
            && (self.probe.copy)(record, &mut rewritten.clone()) == Ok(true)
        {
            assert_eq!(rewritten, record, "{context}");
        }

        for (mut target, source) in [
            (other.to_vec(), &rewritten),
            (rewritten.clone(), &rewritten),
        ] {
            if (self.probe.copy)(source, &mut target).expect(&context) {
                assert_eq!(
                    (self.probe.rewrite)(&target).as_ref(),
                    Ok(source),
                    "{context}"
                );
            }
        }
    }

    fn decode(&self, bytes: &[u8]) -> lommon_field::Result<String> {
        let mut json = Vec::new();
        self.format.decode(bytes, false, &mut json)?;
        Ok(String::from_utf8(json).unwrap())
    }

    fn encode(&self, json: &str) -> lommon_field::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.format.encode(json, &mut bytes).map(|_| bytes)
    }
}

/// The JSON without its `"_key":"HEX"` entries.
fn values(json: &str) -> String {
    let mut json = json.to_owned();
    while let Some(start) = next_extra(&json) {
        let length: usize = json[start..]
            .split_inclusive('"')
            .take(4)
            .map(str::len)
            .sum();
        let is_first = json[start..].starts_with('{');
        let comma = is_first && json[start + length..].starts_with(',');
        json.replace_range(
            start + usize::from(is_first)..start + length + usize::from(comma),
            "",
        );
    }
    json
}

/// The offset of the comma or brace before the first key that starts with `_`.
fn next_extra(json: &str) -> Option<usize> {
    let is_key = |at: usize| json[at..].split('"').nth(2) == Some(":");
    let mut starts = json.match_indices("\"_").map(|(at, _)| at - 1);
    starts.find(|&at| json[at..].starts_with([',', '{']) && is_key(at))
}
