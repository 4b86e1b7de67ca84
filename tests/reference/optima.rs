//! `lp-emit | lp-solve` against the literal programs and the definition of a basis.

use std::cell::RefCell;
use std::collections::BTreeSet;

use num_traits::{One, Signed, Zero};
use proptest::prelude::{Strategy, prop_oneof};
use proptest::sample::select;

use crate::cases::{COEFFICIENTS, Case, Formulation, VARIANTS, WEIGHTS, any_case, band, for_all, suspended};
use crate::common::close;
use crate::literal::Program;
use crate::naive::{Complex, Span, Vector, low};
use crate::product::{Product, Solution};

pub fn admits(coefficients: &str, x: &Vector) -> bool {
    x.iter().all(|entry| match coefficients {
        "rational" => true,
        "integer" => entry.is_integer(),
        _ => entry.is_zero() || entry.abs().is_one(),
    })
}

/// Equal as costs. HiGHS leaves a little noise where the optimum is zero.
pub fn same(a: f64, b: f64) -> bool {
    close(a, b) || (a - b).abs() < 1e-9
}

/// Algorithm 1: states each bar's program, judges the result, and puts it in the cycle's place.
/// Every result must be a solution over Q, and the best one too unless it is out of time.
pub fn assert_solutions(case: &Case, complex: &Complex, formulation: Formulation, solutions: &[Solution]) {
    assert_eq!(solutions.len(), complex.loops().len());
    let mut cycles: Vec<Vector> = complex.bars.iter().map(|bar| bar.cycle.clone()).collect();
    for (j, Solution { outcome, cycle, volume }) in complex.loops().zip(solutions) {
        let (bar, about) = (&complex.bars[j], format!("bar {j} under {formulation}: {outcome:?}"));
        if formulation.is_triangle() && bar.tau.is_none() {
            assert_eq!((&*outcome.status, outcome.cost, low(volume)), ("essential", None, None), "{about}");
            assert_eq!(*cycle, bar.cycle, "{about}");
            continue;
        }
        let program = Program::new(case, complex, formulation, &cycles, j);
        let x = if formulation.is_triangle() { volume } else { cycle };
        assert!(!formulation.is_triangle() || complex.boundary(bar.dim + 1, volume) == *cycle, "{about}: not ∂v");
        assert!(program.allows(x), "{about}: no solution of the literal program");
        assert!(same(outcome.cost.unwrap(), program.cost(x)), "{about}: costs {}", program.cost(x));
        let (optimum, bound) = (program.optimum(formulation.coefficients), outcome.lower_bound.unwrap_or(0.0));
        assert!(optimum.is_none_or(|optimum| bound < optimum || same(bound, optimum)), "{about}: past {optimum:?}");
        match (&*outcome.status, optimum) {
            ("optimal", Some(optimum)) => {
                assert!(admits(formulation.coefficients, x), "{about}: wrong coefficients");
                assert!(same(program.cost(x), optimum) && same(bound, optimum), "{about}: the optimum is {optimum}");
            }
            ("infeasible", None) | ("time-limit", _) => {}
            _ => panic!("{about}: the optimum is {optimum:?}"),
        }
        cycles[j] = cycle.clone();
    }
    for dim in 1..=case.top {
        assert_representatives(complex, dim, formulation.variant == "filtered", solutions);
    }
}

