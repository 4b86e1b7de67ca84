//! Where each stored simplex of one dimension is in its table, by its vertices.

use rayon::prelude::*;

pub(super) struct SimplexIndex<'a> {
    rows: &'a [u32],
    /// The words in a row.
    width: usize,
    /// The second vertex and the place of each simplex, in the order of the vertex lists.
    sorted: Vec<(u32, u32)>,
    /// Where those of each first vertex start.
    starts: Vec<usize>,
}

impl<'a> SimplexIndex<'a> {
    /// From rows `rank, v0, v1, …` of a dimension above 0. Fails with a row whose vertices come twice.
    pub(super) fn new(rows: &'a [u32], dim: usize, count: usize) -> Result<Self, &'a [u32]> {
        let mut places = Self { rows, width: dim + 2, sorted: Vec::new(), starts: vec![0; count + 1] };
        let key = |(place, row): (usize, &[u32])| (row[1], row[2], place as u32);
        let mut keys: Vec<(u32, u32, u32)> = rows.par_chunks_exact(dim + 2).enumerate().map(key).collect();
        keys.par_sort_unstable_by_key(|&(first, second, _)| u64::from(first) << 32 | u64::from(second));
        let repeated = keys.par_chunk_by_mut(|a, b| (a.0, a.1) == (b.0, b.1)).filter_map(|alike| {
            alike.sort_unstable_by_key(|key| places.vertices(key.2));
            alike.windows(2).find(|pair| places.vertices(pair[0].2) == places.vertices(pair[1].2)).map(|pair| pair[0].2)
        });
        if let Some(place) = repeated.min() {
            return Err(places.row(place));
        }
        keys.iter().for_each(|key| places.starts[key.0 as usize + 1] += 1);
        (0..count).for_each(|vertex| places.starts[vertex + 1] += places.starts[vertex]);
        places.sorted = keys.into_iter().map(|(_, second, place)| (second, place)).collect();
        Ok(places)
    }

    pub(super) fn len(&self) -> usize {
        self.sorted.len()
    }

    #[inline]
    pub(super) fn row(&self, place: u32) -> &'a [u32] {
        &self.rows[place as usize * self.width..][..self.width]
    }

    #[inline]
    fn vertices(&self, place: u32) -> &'a [u32] {
        &self.row(place)[1..]
    }

    /// The place of the simplex on these ascending vertices, which are as many as in a row.
    #[inline]
    pub(super) fn find(&self, vertices: &[u32]) -> Option<u32> {
        let own = &self.sorted[self.starts[vertices[0] as usize]..self.starts[vertices[0] as usize + 1]];
        let rest = |place: u32| self.vertices(place)[2..].cmp(&vertices[2..]);
        let at = own.binary_search_by(|&(second, place)| second.cmp(&vertices[1]).then_with(|| rest(place)));
        at.ok().map(|at| own[at].1)
    }
}
