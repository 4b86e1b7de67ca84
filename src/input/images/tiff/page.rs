//! A page of a TIFF file: what it holds, and its samples as they are stored.

use std::borrow::Cow;
use std::ops::Range;

use rayon::prelude::*;
use tiff::tags::Tag;

use super::compression::Compression;
use super::directories::{RESAVE, TiffFile, damaged};
use crate::error::{Error, Result};
use crate::input::binary::{Kind, Scalar, inexact, items};

// The values of the tag PhotometricInterpretation.
pub(super) const WHITE_IS_ZERO: u64 = 0;
pub(super) const RGB: u64 = 2;
pub(super) const PALETTE: u64 = 3;
const TRANSPARENCY: u64 = 4;

// The values of the tag Predictor, other than 1 for none.
const DIFFERENCES: u64 = 2;
const FLOAT_DIFFERENCES: u64 = 3;

const IMAGE_DEPTH: Tag = Tag::Unknown(32997);

/// What all pages of a stack have alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Layout {
    pub rows: usize,
    pub columns: usize,
    pub samples: usize,
    /// Whether each of a pixel's samples has a plane to itself.
    pub is_planar: bool,
    pub photometric: u64,
    pub bits: usize,
    /// The tag SampleFormat.
    format: u64,
}

impl Layout {
    pub(super) fn of(file: &mut TiffFile, page: usize) -> Result<Self> {
        let mut size = |tag, default| match u32::try_from(file.number(page, tag, default)?) {
            Ok(size @ 1..) => Ok(size as usize),
            _ => Err(damaged(format!("page {page} has an impossible {tag:?}"))),
        };
        let (rows, columns) = (size(Tag::ImageLength, 0)?, size(Tag::ImageWidth, 0)?);
        let (samples, bits) = (size(Tag::SamplesPerPixel, 1)?, size(Tag::BitsPerSample, 1)?);
        let is_planar = samples > 1 && file.number(page, Tag::PlanarConfiguration, 1)? == 2;
        let photometric = file.number(page, Tag::PhotometricInterpretation, 1)?;
        let format = file.number(page, Tag::SampleFormat, 1)?;
        Ok(Self { rows, columns, samples, is_planar, photometric, bits, format })
    }

    /// Rows and columns, with the samples before or after them if there are several.
    pub(super) fn shape(self) -> Vec<usize> {
        match self.samples {
            1 => vec![self.rows, self.columns],
            samples if self.is_planar => vec![samples, self.rows, self.columns],
            samples => vec![self.rows, self.columns, samples],
        }
    }

    pub(super) fn kind(self) -> Option<Kind> {
        [Kind::Unsigned, Kind::Signed, Kind::Float].get((self.format as usize).wrapping_sub(1)).copied()
    }

    /// The samples of a pixel that are stored side by side.
    fn interleaved(self) -> usize {
        if self.is_planar { 1 } else { self.samples }
    }
}

/// A page whose pixels can be read. Strips and tiles are both called chunks.
pub(super) struct Page {
    number: usize,
    layout: Layout,
    /// The type of a sample in little-endian order, unless samples are packed without regard to bytes.
    scalar: Option<Scalar>,
    is_big_endian: bool,
    pub compression: Compression,
    predictor: u64,
    has_reversed_bits: bool,
    chunk_rows: usize,
    chunk_columns: usize,
    /// Where each is in the file: plane by plane, and row by row.
    chunks: Vec<Range<usize>>,
}

