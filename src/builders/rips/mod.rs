//! Vietoris–Rips filtrations, kept as their edges and cut at the enclosing radius.

mod density;
mod distances;
mod edges;
mod landmarks;
mod lanes;
mod nearest;
mod neighbours;
mod rounding;
mod scan;
mod screen;
mod tally;

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

pub(super) use density::{neighbour_distances, neighbour_distances_near_cut};
pub(crate) use distances::{Among, Distances, Half, Matrix, Sequences, Triangle};
pub(crate) use edges::Edge;
use edges::{BATCH, Tie, flag_filtration};
pub(super) use edges::{key_of, value_of};
pub(crate) use landmarks::Landmarks;
use lanes::Lanes;
pub(crate) use nearest::{NearestPoints, NearestSoFar};
use neighbours::KdTree;
pub(crate) use rounding::Rounding;

use super::Limits;
use super::places::snapped;
use crate::complex::{Filtration, Points};
use crate::error::Result;
use crate::observer::Observer;

/// Rows that are measured to estimate the number of edges.
const SAMPLE: usize = 32;

/// How far a Rips filtration goes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rips {
    /// The top dimension of homology.
    pub dim: usize,
    /// The greatest value kept.
    pub threshold: Option<f64>,
    pub limits: Limits,
}

impl Rips {
    fn cut(&self) -> f64 {
        self.threshold.unwrap_or(f64::MAX).min(f64::MAX)
    }

    /// The filtration of a point cloud, which it keeps.
    pub(crate) fn of_points(&self, points: Points, observer: &dyn Observer) -> Result<Filtration> {
        points.check()?;
        let count = points.len();
        self.limits.admit_points(count, self.dim)?;
        let points = snapped(points);
        let lanes = Lanes::new(&points, (0..count as u32).collect());
        let expected = self.admit(&lanes)?;
        let (radius, rounding) = (enclosing_radius(&lanes, self.cut()), Rounding::of(&points));
        let cut = (radius + rounding.tolerance(radius)).min(f64::MAX);
        let mut batches = if expected < count * count / 16 {
            drop(lanes);
            let tree = KdTree::new(&points);
            let leaves = (BATCH * tree.leaves() / (expected + count)).clamp(1, tree.leaves().div_ceil(16));
            let tasks = (0..tree.leaves()).step_by(leaves).map(|first| first..tree.leaves().min(first + leaves));
            self.gather(tasks.collect(), |leaves| tree.edges(leaves, cut, self.limits.edges), observer)?
        } else {
            self.gather(bands(count, expected), |rows| edges_of(&lanes, rows, cut, self.limits.edges), observer)?
        };
        if cut > self.cut() {
            // Only rounding has put these past the threshold.
            let late = batches.par_iter_mut().flatten_iter().filter(|edge| edge.value() > self.cut());
            late.for_each(|edge| *edge = edge.with_value(self.cut()));
        }
        Ok(Filtration { points: Some(points), ..self.finish(batches, vec![0.0; count], &|edges| rounding.tie(edges)) })
    }

    /// The filtration of a distance matrix. Vertices are born at 0, or at their `births`; no
    /// distance may be NaN or below the birth of either of its ends.
    pub(crate) fn of_distances(
        &self,
        distances: &dyn Distances,
        births: Option<Vec<f64>>,
        observer: &dyn Observer,
    ) -> Result<Filtration> {
        let births = births.unwrap_or_else(|| vec![0.0; distances.count()]);
        Ok(self.finish(self.edges_among(distances, observer)?, births, &|_| {}))
    }

    /// The same for a stored matrix, whose memory is free again before the edges are sorted.
    pub(crate) fn of_matrix(&self, mut matrix: Matrix, observer: &dyn Observer) -> Result<Filtration> {
        let births = matrix.births.take().unwrap_or_else(|| vec![0.0; matrix.rows.len()]);
        let batches = self.edges_among(&matrix.triangle(), observer)?;
        drop(matrix);
        Ok(self.finish(batches, births, &|_| {}))
    }

    fn edges_among(&self, distances: &dyn Distances, observer: &dyn Observer) -> Result<Vec<Vec<Edge>>> {
        let count = distances.count();
        self.limits.admit_points(count, self.dim)?;
        let expected = self.admit(distances)?;
        let cut = enclosing_radius(distances, self.cut());
        self.gather(bands(count, expected), |rows| edges_of(distances, rows, cut, self.limits.edges), observer)
    }

    /// The flag filtration of a graph, with a birth for each vertex. Edges must be distinct, and
    /// no earlier than their ends.
    pub(crate) fn of_graph(&self, edges: &[Edge], births: Vec<f64>) -> Result<Filtration> {
        self.limits.admit_points(births.len(), self.dim)?;
        let within = |part: &[Edge]| part.iter().copied().filter(|edge| edge.value() <= self.cut()).collect();
        let batches: Vec<Vec<Edge>> = edges.par_chunks(BATCH).map(within).collect();
        self.limits.admit_listed_edges(batches.iter().map(Vec::len).sum(), self.threshold)?;
        Ok(self.finish(batches, births, &|_| {}))
    }

