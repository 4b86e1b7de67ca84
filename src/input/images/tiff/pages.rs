//! The pages of a TIFF file: what each holds, and its samples as they are stored.

use std::borrow::Cow;
use std::io::Cursor;

use rayon::prelude::*;
use tiff::TiffError;
use tiff::decoder::Limits;
use tiff::tags::Tag;

use crate::error::{Error, Result};
use crate::input::binary::inexact;
use crate::input::binary::{Fields, Kind, Scalar};
use crate::input::images::limits::ImageLimits;
use crate::input::images::png::DEFLATE_RATIO;
use crate::words::sides;

pub(super) type Decoder<'a> = tiff::decoder::Decoder<Cursor<&'a [u8]>>;

// The values of the tag PhotometricInterpretation.
pub(super) const WHITE_IS_ZERO: u16 = 0;
pub(super) const BLACK_IS_ZERO: u16 = 1;
pub(super) const RGB: u16 = 2;
pub(super) const PALETTE: u16 = 3;

const RESAVE: &str = "save it again without compression, or with LZW or deflate, as ImageJ and tifffile do";

pub(super) fn fault(error: TiffError) -> Error {
    match error {
        TiffError::UnsupportedError(what) => {
            Error::data(format!("this kind of TIFF is not read ({what})")).remedy(RESAVE)
        }
        _ => Error::data(format!("this TIFF image is cut short or damaged ({error})")).remedy("copy or make it again"),
    }
}

pub(super) fn open(bytes: &[u8]) -> Result<Decoder<'_>> {
    // A list of tags takes up to 32 bytes for each that it has in the file.
    let mut limits = Limits::default();
    (limits.decoding_buffer_size, limits.intermediate_buffer_size) = (32 * bytes.len(), bytes.len());
    limits.ifd_value_size = bytes.len();
    Ok(Decoder::new(Cursor::new(bytes)).map_err(fault)?.with_limits(limits))
}

/// What all pages of a stack have alike.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Layout {
    pub rows: usize,
    pub columns: usize,
    pub samples: usize,
    /// Whether each of a pixel's samples has a plane to itself.
    pub is_planar: bool,
    pub photometric: u16,
    bits: usize,
    kind: Kind,
}

impl Layout {
    fn of(decoder: &mut Decoder) -> Result<Self> {
        let (columns, rows) = decoder.dimensions().map_err(fault)?;
        let mut tag = |tag, default| first_of(decoder, tag).map(|value| value.unwrap_or(default) as usize);
        let (samples, bits) = (tag(Tag::SamplesPerPixel, 1)?, tag(Tag::BitsPerSample, 1)?);
        let photometric = tag(Tag::PhotometricInterpretation, 1)? as u16;
        let kind = [Kind::Unsigned, Kind::Signed, Kind::Float].get(tag(Tag::SampleFormat, 1)?.wrapping_sub(1)).copied();
        let is_whole = |&kind: &Kind| bits % 8 == 0 && Scalar::new(kind, bits / 8, false).is_some();
        let is_packed = |&kind: &Kind| kind == Kind::Unsigned && [1, 2, 4].contains(&bits) && samples == 1;
        let (cause, remedy) = match kind.filter(|kind| is_whole(kind) || is_packed(kind)) {
            None => (format!("its samples of {bits} bits are of a type that is not read"), "save it in 16 or 32 bits"),
            _ if photometric > PALETTE => {
                ("its colours are neither grey nor RGB".to_owned(), "save it as one of those")
            }
            _ if tag(Tag::FillOrder, 1)? != 1 => ("its bits are in reverse order".to_owned(), RESAVE),
            _ if tag(Tag::Unknown(32997), 1)? != 1 => ("its tiles have three axes".to_owned(), "save it as pages"),
            Some(kind) => {
                let (rows, columns) = (rows as usize, columns as usize);
                let is_planar = samples > 1 && tag(Tag::PlanarConfiguration, 1)? == 2;
                return Ok(Self { rows, columns, samples, is_planar, photometric, bits, kind });
            }
        };
        Err(Error::data(format!("this TIFF image cannot be used, since {cause}")).remedy(remedy))
    }

    pub(super) fn values(self) -> usize {
        self.rows * self.columns * self.samples
    }

    fn row_bytes(self) -> usize {
        (self.columns * self.samples * self.bits).div_ceil(8)
    }

    fn bytes(self) -> usize {
        self.rows * self.row_bytes()
    }

