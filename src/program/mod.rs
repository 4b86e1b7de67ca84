//! The edge and triangle programs, as data.
//!
//! Each is `min Σ w|x|` subject to linear equations on a range of simplices. A [`Programs`] says
//! which bars get which program; a [`Context`] indexes it; a [`Turns`] gives the [`Program`] of
//! each bar of a [`Group`].

mod context;
mod dual_basis;
mod equations;
mod listing;
mod needs;
mod options;
mod programs;
mod range;
mod restating;
mod select;
mod selection;
mod shard;
mod twin_cut;
mod twins;
mod weights;

use std::collections::BTreeMap;

pub(crate) use context::Context;
pub(crate) use equations::{Program, Row};
pub(crate) use listing::{DEFAULT_MAX_LISTED, Free, Lister, Listing};
pub(crate) use options::Formulation;
pub use options::{Basis, Coefficients, EmitOptions, Form, Loss, Ties};
pub use programs::Programs;
pub(crate) use programs::{Group, TwinCut};
pub use range::ValueRange;
pub(crate) use select::{count_noise, is_noise};
use select::{eligible, select};
pub use selection::Selection;
pub(crate) use selection::{bars_with_cycles, longest_first};
pub use shard::Shard;
pub(crate) use shard::require_all_shards;
pub(crate) use twins::Turns;

use crate::error::Result;
use crate::persistence::Barcode;

/// Selects bars and states their programs.
pub(crate) fn emit(mut barcode: Barcode, options: &EmitOptions) -> Result<Programs> {
    let formulation = options.formulation()?;
    let selected = select(&barcode, options)?;
    barcode.filtration.history.push(options.stage(&formulation));
    let bars = selected.clone();
    let mut programs =
        Programs { barcode, formulation, selected, twin_cut: None, shard: None, bars, anchors: BTreeMap::new() };
    if options.top.is_some() && formulation.basis == Basis::Shortest {
        programs.defer_twin_cut(&eligible(&programs.barcode, options)?);
    }
    weights::check(&programs)?;
    Ok(programs)
}
