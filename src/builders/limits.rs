//! How large a filtration may get before it is refused.

use crate::complex::Simplex;
use crate::error::{Error, Result};

/// The memory for an edge while the edges are sorted: itself, its row and its value.
const BYTES_PER_EDGE: f64 = 36.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub points: usize,
    /// For a listed filtration, simplices of all dimensions. Below `u32::MAX`, since ranks are.
    pub edges: usize,
    /// The top dimension of homology.
    pub dim: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { points: 10_000_000, edges: 200_000_000, dim: 8 }
    }
}

impl Limits {
    /// The default limit on edges, or less if they would not fit in `memory` bytes beside the input.
    pub(crate) fn edges_within(memory: usize) -> usize {
        Self::default().edges.min((memory as f64 / (1.5 * BYTES_PER_EDGE)) as usize)
    }

    pub(crate) fn admit_count(&self, count: usize) -> Result<()> {
        if count <= self.points {
            return Ok(());
        }
        Err(Error::data(format!("there are {count} points, and the limit is {}", self.points))
            .remedy("raise --max-points, which counts them before --densest, --sample or --landmarks keep fewer"))
    }

    /// Fails if a whole matrix of `count` rows has more pairs than there may be edges.
    pub(crate) fn admit_matrix(&self, count: usize) -> Result<()> {
        let pairs = count.saturating_mul(count.saturating_sub(1)) / 2;
        self.admit_edges(pairs, "up to ", None).map_err(|error| {
            error.remedy("keep fewer points with --sample, list the edges for --format sparse, or raise --max-edges")
        })
    }

    /// Fails unless a complex on `count` points may have homology up to `dim`.
    pub(crate) fn admit_points(&self, count: usize, dim: usize) -> Result<()> {
        let most = Simplex::vertex_limit(dim.saturating_add(1));
        let (cause, remedy) = if count == 0 {
            return Err(Error::data("there are no points"));
        } else if count > self.points {
            return self.admit_count(count);
        } else if dim >= Simplex::MAX_DIM {
            (format!("dimension {dim} is past {}, the highest there can be", Simplex::MAX_DIM - 1), "lower --dim")
        } else if dim > self.dim {
            let simplices: f64 = (0..dim + 2).map(|i| count.saturating_sub(i) as f64 / (i + 1) as f64).product();
            let estimate = format!("{count} points span up to {simplices:.1e} simplices of dimension {}", dim + 1);
            (
                format!("dimension {dim} is past the limit of {}, and {estimate}", self.dim),
                "lower --dim or raise --dim-limit",
            )
        } else if count > most {
            (format!("dimension {dim} allows {most} points, and there are {count}"), "lower --dim or use fewer points")
        } else {
            return Ok(());
        };
        Err(Error::data(cause).remedy(remedy))
    }

    /// Fails if a listed filtration has too many simplices.
    pub(super) fn admit_simplices(&self, count: usize) -> Result<()> {
        if count <= self.edges {
            return Ok(());
        }
        Err(Error::data(format!("there are {count} simplices, and the limit is {}", self.edges))
            .remedy("set --threshold, or raise --max-edges"))
    }

    /// Fails if `count` edges are too many. `hedge` goes before the number, as in "about ".
    pub(super) fn admit_edges(&self, count: usize, hedge: &str, threshold: Option<f64>) -> Result<()> {
        if count > self.edges { Err(self.too_many_edges(count, hedge, threshold)) } else { Ok(()) }
    }

    /// The same for the edges of a list, whose points no option can thin.
    pub(super) fn admit_listed_edges(&self, count: usize, threshold: Option<f64>) -> Result<()> {
        let remedy = || format!("{}, or raise --max-edges", shorter_edges(threshold));
        self.admit_edges(count, "", threshold).map_err(|error| error.remedy(remedy()))
    }

    pub(super) fn too_many_edges(&self, count: usize, hedge: &str, threshold: Option<f64>) -> Error {
        let memory = match count as f64 * BYTES_PER_EDGE {
            bytes if bytes < 1e9 => format!("{:.1} MB", bytes / 1e6),
            bytes => format!("{:.1} GB", bytes / 1e9),
        };
        let cause = format!("there are {hedge}{count} edges, which would take {memory} of memory");
        let fewer = "keep fewer points with --densest SHARE, --sample M or --landmarks N";
        Error::data(format!("{cause}, and the limit is {} edges", self.edges))
            .remedy(format!("{fewer}, {}, or raise --max-edges", shorter_edges(threshold)))
    }
}

fn shorter_edges(threshold: Option<f64>) -> &'static str {
    if threshold.is_some() { "lower --threshold" } else { "set --threshold" }
}
