//! Trees, cuts and circulations in codimension 1, against the literal programs.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::sample::select;

use crate::cases::{Case, Formulation, WEIGHTS, any_formulation, for_all};
use crate::meshes::{any_mesh, rooms};
use crate::optima::assert_solutions;
use crate::pairs::assert_barcode;
use crate::product::Product;

/// Solves with proofs, judges the results, and names the kinds of bar whose proof is a flow.
pub fn proved_by_flows(case: &Case, product: &Product, formulation: Formulation) -> Vec<&'static str> {
    let flag = if formulation.coefficients == "rational" { "--proofs" } else { "" };
    let plain = product.solve(formulation);
    product.sandbox.ok(&format!("lp-emit {formulation} barcode | lp-solve --proofs | tee cycles | cycle-check {flag}"));
    let solutions = product.solutions("cycles");
    assert_solutions(case, &product.complex, formulation, &solutions);
    assert!(
        plain
            .iter()
            .map(|it| (&it.cycle, &it.outcome.status))
            .eq(solutions.iter().map(|it| (&it.cycle, &it.outcome.status)))
    );
    // The last bar alone carries its earlier twins, and an exported twin is anchored.
    let last = product.stream("barcode").rows("BARS", 0, 5).len() + solutions.len();
    if !solutions.is_empty() {
        for emit in [format!("--bar {}", last - 1), "--mps models".into()] {
            product
                .sandbox
                .ok(&format!("lp-emit {formulation} {emit} barcode | lp-solve --proofs | cycle-check {flag}"));
        }
    }
    let kind = |death: &str| if death == "inf" { "never dies" } else { "dies" };
    let flows = product.sandbox.run("cycle-cat cycles --table flows").stdout;
    crate::common::records(&flows).iter().map(|row| kind(row.text("death"))).collect()
}

#[test]
fn meshes_have_the_plain_reductions_pairs_and_chains() {
    for_all(30, any_mesh(), |case| {
        let product = Product::new(&case);
        // An alpha complex puts its chains off. From its table, they are all made at once.
        product
            .sandbox
            .ok(&format!("cycle-cat filtration --to csv | rips-build --dim {} | persist > listed", case.top));
        for table in ["initial", "cocycles"] {
            product
                .sandbox
                .same(&format!("cycle-cat barcode --table {table}"), &format!("cycle-cat listed --table {table}"));
        }
        product.sandbox.ok("mv listed barcode");
        assert_barcode(&product);
    });
}

#[test]
fn every_program_on_a_mesh_has_the_literal_optimum() {
    let seen = RefCell::new(BTreeSet::new());
    for_all(50, (any_mesh(), any_formulation()), |(case, formulation)| {
        let product = Product::new(&case);
        for formulation in [formulation, Formulation { variant: "persistent", coefficients: "rational", ..formulation }]
        {
            seen.borrow_mut().extend(proved_by_flows(&case, &product, formulation));
        }
        let bars = &product.complex.bars[product.complex.loops()];
        let pairs = bars.iter().enumerate().flat_map(|(at, a)| bars[..at].iter().map(move |b| (a, b)));
        let tied = pairs.filter(|(a, b)| (a.dim, b.dim, a.death) == (case.top, case.top, b.death) && a.tau.is_some());
        seen.borrow_mut().extend(tied.map(|(a, b)| if a.birth == b.birth { "twins" } else { "tied deaths" }));
    });
    assert!(["dies", "tied deaths", "twins"].iter().all(|kind| seen.borrow().contains(kind)), "{seen:?}");
}

#[test]
fn the_sheets_that_span_a_box_have_the_literal_optimum() {
    let seen = RefCell::new(BTreeSet::new());
    for_all(6, (rooms(&[3, 3, 3], true), select(&WEIGHTS[..])), |(case, weight)| {
        let formulation = Formulation { variant: "persistent", weight, coefficients: "rational" };
        seen.borrow_mut().extend(proved_by_flows(&case, &Product::new(&case), formulation));
    });
    assert!(seen.borrow().contains("never dies"), "{seen:?}");
}
