//! The squared lengths of a dense flag complex's edges, from which areas can be estimated many at a time.

use super::filtration::{EdgeLengths, Filtration};

/// Rows are padded to a multiple of this.
const PADDING: usize = 32;

/// The matrix takes 4 bytes for each pair of points, and so at most 64 MB.
const MOST_VERTICES: usize = 4096;

/// In the square of `unit`, so that any data is in a float's range. An absent edge is infinite.
pub(crate) struct SquaredLengths {
    pub unit: f64,
    stride: usize,
    entries: Vec<f32>,
}

impl SquaredLengths {
    /// `None` unless scanning a whole row is about as quick as finding an edge's common neighbours, and the edges
    /// are as long as their values.
    pub(super) fn of(filtration: &Filtration, edges: &[[u32; 3]]) -> Option<Self> {
        let EdgeLengths::Values = filtration.edge_lengths() else { return None };
        let count = filtration.vertex_count;
        let unit = filtration.values[edges.last()?[0] as usize];
        if count > MOST_VERTICES || count * count > 64 * edges.len() || !unit.is_normal() {
            return None;
        }
        let stride = count.next_multiple_of(PADDING);
        let mut entries = vec![f32::INFINITY; count * stride];
        for &[rank, a, b] in edges {
            let (square, a, b) = ((filtration.values[rank as usize] / unit).powi(2) as f32, a as usize, b as usize);
            (entries[a * stride + b], entries[b * stride + a]) = (square, square);
        }
        Some(Self { unit, stride, entries })
    }

    pub(crate) fn row(&self, vertex: u32) -> &[f32] {
        &self.entries[vertex as usize * self.stride..][..self.stride]
    }
}
