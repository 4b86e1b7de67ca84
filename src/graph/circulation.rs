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
use std::ops::Range;

use super::locality::{arc_starts, renumbered};
use crate::effort::{Deadline, OutOfTime};

const UNREACHED: u32 = u32::MAX;

/// Nearly every look at a node or an arc misses the cache. So a search takes each kind of look for this many nodes in turn,
/// and the misses overlap.
const BATCH: usize = 256;

/// A global relabelling passes over this many arcs in the time that a discharge takes for one.
const ARCS_PER_LOOK: usize = 3;

pub(crate) struct CapacitatedEdge {
    pub nodes: [u32; 2],
    pub capacity: i64,
}

/// What a search needs of an arc, in one word: the node that it leads to, and two bits.
#[derive(Clone, Copy, Default)]
struct Link(u32);

impl Link {
    /// The bits say whether the arc is admissible and has room, and whether its reverse is and has.
    #[inline]
    fn new(to: u32, leads_out: bool, leads_in: bool) -> Self {
        Self(to << 2 | u32::from(leads_in) << 1 | u32::from(leads_out))
    }

    #[inline]
    fn to(self) -> u32 {
        self.0 >> 2
    }

    #[inline]
    fn leads_out(self) -> bool {
        self.0 & 1 != 0
    }

    #[inline]
    fn leads_in(self) -> bool {
        self.0 & 2 != 0
    }
}

/// One direction of an edge.
#[derive(Clone, Copy, Default)]
struct ResidualArc {
    reverse: u32,
    residual: i64,
}

pub(crate) struct Circulation {
    starts: Vec<u32>,
    links: Vec<Link>,
    arcs: Vec<ResidualArc>,
    /// By arc, the tension against it.
    reduced_costs: Vec<i64>,
    /// For each edge, the arc that leaves its first node, and its gain.
    edges: Vec<(u32, i64)>,
    /// What flows into each node, less what flows out. A negative excess is a deficit.
    excess: Vec<i64>,
}

/// The state of push-relabel within a phase.
struct Labels {
    heights: Vec<u32>,
    /// For each node, an arc before which none leads downhill.
    next_arcs: Vec<u32>,
    /// The nodes with an excess that may reach a deficit.
    active: VecDeque<u32>,
}

impl Circulation {
    /// The zero circulation on `count` nodes, which are fewer than 2³⁰.
    pub(crate) fn new(count: usize, edges: &[CapacitatedEdge]) -> Self {
        let ends = renumbered(count, edges.iter().map(|edge| edge.nodes).collect());
        let starts = arc_starts(count, &ends);
        let (mut next, mut arcs) = (starts.clone(), vec![ResidualArc::default(); 2 * edges.len()]);
        let mut links = vec![Link::default(); arcs.len()];
        let add_arcs = |(nodes, &CapacitatedEdge { capacity, .. }): ([u32; 2], _)| {
            let places = nodes.map(|node| {
                next[node as usize] += 1;
                next[node as usize] - 1
            });
            for (own, other) in [(0, 1), (1, 0)] {
                arcs[places[own] as usize] = ResidualArc { reverse: places[other], residual: capacity };
                links[places[own] as usize] = Link::new(nodes[other], capacity > 0, capacity > 0);
            }
            (places[0], 0)
        };
        let edges = ends.into_iter().zip(edges).map(add_arcs).collect();
        Self { starts, links, reduced_costs: vec![0; arcs.len()], arcs, edges, excess: vec![0; count] }
    }

