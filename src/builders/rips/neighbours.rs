//! The pairs of points within a threshold, by a k-d tree whose leaves are blocks of lanes.

use std::ops::Range;

use rayon::prelude::*;

use super::edges::Edge;
use super::lanes::{LANES, Lanes, square};
use crate::complex::lattice::{Vector, dot, vector_of};
use crate::complex::{Lattice, Metric, Points};

/// Room for rounding, as a share of the size of the coordinates. The tree only rules pairs out,
/// so this changes no result.
const SLACK: f64 = 1e-12;

/// Points from which a node's widest column is judged. A leaf is sampled whole, and so gets its true box.
const SAMPLE: usize = 2 * LANES;

pub(super) struct KdTree<'a> {
    pub points: &'a Points,
    /// For each column of the chart, the length after which it wraps; or nothing.
    period: Vec<f64>,
    chart: Vec<f64>,
    /// For each node and each column, the least and the greatest chart coordinate. A node over
    /// `n` leaves takes `2n - 1` places: its own, then its first half's, then its second half's.
    boxes: Vec<[f64; 2]>,
    /// The points by leaf. Leaf `l` has `order[l * LANES..]`.
    pub lanes: Lanes<'a>,
    /// How far the chart may be off, in any column.
    slack: f64,
}

impl<'a> KdTree<'a> {
    pub(super) fn new(points: &'a Points) -> Self {
        Self::among(points, &(0..points.len() as u32).collect::<Vec<_>>())
    }

    /// The tree of just these `rows`, of which there is at least one. Any point can still be measured against it.
    pub(super) fn among(points: &'a Points, rows: &[u32]) -> Self {
        let mut boxes = vec![[0.0; 2]; (2 * rows.len().div_ceil(LANES) - 1) * points.columns];
        let (chart, period) = chart(points);
        let order = leaves(&chart, points.columns, rows, &mut boxes);
        let sizes = points.coordinates.iter().chain(&period).map(|x| x.abs()).filter(|x| x.is_finite());
        let slack = if period.is_empty() { 0.0 } else { SLACK * sizes.fold(0.0, f64::max) };
        Self { points, period, chart, lanes: Lanes::new(points, order), boxes, slack }
    }

    pub(super) fn leaves(&self) -> usize {
        self.lanes.order.len().div_ceil(LANES)
    }

    /// The edges up to `threshold` between these leaves and those that do not come before them.
    /// Gives up soon after finding more than `most`.
    pub(super) fn edges(&self, leaves: Range<usize>, threshold: f64, most: usize) -> Vec<Edge> {
        let (mut edges, mut near, mut block) = (Vec::new(), Vec::new(), [[0.0; LANES]]);
        for leaf in leaves {
            if edges.len() > most {
                break;
            }
            near.clear();
            self.search(0, 0..self.leaves(), (leaf, self.bounds(self.node_of(leaf))), threshold, &mut near);
            for (lane, &a) in self.members(leaf).iter().enumerate() {
                for &other in &near {
                    self.lanes.measure(a, other, &mut block);
                    let pairs = self.members(other).iter().zip(block[0]).skip(if other == leaf { lane + 1 } else { 0 });
                    edges.extend(pairs.filter(|pair| pair.1 <= threshold).map(|(&b, value)| Edge::new(value, a, b)));
                }
            }
        }
        edges.shrink_to_fit();
        edges
    }

    pub(super) fn members(&self, leaf: usize) -> &[u32] {
        &self.lanes.order[leaf * LANES..self.lanes.order.len().min((leaf + 1) * LANES)]
    }

    /// Where a point is in the chart.
    pub(super) fn place_of(&self, point: u32) -> &[f64] {
        &self.chart[point as usize * self.points.columns..][..self.points.columns]
    }

    /// The box that holds just this point.
    pub(super) fn box_of(&self, point: u32) -> Vec<[f64; 2]> {
        self.place_of(point).iter().map(|&x| [x, x]).collect()
    }

