//! How deep a file's `[ ]` and `{ }` nest, told before the YAML scanner sees it: the scanner's time
//! grows with the square of the depth.

pub(super) const DEEPEST: usize = 200;

/// The offset of the first bracket that is too deep.
pub(super) fn too_deep(text: &str) -> Option<usize> {
    let mut scan = Scan::default();
    text.bytes().position(|byte| scan.take(byte) > DEEPEST)
}

#[derive(Default)]
struct Scan {
    depth: usize,
    /// Inside brackets, the quotes or the comment that is open.
    aside: Option<Aside>,
    previous: u8,
    /// The last byte that was no blank.
    last_mark: u8,
}

/// Text in which a closing bracket cannot close one from outside.
#[derive(Clone, Copy)]
struct Aside {
    end: u8,
    depth: usize,
}

impl Scan {
    /// Gives the depth after this byte.
    fn take(&mut self, byte: u8) -> usize {
        let is_escaped = self.previous == b'\\' && matches!(byte, b'"' | b'\\');
        match (byte, self.aside) {
            (b'[' | b'{', _) => self.depth += 1,
            (b']' | b'}', aside) if self.depth > aside.map_or(0, |it| it.depth) => self.depth -= 1,
            (_, Some(aside)) if byte == aside.end && !is_escaped => self.aside = None,
            (_, None) if self.depth > 0 => self.aside = self.opened_by(byte),
            _ => {}
        }
        self.previous = if is_escaped { 0 } else { byte };
        if !byte.is_ascii_whitespace() {
            self.last_mark = byte;
        }
        self.depth
    }

    fn opened_by(&self, byte: u8) -> Option<Aside> {
        let end = match byte {
            b'\'' | b'"' if b"[{,:".contains(&self.last_mark) => byte,
            b'#' if self.previous.is_ascii_whitespace() => b'\n',
            _ => return None,
        };
        let depth = self.depth;
        Some(Aside { end, depth })
    }
}
