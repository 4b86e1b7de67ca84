//! A circulation of the greatest gain, which is a minimum-cost circulation with the signs changed, by the primal–dual method.
//!
//! Sources: Ford and Fulkerson, *Flows in networks* (1962), for the method; Goldberg and Tarjan, *A new approach to the
//! maximum-flow problem* (1988), for the push-relabel steps within each of its phases.
//!
//! An edge joins two nodes, carries a flow f with |f| ≤ its capacity, and gains c for each unit. Under potentials u, its
//! *tension* is c + u(first node) − u(second node). The greatest Σ c f equals the least Σ capacity · |tension|. First
//! every edge under tension is saturated. The excess that this leaves at their ends is pushed along the admissible arcs,
//! which are those with no tension. Where it is stuck, Dijkstra's method moves the potentials until another arc is admissible.
//!
//! Invariant: an arc with residual capacity never has a negative reduced cost, so every edge under tension is saturated.
//! Once no node has an excess, the flow and the potentials are therefore both optimal.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::effort::{Deadline, OutOfTime};

const UNREACHED: u32 = u32::MAX;

pub(crate) struct CapacitatedEdge {
    pub nodes: [u32; 2],
    pub capacity: i64,
}

/// One direction of an edge.
#[derive(Clone, Copy, Default)]
struct ResidualArc {
    to: u32,
    reverse: u32,
    residual: i64,
    /// The tension against it.
    reduced_cost: i64,
}

pub(crate) struct Circulation {
    starts: Vec<u32>,
    arcs: Vec<ResidualArc>,
    /// For each edge, the arc that leaves its first node, and its gain.
    edges: Vec<(u32, i64)>,
    /// What flows into each node, less what flows out. A negative excess is a deficit.
    excess: Vec<i64>,
}

impl Circulation {
    /// The zero circulation on `count` nodes.
    pub(crate) fn new(count: usize, edges: &[CapacitatedEdge]) -> Self {
        let mut starts = vec![0; count + 1];
        edges.iter().flat_map(|edge| edge.nodes).for_each(|node| starts[node as usize + 1] += 1);
        (0..count).for_each(|node| starts[node + 1] += starts[node]);
        let (mut next, mut arcs) = (starts.clone(), vec![ResidualArc::default(); 2 * edges.len()]);
        let add_arcs = |&CapacitatedEdge { nodes, capacity }: &CapacitatedEdge| {
            let places = nodes.map(|node| {
                next[node as usize] += 1;
                next[node as usize] - 1
            });
            for (own, other) in [(0, 1), (1, 0)] {
                arcs[places[own] as usize] =
                    ResidualArc { to: nodes[other], reverse: places[other], residual: capacity, reduced_cost: 0 };
            }
            (places[0], 0)
        };
        let edges = edges.iter().map(add_arcs).collect();
        Self { starts, arcs, edges, excess: vec![0; count] }
    }

