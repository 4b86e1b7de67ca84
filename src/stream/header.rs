//! Small sections, which go through serde. This is the only module that knows bincode.

use std::io;

use serde::Serialize;

use super::container::{Sections, StreamError, Tag, Writer};
use crate::words::Choice;

/// Little-endian, with fixed-width integers and 64-bit lengths.
const CONFIG: bincode::config::Configuration<bincode::config::LittleEndian, bincode::config::Fixint> =
    bincode::config::legacy();

pub(super) fn write(writer: &mut Writer, tag: Tag, value: &impl Serialize) -> io::Result<()> {
    writer.section(tag, 0, &bincode::serde::encode_to_vec(value, CONFIG).map_err(io::Error::other)?)
}

/// Strings in `T` must be borrowed: bincode would allocate an owned one from an unchecked length.
pub(super) fn read<'a, T: serde::Deserialize<'a>>(sections: &Sections<'a>, tag: Tag) -> Result<T, StreamError> {
    decode(sections.payload(tag, 0)?, tag)
}

/// The same for the payload of a section with this tag.
pub(super) fn decode<'a, T: serde::Deserialize<'a>>(payload: &'a [u8], tag: Tag) -> Result<T, StreamError> {
    match bincode::serde::borrow_decode_from_slice(payload, CONFIG) {
        Ok((value, used)) if used == payload.len() => Ok(value),
        _ => Err(StreamError::Invalid(tag, "is malformed")),
    }
}

/// A choice from its word, as on the command line.
pub(super) fn choice<T: Choice>(word: &str) -> Result<T, StreamError> {
    T::named(word).ok_or_else(|| StreamError::Unknown(format!("option {word:?}")))
}
