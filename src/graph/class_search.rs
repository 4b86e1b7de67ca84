//! The lightest sum of cycles whose class is zero in all rows but one, by best-first search over pairs of a vertex and a class.
//!
//! Sources: the search is A* (Hart, Nilsson and Raphael, 1968) in a covering graph, as in Chambers, Erickson and Nayyeri,
//! *Minimum cuts and shortest homologous cycles* (2009). Its costs are reduced costs, as in Gomory's group relaxation (1969).
//!
//! Each edge has a sparse *class*, with an entry for some *rows*. A solution is a sum of directed cycles that is positive in the
//! *goal* row and zero in the others. Each direction of an edge has a reduced cost that is not negative, and within a class a
//! sum's weight is its reduced cost plus a constant. Under the duals of a good bound, light solutions have little reduced cost,
//! so the search stays near the fractional optimum however long that is.
//!
//! A solution starts with a cycle that is positive in the goal row. While the sum is not zero in some other row, it must hold
//! a cycle with the opposite sign there. So an outer search over classes asks an inner one for the cycles through a row.
//!
//! Invariant: each search takes its labels in order of reduced cost, so a label that it takes is the cheapest of its kind.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::effort::{Deadline, GivenUp, Work};
use crate::exact::{Chain, Rational};

/// The work of listing an edge, of following one, and of each term of a sum of classes.
const WORK_TO_LIST: Work = 300;
const WORK_TO_FOLLOW: Work = 25;
const WORK_PER_TERM: Work = 30;

/// No search keeps more labels than this, which is about a gigabyte.
const MAX_LABELS: usize = 10_000_000;

/// An edge as seen from one of its ends.
pub(crate) struct PricedEdge {
    pub to: u32,
    pub weight: f64,
    /// The reduced cost of leaving by it, and of arriving by it.
    pub leaving: f64,
    pub arriving: f64,
    /// That of leaving by it.
    pub class: Chain<u32>,
}

pub(crate) trait PricedGraph {
    fn edges(&self, from: u32) -> Vec<PricedEdge>;

    /// The edges that are not zero in a row, each directed so that it is positive there.
    fn edges_in_row(&self, row: u32) -> Vec<(u32, u32)>;

    /// How many those are.
    fn row_size(&self, row: u32) -> usize;
}

/// The most that a solution may cost, by each measure.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub reduced_cost: f64,
    pub weight: f64,
}

/// The cheapest walk to a vertex in some class, or the cheapest sum of cycles in one.
#[derive(Clone, Copy)]
struct Label<Last> {
    reduced_cost: f64,
    weight: f64,
    class: u32,
    /// The place of the label that this one extends, and what it adds: a vertex or a cycle.
    previous: Option<u32>,
    last: Last,
}

#[derive(Clone)]
struct Cycle {
    reduced_cost: f64,
    weight: f64,
    class: u32,
    /// In order, with the first repeated at the end.
    vertices: Rc<[u32]>,
}

pub(crate) struct ClassSearch<G> {
    graph: G,
    goal: u32,
    /// The edges at the vertices met so far, each with the number of its class.
    edges: FxHashMap<u32, Rc<[(PricedEdge, u32)]>>,
    /// The classes met so far. The first is zero.
    classes: Vec<Chain<u32>>,
    numbers: FxHashMap<Chain<u32>, u32>,
    sums: FxHashMap<(u32, u32), u32>,
    budget: Work,
    deadline: Deadline,
}

impl<G: PricedGraph> ClassSearch<G> {
    pub(crate) fn new(graph: G, goal: u32, budget: Work, deadline: Deadline) -> Self {
        let (edges, classes, numbers, sums) = Default::default();
        let mut search = Self { graph, goal, edges, classes, numbers, sums, budget, deadline };
        search.number(Chain::default());
        search
    }

