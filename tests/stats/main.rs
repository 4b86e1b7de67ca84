//! `cycle-stats`, against values worked out by hand or by plain methods here.

#[path = "../common/atoms.rs"]
mod atoms;
#[path = "../common/mod.rs"]
mod common;

mod hidden;
mod holes;
mod images;
mod matching;
mod materials;
mod measures;
mod phases;
mod pooled;
mod proved;
mod random;
mod rings;
mod selections;
mod text;

/// From a barcode to its report under the default program.
const SOLVE: &str = "persist | lp-emit | lp-solve | cycle-stats";

/// Seven points whose shortest cycle has coefficients ±1/2.
const HALVES: &str = "3\n2,3\n4,2,3\n4,4,2,3\n3,4,4,2,3\n3,2,4,4,2,3\n";

/// Seeded points in the unit cube, and the same as CSV.
fn cloud(seed: u64, count: usize, columns: usize) -> (Vec<Vec<f64>>, String) {
    let mut rng = fastrand::Rng::with_seed(seed);
    let points: Vec<Vec<f64>> = (0..count).map(|_| (0..columns).map(|_| rng.f64()).collect()).collect();
    let line = |point: &Vec<f64>| point.iter().map(f64::to_string).collect::<Vec<_>>().join(",") + "\n";
    let text = points.iter().map(line).collect();
    (points, text)
}
