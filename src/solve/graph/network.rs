//! The regions between the top cells as a network, with a pipe through each facet that parts two of them.
//!
//! Only the part that a search reaches is ever made, so a small cut in a large complex costs little. Capacities
//! are whole numbers, so a flow is exact.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::complex::{Chain, Incidence, Weights};
use crate::exact::Rational;
use crate::persistence::{OUTSIDE, Tree};

const UNREACHED: u32 = u32::MAX;
/// A phase looks this many levels beyond the nearest sink, since that alone seldom takes all.
const SLACK: u32 = 1;

/// Which regions there are, and what passes between them.
#[derive(Clone, Copy)]
pub(super) struct Plan<'a> {
    pub cells: &'a Incidence<'a>,
    pub tree: &'a Tree,
    /// The facets before this place part regions, and the cells from that one on are outside.
    pub walls: u32,
    pub inside: u32,
    pub weights: Weights<'a>,
    /// A capacity is a weight times this, rounded down, and at most `most`.
    pub scale: f64,
    pub most: i64,
}

struct Node {
    root: u32,
    /// Its arcs, once they are made.
    arcs: Option<Range<u32>>,
    /// In this phase: its distance from the source, and the first arc that may still lead on.
    level: u32,
    next: u32,
}

#[derive(Clone, Copy)]
struct Arc {
    to: u32,
    pipe: u32,
    /// The facet's sign in the boundary of the region that the arc leaves.
    sign: i8,
}

struct Pipe {
    facet: u32,
    capacity: i64,
    flow: i64,
}

pub(super) struct Network<'a> {
    plan: Plan<'a>,
    nodes: Vec<Node>,
    arcs: Vec<Arc>,
    pipes: Vec<Pipe>,
    by_root: FxHashMap<u32, u32>,
    by_facet: FxHashMap<u32, u32>,
    /// The nodes that have a level, by level.
    reached: Vec<u32>,
}

impl<'a> Network<'a> {
    pub(super) fn new(plan: Plan<'a>) -> Self {
        let (nodes, arcs, pipes, by_root, by_facet, reached) = Default::default();
        Self { plan, nodes, arcs, pipes, by_root, by_facet, reached }
    }

    fn node(&mut self, root: u32) -> u32 {
        *self.by_root.entry(root).or_insert_with(|| {
            self.nodes.push(Node { root, arcs: None, level: UNREACHED, next: 0 });
            self.nodes.len() as u32 - 1
        })
    }

    fn arcs(&mut self, node: u32) -> Range<u32> {
        let Node { root, ref arcs, .. } = self.nodes[node as usize];
        if let Some(arcs) = arcs {
            return arcs.clone();
        }
        let (Plan { cells, tree, walls, inside, weights, scale, most }, first) = (self.plan, self.arcs.len() as u32);
        let dim = cells.top() - 1;
        for &cell in tree.region(root, walls) {
            for (at, &facet) in cells.facets(dim + 1, cell).iter().enumerate().filter(|(_, facet)| **facet < walls) {
                let beyond = cells.cofacets(dim, facet).find(|&(other, _)| other != cell);
                let beyond = beyond.map_or(OUTSIDE, |(other, _)| tree.root(other, walls, inside));
                if beyond == root {
                    continue;
                }
                let mut new_pipe = || {
                    let capacity = ((weights.of(cells.simplex(dim, facet)) * scale) as i64).clamp(0, most);
                    self.pipes.push(Pipe { facet, capacity, flow: 0 });
                    self.pipes.len() as u32 - 1
                };
                // No search leaves from the outside, so only this arc has such a pipe.
                let pipe =
                    if beyond == OUTSIDE { new_pipe() } else { *self.by_facet.entry(facet).or_insert_with(new_pipe) };
                let (to, sign) =
                    (self.node(beyond), if (at % 2 == 1) == tree.nodes[cell as usize].negative { 1 } else { -1 });
                self.arcs.push(Arc { to, pipe, sign });
            }
        }
        self.nodes[node as usize].arcs = Some(first..self.arcs.len() as u32);
        first..self.arcs.len() as u32
    }

    #[inline]
    fn room(&self, arc: Arc) -> i64 {
        let pipe = &self.pipes[arc.pipe as usize];
        pipe.capacity - i64::from(arc.sign) * pipe.flow
    }

