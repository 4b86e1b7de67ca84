//! Triangle loss in codimension 1, where the equations leave no choice.
//!
//! A facet that has a row has one other cell, whose coefficient it fixes. So every solution holds the whole
//! region of τ, which is a subtree, and that region is a solution.

use rustc_hash::FxHashSet;

use crate::complex::{Chain, Incidence};
use crate::exact::Rational;
use crate::persistence::Tree;
use crate::program::{Program, Row};
use crate::solve::Duals;
use crate::solve::search::Search;

/// Proves the optimum, if the program is of this kind.
pub(in crate::solve) fn solve(search: &mut Search, wants_duals: bool) -> Option<()> {
    let program = search.program;
    let (tree, cells) = (program.context.tree.as_ref()?, program.complex.incidence()?);
    let root = cells.place(program.fixed_column().filter(|death| death.dim() == cells.top() && search.is_open())?)?;
    let walls = cells.count_up_to(program.dim - 1, program.last_of_rim());
    let term = |&cell: &u32| (cells.simplex(program.dim, cell), Rational::ONE.negated_if(tree.opposes(cell, root)));
    let volume: Chain = tree.region(root, walls).iter().map(term).collect();
    let cost = program.cost(&volume);
    let duals = if wants_duals { duals(program, cells, tree, root, walls) } else { Duals::new() };
    search.offer(volume);
    search.raise(cost, &duals, 1.0);
    Some(())
}

/// Each cell sends its weight to τ, along a spanning tree of the region. The dual of a facet is what passes it.
fn duals(program: &Program, cells: &Incidence, tree: &Tree, root: u32, walls: u32) -> Duals {
    // Each cell with the place here of the one before it, the facet between them, and that facet's sign in it.
    let (mut reached, mut seen, mut next) = (vec![(root, 0, 0, false)], FxHashSet::from_iter([root]), 0);
    while let Some(&(cell, ..)) = reached.get(next) {
        for &facet in cells.facets(program.dim, cell).iter().filter(|&&facet| facet >= walls) {
            let others = cells.cofacets(program.dim - 1, facet).filter(|&(other, _)| seen.insert(other));
            reached.extend(others.map(|(other, negative)| (other, next, facet, negative)));
        }
        next += 1;
    }
    let mut loads: Vec<f64> =
        reached.iter().map(|&(cell, ..)| program.weights.of(cells.simplex(program.dim, cell))).collect();
    let mut duals = Duals::new();
    for (at, &(cell, before, facet, negative)) in reached.iter().enumerate().skip(1).rev() {
        loads[before] += loads[at];
        let sign = if negative == tree.opposes(cell, root) { 1.0 } else { -1.0 };
        duals.push((Row::Facet(cells.simplex(program.dim - 1, facet)), sign * loads[at]));
    }
    duals.push((Row::Side(program.id), loads[0]));
    duals
}
