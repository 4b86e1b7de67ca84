//! Undirected graphs with a weight on each edge, as the searches for paths and cycles see them.

/// An edge as seen from one of its ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct HalfEdge {
    pub to: u32,
    /// The caller's mark for the edge, which is the same from both ends. The searches only hand it back.
    pub label: u32,
}

/// A half-edge and its weight, which is not negative.
pub(crate) type WeightedEdge = (HalfEdge, f64);

/// A vertex, and the half-edge by which a walk leaves it.
pub(crate) type Step = (u32, HalfEdge);

/// The steps of a path or a cycle. A search does not promise to list them in walking order.
pub(crate) type Walk = Vec<Step>;

/// The same edge, walked in the other direction.
#[inline]
pub(crate) fn reversed((from, edge): Step) -> Step {
    (edge.to, HalfEdge { to: from, ..edge })
}

/// Space for the edges at one vertex, for a graph that computes them on demand. A grid has at most six.
pub(crate) type EdgeBuffer = [WeightedEdge; 6];

/// A graph with no loops and no parallel edges, on the vertices 0, 1, 2, …
pub(crate) trait Graph {
    fn vertex_count(&self) -> usize;

    /// The edges at a vertex, in the same order every time.
    fn edges<'a>(&'a self, from: u32, buffer: &'a mut EdgeBuffer) -> impl Iterator<Item = WeightedEdge> + 'a;

    /// Whether that order is by ascending weight, which lets a search leave a vertex early.
    fn is_sorted_by_weight(&self) -> bool;
}

/// The edges at each vertex, in compressed sparse rows.
pub(crate) struct AdjacencyLists {
    /// Where each vertex's edges start, and where the last vertex's end.
    pub starts: Vec<usize>,
    pub edges: Vec<WeightedEdge>,
}

impl AdjacencyLists {
    /// The places in `edges` of the edges at a vertex.
    #[inline]
    pub(crate) fn places(&self, vertex: u32) -> std::ops::Range<usize> {
        self.starts[vertex as usize]..self.starts[vertex as usize + 1]
    }

    #[inline]
    pub(crate) fn at(&self, vertex: u32) -> &[WeightedEdge] {
        &self.edges[self.places(vertex)]
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }
}
