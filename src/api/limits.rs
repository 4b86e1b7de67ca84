//! The limits on what is read and built, as a user gives them.

use std::sync::LazyLock;

use super::memory;
use crate::builders::Limits;
use crate::input::ReadLimits;
use crate::options::{Heading, count, options, size};

/// The greatest limit on points or edges. Values and vertices are numbered in 32 bits, which bounds their sum.
const MOST: usize = i32::MAX as usize;

/// Asked for once, since that takes longer than a small filtration does.
pub(super) static MEMORY: LazyLock<usize> = LazyLock::new(memory::available);

options! {
    /// The sizes past which a builder refuses its data.
    pub struct LimitOptions {
        /// Refuse more than N points
        #[option(flag: "--max-points", value_name: "N", heading: Heading::Limits, rule: count, recorded: false)]
        pub max_points: usize = Limits::default().points,
        /// Refuse more than N edges, or simplices of a listed filtration (default: 2e8, or what memory holds)
        #[option(flag: "--max-edges", value_name: "N", heading: Heading::Limits, rule: count, recorded: false)]
        pub max_edges: Option<usize>,
        /// Refuse a --dim above K
        #[option(flag: "--dim-limit", value_name: "K", heading: Heading::Limits, recorded: false)]
        pub dim_limit: usize = Limits::default().dim,
        /// Refuse a line of text longer than SIZE
        #[option(
            flag: "--max-line", value_name: "SIZE", heading: Heading::Limits, rule: size, shown_default: "256M",
            recorded: false,
        )]
        pub max_line: u64 = 256 << 20,
    }
}

impl LimitOptions {
    /// The limits on this machine.
    pub(super) fn resolve(&self) -> ReadLimits {
        let edges = self.max_edges.unwrap_or_else(|| Limits::edges_within(*MEMORY));
        let built = Limits { points: self.max_points.min(MOST), edges: edges.min(MOST), dim: self.dim_limit };
        ReadLimits { built, line: self.max_line as usize }
    }
}
