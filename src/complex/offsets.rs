//! Which image of its far end each edge of a periodic triangulation joins.

use super::slab::Slab;

/// Rows `a, b, i, j, k`, by ascending `a < b`: the edge runs from `a` to the image of `b` that is
/// `i`, `j` and `k` vectors of the cell away. An edge with no row stays in the cell.
#[derive(Clone)]
pub(crate) struct Offsets {
    rows: Slab<i32>,
    /// Where the rows of each vertex start.
    starts: Vec<u32>,
}

impl Offsets {
    /// `None` unless the rows are whole, in order, and on vertices below `count`.
    pub(crate) fn new(rows: Slab<i32>, count: usize) -> Option<Self> {
        let (whole, rest) = rows.as_chunks::<5>();
        let in_range = |row: &[i32; 5]| 0 <= row[0] && row[0] < row[1] && (row[1] as usize) < count;
        if !rest.is_empty() || !whole.iter().all(in_range) || !whole.is_sorted_by(|a, b| a[..2] < b[..2]) {
            return None;
        }
        let mut starts = Vec::with_capacity(count + 1);
        (0..).zip(whole).for_each(|(at, row)| starts.resize(row[0] as usize + 1, at));
        starts.resize(count + 1, whole.len() as u32);
        Some(Self { rows, starts })
    }

    pub(crate) fn rows(&self) -> &[[i32; 5]] {
        self.rows.as_chunks().0
    }

    /// The counts of the cell's vectors on the way from `from` to `to`.
    #[inline]
    pub(crate) fn of(&self, from: u32, to: u32) -> [f64; 3] {
        let (a, b) = (from.min(to) as usize, from.max(to) as i32);
        let own = &self.rows()[self.starts[a] as usize..self.starts[a + 1] as usize];
        let sign = if from < to { 1.0 } else { -1.0 };
        own.binary_search_by_key(&b, |row| row[1])
            .map_or([0.0; 3], |at| [2, 3, 4].map(|i| sign * f64::from(own[at][i])))
    }
}
