//! Seeded choices, and the damage that is done with them.

/// Numbers at the edges of fields, as bytes.
const EDGES: &[&[u8]] = &[
    &[0],
    &[1],
    &[0x40],
    &[0x80],
    &[0xFF],
    &[0, 0],
    &[0, 1],
    &[0x7F, 0xFF],
    &[0x80, 0],
    &[0xFF, 0xFF],
    &[0, 0, 0],
    &[0xFF, 0xFF, 0xF8],
    &[0xFF, 0xFF, 0xFF],
    &[0xFF, 0xFF, 0xFF, 0xFF],
];

/// The same as text.
const NUMBERS: &str = "0 1 2 16 255 256 257 999 4096 32767 32768 65535 65536 16777215 16777216 \
    2147483647 2147483648 4294967295 4294967296 9223372036854775807 99999999999999999999";

/// What a slip of the hand or a foreign editor adds.
const STRAYS: &str =
    "' '' ( ) () , ,, - + * / *-1 /0 & && = . $ é € \t \0 X'FFFF' X'FFFFFF' X'FFFFFFFF' ABCDEFGHI";

/// A xorshift generator.
pub struct Dice(u64);

impl Dice {
    /// Dice that always take the first choice, and do no damage.
    pub const HARMLESS: Self = Self(0);

    pub fn new(seed: u64) -> Self {
        Self(seed.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15))
    }

    /// A number below `end`, or 0.
    pub fn below(&mut self, end: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 24) as usize % end.max(1)
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }

    fn blows(&mut self) -> usize {
        match self.0 {
            0 => 0,
            _ => *self.pick(&[1, 1, 1, 2, 3]),
        }
    }

    /// Changes a few bytes in place. Runs of padding are mostly passed over.
    pub fn scratch(&mut self, bytes: &mut [u8]) {
        for _ in 0..self.blows() {
            let at = self.busy_place(bytes);
            let Some(&old) = bytes.get(at) else { return };
            let new = match self.below(5) {
                0 => vec![old ^ (1 << self.below(8))],
                1 => vec![old.wrapping_add(*self.pick(&[1, 0xFF]))],
                2 => vec![self.below(256) as u8],
                _ => self.pick(EDGES).to_vec(),
            };
            let pairs = bytes[at..].iter_mut().zip(new);
            pairs.for_each(|(byte, new)| *byte = new);
        }
    }

    fn busy_place(&mut self, bytes: &[u8]) -> usize {
        let mut at = 0;
        for _ in 0..50 {
            at = self.below(bytes.len());
            let mut near = bytes[at..].iter().take(4);
            if near.any(|&byte| byte != bytes[at]) {
                break;
            }
        }
        at
    }

    /// A damaged copy of a file whose records have `size` bytes.
    pub fn records(&mut self, good: &[u8], size: usize) -> Vec<u8> {
        let mut records = Vec::from_iter(good.chunks(size).map(<[u8]>::to_vec));
        for _ in 0..self.blows() {
            // Headers and dictionaries come first, and text outnumbers them.
            let reach = *self.pick(&[3, usize::MAX]);
            let at = self.below(records.len().min(reach));
            match records.get_mut(at) {
                Some(record) if self.below(4) > 0 => self.scratch(record),
                _ => self.disorder(&mut records),
            }
        }
        let mut bytes = records.concat();
        if self.below(20) == 1 {
            bytes.truncate(self.below(bytes.len()));
        }
        bytes
    }

    /// A damaged copy of a text.
    pub fn text(&mut self, good: &str) -> String {
        let mut lines = Vec::from_iter(good.lines().map(str::to_owned));
        for _ in 0..self.blows() {
            let at = self.below(lines.len());
            match lines.get_mut(at) {
                Some(line) if self.below(4) > 0 => *line = self.line(line, good),
                _ => self.disorder(&mut lines),
            }
        }
        lines.join("\n")
    }

    /// A line with one word changed, perhaps for a word of `others`.
    pub fn line(&mut self, line: &str, others: &str) -> String {
        let mut words = split(line);
        let is_number = |&at: &usize| words[at].starts_with(|c: char| c.is_ascii_digit());
        let numbers = Vec::from_iter((0..words.len()).filter(is_number));
        let at = self.below(words.len());
        match self.below(8) {
            0..=2 if !numbers.is_empty() => words[*self.pick(&numbers)] = self.word(NUMBERS),
            3 => words.insert(at, self.word(STRAYS)),
            4 => words.push(self.word(STRAYS)),
            5 => self.disorder(&mut words),
            _ => {
                let mut names = split(others);
                names.retain(|name| name.starts_with(char::is_alphanumeric));
                let mut rest = words.iter_mut().skip(at);
                let name = rest.find(|word| word.starts_with(char::is_alphanumeric));
                if let Some(name) = name.filter(|_| !names.is_empty()) {
                    *name = *self.pick(&names);
                }
            }
        }
        words.concat()
    }

    fn word(&mut self, words: &'static str) -> &'static str {
        let words = Vec::from_iter(words.split(' '));
        words[self.below(words.len())]
    }

    /// Drops, repeats or swaps items, or cuts off the last ones.
    fn disorder<T: Clone>(&mut self, items: &mut Vec<T>) {
        let (one, other) = (self.below(items.len()), self.below(items.len()));
        let Some(item) = items.get(one).cloned() else {
            return;
        };
        match self.below(8) {
            0 | 1 => drop(items.remove(one)),
            2 | 3 => items.insert(other, item),
            4 | 5 => items.swap(one, other),
            6 => drop(items.splice(one..one, vec![item; self.below(300)])),
            _ => items.truncate(one),
        }
    }
}

/// Runs of letters, runs of digits, runs of blanks, and each other character.
fn split(text: &str) -> Vec<&str> {
    let kinds = [char::is_alphabetic, char::is_numeric, char::is_whitespace];
    let (mut words, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let end = match kinds.iter().find(|kind| kind(first)) {
            Some(kind) => rest.find(|c| !kind(c)).unwrap_or(rest.len()),
            None => first.len_utf8(),
        };
        words.push(&rest[..end]);
        rest = &rest[end..];
    }
    words
}
