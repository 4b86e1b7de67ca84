//! Triangle loss in codimension 1 with ordered ties, where the equations leave no choice.
//!
//! A facet that has a row has one other cell, whose coefficient it fixes. So every solution holds the whole
//! region of τ, which is a subtree, and that region is a solution.

use crate::complex::{Chain, Cubes, Simplex};
use crate::exact::Rational;
use crate::persistence::{SpanningStep, span};
use crate::program::{Program, Row};
use crate::solve::Duals;
use crate::solve::search::Search;

/// Proves the optimum, if the program is of this kind.
pub(in crate::solve) fn solve(search: &mut Search, wants_duals: bool) -> Option<()> {
    let program = search.program;
    let death =
        program.fixed_column().filter(|death| death.dim() == program.complex.filtration.top() && search.is_open())?;
    let (volume, duals) = match program.complex.cubes() {
        Some(cubes) => in_image(program, cubes, death, wants_duals),
        None => in_tree(program, death, wants_duals),
    }?;
    let cost = program.cost(&volume);
    search.offer(volume);
    search.raise(cost, &duals, 1.0);
    Some(())
}

fn in_tree(program: &Program, death: Simplex, wants_duals: bool) -> Option<(Chain, Duals)> {
    let (cells, tree) = program.context.regions()?;
    let (root, walls) = (cells.place(death)?, cells.count_up_to(program.dim - 1, program.last_of_rim()));
    let term = |&cell: &u32| (cells.simplex(program.dim, cell), Rational::ONE.negated_if(tree.opposes(cell, root)));
    let facets = |cell| cells.facets(cell).filter(move |&(facet, _)| facet >= walls);
    let steps = if wants_duals { span(root, facets, |facet| cells.sides(facet)) } else { Vec::new() };
    Some((
        tree.region(root, walls).iter().map(term).collect(),
        duals(program, &steps, |dim, at| cells.simplex(dim, at)),
    ))
}

fn in_image(program: &Program, cubes: &Cubes, death: Simplex, wants_duals: bool) -> Option<(Chain, Duals)> {
    let facets = |cell| cubes.facets(cell).filter(|&(facet, _)| program.has_row(cubes.simplex(facet)));
    let steps = span(cubes.find(death)?, facets, |facet| cubes.cofacets(facet));
    let volume = steps.iter().map(|step| (cubes.simplex(step.cell), Rational::ONE.negated_if(step.opposes))).collect();
    Some((volume, duals(program, if wants_duals { &steps } else { &[] }, |_, cube| cubes.simplex(cube))))
}

/// Each cell sends its weight to τ, along the tree. The dual of a facet is what passes it.
fn duals<K: Copy>(program: &Program, steps: &[SpanningStep<K>], simplex: impl Fn(usize, K) -> Simplex) -> Duals {
    let mut loads: Vec<f64> = steps.iter().map(|step| program.weights.of(simplex(program.dim, step.cell))).collect();
    let mut duals = Duals::new();
    for (at, &SpanningStep { before, facet: (facet, negative), .. }) in steps.iter().enumerate().skip(1).rev() {
        loads[before] += loads[at];
        duals.push((Row::Facet(simplex(program.dim - 1, facet)), if negative { -loads[at] } else { loads[at] }));
    }
    duals.extend(loads.first().map(|&load| (Row::Side(program.id), load)));
    duals
}
