//! The types of which an option holds one or several.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use super::value::Value;
use crate::words::{Choice, Float, Word};

/// What sort of thing an item is. It decides how a flag is parsed, and the type of a keyword.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ItemKind {
    /// On or off.
    Switch,
    /// A whole number.
    Integer,
    /// Any number.
    Number,
    /// Two numbers, of which either may be left out.
    Range,
    /// Any text.
    Text,
    /// A file or a folder.
    Path,
    /// One of these words.
    Choice(&'static [Word]),
}

/// A type of which an option holds one or several.
pub trait Item: Sized {
    /// What sort of thing it is.
    const KIND: ItemKind;

    /// The item that a value stands for, or the reason why there is none.
    fn read(value: &Value) -> Result<Self, String>;

    /// The item as a command line spells it.
    fn spell(&self) -> String;
}

impl Item for bool {
    const KIND: ItemKind = ItemKind::Switch;

    fn read(value: &Value) -> Result<Self, String> {
        match value {
            Value::Bool(is_on) => Ok(*is_on),
            Value::Integer(integer) => Ok(*integer != 0),
            _ => Err("a switch is true or false".to_owned()),
        }
    }

    fn spell(&self) -> String {
        self.to_string()
    }
}

macro_rules! integer_items {
    ($($integer:ty),*) => {$(
        impl Item for $integer {
            const KIND: ItemKind = ItemKind::Integer;

            fn read(value: &Value) -> Result<Self, String> {
                match value {
                    Value::Text(text) => text.parse().map_err(|error| format!("{error}")),
                    Value::Integer(integer @ 0..) => Self::try_from(*integer as usize).map_err(|_| "it cannot be 0".into()),
                    _ => Err("expected a whole number that is not negative".to_owned()),
                }
            }

            fn spell(&self) -> String {
                self.to_string()
            }
        }
    )*};
}

integer_items!(usize, u64, NonZeroUsize);

impl Item for f64 {
    const KIND: ItemKind = ItemKind::Number;

    fn read(value: &Value) -> Result<Self, String> {
        value.as_number().ok_or_else(|| "this is not a number, such as 1.5".to_owned())
    }

    fn spell(&self) -> String {
        Float(*self).to_string()
    }
}

/// In seconds. Infinity is the longest duration that there is.
impl Item for Duration {
    const KIND: ItemKind = ItemKind::Number;

    fn read(value: &Value) -> Result<Self, String> {
        match value.as_number() {
            Some(seconds) if seconds >= 0.0 => Ok(Self::try_from_secs_f64(seconds).unwrap_or(Self::MAX)),
            _ => Err("expected a number of seconds, 0 or more".to_owned()),
        }
    }

    fn spell(&self) -> String {
        if *self == Self::MAX { f64::INFINITY.spell() } else { self.as_secs_f64().spell() }
    }
}

/// A number stands for its digits, so that a column can be named or numbered.
impl Item for String {
    const KIND: ItemKind = ItemKind::Text;

    fn read(value: &Value) -> Result<Self, String> {
        match value {
            Value::List(_) | Value::Named(..) => Err("expected one text".to_owned()),
            value => Ok(value.to_string()),
        }
    }

    fn spell(&self) -> String {
        self.clone()
    }
}

impl Item for PathBuf {
    const KIND: ItemKind = ItemKind::Path;

    fn read(value: &Value) -> Result<Self, String> {
        match value {
            Value::Path(path) => Ok(path.clone()),
            Value::Text(text) => Ok(text.into()),
            _ => Err("expected a path".to_owned()),
        }
    }

    fn spell(&self) -> String {
        self.display().to_string()
    }
}

impl<T: Choice> Item for T {
    const KIND: ItemKind = ItemKind::Choice(T::WORDS);

    fn read(value: &Value) -> Result<Self, String> {
        T::named(&value.to_string()).ok_or_else(|| {
            let names: Vec<&str> = T::WORDS.iter().map(|word| word.name).collect();
            format!("possible values: {}", names.join(", "))
        })
    }

    fn spell(&self) -> String {
        self.word().name.to_owned()
    }
}
