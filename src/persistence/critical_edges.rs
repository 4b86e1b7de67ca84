//! The edges of a dense flag complex that have no [apparent](super::apparent) cofacet, found with bit sets.
//!
//! The edges are added to a graph in order, and each is first tested against the edges before it. The invariant is that
//! a common neighbour of its ends there makes a cofacet whose last facet it is. That is also its first cofacet, unless
//! later edges of the same rank give its ends a lesser common neighbour. Bits settle nearly every edge, in a 32nd of the
//! memory that ranks take, and the few that are left get the full test.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::apparent::apparent_cofacet;
use super::bits::{BitGraph, NO_VERTEX, word};
use crate::complex::{Complex, Index, Rank, Simplex};
use crate::observer::leave_if_stopped;

/// In a graph with more pairs of vertices than this for each edge, lists of neighbours are quicker than bit sets.
const MOST_PAIRS_PER_EDGE: usize = 64;

/// The edges that are worth a task.
const TASK: usize = 1 << 14;

/// The edges that are tested against one state of the graph. A word has a bit for each.
const BATCH: usize = 64;

/// Each task must first add all the edges before its own, so more tasks than this gain little.
const MOST_TASKS: usize = 8;

/// The edges with no apparent cofacet, ascending. `None` unless the complex is a flag complex that is dense enough.
pub(super) fn critical_edges(complex: &Complex) -> Option<Vec<Simplex>> {
    let Index::Flag(index) = &complex.index else { return None };
    let (edges, vertex_count) = (index.edges(), complex.filtration.vertex_count);
    if vertex_count * vertex_count / 2 > MOST_PAIRS_PER_EDGE * edges.len() {
        return None;
    }
    let tasks = (edges.len() / TASK).clamp(1, rayon::current_num_threads().min(MOST_TASKS));
    let start_of = |task: usize| match edges.get(edges.len() * task / tasks) {
        Some(&[rank, ..]) => edges.partition_point(|edge| edge[0] < rank),
        None => edges.len(),
    };
    let search = |task: usize| {
        let mut graph = BitGraph::new(vertex_count);
        graph.add_edges(&edges[..start_of(task)]);
        let mut critical = Vec::new();
        each_in_doubt(&edges[start_of(task)..start_of(task + 1)], graph, |[rank, a, b]| {
            leave_if_stopped();
            let edge = Simplex::new(rank, &[a, b]);
            if apparent_cofacet(complex, edge).is_none() {
                critical.push(edge);
            }
        });
        critical
    };
    Some((0..tasks).into_par_iter().flat_map_iter(search).collect())
}

/// Visits in order the edges of some whole ranks that bits do not show to have an apparent cofacet. `graph` has the
/// earlier edges.
fn each_in_doubt(edges: &[[u32; 3]], mut graph: BitGraph, mut visit: impl FnMut([u32; 3])) {
    // Each with the least common neighbour of its ends, until the graph has all the edges of its rank.
    let mut waiting: VecDeque<([u32; 3], u32)> = VecDeque::new();
    for start in (0..edges.len()).step_by(BATCH) {
        let end = edges.len().min(start + BATCH);
        let next_rank = |at: usize| edges.get(at).map_or(Rank::MAX, |edge| edge[0]);
        // No later edge of the same rank has an end below `a`, so a common neighbour below it settles the edge.
        let is_doubtful = |at: usize, apex: u32| {
            let [rank, a, _] = edges[at];
            (apex > a) & ((apex == NO_VERTEX) | (next_rank(at + 1) == rank))
        };
        // The first word of the sets settles most edges, and is read without a branch.
        let mut unsettled = 0u64;
        for (at, &[_, a, b]) in (start..).zip(&edges[start..end]) {
            let common = word(graph.row(a), 0) & word(graph.row(b), 0);
            let apex = if common == 0 { NO_VERTEX } else { common.trailing_zeros() };
            unsettled |= u64::from(is_doubtful(at, apex)) << (at - start);
        }
        while unsettled != 0 {
            let at = start + unsettled.trailing_zeros() as usize;
            unsettled &= unsettled - 1;
            let apex = graph.least_common_neighbour(edges[at][1], edges[at][2]);
            if is_doubtful(at, apex) {
                waiting.push_back((edges[at], apex));
            }
        }
        graph.add_edges(&edges[start..end]);
        while let Some(&(edge @ [rank, a, b], apex)) = waiting.front()
            && rank < next_rank(end)
        {
            waiting.pop_front();
            if apex == NO_VERTEX || graph.least_common_neighbour(a, b) != apex {
                visit(edge);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::builders::{Limits, Rips, Triangle};
    use crate::observer::Silent;

    #[test]
    fn they_are_the_edges_that_a_search_of_the_ranks_finds() {
        let mut rng = fastrand::Rng::with_seed(6);
        let small = (2..40).flat_map(|count| [(count, 2), (count, 30), (count, u32::MAX)]);
        for (count, value_count) in small.chain([(530, 3), (530, 50_000)]) {
            let entries: Vec<f64> = (0..count * (count - 1) / 2).map(|_| f64::from(rng.u32(..value_count))).collect();
            let rips = Rips { dim: 1, threshold: None, limits: Limits::default() };
            let filtration = rips.of_distances(&Triangle::lower(&entries).unwrap(), None, &Silent).unwrap();
            let complex = Complex::whole(&filtration).unwrap();
            let expected = complex.select(1, complex.last, |edge| apparent_cofacet(&complex, edge).is_none());
            assert_eq!(critical_edges(&complex), Some(expected), "{count} points, {value_count} values");
        }
    }
}
