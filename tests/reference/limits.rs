//! Bars that get no proved optimum: out of time, without an integer solution, or never dying.

use std::cell::Cell;

use crate::cases::{Case, Formulation, any_case, any_formulation, for_all};
use crate::naive::Simplex;
use crate::optima::assert_solutions;
use crate::product::Product;

#[test]
fn a_bar_out_of_time_keeps_a_valid_cycle_and_is_counted() {
    let total = Cell::new(0);
    for_all(20, (any_case(), any_formulation()), |(case, formulation)| {
        let (product, formulation) = (Product::new(&case), formulation.on(&case));
        let run =
            product.sandbox.run(&format!("lp-emit {formulation} barcode | lp-solve --time-limit 0 --strict -o cycles"));
        let solutions = product.solutions("cycles");
        assert_solutions(&case, &product.complex, formulation, &solutions);
        let count = |status: &str| solutions.iter().filter(|solution| solution.outcome.status == status).count();
        let late = count("time-limit");
        assert_eq!(run.status, if late + count("infeasible") > 0 { 3 } else { 0 }, "{}", run.stderr);
        assert_eq!(run.stderr.contains(&format!("lp-solve: warning: {late} of")), late > 0, "{}", run.stderr);
        product
            .sandbox
            .ok(&format!("cycle-check cycles; lp-emit {formulation} barcode | lp-solve --time-limit 0 | cycle-check"));
        total.update(|total| total + late);
    });
    assert!(total.get() > 0);
}

/// The projective plane on six vertices. The loop 0-1-3 is there at 1, and all else at 2.
fn projective_plane() -> Case {
    let cap = [[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 5], [0, 1, 5]];
    let triangles = cap.into_iter().chain([[1, 2, 4], [2, 3, 5], [1, 3, 4], [2, 4, 5], [1, 3, 5]]).map(Vec::from);
    let edges = (0..6).flat_map(|b| (0..b).map(move |a| vec![a, b]));
    let simplex = |vertices: Vec<u32>| {
        let early = vertices.len() == 1 || vertices.iter().all(|vertex| [0, 1, 3].contains(vertex));
        Simplex { value: if early { 1.0 } else { 2.0 }, vertices }
    };
    Case::listed((0..6).map(|vertex| vec![vertex]).chain(edges).chain(triangles).map(simplex).collect(), 1)
}

#[test]
fn a_loop_that_bounds_only_when_doubled_has_no_integer_volume() {
    let case = projective_plane();
    let product = Product::new(&case);
    for (coefficients, status, exit) in
        [("rational", "optimal", 0), ("integer", "infeasible", 3), ("unit", "infeasible", 3)]
    {
        let formulation = Formulation { variant: "any", weight: "uniform", coefficients };
        let solutions = product.solve(formulation);
        assert_solutions(&case, &product.complex, formulation, &solutions);
        let [solution] = &solutions[..] else { panic!("{solutions:?}") };
        // Half of each of the ten triangles.
        assert_eq!((&*solution.outcome.status, solution.outcome.cost), (status, Some(5.0)));
        let strict = product.sandbox.run(&format!("lp-emit {formulation} barcode | lp-solve --strict --to csv"));
        assert_eq!((strict.status, strict.stderr.contains("warning")), (exit, exit == 3));
    }
}

#[test]
fn a_bar_that_never_dies_passes_strict_under_triangle_loss() {
    let mut simplices = projective_plane().simplices;
    simplices.pop();
    let case = Case::listed(simplices, 1);
    let product = Product::new(&case);
    product.sandbox.ok("lp-emit --loss triangle barcode | lp-solve --strict > cycles");
    let solutions = product.solutions("cycles");
    assert_eq!(solutions.iter().map(|solution| &solution.outcome.status).collect::<Vec<_>>(), ["essential"]);
    assert_eq!(solutions[0].cycle, product.complex.bars.last().unwrap().cycle);
}
