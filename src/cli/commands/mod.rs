//! A module for each command: parse, open, call the library, write.

pub mod alpha_build;
pub mod cube_build;
pub mod cycle_cat;
pub mod cycle_check;
pub mod cycle_match;
pub mod cycle_plot;
pub mod cycle_rings;
pub mod cycle_stats;
pub mod lp_emit;
pub mod lp_solve;
pub mod persist;
pub mod rips_build;
