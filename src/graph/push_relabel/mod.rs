//! A minimum cut and a maximum flow, by the push-relabel method run from the sinks' side.
//!
//! Source: Goldberg and Tarjan, *A new approach to the maximum-flow problem* (1988), with a first-in, first-out queue and
//! global relabelling.
//!
//! The network is listed only as far as the search reaches, so at first only the source is known, and the method runs in
//! reverse. A breadth-first search from the source saturates each arc into a sink that it finds. That leaves a *deficit* at
//! the arc's other end, which is pulled towards the source along descending distance labels. Deficits that cannot be met
//! gather just outside the cut, so later searches need not go far.
//!
//! Invariant: every arc keeps within its capacity, and no node but the source has an excess. So when the source can
//! reach no deficit and no sink, the nodes that it does reach are the source's side of a minimum cut.

mod network;

use std::collections::VecDeque;

use network::{FlowArc, ResidualNetwork, UNREACHED};
pub(crate) use network::{ImplicitNetwork, Incidence};

use super::terminals::{GROUND, LesserCut, lesser_cut};
use crate::effort::{Deadline, OutOfTime};

/// A minimum cut between two terminals. The second may be the [`GROUND`].
pub(crate) fn minimum_cut<N: ImplicitNetwork + Copy>(
    graph: N,
    terminals: [u32; 2],
    deadline: Deadline,
) -> Result<LesserCut<Preflow<N>>, OutOfTime> {
    lesser_cut(terminals, |source, sink, limit| {
        let mut preflow = Preflow::new(ResidualNetwork::new(graph), source, sink);
        let value = preflow.pull(limit, deadline)?;
        let may_use_ground = preflow.into_sinks.iter().any(|(_, arc, _)| arc.to == preflow.sinks[1]);
        Ok(LesserCut { value, flow: preflow, may_use_ground })
    })
}

impl<N: ImplicitNetwork> LesserCut<Preflow<N>> {
    /// The edges of the cut, each with 1 if a positive flow on it leaves the enclosed side, and otherwise −1.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (u32, i64)> + '_ {
        self.flow.network.edges_leaving(&self.flow.reached)
    }

    /// Completes the preflow to a flow of the cut's value between the two terminals, in either direction. It may pass
    /// through the ground.
    pub(crate) fn into_flow(self, deadline: Deadline) -> Result<Vec<(u32, i64)>, OutOfTime> {
        let [source, sink] = self.flow.terminals;
        let mut network = self.flow.return_deficits(deadline)?;
        if sink != GROUND && self.may_use_ground {
            // What the ground took in must go on to the sink. With the flow reversed, the sink sends that much to the ground.
            network.reverse_flow();
            let sink_node = network.node(sink);
            let missing = self.value - network.outflow(sink_node);
            let mut rest = Preflow::new(network, sink, source);
            let sent = rest.pull(missing, deadline)?;
            debug_assert_eq!(sent, missing, "no cut around the sink is less");
            network = rest.return_deficits(deadline)?;
        }
        Ok(network.flow())
    }
}

/// A flow in which some nodes send more than they receive.
pub(crate) struct Preflow<N> {
    network: ResidualNetwork<N>,
    /// The caller's numbers for the source and the sink.
    terminals: [u32; 2],
    source: u32,
    /// The sink and the ground.
    sinks: [u32; 2],
    /// The nodes that have a label, in the order of the last search.
    reached: Vec<u32>,
    /// The nodes with a deficit that may be met.
    active: VecDeque<u32>,
    /// Each arc into a sink that was saturated: from which node, and with how much.
    into_sinks: Vec<(u32, FlowArc, i64)>,
}

/// Whether a search lists new nodes, and saturates the arcs into the sinks that it finds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    ListedNodes,
    Growing,
}

impl<N: ImplicitNetwork> Preflow<N> {
    fn new(mut network: ResidualNetwork<N>, source: u32, sink: u32) -> Self {
        let terminals = [source, sink];
        let (source, sinks) = (network.node(source), [network.node(sink), network.node(GROUND)]);
        let (reached, active, into_sinks) = Default::default();
        Self { network, terminals, source, sinks, reached, active, into_sinks }
    }

    /// Takes as much as it can from the source, up to `limit`, and tells how much.
    fn pull(&mut self, limit: i64, deadline: Deadline) -> Result<i64, OutOfTime> {
        let source = self.source as usize;
        self.network.nodes[source].deficit = -limit;
        while self.network.nodes[source].deficit < 0 {
            let work = self.relabel_globally(vec![self.source], Extent::Growing);
            if self.active.is_empty() {
                break;
            }
            self.discharge_active(work);
            deadline.check()?;
        }
        Ok(limit + self.network.nodes[source].deficit.min(0))
    }

    /// Hands each deficit that is left back to the sinks, which leaves a flow.
    fn return_deficits(mut self, deadline: Deadline) -> Result<ResidualNetwork<N>, OutOfTime> {
        let at_source = &mut self.network.nodes[self.source as usize].deficit;
        *at_source = 0.max(*at_source);
        // All that went into the sinks is taken back, and what does not then meet a deficit is sent again.
        let into_sinks = std::mem::take(&mut self.into_sinks);
        into_sinks.iter().for_each(|&(node, arc, amount)| self.send_to_sink(node, arc, -amount));
        loop {
            let with_excess = (0..).zip(&self.network.nodes).filter(|(_, node)| node.deficit < 0);
            let work = self.relabel_globally(with_excess.map(|(at, _)| at).collect(), Extent::ListedNodes);
            if self.active.is_empty() {
                break;
            }
            self.discharge_active(work);
            deadline.check()?;
        }
        for (node, arc, amount) in into_sinks {
            self.send_to_sink(node, arc, amount.min(-self.network.nodes[node as usize].deficit));
        }
        self.reached.iter().for_each(|&node| self.network.labels[node as usize] = UNREACHED);
        Ok(self.network)
    }

