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
mod named;
mod number;
mod sheet;

pub(crate) use cells::{Cell, Dialect};
pub(crate) use decode::Text;
pub(crate) use named::{Column, NamedTable, Row, key};
pub(crate) use number::{Decimal, is_numeric, quote, whole_number};
pub(crate) use sheet::{Line, Sheet};

/// What a user may say about a text file, where the file does not say it.
#[derive(Clone, Copy)]
pub(crate) struct TextOptions {
    pub encoding: Option<&'static encoding_rs::Encoding>,
    pub decimal: Option<Decimal>,
    /// The longest line, in bytes.
    pub max_line: usize,
}

impl Default for TextOptions {
    fn default() -> Self {
        Self { encoding: None, decimal: None, max_line: usize::MAX }
    }
}