    /// The flow on each edge, from its first node to its second.
    pub(crate) fn flows(&self) -> impl Iterator<Item = i64> + '_ {
        let arcs = self.edges.iter().map(|&(arc, _)| self.arcs[arc as usize]);
        arcs.map(|arc| (self.arcs[arc.reverse as usize].residual - arc.residual) / 2)
    }

    pub(crate) fn tensions(&self) -> impl Iterator<Item = i64> + '_ {
        self.edges.iter().map(|&(arc, _)| -self.arcs[arc as usize].reduced_cost)
    }

    /// Finds the optimum under these gains, starting from the optimum under the last ones.
    pub(crate) fn maximise(&mut self, gains: &[i64], deadline: Deadline) -> Result<(), OutOfTime> {
        for (edge, &gain) in gains.iter().enumerate() {
            let (arc, old) = (self.edges[edge].0 as usize, std::mem::replace(&mut self.edges[edge].1, gain));
            for (arc, change) in [(arc, old - gain), (self.arcs[arc].reverse as usize, gain - old)] {
                self.arcs[arc].reduced_cost += change;
                if self.arcs[arc].reduced_cost < 0 {
                    self.push(arc, self.arcs[arc].residual);
                }
            }
        }
        while self.excess.iter().any(|&excess| excess > 0) {
            deadline.check()?;
            self.update_potentials();
            self.push_excess();
        }
        Ok(())
    }

    #[inline]
    fn arcs_of(&self, node: u32) -> std::ops::Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }

    #[inline]
    fn push(&mut self, arc: usize, amount: i64) {
        let ResidualArc { to, reverse, .. } = self.arcs[arc];
        self.arcs[arc].residual -= amount;
        self.arcs[reverse as usize].residual += amount;
        self.excess[to as usize] += amount;
        self.excess[self.arcs[reverse as usize].to as usize] -= amount;
    }

    fn nodes_with_excess(&self) -> impl Iterator<Item = u32> + '_ {
        (0..).zip(&self.excess).filter(|(_, excess)| **excess > 0).map(|(node, _)| node)
    }

    fn nodes_with_deficit(&self) -> Vec<u32> {
        (0..).zip(&self.excess).filter(|(_, excess)| **excess < 0).map(|(node, _)| node).collect()
    }

    /// Moves the potentials so that an admissible path leads from each excess to some deficit.
    fn update_potentials(&mut self) {
        let mut distances = vec![i64::MAX; self.excess.len()];
        let (mut unreached_excesses, mut radius) = (self.nodes_with_excess().count(), 0);
        // Most arcs are admissible, so the nodes at the present radius go on a plain stack.
        let (mut near, mut far) = (self.nodes_with_deficit(), BinaryHeap::new());
        near.iter().for_each(|&node| distances[node as usize] = 0);
        while unreached_excesses > 0 {
            let Some(node) = near.pop() else {
                let Reverse((distance, node)) = far.pop().expect("an excess can go back the way it came");
                radius = distance;
                if distances[node as usize] == distance {
                    near.push(node);
                }
                continue;
            };
            unreached_excesses -= usize::from(self.excess[node as usize] > 0);
            for arc in &self.arcs[self.arcs_of(node)] {
                let distance = radius - arc.reduced_cost;
                if distance < distances[arc.to as usize] && self.arcs[arc.reverse as usize].residual > 0 {
                    distances[arc.to as usize] = distance;
                    if distance == radius { near.push(arc.to) } else { far.push(Reverse((distance, arc.to))) }
                }
            }
        }
        if radius == 0 {
            return;
        }
        for node in 0..self.excess.len() as u32 {
            let (own, arcs) = (distances[node as usize].min(radius), self.arcs_of(node));
            self.arcs[arcs].iter_mut().for_each(|arc| arc.reduced_cost += distances[arc.to as usize].min(radius) - own);
        }
    }

    /// The global relabelling: for each node, the fewest admissible arcs that lead from it to a deficit.
    fn heights(&self) -> Vec<u32> {
        let (mut heights, mut reached, mut next) = (vec![UNREACHED; self.excess.len()], self.nodes_with_deficit(), 0);
        reached.iter().for_each(|&node| heights[node as usize] = 0);
        while let Some(&node) = reached.get(next) {
            for arc in &self.arcs[self.arcs_of(node)] {
                if arc.reduced_cost == 0
                    && heights[arc.to as usize] == UNREACHED
                    && self.arcs[arc.reverse as usize].residual > 0
                {
                    heights[arc.to as usize] = heights[node as usize] + 1;
                    reached.push(arc.to);
                }
            }
            next += 1;
        }
        heights
    }

    /// Pushes the excess downhill along admissible arcs, until none can reach a deficit.
    fn push_excess(&mut self) {
        loop {
            let mut heights = self.heights();
            let mut active: VecDeque<u32> =
                self.nodes_with_excess().filter(|&node| heights[node as usize] != UNREACHED).collect();
            if active.is_empty() {
                return;
            }
            // Heights grow stale, so they are found anew after as much work as that takes.
            let mut work = 0;
            while work < self.arcs.len()
                && let Some(node) = active.pop_front()
            {
                work += self.arcs_of(node).len();
                self.discharge(node, &mut heights, &mut active);
            }
        }
    }

    /// Pushes a node's excess to its lower neighbours, and relabels it if some is left.
    #[inline]
    fn discharge(&mut self, node: u32, heights: &mut [u32], active: &mut VecDeque<u32>) {
        let (own, mut lowest) = (node as usize, UNREACHED);
        for arc in self.arcs_of(node) {
            let ResidualArc { to, residual, reduced_cost, .. } = self.arcs[arc];
            if reduced_cost != 0 || residual == 0 || to == node {
                continue;
            }
            if heights[to as usize] >= heights[own] {
                lowest = lowest.min(heights[to as usize]);
                continue;
            }
            let was_idle = self.excess[to as usize] <= 0;
            self.push(arc, residual.min(self.excess[own]));
            if was_idle && self.excess[to as usize] > 0 {
                active.push_back(to);
            }
            if self.excess[own] == 0 {
                return;
            }
        }
        heights[own] = lowest.saturating_add(1);
        if lowest != UNREACHED {
            active.push_back(node);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::brute_force::{Network, outflow, seeded};

    const NODES: u32 = 4;

    /// Every flow in whole numbers that keeps within the capacities.
    fn all_flows(network: &Network) -> Vec<Vec<(u32, i64)>> {
        let mut flows = vec![Vec::new()];
        for (edge, &(_, capacity)) in (0..).zip(network) {
            let longer =
                |flow: Vec<_>| (-capacity..=capacity).map(move |amount| [&flow[..], &[(edge, amount)]].concat());
            flows = flows.into_iter().flat_map(longer).collect();
        }
        flows
    }

    #[test]
    fn the_gain_is_the_greatest_of_all_circulations_and_the_tensions_cost_as_much() {
        for mut rng in seeded(60) {
            let network: Network = (0..6).map(|_| ([rng.u32(..NODES), rng.u32(..NODES)], rng.i64(0..=2))).collect();
            let is_circulation = |flow: &Vec<_>| (0..NODES).all(|node| outflow(&network, flow, node) == 0);
            let circulations: Vec<_> = all_flows(&network).into_iter().filter(is_circulation).collect();
            let edges: Vec<_> = network.iter().map(|&(nodes, capacity)| CapacitatedEdge { nodes, capacity }).collect();
            let mut circulation = Circulation::new(NODES as usize, &edges);
            for _ in 0..5 {
                let gains: Vec<i64> = network.iter().map(|_| rng.i64(-5..=5)).collect();
                let gain = |flow: &Vec<(u32, i64)>| flow.iter().zip(&gains).map(|((_, x), gain)| x * gain).sum::<i64>();
                circulation.maximise(&gains, Deadline::NEVER).unwrap();
                let flow = (0..).zip(circulation.flows()).collect();
                assert!(is_circulation(&flow));
                assert_eq!(Some(gain(&flow)), circulations.iter().map(gain).max());
                let cost =
                    circulation.tensions().zip(&network).map(|(tension, (_, capacity))| tension.abs() * capacity);
                assert_eq!(cost.sum::<i64>(), gain(&flow));
            }
        }
    }
}
