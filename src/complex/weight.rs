//! What a cell costs: one, its longest edge, or its geometric volume.

use smallvec::SmallVec;

use super::cubical::image::Image;
use super::filtration::EdgeLengths;
use super::index::Complex;
use super::simplex::{Chain, Rank, Simplex};
use crate::words::choices;

/// How far lengths may break the triangle inequality, as a share of the longest, and still count
/// as a flat simplex. Rounded data does this.
const FLATNESS: f64 = 1e-3;

/// Lengths this near to the limit of that inequality are those of collinear points, in floats.
const COLLINEAR: f64 = 1e-14;

choices! {
    /// The weight of a simplex in a program's objective.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Weight {
        /// Every simplex counts 1
        Uniform = "uniform",
        /// A simplex counts its longest edge
        Length = "length",
        /// A simplex counts its geometric volume, from its edge lengths
        Area = "area",
    }
}

impl Weight {
    /// The weight of a cube of dimension 1 or more: 1, its longest side, or the product of its sides from the last.
    #[inline]
    pub(crate) fn of_cube(self, image: &Image, cube: Simplex) -> f64 {
        self.of_sides(image.axes_of(cube).map(|axis| image.axes[axis].spacing))
    }

    #[inline]
    pub(crate) fn of_sides(self, sides: impl Iterator<Item = f64>) -> f64 {
        match self {
            Self::Uniform => 1.0,
            Self::Length => sides.fold(0.0, f64::max),
            Self::Area => sides.product(),
        }
    }
}

/// One kind of weight on the simplices of a complex.
#[derive(Clone, Copy)]
pub(crate) struct Weights<'a> {
    pub kind: Weight,
    complex: &'a Complex<'a>,
    values: &'a [f64],
    lengths: EdgeLengths<'a>,
    discounts: Option<&'a Discounts>,
}

/// Up to eight sets of vertices, each with a discount on the edges that leave it.
pub(crate) struct Discounts {
    /// For each vertex, a bit for each set that holds it.
    pub members: Vec<u8>,
    pub shares: Vec<f64>,
}

impl Discounts {
    /// A bit for each set that this edge leaves.
    pub(crate) fn left_by(&self, edge: Simplex) -> u8 {
        self.members[edge.ends().0 as usize] ^ self.members[edge.ends().1 as usize]
    }

    fn on(&self, edge: Simplex) -> f64 {
        let left = self.left_by(edge);
        self.shares.iter().enumerate().map(|(set, share)| if left >> set & 1 == 1 { *share } else { 0.0 }).sum()
    }
}

impl<'a> Weights<'a> {
    pub(crate) fn new(complex: &'a Complex<'a>, kind: Weight) -> Self {
        let filtration = complex.filtration;
        Self { kind, complex, values: &filtration.values, lengths: filtration.edge_lengths(), discounts: None }
    }

    /// Uniform weights, less any discounts, which only edges can have.
    pub(crate) fn discounted(complex: &'a Complex<'a>, discounts: Option<&'a Discounts>) -> Self {
        Self { discounts, ..Self::new(complex, Weight::Uniform) }
    }

    /// No cofacet of this simplex weighs less.
    #[inline]
    pub(crate) fn least_around(&self, facet: Simplex) -> f64 {
        match self.kind {
            Weight::Uniform if self.discounts.is_none() => 1.0,
            Weight::Length if facet.dim() > 0 => self.of(facet),
            _ => 0.0,
        }
    }

    /// The length of the edge `a < b`; not a number if the complex lacks it.
    #[inline]
    fn length(&self, a: u32, b: u32) -> f64 {
        match self.lengths {
            EdgeLengths::Distances(points) => points.distance(a, b),
            EdgeLengths::Given(lengths) => lengths.between(self.complex.edge_rank(a, b), a, b),
            _ => self.values.get(self.complex.edge_rank(a, b) as usize).copied().unwrap_or(f64::NAN),
        }
    }

