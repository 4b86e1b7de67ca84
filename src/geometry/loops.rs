//! The shape of a cycle's support: how many independent loops it holds, and how to walk them.

use rustc_hash::FxHashMap;

use crate::complex::{Chain, Simplex};
use crate::exact::{self, Rational};
use crate::graph::union_find::UnionFind;

/// The vertices of a chain, ascending.
pub(crate) fn vertices(chain: &Chain) -> Vec<u32> {
    vertices_of(&[chain])
}

/// The vertices of some chains, ascending.
pub(crate) fn vertices_of(chains: &[&Chain]) -> Vec<u32> {
    let mut all = Vec::with_capacity(chains.iter().map(|chain| 3 * chain.len()).sum());
    chains.iter().flat_map(|chain| chain.keys()).for_each(|simplex| all.extend_from_slice(&simplex.vertices()));
    all.sort_unstable();
    all.dedup();
    all
}

/// The nullity of the boundary matrix's columns in the support of a cycle.
pub(crate) fn nullity(cycle: &Chain) -> usize {
    match cycle.last().map(|(simplex, _)| simplex.dim()) {
        None | Some(0) => 0,
        Some(1) => graph_nullity(cycle),
        Some(_) => surface_nullity(cycle),
    }
}

/// Each edge outside a spanning forest closes one loop.
fn graph_nullity(cycle: &Chain) -> usize {
    let vertices = vertices(cycle);
    let place = |vertex| vertices.partition_point(|&other| other < vertex);
    let mut forest = UnionFind::new(vertices.len());
    cycle.keys().map(Simplex::ends).filter(|&(a, b)| forest.union(place(a), place(b)).is_none()).count()
}

/// Across a facet of just two simplices, any cycle on the support is one multiple of the given one.
/// So such facets glue the support into patches, and only the patches' boundaries need reducing.
fn surface_nullity(cycle: &Chain) -> usize {
    let mut incidences = Vec::new();
    for (column, simplex) in cycle.keys().enumerate() {
        incidences.extend(simplex.faces().map(|(face, negative)| (face, column, negative)));
    }
    incidences.sort_unstable();
    let stars = || incidences.chunk_by(|a, b| a.0 == b.0);
    let mut patches = UnionFind::new(cycle.len());
    let glued = stars().filter(|star| star.len() == 2 && patches.union(star[0].1, star[1].1).is_some()).count();
    let term = |&(facet, column, negative): &(Simplex, usize, bool)| {
        (patches.find(column), facet, cycle.terms()[column].1.negated_if(negative))
    };
    let mut seams: Vec<_> = stars().filter(|star| star.len() != 2).flatten().map(term).collect();
    seams.sort_unstable_by_key(|&(patch, ..)| patch);
    let boundary = |seam: &[(usize, Simplex, Rational)]| seam.iter().map(|(_, facet, c)| (*facet, c.clone())).collect();
    cycle.len() - glued - rank(seams.chunk_by(|a, b| a.0 == b.0).map(boundary))
}

fn rank(columns: impl Iterator<Item = exact::Chain<Simplex>>) -> usize {
    let mut pivots: FxHashMap<Simplex, Chain> = FxHashMap::default();
    for mut column in columns {
        while let Some((low, coefficient)) = column.last() {
            let Some(pivot) = pivots.get(low) else {
                pivots.insert(*low, column.scaled(&coefficient.recip()));
                break;
            };
            column = column.plus(&-coefficient, pivot);
        }
    }
    pivots.len()
}

/// A 1-cycle as a sum of simple loops that all run with its flow, so that together they pass
/// along exactly its edges. Each is listed from its least vertex towards the lesser neighbour.
pub(crate) fn walks(cycle: &Chain) -> Vec<Vec<u32>> {
    let vertices = vertices(cycle);
    let place = |vertex| vertices.partition_point(|&other| other < vertex);
    let arc = |(edge, flow): &(Simplex, Rational)| {
        let ((a, b), backward) = (edge.ends(), flow.is_negative());
        let (from, to) = if backward { (b, a) } else { (a, b) };
        FlowEdge { from: place(from), to: place(to), flow: flow.negated_if(backward) }
    };
    let mut arcs: Vec<FlowEdge> = cycle.iter().map(arc).collect();
    arcs.sort_unstable_by_key(|arc| (arc.from, arc.to));
    let named = |walk: Vec<usize>| from_least(walk.into_iter().map(|at| vertices[at]).collect());
    let mut walks: Vec<Vec<u32>> = decompose(&mut arcs, vertices.len()).into_iter().map(named).collect();
    walks.sort_unstable();
    walks
}

struct FlowEdge {
    from: usize,
    to: usize,
    flow: Rational,
}

/// Flow decomposition: follows the flow until the path meets itself, takes out that loop, and goes on from there.
fn decompose(arcs: &mut [FlowEdge], count: usize) -> Vec<Vec<usize>> {
    let mut next: Vec<usize> = (0..count).map(|vertex| arcs.partition_point(|arc| arc.from < vertex)).collect();
    let (mut walks, mut path, mut left_at) = (Vec::new(), Vec::new(), vec![None; count]);
    for mut here in 0..count {
        while let Some(arc) = arcs.get(next[here]).filter(|arc| arc.from == here) {
            if arc.flow.is_zero() {
                next[here] += 1;
                continue;
            }
            left_at[here] = Some(path.len());
            path.push(next[here]);
            here = arc.to;
            let Some(start) = left_at[here] else { continue };
            let closed = path.split_off(start);
            let flows = closed.iter().map(|&at| &arcs[at].flow);
            let least = flows.reduce(|a, b| if (b - a).is_negative() { b } else { a }).map(|flow| -flow);
            for &at in &closed {
                arcs[at].flow += least.as_ref().expect("a loop has an arc");
                left_at[arcs[at].from] = None;
            }
            walks.push(closed.iter().map(|&at| arcs[at].from).collect());
        }
        // Only a chain that is no cycle strands a path.
        path.drain(..).for_each(|at| left_at[arcs[at].from] = None);
    }
    walks
}

fn from_least(mut walk: Vec<u32>) -> Vec<u32> {
    let least = (0..walk.len()).min_by_key(|&at| walk[at]).unwrap_or(0);
    walk.rotate_left(least);
    if walk.get(1) > walk.last() {
        walk[1..].reverse();
    }
    walk
}
