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
use super::rays;
use super::window::Grid;
use crate::complex::{Chain, Simplex};
use crate::exact;
use crate::persistence::OUTSIDE;
use crate::program::{Basis, Loss, Program};
use crate::solve::effort::Deadline;
use crate::solve::search::Search;

/// A least cut around one of the two regions, which parts it from the other and from the outside.
struct Side<T> {
    /// The source and the sink.
    roots: [u32; 2],
    value: i64,
    found: T,
}

/// The roots of the one or two regions on whose boundaries the bar's own row is not zero, if it is a difference. `sides`
/// gives the root of each cell on a facet, and whether the facet is negative in that region's boundary.
fn poles<I: Iterator<Item = (u32, bool)>>(program: &Program, sides: impl Fn(Simplex) -> Option<I>) -> Option<[u32; 2]> {
    let mut terms = Vec::new();
    for (facet, value) in program.side(program.id) {
        terms.extend(sides(*facet)?.map(|(root, negative)| (root, value.negated_if(negative))));
    }
    let shares: exact::Chain<u32> = terms.into_iter().filter(|(root, _)| *root != OUTSIDE).collect();
    match shares.terms() {
        [(own, _)] => Some([*own, OUTSIDE]),
        [(own, share), (other, its)] => (share + its).is_zero().then_some([*own, *other]),
        _ => None,
    }
}

/// If the program is a cut: τ, the last cell that is not outside, and whether the bar takes turns with twins.
fn deaths(program: &Program) -> Option<(Simplex, Simplex, bool)> {
    let (formulation, top) = (program.formulation, program.complex.filtration.top());
    (formulation.loss == Loss::Edge && formulation.basis == Basis::Persistent).then_some(())?;
    let death = program.bar.death.filter(|death| death.dim() == top)?;
    Some(match formulation.stable {
        Some(_) => (death, death, false),
        None => (death, Simplex::last_of(death.rank()), program.context.programs.barcode.twins(program.id).len() > 1),
    })
}

/// The regions, and the two that a solution parts. `None` if the program is no cut.
fn in_network<'a>(program: &'a Program<'a>) -> Option<(Plan<'a>, [u32; 2])> {
    // Poles may be far apart, and unless it can take rays, the flow of a loop's cut costs more than a search for cycles.
    let (death, last, has_twins) = deaths(program).filter(|&(.., has_twins)| !has_twins || program.dim > 1)?;
    let (cells, tree) = program.context.regions()?;
    let (walls, inside) = (cells.count_up_to(program.dim, *program.range.end()), cells.count_up_to(cells.top(), last));
    let plan = Plan { cells, tree, walls, inside, weights: program.weights, scale: scale_of(program)? };
    let root = |cell| tree.root(cell, walls, inside);
    let side = |(cell, negative): (u32, bool)| (root(cell), negative != tree.nodes[cell as usize].negative);
    let roots = match has_twins {
        true => poles(program, |facet| Some(cells.sides(cells.place(facet)?).map(side))),
        false => cells.place(death).map(|own| [own, root(tree.nodes[own as usize].parent)]),
    };
    Some((plan, roots?))
}

/// The same in an image that does not wrap.
fn in_grid<'a>(program: &'a Program<'a>) -> Option<(Grid<'a>, [u32; 2])> {
    // A void that never dies has poles too, among the holes that absent cells leave.
    let is_endless = program.dim == 2 && program.bar.death.is_none() && program.formulation.basis == Basis::Persistent;
    let deaths = if is_endless { None } else { Some(deaths(program)?) };
    let grid = Grid::of(program, deaths.map(|(_, last, _)| last))?;
    let roots = match deaths {
        Some((death, _, false)) => grid.with_parent(death),
        _ => poles(program, |facet| grid.sides(facet)),
    };
    Some((grid, roots?))
}

/// The side with the lesser cut. `take(roots, limit)` finds a flow of up to that limit.
fn lesser_side<T>([own, parent]: [u32; 2], take: impl Fn([u32; 2], i64) -> Option<(i64, T)>) -> Option<Side<T>> {
    let side = |roots, limit| take(roots, limit).map(|(value, found)| Side { roots, value, found });
    let around_own = side([own, parent], ENDLESS)?;
    let around_parent = if parent == OUTSIDE { None } else { Some(side([parent, own], around_own.value)?) };
    Some(around_parent.filter(|side| side.value < around_own.value).unwrap_or(around_own))
}

fn by_pulling(plan: Plan, roots: [u32; 2], deadline: Deadline) -> Option<Side<Pull>> {
    lesser_side(roots, |[source, sink], limit| {
        let mut pull = Pull::new(Network::new(plan), source, sink);
        Some((pull.take(limit, deadline)?, pull))
    })
}

fn by_rays(grid: Grid, roots: [u32; 2], deadline: Deadline) -> Option<Side<Chain>> {
    lesser_side(roots, |roots, limit| rays::cut(grid, roots, limit, deadline))
}

fn offer(search: &mut Search, cut: Chain, bound: f64) -> Option<()> {
    let cycle = if cut == *search.program.start { cut } else { search.program.multiple_of(&cut)? };
    let size = cycle.last()?.1.to_f64().abs();
    search.offer(cycle);
    search.raise(size * bound, &Vec::new(), 1.0);
    Some(())
}

/// Proves the optimum, if the program is of this kind.
pub(in crate::solve) fn solve(search: &mut Search) -> Option<()> {
    let program = Some(search.program).filter(|_| search.is_open())?;
    if let Some((grid, roots)) = in_grid(program)
        && let Some(side) = by_rays(grid, roots, search.deadline)
    {
        offer(search, side.found, side.value as f64 / grid.scale);
    }
    let (plan, roots) = search.is_open().then(|| in_network(program))??;
    let side = by_pulling(plan, roots, search.deadline)?;
    offer(search, side.found.cut(), side.value as f64 / plan.scale)
}

/// Maximum flows between τ and its parent, the quickest first, each with the scale of its capacities.
pub(in crate::solve) fn flows<'a>(program: &'a Program<'a>) -> impl Iterator<Item = (Chain, f64)> + 'a {
    let of_rays = in_grid(program).and_then(|(grid, roots)| {
        let side = by_rays(grid, roots, Deadline::NEVER)?;
        Some((rays::flow(grid, side.roots, side.value)?, grid.scale))
    });
    let pulled = || in_network(program).and_then(|(plan, roots)| pulled_flow(plan, roots));
    of_rays.into_iter().chain(std::iter::once_with(pulled).flatten())
}

fn pulled_flow(plan: Plan, roots: [u32; 2]) -> Option<(Chain, f64)> {
    let Side { roots: [source, sink], value, found } = by_pulling(plan, roots, Deadline::NEVER)?;
    let mut network = found.settle();
    if sink != OUTSIDE {
        // What the outside took in must go on to the sink, which draws it from there.
        network.reverse();
        let (lack, mut pull) = (value - network.outflow(sink), Pull::new(network, sink, source));
        (pull.take(lack, Deadline::NEVER)? == lack).then_some(())?;
        network = pull.settle();
    }
    Some((network.flow(), plan.scale))
}
