//! A circulation of the greatest gain, with the potentials that prove it so.
//!
//! Pipe e runs between two nodes, carries |f| ≤ its capacity, and gains c for each unit. Under potentials u its
//! *tension* is c + u(first node) − u(second). The greatest Σ c f is the least Σ capacity · |tension|, and both are
//! reached once every pipe under tension is full. So those are filled first. What piles up at their ends is pushed
//! along the slack pipes, and where it is stuck, potentials move until another pipe is slack (the primal-dual method).

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::solve::effort::Deadline;

const UNREACHED: u32 = u32::MAX;

pub(super) struct Pipe {
    pub nodes: [u32; 2],
    pub capacity: i64,
}

/// One direction of a pipe.
#[derive(Clone, Copy, Default)]
struct Arc {
    to: u32,
    reverse: u32,
    room: i64,
    /// The tension against it. It is never negative while there is room.
    resistance: i64,
}

pub(super) struct Circulation {
    starts: Vec<u32>,
    arcs: Vec<Arc>,
    /// For each pipe, the arc that leaves its first node, and its gain.
    pipes: Vec<(u32, i64)>,
    excess: Vec<i64>,
}

impl Circulation {
    pub(super) fn new(count: usize, pipes: &[Pipe]) -> Self {
        let mut starts = vec![0; count + 1];
        pipes.iter().flat_map(|pipe| pipe.nodes).for_each(|node| starts[node as usize + 1] += 1);
        (0..count).for_each(|node| starts[node + 1] += starts[node]);
        let (mut next, mut arcs) = (starts.clone(), vec![Arc::default(); 2 * pipes.len()]);
        let lay = |&Pipe { nodes, capacity }: &Pipe| {
            let places = nodes.map(|node| {
                next[node as usize] += 1;
                next[node as usize] - 1
            });
            for (own, other) in [(0, 1), (1, 0)] {
                arcs[places[own] as usize] =
                    Arc { to: nodes[other], reverse: places[other], room: capacity, resistance: 0 };
            }
            (places[0], 0)
        };
        let pipes = pipes.iter().map(lay).collect();
        Self { starts, arcs, pipes, excess: vec![0; count] }
    }

