//! What NumPy, NIfTI, MRC and DIPHA files share: a header, and then the voxels one after another.

use rayon::prelude::*;

use super::limits::ImageLimits;
use super::raster::Layers;
use crate::error::Result;
use crate::input::binary::{Scalar, inexact, items, require_length, row_major};
use crate::observer::Observer;

/// What a header says.
pub(super) struct Packed<'a> {
    /// All but the values.
    pub layers: Layers,
    pub scalar: Scalar,
    /// Whether the first axis runs fastest.
    pub fortran: bool,
    /// The factor and then the addend that make a stored number a value.
    pub scaling: Option<(f64, f64)>,
    /// All that follows the header.
    pub data: &'a [u8],
    /// Whether the format's writers may leave bytes after the voxels.
    pub is_padded: bool,
}

impl<'a> Packed<'a> {
    pub(super) fn new(layers: Layers, scalar: Scalar, data: &'a [u8]) -> Self {
        Self { layers, scalar, fortran: false, scaling: None, data, is_padded: false }
    }

    pub(super) fn unpack(mut self, limits: &ImageLimits, observer: &dyn Observer) -> Result<Layers> {
        limits.admit_layers(&self.layers)?;
        let (shape, size) = (&self.layers.raster.shape, self.scalar.size);
        let length = items(shape) as usize * size;
        if self.is_padded && self.data.len() > length && length > 0 {
            observer.warn(&format!("{} bytes follow the last voxel, and are ignored", self.data.len() - length));
            self.data = &self.data[..length];
        }
        require_length(self.data, items(shape), size)?;
        if let Some(whole) = self.scalar.first_inexact(self.data) {
            return Err(inexact(whole));
        }
        let mut values = self.scalar.values(self.data);
        if let Some((factor, addend)) = self.scaling {
            values.par_iter_mut().for_each(|value| *value = *value * factor + addend);
        }
        self.layers.raster.values = if self.fortran { row_major(values, shape) } else { values };
        Ok(self.layers)
    }
}
