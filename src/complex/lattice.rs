//! The translations of a periodic cell of any shape, and the nearest image under them.
//!
//! The basis is Minkowski-reduced. Every wall of the Voronoi cell then belongs to a sum of basis
//! vectors with coefficients -1, 0 and 1, so a gap that none of those shortens is the shortest.

/// In the plane, the last coordinate is 0.
pub(crate) type Vector = [f64; 3];

/// A cell that is thinner than this share of its longest side is flat.
const THINNEST: f64 = 1e-6;

/// Squared lengths that differ by less than this share may be equal but for rounding.
const TIE: f64 = 1e-9;

/// Reduction gains digits in each round, and so does the way to the nearest image.
const MOST_ROUNDS: usize = 200;

pub(crate) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(crate) fn cross(a: Vector, b: Vector) -> Vector {
    [0, 1, 2].map(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

/// `a + factor · b`.
pub(crate) fn plus(a: Vector, factor: f64, b: Vector) -> Vector {
    [0, 1, 2].map(|i| a[i] + factor * b[i])
}

/// The sum of each vector times its count, from the first to the last.
pub(crate) fn combine(vectors: &[Vector], counts: Vector) -> Vector {
    vectors.iter().zip(counts).fold([0.0; 3], |sum, (&vector, count)| plus(sum, count, vector))
}

/// The first three coordinates of a row, with zeros for those that it lacks.
pub(crate) fn vector_of(row: &[f64]) -> Vector {
    [0, 1, 2].map(|i| row.get(i).copied().unwrap_or(0.0))
}

fn square(vector: Vector) -> f64 {
    dot(vector, vector)
}

#[derive(Clone, PartialEq)]
pub(crate) struct Lattice {
    /// One to three vectors, the shortest first.
    basis: Vec<Vector>,
    /// A point's product with each is its count of that basis vector. Unit vectors across the basis follow.
    duals: [Vector; 3],
    /// The walls of the Voronoi cell, one of each opposite pair: counts, their sum, and its square.
    walls: Vec<(Vector, Vector, f64)>,
}

impl Lattice {
    /// `None` unless the vectors are independent, by a margin, and their squares are within range.
    pub(crate) fn new(vectors: &[Vector]) -> Option<Self> {
        let is_sound = vectors.len() <= 3 && vectors.iter().all(|&vector| (1e-100..1e100).contains(&square(vector)));
        if !is_sound {
            return None;
        }
        let basis = reduced(vectors.to_vec())?;
        let wall = |counts| (counts, combine(&basis, counts), square(combine(&basis, counts)));
        let walls = counts_within(1, basis.len()).filter(|counts| *counts > [0.0; 3]).map(wall).collect();
        Some(Self { duals: duals(&basis), walls, basis })
    }

    pub(crate) fn basis(&self) -> &[Vector] {
        &self.basis
    }

    /// For each basis vector, the one whose product with a point counts it.
    pub(crate) fn duals(&self) -> &[Vector] {
        &self.duals[..self.basis.len()]
    }

    /// For each pair of opposite faces of the cell, the unit normal and the height between them.
    /// No image of a point is nearer than the gap along a normal, taken modulo its height.
    pub(crate) fn faces(&self) -> [(Vector, f64); 3] {
        [0, 1, 2].map(|at| {
            let height = square(self.duals[at]).sqrt().recip();
            (self.duals[at].map(|x| x * height), if at < self.basis.len() { height } else { f64::INFINITY })
        })
    }

    /// The shortest of `gap` less any translation. Among near ties, the one whose square rounds lowest.
    pub(crate) fn shortest(&self, gap: Vector) -> Vector {
        let less = |counts| plus(gap, -1.0, combine(&self.basis, counts));
        let mut counts = [0, 1, 2].map(|at| if at < self.basis.len() { dot(gap, self.duals[at]).round() } else { 0.0 });
        let mut rest = less(counts);
        if square(rest) < 0.24 * square(self.basis[0]) {
            return rest;
        }
        for _ in 0..MOST_ROUNDS {
            let gain = |&(step, wall, size): &(Vector, Vector, f64)| {
                let along = dot(rest, wall);
                (2.0 * along.abs() - size, step, along / size)
            };
            let best = self.walls.iter().map(gain).reduce(|a, b| if b.0 > a.0 { b } else { a });
            match best {
                Some((gain, step, times)) if gain > TIE * square(rest) => counts = plus(counts, times.round(), step),
                Some((gain, ..)) if gain < -TIE * square(rest) => return rest,
                _ => break,
            }
            rest = less(counts);
        }
        let near = counts_within(2, self.basis.len()).map(|step| less(plus(counts, 1.0, step)));
        near.fold(rest, |best, other| if square(other) < square(best) { other } else { best })
    }
}

/// All counts of `rank` vectors that are at most `reach` in size.
fn counts_within(reach: i32, rank: usize) -> impl Iterator<Item = Vector> {
    let side = 2 * reach + 1;
    let digit = move |code: i32, at: usize| if at < rank { code / side.pow(at as u32) % side - reach } else { 0 };
    (0..side.pow(rank as u32)).map(move |code| [0, 1, 2].map(|at| f64::from(digit(code, at))))
}

/// Shortens each vector by those that are shorter, until none gains. A reduced basis stays as it is.
fn reduced(mut basis: Vec<Vector>) -> Option<Vec<Vector>> {
    let least = THINNEST.powi(2) * basis.iter().copied().map(square).reduce(f64::max)?;
    for _ in 0..MOST_ROUNDS {
        basis.sort_by(|&a, &b| square(a).total_cmp(&square(b)));
        if square(basis[0]) <= least {
            return None;
        }
        let shorten = |at: usize| {
            let steps = counts_within(1, at).filter(|counts| *counts > [0.0; 3]).map(|counts| combine(&basis, counts));
            let tries = steps.map(|step| plus(basis[at], -(dot(basis[at], step) / square(step)).round(), step));
            let best = tries.min_by(|&a, &b| square(a).total_cmp(&square(b)))?;
            (square(best) < (1.0 - TIE) * square(basis[at])).then_some((at, best))
        };
        match (1..basis.len()).find_map(shorten) {
            Some((at, shorter)) => basis[at] = shorter,
            None => return Some(basis),
        }
    }
    None
}

/// For one to three independent vectors, those whose products with a point count them. Unit vectors across them follow.
pub(crate) fn duals(basis: &[Vector]) -> [Vector; 3] {
    let unit = |vector: Vector| vector.map(|x| x / square(vector).sqrt());
    let a = basis[0];
    // For a vector in the plane, this stays in the plane.
    let axis = if a[2].abs() <= a[0].abs().max(a[1].abs()) { [0.0, 0.0, 1.0] } else { [1.0, 0.0, 0.0] };
    let b = basis.get(1).copied().unwrap_or_else(|| unit(cross(axis, a)));
    let c = basis.get(2).copied().unwrap_or_else(|| unit(cross(a, b)));
    let volume = dot(a, cross(b, c));
    [cross(b, c), cross(c, a), cross(a, b)].map(|normal| normal.map(|x| x / volume))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_image_is_that_of_a_wide_search() {
        let mut rng = fastrand::Rng::with_seed(6);
        let mut tried = 0;
        for round in 0..600 {
            // Whole numbers make ties.
            let mut draw =
                || [(); 3].map(|()| if round % 2 == 0 { rng.i8(-3..=3).into() } else { 6.0 * rng.f64() - 3.0 });
            let vectors: Vec<Vector> = (0..=round / 2 % 3).map(|_| draw()).collect();
            let Some(lattice) = Lattice::new(&vectors) else { continue };
            assert!(Lattice::new(lattice.basis()).unwrap() == lattice);
            let gap = draw().map(|x| x / 2.0);
            let found = square(lattice.shortest(gap));
            let reach = |dual: Vector| 2.0 * (square(gap) * square(dual)).sqrt();
            let reach = duals(&vectors).into_iter().map(reach).fold(1.0, f64::max).ceil() as i32;
            if reach < 12 {
                let all = counts_within(reach, vectors.len()).map(|counts| plus(gap, -1.0, combine(&vectors, counts)));
                assert!((all.map(square).fold(f64::MAX, f64::min) - found).abs() < 1e-12, "{vectors:?} {gap:?}");
                tried += 1;
            }
        }
        assert!(tried > 400);
    }

    #[test]
    fn a_flat_cell_is_no_lattice() {
        assert!(Lattice::new(&[[1.0, 0.0, 0.0], [0.3, 1.0, 0.0], [1.3, 1.0, 0.0]]).is_none());
        assert!(Lattice::new(&[[1.0, 2.0, 0.0], [std::f64::consts::PI, std::f64::consts::TAU, 0.0]]).is_none());
    }
}
