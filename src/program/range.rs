//! A range of filtration values, as `--birth` and `--death` take it.

use crate::error::{Error, Result};
use crate::options::{Item, ItemKind, Value};

const NO_RANGE: &str = "a range is A:B, such as 0.5:2, and either end may be left out";

/// The values from one to another, with both ends included. An end may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ValueRange {
    low: f64,
    high: f64,
}

impl ValueRange {
    /// From `low` to `high`. Fails if an end is not a number, or if they are in the wrong order.
    pub fn new(low: f64, high: f64) -> Result<Self> {
        if low.is_nan() || high.is_nan() {
            return Err(Error::usage(NO_RANGE));
        }
        if low > high {
            return Err(Error::usage("the range is empty; give the lower end first"));
        }
        Ok(Self { low, high })
    }

    pub(super) fn contains(self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }
}

/// A flag gives `0.5:2` or `:2`, and Python may also give `(0.5, 2)` or `(None, 2)`.
impl Item for ValueRange {
    const KIND: ItemKind = ItemKind::Range;

    fn read(value: &Value) -> std::result::Result<Self, String> {
        let ends: Vec<String> = match value {
            Value::List(ends) => ends.iter().map(Value::to_string).collect(),
            value => value.to_string().split(':').map(|end| end.trim().to_owned()).collect(),
        };
        let number = |end: &str, open: f64| if end.is_empty() { Ok(open) } else { end.parse() };
        if let [low, high] = &ends[..]
            && let (Ok(low), Ok(high)) = (number(low, f64::NEG_INFINITY), number(high, f64::INFINITY))
        {
            return Self::new(low, high).map_err(|error| error.to_string());
        }
        Err(NO_RANGE.to_owned())
    }

    fn spell(&self) -> String {
        let end = |end: f64, open: f64| if end == open { String::new() } else { end.spell() };
        format!("{}:{}", end(self.low, f64::NEG_INFINITY), end(self.high, f64::INFINITY))
    }
}