impl Page {
    /// Reads tags, and no pixel. The page's size must be within the limits.
    pub(super) fn of(file: &mut TiffFile, number: usize, layout: Layout) -> Result<Self> {
        let compression = Compression::of_code(file.number(number, Tag::Compression, 1)?)?;
        let scalar = match layout.kind() {
            Some(kind) if layout.bits.is_multiple_of(8) => Scalar::new(kind, layout.bits / 8, false),
            _ => None,
        };
        let predictor = file.number(number, Tag::Predictor, 1)?;
        let unusable = |cause: &str, remedy: &str| {
            Err(Error::data(format!("this TIFF image cannot be used, since {cause}")).remedy(remedy))
        };
        if scalar.is_none() && (layout.kind() != Some(Kind::Unsigned) || layout.bits > 16) {
            let cause = format!("its samples of {} bits are of a type that is not read", layout.bits);
            return unusable(&cause, "save it in 16 or 32 bits");
        } else if file.list(number, Tag::BitsPerSample)?.iter().any(|&bits| bits != layout.bits as u64) {
            return unusable("its samples differ in their bits", "save it in 8 or 16 bits");
        } else if layout.photometric > TRANSPARENCY {
            return unusable("its colours are neither grey nor RGB", "save it as one of those");
        } else if file.number(number, IMAGE_DEPTH, 1)? != 1 {
            return unusable("its tiles have three axes", "save it as pages");
        } else if predictor != 1 && (scalar.is_none() || ![DIFFERENCES, FLOAT_DIFFERENCES].contains(&predictor)) {
            return unusable(&format!("it has predictor {predictor}"), RESAVE);
        } else if compression == Compression::Group4 && (layout.bits, layout.samples) != (1, 1) {
            return Err(damaged("Group 4 is only for pixels of one bit"));
        }
        let (chunk_rows, chunk_columns, chunks) = chunks_of(file, number, layout)?;
        let (is_big_endian, has_reversed_bits) = (file.is_big_endian(), file.number(number, Tag::FillOrder, 1)? == 2);
        Ok(Self {
            number,
            layout,
            scalar,
            is_big_endian,
            compression,
            predictor,
            has_reversed_bits,
            chunk_rows,
            chunk_columns,
            chunks,
        })
    }

    fn chunk_row_bytes(&self) -> usize {
        (self.chunk_columns * self.layout.interleaved() * self.layout.bits).div_ceil(8)
    }

    pub(super) fn stored_bytes(&self) -> u128 {
        self.chunks.iter().map(|chunk| chunk.len() as u128).sum()
    }

    pub(super) fn expanded_bytes(&self) -> u128 {
        let Layout { rows, columns, samples, .. } = self.layout;
        let planes = samples / self.layout.interleaved();
        items(&[planes, rows, columns.div_ceil(self.chunk_columns), self.chunk_row_bytes()])
    }

    /// Where its pixels begin, if they are stored as they are, in one piece.
    pub(super) fn contiguous_start(&self) -> Option<usize> {
        let is_plain = self.compression == Compression::None && self.chunk_columns == self.layout.columns;
        if is_plain && self.chunks.windows(2).all(|pair| pair[0].end == pair[1].start) {
            Some(self.chunks[0].start)
        } else {
            None
        }
    }

    /// Reads the pixels, or those that are stored in the same way `shift` bytes later.
    pub(super) fn decode(&self, file: &[u8], shift: usize, values: &mut [f64]) -> Result<()> {
        let Layout { rows, columns, .. } = self.layout;
        let row_values = columns * self.layout.interleaved();
        let planes = values.chunks_mut(rows * row_values);
        let bands: Vec<&mut [f64]> = planes.flat_map(|plane| plane.chunks_mut(self.chunk_rows * row_values)).collect();
        let tasks = bands.into_par_iter().zip(self.chunks.par_chunks(columns.div_ceil(self.chunk_columns)));
        // Collected in two steps, so that the error is the first of the file for any thread count.
        let results: Vec<Result<()>> =
            tasks.map(|(band, chunks)| self.decode_band(&file[shift..], chunks, band)).collect();
        results.into_iter().collect()
    }

    /// Reads a strip, or a row of tiles.
    fn decode_band(&self, file: &[u8], chunks: &[Range<usize>], band: &mut [f64]) -> Result<()> {
        let lacking = || damaged(format!("it lacks pixels of page {}", self.number));
        let [row_values, chunk_values] =
            [self.layout.columns, self.chunk_columns].map(|columns| columns * self.layout.interleaved());
        let mut data = vec![0; band.len() / row_values * self.chunk_row_bytes()];
        for (across, chunk) in chunks.iter().enumerate() {
            let mut stored = Cow::Borrowed(file.get(chunk.clone()).ok_or_else(lacking)?);
            if self.has_reversed_bits {
                stored.to_mut().iter_mut().for_each(|byte| *byte = byte.reverse_bits());
            }
            self.compression.expand(&stored, &mut data, self.chunk_columns).ok_or_else(lacking)?;
            let part = across * chunk_values..row_values.min((across + 1) * chunk_values);
            for (row, data) in band.chunks_mut(row_values).zip(data.chunks_mut(self.chunk_row_bytes())) {
                self.convert_row(data, &mut row[part.clone()])?;
            }
        }
        Ok(())
    }

