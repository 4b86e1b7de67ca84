//! Stable cycles are the rings that a chemist would name.

use crate::common::Sandbox;
use crate::shapes::csv;

/// C60 is an icosahedron with its corners cut off. Bonds are 1.45 in a pentagon, and 1.40 between two.
fn fullerene(seed: u64) -> String {
    let (golden, mut random) = ((1.0 + 5f64.sqrt()) / 2.0, fastrand::Rng::with_seed(seed));
    let corner = |at: usize| {
        [0, 1, 2].map(|axis| [0.0, [1.0, -1.0][at % 2], [golden, -golden][at / 2 % 2]][(axis + at / 4) % 3])
    };
    let pairs = (0..144).map(|at| (corner(at / 12), corner(at % 12)));
    let sides = pairs.filter(|(a, b)| ((0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>() - 4.0).abs() < 1e-9);
    let atom = |(a, b): ([f64; 3], [f64; 3])| {
        (0..3).map(|axis| (2.85 * a[axis] + 1.45 * b[axis]) / 2.0 + 0.02 * (random.f64() - 0.5)).collect()
    };
    csv(&sides.map(atom).collect())
}

#[test]
fn a_fullerene_has_twelve_pentagons_and_nineteen_hexagons() {
    for (seed, build) in
        (0..).zip(["alpha-build --dim 1", "alpha-build --dim 1 --values radius", "rips-build --threshold 3"])
    {
        let sandbox = Sandbox::new();
        sandbox.write("atoms", fullerene(seed)).ok(&format!("{build} atoms | persist > barcode"));
        let sizes = |options: &str| {
            let solve = format!(
                "lp-emit {options} barcode | lp-solve --strict --proofs > cycles; cycle-check --proofs cycles >&2"
            );
            let rings = sandbox.table(&format!("{solve}; cycle-stats cycles --to csv"));
            let mut sizes: Vec<usize> = rings.iter().map(|ring| ring.number("edges") as usize).collect();
            sizes.sort_unstable();
            sizes
        };
        assert_eq!(sizes("--stable 0.1"), [&[5; 12][..], &[6; 19]].concat(), "{build}");
        assert!(sizes("").last() > Some(&8), "{build}");
    }
}

#[test]
fn stable_refuses_the_options_that_have_no_meaning_with_it() {
    let sandbox = Sandbox::new();
    sandbox.write("atoms", fullerene(0)).ok("alpha-build atoms | persist > barcode");
    for (options, phrase) in [
        ("0.1 --basis filtered", "--basis"),
        ("0.1 --loss triangle --ties any", "--ties"),
        ("=-1", "--stable"),
        ("nan", "--stable"),
    ] {
        sandbox.fails(&format!("lp-emit barcode --stable {options}").replace(" =", "="), 2, &[phrase]);
    }
}
