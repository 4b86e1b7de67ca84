//! The cubical filtration of an image, which is no more than the rank of each pixel.

mod distance;
mod ranks;

pub(crate) use distance::signed_distances;

use crate::complex::{Axis, ComplexKind, Filtration, Image, Pixels, World};
use crate::error::{Error, Result};
use crate::words::counted;

pub(crate) struct Cubical {
    pub pixels: Pixels,
    /// Whether the values have been negated.
    pub superlevel: bool,
    /// These two have an entry for each axis.
    pub spacing: Vec<f64>,
    pub periodic: Vec<bool>,
    pub dim: Option<usize>,
    pub threshold: Option<f64>,
    pub world: World,
}

impl Cubical {
    /// `values` are in row-major order. Each is finite, or +inf if its pixel never enters.
    pub(crate) fn of_image(&self, shape: &[usize], values: Vec<f64>) -> Result<Filtration> {
        let dim = self.dim.unwrap_or(shape.len().saturating_sub(1));
        if dim > shape.len() {
            let cause = format!("an image of {} has no bars of dimension {dim}", counted(shape.len(), "dimension"));
            return Err(Error::data(cause).remedy("lower --dim"));
        }
        let threshold = self.threshold.filter(|&cut| cut < f64::INFINITY);
        let (distinct, ranks) = ranks::of(&values, threshold.unwrap_or(f64::MAX));
        if distinct.is_empty() {
            return Err(Error::data("the filtration is empty: no pixel has a finite value within the threshold"));
        }
        let axis = |at: usize| Axis { pixels: shape[at], spacing: self.spacing[at], is_periodic: self.periodic[at] };
        let image = Image::new((0..shape.len()).map(axis).collect(), self.pixels, self.superlevel, ranks.into());
        let mut image =
            image.map_err(|cause| Error::data(cause).remedy("crop the image, or put its longest axis first"))?;
        image.world = self.world.clone();
        let vertex_count = image.vertex_count();
        Ok(Filtration { threshold, ..Filtration::new(ComplexKind::cubical(image), vertex_count, dim, distinct) })
    }
}