    /// The steps of the lightest solution within the limits, if there is one. Weights must be above zero.
    pub(crate) fn lightest(&mut self, mut limits: Limits) -> Result<Option<Vec<(u32, u32)>>, GivenUp> {
        let mut labels = vec![Label { reduced_cost: 0.0, weight: 0.0, class: 0, previous: None, last: Rc::from([]) }];
        let (mut queue, mut taken, mut best) = (BinaryHeap::from([Reverse((0, 0))]), FxHashSet::default(), None);
        let mut cycles_by_row = FxHashMap::default();
        while let Some(Reverse((_, place))) = queue.pop() {
            let Label { reduced_cost, weight, class, .. } = labels[place as usize];
            if weight > limits.weight || !taken.insert(class) {
                continue;
            }
            let (row, is_negative) = match self.next_row(class) {
                Some(next) => next,
                None if class == 0 => (self.goal, false),
                None => {
                    if self.classes[class as usize].iter().all(|(_, value)| !value.is_negative()) {
                        (best, limits.weight) = (Some(place), weight);
                    }
                    continue;
                }
            };
            let cycles = match cycles_by_row.entry((row, is_negative)) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(self.cycles_through(row, is_negative, limits)?),
            };
            self.spend(WORK_TO_FOLLOW * cycles.len() as Work, labels.len())?;
            for cycle in &*cycles {
                let (reduced_cost, weight) = (reduced_cost + cycle.reduced_cost, weight + cycle.weight);
                if reduced_cost <= limits.reduced_cost && weight <= limits.weight {
                    let (class, last) = (self.sum(class, cycle.class), cycle.vertices.clone());
                    queue.push(Reverse((reduced_cost.to_bits(), labels.len() as u32)));
                    labels.push(Label { reduced_cost, weight, class, previous: Some(place), last });
                }
            }
        }
        let steps = |label: &Label<Rc<[u32]>>| label.last.windows(2).map(|pair| (pair[0], pair[1])).collect::<Vec<_>>();
        Ok(best.map(|place| trail(&labels, place).flat_map(steps).collect()))
    }

    /// The smallest row but the goal in which a class is not zero, and whether a cycle must be negative there to make up for it.
    fn next_row(&self, class: u32) -> Option<(u32, bool)> {
        let others = self.classes[class as usize].iter().filter(|(row, _)| *row != self.goal);
        others.min_by_key(|(row, _)| self.graph.row_size(*row)).map(|(row, value)| (*row, !value.is_negative()))
    }

    /// For each class with this sign in the row, the cheapest cycle within the limits.
    fn cycles_through(&mut self, row: u32, is_negative: bool, limits: Limits) -> Result<Vec<Cycle>, GivenUp> {
        let (mut cycles, mut done) = (Vec::new(), FxHashSet::default());
        for (a, b) in self.graph.edges_in_row(row) {
            let first = if is_negative { (b, a) } else { (a, b) };
            cycles.extend(self.cycles_starting_with(first, &done, limits)?);
            done.insert(first);
        }
        let has_sign = |value: &Rational| value.is_negative() == is_negative;
        cycles.retain(|cycle| self.classes[cycle.class as usize].get(row).is_some_and(has_sign));
        cycles.sort_by_key(|cycle| (cycle.class, cycle.reduced_cost.to_bits()));
        cycles.dedup_by_key(|cycle| cycle.class);
        Ok(cycles)
    }

    /// The cheapest simple cycle of each class that takes the `first` step, and none of the steps that are `done`.
    fn cycles_starting_with(
        &mut self,
        (root, second): (u32, u32),
        done: &FxHashSet<(u32, u32)>,
        limits: Limits,
    ) -> Result<Vec<Cycle>, GivenUp> {
        let (edges, mut cycles) = (self.edges_at(root)?, Vec::new());
        let Some(&(PricedEdge { weight, leaving, .. }, class)) = edges.iter().find(|(edge, _)| edge.to == second)
        else {
            return Ok(cycles);
        };
        if leaving > limits.reduced_cost {
            return Ok(cycles);
        }
        let to_root = self.costs_to((root, second), done, limits.reduced_cost - leaving)?;
        let mut labels = vec![Label { reduced_cost: leaving, weight, class, previous: None, last: second }];
        let (mut queue, mut taken, mut visited) =
            (BinaryHeap::from([Reverse((0, 0))]), FxHashSet::default(), FxHashSet::default());
        while let Some(Reverse((_, place))) = queue.pop() {
            let Label { reduced_cost, weight, class, last: from, .. } = labels[place as usize];
            // A walk that meets itself is a path and a cycle, and the outer search can put those together.
            let meets_itself = || trail(&labels, place).skip(1).any(|label| label.last == from);
            if taken.contains(&(from, class)) || !visited.insert(from) && meets_itself() {
                continue;
            }
            taken.insert((from, class));
            if from == root {
                let mut vertices: Vec<u32> = trail(&labels, place).map(|label| label.last).chain([root]).collect();
                vertices.reverse();
                cycles.push(Cycle { reduced_cost, weight, class, vertices: vertices.into() });
                continue;
            }
            let edges = self.edges_at(from)?;
            self.spend(WORK_TO_FOLLOW * (8 + edges.len() as Work), labels.len())?;
            for (edge, edge_class) in edges.iter().filter(|(edge, _)| !done.contains(&(from, edge.to))) {
                let Some(rest) = to_root.get(&edge.to) else { continue };
                let (reduced_cost, weight) = (reduced_cost + edge.leaving, weight + edge.weight);
                if reduced_cost + rest <= limits.reduced_cost && weight <= limits.weight {
                    queue.push(Reverse(((reduced_cost + rest).to_bits(), labels.len() as u32)));
                    let class = self.sum(class, *edge_class);
                    labels.push(Label { reduced_cost, weight, class, previous: Some(place), last: edge.to });
                }
            }
        }
        Ok(cycles)
    }

    /// The reduced cost from each vertex back to the root where it is at most `limit`, by Dijkstra's method. The way back
    /// does not just undo the first step.
    fn costs_to(
        &mut self,
        first: (u32, u32),
        done: &FxHashSet<(u32, u32)>,
        limit: f64,
    ) -> Result<FxHashMap<u32, f64>, GivenUp> {
        let (mut costs, mut queue) = (FxHashMap::default(), BinaryHeap::from([Reverse((0, first.0))]));
        while let Some(Reverse((key, to))) = queue.pop() {
            let Entry::Vacant(new) = costs.entry(to) else { continue };
            let (cost, edges) = (*new.insert(f64::from_bits(key)), self.edges_at(to)?);
            self.spend(WORK_TO_FOLLOW * (2 + edges.len() as Work / 4), 0)?;
            for (edge, _) in edges.iter().filter(|(edge, _)| cost + edge.arriving <= limit) {
                if (to, edge.to) != first && !done.contains(&(edge.to, to)) && !costs.contains_key(&edge.to) {
                    queue.push(Reverse(((cost + edge.arriving).to_bits(), edge.to)));
                }
            }
        }
        Ok(costs)
    }

    fn edges_at(&mut self, vertex: u32) -> Result<Rc<[(PricedEdge, u32)]>, GivenUp> {
        if let Some(edges) = self.edges.get(&vertex) {
            return Ok(edges.clone());
        }
        let edges = self.graph.edges(vertex);
        self.spend(WORK_TO_LIST * edges.len() as Work, 0)?;
        if edges.iter().any(|edge| edge.weight <= 0.0) {
            return Err(GivenUp);
        }
        let numbered = |mut edge: PricedEdge| {
            let class = self.number(std::mem::take(&mut edge.class));
            (edge, class)
        };
        let edges: Rc<[_]> = edges.into_iter().map(numbered).collect();
        self.edges.insert(vertex, edges.clone());
        Ok(edges)
    }

    fn number(&mut self, class: Chain<u32>) -> u32 {
        *self.numbers.entry(class).or_insert_with_key(|class| {
            self.classes.push(class.clone());
            self.classes.len() as u32 - 1
        })
    }

    fn sum(&mut self, first: u32, second: u32) -> u32 {
        if first == 0 || second == 0 {
            return first + second;
        }
        if let Some(&sum) = self.sums.get(&(first, second)) {
            return sum;
        }
        let sum = self.classes[first as usize].plus(&Rational::ONE, &self.classes[second as usize]);
        self.budget = self.budget.saturating_sub(WORK_PER_TERM * (10 + sum.len() as Work));
        let number = self.number(sum);
        self.sums.insert((first, second), number);
        number
    }

    fn spend(&mut self, work: Work, label_count: usize) -> Result<(), GivenUp> {
        let is_clock_due = self.budget >> 20 != self.budget.saturating_sub(work) >> 20;
        self.budget = self.budget.checked_sub(work).ok_or(GivenUp)?;
        let is_too_large = label_count + 10 * self.sums.len() > MAX_LABELS;
        if is_too_large || is_clock_due && self.deadline.has_passed() { Err(GivenUp) } else { Ok(()) }
    }
}

