//! How a strip or a tile is compressed.

use std::io::Read;

use flate2::bufread::ZlibDecoder;
use weezl::{BitOrder, LzwStatus};

use super::directories::RESAVE;
use crate::error::{Error, Result};
use crate::input::images::png::DEFLATE_RATIO;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Compression {
    None,
    Group4,
    Lzw,
    Deflate,
    PackBits,
}

impl Compression {
    pub(super) fn of_code(code: u64) -> Result<Self> {
        let name = match code {
            1 => return Ok(Self::None),
            4 => return Ok(Self::Group4),
            5 => return Ok(Self::Lzw),
            8 | 32946 => return Ok(Self::Deflate),
            32773 => return Ok(Self::PackBits),
            2 | 3 => "Group 3".to_owned(),
            6 | 7 => "JPEG".to_owned(),
            34925 => "LZMA".to_owned(),
            50000 => "Zstandard".to_owned(),
            code => format!("scheme {code}"),
        };
        Err(Error::data(format!("this TIFF image is compressed with {name}, which is not read")).remedy(RESAVE))
    }

    /// The greatest ratio by which it can expand.
    pub(super) fn ratio(self) -> u128 {
        match self {
            Self::None => 1,
            // One bit for a row that repeats the one above, and a row has under 2^16 pixels.
            Self::Group4 => 1 << 16,
            // A code of 12 bits stands for at most 4096 bytes.
            Self::Lzw => 2731,
            Self::Deflate => DEFLATE_RATIO,
            // A byte is repeated up to 128 times in two.
            Self::PackBits => 64,
        }
    }

    /// Fills `rows`, of `columns` pixels each, or gives `None` if the data is damaged or ends too soon.
    pub(super) fn expand(self, stored: &[u8], rows: &mut [u8], columns: usize) -> Option<()> {
        match self {
            Self::None => stored.get(..rows.len()).map(|stored| rows.copy_from_slice(stored)),
            Self::Group4 => expand_group4(stored, rows, columns),
            Self::Lzw => expand_lzw(stored, rows),
            Self::Deflate => ZlibDecoder::new(stored).read_exact(rows).ok(),
            Self::PackBits => expand_packbits(stored, rows),
        }
    }
}

fn expand_lzw(mut stored: &[u8], mut rest: &mut [u8]) -> Option<()> {
    let mut decoder = weezl::decode::Decoder::with_tiff_size_switch(BitOrder::Msb, 8);
    loop {
        let step = decoder.decode_bytes(stored, rest);
        (stored, rest) = (&stored[step.consumed_in..], &mut rest[step.consumed_out..]);
        if rest.is_empty() {
            return Some(());
        }
        match step.status.ok()? {
            LzwStatus::Ok => {}
            LzwStatus::NoProgress if step.consumed_out > 0 => {}
            LzwStatus::NoProgress | LzwStatus::Done => return None,
        }
    }
}

fn expand_packbits(mut stored: &[u8], mut rest: &mut [u8]) -> Option<()> {
    while !rest.is_empty() {
        let count = *stored.split_off_first()? as i8;
        if count == i8::MIN {
            continue;
        }
        let run = rest.split_off_mut(..rest.len().min(usize::from(count.unsigned_abs()) + 1))?;
        if count < 0 {
            run.fill(*stored.split_off_first()?);
        } else {
            run.copy_from_slice(stored.split_off(..run.len())?);
        }
    }
    Some(())
}

/// A run of fax's black is of ones, as in libtiff.
fn expand_group4(stored: &[u8], rows: &mut [u8], columns: usize) -> Option<()> {
    let mut rows = rows.chunks_exact_mut(columns.div_ceil(8));
    let (width, height) = (u16::try_from(columns).ok()?, u16::try_from(rows.len()).ok()?);
    fax::decoder::decode_g4(stored.iter().copied(), width, Some(height), |transitions| {
        let Some(row) = rows.next() else { return };
        row.fill(0);
        for (column, colour) in fax::decoder::pels(transitions, width).enumerate() {
            row[column / 8] |= u8::from(colour == fax::Color::Black) << (7 - column % 8);
        }
    })
}