    /// Turns the bytes of a page into its values.
    fn convert(self, data: &[u8], big_endian: bool, values: &mut [f64]) -> Result<()> {
        if let Some(scalar) = Scalar::new(self.kind, self.bits / 8, big_endian) {
            scalar.fill(values, data);
            return match scalar.first_inexact(data) {
                Some(whole) => Err(inexact(whole)),
                None => Ok(()),
            };
        }
        for (row, data) in values.chunks_mut(self.columns).zip(data.chunks(self.row_bytes())) {
            let sample = |bit: usize| data[bit / 8] << (bit % 8) >> (8 - self.bits);
            row.iter_mut().enumerate().for_each(|(column, value)| *value = sample(column * self.bits).into());
        }
        Ok(())
    }
}

fn list(decoder: &mut Decoder, tag: Tag) -> Result<Option<Vec<u64>>> {
    decoder.find_tag_unsigned_vec(tag).map_err(fault)
}

pub(super) fn first_of(decoder: &mut Decoder, tag: Tag) -> Result<Option<u64>> {
    Ok(list(decoder, tag)?.and_then(|values| values.first().copied()))
}

/// The greatest ratio by which a page's compression can expand.
fn ratio(decoder: &mut Decoder) -> Result<u128> {
    let name = match first_of(decoder, Tag::Compression)?.unwrap_or(1) {
        1 => return Ok(1),
        // Group 4 takes one bit for a row that repeats the one above, and a row has under 2^16 pixels.
        4 => return Ok(1 << 16),
        // A code of 12 bits stands for at most 4096 bytes.
        5 => return Ok(2731),
        8 | 32946 => return Ok(DEFLATE_RATIO),
        // PackBits repeats a byte up to 128 times in two.
        32773 => return Ok(64),
        6 | 7 => "JPEG".to_owned(),
        34925 => "LZMA".to_owned(),
        50000 => "Zstandard".to_owned(),
        code => format!("scheme {code}"),
    };
    Err(Error::data(format!("this TIFF image is compressed with {name}, which is not read")).remedy(RESAVE))
}

/// The pages that make up the image, without thumbnails and masks.
pub(super) struct Pages<'a> {
    bytes: &'a [u8],
    pub layout: Layout,
    /// For each page, its number in the file and the place of its directory.
    pub found: Vec<(usize, usize)>,
    /// Where the pixels begin, if they are stored as they are, in one piece.
    start: Option<usize>,
    /// The bytes that the pixels take in the file, and the greatest ratio of their compression.
    stored: (u128, u128),
}

impl<'a> Pages<'a> {
    /// Reads the directories, and no pixel.
    pub(super) fn survey(bytes: &'a [u8], limits: &ImageLimits) -> Result<Self> {
        let mut decoder = open(bytes)?;
        let layout = Layout::of(&mut decoder)?;
        limits.admit(&[layout.rows, layout.columns], layout.samples)?;
        let mut pages = Self { bytes, layout, found: Vec::new(), start: None, stored: (0, 1) };
        for number in 0.. {
            if number == 0 || first_of(&mut decoder, Tag::NewSubfileType)?.unwrap_or(0) & 0b101 == 0 {
                pages.add(number, &mut decoder)?;
            }
            if !decoder.more_images() {
                break;
            }
            decoder.next_image().map_err(fault)?;
        }
        Ok(pages)
    }

    fn add(&mut self, number: usize, decoder: &mut Decoder) -> Result<()> {
        let (layout, first) = (Layout::of(decoder)?, self.layout);
        if layout != first {
            let [this, first] = [layout, first].map(|page| sides(&[page.rows, page.columns]));
            let cause = format!("page {number} of {this} pixels differs in size or type from page 0, of {first}");
            return Err(Error::data(cause).remedy("save the pages of one stack alone"));
        }
        let mut either =
            |strips, tiles| list(decoder, strips)?.map_or_else(|| list(decoder, tiles), |list| Ok(Some(list)));
        let offsets = either(Tag::StripOffsets, Tag::TileOffsets)?.unwrap_or_default();
        let lengths = either(Tag::StripByteCounts, Tag::TileByteCounts)?.unwrap_or_default();
        let ends: Vec<u64> =
            offsets.iter().zip(&lengths).map(|(offset, &length)| offset.saturating_add(length)).collect();
        if ends.iter().any(|&end| end > self.bytes.len() as u64) || lengths.contains(&0) {
            return Err(Error::data(format!("the file is cut short: it lacks pixels of page {number}"))
                .remedy("copy or make it again"));
        }
        let (ratio, (columns, rows)) = (ratio(decoder)?, decoder.chunk_dimensions());
        let is_tiled = first_of(decoder, Tag::TileWidth)?.is_some();
        // The decoder takes memory for a row of a tile, however little of it the image fills.
        if is_tiled && columns.max(rows) as usize > layout.rows.max(layout.columns).max(1 << 12) * 2 {
            return Err(Error::data(format!("page {number} has tiles of {rows} × {columns}, far beyond its size")));
        }
        if number == 0 && ratio == 1 && !is_tiled && offsets.iter().skip(1).zip(&ends).all(|(next, end)| next == end) {
            self.start = offsets.first().map(|&offset| offset as usize);
        }
        self.stored =
            (self.stored.0 + lengths.iter().map(|&length| u128::from(length)).sum::<u128>(), self.stored.1.max(ratio));
        self.found.push((number, decoder.ifd_pointer().map_or(0, |pointer| pointer.0 as usize)));
        Ok(())
    }

