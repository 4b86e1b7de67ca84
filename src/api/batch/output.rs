//! Joins what is written for each item into one output: a batch, a table, an array of JSON, or a text.

use std::io::Write;

use serde_json::Value;

use super::items::{Batch, BatchItem};
use crate::error::{Error, Result};
use crate::export::describe::origin_as_json;
use crate::stats::table::origin_as_csv;
use crate::stream::{BatchWriter, Origin, Stream};
use crate::words::Printable;

/// What each item is written as, which decides how the items are joined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Joining {
    /// Streams make a batch.
    Streams,
    /// Tables of CSV make one table, whose rows end with their origin. No cell may hold a line break.
    Tables,
    /// Objects of JSON make an array, and each opens with its origin.
    Objects,
    /// Texts follow each other, each under a comment that names its item.
    Headed,
    /// The bytes follow each other as they are, between an opening and a closing text.
    Within(&'static str, &'static str),
}

/// What has been written for one item.
struct Piece {
    origin: Origin,
    /// The line that opens a table. It is empty for anything else.
    header: Vec<u8>,
    body: Vec<u8>,
}

impl Joining {
    pub(crate) const PLAIN: Self = Self::Within("", "");

    /// What stands before the first item, between two, and after the last.
    fn punctuation(self) -> [&'static str; 3] {
        match self {
            Self::Objects => ["[\n", ",\n", "\n]\n"],
            Self::Within(opening, closing) => [opening, "", closing],
            Self::Streams | Self::Tables | Self::Headed => [""; 3],
        }
    }

    /// Fits the bytes that an item would give alone for their place among the others.
    fn fit(self, number: usize, origin: Origin, bytes: Vec<u8>) -> Piece {
        let (mut header, mut body) = (Vec::new(), Vec::new());
        match self {
            Self::Streams | Self::Within(..) => body = bytes,
            Self::Tables => {
                // The comment above a filtration is about that one alone.
                let mut lines = bytes.split(|&byte| byte == b'\n').filter(|line| !matches!(line, [] | [b'#', ..]));
                header = [lines.next().unwrap_or_default(), b",", origin_header().as_bytes()].concat();
                let ending = format!(",{}", origin_as_csv(&origin));
                for line in lines {
                    body.extend_from_slice(line);
                    body.extend_from_slice(ending.as_bytes());
                }
            }
            Self::Objects => {
                let keys = Value::Object(origin_as_json(&origin)).to_string();
                let (keys, rest) = (&keys.as_bytes()[..keys.len() - 1], &bytes.trim_ascii_end()[1..]);
                body = [keys, b",", rest].concat();
            }
            Self::Headed => {
                body = format!("# item {number}: {}\n", Printable(&origin.to_string())).into_bytes();
                body.extend(bytes);
            }
        }
        Piece { origin, header, body }
    }
}

fn origin_header() -> String {
    Origin::COLUMNS.join(",") + "\n"
}

impl Batch {
    /// Writes the batch of the streams that `work` makes of the items, as a command does. It returns what
    /// [`Self::for_each`] does.
    pub fn write(self, out: &mut dyn Write, work: impl Fn(BatchItem) -> Result<Stream> + Sync) -> Result<usize> {
        self.write_joined(out, Joining::Streams, &|item, out| work(item)?.write(out))
    }

    /// Joins what `write` writes for each item. Nothing is written before the first item is done, and an output that an
    /// error ends has no trailer.
    pub(crate) fn write_joined(
        self,
        out: &mut dyn Write,
        joining: Joining,
        write: &(dyn Fn(BatchItem, &mut dyn Write) -> Result<()> + Sync),
    ) -> Result<usize> {
        let (part, whole) = (self.part, self.whole.clone());
        let piece = |item: BatchItem| {
            let (number, origin, mut bytes) = (item.number, item.origin.clone(), Vec::new());
            write(item, &mut bytes)?;
            Ok(joining.fit(number, origin, bytes))
        };
        if joining == Joining::Streams {
            let mut writer = BatchWriter::new(out, part);
            let left_out = self.for_each(piece, |piece| Ok(writer.item(&piece.origin, &piece.body)?))?;
            writer.finish(whole.get().copied())?;
            return Ok(left_out);
        }
        let [opening, separator, closing] = joining.punctuation().map(str::as_bytes);
        let mut first_header: Option<Vec<u8>> = None;
        let left_out = self.for_each(piece, |Piece { origin, header, body }| {
            match &first_header {
                None => out.write_all(&[opening, &header].concat())?,
                Some(first) if *first == header => out.write_all(separator)?,
                Some(_) => return Err(other_columns(&origin)),
            }
            first_header = Some(header);
            out.write_all(&body)?;
            Ok(out.flush()?)
        })?;
        match first_header {
            None if joining == Joining::Tables => out.write_all(origin_header().as_bytes())?,
            None => out.write_all(&[opening, closing].concat())?,
            Some(_) => out.write_all(closing)?,
        }
        Ok(left_out)
    }
}

fn other_columns(origin: &Origin) -> Error {
    Error::data("its table has other columns than those of the items before it")
        .in_file(origin)
        .remedy("name a table that all items have with --table, or take one item with --item N")
}
