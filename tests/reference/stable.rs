//! `lp-emit --stable` against its literal programs.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::prelude::{Strategy, prop_oneof};
use proptest::sample::select;

use crate::cases::{COEFFICIENTS, Case, Formulation, WEIGHTS, any_case, band, for_all};
use crate::images::any_image;
use crate::literal::Program;
use crate::meshes::any_mesh;
use crate::naive::{Complex, Span, Vector, low};
use crate::optima::{admits, same};
use crate::product::{Product, Solution};

fn cases() -> impl Strategy<Value = (Case, Formulation, f64)> {
    let case = prop_oneof![5 => any_case(), 5 => any_mesh(), 4 => any_image(), 1 => band()];
    let formulation = (select(&["persistent", "ordered"][..]), select(&WEIGHTS[..]), select(&COEFFICIENTS[..]));
    (case, formulation, select(&[0.0, 0.3, 1.0][..])).prop_map(|(case, (variant, weight, coefficients), slack)| {
        let formulation = Formulation { variant, weight, coefficients }.on(&case);
        (case, formulation, slack)
    })
}

/// The bars that are no noise.
fn kept(complex: &Complex, slack: f64) -> Vec<usize> {
    complex.loops().filter(|&j| complex.bars[j].death > complex.bars[j].birth + slack).collect()
}

fn assert_stable(case: &Case, complex: &Complex, formulation: Formulation, slack: f64, solutions: &[Solution]) {
    let (bars, mut spans) = (kept(complex, slack), vec![Span::default(); case.top + 1]);
    assert_eq!(solutions.len(), bars.len());
    let mut cycles: Vec<Vector> = complex.bars.iter().map(|bar| bar.cycle.clone()).collect();
    for (j, Solution { outcome, cycle, volume }) in bars.into_iter().zip(solutions) {
        let (bar, about) = (&complex.bars[j], format!("bar {j} under {formulation} --stable {slack}: {outcome:?}"));
        let born = complex.cells[bar.dim][low(cycle).unwrap()].value;
        assert!((bar.birth..=bar.birth + slack).contains(&born) && outcome.cycle_death == bar.death, "{about}");
        assert!(spans[bar.dim].extend(cycle), "{about}: a combination of the others");
        let program = match (bar.tau, formulation.is_triangle()) {
            (Some(_), _) => Program::stable(case, complex, formulation, bar.birth + slack, j),
            (None, false) => Program::new(case, complex, formulation, &cycles, j),
            (None, true) => {
                assert_eq!((&*outcome.status, cycle), ("essential", &bar.cycle), "{about}");
                continue;
            }
        };
        let x = if formulation.is_triangle() { volume } else { cycle };
        assert!(!formulation.is_triangle() || complex.boundary(bar.dim + 1, volume) == *cycle, "{about}: not ∂v");
        assert!(program.allows(x) && same(outcome.cost.unwrap(), program.cost(x)), "{about}: no solution at that cost");
        match program.optimum(formulation.coefficients) {
            Some(optimum) => {
                assert!(outcome.status == "optimal" && admits(formulation.coefficients, x), "{about}");
                assert!(same(program.cost(x), optimum), "{about}: the optimum is {optimum}");
            }
            None => assert_eq!(outcome.status, "infeasible", "{about}"),
        }
        if bar.tau.is_none() {
            cycles[j] = cycle.clone();
        }
    }
}

#[test]
fn both_losses_have_the_literal_optimum_and_a_proof_of_it() {
    let seen = RefCell::new(BTreeSet::new());
    for_all(150, cases(), |(case, formulation, slack)| {
        let (product, flag) =
            (Product::new(&case), if formulation.coefficients == "rational" { "--proofs" } else { "" });
        let (complex, emit) = (&product.complex, format!("lp-emit {formulation} --stable {slack} barcode"));
        let run = product.sandbox.run(&format!("{emit} | lp-solve --proofs | tee cycles | cycle-check {flag}"));
        let bars = kept(complex, slack);
        assert_eq!(
            (run.status, run.stderr.contains("noise")),
            (0, bars.len() < complex.loops().len()),
            "{}",
            run.stderr
        );
        let solutions = product.solutions("cycles");
        assert_stable(&case, complex, formulation, slack, &solutions);
        let bars: Vec<_> = bars.iter().map(|&j| &complex.bars[j]).collect();
        let is_late =
            |at: usize| complex.cells[bars[at].dim][low(&solutions[at].cycle).unwrap()].value > bars[at].birth;
        let traits = [
            ("born late", (0..bars.len()).any(is_late)),
            ("twins", bars.windows(2).any(|two| (two[0].birth, two[0].death) == (two[1].birth, two[1].death))),
            ("H2", bars.iter().any(|bar| bar.dim == 2)),
            ("essential", bars.iter().any(|bar| bar.tau.is_none())),
        ];
        seen.borrow_mut()
            .extend(traits.into_iter().filter(|(_, holds)| *holds).map(|(name, _)| (name, formulation.variant)));
    });
    assert_eq!(seen.borrow().len(), 8, "{seen:?}");
}

#[test]
fn selection_and_shards_change_no_stable_cycle() {
    for_all(25, cases(), |(case, formulation, slack)| {
        let (product, options) = (Product::new(&case), format!("{formulation} --stable {slack}"));
        let (all, bars) = (product.solve(&options), kept(&product.complex, slack));
        let Some(last) = bars.last() else { return };
        product.sandbox.ok(&format!(
            "for i in 1 2; do lp-emit {options} --shard $i/2 barcode | lp-solve > $i; done; cycle-cat 2 1 | cmp - cycles"
        ));
        let number = last - product.complex.loops().start + product.stream("barcode").rows("BARS", 0, 5).len();
        assert_eq!(product.solve(format!("{options} --bar {number}")), all[all.len() - 1..]);
    });
}