    /// The values of the first `count` pages. ImageJ gives a large stack one directory, with all pixels after it.
    pub(super) fn values(&self, count: usize, limits: &ImageLimits) -> Result<Vec<f64>> {
        let (layout, big_endian) = (self.layout, self.bytes[0] == b'M');
        let expanded = count as u128 * layout.bytes() as u128;
        let unlisted = match self.start {
            Some(start) if count > 1 && self.found.len() == 1 => Some(&self.bytes[start..]),
            _ => None,
        };
        match unlisted {
            Some(data) => limits.admit_expansion(data.len() as u128, 1, expanded)?,
            None if count > self.found.len() => {
                let cause = format!("the description promises {count} pages, and the file has {}", self.found.len());
                return Err(Error::data(cause).remedy("if the stack is spread over several files, save it as one"));
            }
            None => limits.admit_expansion(self.stored.0.min(self.bytes.len() as u128), self.stored.1, expanded)?,
        }
        let mut values = vec![0.0; count * layout.values()];
        if let Some(data) = unlisted {
            let mut pages = values.chunks_mut(layout.values()).zip(data.chunks(layout.bytes()));
            pages.try_for_each(|(values, data)| layout.convert(data, big_endian, values))?;
            return Ok(values);
        }
        let (bytes, share) = (self.as_grey(), count.div_ceil(rayon::current_num_threads()));
        let tasks = values.par_chunks_mut(share * layout.values()).zip(self.found.par_chunks(share));
        let results: Vec<Result<()>> = tasks.map(|(values, pages)| self.decode(&bytes, pages, values)).collect();
        results.into_iter().collect::<Result<()>>()?;
        Ok(values)
    }

    fn decode(&self, bytes: &[u8], pages: &[(usize, usize)], values: &mut [f64]) -> Result<()> {
        let (mut decoder, mut at, mut data) = (open(bytes)?, 0, vec![0; self.layout.bytes()]);
        for (values, &(number, _)) in values.chunks_mut(self.layout.values()).zip(pages) {
            (at..number).try_for_each(|_| decoder.next_image()).map_err(fault)?;
            at = number;
            decoder.read_image_bytes(&mut data).map_err(fault)?;
            self.layout.convert(&data, cfg!(target_endian = "big"), values)?;
        }
        Ok(())
    }

    /// The file with each page marked as grey. The decoder gives such samples as they are stored, and
    /// would invert or refuse some others.
    fn as_grey(&self) -> Cow<'a, [u8]> {
        let mut bytes = Cow::Borrowed(self.bytes);
        let fields = Fields { bytes: self.bytes, big_endian: self.bytes[0] == b'M' };
        let is_big = self.bytes[2..4].contains(&b'+');
        // A directory is a count and its entries: a tag, a type, a count and a value, of these bytes.
        let (head, sizes) = if is_big { (8, [2, 2, 8, 8]) } else { (2, [2, 2, 4, 4]) };
        let (tag, width) = (Tag::PhotometricInterpretation.to_u16(), sizes.iter().sum::<usize>());
        let field = |value: u16, size: usize| {
            if fields.big_endian {
                u64::from(value).to_be_bytes()[8 - size..].to_vec()
            } else {
                u64::from(value).to_le_bytes()[..size].to_vec()
            }
        };
        if self.layout.photometric == BLACK_IS_ZERO {
            return bytes;
        }
        const SHORT: u16 = 3;
        let grey = [field(tag, 2), field(SHORT, 2), field(1, sizes[2]), field(BLACK_IS_ZERO, 2)].concat();
        for &(_, directory) in &self.found {
            let entries = (directory + head..=self.bytes.len().saturating_sub(width)).step_by(width);
            let entries = entries.take(fields.get(Kind::Unsigned, head, directory) as usize);
            for entry in entries.filter(|&entry| fields.whole(2, entry) == i64::from(tag)) {
                bytes.to_mut()[entry..entry + grey.len()].copy_from_slice(&grey);
            }
        }
        bytes
    }
}
