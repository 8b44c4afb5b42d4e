//! The bytes of a record to which nothing has been written.

use super::{Field, Kind, Record};

impl Record {
    /// Fill, blanks, zeros, constants and defaults, as far as the fields have fixed places.
    pub(crate) fn blank(&self) -> Vec<u8> {
        if let Some(first) = self.variants.first() {
            return first.record.blank();
        }
        let mut bytes = vec![self.fill; self.size.least()];
        // The first round writes the selecting field, which decides the second.
        self.write_blanks(&mut bytes, None);
        if let Some(selector) = self.selector.as_ref().filter(|_| !self.cases.is_empty()) {
            let code = selector.code(&bytes);
            self.write_blanks(&mut bytes, Some(code));
        }
        bytes
    }

    fn write_blanks(&self, bytes: &mut [u8], code: Option<u64>) {
        for field in &self.fields {
            let is_written = field.usage.redefines.is_none() && field.usage.applies(code);
            if let Some(range) = field.range().filter(|_| is_written) {
                bytes[range].copy_from_slice(&field.blank(self.fill));
            }
        }
    }
}

impl Field {
    /// The bytes of a field of fixed size to which nothing has been written.
    pub(crate) fn blank(&self, fill: u8) -> Vec<u8> {
        let size = self.value_size().unwrap_or_default();
        let value = match (self.constant.as_ref().or(self.default.as_ref()), &self.kind) {
            (Some(literal), _) => literal.bytes.clone(),
            (_, Kind::Record(record)) => record.blank(),
            (_, Kind::Text(_) | Kind::Bytes | Kind::Reserved { .. }) => {
                vec![self.padding(fill); size]
            }
            (_, Kind::Decimal(_)) if self.may_be_null() => vec![self.null_if[0]; size],
            (_, Kind::Decimal(form)) => {
                let mut zero = vec![0; size];
                form.write(&mut zero, 0.into())
                    .expect("zero fits any decimal");
                zero
            }
            _ => vec![0; size],
        };
        let length = self.extent.fixed().unwrap_or_default();
        value.into_iter().cycle().take(length).collect()
    }
}
