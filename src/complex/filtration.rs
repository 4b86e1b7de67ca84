//! A filtration as stored: its distinct values, and its cells, which are of one of three kinds.

use std::sync::Arc;

use serde::Serialize;

use super::balls::Balls;
use super::cubical::CubicalCells;
use super::cubical::cubes::Cubes;
use super::cubical::image::Image;
use super::flag::FlagCells;
use super::given_lengths::GivenLengths;
use super::interface::StoredCells;
use super::listed::ListedCells;
use super::nearest_vertices::NearestVertices;
use super::points::Points;
use super::simplex::{Rank, Simplex};
use super::slab::Slab;
use super::table::Table;
use crate::options::Options;

/// The kind of a complex, with the cells that it stores. Other code does not match on it, but asks the
/// [`Filtration`] what it needs to know.
#[derive(Clone)]
pub(crate) enum ComplexKind {
    Flag(FlagCells),
    Listed(ListedCells),
    Cubical(CubicalCells),
}

/// Evaluates one expression on whichever cells a kind has.
macro_rules! ask {
    ($kind:expr, $cells:ident => $answer:expr) => {
        match &$kind {
            ComplexKind::Flag($cells) => $answer,
            ComplexKind::Listed($cells) => $answer,
            ComplexKind::Cubical($cells) => $answer,
        }
    };
}

impl ComplexKind {
    pub(crate) fn flag(vertices: Table, edges: Table) -> Self {
        Self::Flag(FlagCells { tables: [vertices, edges] })
    }

    /// There is a table for each dimension, up to one above the top dimension of homology.
    pub(crate) fn listed(tables: Vec<Table>, defers_chains: bool) -> Self {
        Self::Listed(ListedCells::new(tables, defers_chains))
    }

    pub(crate) fn cubical(image: Image) -> Self {
        Self::Cubical(CubicalCells::new(image))
    }

    /// Identifies a filtration of these cells, as `formats/streams.md` specifies.
    fn hash(&self, values: &[f64], lengths: Option<&[f64]>) -> u64 {
        let mut hasher = xxhash_rust::xxh3::Xxh3::new();
        hasher.update(match self {
            Self::Flag(_) => &[0],
            Self::Listed(_) => &[1],
            Self::Cubical(_) => &[2],
        });
        let mut add = |array: &[u8]| {
            hasher.update(&(array.len() as u64).to_le_bytes());
            hasher.update(array);
        };
        add(bytemuck::cast_slice(values));
        ask!(self, cells => cells.identify(|words| add(bytemuck::cast_slice(words))));
        if let Some(lengths) = lengths {
            add(bytemuck::cast_slice(lengths));
        }
        hasher.digest()
    }
}

