//! Farthest-point sampling (Gonzalez, 1985): from point 0 on, each landmark is the first of the points that are
//! farthest from all landmarks so far.

use super::distances::Distances;
use super::lanes::{Block, LANES, Lanes};
use super::neighbours::KdTree;
use crate::complex::Points;
use crate::observer::Observer;

/// Stands for a landmark's own distance, so that it is not chosen again even among duplicates.
const CHOSEN: f64 = f64::NEG_INFINITY;

/// For this many landmarks, measuring every point is quicker than making a tree.
const FEW: usize = 16;

/// Leaves that are worth a second thread.
const TASK: usize = 1 << 11;

pub(crate) struct Landmarks {
    /// Ascending.
    pub points: Vec<u32>,
    /// No point is farther than this from a landmark.
    pub radius: f64,
}

/// A point, with its distance from the landmarks.
type Candidate = (f64, u32);

fn farther(a: Candidate, b: Candidate) -> Candidate {
    if b.0 > a.0 || b.0 == a.0 && b.1 < a.1 { b } else { a }
}

impl Landmarks {
    /// `add` takes a landmark into account, and gives the farthest point.
    fn choose(count: usize, observer: &dyn Observer, mut add: impl FnMut(u32) -> Candidate) -> Self {
        let (mut points, mut next) = (Vec::new(), (f64::INFINITY, 0));
        observer.begin("landmarks", count);
        while points.len() < count {
            points.push(next.1);
            next = add(next.1);
            observer.advance(1);
        }
        points.sort_unstable();
        Self { points, radius: next.0.max(0.0) }
    }

    /// At most `count` of them. `see` is shown each, with its distances from all the points.
    pub(crate) fn of_distances(
        distances: &dyn Distances,
        count: usize,
        mut see: impl FnMut(u32, &[f64]),
        observer: &dyn Observer,
    ) -> Self {
        let (mut nearest, mut buffer) = (vec![f64::INFINITY; distances.count()], Vec::new());
        Self::choose(count.min(nearest.len()), observer, |landmark| {
            nearest[landmark as usize] = CHOSEN;
            let row = distances.row(landmark as usize, 0, &mut buffer);
            see(landmark, row);
            nearest.iter_mut().zip(row).for_each(|(nearest, &distance)| *nearest = nearest.min(distance));
            nearest.iter().copied().zip(0..).fold((CHOSEN, 0), farther)
        })
    }

    /// The same landmarks, but each is measured only against the leaves of a k-d tree that it may serve.
    pub(crate) fn of_points(points: &Points, count: usize, observer: &dyn Observer) -> Self {
        if count <= FEW {
            return Self::of_distances(
                &Lanes::new(points, (0..points.len() as u32).collect()),
                count,
                |_, _| {},
                observer,
            );
        }
        let tree = KdTree::new(points);
        let mut nearest = vec![[f64::INFINITY; LANES]; tree.leaves()];
        let mut farthest = vec![(f64::INFINITY, 0); 2 * tree.leaves() - 1];
        Self::choose(count.min(points.len()), observer, |landmark| {
            Update { tree: &tree, landmark, place: tree.box_of(landmark) }.under((0, 0), &mut farthest, &mut nearest);
            farthest[0]
        })
    }
}

struct Update<'a> {
    tree: &'a KdTree<'a>,
    landmark: u32,
    place: Vec<[f64; 2]>,
}

impl Update<'_> {
    /// Updates a node and its first leaf onwards, given the candidate of each node and the distances of each leaf.
    fn under(&self, (node, leaf): (usize, usize), farthest: &mut [Candidate], nearest: &mut [Block]) {
        let Some((own, below)) = farthest.split_first_mut() else { return };
        if self.tree.least_distance(self.tree.bounds(node), &self.place) > own.0 {
            return;
        }
        let half = nearest.len() / 2;
        if half == 0 {
            let (mut block, members) = ([[0.0; LANES]], self.tree.members(leaf));
            self.tree.lanes.measure(self.landmark, leaf, &mut block);
            for ((nearest, distance), &member) in nearest[0].iter_mut().zip(block[0]).zip(members) {
                *nearest = if member == self.landmark { CHOSEN } else { nearest.min(distance) };
            }
            *own = nearest[0].into_iter().zip(members.iter().copied()).fold((CHOSEN, 0), farther);
            return;
        }
        let (nodes, leaves) = (below.split_at_mut(2 * half - 1), nearest.split_at_mut(half));
        let mut first = || self.under((node + 1, leaf), nodes.0, leaves.0);
        let mut second = || self.under((node + 2 * half, leaf + half), nodes.1, leaves.1);
        if half < TASK {
            (first(), second())
        } else {
            rayon::join(first, second)
        };
        *own = farther(below[0], below[2 * half - 1]);
    }
}

#[cfg(test)]
mod tests {
    use super::super::neighbours::tests::clouds;
    use super::*;
    use crate::observer::Silent;

    #[test]
    fn the_tree_changes_no_landmark() {
        for (points, count) in clouds(200).into_iter().zip([1, 17, 60, 199, 300].into_iter().cycle()) {
            let plain = Landmarks::of_distances(&Lanes::new(&points, (0..200).collect()), count, |_, _| {}, &Silent);
            let fast = Landmarks::of_points(&points, count, &Silent);
            assert_eq!((fast.points, fast.radius), (plain.points, plain.radius), "{:?}", points.metric);
        }
    }
}
