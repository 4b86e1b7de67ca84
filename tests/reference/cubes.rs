//! The cubes of images, against the plain reduction and the literal programs.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::prelude::prop_oneof;
use proptest::sample::select;

use crate::cases::{Case, Formulation, any_formulation, for_all, spell};
use crate::images::{any_image, image, porous_volume};
use crate::naive::Bar;
use crate::optima::assert_solutions;
use crate::pairs::assert_chains;
use crate::product::Product;
use crate::regions::proved_by_flows;

/// What makes a case more than the simplest.
fn traits(case: &Case, product: &Product) -> Vec<&'static str> {
    let (bars, axes) = (&product.complex.bars[product.complex.loops()], case.grid.as_ref().unwrap().len());
    let any = |test: &dyn Fn(&Bar) -> bool| bars.iter().any(test);
    let has_twins = |dim| {
        bars.windows(2)
            .any(|two| two.iter().all(|bar| (bar.dim, bar.birth, bar.death) == (dim, two[0].birth, two[0].death)))
    };
    let traits = [
        ("twin loops in the plane", axes == 2 && has_twins(1)),
        ("twin loops in space", axes == 3 && has_twins(1)),
        ("voids", any(&|bar| bar.dim == 2 && bar.tau.is_some())),
        ("essential", any(&|bar| bar.tau.is_none())),
        ("cells", case.builder.contains("cells") && !bars.is_empty()),
        ("periodic", case.builder.contains("periodic") && any(&|bar| bar.tau.is_some())),
    ];
    traits.into_iter().filter(|(_, holds)| *holds).map(|(name, _)| name).collect()
}

#[test]
fn images_have_the_cubes_pairs_and_chains_of_the_definitions() {
    let seen = RefCell::new(BTreeSet::new());
    for_all(80, prop_oneof![8 => any_image(), 1 => image(&[&[9], &[3], &[2, 2]])], |case| {
        let product = Product::new(&case);
        let mut cubes = case.simplices.clone();
        cubes.sort_by(|a, b| {
            (a.value, a.vertices.len(), &a.vertices).partial_cmp(&(b.value, b.vertices.len(), &b.vertices)).unwrap()
        });
        let table = product.sandbox.table("cycle-cat filtration --to csv");
        let rows = table.iter().map(|row| (row.number("value"), row.text("simplex").to_owned()));
        assert_eq!(
            rows.collect::<Vec<_>>(),
            cubes.iter().map(|cube| (cube.value, spell(&cube.vertices))).collect::<Vec<_>>()
        );
        assert_chains(&product, product.completed_chains());
        seen.borrow_mut().extend(traits(&case, &product));
    });
    assert_eq!(seen.borrow().len(), 6, "{seen:?}");
}

#[test]
fn every_program_on_an_image_has_the_literal_optimum_and_a_proof_of_it() {
    let seen = RefCell::new(BTreeSet::new());
    for_all(60, (any_image(), any_formulation()), |(case, formulation)| {
        let product = Product::new(&case);
        for formulation in [formulation, Formulation { variant: "persistent", coefficients: "rational", ..formulation }]
        {
            proved_by_flows(&case, &product, formulation);
        }
        seen.borrow_mut().extend(traits(&case, &product));
    });
    assert_eq!(seen.borrow().len(), 6, "{seen:?}");
}

#[test]
fn shards_and_imported_cycles_change_nothing() {
    for_all(15, (any_image(), select(&["persistent", "ordered", "any"][..])), |(case, variant)| {
        let (product, formulation) =
            (Product::new(&case), Formulation { variant, weight: "area", coefficients: "rational" });
        let solutions = product.solve(formulation);
        product.sandbox.ok(&format!(
            "for i in 1 2; do lp-emit {formulation} --shard $i/2 barcode | lp-solve > $i; done
             cycle-cat 2 1 | cmp - cycles
             cycle-cat barcode --table initial > initial; persist filtration --to csv > bars"
        ));
        let imported = format!("lp-emit {formulation} bars --filtration filtration --cycles initial");
        product.sandbox.ok(&format!("{imported} | lp-solve | tee again | cycle-check"));
        assert_eq!(product.solutions("again"), solutions);
        assert_solutions(&case, &product.complex, formulation, &solutions);
    });
}

#[test]
fn the_voids_that_a_threshold_leaves_are_proved_by_flows() {
    let essential = std::cell::Cell::new(0);
    for_all(25, (porous_volume(), select(&["uniform", "area"][..])), |(case, weight)| {
        let product = Product::new(&case);
        let flows =
            proved_by_flows(&case, &product, Formulation { variant: "persistent", weight, coefficients: "rational" });
        essential.set(essential.get() + usize::from(flows.contains(&"never dies")));
    });
    assert!(essential.get() > 5, "{essential:?}");
}