    /// Turns a row of a chunk into its values. A tile's row may go on past the last of them.
    fn convert_row(&self, data: &mut [u8], values: &mut [f64]) -> Result<()> {
        let (bits, samples) = (self.layout.bits, self.layout.interleaved());
        let Some(scalar) = self.scalar else {
            let bit = |at: usize| u32::from(data[at / 8] >> (7 - at % 8) & 1);
            for (index, value) in values.iter_mut().enumerate() {
                *value = (index * bits..(index + 1) * bits).fold(0, |sample, at| sample << 1 | bit(at)).into();
            }
            return Ok(());
        };
        if self.predictor == FLOAT_DIFFERENCES {
            // The row has the highest byte of every sample, then the next of each, and so on.
            add_differences(data, 1, samples);
            let (planes, count) = (data.to_vec(), data.len() / scalar.size);
            for (at, byte) in data.iter_mut().enumerate() {
                *byte = planes[(scalar.size - 1 - at % scalar.size) * count + at / scalar.size];
            }
        } else if self.is_big_endian {
            data.chunks_mut(scalar.size).for_each(<[u8]>::reverse);
        }
        if self.predictor == DIFFERENCES {
            add_differences(data, scalar.size, samples);
        }
        let data = &data[..values.len() * scalar.size];
        scalar.fill(values, data);
        scalar.first_inexact(data).map_or(Ok(()), |whole| Err(inexact(whole)))
    }
}

/// Adds to each little-endian integer of `size` bytes the one that is `stride` integers before it.
fn add_differences(row: &mut [u8], size: usize, stride: usize) {
    for start in (stride * size..row.len()).step_by(size) {
        let mut sum = 0;
        for at in start..start + size {
            sum = (sum >> 8) + u16::from(row[at]) + u16::from(row[at - stride * size]);
            row[at] = sum as u8;
        }
    }
}

/// The rows and the columns of a page's chunks, and where each chunk is.
fn chunks_of(file: &mut TiffFile, page: usize, layout: Layout) -> Result<(usize, usize, Vec<Range<usize>>)> {
    let (rows, columns, tags) = if file.count(page, Tag::TileWidth) > 0 {
        let (rows, columns) = (file.number(page, Tag::TileLength, 0)?, file.number(page, Tag::TileWidth, 0)?);
        // Memory is taken for each row of a tile, however little of it the image fills.
        if columns > layout.rows.max(layout.columns).max(1 << 12) as u64 * 2 {
            return Err(Error::data(format!("page {page} has tiles of {rows} × {columns}, far beyond its size")));
        }
        (rows, columns as usize, [Tag::TileOffsets, Tag::TileByteCounts])
    } else {
        (file.number(page, Tag::RowsPerStrip, u64::MAX)?, layout.columns, [Tag::StripOffsets, Tag::StripByteCounts])
    };
    let rows = rows.min(layout.rows as u64) as usize;
    if rows == 0 || columns == 0 {
        return Err(damaged(format!("page {page} has empty strips or tiles")));
    }
    let count = layout.samples / layout.interleaved() * layout.rows.div_ceil(rows) * layout.columns.div_ceil(columns);
    let (offsets, lengths) = (file.list(page, tags[0])?, file.list(page, tags[1])?);
    let range = |(&offset, &length): (&u64, &u64)| offset as usize..offset.saturating_add(length) as usize;
    let chunks: Vec<Range<usize>> = offsets.iter().zip(&lengths).take(count).map(range).collect();
    if chunks.contains(&(0..0)) {
        return Err(
            Error::data(format!("this TIFF image is sparse: page {page} leaves some pixels out")).remedy(RESAVE)
        );
    } else if chunks.len() < count || chunks.iter().any(|chunk| chunk.is_empty() || chunk.end > file.bytes.len()) {
        return Err(Error::data(format!("the file is cut short: it lacks pixels of page {page}"))
            .remedy("copy or make it again"));
    }
    Ok((rows, columns, chunks))
}
