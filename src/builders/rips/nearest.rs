//! The k nearest neighbours of a point, by branch and bound on a k-d tree (Friedman, Bentley and Finkel, 1977).
//!
//! The nearer half of a node is searched first, and a node is skipped if its box is farther than the k-th best so far.

use std::ops::Range;

use super::lanes::{Block, LANES};
use super::neighbours::KdTree;
use crate::complex::{NearestVertices, Points};
use crate::observer::leave_if_stopped;

/// An index of some of the points of a cloud, under its metric and in its periodic box.
pub(crate) struct NearestPoints<'a>(KdTree<'a>);

impl<'a> NearestPoints<'a> {
    /// Indexes these `rows` of the points. There must be at least one.
    pub(crate) fn among(points: &'a Points, rows: &[u32]) -> Self {
        Self(KdTree::among(points, rows))
    }

    /// The distances and rows of the `count` indexed points that are nearest to `point`, in ascending order; or of all
    /// if there are fewer. `point` is any row of the cloud. If it is indexed, it counts as a neighbour of its own.
    pub(crate) fn nearest_to(&self, point: u32, count: usize) -> Vec<(f64, u32)> {
        let mut nearest = Nearest(vec![VACANT; count]);
        if count > 0 {
            search(&self.0, point, &mut nearest);
        }
        nearest.0.retain(|&neighbour| neighbour != VACANT);
        nearest.0
    }
}

/// For each point of a matrix, the nearest of the vertices so far. Of equally near ones, the least are taken.
pub(crate) struct NearestSoFar(Vec<[(f64, u32); NearestVertices::COUNT]>);

impl NearestSoFar {
    pub(crate) fn new(count: usize) -> Self {
        Self(vec![[VACANT; NearestVertices::COUNT]; count])
    }

    /// Takes a vertex, with its distances from all the points.
    pub(crate) fn add(&mut self, vertex: u32, row: &[f64]) {
        leave_if_stopped();
        for (best, &distance) in self.0.iter_mut().zip(row).filter(|(_, distance)| distance.is_finite()) {
            keep_if_nearer(best, (distance, vertex));
        }
    }

    pub(crate) fn finish(self) -> NearestVertices {
        NearestVertices { entries: Vec::from_iter(self.0.as_flattened().iter().map(|&(_, vertex)| vertex)).into() }
    }
}

/// What a search gathers.
pub(super) trait Collector {
    /// Whether points that are no nearer than this could still matter.
    fn wants(&self, least: f64) -> bool;

    /// Takes the points of a leaf, with their distances.
    fn offer(&mut self, distances: &Block, rows: &[u32]);
}

/// The best so far, ascending, and then the places that are still vacant.
struct Nearest(Vec<(f64, u32)>);

const VACANT: (f64, u32) = (f64::INFINITY, NearestVertices::VACANT);

/// Among a few, one pass that shifts them is quicker than a binary search and a move.
#[inline]
fn keep_if_nearer(best: &mut [(f64, u32)], neighbour: (f64, u32)) {
    let mut place = best.len() - 1;
    if neighbour < best[place] {
        while place > 0 && neighbour < best[place - 1] {
            best[place] = best[place - 1];
            place -= 1;
        }
        best[place] = neighbour;
    }
}

impl Collector for Nearest {
    fn wants(&self, least: f64) -> bool {
        least <= self.0[self.0.len() - 1].0
    }

    fn offer(&mut self, distances: &Block, rows: &[u32]) {
        for neighbour in distances.iter().copied().zip(rows.iter().copied()) {
            keep_if_nearer(&mut self.0, neighbour);
        }
    }
}

/// Offers the leaves near a point for as long as they are wanted, and says how many those were.
pub(super) fn search(tree: &KdTree, point: u32, collector: &mut impl Collector) -> usize {
    Search { tree, point, place: tree.box_of(point), collector }.under(0, 0..tree.leaves())
}

#[inline]
pub(super) fn measure_leaf(tree: &KdTree, point: u32, leaf: usize, collector: &mut impl Collector) {
    let mut block = [[0.0; LANES]];
    tree.lanes.measure(point, leaf, &mut block);
    collector.offer(&block[0], tree.members(leaf));
}

struct Search<'a, C> {
    tree: &'a KdTree<'a>,
    point: u32,
    place: Vec<[f64; 2]>,
    collector: &'a mut C,
}

impl<C: Collector> Search<'_, C> {
    fn under(&mut self, node: usize, leaves: Range<usize>) -> usize {
        let half = leaves.len() / 2;
        if half == 0 {
            measure_leaf(self.tree, self.point, leaves.start, self.collector);
            return 1;
        }
        let middle = leaves.start + half;
        let mut halves = [(node + 1, leaves.start..middle), (node + 2 * half, middle..leaves.end)]
            .map(|(node, leaves)| (self.tree.least_distance(self.tree.bounds(node), &self.place), node, leaves));
        if halves[1].0 < halves[0].0 {
            halves.swap(0, 1);
        }
        let mut measured = 0;
        for (least, node, leaves) in halves {
            if self.collector.wants(least) {
                measured += self.under(node, leaves);
            }
        }
        measured
    }
}

#[cfg(test)]
mod tests {
    use super::super::neighbours::tests::clouds;
    use super::*;

    #[test]
    fn the_nearest_points_are_those_of_a_plain_sort() {
        for (points, count) in clouds(200).into_iter().zip([1, 5, 40, 300].into_iter().cycle()) {
            let rows: Vec<u32> = (0..200).filter(|row| row % 3 != 1).collect();
            let index = NearestPoints::among(&points, &rows);
            for point in (0..200).step_by(7) {
                let mut all: Vec<(f64, u32)> = rows.iter().map(|&row| (points.distance(point, row), row)).collect();
                all.sort_by(|a, b| a.partial_cmp(b).unwrap());
                all.truncate(count);
                assert_eq!(index.nearest_to(point, count), all, "{:?} {:?}", points.metric, points.period);
            }
        }
    }
}