/// Where the lengths of a filtration's edges come from.
#[derive(Clone, Copy)]
pub(crate) enum EdgeLengths<'a> {
    /// An edge is as long as its value.
    Values,
    /// It is as long as the distance between its ends.
    Distances(&'a Points),
    /// It is as long as a pixel, along its axis.
    Spacing(&'a Image),
    /// Its length is stored.
    Given(&'a GivenLengths),
}

/// A command that a stream has passed through, with the options that shaped its result.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Stage {
    pub command: String,
    pub options: Vec<(String, String)>,
}

impl Stage {
    pub(crate) fn new(command: &str) -> Self {
        Self { command: command.to_owned(), options: Vec::new() }
    }

    pub(crate) fn with(mut self, option: &str, value: impl ToString) -> Self {
        self.options.push((option.to_owned(), value.to_string()));
        self
    }

    /// Adds the options that are recorded and not at their defaults, unless the stage has them already.
    pub(crate) fn with_options(mut self, options: &impl Options) -> Self {
        for option in options.given() {
            let name = option.spec.name();
            if option.spec.recorded && self.options.iter().all(|(known, _)| known != name) {
                self = self.with(name, option.field.spell_items().join(","));
            }
        }
        self
    }
}

/// A filtered complex: of simplices, with the coordinates and labels of its points, or of the cubes of an image.
#[derive(Clone)]
pub struct Filtration {
    pub(crate) kind: ComplexKind,
    /// One more than the greatest vertex. Some numbers below it may be no vertex.
    pub(crate) vertex_count: usize,
    /// The top dimension of homology. `vertex_count` is within the vertex limit of `dim + 1`.
    pub(crate) dim: usize,
    /// The distinct values, finite and ascending. A rank is an index here.
    pub(crate) values: Slab<f64>,
    /// Identifies the kind, the values, the cells and any given lengths.
    pub(crate) hash: u64,
    /// The user's threshold. A cut at the enclosing radius changes no bar and is not recorded.
    pub(crate) threshold: Option<f64>,
    pub(crate) points: Option<Points>,
    /// The lengths of the edges, if they are neither their values nor measured between the points.
    pub(crate) lengths: Option<GivenLengths>,
    /// In an alpha filtration, the radii of the points. A stream of release 0.1 lacks them.
    pub(crate) balls: Option<Balls>,
    /// The ascending rows that `--densest` and `--sample` have kept, if either was given. The others only have their
    /// coordinates and labels, and are no part of the material.
    pub(crate) kept: Option<Slab<u32>>,
    /// Where some rows of a matrix or of sequences are no vertices, the nearest that are.
    pub(crate) nearest: Option<NearestVertices>,
    /// A name for each vertex.
    pub(crate) labels: Option<Vec<String>>,
    /// Every stage so far, those of the barcode and later results included.
    pub(crate) history: Vec<Stage>,
}

impl Filtration {
    /// How many numbers below `vertex_count` may be no vertex.
    pub(crate) const VERTEX_SLACK: usize = 1 << 24;

    pub(crate) fn new(kind: ComplexKind, vertex_count: usize, dim: usize, values: Vec<f64>) -> Self {
        let (hash, values) = (kind.hash(&values, None), values.into());
        Self {
            kind,
            vertex_count,
            dim,
            values,
            hash,
            threshold: None,
            points: None,
            lengths: None,
            balls: None,
            kept: None,
            nearest: None,
            labels: None,
            history: Vec::new(),
        }
    }

    /// Stores a length for each edge of a simplicial filtration, in the order of the edges.
    pub(crate) fn set_lengths(&mut self, lengths: Slab<f64>) {
        self.hash = self.kind.hash(&self.values, Some(&lengths));
        self.lengths = Some(GivenLengths::new(&self.tables()[1], lengths));
    }

    /// The rows that were not dropped by `--densest` or `--sample`, ascending. Some may still be no vertex.
    pub(crate) fn kept_rows(&self) -> Vec<u32> {
        self.kept.as_ref().map_or_else(|| (0..self.vertex_count as u32).collect(), |kept| kept.to_vec())
    }

    /// The radii of the balls of those rows; or nothing, if all are 0 or it is no alpha filtration.
    pub(crate) fn kept_radii(&self) -> Vec<f64> {
        match &self.balls {
            Some(balls) if !balls.radii().is_empty() => self.kept_rows().iter().map(|&row| balls.radius(row)).collect(),
            _ => Vec::new(),
        }
    }

    /// The name of its kind in text formats.
    pub(crate) fn kind_name(&self) -> &'static str {
        ask!(self.kind, cells => cells.name())
    }

    /// Whether the cells are simplices. If not, they are cubes.
    #[inline]
    pub(crate) fn is_simplicial(&self) -> bool {
        ask!(self.kind, cells => cells.is_simplicial())
    }

    /// Whether every clique of the edges is a cell, with the value of its last edge. In other complexes a cell has
    /// few cofacets.
    #[inline]
    pub(crate) fn is_clique_complex(&self) -> bool {
        ask!(self.kind, cells => cells.is_clique_complex())
    }

    /// Whether a bar's chains are put off until some stage needs them.
    pub(crate) fn defers_chains(&self) -> bool {
        ask!(self.kind, cells => cells.defers_chains())
    }

    /// Whether the points or the pixels lie in a periodic box.
    pub(crate) fn wraps(&self) -> bool {
        let has_box = |points: &Points| points.lattice.is_some() || points.period.iter().any(|side| side.is_finite());
        self.points.as_ref().is_some_and(has_box)
            || self.image().is_some_and(|image| image.axes.iter().any(|axis| axis.is_periodic))
    }

    /// The greatest dimension that a cell may have.
    pub(crate) fn top(&self) -> usize {
        ask!(self.kind, cells => cells.top(self.dim))
    }

    /// Whether the cycles of a bar of this dimension are made of the facets of top cells. If those cells also have a
    /// [`DualGraph`](super::DualGraph), such a cycle is a cut of it. A clique complex has no top cells.
    pub(crate) fn is_codimension_one(&self, dim: usize) -> bool {
        !self.is_clique_complex() && dim + 1 == self.top()
    }

    /// How many vertices a cell of this dimension has.
    #[inline]
    pub(crate) fn corner_count(&self, dim: usize) -> usize {
        if self.is_simplicial() { dim + 1 } else { 1 << dim }
    }

    /// How many facets a cell of this dimension, 1 or more, has.
    #[inline]
    pub(crate) fn facet_count(&self, dim: usize) -> usize {
        if self.is_simplicial() { dim + 1 } else { 2 * dim }
    }

    /// The stored simplices by dimension: the vertices and edges of a flag filtration, all those of a listed one, and
    /// none of an image.
    pub(crate) fn tables(&self) -> &[Table] {
        ask!(self.kind, cells => cells.tables())
    }

    /// The image, if the cells are its cubes.
    #[inline]
    pub(crate) fn image(&self) -> Option<&Image> {
        if let ComplexKind::Cubical(cells) = &self.kind { Some(&cells.image) } else { None }
    }

    /// The cubes of that image. The first call computes their ranks.
    pub(crate) fn cubes(&self) -> Option<&Arc<Cubes>> {
        if let ComplexKind::Cubical(cells) = &self.kind { Some(cells.cubes()) } else { None }
    }

    /// By dimension, the stored simplices or all the cubes, in order.
    pub(crate) fn cells(&self) -> impl Iterator<Item = impl Iterator<Item = Simplex>> {
        ask!(self.kind, cells => cells.cells()).into_iter()
    }

    /// How many those are.
    pub(crate) fn cell_counts(&self) -> Vec<usize> {
        ask!(self.kind, cells => cells.cell_counts())
    }

    pub(crate) fn edge_lengths(&self) -> EdgeLengths<'_> {
        if let Some(lengths) = &self.lengths {
            return EdgeLengths::Given(lengths);
        }
        match (&self.kind, &self.points) {
            (ComplexKind::Cubical(cells), _) => EdgeLengths::Spacing(&cells.image),
            (ComplexKind::Listed(_), Some(points)) if points.measured => EdgeLengths::Distances(points),
            _ => EdgeLengths::Values,
        }
    }

    /// What the history has of a list whose values are no lengths, and whose points were left behind.
    pub(crate) const NEEDS_POINTS: (&str, &str) = ("lengths", "points");

    /// Whether the edges have no lengths, since it is such a list and has not been given points.
    pub(crate) fn lacks_lengths(&self) -> bool {
        let mut options = self.history.iter().flat_map(|stage| &stage.options);
        matches!(self.edge_lengths(), EdgeLengths::Values)
            && options.any(|(option, value)| (&**option, &**value) == Self::NEEDS_POINTS)
    }

    /// Whether there are edges, and their values stand for their lengths and are all 0.
    pub(crate) fn has_only_zero_lengths(&self) -> bool {
        let EdgeLengths::Values = self.edge_lengths() else { return false };
        let edges = &self.tables()[1];
        edges.len() > 0 && edges.simplices().all(|edge| self.value(edge) == 0.0)
    }

    /// The first edge, if edges are measured by their values, and that one's is negative.
    pub(crate) fn negative_edge(&self) -> Option<Simplex> {
        let EdgeLengths::Values = self.edge_lengths() else { return None };
        self.tables()[1].simplices().next().filter(|&edge| self.value(edge) < 0.0)
    }

    /// The value at which `simplex` enters.
    pub(crate) fn value(&self, simplex: Simplex) -> f64 {
        self.values[simplex.rank() as usize]
    }

    /// The vertices of a simplicial filtration, ascending.
    pub(crate) fn vertices(&self) -> Vec<u32> {
        let mut vertices: Vec<u32> = self.tables()[0].rows().map(|row| row[1]).collect();
        vertices.sort_unstable();
        vertices
    }

    /// For each number below `vertex_count`, how many edges of a simplicial filtration end there.
    pub(crate) fn degrees(&self) -> Vec<usize> {
        let mut degrees = vec![0; self.vertex_count];
        self.tables()[1].rows().flat_map(|row| &row[1..]).for_each(|&end| degrees[end as usize] += 1);
        degrees
    }

    /// Whether it is a clique complex in which some vertex is joined to all the others in the end.
    pub(crate) fn ends_as_cone(&self) -> bool {
        self.is_clique_complex() && self.degrees().contains(&(self.tables()[0].len() - 1))
    }

    /// The rank of the complex at this value, unless that is still empty.
    pub(crate) fn rank_at(&self, value: f64) -> Option<Rank> {
        (self.values.partition_point(|&own| own <= value) as Rank).checked_sub(1)
    }

    /// The points, if this is their Rips filtration.
    pub(crate) fn measured_points(&self) -> Option<&Points> {
        self.points.as_ref().filter(|points| points.measured && self.is_clique_complex())
    }

    /// The greatest rank of any simplex.
    pub(crate) fn last_rank(&self) -> Rank {
        self.values.len().saturating_sub(1) as Rank
    }
}