    /// Whether a later edge never weighs less than an earlier one.
    pub(crate) fn rise_along_edges(&self) -> bool {
        self.discounts.is_none() && (self.kind == Weight::Uniform || matches!(self.lengths, EdgeLengths::Values))
    }

    /// Whether every edge up to the rank `last` is known to weigh a whole number.
    pub(crate) fn are_whole_on_edges(&self, last: Rank) -> bool {
        match (self.kind, self.lengths) {
            (Weight::Uniform, _) => self.discounts.is_none(),
            (_, EdgeLengths::Spacing(image)) => image.axes.iter().all(|axis| axis.spacing.fract() == 0.0),
            (_, EdgeLengths::Values) => self.values[..=last as usize].iter().all(|value| value.fract() == 0.0),
            (_, EdgeLengths::Given(lengths)) => lengths.up_to(last).iter().all(|length| length.fract() == 0.0),
            (_, EdgeLengths::Distances(_)) => false,
        }
    }

    /// The weight of a simplex. One whose lengths fit no Euclidean simplex has area 0.
    #[inline(always)]
    pub(crate) fn of(&self, simplex: Simplex) -> f64 {
        match (self.kind, self.lengths) {
            // A large graph asks this for each of its edges.
            (Weight::Length, EdgeLengths::Values) if simplex.dim() == 1 => self.values[simplex.rank() as usize],
            (Weight::Length, EdgeLengths::Given(lengths)) if simplex.dim() == 1 => lengths.of(simplex),
            _ => self.of_any(simplex),
        }
    }

    #[inline]
    fn of_any(&self, simplex: Simplex) -> f64 {
        if let EdgeLengths::Spacing(image) = self.lengths {
            return self.kind.of_cube(image, simplex);
        }
        let value_is_length = || {
            matches!(self.lengths, EdgeLengths::Values)
                && (simplex.dim() == 1 || self.complex.filtration.is_clique_complex())
        };
        match self.kind {
            Weight::Uniform => self.discounts.map_or(1.0, |discounts| 1.0 - discounts.on(simplex)),
            Weight::Area if simplex.dim() > 1 => self.area(simplex).unwrap_or(0.0),
            _ if value_is_length() => self.values[simplex.rank() as usize],
            _ => self.lengths(simplex).fold(f64::NEG_INFINITY, f64::max),
        }
    }

    /// Σ w |x|.
    pub(crate) fn cost(&self, chain: &Chain) -> f64 {
        chain.iter().fold(0.0, |sum, (simplex, c)| sum + self.of(*simplex) * c.to_f64().abs())
    }

    pub(crate) fn lengths(&self, simplex: Simplex) -> impl Iterator<Item = f64> + '_ {
        edge_lengths(simplex, |a, b| self.length(a, b))
    }

    /// The volume of a simplex of dimension 2 or more, or `None` if its lengths fit none.
    pub(crate) fn area(&self, simplex: Simplex) -> Option<f64> {
        volume(simplex, |a, b| self.length(a, b))
    }
}

/// `length(a, b)` for each edge `a < b` of a simplex: the lower triangle of its distances, by rows.
#[inline]
pub(crate) fn edge_lengths(simplex: Simplex, length: impl Fn(u32, u32) -> f64 + Copy) -> impl Iterator<Item = f64> {
    let vertices = simplex.vertices();
    (1..vertices.len()).flat_map(move |j| (0..j).map(move |i| length(vertices[i], vertices[j])))
}

/// The volume of a simplex of dimension 2 or more with these edge lengths, or `None` if they fit no Euclidean simplex.
#[inline]
pub(crate) fn volume(simplex: Simplex, length: impl Fn(u32, u32) -> f64 + Copy) -> Option<f64> {
    match *simplex.vertices() {
        [a, b, c] => heron([length(a, b), length(a, c), length(b, c)]),
        _ => cayley_menger(simplex.dim(), &edge_lengths(simplex, length).collect::<SmallVec<[f64; 10]>>()),
    }
}

