//! Numbers under which the nodes of a graph are near their neighbours in memory: their order in a breadth-first search.
//!
//! Source: Cuthill and McKee, *Reducing the bandwidth of sparse symmetric matrices* (1969), without their sorting by degree.
//!
//! Invariant: the two nodes of an edge are in one level of the search, or in two that follow each other.

/// Where the arcs of each node begin if they are listed node by node, and where those of the last end.
pub(super) fn arc_starts(count: usize, edges: &[[u32; 2]]) -> Vec<u32> {
    let mut starts = vec![0; count + 1];
    edges.as_flattened().iter().for_each(|&node| starts[node as usize + 1] += 1);
    (0..count).for_each(|node| starts[node + 1] += starts[node]);
    starts
}

/// The ends of these edges, with the `count` nodes numbered anew.
pub(super) fn renumbered(count: usize, mut edges: Vec<[u32; 2]>) -> Vec<[u32; 2]> {
    const UNREACHED: u32 = u32::MAX;
    let starts = arc_starts(count, &edges);
    let (mut ends, mut neighbours) = (starts.clone(), vec![0; 2 * edges.len()]);
    for (from, to) in edges.iter().flat_map(|&[first, second]| [(first, second), (second, first)]) {
        neighbours[ends[from as usize] as usize] = to;
        ends[from as usize] += 1;
    }
    let (mut numbers, mut reached, mut next) = (vec![UNREACHED; count], Vec::with_capacity(count), 0);
    for root in 0..count as u32 {
        let mut nodes = &[root][..];
        loop {
            for &node in nodes {
                if numbers[node as usize] == UNREACHED {
                    numbers[node as usize] = reached.len() as u32;
                    reached.push(node as usize);
                }
            }
            let Some(&node) = reached.get(next) else { break };
            (nodes, next) = (&neighbours[starts[node] as usize..starts[node + 1] as usize], next + 1);
        }
    }
    edges.as_flattened_mut().iter_mut().for_each(|node| *node = numbers[*node as usize]);
    edges
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::brute_force::seeded;

    #[test]
    fn a_shuffled_path_keeps_its_shape_and_its_neighbours_come_near() {
        for mut rng in seeded(20) {
            let mut nodes: Vec<u32> = (0..50).collect();
            rng.shuffle(&mut nodes);
            let path = renumbered(50, nodes.windows(2).map(|pair| [pair[0], pair[1]]).collect());
            assert!(path.windows(2).all(|pair| pair[0][1] == pair[1][0]));
            assert!(path.iter().all(|[first, second]| first.abs_diff(*second) <= 2));
            let mut numbers: Vec<u32> = path.iter().map(|edge| edge[1]).chain([path[0][0]]).collect();
            numbers.sort_unstable();
            assert!(numbers.into_iter().eq(0..50));
        }
    }
}