    /// Under the Euclidean metric or the cosine, points within `distance` have no greater squared gap in the chart.
    pub(super) fn squared_chord(&self, distance: f64) -> f64 {
        match self.points.metric {
            Metric::Cosine => 2.0 * (distance + SLACK * self.points.columns as f64),
            _ => distance * distance,
        }
    }

    pub(super) fn bounds(&self, node: usize) -> &[[f64; 2]] {
        &self.boxes[node * self.points.columns..][..self.points.columns]
    }

    fn node_of(&self, mut leaf: usize) -> usize {
        let (mut node, mut count) = (0, self.leaves());
        while count > 1 {
            let half = count / 2;
            (node, leaf, count) =
                if leaf < half { (node + 1, leaf, half) } else { (node + 2 * half, leaf - half, count - half) };
        }
        node
    }

    /// Lists the leaves under `node`, from the query's own on, that may come within `threshold` of it.
    fn search(
        &self,
        node: usize,
        leaves: Range<usize>,
        query: (usize, &[[f64; 2]]),
        threshold: f64,
        near: &mut Vec<usize>,
    ) {
        if leaves.end <= query.0 || self.least_distance(self.bounds(node), query.1) > threshold {
            return;
        }
        match leaves.len() / 2 {
            0 => near.push(leaves.start),
            half => {
                self.search(node + 1, leaves.start..leaves.start + half, query, threshold, near);
                self.search(node + 2 * half, leaves.start + half..leaves.end, query, threshold, near);
            }
        }
    }

    /// No two points of these boxes are closer than this. Rounding is monotone, so the bound holds
    /// in floats too.
    pub(super) fn least_distance(&self, a: &[[f64; 2]], b: &[[f64; 2]]) -> f64 {
        let gaps = a.iter().zip(b).enumerate().map(|(column, (a, b))| {
            let (direct, span) = ((a[0] - b[1]).max(b[0] - a[1]), (a[1] - b[0]).max(b[1] - a[0]));
            let gap = self.period.get(column).map_or(direct, |period| direct.min(period - span));
            (gap - self.slack).max(0.0)
        });
        match self.points.metric {
            // The faces of a tilted cell are not at right angles, so their gaps do not add up.
            _ if self.points.lattice.is_some() => gaps.fold(0.0, f64::max),
            Metric::Euclidean => gaps.map(|gap| gap * gap).sum::<f64>().sqrt(),
            Metric::Manhattan => gaps.sum(),
            Metric::Chebyshev => gaps.fold(0.0, f64::max),
            Metric::Hamming => gaps.filter(|&gap| gap != 0.0).count() as f64,
            // On the unit sphere, 1 - cos is half the square of the chord.
            Metric::Cosine => gaps.map(|gap| gap * gap).sum::<f64>() / 2.0 - SLACK * a.len() as f64,
        }
    }
}

/// Coordinates in which near points are near, and their periods: within one box, across the faces
/// of a tilted cell, or on the unit sphere.
fn chart(points: &Points) -> (Vec<f64>, Vec<f64>) {
    let (mut chart, faces) = (points.coordinates.to_vec(), points.lattice.as_ref().map(Lattice::faces));
    let period = faces.map_or(points.period.clone(), |faces| faces.map(|(_, height)| height).to_vec());
    chart.par_chunks_mut(points.columns).with_min_len(4096).for_each(|row| {
        if points.metric == Metric::Cosine {
            let norm = square(row).sqrt();
            row.iter_mut().for_each(|x| *x /= norm);
        }
        if let Some(faces) = faces {
            let point = vector_of(row);
            row.iter_mut().zip(faces).for_each(|(x, (normal, _))| *x = dot(point, normal));
        }
        let wrapped = row.iter_mut().zip(&period).filter(|(_, period)| period.is_finite());
        wrapped.for_each(|(x, &period)| *x = x.rem_euclid(period));
    });
    (chart, period)
}