    /// Sends as much as it can, up to `limit`, from the region of `source` to the outside and that of `sink`
    /// (Dinic's method). Returns how much. `None` if `goes_on` fails.
    pub(super) fn push(&mut self, source: u32, sink: u32, limit: i64, goes_on: impl Fn() -> bool) -> Option<i64> {
        let (source, sinks, mut sent) = (self.node(source), [self.node(sink), self.node(OUTSIDE)], 0);
        while sent < limit && self.layer(source, sinks) {
            sent += self.block(source, sinks, limit - sent);
            goes_on().then_some(())?;
        }
        Some(sent)
    }

    /// Gives levels to the nodes that can be reached, as far as a sink. Tells whether one can.
    fn layer(&mut self, source: u32, sinks: [u32; 2]) -> bool {
        self.reached.drain(..).for_each(|node| self.nodes[node as usize].level = UNREACHED);
        self.reached.push(source);
        self.nodes[source as usize].level = 0;
        let (mut next, mut last) = (0, UNREACHED);
        while let Some(&node) = self.reached.get(next) {
            let (level, arcs) = (self.nodes[node as usize].level, self.arcs(node));
            self.nodes[node as usize].next = arcs.start;
            for at in arcs {
                let arc = self.arcs[at as usize];
                if self.room(arc) > 0 && self.nodes[arc.to as usize].level == UNREACHED {
                    if sinks.contains(&arc.to) {
                        last = last.min(level);
                    } else if level < last.saturating_add(SLACK) {
                        self.nodes[arc.to as usize].level = level + 1;
                        self.reached.push(arc.to);
                    }
                }
            }
            next += 1;
        }
        last != UNREACHED
    }

    /// Fills paths that rise by one level at each step, until none is left.
    fn block(&mut self, source: u32, sinks: [u32; 2], limit: i64) -> i64 {
        let (mut path, mut sent): (Vec<Arc>, i64) = (Vec::new(), 0);
        while sent < limit {
            let at = path.last().map_or(source, |arc| arc.to);
            if sinks.contains(&at) {
                let amount = path.iter().map(|&arc| self.room(arc)).fold(limit - sent, i64::min);
                path.iter().for_each(|arc| self.pipes[arc.pipe as usize].flow += i64::from(arc.sign) * amount);
                path.truncate(path.iter().take_while(|&&arc| self.room(arc) > 0).count());
                sent += amount;
                continue;
            }
            let Node { level, next, ref arcs, .. } = self.nodes[at as usize];
            let rises = |to: u32| self.nodes[to as usize].level == level + 1 || sinks.contains(&to);
            let mut left = next..arcs.as_ref().map_or(0, |arcs| arcs.end);
            match left.find(|&arc| rises(self.arcs[arc as usize].to) && self.room(self.arcs[arc as usize]) > 0) {
                Some(arc) => {
                    self.nodes[at as usize].next = arc;
                    path.push(self.arcs[arc as usize]);
                }
                None if path.pop().is_some() => self.nodes[at as usize].level = UNREACHED,
                None => break,
            }
        }
        sent
    }

    /// After a push that no limit stopped: the boundary of the regions that the source can still reach.
    pub(super) fn cut(&self) -> Chain {
        let arcs = self.reached.iter().flat_map(|&node| self.nodes[node as usize].arcs.clone().unwrap_or_default());
        let leaving =
            arcs.map(|at| self.arcs[at as usize]).filter(|arc| self.nodes[arc.to as usize].level == UNREACHED);
        self.chain(leaving.map(|arc| (&self.pipes[arc.pipe as usize], i64::from(arc.sign))))
    }

    pub(super) fn flow(&self) -> Chain {
        self.chain(self.pipes.iter().filter(|pipe| pipe.flow != 0).map(|pipe| (pipe, pipe.flow)))
    }

    fn chain<'p>(&self, terms: impl Iterator<Item = (&'p Pipe, i64)>) -> Chain {
        let cells = self.plan.cells;
        terms.map(|(pipe, value)| (cells.simplex(cells.top() - 1, pipe.facet), Rational::from(value))).collect()
    }

    /// What flows out of a region.
    pub(super) fn outflow(&mut self, root: u32) -> i64 {
        let node = self.node(root);
        let arcs = self.arcs(node).map(|at| self.arcs[at as usize]);
        arcs.map(|arc| i64::from(arc.sign) * self.pipes[arc.pipe as usize].flow).sum()
    }

    pub(super) fn reverse(&mut self) {
        self.pipes.iter_mut().for_each(|pipe| pipe.flow = -pipe.flow);
    }
}
