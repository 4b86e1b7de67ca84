//! When each edge of a growing graph stops being a bridge.
//!
//! Source: the sensitivity analysis of a minimum spanning tree, by path compression (Tarjan, *Applications of path
//! compression on balanced trees*, 1979).
//!
//! An edge that closes a cycle is never a bridge. The others form a spanning forest, and each is a bridge until the first
//! edge comes whose path in the forest runs through it. Invariant: the forest's edges that are on a cycle are contracted.

use super::union_find::UnionFind;

/// For an edge that stays a bridge.
pub(crate) const NEVER: u32 = u32::MAX;

/// For each of the edges `[time, a, b]`, which are in order of time: the first time at which it lies on a cycle.
pub(crate) fn times_on_a_cycle(vertex_count: usize, edges: &[[u32; 3]]) -> Vec<u32> {
    let mut components: UnionFind = UnionFind::new(vertex_count);
    let time_if_closing =
        |&[time, a, b]: &[u32; 3]| if components.union(a as usize, b as usize).is_some() { NEVER } else { time };
    let mut times: Vec<u32> = edges.iter().map(time_if_closing).collect();
    let closing: Vec<[u32; 3]> =
        edges.iter().zip(&times).filter(|(_, time)| **time != NEVER).map(|(edge, _)| *edge).collect();
    let forest = RootedForest::of(vertex_count, edges, &times);
    let mut contracted: UnionFind = UnionFind::new(vertex_count);
    for [time, a, b] in closing {
        let mut ends = [a, b].map(|vertex| contracted.find(forest.numbers[vertex as usize] as usize));
        while ends[0] != ends[1] {
            // The greater number is no ancestor of the other, so the path goes on to its parent.
            let (lower, other) = (ends[0].max(ends[1]), ends[0].min(ends[1]));
            let (parent, edge) = forest.parents[lower];
            times[edge as usize] = time;
            contracted.union(lower, parent as usize);
            ends = [contracted.find(lower), contracted.find(other)];
        }
    }
    times
}

/// A forest whose vertices are numbered so that parents come before their children.
struct RootedForest {
    numbers: Vec<u32>,
    /// By number: the parent's number, and the place of the edge to it. A root's entry means nothing.
    parents: Vec<(u32, u32)>,
}

impl RootedForest {
    /// The forest of the edges that have no time yet. Leaves are taken off one by one, and numbered from the top down.
    fn of(vertex_count: usize, edges: &[[u32; 3]], times: &[u32]) -> Self {
        // The number of edges left at each vertex, and the exclusive or of their places, which at a leaf is its one edge.
        let mut left = vec![(0_u32, 0_u32); vertex_count];
        for (place, [_, a, b]) in (0..).zip(edges).filter(|(place, _)| times[*place as usize] == NEVER) {
            for end in [*a, *b] {
                let (degree, places) = left[end as usize];
                left[end as usize] = (degree + 1, places ^ place);
            }
        }
        let mut taken = Vec::with_capacity(vertex_count);
        for mut leaf in 0..vertex_count as u32 {
            while let (1, place) = left[leaf as usize] {
                let [_, a, b] = edges[place as usize];
                let parent = a ^ b ^ leaf;
                let (degree, places) = left[parent as usize];
                (left[leaf as usize], left[parent as usize]) = ((0, place), (degree - 1, places ^ place));
                taken.push((leaf, parent, place));
                leaf = parent;
            }
        }
        let (mut numbers, mut parents) = (vec![NEVER; vertex_count], Vec::with_capacity(vertex_count));
        for (leaf, parent, place) in taken.into_iter().rev() {
            if numbers[parent as usize] == NEVER {
                numbers[parent as usize] = parents.len() as u32;
                parents.push((NEVER, NEVER));
            }
            numbers[leaf as usize] = parents.len() as u32;
            parents.push((numbers[parent as usize], place));
        }
        Self { numbers, parents }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::brute_force::{SmallGraph, seeded};

    #[test]
    fn each_time_is_that_of_the_first_cycle_through_the_edge() {
        for mut rng in seeded(300) {
            let graph = SmallGraph::random(&mut rng);
            let edges: Vec<[u32; 3]> = (0..).zip(&graph.edges).map(|(label, &(a, b, _))| [label / 2, a, b]).collect();
            let mut expected = vec![NEVER; edges.len()];
            for cycle in graph.simple_cycles() {
                let time = cycle.iter().map(|(_, edge)| edge.label / 2).max().unwrap();
                for (_, edge) in cycle {
                    expected[edge.label as usize] = expected[edge.label as usize].min(time);
                }
            }
            assert_eq!(times_on_a_cycle(SmallGraph::MAX_VERTICES as usize, &edges), expected);
        }
    }
}
