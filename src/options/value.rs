//! What a user gave for an option, and the ways to write a number that several options share.

use std::fmt;
use std::path::PathBuf;

/// What a user gave for an option. A command line gives text, and Python gives any of these.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// Whether a switch is on.
    Bool(bool),
    /// A whole number.
    Integer(i64),
    /// Any other number.
    Number(f64),
    /// A word, or any of the others as a command line spells it.
    Text(String),
    /// A file or a folder.
    Path(PathBuf),
    /// A number with a name, such as the radius of an element.
    Named(String, f64),
    /// Several values. A list may hold lists, as a matrix holds its rows.
    List(Vec<Value>),
}

impl Value {
    /// The number that this is or spells, if any.
    pub(crate) fn as_number(&self) -> Option<f64> {
        match self {
            Self::Integer(integer) => Some(*integer as f64),
            Self::Number(number) => Some(*number),
            Self::Text(text) => text.trim().parse().ok(),
            _ => None,
        }
    }

    /// The items of a list, row after row. Commas separate the items of a text, and any other value is one item.
    pub(super) fn into_items(self) -> Vec<Value> {
        match self {
            Self::List(values) => values.into_iter().flat_map(Self::into_items).collect(),
            Self::Text(text) => text.split(',').map(|item| Self::Text(item.to_owned())).collect(),
            value => vec![value],
        }
    }
}

/// As a command line would spell it.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(is_on) => is_on.fmt(f),
            Self::Integer(integer) => integer.fmt(f),
            Self::Number(number) if number.is_nan() => f.write_str("nan"),
            Self::Number(number) => write!(f, "{number:?}"),
            Self::Text(text) => f.write_str(text),
            Self::Path(path) => path.display().fmt(f),
            Self::Named(name, number) => write!(f, "{name}={}", Self::Number(*number)),
            Self::List(values) => f.write_str(&values.iter().map(Self::to_string).collect::<Vec<_>>().join(",")),
        }
    }
}

/// Any number but NaN.
pub(crate) fn number(value: &Value) -> Result<Value, &'static str> {
    match value.as_number() {
        Some(number) if !number.is_nan() => Ok(Value::Number(number)),
        _ => Err("this is not a number, such as 1.5"),
    }
}

/// A count that may be written as a float, since a limit is often a power of ten.
pub(crate) fn count(value: &Value) -> Result<Value, &'static str> {
    match value.as_number() {
        Some(count) if count >= 0.0 => Ok(Value::Integer(count as i64)),
        _ => Err("this is not a count, such as 5000 or 1e9"),
    }
}

/// A number of bytes, written with an optional K, M, G or T.
pub(crate) fn size(value: &Value) -> Result<Value, &'static str> {
    let text = value.to_string().to_ascii_uppercase();
    let text = text.trim_end_matches(['B', 'I']);
    let (digits, power) = match ['K', 'M', 'G', 'T'].iter().position(|&unit| text.ends_with(unit)) {
        Some(place) => (&text[..text.len() - 1], place as i32 + 1),
        None => (text, 0),
    };
    match digits.trim().parse::<f64>() {
        Ok(number) if number >= 0.0 => Ok(Value::Integer((number * 1024f64.powi(power)) as i64)),
        _ => Err("a size is a number of bytes with an optional K, M, G or T, such as 500M"),
    }
}
