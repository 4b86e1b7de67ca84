//! Seeded structures, as XYZ files.

#![allow(dead_code)]

use fastrand::Rng;

pub type Place = [f64; 3];

/// The tilted cell of [`glass`].
pub const CELL: [Place; 3] = [[12.0, 0.0, 0.0], [3.0, 11.0, 0.0], [-2.0, 1.5, 10.0]];

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| (x - y).powi(2)).sum::<f64>().sqrt()
}

fn xyz(comment: &str, atoms: &[Place], element: impl Fn(usize) -> &'static str) -> String {
    let lines = atoms.iter().enumerate().map(|(at, [x, y, z])| format!("{} {x} {y} {z}\n", element(at)));
    format!("{}\n{comment}\n{}", atoms.len(), lines.collect::<String>())
}

/// C60, with a little noise: each edge of an icosahedron holds a bond of 1.40, which is 1.45 from either end.
pub fn fullerene() -> String {
    let (golden, mut rng) = (1f64.midpoint(5f64.sqrt()), Rng::with_seed(60));
    let rectangle = [[0.0, 1.0, golden], [0.0, -1.0, golden], [0.0, 1.0, -golden], [0.0, -1.0, -golden]];
    let turned = |turn: usize| rectangle.map(|corner| [0, 1, 2].map(|axis| 2.15 * corner[(axis + turn) % 3]));
    let corners: Vec<Place> = (0..3).flat_map(turned).collect();
    let pairs = corners.iter().flat_map(|a| corners.iter().map(move |b| (a, b)));
    let edges = pairs.filter(|(a, b)| (distance(*a, *b) - 4.3).abs() < 0.01);
    let atoms = edges.map(|(a, b)| [0, 1, 2].map(|at| a[at] + (b[at] - a[at]) * 1.45 / 4.3 + 0.01 * rng.f64()));
    xyz("C60", &atoms.collect::<Vec<_>>(), |_| "C")
}

/// The place with these coordinates along the sides of [`CELL`].
pub fn in_cell(shares: Place) -> Place {
    [0, 1, 2].map(|axis| (0..3).map(|side| shares[side] * CELL[side][axis]).sum())
}

/// 300 atoms at random in [`CELL`], of which every third is silicon and the others oxygen.
pub fn glass() -> (Vec<Place>, String) {
    let mut rng = Rng::with_seed(7);
    let atoms: Vec<Place> = (0..300).map(|_| in_cell([rng.f64(), rng.f64(), rng.f64()])).collect();
    let cell = CELL.as_flattened().iter().map(f64::to_string).collect::<Vec<_>>().join(" ");
    let text = xyz(&format!("Lattice=\"{cell}\""), &atoms, |at| if at % 3 == 0 { "Si" } else { "O" });
    (atoms, text)
}

/// The image of `place` that is nearest to `to`, among the 27 cells about its own.
pub fn nearest_image(place: Place, to: Place) -> Place {
    let shifts = (0..27).map(|at| in_cell([at % 3, at / 3 % 3, at / 9].map(|count| f64::from(count - 1))));
    let images = shifts.map(|shift| [0, 1, 2].map(|axis| place[axis] + shift[axis]));
    images.min_by(|a, b| distance(a, &to).total_cmp(&distance(b, &to))).unwrap()
}
