//! What a user may say about the filtration that is built, apart from how its data is read.

use std::num::NonZeroUsize;

use crate::complex::Pixels;
use crate::error::{Error, Result};
use crate::options::{Heading, Need, Value, number, options};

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
        /// Keep this share of the points, such as 0.5: those nearest to their K-th neighbour
        #[option(flag: "--densest", value_name: "SHARE", heading: Heading::Points, rule: share)]
        pub densest: Option<f64>,
        /// The neighbour by which --densest judges (default: 15)
        #[option(flag: "--neighbours", value_name: "K", heading: Heading::Points)]
        pub neighbours: Option<NonZeroUsize>,
        /// Then keep M of the points at random
        #[option(flag: "--sample", value_name: "M", heading: Heading::Points)]
        pub sample: Option<NonZeroUsize>,
        /// The seed of --sample (default: 0)
        #[option(flag: "--seed", value_name: "S", heading: Heading::Points)]
        pub seed: Option<u64>,
        /// Then keep N of the points, by farthest-point sampling from the first; all keep their row numbers
        #[option(flag: "--landmarks", value_name: "N", heading: Heading::Points, needs: &[Need::Rips])]
        pub landmarks: Option<NonZeroUsize>,
    }
}

fn share(value: &Value) -> std::result::Result<Value, &'static str> {
    match value.as_number() {
        Some(share) if share > 0.0 && share <= 1.0 => Ok(Value::Number(share)),
        _ => Err("a share is above 0 and at most 1, so for 50 % write 0.5"),
    }
}

impl FiltrationOptions {
    /// Whether `--densest` or `--sample` chooses among the rows.
    pub(crate) fn asks_for_subset(&self) -> bool {
        self.densest.is_some() || self.sample.is_some()
    }

    /// Fails if an option only tunes one that is not given.
    pub(crate) fn check_subset(&self) -> Result<()> {
        if self.neighbours.is_some() && self.densest.is_none() {
            return Err(Error::usage("--neighbours only says how --densest judges the points")
                .remedy("add the share to keep, as in --densest 0.5, or leave it out"));
        }
        if self.seed.is_some() && self.sample.is_none() {
            return Err(Error::usage("--seed only chooses among the samples of --sample, and nothing else is random")
                .remedy("add their size, as in --sample 1000, or leave it out"));
        }
        Ok(())
    }

    /// Fails unless there is a sample to draw again.
    pub(crate) fn check_for_resamples(&self) -> Result<()> {
        if self.sample.is_none() {
            return Err(Error::usage("--resample needs --sample, which says how many points each sample has")
                .remedy("add it, as in --sample 1000"));
        }
        Ok(())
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
