//! Which bar of another run is the same feature as a bar of this one, and which bars make up a given cycle.
//!
//! `inclusion.rs` says how two runs lie in one filtration, and `joint.rs` builds that. `image_bars.rs` and
//! `image_regions.rs` follow each run's bars into it, and `intervals.rs` matches those that die there together.
//! `placing.rs` takes cycles of one's own.

mod image_bars;
mod image_regions;
mod inclusion;
mod intervals;
mod joint;
mod placing;

pub use inclusion::MatchMethod;
pub(crate) use intervals::Reference;
pub use intervals::{BarMatch, Partner, Prevalence};
pub use placing::{CyclesUsed, PlacedCycle};
pub(crate) use placing::{GivenCycle, Lifetime, place};