    pub(super) fn flows(&self) -> impl Iterator<Item = i64> + '_ {
        let arcs = self.pipes.iter().map(|&(arc, _)| self.arcs[arc as usize]);
        arcs.map(|arc| (self.arcs[arc.reverse as usize].room - arc.room) / 2)
    }

    pub(super) fn tensions(&self) -> impl Iterator<Item = i64> + '_ {
        self.pipes.iter().map(|&(arc, _)| -self.arcs[arc as usize].resistance)
    }

    /// Finds the optimum under these gains, from that under the last. `None` if time runs out.
    pub(super) fn maximise(&mut self, gains: &[i64], deadline: Deadline) -> Option<()> {
        for (pipe, &gain) in gains.iter().enumerate() {
            let (arc, old) = (self.pipes[pipe].0 as usize, std::mem::replace(&mut self.pipes[pipe].1, gain));
            for (arc, change) in [(arc, old - gain), (self.arcs[arc].reverse as usize, gain - old)] {
                self.arcs[arc].resistance += change;
                if self.arcs[arc].resistance < 0 {
                    self.send(arc, self.arcs[arc].room);
                }
            }
        }
        while self.excess.iter().any(|&excess| excess > 0) {
            (!deadline.has_passed()).then_some(())?;
            self.slacken();
            self.drain();
        }
        Some(())
    }

    #[inline]
    fn range(&self, node: u32) -> std::ops::Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }

    #[inline]
    fn send(&mut self, at: usize, amount: i64) {
        let Arc { to, reverse, .. } = self.arcs[at];
        self.arcs[at].room -= amount;
        self.arcs[reverse as usize].room += amount;
        self.excess[to as usize] += amount;
        self.excess[self.arcs[reverse as usize].to as usize] -= amount;
    }

    /// The nodes whose excess has this sign.
    fn nodes(&self, sign: i64) -> impl Iterator<Item = u32> + '_ {
        (0..).zip(&self.excess).filter(move |(_, excess)| excess.signum() == sign).map(|(node, _)| node)
    }

    /// Moves the potentials so that a slack path leads from each excess to some lack.
    fn slacken(&mut self) {
        let (mut distances, mut left, mut level) = (vec![i64::MAX; self.excess.len()], self.nodes(1).count(), 0);
        // Most arcs are slack, so the nodes of one level go by a plain stack.
        let (mut near, mut far): (Vec<u32>, _) = (self.nodes(-1).collect(), BinaryHeap::new());
        near.iter().for_each(|&node| distances[node as usize] = 0);
        while left > 0 {
            let Some(node) = near.pop() else {
                let Reverse((distance, node)) = far.pop().expect("an excess can go back the way it came");
                level = distance;
                near.extend((distances[node as usize] == distance).then_some(node));
                continue;
            };
            left -= usize::from(self.excess[node as usize] > 0);
            for arc in &self.arcs[self.range(node)] {
                let distance = level - arc.resistance;
                if distance < distances[arc.to as usize] && self.arcs[arc.reverse as usize].room > 0 {
                    distances[arc.to as usize] = distance;
                    if distance == level { near.push(arc.to) } else { far.push(Reverse((distance, arc.to))) }
                }
            }
        }
        for node in (0..self.excess.len() as u32).filter(|_| level > 0) {
            let (own, range) = (distances[node as usize].min(level), self.range(node));
            self.arcs[range].iter_mut().for_each(|arc| arc.resistance += distances[arc.to as usize].min(level) - own);
        }
    }

    /// For each node, the fewest slack arcs that lead from it to a lack.
    fn heights(&self) -> Vec<u32> {
        let (mut heights, mut reached, mut next) =
            (vec![UNREACHED; self.excess.len()], Vec::from_iter(self.nodes(-1)), 0);
        reached.iter().for_each(|&node| heights[node as usize] = 0);
        while let Some(&node) = reached.get(next) {
            for arc in &self.arcs[self.range(node)] {
                if arc.resistance == 0
                    && heights[arc.to as usize] == UNREACHED
                    && self.arcs[arc.reverse as usize].room > 0
                {
                    heights[arc.to as usize] = heights[node as usize] + 1;
                    reached.push(arc.to);
                }
            }
            next += 1;
        }
        heights
    }

    /// Pushes the excess downhill along slack arcs until none can reach a lack (Goldberg and Tarjan, 1988).
    fn drain(&mut self) {
        loop {
            let mut heights = self.heights();
            let mut active: VecDeque<u32> = self.nodes(1).filter(|&node| heights[node as usize] != UNREACHED).collect();
            if active.is_empty() {
                return;
            }
            // Heights grow stale, so they are found anew after as much work as that takes.
            let mut work = 0;
            while work < self.arcs.len()
                && let Some(node) = active.pop_front()
            {
                work += self.range(node).len();
                self.discharge(node, &mut heights, &mut active);
            }
        }
    }

    #[inline]
    fn discharge(&mut self, node: u32, heights: &mut [u32], active: &mut VecDeque<u32>) {
        let (own, mut lowest) = (node as usize, UNREACHED);
        for at in self.range(node) {
            let Arc { to, room, resistance, .. } = self.arcs[at];
            if resistance != 0 || room == 0 || to == node {
                continue;
            } else if heights[to as usize] >= heights[own] {
                lowest = lowest.min(heights[to as usize]);
                continue;
            }
            let was_idle = self.excess[to as usize] <= 0;
            self.send(at, room.min(self.excess[own]));
            active.extend((was_idle && self.excess[to as usize] > 0).then_some(to));
            if self.excess[own] == 0 {
                return;
            }
        }
        heights[own] = lowest.saturating_add(1);
        active.extend((lowest != UNREACHED).then_some(node));
    }
}
