//! The networks of edge loss in codimension 1, where a solution is a cut in the dual graph, and its proof is a flow.
//!
//! The duality is that of Sullivan, *A crystalline approximation theorem for hypersurfaces* (1990), which Dey, Hou and
//! Mandal apply to bars in *Computing minimal persistent cycles* (2020).
//!
//! A solution is ∂u for a chain u of top cells. u is constant on each region of the complex at the horizon, 0 on the cells
//! of the bars that may not be added, and 1 more on τ than on τ's parent in the dual merge tree. So some optimum is the
//! boundary of a set of regions that separates those two *terminals*. Usually the parent dies later, and so is part of
//! the outside. If it may be added, as when it dies at the same value, the outside may be on either side of the cut.
//!
//! A twin's row is a combination of cocycles. Mostly it too is the difference of u between two terminals.

mod capacities;
mod grid;
mod interface;
mod network;

pub(super) use capacities::{NO_SCALE, capacity, capacity_scale};
pub(super) use grid::ImageGrid;
pub(super) use interface::{Cut, CutNetwork, Difference};
pub(super) use network::RegionNetwork;

use super::indexes::Indexes;
use super::traits::ProgramTraits;
use crate::program::Program;

/// The quickest network that serves a program, if its solutions are cuts.
pub(super) fn network_of<'a>(
    program: &Program<'a>,
    traits: &ProgramTraits,
    indexes: &'a Indexes,
) -> Option<Box<dyn CutNetwork + 'a>> {
    if traits.is_cut_in_grid() {
        Some(Box::new(ImageGrid::of(program, indexes)?))
    } else if traits.is_cut_in_network() {
        Some(Box::new(RegionNetwork::of(program, indexes)?))
    } else {
        None
    }
}
