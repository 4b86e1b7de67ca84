//! The k nearest neighbours of a point, by branch and bound on a k-d tree (Friedman, Bentley and Finkel, 1977).
//!
//! The nearer half of a node is searched first, and a node is skipped if its box is farther than the k-th best so far.

use std::ops::Range;

use super::lanes::LANES;
use super::neighbours::KdTree;
use crate::complex::Points;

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
        let mut search = Search { tree: &self.0, point, place: self.0.box_of(point), count, found: Vec::new() };
        if count > 0 {
            search.under(0, 0..self.0.leaves());
        }
        search.found
    }
}

struct Search<'a> {
    tree: &'a KdTree<'a>,
    point: u32,
    place: Vec<[f64; 2]>,
    count: usize,
    /// The best so far, ascending, and at most `count` of them.
    found: Vec<(f64, u32)>,
}

impl Search<'_> {
    /// The distance beyond which no point is wanted.
    fn reach(&self) -> f64 {
        self.found.get(self.count - 1).map_or(f64::INFINITY, |worst| worst.0)
    }

    fn under(&mut self, node: usize, leaves: Range<usize>) {
        let half = leaves.len() / 2;
        if half == 0 {
            return self.measure(leaves.start);
        }
        let middle = leaves.start + half;
        let mut halves = [(node + 1, leaves.start..middle), (node + 2 * half, middle..leaves.end)]
            .map(|(node, leaves)| (self.tree.least_distance(self.tree.bounds(node), &self.place), node, leaves));
        if halves[1].0 < halves[0].0 {
            halves.swap(0, 1);
        }
        for (least, node, leaves) in halves {
            if least <= self.reach() {
                self.under(node, leaves);
            }
        }
    }

    fn measure(&mut self, leaf: usize) {
        let mut block = [[0.0; LANES]];
        self.tree.lanes.measure(self.point, leaf, &mut block);
        for neighbour in block[0].into_iter().zip(self.tree.members(leaf).iter().copied()) {
            if neighbour.0 <= self.reach() {
                let place = self.found.partition_point(|&better| better < neighbour);
                self.found.insert(place, neighbour);
                self.found.truncate(self.count);
            }
        }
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
