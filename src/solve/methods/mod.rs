//! The methods of the built-in solver. `schedule.rs` puts them in order, and docs/algorithms.md explains each.
//!
//! Each is in the module of its name, but `grid-min-cut` is with `min-cut`, and `lattice-search` with `spanning-void`.
//! `crossover.rs` is a step that two of them share.

pub(super) mod augmented_lagrangian;
pub(super) mod boundary_start;
pub(super) mod branch_and_bound;
pub(super) mod cheapest_region;
pub(super) mod class_search;
pub(super) mod column_generation;
mod crossover;
pub(super) mod cycle_generation;
pub(super) mod de_pina;
pub(super) mod divisibility;
pub(super) mod dual_simplex;
pub(super) mod forced_surface;
pub(super) mod gomory_hu;
pub(super) mod local_simplex;
pub(super) mod loop_search;
pub(super) mod min_cut;
pub(super) mod region_volume;
pub(super) mod shortest_cycle;
pub(super) mod spanning_void;
pub(super) mod surface_flow;
