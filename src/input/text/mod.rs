//! The reader that all text input shares: encodings, lines, separators, quotes and numbers.
//!
//! A [`Text`] is decoded bytes, and a [`Sheet`] its lines without blanks and comments. A table
//! with known column names is read through [`NamedTable`]:
//!
//! ```text
//! let text = Text::decode(bytes)?;
//! let table = NamedTable::find(&text, &["bar", "simplex"])?;
//! let (bar, simplex) = (table.require("bar")?, table.require("simplex")?);
//! for row in table.rows() {
//!     let row = row?;
//!     let (bar, vertices) = (row.whole(bar)?, row.vertices(simplex)?);
//! }
//! ```

mod cells;
mod decode;
mod lines;
mod named;
mod names;
mod number;
mod place;
mod sheet;

pub(crate) use cells::{Dialect, TableCell};
pub(crate) use decode::{Text, TextOptions, decoder_for};
pub(crate) use lines::{Line, Lines};
pub(crate) use named::{Column, NamedTable, Row, key};
pub(crate) use names::{first_near_pair, one_spelling};
pub use number::Decimal;
pub(crate) use number::{finite_word, is_missing, is_numeric, quote, whole_number};
pub(crate) use place::column_place;
pub(crate) use sheet::Sheet;
