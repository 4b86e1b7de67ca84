//! What a user may say about the filtration that is built, apart from how its data is read.

use std::num::NonZeroUsize;

use crate::complex::Pixels;
use crate::error::{Error, Result};
use crate::options::{Heading, Need, number, options};

options! {
    /// How far a Rips, alpha or listed filtration is built, and on which points.
    pub struct FiltrationOptions {
        /// The top dimension of homology (default: 1; 2 for a mesh)
        #[option(flag: "--dim", value_name: "K")]
        pub dim: Option<usize>,
        /// Keep only simplices of value at most T
        // The history has the threshold that the filtration ends up with, which a file may lower.
        #[option(flag: "--threshold", value_name: "T", rule: number, recorded: false)]
        pub threshold: Option<f64>,
        /// Keep N points, by farthest-point sampling from row 0; they keep their row numbers
        #[option(flag: "--landmarks", value_name: "N", heading: Heading::Points, needs: &[Need::Rips])]
        pub landmarks: Option<NonZeroUsize>,
    }
}

options! {
    /// How the values of an image become a cubical filtration. An empty list of `periodic` axes wraps all.
    pub struct GridOptions {
        /// What a pixel is in the grid
        #[option(flag: "--pixels")]
        pub pixels: Pixels,
        /// Negate the values, so that bright pixels enter first; bars and --threshold are in the negated values
        #[option(flag: "--superlevel")]
        pub superlevel: bool,
        /// First replace each value with its distance to the other side of T, negative where the image is above T
        #[option(flag: "--distance-transform", value_name: "T", rule: number)]
        pub distance_transform: Option<f64>,
        /// The step along each axis, or one for all (default: the file's, or 1)
        #[option(flag: "--spacing", value_name: "A,B[,C]", rule: number)]
        pub spacing: Vec<f64>,
        /// Wrap all axes, or these; they are the array's, from 0, as Python's readers give them
        #[option(flag: "--periodic", value_name: "AXIS,…")]
        pub periodic: Option<Vec<usize>>,
        /// The top dimension of homology (default: one less than the number of axes)
        #[option(flag: "--dim", value_name: "K")]
        pub dim: Option<usize>,
        /// Keep only cubes of value at most T
        #[option(flag: "--threshold", value_name: "T", rule: number)]
        pub threshold: Option<f64>,
    }
}

/// The threshold as a builder takes it: none if it keeps everything, and 0 for -0.
pub(crate) fn cutoff(threshold: Option<f64>) -> Result<Option<f64>> {
    match threshold {
        Some(threshold) if threshold.is_nan() => Err(Error::usage("the threshold must be a number")),
        Some(threshold) if threshold < f64::INFINITY => Ok(Some(threshold + 0.0)),
        _ => Ok(None),
    }
}
