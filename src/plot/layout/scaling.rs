//! Classical multidimensional scaling from landmarks (de Silva and Tenenbaum). On Euclidean
//! distances it is the projection on the landmarks' principal axes.

use crate::complex::lattice::{cross, plus, vector_of};

pub(crate) type Place = [f64; 3];

/// Axes with less than this share of the first one's variance are noise.
const FLAT: f64 = 1e-9;

/// Where a point lies along the first three axes, and how far it is from the landmarks' centre.
#[derive(Clone, Copy)]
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
    let axes = principal_axes((0..count).map(|i| (0..count).map(|j| product(i, j)).collect()).collect());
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
fn principal_axes(gram: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let mut pairs = eigenpairs(gram);
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    let least = (FLAT * pairs[0].0).max(0.0);
    let leading = pairs.into_iter().take(3).filter(|(value, _)| *value > least);
    leading.map(|(value, vector)| vector.iter().map(|x| x / value.sqrt()).collect()).collect()
}

/// Three unit vectors at right angles, from the one along which the places spread most about `centre`.
pub(in crate::plot) fn principal_directions(places: &[Place], centre: Place) -> [Place; 3] {
    let spokes: Vec<Place> = places.iter().map(|&place| plus(place, -1.0, centre)).collect();
    let unit = spokes.as_flattened().iter().fold(f64::MIN_POSITIVE, |most, x| x.abs().max(most));
    let moment = |i: usize, j: usize| spokes.iter().map(|spoke| (spoke[i] / unit) * (spoke[j] / unit)).sum();
    let mut pairs = eigenpairs((0..3).map(|i| (0..3).map(|j| moment(i, j)).collect()).collect());
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    let [first, second] = [0, 1].map(|at| vector_of(&pairs[at].1));
    [first, second, cross(first, second)]
}

/// The eigenvalues and eigenvectors of a symmetric matrix, by Jacobi's rotations.
fn eigenpairs(mut matrix: Vec<Vec<f64>>) -> Vec<(f64, Vec<f64>)> {
    let count = matrix.len();
    let negligible = 1e-12 * matrix.iter().flatten().fold(0.0, |most: f64, x| most.max(x.abs()));
    let mut vectors: Vec<Vec<f64>> = (0..count).map(|i| (0..count).map(|j| f64::from(i == j)).collect()).collect();
    let pairs = (1..count).flat_map(|q| (0..q).map(move |p| (p, q)));
    for (p, q) in std::iter::repeat_n(pairs, 12).flatten() {
        if matrix[p][q].abs() <= negligible {
            continue;
        }
        let (sin, cos) = ((2.0 * matrix[p][q] / (matrix[q][q] - matrix[p][p])).atan() / 2.0).sin_cos();
        let rotate = |x: f64, y: f64| (cos * x - sin * y, sin * x + cos * y);
        for rows in [&mut matrix, &mut vectors] {
            let (low, high) = rows.split_at_mut(q);
            low[p].iter_mut().zip(&mut high[0]).for_each(|(x, y)| (*x, *y) = rotate(*x, *y));
        }
        matrix.iter_mut().for_each(|row| (row[p], row[q]) = rotate(row[p], row[q]));
    }
    vectors.into_iter().enumerate().map(|(i, vector)| (matrix[i][i], vector)).collect()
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
