//! The formats of images, and the bytes by which each is known.

use super::binary::Fields;
use super::headers::{is_dipha, is_npy};
use crate::words::choices;

choices! {
    /// What an image's file is.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum ImageFormat {
        /// By its content
        #[default]
        Auto = "auto",
        /// A PNG image
        Png = "png",
        /// A TIFF image or stack, also from ImageJ or in OME-TIFF
        Tiff = "tiff" | "tif",
        /// A NumPy array of real numbers
        Npy = "npy",
        /// NIfTI-1 or NIfTI-2, in one file
        Nifti = "nifti" | "nii",
        /// An MRC or CCP4 map
        Mrc = "mrc" | "ccp4",
        /// DIPHA's binary image
        Dipha = "dipha",
        /// Perseus's dense cubical grid, as GUDHI reads it too
        Perseus = "perseus",
        /// A row of numbers for each row of pixels; one row or column is a time series
        Table = "table" | "csv",
        /// A volume, as the tables of its slices with blank lines or comments between them
        Slices = "slices",
    }
}

impl ImageFormat {
    /// The binary format that a file shows, if any.
    pub(super) fn of_bytes(bytes: &[u8]) -> Option<Self> {
        let has = |at: usize, magic: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(magic));
        if is_npy(bytes) {
            Some(Self::Npy)
        } else if is_dipha(bytes) {
            Some(Self::Dipha)
        } else if infer::image::is_png(bytes) {
            Some(Self::Png)
        } else if has(344, b"n+1\0") || has(4, b"n+2\0") {
            Some(Self::Nifti)
        } else if has(208, b"MAP") && has(13, b"\0\0") {
            // Text may have the word too, but not the two zero bytes in the middle of the mode.
            Some(Self::Mrc)
        } else if [b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"].iter().any(|magic| has(0, *magic)) {
            Some(Self::Tiff)
        } else if is_old_mrc(bytes) {
            Some(Self::Mrc)
        } else {
            None
        }
    }

    /// Whether a file of this format may hold points or distances instead.
    pub(super) fn may_be_table(self) -> bool {
        matches!(self, Self::Npy | Self::Dipha | Self::Table | Self::Slices)
    }

    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Auto => "an image",
            Self::Png => "a PNG image",
            Self::Tiff => "a TIFF image",
            Self::Npy => "a NumPy array",
            Self::Nifti => "a NIfTI volume",
            Self::Mrc => "an MRC volume",
            Self::Dipha => "a DIPHA image",
            Self::Perseus => "a Perseus image",
            Self::Table => "a table",
            Self::Slices => "a volume as text",
        }
    }
}

/// Before 2000, MRC had no signature. Its header starts with three sides and a mode, and numbers the axes 1, 2 and 3.
fn is_old_mrc(bytes: &[u8]) -> bool {
    let is_header = |big_endian| {
        let word = |at: usize| Fields { bytes, big_endian }.whole(4, 4 * at);
        (0..3).all(|at| (1..1 << 20).contains(&word(at)))
            && (0..=16).contains(&word(3))
            && (1..=3).all(|axis| (16..19).any(|at| word(at) == axis))
    };
    bytes.len() >= 1024 && (is_header(false) || is_header(true))
}
