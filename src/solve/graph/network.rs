//! The regions between the top cells as a network, with a pipe through each facet that parts two of them.
//!
//! Only the part that a search reaches is ever made, so a small cut in a large complex costs little. Capacities
//! are whole numbers, so a flow is exact.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::complex::{Chain, DualGraph, Weight, Weights};
use crate::exact::Rational;
use crate::persistence::{DualMergeTree, OUTSIDE};
use crate::program::Program;

pub(super) const UNREACHED: u32 = u32::MAX;
/// The capacity of a pipe until flow is to take it. Most pipes are only looked through.
const UNWEIGHED: i64 = i64::MAX;

/// The binary digits of the starting cycle's capacity. Rounding then costs a facet 1e-14 of that.
const DIGITS: f64 = 46.0;

/// A weight times `scale`, rounded down, and no more than any least cut needs.
pub(super) fn capacity(weight: f64, scale: f64) -> i64 {
    ((weight * scale) as i64).clamp(0, 1 << (DIGITS as u32 + 1))
}

/// The power of two that turns weights into capacities.
pub(super) fn scale_of(program: &Program) -> Option<f64> {
    let total = Some(program.cost(program.start)).filter(|total| total.is_normal())?;
    let power =
        if program.formulation.weight == Weight::Uniform { 0.0 } else { (DIGITS - total.log2().ceil()).min(1000.0) };
    Some(power.exp2())
}

/// Which regions there are, and what passes between them.
#[derive(Clone, Copy)]
pub(super) struct Plan<'a> {
    pub cells: &'a DualGraph<'a>,
    pub tree: &'a DualMergeTree,
    /// The facets before this place part regions, and the cells from that one on are outside.
    pub walls: u32,
    pub inside: u32,
    pub weights: Weights<'a>,
    /// The scale of each [`capacity`].
    pub scale: f64,
}

pub(super) struct Node {
    root: u32,
    /// Its arcs, once they are made.
    arcs: Option<Range<u32>>,
    /// No more than its distance from a node with flow to spare.
    pub level: u32,
    /// What flows out of it, less what flows in and what it has of its own.
    pub lack: i64,
}

impl Node {
    pub(super) fn has_arcs(&self) -> bool {
        self.arcs.is_some()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub to: u32,
    pipe: u32,
    /// The facet's sign in the boundary of the region that the arc leaves.
    sign: i8,
}

impl Arc {
    /// The same pipe, as flow would take it towards the node that this arc leaves.
    pub(super) fn inwards(self) -> Self {
        Self { sign: -self.sign, ..self }
    }
}

struct Pipe {
    facet: u32,
    capacity: i64,
    flow: i64,
}

pub(super) struct Network<'a> {
    plan: Plan<'a>,
    pub nodes: Vec<Node>,
    pub arcs: Vec<Arc>,
    pipes: Vec<Pipe>,
    by_root: FxHashMap<u32, u32>,
    /// The pipes that have only one of their arcs yet.
    by_facet: FxHashMap<u32, u32>,
}

impl<'a> Network<'a> {
    pub(super) fn new(plan: Plan<'a>) -> Self {
        let (nodes, arcs, pipes, by_root, by_facet) = Default::default();
        Self { plan, nodes, arcs, pipes, by_root, by_facet }
    }

    pub(super) fn node(&mut self, root: u32) -> u32 {
        *self.by_root.entry(root).or_insert_with(|| {
            self.nodes.push(Node { root, arcs: None, level: UNREACHED, lack: 0 });
            self.nodes.len() as u32 - 1
        })
    }

