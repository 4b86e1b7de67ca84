//! The checker's cubes, from the definitions.
//!
//! A chain names a cube by its ascending corners. Here it also has a *place*, in coordinates that count half steps: it is
//! even along the axes that the cube lacks, and odd along its own. So its facets and cofacets are at the next places.

use rayon::prelude::*;
use smallvec::{SmallVec, smallvec};

use super::edges::ABSENT;

pub(super) type Corners = SmallVec<[u32; 4]>;

/// Along the axes that have more than one vertex, from the image's last.
pub(super) type Place = [u32; 3];

/// Twice an axis, plus 1 for the way forwards. So `way ^ 1` is the way back.
pub(super) type Way = usize;

/// A cube's rank, then its least corner, and then two bits for each axis: 0 if it runs to the next vertex, 1 if round the
/// back, and 2 if not at all. Within a dimension, that is the order of the ranks and then of the lists of corners.
pub(super) type Key = u64;

const RANK_SHIFT: u32 = 34;
const CORNER_SHIFT: u32 = 6;

/// The places that are worth a task.
pub(super) const TASK: usize = 1 << 14;

#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub pixels: u32,
    pub spacing: f64,
    pub wraps: bool,
}

pub(super) struct Grid {
    /// The dimension of the top cells. The axes from this one on have one place.
    pub dim: usize,
    axes: [Axis; 3],
    /// For each axis, the number of vertices, the step from one to the next, and the number of places.
    counts: [u32; 3],
    steps: [u32; 3],
    sizes: [u32; 3],
    /// For each axis and each place along it, its share of a key.
    key_shares: [Vec<Key>; 3],
    /// By the index of a place. [`ABSENT`] for a cube that never enters.
    ranks: Vec<u32>,
}

impl Grid {
    /// From the axes in the image's order, the rank of each pixel, and whether those are the top cells or the vertices.
    pub(super) fn new(given: &[Axis], pixels: &[u32], are_cells: bool) -> Self {
        let count_of = |axis: &Axis| axis.pixels + u32::from(are_cells && !axis.wraps);
        let (mut axes, mut counts, mut dim) = ([Axis { pixels: 1, spacing: 1.0, wraps: false }; 3], [1; 3], 0);
        for axis in given.iter().rev().filter(|axis| count_of(axis) > 1) {
            (axes[dim], counts[dim]) = (*axis, count_of(axis));
            dim += 1;
        }
        let steps = [1, counts[0], counts[0] * counts[1]];
        let sizes = [0, 1, 2].map(|axis| 2 * counts[axis] - u32::from(!axes[axis].wraps));
        let key_shares = [0, 1, 2].map(|axis| {
            let share = |at: u32| {
                let is_round_the_back = at + 1 == 2 * counts[axis];
                let (least, digit) = if is_round_the_back { (0, 1) } else { (at / 2, if at % 2 == 1 { 0 } else { 2 }) };
                Key::from(least * steps[axis]) << CORNER_SHIFT | digit << (4 - 2 * axis)
            };
            (0..sizes[axis]).map(share).collect()
        });
        let mut grid = Self { dim, axes, counts, steps, sizes, key_shares, ranks: Vec::new() };
        grid.ranks = grid.ranks_from(pixels, are_cells);
        grid
    }

    /// A cube has the greatest rank of its corners, or the least of the pixels that it touches.
    fn ranks_from(&self, pixels: &[u32], are_cells: bool) -> Vec<u32> {
        let touched = [0, 1, 2].map(|axis| {
            let Axis { pixels, wraps, .. } = self.axes[axis];
            let step: u32 = self.axes[..axis].iter().map(|axis| axis.pixels).product();
            let pair = |at: u32| match (are_cells, at) {
                (false, _) => [at / 2, at.div_ceil(2) % pixels],
                (true, 0) => [if wraps { pixels - 1 } else { 0 }, 0],
                (true, _) => [(at - 1) / 2, (at / 2).min(pixels - 1)],
            };
            (0..self.sizes[axis]).map(|at| pair(at).map(|pixel| (pixel * step) as usize)).collect::<Vec<_>>()
        });
        let pick = |a: u32, b: u32| if are_cells { a.min(b) } else { a.max(b) };
        self.table(|[x, y, z]| {
            let [x, y, z] = [touched[0][x as usize], touched[1][y as usize], touched[2][z as usize]];
            let in_row = |row: usize| pick(pixels[row + x[0]], pixels[row + x[1]]);
            let in_slice = |slice: usize| pick(in_row(slice + y[0]), in_row(slice + y[1]));
            if z[0] == z[1] { in_slice(z[0]) } else { pick(in_slice(z[0]), in_slice(z[1])) }
        })
    }

