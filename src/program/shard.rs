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

    /// The error for a shard that the file `other` holds too.
    pub(crate) fn given_twice(self, other: &str) -> Error {
        Error::data(format!("shard {self} is given twice: {other} is the same shard"))
    }
}

/// Fails unless these distinct shards of a run, of which there are some, are all that it has.
pub(crate) fn require_all_shards(shards: &[Shard]) -> Result<()> {
    let count = shards[0].count;
    let absent = count as usize - shards.len();
    if absent == 0 {
        return Ok(());
    }
    let missing = (1..=count).map(|index| Shard { index, count }).filter(|shard| !shards.contains(shard));
    let names: Vec<String> = missing.take(10).map(|shard| shard.to_string()).collect();
    let more = if absent > names.len() { format!(" and {} more", absent - names.len()) } else { String::new() };
    let cause = if absent == 1 { "a shard is missing" } else { "shards are missing" };
    Err(Error::data(format!("{cause}: {}{more}", names.join(", "))).remedy("name the files of all shards"))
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