/// A label, and those that it extends.
fn trail<Last>(labels: &[Label<Last>], place: u32) -> impl Iterator<Item = &Label<Last>> {
    std::iter::successors(Some(&labels[place as usize]), |label| Some(&labels[label.previous? as usize]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::brute_force::{SmallGraph, seeded};

    const ROWS: usize = 3;

    /// A graph with a value in each row for each edge, from its lesser end. Its reduced costs are its weights.
    struct Example(SmallGraph, Vec<[i64; ROWS]>);

    impl Example {
        fn class(&self, from: u32, to: u32) -> [i64; ROWS] {
            let at = self.0.edges.iter().position(|edge| (edge.0, edge.1) == (from.min(to), from.max(to))).unwrap();
            self.1[at].map(|value| if from < to { value } else { -value })
        }

        fn total(&self, steps: impl Iterator<Item = (u32, u32)>) -> ([i64; ROWS], f64) {
            steps.fold(([0; ROWS], 0.0), |(class, weight), (from, to)| {
                let own = self.0.lists.at(from).iter().find(|(edge, _)| edge.to == to).unwrap().1;
                (std::array::from_fn(|row| class[row] + self.class(from, to)[row]), weight + own)
            })
        }
    }

    impl PricedGraph for &Example {
        fn edges(&self, from: u32) -> Vec<PricedEdge> {
            let class = |to| (0..).zip(self.class(from, to).map(Rational::from)).collect();
            let edges = self.0.lists.at(from).iter();
            edges
                .map(|&(edge, weight)| PricedEdge {
                    to: edge.to,
                    weight,
                    leaving: weight,
                    arriving: weight,
                    class: class(edge.to),
                })
                .collect()
        }

        fn edges_in_row(&self, row: u32) -> Vec<(u32, u32)> {
            let steps = self.0.edges.iter().flat_map(|&(a, b, _)| [(a, b), (b, a)]);
            steps.filter(|&(from, to)| self.class(from, to)[row as usize] > 0).collect()
        }

        fn row_size(&self, row: u32) -> usize {
            self.edges_in_row(row).len()
        }
    }

    #[test]
    fn the_solution_is_the_lightest_of_all_sums_of_cycles() {
        let (limit, mut found) = (26.0, 0);
        for mut rng in seeded(150) {
            let graph = SmallGraph::random(&mut rng);
            let classes =
                graph.edges.iter().map(|_| [0; ROWS].map(|_| if rng.bool() { rng.i64(-2..=2) } else { 0 })).collect();
            let example = Example(graph, classes);
            let mut cycles: Vec<_> = example
                .0
                .simple_cycles()
                .iter()
                .map(|cycle| example.total(cycle.iter().map(|(from, edge)| (*from, edge.to))))
                .collect();
            cycles.retain(|(_, weight)| *weight <= limit);
            // The lightest sum in each class, by adding cycles until nothing changes.
            let (mut lightest, mut open) = (FxHashMap::from_iter([([0; ROWS], 0.0)]), vec![([0; ROWS], 0.0)]);
            while let Some((class, weight)) = open.pop() {
                for (its, more) in cycles.iter().filter(|(_, more)| weight + more <= limit) {
                    let sum: [i64; ROWS] = std::array::from_fn(|row| class[row] + its[row]);
                    if lightest.get(&sum).is_none_or(|&known| weight + more < known) {
                        lightest.insert(sum, weight + more);
                        open.push((sum, weight + more));
                    }
                }
            }
            let is_solution = |class: &[i64; ROWS]| class[0] > 0 && class[1..] == [0; ROWS - 1];
            let expected =
                lightest.iter().filter(|(class, _)| is_solution(class)).map(|(_, weight)| *weight).reduce(f64::min);

            let mut search = ClassSearch::new(&example, 0, Work::MAX, Deadline::NEVER);
            let steps = search.lightest(Limits { reduced_cost: limit, weight: limit }).unwrap();
            let total = steps.map(|steps| example.total(steps.into_iter()));
            assert_eq!(total.map(|(_, weight)| weight), expected);
            assert!(total.iter().all(|(class, _)| is_solution(class)));
            found += total.iter().count();
        }
        assert!(found > 50, "{found}");
    }
}
