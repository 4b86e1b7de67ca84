//! Edge loss in codimension 1, where a solution is a cut and its proof a flow.
//!
//! A solution is ∂u for a chain u of top cells. It is constant on each region of the complex at the horizon, 0 on
//! the cells of the bars that may not be added, and 1 more on τ than on τ's parent. So some optimum is the boundary
//! of a set of regions that parts those two. If the parent may be added, as when it dies at the same value, the
//! outside may be on either side: the cut is the lesser of one around τ and one around the parent.
//!
//! A twin's row is a combination of cocycles. Mostly it too is the difference of u between two regions, its *poles*.

use super::network::{Network, Plan, scale_of};
use super::pulling::{ENDLESS, Pull};
use crate::complex::{Chain, Incidence, Simplex};
use crate::exact;
use crate::persistence::{OUTSIDE, Tree};
use crate::program::{Basis, Loss, Program};
use crate::solve::effort::Deadline;
use crate::solve::search::Search;

/// A maximum flow out of one of the two regions, which the other and the outside take in.
struct Side<'a> {
    pull: Pull<'a>,
    value: i64,
    sink: u32,
    source: u32,
}

/// The roots of the one or two regions on whose boundaries the bar's own row is not zero, if it is a difference.
fn poles(program: &Program, cells: &Incidence, tree: &Tree, root: impl Fn(u32) -> u32) -> Option<(u32, u32)> {
    let mut terms = Vec::new();
    for (facet, value) in program.side(program.id) {
        for (cell, negative) in cells.cofacets(program.dim, cells.place(*facet)?) {
            terms.push((root(cell), value.negated_if(negative != tree.nodes[cell as usize].negative)));
        }
    }
    let shares: exact::Chain<u32> = terms.into_iter().filter(|(root, _)| *root != OUTSIDE).collect();
    match shares.terms() {
        [(own, _)] => Some((*own, OUTSIDE)),
        [(own, share), (other, its)] => (share + its).is_zero().then_some((*own, *other)),
        _ => None,
    }
}

/// The scale of the capacities, and the side with the lesser cut. `None` if the program is no cut, or time ends.
fn lesser_side<'a>(program: &'a Program<'a>, deadline: Deadline) -> Option<(f64, Side<'a>)> {
    let (tree, cells, recipe) = (program.context.tree.as_ref()?, program.complex.incidence()?, program.recipe);
    let death = program.bar.death.filter(|death| recipe.loss == Loss::Edge && death.dim() == cells.top())?;
    let last = Some(recipe.stable.map_or(Simplex::last_of(death.rank()), |_| death))
        .filter(|_| recipe.basis == Basis::Persistent)?;
    let (walls, inside) = (cells.count_up_to(program.dim, *program.range.end()), cells.count_up_to(cells.top(), last));
    let (own, parent) = match recipe.stable.is_some() || program.context.programs.barcode.twins(program.id).len() == 1 {
        true => cells.place(death).map(|own| (own, tree.root(tree.nodes[own as usize].parent, walls, inside)))?,
        // Poles may be far apart, and the flow of a loop's cut then costs more than a search for cycles.
        false if program.dim == 1 => return None,
        false => poles(program, cells, tree, |cell| tree.root(cell, walls, inside))?,
    };

    let scale = scale_of(program)?;
    let plan = Plan { cells, tree, walls, inside, weights: program.weights, scale };
    let side = |source, sink, limit| {
        let mut pull = Pull::new(Network::new(plan), source, sink);
        Some(Side { value: pull.take(limit, deadline)?, pull, sink, source })
    };
    let around_own = side(own, parent, ENDLESS)?;
    let around_parent = if parent == OUTSIDE { None } else { Some(side(parent, own, around_own.value)?) };
    Some((scale, around_parent.filter(|side| side.value < around_own.value).unwrap_or(around_own)))
}

/// Proves the optimum, if the program is of this kind.
pub(in crate::solve) fn solve(search: &mut Search) -> Option<()> {
    let program = Some(search.program).filter(|_| search.is_open())?;
    let (scale, side) = lesser_side(program, search.deadline)?;
    let cut = side.pull.cut();
    let cycle = if cut == *program.start { cut } else { program.multiple_of(&cut)? };
    let size = cycle.last()?.1.to_f64().abs();
    search.offer(cycle);
    search.raise(size * side.value as f64 / scale, &Vec::new(), 1.0);
    Some(())
}

/// A maximum flow between τ and its parent, and the scale of its capacities.
pub(in crate::solve) fn flow(program: &Program) -> Option<(Chain, f64)> {
    let (scale, Side { pull, value, sink, source }) = lesser_side(program, Deadline::NEVER)?;
    let mut network = pull.settle();
    if sink != OUTSIDE {
        // What the outside took in must go on to the sink, which draws it from there.
        network.reverse();
        let (lack, mut pull) = (value - network.outflow(sink), Pull::new(network, sink, source));
        (pull.take(lack, Deadline::NEVER)? == lack).then_some(())?;
        network = pull.settle();
    }
    Some((network.flow(), scale))
}
