//! The graph of a complex's vertices and edges. An edge's label is its rank.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::bridgeless::BridgelessGraph;
use super::peeling::PeeledGraph;
use crate::complex::{Chain, Complex, Cubes, Rank, Simplex, Weights, adjacency};
use crate::exact::Rational;
use crate::graph::negative_cycles::Credit;
use crate::graph::weighted::{AdjacencyLists, EdgeBuffer, Graph, HalfEdge, Step, WeightedEdge};
use crate::program::{Program, Row};

/// The edge that a step walks along.
#[inline]
pub(crate) fn edge_of((from, edge): Step) -> Simplex {
    Simplex::new(edge.label, &[from.min(edge.to), from.max(edge.to)])
}

/// The sum of these steps. An edge points from its lesser end to its greater.
pub(crate) fn chain_of(steps: impl IntoIterator<Item = Step>) -> Chain {
    steps.into_iter().map(|step| (edge_of(step), Rational::ONE.negated_if(step.0 > step.1.to))).collect()
}

/// The same for steps that go by their two ends.
pub(crate) fn chain_through(program: &Program, steps: impl IntoIterator<Item = (u32, u32)>) -> Chain {
    let term = |(from, to): (u32, u32)| {
        let edge = program.complex.find(&[from.min(to), from.max(to)]).expect("the graph's edges are the complex's");
        (edge, Rational::ONE.negated_if(from > to))
    };
    steps.into_iter().map(term).collect()
}

/// Potentials on vertices as duals of their rows.
pub(crate) fn vertex_duals(
    program: &Program,
    potentials: impl IntoIterator<Item = (u32, f64)>,
) -> impl Iterator<Item = (Row, f64)> {
    potentials.into_iter().filter_map(|(vertex, value)| Some((Row::Facet(program.complex.find(&[vertex])?), value)))
}

pub(crate) enum Skeleton {
    /// Each vertex's edges are in filtration order, so those of a subcomplex are a prefix.
    Listed { lists: AdjacencyLists, bridgeless: OnceLock<BridgelessGraph> },
    /// The edges of an image are not listed. Those along one axis weigh the same.
    Grid { cubes: Arc<Cubes>, weights: [f64; 3], last_peeled: Mutex<Option<Arc<PeeledGraph>>> },
}

impl Skeleton {
    /// The graph of the edges up to the rank `last`.
    pub(crate) fn of(complex: &Complex, last: Rank, weights: Weights) -> Self {
        let filtration = complex.filtration;
        if let Some((image, cubes)) = filtration.image().zip(filtration.cubes()) {
            let weigh = |axis: usize| weights.kind.of_sides(std::iter::once(image.axes[axis].spacing));
            return Self::Grid { cubes: cubes.clone(), weights: cubes.axes.map(weigh), last_peeled: Mutex::default() };
        }
        let weighted = |label, from, to| {
            let edge = HalfEdge { to, label };
            (edge, weights.of(edge_of((from, edge))).max(0.0))
        };
        let rows = filtration.tables()[1].words_up_to(last).as_chunks().0;
        let (starts, edges) = adjacency(filtration.vertex_count, rows, weighted);
        Self::Listed { lists: AdjacencyLists { starts, edges }, bridgeless: OnceLock::new() }
    }

    /// The part that has a program's columns.
    pub(crate) fn subgraph(&self, program: &Program) -> Subgraph<'_> {
        let edges = match self {
            Self::Listed { lists, .. } => Edges::Listed(lists),
            Self::Grid { cubes, weights, .. } => Edges::Grid(cubes, weights),
        };
        Subgraph::new(edges, program)
    }

    /// An image's graph up to a rank, peeled. Bars of one horizon are solved together, so the last one is kept.
    pub(super) fn peeled(&self, last: Rank) -> Option<Arc<PeeledGraph>> {
        let Self::Grid { cubes, weights, last_peeled } = self else { return None };
        let kept = || last_peeled.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept().clone().filter(|peeled| peeled.voxels.last == last);
        let peeled = known.unwrap_or_else(|| Arc::new(PeeledGraph::of(cubes, last, *weights)));
        Some(kept().insert(peeled).clone())
    }
}

#[derive(Clone, Copy)]
pub(super) enum Edges<'a> {
    Listed(&'a AdjacencyLists),
    Grid(&'a Cubes, &'a [f64; 3]),
}

/// The edges of a graph up to some rank.
#[derive(Clone, Copy)]
pub(crate) struct Subgraph<'a> {
    pub(super) edges: Edges<'a>,
    last: Rank,
    is_sorted_by_weight: bool,
}

impl<'a> Subgraph<'a> {
    pub(super) fn new(edges: Edges<'a>, program: &Program) -> Self {
        Self { edges, last: program.last_rank(), is_sorted_by_weight: program.weights.rise_along_edges() }
    }

    /// The same edges in lists that are not in the order of the filtration.
    pub(super) fn unsorted(self) -> Self {
        Self { is_sorted_by_weight: false, ..self }
    }

    /// The edges at a vertex, and perhaps later ones after them.
    #[inline]
    fn at<'b>(&'b self, from: u32, buffer: &'b mut EdgeBuffer) -> &'b [WeightedEdge] {
        match self.edges {
            Edges::Listed(lists) => lists.at(from),
            Edges::Grid(cubes, weights) => in_grid(cubes, weights, from, self.last, buffer),
        }
    }

    /// A cochain's value on both directions of an edge.
    pub(super) fn credits(&self, edge: Simplex, value: f64) -> [Credit; 2] {
        let (a, b) = edge.ends();
        [(a, value), (b, -value)].map(|(from, value)| Credit { place: self.place(from, edge), from, value })
    }

    /// The place of an edge among those at one of its ends.
    fn place(&self, from: u32, edge: Simplex) -> u32 {
        let mut buffer = EdgeBuffer::default();
        let all = self.at(from, &mut buffer);
        let place = match self.edges {
            Edges::Listed(_) => all.partition_point(|&(other, _)| edge_of((from, other)) < edge),
            Edges::Grid(..) => all.iter().take_while(|&&(other, _)| edge_of((from, other)) != edge).count(),
        };
        place as u32
    }
}

#[inline(never)]
fn in_grid<'a>(
    cubes: &Cubes,
    weights: &[f64; 3],
    from: u32,
    last: Rank,
    buffer: &'a mut EdgeBuffer,
) -> &'a [WeightedEdge] {
    let mut count = 0;
    cubes.each_edge(from, last, |axis, to, label| {
        buffer[count] = (HalfEdge { to, label }, weights[axis]);
        count += 1;
    });
    &buffer[..count]
}

impl Graph for Subgraph<'_> {
    fn vertex_count(&self) -> usize {
        match self.edges {
            Edges::Listed(lists) => lists.vertex_count(),
            Edges::Grid(cubes, _) => cubes.count(),
        }
    }

    #[inline]
    fn edges<'b>(&'b self, from: u32, buffer: &'b mut EdgeBuffer) -> impl Iterator<Item = WeightedEdge> + 'b {
        let last = self.last;
        self.at(from, buffer).iter().copied().take_while(move |(edge, _)| edge.label <= last)
    }

    fn is_sorted_by_weight(&self) -> bool {
        self.is_sorted_by_weight
    }
}
