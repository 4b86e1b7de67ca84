//! The public face of the library: a function and an options type for each job of a command.
//!
//! The commands and the Python package reach the library only through this folder.

mod arrays;
mod batch;
mod building;
mod cubical;
pub(crate) mod disk;
mod emitting;
mod exporting;
#[cfg(feature = "fuzzing")]
pub(crate) mod fuzz;
mod inlet;
mod lengths;
mod limits;
mod lower_star;
mod matching;
#[doc(hidden)]
pub mod memory;
mod mps;
mod persisting;
mod phases;
mod pictures;
mod placing;
mod remarks;
mod reports;
mod resampling;
mod rings;
mod selecting;
mod session;
mod shards;
mod slices;
mod solving;
mod source;
mod streams;
mod verdict;
mod views;

pub(crate) use batch::Joining;
pub use batch::{Batch, BatchItem, BatchOptions, Input, SpooledBatch, resample};
pub use building::{BuildOptions, build_alpha, build_rips};
pub use cubical::{CubicalOptions, build_cubical, cubical};
pub use disk::write as write_file;
pub(crate) use emitting::load_barcode;
pub use emitting::{Imports, emit, emit_with};
pub use exporting::{DiagramFormat, ExportFormat, ExportOptions};
pub(crate) use inlet::{Inlet, Mapper};
pub use limits::LimitOptions;
pub use matching::{MatchOptions, Matches};
pub use mps::{MpsFile, MpsOptions};
pub use persisting::{PersistOptions, persist};
pub use pictures::PictureOptions;
pub use placing::PlacedCycles;
pub use reports::{Statistics, StatisticsOptions};
pub use rings::{Ring, rings};
pub use session::Session;
pub(crate) use session::{end_process_time, no_threads, start_process_session};
pub(crate) use shards::load_whole;
pub use shards::merge_shards;
pub use slices::{AlphaOptions, Data, RipsOptions, alpha, rips};
pub use solving::{ChosenSolver, SolveOptions, resume, solve};
pub use source::Source;
pub use verdict::{CheckOptions, Verdict, check};
pub use views::{Coefficient, Interval, Representative, Term};

// The types of other folders that these functions take and give.
pub use crate::builders::{Delays, FiltrationOptions, GridOptions, Pixels, Values};
pub use crate::complex::{Filtration, Metric, Weight};
pub use crate::export::describe::Table;
pub use crate::external::SolverName;
pub use crate::input::{BallOptions, DataOptions, Decimal, Diagonal, Format, Header, LengthOptions, Missing, Radius};
pub use crate::input::{DataColumn, DataFrame, FrameRange, require_exact};
pub use crate::input::{ImageFormat, ImageOptions, Opacity, Similarity, Symmetrize};
pub use crate::matching::{BarMatch, CyclesUsed, MatchMethod, Partner, PlacedCycle, Prevalence};
pub use crate::persistence::Barcode;
pub use crate::phase::{Loop, Phase, Turn};
pub use crate::plot::{ChainRole, FigurePanel, Mask, Medium, Mesh, MeshChain, PHASE_COLOURS};
pub use crate::program::{Basis, Coefficients, EmitOptions, Form, Loss, Programs, Selection, Shard, Ties, ValueRange};
pub use crate::rings::{Bond, RingKind, RingOptions, RingSelection, Rings};
pub use crate::solve::{Cycles, Status};
pub use crate::stats::census::Per;
pub use crate::stats::table::{Column, ColumnValues, Style};
pub use crate::stream::{Origin, Stream};
pub(crate) use crate::words::Printable;
