//! A smallest cycle for every bar of a persistence barcode, in exact arithmetic.
//!
//! Each stage of the command-line pipeline is a function here. They use rayon's global pool, or the
//! threads of a [`Session`]. [`build_rips`], [`build_alpha`] and [`build_cubical`] take any [`Source`] that
//! the commands read, and a [`Stream`] is what passes between them.
//!
//! ```
//! use mincycle::{Data, Metric, Status};
//!
//! let coordinates = &[0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0];
//! let square = Data::Points { coordinates, columns: 2, metric: Metric::Euclidean };
//! let filtration = mincycle::rips(square, &Default::default())?;
//! let barcode = mincycle::persist(filtration, &Default::default())?;
//! let programs = mincycle::emit(barcode, &Default::default())?;
//! let cycles = mincycle::solve(programs, &Default::default())?;
//!
//! let shortest = cycles.representatives().next().unwrap();
//! assert_eq!((shortest.status, shortest.cost), (Status::Optimal, Some(4.0)));
//! # Ok::<(), mincycle::Error>(())
//! ```

mod effort;
mod error;
mod observer;
mod words;

// Each of these uses only those above it.
#[doc(hidden)]
pub mod options;

mod exact;

mod graph;

mod complex;

mod geometry;

mod builders;

mod persistence;

mod program;

mod solve;

mod rings;

mod phase;

mod matching;

mod check;

mod stream;

mod input;

mod export;

mod stats;

mod plot;

mod external;

mod api;

#[doc(hidden)]
pub mod cli;

pub use api::*;
pub use error::{Error, Kind as ErrorKind};
pub use observer::Observer;

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;
