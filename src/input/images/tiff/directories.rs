//! The directories of a TIFF file, and their tags.

use std::io::Cursor;
use std::ops::Range;

use rustc_hash::FxHashMap;
use tiff::decoder::ifd::Value;
use tiff::decoder::{Decoder, Limits};
use tiff::tags::{IfdPointer, Tag};
use tiff::{Directory, TiffError};

use crate::error::{Error, Result};

pub(super) const RESAVE: &str = "save it again without compression, or with LZW or deflate, as ImageJ and tifffile do";

// The bits of the tag NewSubfileType.
const REDUCED: u64 = 1;
const MASK: u64 = 4;

pub(super) fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::data(format!("this TIFF image is cut short or damaged ({cause})")).remedy("copy or make it again")
}

fn fault(error: TiffError) -> Error {
    match error {
        TiffError::UnsupportedError(what) => {
            Error::data(format!("this kind of TIFF is not read ({what})")).remedy(RESAVE)
        }
        _ => damaged(error),
    }
}

/// A TIFF file. Its pages are numbered from 0, as its directories come.
pub(super) struct TiffFile<'a> {
    pub bytes: &'a [u8],
    decoder: Decoder<Cursor<&'a [u8]>>,
    directories: Vec<Directory>,
    /// The page whose directory is at each place.
    places: FxHashMap<u64, usize>,
    /// How many more values of tags may be read. Directories can share their lists, and would take quadratic time.
    budget: u64,
}

impl<'a> TiffFile<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self> {
        // A list of tags takes up to 32 bytes for each that it has in the file.
        let mut limits = Limits::default();
        (limits.decoding_buffer_size, limits.ifd_value_size) = (32 * bytes.len(), bytes.len());
        let mut decoder = Decoder::new(Cursor::new(bytes)).map_err(fault)?.with_limits(limits);
        let (mut next, budget) = (decoder.ifd_pointer(), 16 * bytes.len() as u64);
        let mut file = Self { bytes, decoder, directories: Vec::new(), places: FxHashMap::default(), budget };
        while let Some(pointer) = next {
            next = file.add_directory(pointer)?;
        }
        Ok(file)
    }

    /// Returns the place of the one after it.
    fn add_directory(&mut self, pointer: IfdPointer) -> Result<Option<IfdPointer>> {
        if self.places.insert(pointer.0, self.directories.len()).is_some() {
            return Err(damaged("its pages run in a circle"));
        }
        let directory = self.decoder.read_directory(pointer).map_err(fault)?;
        self.spend(directory.len() as u64)?;
        let next = directory.next();
        self.directories.push(directory);
        Ok(next)
    }

    fn spend(&mut self, values: u64) -> Result<()> {
        self.budget = self.budget.checked_sub(values).ok_or_else(|| damaged("its tags claim more than it holds"))?;
        Ok(())
    }

    pub(super) fn is_big_endian(&self) -> bool {
        self.bytes[0] == b'M'
    }

    /// The pages that are neither thumbnails nor masks, and the masks of full size. Cameras put a thumbnail first,
    /// and the image in a directory below it.
    pub(super) fn images_and_masks(&mut self) -> Result<(Vec<usize>, Vec<usize>)> {
        let (mut images, mut masks) = self.classify_from(0)?;
        let below = self.directories.len();
        if images.is_empty() {
            for place in self.list(0, Tag::SubIfd)? {
                self.add_directory(IfdPointer(place))?;
            }
            (images, masks) = self.classify_from(below)?;
        }
        if images.is_empty() {
            // A level that was cut from a pyramid may still be marked as reduced.
            (images, masks) = ((0..below).collect(), Vec::new());
        }
        Ok((images, masks))
    }

    fn classify_from(&mut self, first: usize) -> Result<(Vec<usize>, Vec<usize>)> {
        let (mut images, mut masks) = (Vec::new(), Vec::new());
        for page in first..self.directories.len() {
            match self.number(page, Tag::NewSubfileType, 0)? & (REDUCED | MASK) {
                0 => images.push(page),
                MASK => masks.push(page),
                _ => {}
            }
        }
        Ok((images, masks))
    }

    pub(super) fn has_directory_within(&self, page: usize, bytes: Range<usize>) -> bool {
        self.places.iter().any(|(&place, &own)| own == page && bytes.contains(&(place as usize)))
    }

    pub(super) fn page_count(&self) -> usize {
        self.directories.len()
    }

    /// How many values a tag has: 0 if it is not there.
    pub(super) fn count(&self, page: usize, tag: Tag) -> u64 {
        self.directories[page].get(tag).map_or(0, |entry| entry.count())
    }

    fn value(&mut self, page: usize, tag: Tag) -> Result<Option<Value>> {
        self.spend(self.count(page, tag))?;
        self.decoder.read_directory_tags(&self.directories[page]).find_tag(tag).map_err(fault)
    }

    /// The whole numbers of a tag: none if it is not there.
    pub(super) fn list(&mut self, page: usize, tag: Tag) -> Result<Vec<u64>> {
        self.value(page, tag)?.map_or(Ok(Vec::new()), |value| value.into_u64_vec().map_err(fault))
    }

    /// The first of them.
    pub(super) fn number(&mut self, page: usize, tag: Tag, default: u64) -> Result<u64> {
        Ok(self.list(page, tag)?.first().copied().unwrap_or(default))
    }

    /// The doubles of a tag: none if it has something else.
    pub(super) fn doubles(&mut self, page: usize, tag: Tag) -> Result<Vec<f64>> {
        Ok(self.value(page, tag)?.and_then(|value| value.into_f64_vec().ok()).unwrap_or_default())
    }

    /// The inverse of a tag's ratio, or 0.
    pub(super) fn inverse(&mut self, page: usize, tag: Tag) -> f64 {
        match self.value(page, tag) {
            Ok(Some(Value::Rational(numerator @ 1.., denominator))) => f64::from(denominator) / f64::from(numerator),
            _ => 0.0,
        }
    }

    /// Up to `most` bytes of a tag of bytes.
    pub(super) fn raw(&mut self, page: usize, tag: Tag, most: usize) -> Result<Vec<u8>> {
        let length = self.count(page, tag).min(most.min(self.bytes.len()) as u64);
        self.spend(length)?;
        let mut bytes = vec![0; length as usize];
        self.decoder.read_directory_tags(&self.directories[page]).find_tag_bytes(tag, &mut bytes, 0).map_err(fault)?;
        Ok(bytes)
    }

    /// Up to `most` bytes of a text. It should be ASCII, and is often UTF-8 or Latin-1.
    pub(super) fn text(&mut self, page: usize, tag: Tag, most: usize) -> Result<String> {
        let bytes = self.raw(page, tag, most)?;
        Ok(String::from_utf8_lossy(bytes.split(|&byte| byte == 0).next().unwrap_or_default()).into_owned())
    }
}
