//! Symmetry operations, and the places in a cell that their images have taken.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::complex::lattice::{Vector, combine, cross, dot, plus};

/// Two images are one atom if they are this near in each fractional coordinate. A file that writes
/// 1/3 as 0.333 leaves them 0.001 apart.
const NEAR: f64 = 2.5e-3;

/// In a large cell they must also be this near in ångströms, which is far less than any bond.
const NEAR_IN_SPACE: f64 = 0.2;

/// Boxes along each side, for finding near places. A box is wider than twice [`NEAR`].
const BOXES: f64 = 128.0;

/// An affine map of fractional coordinates.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Operation {
    rows: [Vector; 3],
    shift: Vector,
}

impl Operation {
    pub(super) const IDENTITY: Self =
        Self { rows: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], shift: [0.0; 3] };

    /// From such as `-y, x-y, 1/3+z`. `None` unless it keeps volumes.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let plain: String = text.chars().filter(|c| !c.is_whitespace() && *c != '*').collect();
        let plain = plain.to_ascii_lowercase().replace('\u{2212}', "-").replace('-', "+-");
        let parts: [&str; 3] = plain.split(',').collect::<Vec<_>>().try_into().ok()?;
        let mut operation = Self { rows: [[0.0; 3]; 3], shift: [0.0; 3] };
        for (at, part) in parts.into_iter().enumerate() {
            for term in part.split('+').filter(|term| !term.is_empty()) {
                match ['x', 'y', 'z'].iter().position(|&axis| term.ends_with(axis)) {
                    Some(axis) => operation.rows[at][axis] += factor(&term[..term.len() - 1])?,
                    None => operation.shift[at] += fraction(term)?,
                }
            }
        }
        let [a, b, c] = operation.rows;
        let determinant = dot(a, cross(b, c));
        if (determinant.abs() - 1.0).abs() < 1e-3 { Some(operation) } else { None }
    }

    pub(super) fn apply(&self, place: Vector) -> Vector {
        plus(self.rows.map(|row| dot(row, place)), 1.0, self.shift)
    }

    /// This operation after another, with a shift within the cell. The shifts of space groups are in 24ths.
    fn after(&self, other: &Self) -> Self {
        let shift = self.apply(other.shift).map(|share| (24.0 * share).round().rem_euclid(24.0) / 24.0);
        Self { rows: self.rows.map(|row| combine(&other.rows, row)), shift }
    }

    /// The greatest share by which it changes the product of two of these sides. A symmetry of their lattice changes none.
    pub(super) fn strain(&self, sides: &[Vector; 3]) -> f64 {
        let images = [0, 1, 2].map(|axis| combine(sides, self.rows.map(|row| row[axis])));
        let change = |(a, b): (usize, usize)| {
            let scale = (dot(sides[a], sides[a]) * dot(sides[b], sides[b])).sqrt();
            (dot(images[a], images[b]) - dot(sides[a], sides[b])).abs() / scale
        };
        [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)].map(change).into_iter().fold(0.0, f64::max)
    }
}

/// The space group with these generators, up to translations by whole cells. The identity comes first.
pub(super) fn generated(generators: &[Operation]) -> Vec<Operation> {
    let (mut group, mut done) = (vec![Operation::IDENTITY], 0);
    while let Some(&known) = group.get(done) {
        for product in generators.iter().map(|generator| generator.after(&known)) {
            if !group.contains(&product) {
                group.push(product);
            }
        }
        done += 1;
    }
    group
}

fn fraction(text: &str) -> Option<f64> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?).filter(|value| value.is_finite())
}

fn factor(text: &str) -> Option<f64> {
    match text {
        "" => Some(1.0),
        "-" => Some(-1.0),
        _ => fraction(text),
    }
}

pub(super) struct Occupied {
    sides: [Vector; 3],
    boxes: FxHashMap<[u8; 3], SmallVec<[Vector; 1]>>,
}

impl Occupied {
    pub(super) fn new(sides: [Vector; 3]) -> Self {
        Self { sides, boxes: FxHashMap::default() }
    }

    /// Takes a place, unless it or one of its periodic images is taken already.
    pub(super) fn take(&mut self, place: Vector) -> bool {
        let box_of = |place: Vector| place.map(|share| (share * BOXES).floor().rem_euclid(BOXES) as u8);
        let is_near = |other: &Vector| {
            let gap = plus(place, -1.0, *other).map(|gap| gap - gap.round());
            let in_space = combine(&self.sides, gap);
            gap.iter().all(|gap| gap.abs() <= NEAR) && dot(in_space, in_space) <= NEAR_IN_SPACE.powi(2)
        };
        let corners =
            (0..8).map(|code| [0, 1, 2].map(|axis| place[axis] + if code >> axis & 1 == 1 { NEAR } else { -NEAR }));
        let is_free = !corners.filter_map(|corner| self.boxes.get(&box_of(corner))).flatten().any(is_near);
        if is_free {
            self.boxes.entry(box_of(place)).or_default().push(place);
        }
        is_free
    }
}
