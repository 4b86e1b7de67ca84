//! The greedy choice among Horton's cycles, against that among all simple cycles.

use super::*;
use crate::graph::brute_force::{SmallGraph, seeded};
use crate::graph::weighted::HalfEdge;

const DIMENSION: u32 = 5;

#[test]
fn the_lengths_are_those_of_the_greedy_choice_among_all_cycles() {
    let mut total = 0;
    for mut rng in seeded(400) {
        let graph = SmallGraph::random(&mut rng).with_some_zero_weights(&mut rng);
        let mut terms = Vec::new();
        for (label, &(from, to, _)) in (0..).zip(&graph.edges) {
            while rng.u8(..5) < 2 {
                let value = Rational::ratio(rng.i128(-2..=2), rng.i128(1..=2));
                terms.push(((from, HalfEdge { to, label }), rng.u32(..=DIMENSION), value));
            }
        }
        let class = |cycle: &Walk| -> Chain<u32> {
            let on_step = |(from, edge): Step| {
                let own = terms.iter().filter(move |(step, key, _)| step.1.label == edge.label && *key < DIMENSION);
                own.map(move |(_, coordinate, value)| (*coordinate, value.negated_if(from > edge.to)))
            };
            cycle.iter().copied().flat_map(on_step).collect()
        };
        let (mut all, mut echelon) = (graph.simple_cycles(), Echelon::new(DIMENSION as usize));
        all.sort_by(|a, b| graph.weight(a).total_cmp(&graph.weight(b)));
        let greedy = all.iter().filter(|cycle| echelon.insert(&class(cycle), |_| 0));
        let lengths: Vec<f64> = greedy.map(|cycle| graph.weight(cycle)).collect();

        let longest = lengths.last().copied().unwrap_or(0.0);
        let (mut basis, mut chosen) = (CycleBasis::new(&graph, &terms, DIMENSION, 1.0..longest, Work::MAX), Vec::new());
        while !basis.is_finished() {
            chosen.extend(basis.next_round(Deadline::NEVER).unwrap());
        }
        assert_eq!(chosen.iter().map(|cycle| graph.weight(&cycle.steps)).collect::<Vec<_>>(), lengths);
        for ChosenCycle { steps, row, .. } in &chosen {
            let witness = basis.echelon.witness_of(*row);
            let is_seen = |cycle: &Walk| !class(cycle).pair(witness.terms()).is_zero();
            assert!(graph.is_closed(steps) && is_seen(steps));
            assert!(!all.iter().any(|other| graph.weight(other) < graph.weight(steps) && is_seen(other)));
        }
        total += chosen.len();
    }
    assert!(total > 800, "{total}");
}
