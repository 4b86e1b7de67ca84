//! The public face of the library: a function and an options type for each stage.

mod arrays;
mod balls;
mod cube_lists;
mod cubical;
pub(crate) mod disk;
mod files;
mod images;
mod limits;
mod memory;
mod pictures;
mod remarks;
mod session;
mod source;
mod streams;
mod verdict;
mod views;

use std::time::Duration;

pub use balls::{AlphaOptions, alpha};
pub(crate) use balls::{alpha_of, for_balls_only};
pub use cubical::{CubicalOptions, build_cubical, cubical};
pub(crate) use files::filtration_of;
#[cfg(feature = "fuzzing")]
pub(crate) use files::filtration_of_table;
pub(crate) use images::cubical_of;
pub use limits::LimitOptions;
pub(crate) use limits::Size;
pub use pictures::PictureOptions;
pub(crate) use remarks::{note_noise, warn_of_unproved};
pub use session::Session;
pub(crate) use session::{pool_of, too_many_threads};
pub use source::{BuildOptions, Source, build_alpha, build_rips};
pub use verdict::{CheckOptions, Verdict, check};
pub use views::{Coefficient, Interval, Representative, Term};

use crate::builders::{Limits, Rips, Triangle};
use crate::complex::{Filtration, Metric};
use crate::error::Error;
use crate::observer::Ambient;
use crate::persistence::Barcode;
use crate::program::{EmitOptions, Programs};
use crate::solve::{Cycles, DEFAULT_TIME_LIMIT, Job, Settings, solve_builtin};

/// The data of a Rips filtration. Its points are numbered from 0.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Data<'a> {
    /// A point cloud.
    Points {
        /// The coordinates of one point after another.
        coordinates: &'a [f64],
        /// How many each point has.
        columns: usize,
        /// The distance between two points.
        metric: Metric,
    },
    /// A distance matrix below its diagonal, by rows: d(1,0), d(2,0), d(2,1), … An infinite entry
    /// is no edge.
    LowerTriangle(&'a [f64]),
}

/// The options of [`rips`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RipsOptions {
    /// The top dimension of homology; 1 by default.
    pub dim: usize,
    /// The longest edge to keep.
    pub threshold: Option<f64>,
}

impl Default for RipsOptions {
    fn default() -> Self {
        Self { dim: 1, threshold: None }
    }
}

/// The options of [`persist`]. There are none yet.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PersistOptions {}

/// The options of [`solve`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolveOptions {
    /// The time for each bar; two minutes by default.
    pub time_limit: Duration,
    /// The time for all bars together; no limit by default.
    pub total_time: Option<Duration>,
    /// Whether to keep the proof of each bound, as `lp-solve --proofs` does.
    pub proofs: bool,
}

impl Default for SolveOptions {
    fn default() -> Self {
        Self { time_limit: DEFAULT_TIME_LIMIT, total_time: None, proofs: false }
    }
}

/// Builds a Vietoris–Rips filtration, as `rips-build` does, within that command's default limits.
pub fn rips(data: Data, options: &RipsOptions) -> Result<Filtration, Error> {
    let is_distance = |value: &f64| *value >= 0.0;
    if !options.threshold.iter().all(is_distance) {
        return Err(Error::usage("the threshold must be 0 or more"));
    }
    let rips = Rips {
        dim: options.dim,
        threshold: options.threshold.filter(|cut| cut.is_finite()),
        limits: Limits::default(),
    };
    match data {
        Data::Points { coordinates, columns, metric } => {
            rips.of_points(balls::points_of(coordinates, columns, metric)?, &Ambient)
        }
        Data::LowerTriangle(entries) => {
            if let Some(at) = entries.iter().position(|entry| !is_distance(entry)) {
                return Err(Error::data(format!("entry {at} is {}, which is no distance", entries[at])));
            }
            let misfit = || Error::data(format!("no triangle has {} entries", entries.len()));
            rips.of_distances(&Triangle::lower(entries).ok_or_else(misfit)?, None, &Ambient)
        }
    }
}

/// Computes the barcode over the rationals, as `persist` does.
pub fn persist(filtration: Filtration, _options: &PersistOptions) -> Result<Barcode, Error> {
    crate::persistence::persist(filtration, &Ambient)
}

/// Selects bars and states their programs, as `lp-emit` does.
pub fn emit(barcode: Barcode, options: &EmitOptions) -> Result<Programs, Error> {
    options.formulation()?;
    note_noise(&barcode, options, &Ambient)?;
    crate::program::emit(barcode, options)
}

/// Solves the programs with the built-in solver, as `lp-solve` does.
pub fn solve(programs: Programs, options: &SolveOptions) -> Result<Cycles, Error> {
    run(programs.into(), options)
}

/// Goes on with the bars that are not proved, as `lp-solve` does when it is given cycles.
pub fn resume(cycles: Cycles, options: &SolveOptions) -> Result<Cycles, Error> {
    run(cycles.into(), options)
}

fn run(job: Job, options: &SolveOptions) -> Result<Cycles, Error> {
    let cycles = solve_builtin(job, Settings::new(options.time_limit, options.total_time, options.proofs), &Ambient)?;
    warn_of_unproved(&cycles, &Ambient);
    Ok(cycles)
}