    /// The flow on each edge, from its first node to its second.
    pub(crate) fn flows(&self) -> impl Iterator<Item = i64> + '_ {
        let arcs = self.edges.iter().map(|&(arc, _)| self.arcs[arc as usize]);
        arcs.map(|arc| (self.arcs[arc.reverse as usize].residual - arc.residual) / 2)
    }

    pub(crate) fn tensions(&self) -> impl Iterator<Item = i64> + '_ {
        self.edges.iter().map(|&(arc, _)| -self.reduced_costs[arc as usize])
    }

    /// Adds to an edge's capacity. The circulation is one again after the next [`maximise`](Self::maximise).
    pub(crate) fn widen(&mut self, edge: usize, amount: i64) {
        let forwards = self.edges[edge].0 as usize;
        for arc in [forwards, self.arcs[forwards].reverse as usize] {
            self.arcs[arc].residual += amount;
        }
        self.add_cost(forwards, 0);
    }

    /// Finds the optimum under these gains, starting from the optimum under the last ones.
    pub(crate) fn maximise(&mut self, gains: &[i64], deadline: Deadline) -> Result<(), OutOfTime> {
        for (edge, &gain) in gains.iter().enumerate() {
            let (arc, old) = (self.edges[edge].0, std::mem::replace(&mut self.edges[edge].1, gain));
            if gain != old {
                self.add_cost(arc as usize, old - gain);
            }
        }
        while self.excess.iter().any(|&excess| excess > 0) {
            self.update_potentials(deadline)?;
            self.push_excess(deadline)?;
        }
        Ok(())
    }

    #[inline]
    fn arcs_of(&self, node: u32) -> Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }

    /// Changes the reduced cost of an arc, and of its reverse. If one is then negative, that arc is saturated.
    fn add_cost(&mut self, arc: usize, change: i64) {
        let (reverse, cost) = (self.arcs[arc].reverse as usize, self.reduced_costs[arc] + change);
        (self.reduced_costs[arc], self.reduced_costs[reverse]) = (cost, -cost);
        let cheaper = if cost < 0 { arc } else { reverse };
        let amount = if cost == 0 { 0 } else { self.arcs[cheaper].residual };
        self.push(cheaper, amount, cost == 0);
    }

    #[inline]
    fn push(&mut self, arc: usize, amount: i64, is_admissible: bool) {
        let reverse = self.arcs[arc].reverse as usize;
        let (from, to) = (self.links[reverse].to(), self.links[arc].to());
        self.arcs[arc].residual -= amount;
        self.arcs[reverse].residual += amount;
        self.excess[to as usize] += amount;
        self.excess[from as usize] -= amount;
        let [out, back] = [arc, reverse].map(|arc| is_admissible & (self.arcs[arc].residual > 0));
        (self.links[arc], self.links[reverse]) = (Link::new(to, out, back), Link::new(from, back, out));
    }

    fn nodes_with_deficit(&self) -> Vec<u32> {
        (0..).zip(&self.excess).filter(|(_, excess)| **excess < 0).map(|(node, _)| node).collect()
    }

    /// A search backwards along the admissible arcs, breadth first. It adds to `reached`, whose nodes from `first` on it has
    /// still to leave, and gives each new node a height above the one that it leads to.
    fn search(&self, reached: &mut Vec<u32>, mut first: usize, heights: &mut [u32]) {
        let (mut ranges, mut beyond) = (Vec::with_capacity(BATCH), Vec::new());
        while first < reached.len() {
            let (level, height) = (first..reached.len(), heights[reached[first] as usize] + 1);
            for start in level.clone().step_by(BATCH) {
                ranges.clear();
                ranges.extend(reached[start..level.end.min(start + BATCH)].iter().map(|&node| self.arcs_of(node)));
                let (mut count, most) = (0, ranges.iter().map(Range::len).sum());
                beyond.resize(beyond.len().max(most), 0);
                for range in &ranges {
                    for link in &self.links[range.clone()] {
                        beyond[count] = link.to();
                        count += usize::from(link.leads_in());
                    }
                }
                let mut new = 0;
                for at in 0..count {
                    let (node, known) = (beyond[at], heights[beyond[at] as usize]);
                    (beyond[new], heights[node as usize]) = (node, known.min(height));
                    new += usize::from(known == UNREACHED);
                }
                reached.extend_from_slice(&beyond[..new]);
            }
            first = level.end;
        }
    }

    /// Moves the potentials so that an admissible path leads from each excess to some deficit.
    fn update_potentials(&mut self, deadline: Deadline) -> Result<(), OutOfTime> {
        let mut unreached_excesses = self.excess.iter().filter(|&&excess| excess > 0).count();
        let (mut distances, mut heights) = (vec![i64::MAX; self.excess.len()], vec![UNREACHED; self.excess.len()]);
        let (mut reached, mut first, mut radius, mut far) = (self.nodes_with_deficit(), 0, 0, BinaryHeap::new());
        // Most arcs are admissible, so all the nodes at one radius come from one search, and only the others need the heap.
        // These arcs led to a node that had not been reached, so their costs may change.
        let mut leaving = Vec::new();
        loop {
            deadline.check()?;
            reached[first..].iter().for_each(|&node| heights[node as usize] = 0);
            self.search(&mut reached, first, &mut heights);
            for &node in &reached[first..] {
                distances[node as usize] = radius;
                unreached_excesses -= usize::from(self.excess[node as usize] > 0);
            }
            for &node in &reached[first..] {
                let arcs = self.arcs_of(node).filter(|&arc| !self.links[arc].leads_in());
                for arc in arcs.filter(|&arc| heights[self.links[arc].to() as usize] == UNREACHED) {
                    leaving.push((node, arc));
                    if self.arcs[self.arcs[arc].reverse as usize].residual > 0 {
                        far.push(Reverse((radius - self.reduced_costs[arc], self.links[arc].to())));
                    }
                }
            }
            if unreached_excesses == 0 {
                break;
            }
            first = reached.len();
            while first == reached.len() || far.peek().is_some_and(|Reverse((distance, _))| *distance == radius) {
                let Reverse((distance, node)) = far.pop().expect("an excess can go back the way it came");
                if heights[node as usize] == UNREACHED {
                    (radius, heights[node as usize]) = (distance, 0);
                    reached.push(node);
                }
            }
        }
        for (node, arc) in leaving {
            let change = distances[self.links[arc].to() as usize].min(radius) - distances[node as usize];
            if change > 0 {
                self.add_cost(arc, change);
            }
        }
        Ok(())
    }

    /// Gives each node as its height the fewest admissible arcs that lead from it to a deficit. The highest are active first.
    fn relabel_globally(&self, Labels { heights, next_arcs, active }: &mut Labels) {
        let mut reached = self.nodes_with_deficit();
        heights.fill(UNREACHED);
        reached.iter().for_each(|&node| heights[node as usize] = 0);
        self.search(&mut reached, 0, heights);
        next_arcs.copy_from_slice(&self.starts);
        active.clear();
        active.extend(reached.into_iter().rev().filter(|&node| self.excess[node as usize] > 0));
    }

    /// Pushes the excess downhill along admissible arcs, until none can reach a deficit.
    fn push_excess(&mut self, deadline: Deadline) -> Result<(), OutOfTime> {
        let mut labels =
            Labels { heights: vec![0; self.excess.len()], next_arcs: self.starts.clone(), active: VecDeque::new() };
        loop {
            deadline.check()?;

            self.relabel_globally(&mut labels);

            if labels.active.is_empty() {
                return Ok(());
            }
            // Heights grow stale, so they are found anew after as much work as that takes.
            let mut work = 0;
            while work < self.arcs.len() / ARCS_PER_LOOK
                && let Some(node) = labels.active.pop_front()
            {
                work += self.discharge(node, &mut labels);
            }
        }
    }

    /// Pushes a node's excess to its lower neighbours, and relabels it if some is left. Returns the number of arcs looked at.
    #[inline]
    fn discharge(&mut self, node: u32, Labels { heights, next_arcs, active }: &mut Labels) -> usize {
        let (own, arcs) = (node as usize, self.arcs_of(node));
        let first = next_arcs[own] as usize;
        for arc in first..arcs.end {
            let (link, to) = (self.links[arc], self.links[arc].to() as usize);
            if !link.leads_out() || heights[to] >= heights[own] {
                continue;
            }
            let was_idle = self.excess[to] <= 0;
            self.push(arc, self.arcs[arc].residual.min(self.excess[own]), true);
            if was_idle && self.excess[to] > 0 {
                active.push_back(link.to());
            }
            if self.excess[own] == 0 {
                next_arcs[own] = arc as u32;
                return arc + 1 - first;
            }
        }
        let open = self.links[arcs.clone()].iter().filter(|link| link.leads_out() && link.to() != node);
        let lowest = open.map(|link| heights[link.to() as usize]).min().unwrap_or(UNREACHED);
        (heights[own], next_arcs[own]) = (lowest.saturating_add(1), arcs.start as u32);
        if lowest != UNREACHED {
            active.push_back(node);
        }
        arcs.len()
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
        for mut rng in seeded(100) {
            let network: Network = (0..6).map(|_| ([rng.u32(..NODES), rng.u32(..NODES)], rng.i64(0..=2))).collect();
            let is_circulation = |flow: &Vec<_>| (0..NODES).all(|node| outflow(&network, flow, node) == 0);
            let circulations: Vec<_> = all_flows(&network).into_iter().filter(is_circulation).collect();
            let edges: Vec<_> =
                network.iter().map(|&(nodes, capacity)| CapacitatedEdge { nodes, capacity: capacity / 2 }).collect();
            let mut circulation = Circulation::new(NODES as usize, &edges);
            circulation.maximise(&[1, -2, 0, 3, 0, -1], Deadline::NEVER).unwrap();
            for (edge, (_, capacity)) in network.iter().enumerate() {
                circulation.widen(edge, capacity - capacity / 2);
            }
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
