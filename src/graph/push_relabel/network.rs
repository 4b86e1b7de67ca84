//! The residual network of a graph that is listed only as far as a search reaches.
//!
//! So a small cut in a large graph costs little. Capacities are whole numbers, so a flow is exact.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::graph::terminals::GROUND;

pub(super) const UNREACHED: u32 = u32::MAX;

/// Stands for the capacity of an edge until flow is to take it. Most edges are only looked through.
const NOT_YET_KNOWN: i64 = i64::MAX;

/// An undirected graph with capacities, whose nodes and edges go by the caller's own numbers.
pub(crate) trait ImplicitNetwork {
    /// The edges at some nodes, none of which is the ground. Those at one node come together.
    fn edges_at(&self, nodes: &[u32]) -> Vec<Incidence>;

    fn capacity(&self, edge: u32) -> i64;
}

/// An edge at one of the nodes that were asked for.
pub(crate) struct Incidence {
    /// The place of that node among them.
    pub place: u32,
    pub edge: u32,
    /// 1 if a positive flow on the edge leaves that node, and otherwise −1.
    pub sign: i8,
    pub neighbour: u32,
}

pub(super) struct FlowNode {
    /// The caller's number for it.
    name: u32,
    /// Its arcs, once they are listed.
    arcs: Option<Range<u32>>,

    /// What flows out of it, less what flows in and what it has of its own.
    pub deficit: i64,
}

impl FlowNode {
    pub(super) fn is_listed(&self) -> bool {
        self.arcs.is_some()
    }
}

/// An edge as seen from one of its nodes.
#[derive(Clone, Copy)]
pub(super) struct FlowArc {
    pub to: u32,
    edge: u32,
    sign: i8,
}

impl FlowArc {
    /// The same edge, as flow would take it towards the node that this arc leaves.
    pub(super) fn inwards(self) -> Self {
        Self { sign: -self.sign, ..self }
    }
}

struct FlowEdge {
    /// The caller's number for it.
    name: u32,
    capacity: i64,
    flow: i64,
}

/// Nodes are numbered here in the order in which they are met.
pub(super) struct ResidualNetwork<N> {
    graph: N,
    pub nodes: Vec<FlowNode>,
    /// Each node's distance label: no more than its distance from a node with flow to spare. They are read far more often
    /// than the rest, and so are kept apart.
    pub labels: Vec<u32>,
    pub arcs: Vec<FlowArc>,
    edges: Vec<FlowEdge>,
    nodes_by_name: FxHashMap<u32, u32>,
    /// By name, the edges that have only one of their two arcs yet.
    half_listed: FxHashMap<u32, u32>,
}

impl<N: ImplicitNetwork> ResidualNetwork<N> {
    pub(super) fn new(graph: N) -> Self {
        let (nodes, labels, arcs, edges, nodes_by_name, half_listed) = Default::default();
        Self { graph, nodes, labels, arcs, edges, nodes_by_name, half_listed }
    }

    pub(super) fn node(&mut self, name: u32) -> u32 {
        *self.nodes_by_name.entry(name).or_insert_with(|| {
            self.nodes.push(FlowNode { name, arcs: None, deficit: 0 });
            self.labels.push(UNREACHED);
            self.nodes.len() as u32 - 1
        })
    }

    /// Lists the arcs of those nodes that have none yet.
    pub(super) fn list_arcs(&mut self, nodes: &[u32]) {
        let new: Vec<u32> = nodes.iter().copied().filter(|&node| !self.nodes[node as usize].is_listed()).collect();
        let names: Vec<u32> = new.iter().map(|&node| self.nodes[node as usize].name).collect();
        new.iter().for_each(|&node| self.nodes[node as usize].arcs = Some(0..0));
        for Incidence { place, edge, sign, neighbour } in self.graph.edges_at(&names) {
            if neighbour == names[place as usize] {
                continue;
            }
            let arc = FlowArc { edge: self.edge(edge, neighbour), to: self.node(neighbour), sign };
            let (at, node) = (self.arcs.len() as u32, new[place as usize]);
            let earlier = self.arcs_of(node);
            self.arcs.push(arc);
            self.nodes[node as usize].arcs = Some(if earlier.is_empty() { at } else { earlier.start }..at + 1);
        }
    }

    /// The place of an edge that leads to `neighbour`. The ground lists no arcs, so an edge to it is met only once.
    #[inline]
    fn edge(&mut self, name: u32, neighbour: u32) -> u32 {
        let new = self.edges.len() as u32;
        if neighbour != GROUND {
            if let Some(known) = self.half_listed.remove(&name) {
                return known;
            }
            self.half_listed.insert(name, new);
        }
        self.edges.push(FlowEdge { name, capacity: NOT_YET_KNOWN, flow: 0 });
        new
    }

    #[inline]
    pub(super) fn arcs_of(&self, node: u32) -> Range<u32> {
        self.nodes[node as usize].arcs.clone().unwrap_or_default()
    }

    /// The residual capacity of an arc that flow is about to take.
    #[inline]
    pub(super) fn residual(&mut self, arc: FlowArc) -> i64 {
        let edge = &mut self.edges[arc.edge as usize];
        if edge.capacity == NOT_YET_KNOWN {
            edge.capacity = self.graph.capacity(edge.name);
        }
        edge.capacity - i64::from(arc.sign) * edge.flow
    }

    /// Whether an arc is known to be full.
    #[inline]
    pub(super) fn is_saturated(&self, arc: FlowArc) -> bool {
        let edge = &self.edges[arc.edge as usize];
        edge.capacity == i64::from(arc.sign) * edge.flow
    }

    #[inline]
    pub(super) fn send(&mut self, arc: FlowArc, amount: i64) {
        self.edges[arc.edge as usize].flow += i64::from(arc.sign) * amount;
    }

    /// The edges that leave the nodes with a label, which are these, each with its sign.
    pub(super) fn edges_leaving<'a>(&'a self, nodes: &'a [u32]) -> impl Iterator<Item = (u32, i64)> + 'a {
        let arcs = nodes.iter().flat_map(|&node| self.arcs_of(node)).map(|at| self.arcs[at as usize]);
        let leaving = arcs.filter(|arc| self.labels[arc.to as usize] == UNREACHED);
        leaving.map(|arc| (self.edges[arc.edge as usize].name, i64::from(arc.sign)))
    }

    /// The edges whose flow is not zero, with that flow.
    pub(super) fn flow(&self) -> Vec<(u32, i64)> {
        self.edges.iter().filter(|edge| edge.flow != 0).map(|edge| (edge.name, edge.flow)).collect()
    }

    pub(super) fn outflow(&mut self, node: u32) -> i64 {
        self.list_arcs(&[node]);
        let arcs = self.arcs_of(node).map(|at| self.arcs[at as usize]);
        arcs.map(|arc| i64::from(arc.sign) * self.edges[arc.edge as usize].flow).sum()
    }

    pub(super) fn reverse_flow(&mut self) {
        self.edges.iter_mut().for_each(|edge| edge.flow = -edge.flow);
    }
}
