//! The name of one part of a run.

use std::fmt;

use crate::error::{Error, Result};
use crate::options::{Item, ItemKind, Value};

const NO_SHARD: &str = "a shard is I/N with I from 1 to N, such as 2/8";

/// One of the parts into which [`emit`](crate::emit) divides the selected bars. It displays as `2/8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub(crate) index: u32,
    pub(crate) count: u32,
}

impl Shard {
    /// Part `index` of `count`, from 1.
    pub fn new(index: u32, count: u32) -> Result<Self> {
        if (1..=count).contains(&index) { Ok(Self { index, count }) } else { Err(Error::usage(NO_SHARD)) }
    }
}

/// A flag gives `2/8`, and Python may also give `(2, 8)`.
impl Item for Shard {
    const KIND: ItemKind = ItemKind::Text;

    fn read(value: &Value) -> std::result::Result<Self, String> {
        let parts: Vec<String> = match value {
            Value::List(parts) => parts.iter().map(Value::to_string).collect(),
            value => value.to_string().split('/').map(str::to_owned).collect(),
        };
        if let [index, count] = &parts[..]
            && let (Ok(index), Ok(count)) = (index.parse(), count.parse())
        {
            return Self::new(index, count).map_err(|error| error.to_string());
        }
        Err(NO_SHARD.to_owned())
    }

    fn spell(&self) -> String {
        self.to_string()
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