    fn send_to_sink(&mut self, node: u32, arc: FlowArc, amount: i64) {
        self.network.send(arc, amount);
        self.network.nodes[node as usize].deficit += amount;
    }

    /// Labels the nodes that flow can reach from the `front` by their distance, and makes those with a deficit active. A
    /// growing search lists nodes as far as one level past the first deficit. Returns the number of arcs looked at.
    fn relabel_globally(&mut self, mut front: Vec<u32>, extent: Extent) -> usize {
        self.reached.drain(..).for_each(|node| self.network.labels[node as usize] = UNREACHED);
        self.active.clear();
        front.iter().for_each(|&node| self.network.labels[node as usize] = 0);
        let (mut label, mut work, mut next, mut is_far_enough) = (0, 0, Vec::new(), false);
        while !front.is_empty() {
            if extent == Extent::Growing && !is_far_enough {
                self.network.list_arcs(&front);
            }
            label += 1;
            is_far_enough = !self.active.is_empty();
            for node in front.drain(..) {
                if !self.network.nodes[node as usize].is_listed() {
                    self.network.labels[node as usize] = UNREACHED;
                    continue;
                }
                work += self.network.arcs_of(node).len();
                for at in self.network.arcs_of(node) {
                    let arc = self.network.arcs[at as usize];
                    if self.network.labels[arc.to as usize] != UNREACHED || self.network.is_saturated(arc) {
                        continue;
                    }
                    if !self.sinks.contains(&arc.to) {
                        self.network.labels[arc.to as usize] = label;
                        next.push(arc.to);
                    } else if extent == Extent::Growing {
                        let amount = self.network.residual(arc);
                        self.send_to_sink(node, arc, amount);
                        self.into_sinks.push((node, arc, amount));
                    }
                }
                self.reached.push(node);
                if self.network.nodes[node as usize].deficit > 0 {
                    self.active.push_front(node);
                }
            }
            std::mem::swap(&mut front, &mut next);
        }
        work
    }

    /// Labels grow stale, so this stops after about as much `work` as a global relabelling is.
    fn discharge_active(&mut self, mut work: usize) {
        while work > 0
            && let Some(node) = self.active.pop_front()
        {
            work = work.saturating_sub(self.network.arcs_of(node).len().max(1));
            self.discharge(node);
        }
    }

    /// Meets a node's deficit from its neighbours with lower labels, and relabels it if some is left.
    #[inline]
    fn discharge(&mut self, node: u32) {
        let (network, own, mut lowest) = (&mut self.network, node as usize, UNREACHED);
        for at in network.arcs_of(node) {
            let arc = network.arcs[at as usize].inwards();
            let label = network.labels[arc.to as usize];
            if label >= lowest || network.is_saturated(arc) {
                continue;
            }
            if label >= network.labels[own] {
                lowest = label;
                continue;
            }
            let amount = network.residual(arc).min(network.nodes[own].deficit);
            network.send(arc, amount);
            let passed_on = &mut network.nodes[arc.to as usize].deficit;
            *passed_on += amount;
            if (1..=amount).contains(passed_on) {
                self.active.push_back(arc.to);
            }
            network.nodes[own].deficit -= amount;
            if network.nodes[own].deficit == 0 {
                return;
            }
        }
        network.labels[own] = lowest.saturating_add(1);
        if lowest != UNREACHED {
            self.active.push_back(node);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::brute_force::{Network, least_cut, outflow, seeded};

    impl ImplicitNetwork for &Network {
        fn edges_at(&self, nodes: &[u32]) -> Vec<Incidence> {
            let mut incidences = Vec::new();
            for (place, &node) in (0..).zip(nodes) {
                for (edge, &([a, b], _)) in (0..).zip(*self).filter(|(_, (ends, _))| ends.contains(&node)) {
                    let (sign, neighbour) = if a == node { (1, b) } else { (-1, a) };
                    incidences.push(Incidence { place, edge, sign, neighbour });
                }
            }
            incidences
        }

        fn capacity(&self, edge: u32) -> i64 {
            self[edge as usize].1
        }
    }

    #[test]
    fn the_cut_is_the_least_of_all_and_a_flow_has_its_value() {
        let nodes = [0, 1, 2, 3, 4, 5, 6, GROUND];
        for mut rng in seeded(1000) {
            let edge = |_| ([0; 2].map(|_| nodes[rng.usize(..nodes.len())]), rng.i64(0..=6));
            let network: Network = (0..20).map(edge).collect();
            let sink = if rng.bool() { 1 } else { GROUND };
            let others: Vec<u32> = nodes.into_iter().filter(|&node| node != 0 && node != sink).collect();
            let cut = minimum_cut(&network, [0, sink], Deadline::NEVER).unwrap();
            let (value, edges): (_, Vec<_>) = (cut.value, cut.edges().collect());
            assert_eq!(value, least_cut(&network, 0, &others));
            assert_eq!(edges.iter().map(|&(edge, _)| network[edge as usize].1).sum::<i64>(), value);
            let flow = cut.into_flow(Deadline::NEVER).unwrap();
            assert_eq!(outflow(&network, &flow, 0).abs(), value);
            assert!(others.iter().all(|&node| outflow(&network, &flow, node) == 0));
            let across = flow.iter().filter_map(|(edge, x)| Some(x * edges.iter().find(|own| own.0 == *edge)?.1));
            assert_eq!(across.sum::<i64>().abs(), value);
        }
    }
}
