//! `persist` against the plain reduction.

use num_rational::BigRational;
use num_traits::{One, Zero};
use proptest::strategy::Strategy;

use crate::cases::{Case, flag, for_all, grid, listed, spell};
use crate::naive::{Bar, Vector};
use crate::product::Product;

pub fn assert_barcode(product: &Product) {
    let stream = product.stream("barcode");
    assert_chains(
        product,
        [("CYCL", 0), ("COCY", 0), ("VOLU", 1)].map(|(tag, above)| product.vectors(&stream, tag, above)),
    );
}

/// Holds the pairs, and these chains of the bars above dimension 0, to the definitions.
pub fn assert_chains(product: &Product, [cycles, cocycles, volumes]: [Vec<Vector>; 3]) {
    let complex = &product.complex;
    let name = |dim: usize, at: Option<usize>| at.map(|at| spell(&complex.cells[dim][at].vertices)).unwrap_or_default();
    let row = |&Bar { dim, birth, death, sigma, tau, .. }: &Bar| {
        (dim as f64, birth, death, name(dim, Some(sigma)), name(dim + 1, tau))
    };
    let mut found = Vec::new();
    for (id, row) in product.sandbox.table("persist filtration --to csv").iter().enumerate() {
        assert_eq!(row.text("bar"), id.to_string());
        let [dim, birth, death] = ["dim", "birth", "death"].map(|column| row.number(column));
        // An edge list makes a lone vertex of each number that it skips.
        let name = row.text("birth_simplex");
        if dim == 0.0 && !complex.cells[0].iter().any(|cell| spell(&cell.vertices) == name) {
            assert_eq!((birth, death), (0.0, f64::INFINITY));
            continue;
        }
        found.push((dim, birth, death, name.to_owned(), row.text("death_simplex").to_owned()));
    }
    assert_eq!(found, complex.bars.iter().map(row).collect::<Vec<_>>());

    for (at, bar) in complex.bars[complex.loops()].iter().enumerate() {
        assert_eq!(cycles[at], bar.cycle, "the initial cycle of {:?}", row(bar));
        assert!(bar.tau.is_none() || complex.boundary(bar.dim + 1, &volumes[at]) == bar.cycle, "its volume");
        let cocycle = &cocycles[at];
        assert!(cocycle[..bar.sigma].iter().all(Zero::is_zero) && cocycle[bar.sigma].is_one(), "its cocycle's start");
        for (cell, column) in complex.cells[bar.dim + 1].iter().zip(&complex.boundaries[bar.dim + 1]) {
            let terms = column.iter().zip(cocycle).filter(|(sign, _)| !sign.is_zero());
            let value: BigRational = terms.map(|(sign, value)| sign * value).sum();
            assert!(cell.value >= bar.death || value.is_zero(), "the cocycle of {:?} on {cell:?}", row(bar));
        }
    }
}

fn equals_the_plain_reduction<S: Strategy<Value = Case>>(cases: impl Fn(usize) -> S) {
    for top in [1, 2] {
        let seen = std::cell::Cell::new(0);
        for_all(20, cases(top), |case| {
            let product = Product::new(&case);
            assert_barcode(&product);
            seen.update(|seen| seen + product.complex.bars.iter().filter(|bar| bar.dim == top).count());
        });
        assert!(seen.get() > 0, "no case has a bar of dimension {top}");
    }
}

#[test]
fn distance_matrices() {
    equals_the_plain_reduction(|top| flag(top, false));
}

#[test]
fn sparse_edge_lists() {
    equals_the_plain_reduction(|top| flag(top, true));
}

#[test]
fn grid_points() {
    equals_the_plain_reduction(grid);
}

#[test]
fn listed_filtrations() {
    equals_the_plain_reduction(listed);
}