    /// A value for each place, by its index.
    pub(super) fn table<T: Clone + Default + Send>(&self, value: impl Fn(Place) -> T + Sync) -> Vec<T> {
        let width = self.sizes[0] as usize;
        let mut table = vec![T::default(); width * self.row_count()];
        table.par_chunks_mut(width).enumerate().with_min_len(TASK / width + 1).for_each(|(row, entries)| {
            entries.iter_mut().zip(self.row(row)).for_each(|(entry, place)| *entry = value(place));
        });
        table
    }

    fn row_count(&self) -> usize {
        self.sizes[1] as usize * self.sizes[2] as usize
    }

    fn row(&self, row: usize) -> impl Iterator<Item = Place> + use<> {
        let (y, z) = (row as u32 % self.sizes[1], row as u32 / self.sizes[1]);
        (0..self.sizes[0]).map(move |x| [x, y, z])
    }

    /// What `pick` makes of the cubes of a dimension, in no order.
    pub(super) fn gather<T: Send>(&self, dim: usize, pick: impl Fn(Place) -> Option<T> + Sync) -> Vec<T> {
        let rows = (0..self.row_count()).into_par_iter().with_min_len(TASK / self.sizes[0] as usize + 1);
        rows.flat_map_iter(|row| self.row(row).filter(|&place| dim_of(place) == dim).filter_map(&pick)).collect()
    }

    /// The keys of the cubes of a dimension that ever enter and pass `keep`, in order.
    pub(super) fn sorted(&self, dim: usize, keep: impl Fn(Place) -> bool + Sync) -> Vec<Key> {
        let mut keys = self
            .gather(dim, |place| if self.rank(place) != ABSENT && keep(place) { Some(self.key(place)) } else { None });
        keys.par_sort_unstable();
        keys
    }

    pub(super) fn wraps(&self) -> bool {
        self.axes.iter().any(|axis| axis.wraps)
    }

    pub(super) fn vertex_count(&self) -> usize {
        (self.steps[2] * self.counts[2]) as usize
    }

    #[inline]
    pub(super) fn index(&self, [x, y, z]: Place) -> usize {
        x as usize + self.sizes[0] as usize * (y as usize + self.sizes[1] as usize * z as usize)
    }

    #[inline]
    pub(super) fn rank(&self, place: Place) -> u32 {
        self.ranks[self.index(place)]
    }

    #[inline]
    pub(super) fn key(&self, [x, y, z]: Place) -> Key {
        let [along_x, along_y, along_z] = &self.key_shares;
        let shares = along_x[x as usize] + along_y[y as usize] + along_z[z as usize];
        Key::from(self.rank([x, y, z])) << RANK_SHIFT | shares
    }

    /// The number of the vertex from which a cube runs forwards along each of its axes.
    #[inline]
    pub(super) fn start(&self, [x, y, z]: Place) -> u32 {
        x / 2 + y / 2 * self.steps[1] + z / 2 * self.steps[2]
    }

    #[inline]
    pub(super) fn place_of_vertex(&self, vertex: u32) -> Place {
        let row = vertex / self.counts[0];
        [2 * (vertex % self.counts[0]), 2 * (row % self.counts[1]), 2 * (row / self.counts[1])]
    }

    /// The top cell that starts at a vertex, unless that is at the far end of an axis.
    #[inline]
    pub(super) fn top_cell(&self, vertex: u32) -> Option<Place> {
        (0..self.dim).try_fold(self.place_of_vertex(vertex), |place, axis| self.next(place, 2 * axis + 1))
    }

    #[inline]
    pub(super) fn place_of_key(&self, key: Key) -> Place {
        let least = self.place_of_vertex(((key % (1 << RANK_SHIFT)) >> CORNER_SHIFT) as u32);
        [0, 1, 2].map(|axis| [least[axis] + 1, self.sizes[axis] - 1, least[axis]][(key >> (4 - 2 * axis)) as usize % 4])
    }

    /// A cube's first and last corners differ along each of its axes: by 1, or by more if it goes round the back.
    #[inline]
    pub(super) fn place(&self, corners: &[u32]) -> Place {
        let [low, high] = [corners[0], corners[corners.len() - 1]].map(|corner| self.place_of_vertex(corner));
        [0, 1, 2].map(|axis| if high[axis] > low[axis] + 2 { high[axis] + 1 } else { low[axis].midpoint(high[axis]) })
    }

