//! Where a field starts and how it ends.

use lommon_field::layout::formula::{Formula, Step};

use super::Number;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Offset {
    /// It counts from the end of this field of varying size (the first is 0), not the record's start.
    pub(crate) after: Option<usize>,
    pub(crate) plus: usize,
}

impl Offset {
    /// The offset, given the `ends` of the fields of varying size so far.
    #[inline]
    pub(crate) fn resolve(self, ends: &[usize]) -> usize {
        self.after.map_or(0, |index| ends[index]) + self.plus
    }

    pub(crate) fn at(plus: usize) -> Self {
        Self { after: None, plus }
    }

    pub(crate) fn fixed(self) -> Option<usize> {
        self.after.is_none().then_some(self.plus)
    }
}

/// The elements of a list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Element {
    Fixed(usize),
    /// Records that measure themselves.
    Varying,
}

/// The bytes of a whole field, list or not.
#[derive(Clone, Debug)]
pub(crate) enum Extent {
    Fixed(usize),
    Varying(Varying),
}

impl Extent {
    pub(crate) fn fixed(&self) -> Option<usize> {
        match self {
            Self::Fixed(size) => Some(*size),
            Self::Varying(_) => None,
        }
    }

    pub(crate) fn varying(&self) -> Option<&Varying> {
        match self {
            Self::Fixed(_) => None,
            Self::Varying(varying) => Some(varying),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Varying {
    /// Which of the record's fields of varying size this is.
    pub(crate) index: usize,
    pub(crate) end: End,
    pub(crate) limit: Limit,
}

/// How a field of varying size ends.
#[derive(Clone, Debug)]
pub(crate) enum End {
    /// After this many bytes.
    Sized(Computed),
    /// After this many elements.
    Counted(Computed),
    /// After this many records that measure themselves: 1 if it is no list.
    Times(usize),
    Until(Vec<u8>),
    Rest,
}

impl End {
    pub(crate) fn computed(&self) -> Option<&Computed> {
        match self {
            Self::Sized(computed) | Self::Counted(computed) => Some(computed),
            _ => None,
        }
    }

    /// The bytes that end a list and are no element. Empty for most.
    pub(crate) fn terminator(&self) -> &[u8] {
        match self {
            Self::Until(terminator) => terminator,
            _ => &[],
        }
    }
}

/// How far a field of varying size may reach.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    At(usize),
    /// To this many bytes before the end of those given.
    BeforeEnd(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Computed {
    pub(crate) text: String,
    pub(crate) steps: Vec<Step>,
    pub(crate) source: Number,
    /// Whether writing sets the source from this field. If not, an earlier field or a constant has.
    pub(crate) sets_source: bool,
}

impl Computed {
    pub(crate) fn formula(&self) -> Formula<'_> {
        Formula {
            text: &self.text,
            steps: &self.steps,
        }
    }
}