/// Heron's formula, with the sides sorted and bracketed so that needles keep their digits (Kahan).
fn heron([x, y, z]: [f64; 3]) -> Option<f64> {
    let (a, b, c) = (x.max(y).max(z), x.min(y).max(x.max(y).min(z)), x.min(y).min(z));
    let slack = c - (a - b);
    if slack <= COLLINEAR * a {
        return (-slack <= FLATNESS * a).then_some(0.0);
    }
    // Dividing by a power of two near the longest side costs no digit, and keeps the product in range.
    let unit = f64::from_bits(a.to_bits() & f64::INFINITY.to_bits()).max(f64::MIN_POSITIVE);
    let factors = [a + (b + c), slack, c + (a - b), a + (b - c)].map(|factor| factor / unit);
    Some(0.25 * factors.iter().product::<f64>().sqrt() * unit * unit)
}

/// The Cayley–Menger volume in its Gram form, `√det G / dim!`, where `G_ij` is the inner product
/// of the edges from vertex 0. `lengths` is the lower triangle of the distances, by rows.
fn cayley_menger(dim: usize, lengths: &[f64]) -> Option<f64> {
    let longest = lengths.iter().copied().fold(0.0, f64::max);
    if longest == 0.0 {
        return Some(0.0);
    }
    let square = |i: usize, j: usize| match (i.min(j), i.max(j)) {
        (low, high) if low == high => 0.0,
        (low, high) => (lengths[high * (high - 1) / 2 + low] / longest).powi(2),
    };
    let product = |i, j| (square(0, i) + square(0, j) - square(i, j)) / 2.0;
    let mut gram: SmallVec<[SmallVec<[f64; 4]>; 4]> =
        (1..=dim).map(|i| (1..=dim).map(|j| product(i, j)).collect()).collect();
    // Cholesky steps on the greatest diagonal entry: each pivot is the square of a height.
    let (mut rest, mut volume): (SmallVec<[usize; 4]>, f64) = ((0..dim).collect(), 1.0);
    for step in 1..=dim {
        rest.sort_by(|&i, &j| gram[i][i].total_cmp(&gram[j][j]));
        let top = rest[rest.len() - 1];
        let pivot = gram[top][top];
        if pivot <= 64.0 * f64::EPSILON {
            let flat = rest.iter().all(|&i| rest.iter().all(|&j| gram[i][j].abs() <= 4.0 * FLATNESS));
            return flat.then_some(0.0);
        }
        rest.pop();
        for &i in &rest {
            for &j in &rest {
                gram[i][j] -= gram[i][top] * gram[top][j] / pivot;
            }
        }
        volume *= longest * pivot.sqrt() / step as f64;
    }
    Some(volume)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn triangles_have_their_area_or_are_flat_or_broken() {
        for unit in [1e-100, 1.0, 1e100] {
            let area = heron([4.0 * unit, 5.0 * unit, 3.0 * unit]).unwrap();
            assert!((area / unit / unit - 6.0).abs() < 1e-14);
        }
        assert_eq!(heron([0.1, 0.2, 0.3]), Some(0.0));
        assert_eq!(heron([1.0, 2.001, 1.0]), Some(0.0));
        assert_eq!(heron([1.0, 2.01, 1.0]), None);
    }

    #[test]
    fn tetrahedra_have_their_volume_or_are_flat_or_broken() {
        let diagonal = 2f64.sqrt();
        let corner = cayley_menger(3, &[1.0, 1.0, diagonal, 1.0, diagonal, diagonal]).unwrap();
        assert!((corner - 1.0 / 6.0).abs() < 1e-15);
        assert_eq!(cayley_menger(3, &[1.0, diagonal, 1.0, 1.0, diagonal, 1.0]), Some(0.0));
        assert_eq!(cayley_menger(3, &[1.0, 2.0, 1.0, 1.0, 2.0, 1.0]), None);
    }
}
