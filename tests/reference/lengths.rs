//! `--lengths` against the literal programs and the naive shortest basis. The lengths are drawn with no regard to the
//! values or to the triangle inequality, and have many ties and zeros.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::prelude::{Strategy, any, prop_oneof};
use proptest::sample::select;

use crate::cases::{Case, Formulation, any_case, any_formulation, band, for_all, suspended};
use crate::masks::{mesh_mask, random_complex, torsion};
use crate::optima::assert_solutions;
use crate::product::Product;
use crate::shortest::{Tally, assert_shortest};

/// What the lengths are drawn from. The last are so alike that any of them are the edges of a Euclidean tetrahedron.
const CHOICES: [&[f64]; 5] = [
    &[0.0, 1.0, 2.0, 3.0, 7.0],
    &[0.0, 0.0, 1.0],
    &[0.0, 0.1, 0.3, 0.7, 1.1, 1.3, 2.9, 5.3, 17.1],
    &[0.001, 0.5, 1.0, 40.0],
    &[20.0, 21.0, 23.0, 26.0, 28.0],
];

fn with_lengths(cases: impl Strategy<Value = Case>) -> impl Strategy<Value = Case> {
    (cases, select(&CHOICES[..]), any::<u64>()).prop_map(|(case, choices, seed)| {
        let mut random = fastrand::Rng::with_seed(seed);
        let edges = case.simplices.iter().filter_map(|simplex| <[u32; 2]>::try_from(&simplex.vertices[..]).ok());
        let lengths = edges.map(|ends| (ends, *random.choice(choices).unwrap())).collect();
        Case { lengths: Some(lengths), has_areas: choices[0] == 20.0, ..case }
    })
}

#[test]
fn every_program_has_the_literal_optimum_and_a_proof() {
    let seen = RefCell::new(BTreeSet::new());
    let cases = with_lengths(prop_oneof![8 => any_case(), 1 => band(), 1 => band().prop_map(suspended)]);
    for_all(60, (cases, any_formulation()), |(case, formulation)| {
        let (product, formulation) = (Product::new(&case), Formulation { weight: "area", ..formulation }.on(&case));
        let solve = format!("lp-emit {formulation} barcode | lp-solve --proofs");
        let verdict = product.sandbox.ok(&format!("{solve} | tee cycles | cycle-check"));
        let branches = verdict.contains("branching") && formulation.coefficients != "rational";
        assert!(branches || verdict.ends_with("taken on trust: nothing\n"), "{formulation}: {verdict}");
        let solutions = product.solutions("cycles");
        assert_solutions(&case, &product.complex, formulation, &solutions);
        for solution in solutions {
            assert_ne!(solution.outcome.status, "time-limit");
            let cost = if solution.outcome.cost == Some(0.0) { "free" } else { "not free" };
            seen.borrow_mut().extend([formulation.variant, formulation.weight, cost]);
        }
    });
    assert_eq!(seen.borrow().len(), 9, "{seen:?}");
}

#[test]
fn the_shortest_basis_is_the_greedy_choice() {
    let tally = Tally::default();
    let cases = prop_oneof![
        6 => any_case(), 1 => band(), 2 => random_complex(1), 1 => random_complex(2), 1 => torsion(),
        1 => mesh_mask(&[5, 4], false),
    ];
    for_all(50, (with_lengths(cases), select(&[None, None, None, Some(1.0)][..])), |(case, slack)| {
        assert_shortest(&case, "area", slack, &tally);
    });
    tally.assert_covers(&["a few loops", "many loops", "a few voids", "essential"]);
}
