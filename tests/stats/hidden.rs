//! The note of `lp-emit` on a pore or a cavity that a periodic box hides.

use crate::atoms::{Place, distance, glass};
use crate::cloud;
use crate::common::Sandbox;

/// What `lp-emit` says of the barcode that a script builds.
fn notes(sandbox: &Sandbox, build: &str, options: &str) -> String {
    let run = sandbox.run(&format!("{build} --quiet | persist --quiet | lp-emit {options} -o programs"));
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stderr
}

/// A square or cubic grid of this side in a periodic box, shaken a little, without the atoms near each of the `holes`.
fn grid(side: u32, layers: u32, pbc: &str, holes: &[(Place, f64)]) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let places = (0..side * side * layers).map(|at| [at % side, at / side % side, at / side / side].map(f64::from));
    let kept = places.filter(|place| holes.iter().all(|(centre, radius)| distance(place, centre) > *radius));
    let line = |place: Place| {
        let [x, y, z] = place.map(|x| x + 0.04 * rng.f64());
        format!("C {x} {y} {z}\n")
    };
    let lines: Vec<String> = kept.map(line).collect();
    format!("{}\nLattice=\"{side} 0 0 0 {side} 0 0 0 {side}\" pbc=\"{pbc}\"\n{}", lines.len(), lines.concat())
}

#[test]
fn the_one_pore_of_a_sheet_is_named_until_it_has_copies() {
    let sandbox = Sandbox::new();
    let (pore, other) = (([4.0, 4.0, 0.0], 1.5), ([9.0, 9.0, 0.0], 1.2));
    sandbox.write("one.xyz", grid(12, 1, "T T F", &[pore])).write("two.xyz", grid(12, 1, "T T F", &[pore, other]));
    sandbox.write("whole.xyz", grid(12, 1, "T T F", &[]));
    for options in ["", "--dim 1", "--threshold 2", "--values radius --radii C=0.6"] {
        let said = notes(&sandbox, &format!("alpha-build one.xyz {options}"), "");
        assert!(said.contains("largest pore") && said.contains("--repeat 2"), "{options}: {said}");
        assert_eq!(notes(&sandbox, &format!("alpha-build whole.xyz {options}"), ""), "", "{options}");
        assert_eq!(notes(&sandbox, &format!("alpha-build one.xyz --repeat 2 {options}"), ""), "", "{options}");
    }
    // A slit has several widest places, and all but one have short bars.
    sandbox.write("slit.xyz", grid(12, 1, "T T F", &[4.0, 5.0, 6.0].map(|x| ([x, 4.0, 0.0], 1.5))));
    for file in ["two.xyz", "slit.xyz"] {
        assert!(notes(&sandbox, &format!("alpha-build {file}"), "").contains("largest pore"), "{file}");
    }
    assert_eq!(notes(&sandbox, "alpha-build one.xyz", "--dim 2"), "");
    assert_eq!(notes(&sandbox, "alpha-build one.xyz --no-periodic", ""), "");
    let copies = sandbox.table("alpha-build one.xyz --repeat 2 | persist | cycle-stats --finite --min-persistence 3");
    assert_eq!(copies.len(), 3);
}

#[test]
fn so_is_the_one_cavity_of_a_crystal() {
    let sandbox = Sandbox::new();
    sandbox.write("cavity.xyz", grid(6, 6, "T T T", &[([3.0; 3], 1.1)])).write("whole.xyz", grid(6, 6, "T T T", &[]));
    assert!(notes(&sandbox, "alpha-build cavity.xyz", "").contains("largest cavity"));
    assert_eq!(notes(&sandbox, "alpha-build cavity.xyz", "--dim 1"), "");
    assert_eq!(notes(&sandbox, "alpha-build whole.xyz", ""), "");
}

#[test]
fn ordinary_boxes_get_no_note() {
    let sandbox = Sandbox::new();
    sandbox.write("glass.xyz", glass().1);
    for options in ["", "--radii Si=0.375,O=1.275", "--dim 1", "--threshold 2"] {
        assert_eq!(notes(&sandbox, &format!("alpha-build glass.xyz {options}"), ""), "", "{options}");
    }
    for seed in 0..8 {
        sandbox.write("points", cloud(seed, 200, 2 + seed as usize % 2).1);
        assert_eq!(notes(&sandbox, "alpha-build points --period 1 --repeat 1", ""), "", "{seed}");
    }
}
