//! The components and the regions of an image, from the critical cubes of its [discrete Morse gradient](Gradient)
//! alone.
//!
//! A gradient path leads from every vertex to a critical vertex, and from every top cell to a critical top cell or to
//! the outside. Those that lead to the same one form its *basin*. The invariant is that the cubes of such a path enter
//! no later than the vertex, or no earlier than the top cell, at which it starts, so a basin is never split. Union-find
//! therefore needs only the critical cubes, and no order of all the cubes.

use rustc_hash::FxHashSet;

use super::dual_merge_tree::OUTSIDE;
use crate::complex::{ABSENT, Cube, Cubes, Gradient, Rank, Simplex};
use crate::graph::union_find::UnionFind;

/// Union-find by the elder rule, on the critical vertices, or top cells if `dual`, and the critical `links` between.
/// Both come eldest first. The outside is 0, `basins` numbers some absent cells up to `last`, and the nodes follow.
/// Calls `pair(younger, elder, link)` at each merger, and gives each vertex's or cell's basin.
fn join_after(
    gradient: &Gradient,
    (mut basins, last): (Vec<u32>, usize),
    nodes: &[Cube],
    links: impl Iterator<Item = Cube>,
    dual: bool,
    mut pair: impl FnMut(usize, usize, Cube),
) -> Vec<u32> {
    let cubes = gradient.cubes;
    (last as u32 + 1..).zip(nodes).for_each(|(number, &node)| basins[cubes.vertex(node) as usize] = number);
    gradient.follow_paths(&mut basins, dual);
    let mut sets = UnionFind::new(1 + last + nodes.len());
    for link in links {
        let [a, b] = cubes.ends(link, dual).map(|end| basins[end as usize] as usize);
        if let Some(merge) = sets.union(a, b) {
            pair(merge.younger, merge.elder, link);
        }
    }
    basins
}

/// The pairs of such a union-find, in which every absent cell is outside.
pub(super) fn join(
    gradient: &Gradient,
    nodes: &[Cube],
    links: impl Iterator<Item = Cube>,
    dual: bool,
    mut pair: impl FnMut(Cube, Cube),
) {
    let basins = vec![0; gradient.cubes.count()];
    join_after(gradient, (basins, 0), nodes, links, dual, |node, _, link| pair(nodes[node - 1], link));
}

/// The cells that are joined to one across facets after the rank `horizon`, as far as `is_new`. The outside is `None`.
fn flood<'a>(
    cubes: &'a Cubes,
    first: u32,
    horizon: Rank,
    mut is_new: impl FnMut(u32) -> bool + 'a,
) -> impl Iterator<Item = Option<u32>> + 'a {
    let mut open = if is_new(first) { vec![Some(first)] } else { Vec::new() };
    std::iter::from_fn(move || {
        let Some(cell) = open.pop()? else { return Some(None) };
        for (axis, index) in cubes.indexes(cell).into_iter().enumerate().take(cubes.top()) {
            let (stride, ranks) = (cubes.strides[axis], cubes.ranks_across(Some(axis)));
            let behind = (cell, (index > 0).then(|| cell - stride));
            let ahead = (cell + stride, (index + 2 < cubes.sides[axis]).then_some(cell + stride));
            let beside = [behind, ahead].into_iter().filter(|&(face, _)| ranks[face as usize] > horizon);
            open.extend(beside.map(|(_, other)| other).filter(|other| other.is_none_or(&mut is_new)));
        }
        Some(Some(cell))
    })
}

/// The *holes*: regions of absent cells that are never joined to the outside. Gives each cell's, from 1, and a cell of
/// each.
fn holes(cubes: &Cubes) -> (Vec<u32>, Vec<u32>) {
    let (mut numbers, mut corners, mut seen) = (vec![0; cubes.count()], Vec::new(), vec![false; cubes.count()]);
    let is_cell = |cell| cubes.indexes(cell).iter().zip(cubes.sides).all(|(index, side)| index + 1 < side.max(2));
    for (first, _) in (0..).zip(cubes.ranks_across(None)).filter(|&(cell, &rank)| rank == ABSENT && is_cell(cell)) {
        let region = flood(cubes, first, ABSENT - 1, |cell| !std::mem::replace(&mut seen[cell as usize], true));
        let cells: Vec<Option<u32>> = region.collect();
        if !cells.is_empty() && !cells.contains(&None) {
            corners.push(first);
            cells.into_iter().flatten().for_each(|cell| numbers[cell as usize] = corners.len() as u32);
        }
    }
    (numbers, corners)
}