    /// Estimates the number of edges from a few rows, and refuses at once if that is far too many.
    fn admit(&self, distances: &dyn Distances) -> Result<usize> {
        let count = distances.count();
        let pairs = count * (count - 1) / 2;
        if self.threshold.is_none() {
            return self.limits.admit_edges(pairs, "up to ", None).map(|()| pairs);
        }
        let (rows, mut buffer) = (count.min(SAMPLE), Vec::new());
        let degree = |row: usize| {
            let distances = distances.row((2 * row + 1) * count / (2 * rows), 0, &mut buffer);
            distances.iter().filter(|&&distance| distance <= self.cut()).count().saturating_sub(1)
        };
        let expected = (0..rows).map(degree).sum::<usize>() / 2 * count / rows;
        if expected / 2 > self.limits.edges {
            self.limits.admit_edges(expected, "about ", self.threshold)?;
        }
        Ok(expected)
    }

    /// Runs the tasks that find edges, and stops them once there are too many.
    fn gather(
        &self,
        tasks: Vec<Range<usize>>,
        find: impl Fn(Range<usize>) -> Vec<Edge> + Sync,
        observer: &dyn Observer,
    ) -> Result<Vec<Vec<Edge>>> {
        let total = AtomicUsize::new(0);
        observer.begin("edges", tasks.len());
        let run = |task| {
            let edges = find(task);
            observer.advance(1);
            let within = total.fetch_add(edges.len(), Relaxed) + edges.len() <= self.limits.edges;
            within.then_some(edges)
        };
        let batches: Option<_> = tasks.into_par_iter().with_max_len(1).map(run).collect();
        batches.ok_or_else(|| self.limits.too_many_edges(self.limits.edges, "more than ", self.threshold))
    }

    fn finish(&self, batches: Vec<Vec<Edge>>, mut births: Vec<f64>, tie: Tie) -> Filtration {
        births.iter_mut().filter(|birth| **birth > self.cut()).for_each(|birth| *birth = f64::INFINITY);
        Filtration { threshold: self.threshold, ..flag_filtration(batches, &births, self.dim, tie) }
    }
}

/// Divides the rows of the upper triangle into tasks of about equal work.
fn bands(count: usize, expected: usize) -> Vec<Range<usize>> {
    let pairs = count * (count - 1) / 2;
    let share = pairs / (expected / BATCH).max(8);
    let (mut bands, mut first, mut entries) = (Vec::new(), 0, 0);
    for row in 0..count {
        entries += count - 1 - row;
        if entries > share || row == count - 1 {
            bands.push(first..row + 1);
            (first, entries) = (row + 1, 0);
        }
    }
    bands
}

/// The edges up to `cut` from these rows to later ones, in lexicographic order. Gives up soon after
/// finding more than `most`.
fn edges_of(distances: &dyn Distances, rows: Range<usize>, cut: f64, most: usize) -> Vec<Edge> {
    let pairs: usize = rows.clone().map(|a| distances.count() - 1 - a).sum();
    let (mut buffer, mut kept) = (Vec::new(), vec![0; distances.count()]);
    let mut edges = Vec::with_capacity(pairs.min(2 * BATCH));
    for a in rows {
        if edges.len() > most {
            break;
        }
        // Every column is written and only those within the cut are kept, which needs no branch.
        let (row, mut count) = (distances.row(a, a + 1, &mut buffer), 0);
        for (at, &distance) in (0u32..).zip(row) {
            kept[count] = at;
            count += usize::from(distance <= cut);
        }
        edges.extend(kept[..count].iter().map(|&at| Edge::new(row[at as usize], a as u32, a as u32 + 1 + at)));
    }
    edges.shrink_to_fit();
    edges
}

/// min(`ceiling`, min_a max_b d(a, b)). From there on the complex is a cone, and no bar changes.
///
/// Each row that is measured bounds every other row's maximum from below, by symmetry. So rows are
/// taken in turn from the middle and from the far side, until no other can do better.
fn enclosing_radius(distances: &dyn Distances, ceiling: f64) -> f64 {
    let (mut radius, mut buffer) = (ceiling, Vec::new());
    let mut measured = vec![false; distances.count()];
    let mut open: Vec<(usize, f64)> = (0..distances.count()).map(|a| (a, f64::MIN)).collect();
    let mut farthest = None;
    loop {
        if open.is_empty() {
            return radius;
        }
        let most_central = || open.iter().min_by(|a, b| a.1.total_cmp(&b.1)).map(|least| least.0);
        let Some(a) = farthest.or_else(most_central) else { return radius };
        let row = distances.row(a, 0, &mut buffer);
        let reach = row.iter().copied().fold(f64::MIN, f64::max);
        (radius, measured[a]) = (radius.min(reach), true);
        open.retain_mut(|(b, bound)| {
            *bound = bound.max(row[*b]);
            *b != a && *bound < radius
        });
        farthest = row.iter().position(|&distance| distance == reach).filter(|&b| farthest.is_none() && !measured[b]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_radius_is_the_least_greatest_distance() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..300 {
            let count = rng.usize(2..20);
            let draw = |_| if rng.u8(..40) == 0 { f64::INFINITY } else { f64::from(rng.u8(..30)) };
            let entries: Vec<f64> = (0..count * (count - 1) / 2).map(draw).collect();
            let entry = |a: usize, b: usize| entries[a.max(b) * (a.max(b) - 1) / 2 + a.min(b)];
            let reach = |a| (0..count).filter(|&b| b != a).map(|b| entry(a, b)).fold(0.0, f64::max);
            let expected = (0..count).map(reach).fold(27.0, f64::min);
            let upper: Vec<f64> = (0..count).flat_map(|a| (a + 1..count).map(move |b| entry(a, b))).collect();
            for triangle in [Triangle::lower(&entries), Triangle::upper(&upper)] {
                assert_eq!(enclosing_radius(&triangle.unwrap(), 27.0), expected);
            }
        }
    }
}
