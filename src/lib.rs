//! A smallest cycle for every bar of a persistence barcode, over the rationals.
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
mod exact;

mod graph;

mod complex;

mod geometry;

mod builders;

mod persistence;

mod program;

mod solve;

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

pub use api::disk::write as write_file;
pub use api::{AlphaOptions, BuildOptions, LimitOptions, Source, alpha, build_alpha, build_rips};
pub use api::{CheckOptions, PictureOptions, Session, Verdict, check};
pub use api::{Coefficient, Data, Interval, PersistOptions, Representative, RipsOptions, SolveOptions, Term};
pub use api::{CubicalOptions, build_cubical, cubical};
pub use api::{emit, persist, resume, rips, solve};
pub use builders::{Pixels, Values};
pub use complex::{Filtration, Metric, Weight};
pub use error::{Error, Kind as ErrorKind};
pub use input::{BallOptions, DataOptions, Decimal, Diagonal, Format, Header, Missing, Radius, Similarity, Symmetrize};
pub use input::{ImageFormat, ImageOptions};
pub use observer::Observer;
pub use persistence::Barcode;
pub use plot::{ChainRole, Mask, Medium, Mesh, MeshChain};
pub use program::{Basis, Coefficients, EmitOptions, Loss, Programs, Ties};
pub use solve::{Cycles, Status};
pub use stats::table::{Column, ColumnValues, Style};
pub use stream::Stream;

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;
