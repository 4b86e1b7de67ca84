//! Triangle loss in codimension 1 with ordered ties, where the equations leave no choice.
//!
//! A facet that has a row has one other cell, whose coefficient that row fixes. So every solution holds the whole region
//! of τ in the dual graph, and that region is itself a solution. It is a subtree of the dual merge tree, as in Obayashi,
//! *Volume-optimal cycle* (2018).

use crate::complex::{Chain, Cubes, Simplex, signed};
use crate::effort::Work;
use crate::error::Result;
use crate::exact::Rational;
use crate::persistence::{SpanningStep, span};
use crate::program::{Loss, Program, Row, Ties};
use crate::solve::duals::Duals;
use crate::solve::indexes::DualRegions;
use crate::solve::method::{Method, Progress, Run};
use crate::solve::state::SolveState;
use crate::solve::traits::ProgramTraits;

pub(crate) struct RegionVolume;

impl Method for RegionVolume {
    fn name(&self) -> &'static str {
        "region-volume"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.has_dual_graph && traits.loss == Loss::Triangle && traits.ties == Ties::Ordered
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(solve)
    }
}

fn solve(state: &mut SolveState, _: Work) -> Result<Progress> {
    let (program, needs_duals) = (state.program, state.environment.needs_certificate);
    let found = match program.complex.cubes() {
        Some(cubes) => in_image(program, cubes, needs_duals),
        None => in_tree(program, state.environment.indexes.dual_regions(), needs_duals),
    };
    let Some((volume, duals)) = found else { return Ok(Progress::Declined("the death cell is not in the complex")) };
    let cost = program.cost(&volume);
    state.offer(volume);
    state.raise_bound(cost, &duals, 1.0);
    Ok(Progress::Finished)
}

fn in_tree(program: &Program, DualRegions { graph, tree }: &DualRegions, needs_duals: bool) -> Option<(Chain, Duals)> {
    let (root, walls) =
        (graph.place(program.bar.death?)?, graph.count_from(program.bar.birth, program.last_of_boundary()));
    let term = |&cell: &u32| (graph.simplex(program.dim, cell), Rational::ONE.negated_if(tree.opposes(cell, root)));
    let volume = tree.region(root, walls).iter().map(term).collect();
    let facets = |cell| graph.facets(cell).filter(move |&(facet, _)| facet >= walls);
    let steps = if needs_duals { span(root, facets, |facet| graph.sides(facet)) } else { Vec::new() };
    Some((volume, duals(program, &steps, |dim, place| graph.simplex(dim, place))))
}

/// An image's region is flooded from τ, which spares it the merge tree.
fn in_image(program: &Program, cubes: &Cubes, needs_duals: bool) -> Option<(Chain, Duals)> {
    let facets = |cell| cubes.facets(cell).filter(|&(facet, _)| program.has_row(cubes.simplex(facet)));
    let steps = span(cubes.find(program.bar.death?)?, facets, |facet| cubes.cofacets(facet));
    let volume = steps.iter().map(|step| (cubes.simplex(step.cell), Rational::ONE.negated_if(step.opposes))).collect();
    Some((volume, duals(program, if needs_duals { &steps } else { &[] }, |_, cube| cubes.simplex(cube))))
}

/// Each cell sends its weight to τ, along a spanning tree of the region. The dual of a facet is what passes through it.
pub(super) fn duals<K: Copy>(
    program: &Program,
    steps: &[SpanningStep<K>],
    simplex: impl Fn(usize, K) -> Simplex,
) -> Duals {
    let mut loads: Vec<f64> = steps.iter().map(|step| program.weights.of(simplex(program.dim, step.cell))).collect();
    let mut duals = Duals::new();
    for (at, &SpanningStep { before, facet: (facet, negative), .. }) in steps.iter().enumerate().skip(1).rev() {
        loads[before] += loads[at];
        duals.push((Row::Facet(simplex(program.dim - 1, facet)), signed(loads[at], negative)));
    }
    if let Some(&total) = loads.first() {
        duals.push((Row::Side(program.id), total));
    }
    duals
}