    pub(super) fn corners(&self, place: Place) -> Corners {
        let mut corners: Corners = smallvec![0];
        for (axis, at) in place.into_iter().enumerate() {
            let (start, end) = (at / 2, at.div_ceil(2) % self.counts[axis]);
            let before = corners.len();
            if start != end {
                (0..before).for_each(|at| corners.push(corners[at] + start.max(end) * self.steps[axis]));
            }
            corners[..before].iter_mut().for_each(|corner| *corner += start.min(end) * self.steps[axis]);
        }
        corners
    }

    /// The axis along which the numbers of neighbours are this far apart.
    pub(super) fn axis_of(&self, step: u32) -> Option<usize> {
        self.steps[..self.dim].iter().position(|&own| own == step)
    }

    /// The next place, unless that is beyond the grid.
    #[inline]
    pub(super) fn next(&self, mut place: Place, way: Way) -> Option<Place> {
        let (axis, is_forwards) = (way / 2, way % 2 == 1);
        let (at, last) = (place[axis], self.sizes[axis] - 1);
        let is_at_end = at == if is_forwards { last } else { 0 };
        place[axis] = match (is_at_end, is_forwards) {
            (true, _) if !self.axes[axis].wraps => return None,
            (true, _) => last - at,
            (false, true) => at + 1,
            (false, false) => at - 1,
        };
        Some(place)
    }

    /// The cubes next to a place along the axes on which its coordinate is odd, or else even, with the way to each.
    #[inline]
    fn beside(&self, place: Place, is_odd: bool) -> impl Iterator<Item = (Way, Place)> {
        let ways = (0..2 * self.dim).filter(move |way| (place[way / 2] % 2 == 1) == is_odd);
        ways.filter_map(move |way| Some((way, self.next(place, way)?)))
    }

    #[inline]
    pub(super) fn facets(&self, place: Place) -> impl Iterator<Item = (Way, Place)> {
        self.beside(place, true)
    }

    /// Whether or not they enter.
    #[inline]
    pub(super) fn cofacets(&self, place: Place) -> impl Iterator<Item = (Way, Place)> {
        self.beside(place, false)
    }

    /// Whether the facet that lies this way from a cube is negative in its boundary. See [`face`].
    #[inline]
    pub(super) fn is_negative(&self, place: Place, way: Way) -> bool {
        let axis = way / 2;
        let is_lower = way.is_multiple_of(2) != (place[axis] + 1 == 2 * self.counts[axis]);
        is_lower != (place[axis + 1..].iter().sum::<u32>() % 2 == 1)
    }

    /// The sides of a cube, from its last axis to its first.
    #[inline]
    pub(super) fn lengths(&self, place: Place) -> impl Iterator<Item = f64> {
        (0..3).filter(move |&axis| place[axis] % 2 == 1).map(|axis| self.axes[axis].spacing)
    }

    /// A number for each cube of one dimension, below [`Self::slot_count`].
    #[inline]
    pub(super) fn slot(&self, place: Place) -> usize {
        // Either one axis runs, or at most one does not.
        let odd_one = place[..self.dim].iter().position(|at| (at % 2 == 1) == (dim_of(place) == 1));
        self.dim * self.start(place) as usize + odd_one.unwrap_or(0)
    }

    pub(super) fn slot_count(&self) -> usize {
        self.dim * self.vertex_count()
    }
}

#[inline]
pub(super) fn dim_of([x, y, z]: Place) -> usize {
    (x % 2 + y % 2 + z % 2) as usize
}

/// Whether the first cube has a lower rank than the second.
#[inline]
pub(super) fn enters_before(first: Key, second: Key) -> bool {
    first >> RANK_SHIFT < second >> RANK_SHIFT
}

/// Face 2i is the upper along the cube's axis i, and face 2i + 1 the lower. Each comes with whether it is negative.
pub(super) fn face(corners: &[u32], at: usize) -> (Corners, bool) {
    let (bit, is_lower) = (corners.len() >> (at / 2 + 1), at % 2 == 1);
    let own = corners.iter().enumerate().filter(|(place, _)| (place & bit == 0) == is_lower);
    (own.map(|(_, &corner)| corner).collect(), is_lower != (at / 2 % 2 == 1))
}
