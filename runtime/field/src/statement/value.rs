//! A statement before it has Rust types, and how generated code gives it them.

/// A statement, an operand or a part of one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Value {
    /// Left out, with no default.
    #[default]
    Absent,
    /// A flag, or a yes or no.
    Bool(bool),
    /// A number.
    Number(i128),
    /// A name or a text.
    Text(String),
    /// Which statement, word or form it is, and its operands or parts.
    Choice(usize, Vec<Value>),
    /// A list.
    List(Vec<Value>),
}

/// The operands of a statement or the parts of a form, to be taken in order.
pub struct Parts(std::vec::IntoIter<Value>);

impl Value {
    /// Which choice this is, and its parts.
    pub fn into_choice(self) -> (usize, Parts) {
        match self {
            Self::Choice(index, parts) => (index, Parts(parts.into_iter())),
            other => mismatch(&other),
        }
    }
}

impl Parts {
    /// The next one.
    pub fn take<T: FromValue>(&mut self) -> T {
        T::from_value(self.0.next().unwrap_or_default())
    }
}

/// A Rust type that a value becomes.
pub trait FromValue {
    /// Converts a value that was read as this type.
    fn from_value(value: Value) -> Self;
}

fn mismatch(value: &Value) -> ! {
    unreachable!("a table and its types are generated together, yet {value:?} has no type")
}

impl FromValue for bool {
    fn from_value(value: Value) -> Self {
        value == Value::Bool(true)
    }
}

impl FromValue for String {
    fn from_value(value: Value) -> Self {
        match value {
            Value::Text(text) => text,
            other => mismatch(&other),
        }
    }
}

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: Value) -> Self {
        (value != Value::Absent).then(|| T::from_value(value))
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: Value) -> Self {
        match value {
            Value::List(values) => values.into_iter().map(T::from_value).collect(),
            other => mismatch(&other),
        }
    }
}

macro_rules! numbers {
    ($($integer:ty),*) => {$(
        impl FromValue for $integer {
            fn from_value(value: Value) -> Self {
                match value {
                    Value::Number(number) => number.try_into().unwrap_or_else(|_| mismatch(&value)),
                    other => mismatch(&other),
                }
            }
        }
    )*};
}

numbers!(u8, u16, u32, u64, i64);