    /// Makes the arcs of those nodes that have none yet. Nearly every look at the complex misses the cache, so each
    /// kind of look is taken for all facets in turn, and the misses overlap.
    pub(super) fn expand(&mut self, nodes: impl Iterator<Item = u32>) {
        let Plan { cells, tree, walls, inside, .. } = self.plan;
        let new = nodes.filter(|&node| self.nodes[node as usize].arcs.is_none());
        let regions: Vec<(u32, &[u32])> =
            new.map(|node| (node, tree.region(self.nodes[node as usize].root, walls))).collect();
        let mut looks = Vec::with_capacity(4 * regions.len());
        for &(node, region) in &regions {
            self.nodes[node as usize].arcs = Some(0..0);
            for &cell in region {
                let sign = |negative: bool| if negative == tree.nodes[cell as usize].negative { 1 } else { -1 };
                let own = cells.facets(cell).filter(|&(facet, _)| facet < walls);
                own.for_each(|(facet, negative)| looks.push((node, facet, sign(negative), cell)));
            }
        }
        for (_, facet, _, cell) in &mut looks {
            let sides = cells.sides(*facet);
            *cell = if sides.len() == 2 { sides.fold(*cell, |all, (side, _)| all ^ side) } else { OUTSIDE };
        }
        let mut climbing: Vec<&mut u32> = looks.iter_mut().map(|(.., cell)| cell).collect();
        while !climbing.is_empty() {
            climbing.retain_mut(|cell| tree.climb(cell, walls, inside));
        }
        for (node, facet, sign, beyond) in looks {
            if beyond == self.nodes[node as usize].root {
                continue;
            }
            // No search leaves from the outside, so only this arc has such a pipe.
            let pipe = if beyond == OUTSIDE { None } else { self.by_facet.remove(&facet) };
            let pipe = pipe.unwrap_or_else(|| {
                self.by_facet.extend((beyond != OUTSIDE).then_some((facet, self.pipes.len() as u32)));
                self.pipes.push(Pipe { facet, capacity: UNWEIGHED, flow: 0 });
                self.pipes.len() as u32 - 1
            });
            let (to, end) = (self.node(beyond), self.arcs.len() as u32 + 1);
            self.arcs.push(Arc { to, pipe, sign });
            let own = &mut self.nodes[node as usize].arcs;
            *own = own.take().map(|own| if own.is_empty() { end - 1..end } else { own.start..end });
        }
    }

    pub(super) fn arcs(&self, node: u32) -> Range<u32> {
        self.nodes[node as usize].arcs.clone().unwrap_or_default()
    }

    /// The room of an arc that flow is about to take.
    #[inline]
    pub(super) fn true_room(&mut self, arc: Arc) -> i64 {
        let (Plan { cells, weights, scale, .. }, pipe) = (&self.plan, &mut self.pipes[arc.pipe as usize]);
        if pipe.capacity == UNWEIGHED {
            pipe.capacity = capacity(weights.of(cells.simplex(cells.top() - 1, pipe.facet)), *scale);
        }
        self.room(arc)
    }

    #[inline]
    pub(super) fn room(&self, arc: Arc) -> i64 {
        let pipe = &self.pipes[arc.pipe as usize];
        pipe.capacity - i64::from(arc.sign) * pipe.flow
    }

    /// The boundary of the regions that have a level, which are these.
    pub(super) fn boundary(&self, nodes: &[u32]) -> Chain {
        let arcs = nodes.iter().flat_map(|&node| self.arcs(node)).map(|at| self.arcs[at as usize]);
        let leaving = arcs.filter(|arc| self.nodes[arc.to as usize].level == UNREACHED);
        self.chain(leaving.map(|arc| (&self.pipes[arc.pipe as usize], i64::from(arc.sign))))
    }

    /// Sends flow along an arc.
    #[inline]
    pub(super) fn send(&mut self, arc: Arc, amount: i64) {
        self.pipes[arc.pipe as usize].flow += i64::from(arc.sign) * amount;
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
        self.expand([node].into_iter());
        let arcs = self.arcs(node).map(|at| self.arcs[at as usize]);
        arcs.map(|arc| i64::from(arc.sign) * self.pipes[arc.pipe as usize].flow).sum()
    }

    pub(super) fn reverse(&mut self) {
        self.pipes.iter_mut().for_each(|pipe| pipe.flow = -pipe.flow);
    }
}
