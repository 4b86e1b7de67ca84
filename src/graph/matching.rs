//! A perfect matching in a bipartite graph, by augmenting paths.
//!
//! Source: Kuhn, *The Hungarian method for the assignment problem* (1955), with a breadth-first search for each path.
//!
//! Invariant: the left vertices taken so far are all matched. If the next one has no augmenting path, then by Berge's
//! lemma no matching covers them and it together.

const UNMATCHED: u32 = u32::MAX;

/// A right vertex for each left one, among its `neighbours`, with none taken twice. There are as many on each side. Left
/// vertices with few neighbours choose first, and each takes the first that is free.
pub(crate) fn perfect_matching(neighbours: &[Vec<u32>]) -> Option<Vec<u32>> {
    let count = neighbours.len();
    let (mut right_of, mut left_of) = (vec![UNMATCHED; count], vec![UNMATCHED; count]);
    // For each right vertex, the search that last reached it, and the left vertex from which it did.
    let mut reached = vec![(UNMATCHED, UNMATCHED); count];
    let mut order: Vec<u32> = (0..count as u32).collect();
    order.sort_by_key(|&left| neighbours[left as usize].len());
    for start in order {
        let (mut queue, mut next) = (vec![start], 0);
        let mut right = 'search: loop {
            let left = *queue.get(next)?;
            next += 1;
            for &right in &neighbours[left as usize] {
                if reached[right as usize].0 == start {
                    continue;
                }
                reached[right as usize] = (start, left);
                match left_of[right as usize] {
                    UNMATCHED => break 'search right,
                    other => queue.push(other),
                }
            }
        };
        while right != UNMATCHED {
            let left = reached[right as usize].1;
            left_of[right as usize] = left;
            right = std::mem::replace(&mut right_of[left as usize], right);
        }
    }
    Some(right_of)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::brute_force::seeded;

    fn can_match(neighbours: &[Vec<u32>], taken: u32) -> bool {
        let Some((first, rest)) = neighbours.split_first() else { return true };
        first.iter().any(|right| taken >> right & 1 == 0 && can_match(rest, taken | 1 << right))
    }

    #[test]
    fn a_matching_is_found_if_there_is_one() {
        let mut found = 0;
        for mut rng in seeded(500) {
            let neighbours: Vec<Vec<u32>> = (0..7).map(|_| (0..7).filter(|_| rng.u8(..5) < 2).collect()).collect();
            let matching = perfect_matching(&neighbours);
            assert_eq!(matching.is_some(), can_match(&neighbours, 0));
            let Some(mut matching) = matching else { continue };
            assert!(matching.iter().zip(&neighbours).all(|(right, own)| own.contains(right)));
            matching.sort_unstable();
            assert_eq!(matching, Vec::from_iter(0..7));
            found += 1;
        }
        assert!(found > 100, "{found}");
    }
}
