//! A maximum flow out of one region of a [`Network`], by pulls and relabels.
//!
//! This is Goldberg and Tarjan's method backwards, since only the source is known at first. Each pipe into a sink
//! is filled when a search finds it. That leaves a *lack* at its other end, which is pulled towards the source. What
//! cannot be met gathers just outside the cut, so later searches need not go far.

use std::collections::VecDeque;

use super::network::{Arc, Network, UNREACHED};
use crate::complex::Chain;
use crate::persistence::OUTSIDE;
use crate::solve::effort::Deadline;

/// More than any flow, with room for sums.
pub(super) const ENDLESS: i64 = i64::MAX / 2;

pub(super) struct Pull<'a> {
    network: Network<'a>,
    source: u32,
    sinks: [u32; 2],
    /// The nodes that have a level, by the level of the last search.
    reached: Vec<u32>,
    /// The nodes with a lack that may be met.
    active: VecDeque<u32>,
    /// Each pipe into a sink that was filled: from which node, and with how much.
    draws: Vec<(u32, Arc, i64)>,
}

impl<'a> Pull<'a> {
    /// From the region of one root to the outside and that of another.
    pub(super) fn new(mut network: Network<'a>, source: u32, sink: u32) -> Self {
        let (source, sinks) = (network.node(source), [network.node(sink), network.node(OUTSIDE)]);
        Self { network, source, sinks, reached: Vec::new(), active: VecDeque::new(), draws: Vec::new() }
    }

    /// Takes as much as it can from the source, up to `limit`, and tells how much. `None` if time runs out.
    pub(super) fn take(&mut self, limit: i64, deadline: Deadline) -> Option<i64> {
        let source = self.source as usize;
        self.network.nodes[source].lack = -limit;
        while self.network.nodes[source].lack < 0
            && let Some(work) = self.search([self.source], true)
        {
            self.drain(work);
            (!deadline.has_passed()).then_some(())?;
        }
        Some(limit + self.network.nodes[source].lack.min(0))
    }

    /// If no limit stopped that: the boundary of the regions that the source can still reach.
    pub(super) fn cut(&self) -> Chain {
        self.network.boundary(&self.reached)
    }

    /// Hands each lack that is left back to the sinks, which leaves a flow.
    pub(super) fn settle(mut self) -> Network<'a> {
        let own = &mut self.network.nodes[self.source as usize].lack;
        *own = 0.max(*own);
        let draws = std::mem::take(&mut self.draws);
        draws.iter().for_each(|&(node, arc, amount)| self.draw(node, arc, -amount));
        let spare = |pull: &Self| {
            (0..).zip(&pull.network.nodes).filter(|(_, node)| node.lack < 0).map(|(at, _)| at).collect::<Vec<_>>()
        };
        while let Some(work) = self.search(spare(&self), false) {
            self.drain(work);
        }
        for (node, arc, amount) in draws {
            self.draw(node, arc, amount.min(-self.network.nodes[node as usize].lack));
        }
        self.reached.iter().for_each(|&node| self.network.nodes[node as usize].level = UNREACHED);
        self.network
    }

    fn draw(&mut self, node: u32, arc: Arc, amount: i64) {
        self.network.send(arc, amount);
        self.network.nodes[node as usize].lack += amount;
    }

    /// Gives levels to the nodes that flow can reach from `starts`, and finds their lacks. If it `explores`, new
    /// nodes and sinks are taken in to one level past the first lack. Returns the arcs looked at, unless there is no lack.
    fn search(&mut self, starts: impl IntoIterator<Item = u32>, explores: bool) -> Option<usize> {
        self.reached.drain(..).for_each(|node| self.network.nodes[node as usize].level = UNREACHED);
        self.active.clear();
        let (mut level, mut work, mut front, mut next) = (0, 0, Vec::from_iter(starts), Vec::new());
        front.iter().for_each(|&node| self.network.nodes[node as usize].level = 0);
        let mut is_far_enough = false;
        while !front.is_empty() {
            if explores && !is_far_enough {
                self.network.expand(front.iter().copied());
            }
            (level, is_far_enough) = (level + 1, !self.active.is_empty());
            for node in front.drain(..) {
                if !self.network.nodes[node as usize].has_arcs() {
                    self.network.nodes[node as usize].level = UNREACHED;
                    continue;
                }
                work += self.network.arcs(node).len();
                for at in self.network.arcs(node) {
                    let arc = self.network.arcs[at as usize];
                    if self.network.nodes[arc.to as usize].level != UNREACHED || self.network.room(arc) == 0 {
                        continue;
                    } else if !self.sinks.contains(&arc.to) {
                        self.network.nodes[arc.to as usize].level = level;
                        next.push(arc.to);
                    } else if explores {
                        let room = self.network.true_room(arc);
                        self.draw(node, arc, room);
                        self.draws.push((node, arc, room));
                    }
                }
                self.reached.push(node);
                if self.network.nodes[node as usize].lack > 0 {
                    self.active.push_front(node);
                }
            }
            std::mem::swap(&mut front, &mut next);
        }
        (!self.active.is_empty()).then_some(work)
    }

    /// Pulls the lacks down the levels. Those grow stale, so it stops after about as much work as a search is.
    fn drain(&mut self, mut work: usize) {
        while work > 0
            && let Some(node) = self.active.pop_front()
        {
            work = work.saturating_sub(self.network.arcs(node).len().max(1));
            self.meet(node);
        }
    }

    #[inline]
    fn meet(&mut self, node: u32) {
        let (network, own, mut lowest) = (&mut self.network, node as usize, UNREACHED);
        for at in network.arcs(node) {
            let arc = network.arcs[at as usize].inwards();
            let level = network.nodes[arc.to as usize].level;
            if level >= lowest || network.room(arc) == 0 {
                continue;
            } else if level >= network.nodes[own].level {
                lowest = level;
                continue;
            }
            let amount = network.true_room(arc).min(network.nodes[own].lack);
            network.send(arc, amount);
            let other = &mut network.nodes[arc.to as usize].lack;
            *other += amount;
            if (1..=amount).contains(other) {
                self.active.push_back(arc.to);
            }
            network.nodes[own].lack -= amount;
            if network.nodes[own].lack == 0 {
                return;
            }
        }
        network.nodes[own].level = lowest.saturating_add(1);
        if lowest != UNREACHED {
            self.active.push_back(node);
        }
    }
}