/// What a [`DualMergeTree`](super::DualMergeTree) tells of the regions, for an image that does not wrap. A root is the
/// number of a basin. The holes are basins too, and come first.
pub(crate) struct MorseRegions<'a> {
    cubes: &'a Cubes,
    /// By the least corner of a top cell.
    numbers: Vec<u32>,
    /// A corner in each hole, and the critical top cells from the last.
    holes: Vec<u32>,
    cells: Vec<Cube>,
    /// By number: the parent, and the rank of the merge facet.
    merges: Vec<(u32, Rank)>,
}

impl<'a> MorseRegions<'a> {
    pub(crate) fn of(cubes: &'a Cubes) -> Option<Self> {
        Self::recording(cubes, |_, _, _| {})
    }

    /// The same, and calls `record(child, parent, facet)` for the roots that merge at each facet, from the last facet on.
    pub(crate) fn recording(cubes: &'a Cubes, mut record: impl FnMut(usize, usize, Cube)) -> Option<Self> {
        if cubes.top() < 2 || cubes.wraps.contains(&true) {
            return None;
        }
        let gradient = Gradient::of(cubes);
        let (mut cells, facets) = (gradient.critical(cubes.top()), gradient.critical(cubes.top() - 1));
        cells.reverse();
        let (numbers, holes) = holes(cubes);
        let mut merges = vec![(0, 0); 1 + holes.len() + cells.len()];
        let pair = |child: usize, parent: usize, facet: Cube| {
            merges[child] = (parent as u32, facet.rank());
            record(child, parent, facet);
        };
        let numbers = join_after(&gradient, (numbers, holes.len()), &cells, facets.into_iter().rev(), true, pair);
        Some(Self { cubes, numbers, holes, cells, merges })
    }

    /// How many basins there are, with the outside.
    pub(crate) fn count(&self) -> usize {
        self.merges.len()
    }

    /// The basin of the cell at a vertex.
    #[inline]
    pub(crate) fn at(&self, vertex: u32) -> u32 {
        self.numbers[vertex as usize]
    }

    /// The least corner of a basin's last cell.
    pub(crate) fn corner(&self, basin: u32) -> u32 {
        let critical = |at: usize| self.cubes.vertex(self.cells[at - self.holes.len()]);
        self.holes.get(basin as usize - 1).copied().unwrap_or_else(|| critical(basin as usize - 1))
    }

    /// The cells of a root's region, when the facets up to the rank `horizon` are there.
    pub(crate) fn region(&self, root: u32, horizon: Rank) -> impl Iterator<Item = u32> + 'a {
        let mut seen = FxHashSet::default();
        flood(self.cubes, self.corner(root), horizon, move |cell| seen.insert(cell)).flatten()
    }

    pub(crate) fn parent(&self, basin: u32) -> u32 {
        self.merges[basin as usize].0
    }

    /// How many basins come after `last`.
    pub(crate) fn count_after(&self, last: Simplex) -> u32 {
        (self.holes.len() + self.cells.partition_point(|&cell| self.cubes.simplex(cell) > last)) as u32
    }

    /// The root of a basin's region when the facets up to the rank `horizon` are there, or the outside if that root is
    /// among the first `outside`.
    #[inline]
    pub(crate) fn root(&self, mut basin: u32, horizon: Rank, outside: u32) -> u32 {
        while basin > outside && self.merges[basin as usize].1 > horizon {
            basin = self.parent(basin);
        }
        if basin > outside { basin } else { OUTSIDE }
    }
}