/// Lifespans and independence, at every value in turn.
fn assert_representatives(complex: &Complex, dim: usize, filtered: bool, solutions: &[Solution]) {
    let own: Vec<_> = complex.bars[complex.loops()].iter().zip(solutions).filter(|(bar, _)| bar.dim == dim).collect();
    let mut all = Span::default();
    for (bar, Solution { outcome, cycle, .. }) in &own {
        assert_eq!(low(&complex.boundary(dim, cycle)), None, "no cycle");
        assert_eq!(complex.cells[dim][low(cycle).unwrap()].value, bar.birth, "born at another time");
        assert!(outcome.cycle_death == bar.death || filtered && outcome.cycle_death > bar.death);
        assert!(all.extend(cycle), "a combination of the others");
    }
    for t in complex.values() {
        let mut span = complex.boundaries_at(dim, t);
        for (_, Solution { outcome, cycle, .. }) in &own {
            assert_eq!(span.contains(cycle), t >= outcome.cycle_death, "at {t}, against {outcome:?}");
        }
        if !filtered {
            let mut alive = own.iter().filter(|(bar, _)| bar.birth <= t && t < bar.death);
            assert!(alive.all(|(_, solution)| span.extend(&solution.cycle)), "dependent at {t}");
            let cycles = complex.count(dim, t) - complex.boundaries_at(dim - 1, t).rank();
            assert_eq!(span.rank(), cycles, "too few at {t}");
        }
    }
}

/// Tries every kind of coefficients on each case, and asserts that the cases were not all easy.
fn equals_the_literal_program(variant: &'static str) {
    let seen = RefCell::new(BTreeSet::new());
    for_all(24, (any_case(), select(&WEIGHTS[..])), |(case, weight)| {
        let product = Product::new(&case);
        let bars = &product.complex.bars[product.complex.loops()];
        if bars.is_empty() {
            return;
        }
        for coefficients in COEFFICIENTS {
            let formulation = Formulation { variant, weight, coefficients }.on(&case);
            let solutions = product.solve(formulation);
            assert!(solutions.iter().all(|solution| solution.outcome.status != "time-limit"));
            assert_solutions(&case, &product.complex, formulation, &solutions);
            let twins = bars.windows(2).any(|two| (two[0].birth, two[0].death) == (two[1].birth, two[1].death));
            let (void, essential) = (bars.iter().any(|bar| bar.dim == 2), bars.iter().any(|bar| bar.tau.is_none()));
            let traits = [(formulation.weight, true), ("twins", twins), ("H2", void), ("essential", essential)];
            seen.borrow_mut().extend(traits.into_iter().filter(|(_, holds)| *holds).map(|(name, _)| name));
        }
    });
    assert_eq!(seen.take(), BTreeSet::from(["uniform", "length", "area", "twins", "H2", "essential"]));
}

#[test]
fn edge_loss_in_a_persistent_basis() {
    equals_the_literal_program("persistent");
}

#[test]
fn edge_loss_in_a_filtered_basis() {
    equals_the_literal_program("filtered");
}

#[test]
fn edge_loss_in_one_homology_class() {
    equals_the_literal_program("homologous");
}

#[test]
fn triangle_loss_with_ordered_ties() {
    equals_the_literal_program("ordered");
}

#[test]
fn triangle_loss_with_any_ties() {
    equals_the_literal_program("any");
}

#[test]
fn fractional_optima_and_their_integer_rivals() {
    let seen = RefCell::new(BTreeSet::new());
    let cases = prop_oneof![2 => band(), 1 => band().prop_map(suspended)];
    for_all(30, (cases, select(&VARIANTS[..]), select(&WEIGHTS[..2])), |(case, variant, weight)| {
        let product = Product::new(&case);
        for coefficients in COEFFICIENTS {
            let formulation = Formulation { variant, weight, coefficients };
            let solutions = product.solve(formulation);
            assert_solutions(&case, &product.complex, formulation, &solutions);
            for Solution { outcome, cycle, volume } in &solutions {
                let whole = admits("integer", cycle) && admits("integer", volume);
                seen.borrow_mut().insert(format!("H{} {}", case.top, if whole { &outcome.status } else { "fraction" }));
                assert_ne!(outcome.status, "time-limit");
            }
        }
    });
    let seen = seen.take();
    assert!(
        ["H1 fraction", "H2 fraction", "H1 optimal", "H2 optimal"].iter().all(|&kind| seen.contains(kind)),
        "{seen:?}"
    );
}
