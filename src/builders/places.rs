//! Points that only rounding keeps apart, as the periods of a sampled signal or the two sides of a mesh's seam.

use rayon::prelude::*;

use crate::complex::{Metric, Points};

/// Computed points within this share of the cloud's size are in one place.
const SAME_PLACE: f64 = 1e-11;

/// Pairs that are measured for the size of a cloud.
const SAMPLE: u64 = 256;

/// A point is compared with this many places at most, so that no layout takes quadratic time.
const MOST_COMPARED: usize = 32;

/// The greatest difference of two points in any column.
fn separation(points: &Points, a: u32, b: u32) -> f64 {
    points.row(a).iter().zip(points.row(b)).map(|(x, y)| (x - y).abs()).fold(0.0, f64::max)
}

/// The lower quartile of the separations, on which a few outliers have no effect. It is 0 if all points coincide.
pub(super) fn typical_separation(points: &Points) -> f64 {
    let pick = |seed: u64| (xxhash_rust::xxh3::xxh3_64(&seed.to_le_bytes()) % points.len().max(1) as u64) as u32;
    let pairs = (0..SAMPLE).map(|at| (pick(2 * at), pick(2 * at + 1))).filter(|(a, b)| a != b);
    let mut separations: Vec<f64> = pairs.map(|(a, b)| separation(points, a, b)).filter(|&gap| gap > 0.0).collect();
    separations.sort_unstable_by(f64::total_cmp);
    separations.get(separations.len() / 4).copied().unwrap_or(0.0)
}

/// For each point, the first that is in its place, up to `tolerance` in every column.
pub(super) fn first_in_place(points: &Points, tolerance: f64) -> Vec<u32> {
    // Along a skew direction, near points are near, and few others are, even in a lattice.
    let direction: Vec<f64> = (0..points.columns).map(|column| (column as f64 + 1.0).sin()).collect();
    let height = |point: u32| -> f64 {
        let offsets = points.row(point).iter().zip(points.row(0)).map(|(x, origin)| x - origin);
        offsets.zip(&direction).map(|(x, share)| x * share).sum()
    };
    let count = points.len() as u32;
    let mut order: Vec<(f64, u32)> = (0..count).into_par_iter().map(|point| (height(point), point)).collect();
    order.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut firsts, reach): (Vec<u32>, _) = ((0..count).collect(), tolerance * points.columns as f64);
    for level in order.chunk_by_mut(|a, b| b.0 - a.0 <= reach).filter(|level| level.len() > 1) {
        level.sort_unstable_by_key(|&(_, point)| point);
        let mut places: Vec<u32> = Vec::new();
        for &(_, point) in &*level {
            match places.iter().take(MOST_COMPARED).find(|&&place| separation(points, place, point) <= tolerance) {
                Some(&place) => firsts[point as usize] = place,
                None => places.push(point),
            }
        }
    }
    firsts
}

/// The same points, where each has the very coordinates of the first in its place.
pub(super) fn snapped(points: Points) -> Points {
    if points.metric == Metric::Hamming {
        return points;
    }
    let firsts = first_in_place(&points, SAME_PLACE * typical_separation(&points));
    if (0..).zip(&firsts).all(|(point, &first)| point == first) {
        return points;
    }
    let coordinates: Vec<f64> = firsts.iter().flat_map(|&first| points.row(first)).copied().collect();
    Points { coordinates: coordinates.into(), ..points }
}
