//! Classical multidimensional scaling from landmarks (de Silva and Tenenbaum). On Euclidean
//! distances it is the projection on the landmarks' principal axes.

use nalgebra::DMatrix;

use crate::complex::lattice::{cross, plus, vector_of};

pub(crate) type Place = [f64; 3];

/// Axes with less than this share of the first one's variance are noise.
const FLAT: f64 = 1e-9;

/// Where a point lies along the first three axes, and how far it is from the landmarks' centre.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scaled {
    pub place: Place,
    pub radius: f64,
}

/// `distances[i][p]` is the distance from landmark `i`, which is point `landmarks[i]`, to point `p`.
/// An infinite one counts as twice the greatest finite one.
pub(super) fn scale(landmarks: &[usize], distances: &[Vec<f64>]) -> Vec<Scaled> {
    let unit = distances.iter().flatten().copied().filter(|d| d.is_finite()).fold(f64::MIN_POSITIVE, f64::max);
    let square = |i: usize, p: usize| (distances[i][p] / unit).min(2.0).powi(2);
    let between = |i: usize, j: usize| square(i, landmarks[j]).midpoint(square(j, landmarks[i]));
    let count = landmarks.len();
    let means: Vec<f64> = (0..count).map(|i| (0..count).map(|j| between(i, j)).sum::<f64>() / count as f64).collect();
    let mean = means.iter().sum::<f64>() / count as f64;
    let product = |i: usize, j: usize| (means[i] + means[j] - mean - between(i, j)) / 2.0;
    let axes = principal_axes(DMatrix::from_fn(count, count, product));
    let locate = |p: usize| {
        let (mut place, mut total) = ([0.0; 3], 0.0);
        for (i, own_mean) in means.iter().enumerate() {
            let square = square(i, p);
            total += square;
            for (coordinate, axis) in place.iter_mut().zip(&axes) {
                *coordinate += axis[i] * (own_mean - square) / 2.0 * unit;
            }
        }
        Scaled { place, radius: (total / count as f64 - mean / 2.0).max(0.0).sqrt() * unit }
    };
    (0..distances[0].len()).map(locate).collect()
}

/// Up to three leading eigenvectors of a Gram matrix, each over the root of its eigenvalue.
fn principal_axes(gram: DMatrix<f64>) -> Vec<Vec<f64>> {
    let pairs = eigenpairs(gram);
    let least = (FLAT * pairs[0].0).max(0.0);
    let leading = pairs.into_iter().take(3).filter(|(value, _)| *value > least);
    leading.map(|(value, vector)| vector.iter().map(|x| x / value.sqrt()).collect()).collect()
}

/// Three unit vectors at right angles, from the one along which the places spread most about `centre`.
pub(in crate::plot) fn principal_directions(places: &[Place], centre: Place) -> [Place; 3] {
    let spokes: Vec<Place> = places.iter().map(|&place| plus(place, -1.0, centre)).collect();
    let unit = spokes.as_flattened().iter().fold(f64::MIN_POSITIVE, |most, x| x.abs().max(most));
    let moment = |i: usize, j: usize| spokes.iter().map(|spoke| (spoke[i] / unit) * (spoke[j] / unit)).sum();
    let pairs = eigenpairs(DMatrix::from_fn(3, 3, moment));
    let [first, second] = [0, 1].map(|at| vector_of(&pairs[at].1));
    [first, second, cross(first, second)]
}

/// The eigenvalues of a symmetric matrix, from the greatest down, each with its eigenvector.
fn eigenpairs(matrix: DMatrix<f64>) -> Vec<(f64, Vec<f64>)> {
    let eigen = matrix.symmetric_eigen();
    let vectors = eigen.eigenvectors.column_iter().map(|vector| vector.iter().copied().collect());
    let mut pairs: Vec<_> = eigen.eigenvalues.iter().copied().zip(vectors).collect();
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    pairs
}

/// At most `most` of `0..count`, spread by the golden ratio so that no pattern in the order shows.
pub(super) fn sample(count: usize, most: usize) -> Vec<usize> {
    if count <= most {
        return (0..count).collect();
    }
    let golden = (5f64.sqrt() - 1.0) / 2.0;
    distinct((0..most).map(|i| ((i as f64 * golden).fract() * count as f64) as usize).collect())
}

/// A [`sample`] of some items, in their order.
pub(in crate::plot) fn thinned<T: Copy>(items: &[T], most: usize) -> Vec<T> {
    sample(items.len(), most).into_iter().map(|at| items[at]).collect()
}

pub(in crate::plot) fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::complex::lattice::dot;

    /// Points of a small lattice, so that eigenvalues are often repeated or zero.
    #[test]
    fn scaling_keeps_the_distances_of_points_in_space() {
        let mut rng = fastrand::Rng::with_seed(1);
        let distance = |a: Place, b: Place| dot(plus(a, -1.0, b), plus(a, -1.0, b)).sqrt();
        for _ in 0..1000 {
            let sides = [rng.u8(1..5), rng.u8(1..4), rng.u8(1..3)];
            let points: Vec<Place> = (0..rng.usize(1..20)).map(|_| sides.map(|side| rng.u8(..side).into())).collect();
            let distances: Vec<Vec<f64>> =
                points.iter().map(|&a| points.iter().map(|&b| distance(a, b)).collect()).collect();
            let scaled = scale(&Vec::from_iter(0..points.len()), &distances);
            for (i, j) in (0..points.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
                assert!((distance(scaled[i].place, scaled[j].place) - distances[i][j]).abs() < 1e-6, "{points:?}");
            }
        }
    }
}