/// These `rows` by leaf, with the `boxes` filled in.
fn leaves(chart: &[f64], columns: usize, rows: &[u32], boxes: &mut [[f64; 2]]) -> Vec<u32> {
    let rows = rows.par_iter().map(|&point| (&chart[point as usize * columns..][..columns], point));
    if columns > 3 {
        let mut members: Vec<(&[f64], u32)> = rows.collect();
        split(columns, &mut members, boxes);
        return members.iter().map(|member| member.1).collect();
    }
    // Few coordinates travel with their point, which spares a cache miss for each comparison.
    let mut members: Vec<(Vector, u32)> = rows.map(|(row, point)| (vector_of(row), point)).collect();
    split(columns, &mut members, boxes);
    members.iter().map(|member| member.1).collect()
}

/// Orders `members` into leaves by halving the column in which a sample of them is widest.
fn split<R: AsRef<[f64]> + Send>(columns: usize, members: &mut [(R, u32)], boxes: &mut [[f64; 2]]) {
    let (own, below) = boxes.split_at_mut(columns);
    own.fill([f64::INFINITY, f64::NEG_INFINITY]);
    for (row, _) in members.iter().step_by(members.len().div_ceil(SAMPLE)) {
        own.iter_mut().zip(row.as_ref()).for_each(|(ends, &x)| *ends = [ends[0].min(x), ends[1].max(x)]);
    }
    let half = members.len().div_ceil(LANES) / 2;
    if half == 0 {
        return;
    }
    let width = |column: usize| own[column][1] - own[column][0];
    let widest = (0..columns).max_by(|&a, &b| width(a).total_cmp(&width(b))).unwrap_or(0);
    members.select_nth_unstable_by(half * LANES, |a, b| a.0.as_ref()[widest].total_cmp(&b.0.as_ref()[widest]));
    let (members, boxes) = (members.split_at_mut(half * LANES), below.split_at_mut((2 * half - 1) * columns));
    rayon::join(|| split(columns, members.0, boxes.0), || split(columns, members.1, boxes.1));
    for (ends, (first, second)) in own.iter_mut().zip(boxes.0.iter().zip(&*boxes.1)) {
        *ends = [first[0].min(second[0]), first[1].max(second[1])];
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    /// The clouds of the lanes' test, and some of them in tilted cells of each rank.
    pub(in crate::builders) fn clouds(count: usize) -> Vec<Points> {
        let mut clouds = super::super::lanes::tests::clouds(count);
        let cell = [[5.0, 1.0, 0.0], [9.0, 6.0, 0.0], [-2.0, 3.0, 4.5]];
        for (cloud, rank) in [(0, 1), (0, 2), (0, 3), (1, 3)] {
            clouds.push(Points { lattice: Lattice::new(&cell[..rank]), ..clouds[cloud].clone() });
        }
        for rank in [1, 2] {
            let flat = Points::new(clouds[0].coordinates[..2 * count].to_vec(), 2, Metric::Euclidean);
            clouds.push(Points { lattice: Lattice::new(&cell[..rank]), ..flat });
        }
        clouds
    }

    #[test]
    fn the_tree_finds_exactly_the_pairs_within_the_threshold() {
        for points in clouds(300) {
            let pairs = (0..300).flat_map(|b| (0..b).map(move |a| (a, b)));
            let mut all: Vec<Edge> = pairs.map(|(a, b)| Edge::new(points.distance(a, b), a, b)).collect();
            all.sort_unstable();
            let tree = KdTree::new(&points);
            for threshold in [0.0, all[100].value(), all[3000].value()] {
                let mut found = tree.edges(0..tree.leaves(), threshold, usize::MAX);
                found.sort_unstable();
                let within = all.partition_point(|edge| edge.value() <= threshold);
                assert!(found == all[..within], "{:?} {:?} {threshold}", points.metric, points.period);
            }
        }
    }
}
