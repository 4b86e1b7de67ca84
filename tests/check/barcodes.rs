//! The checker's barcode beside that of `persist`, on flag complexes too large for the naive reduction.

use crate::common::Sandbox;

/// Asserts that the checker confirms the barcode and the initial cycles, and counts the bars of the top dimension.
fn confirmed(input: String, options: &str, top: usize) -> usize {
    let sandbox = Sandbox::new();
    sandbox.write("input", input).ok(&format!(
        "rips-build {options} --dim {top} input | persist | tee barcode | lp-emit --weight uniform |
         lp-solve --time-limit 0 | cycle-check"
    ));
    sandbox.table("cycle-cat barcode --to csv").iter().filter(|bar| bar.number("dim") == top as f64).count()
}

#[test]
fn random_graphs_with_few_or_many_ties() {
    let mut random = fastrand::Rng::with_seed(11);
    // Spreading the vertex numbers makes the checker keep lists in place of bit sets.
    for (top, count, share, spread) in
        [(1, 70, 0.3, 1), (1, 70, 0.3, 9), (2, 24, 0.7, 3), (2, 24, 0.7, 30), (3, 15, 0.9, 5)]
    {
        let mut bars = 0;
        for levels in [2, 5, 30, 100_000] {
            let pairs = (0..count).flat_map(|b| (0..b).map(move |a| (a * spread, b * spread)));
            let edge = |(a, b)| (random.f64() < share).then(|| format!("{a} {b} {}\n", random.u32(1..=levels)));
            bars += confirmed(pairs.filter_map(edge).collect(), "--format sparse", top);
        }
        assert!(bars > 0, "no bar of dimension {top}");
    }
}

#[test]
fn long_bars_on_rounded_spheres() {
    let mut random = fastrand::Rng::with_seed(12);
    for (top, count) in [(1, 200), (2, 70), (3, 36)] {
        for radius in [3.0, 10.0, 1e6] {
            let point = |_| {
                let direction: Vec<f64> = (0..=top).map(|_| random.f64() - 0.5).collect();
                let scale = radius / direction.iter().map(|x| x * x).sum::<f64>().sqrt();
                direction.iter().map(|x| format!("{} ", (x * scale).round())).collect::<String>() + "\n"
            };
            assert!(confirmed((0..count).map(point).collect(), "--format point-cloud", top) > 0, "{top}, {radius}");
        }
    }
}
