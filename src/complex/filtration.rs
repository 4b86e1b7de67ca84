//! A filtration as stored: its distinct values, and tables of simplices in order or else an image.

use std::sync::{Arc, OnceLock};

use rayon::iter::Either;
use serde::Serialize;

use super::cubes::Cubes;
use super::image::Image;
use super::links::Level;
use super::{Points, Rank, Simplex, Slab};

/// Which simplices a filtration stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// Vertices and edges. Every clique is a simplex, with the value of its last edge.
    Flag,
    /// All of them.
    Listed,
    /// None: its cells are the cubes of an image.
    Cubical,
}

/// The simplices of one dimension in filtration order, as rows `rank, v0, …, v_dim`.
#[derive(Clone)]
pub(crate) struct Table {
    pub dim: usize,
    pub words: Slab<u32>,
}

impl Table {
    pub(crate) fn len(&self) -> usize {
        self.words.len() / (self.dim + 2)
    }

    pub(crate) fn rows(&self) -> std::slice::ChunksExact<'_, u32> {
        self.words.chunks_exact(self.dim + 2)
    }

    /// The words of the rows whose rank is at most `last`.
    pub(crate) fn words_up_to(&self, last: Rank) -> &[u32] {
        let (words, width) = (&*self.words, self.dim + 2);
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            if words[middle * width] <= last { low = middle + 1 } else { high = middle }
        }
        &words[..low * width]
    }

    pub(crate) fn simplices(&self) -> impl ExactSizeIterator<Item = Simplex> + '_ {
        self.rows().map(|row| Simplex::new(row[0], &row[1..]))
    }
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

    /// Adds those of the options that have a value.
    pub(crate) fn with_given<'a>(self, options: impl IntoIterator<Item = (&'a str, Option<String>)>) -> Self {
        let given = options.into_iter().filter_map(|(option, value)| Some((option, value?)));
        given.fold(self, |stage, (option, value)| stage.with(option, value))
    }
}

/// A filtered complex: of simplices, with the coordinates and labels of its points, or of the cubes of an image.
#[derive(Clone)]
pub struct Filtration {
    pub(crate) shape: Shape,
    /// One more than the greatest vertex. A vertex that `tables[0]` omits is not in the complex.
    pub(crate) vertex_count: usize,
    /// The top dimension of homology. `vertex_count` is within the vertex limit of `dim + 1`.
    pub(crate) dim: usize,
    /// The distinct values, finite and ascending. A rank is an index here.
    pub(crate) values: Slab<f64>,
    /// By dimension: vertices and edges for a flag filtration, `0..=dim + 1` for a listed one, and none for cubes.
    pub(crate) tables: Vec<Table>,
    /// What a cubical filtration has in place of tables and points.
    pub(crate) image: Option<Image>,
    /// Identifies the shape, values and tables, or the grid and its ranks.
    pub(crate) hash: u64,
    /// The user's threshold. A cut at the enclosing radius changes no bar and is not recorded.
    pub(crate) threshold: Option<f64>,
    pub(crate) points: Option<Points>,
    /// A name for each vertex.
    pub(crate) labels: Option<Vec<String>>,
    /// Every stage so far, those of the barcode and later results included.
    pub(crate) history: Vec<Stage>,
    /// Whether a bar's chains are put off until some stage needs them. A flag filtration's cannot be.
    pub(crate) defers_chains: bool,
    /// The index of a whole listed filtration, once some step has made it.
    pub(crate) links: OnceLock<Arc<Vec<Level>>>,
    /// That of an image.
    pub(crate) cubes: OnceLock<Arc<Cubes>>,
}

impl Filtration {
    /// How many numbers below `vertex_count` may be no vertex.
    pub(crate) const VERTEX_SLACK: usize = 1 << 24;

    pub(crate) fn new(shape: Shape, vertex_count: usize, dim: usize, values: Vec<f64>, tables: Vec<Table>) -> Self {
        let arrays = tables.iter().map(|table| bytemuck::cast_slice::<u32, u8>(&table.words));
        let (hash, values, history) = (hash(shape, &values, arrays), values.into(), Vec::new());
        Self {
            shape,
            vertex_count,
            dim,
            values,
            tables,
            hash,
            threshold: None,
            points: None,
            labels: None,
            history,
            defers_chains: false,
            image: None,
            links: OnceLock::new(),
            cubes: OnceLock::new(),
        }
    }

    pub(crate) fn of_image(image: Image, dim: usize, values: Vec<f64>) -> Self {
        let axes = image.axes.iter().flat_map(|axis| [axis.pixels as u32, axis.is_periodic.into()]);
        let grid: Vec<u32> = axes.chain([image.pixels as u32]).collect();
        let hash = hash(Shape::Cubical, &values, [&grid, &*image.ranks].into_iter().map(bytemuck::cast_slice));
        let bare = Self::new(Shape::Cubical, image.vertex_count(), dim, Vec::new(), Vec::new());
        Self { hash, values: values.into(), image: Some(image), defers_chains: true, ..bare }
    }

    /// The greatest dimension that a cell may have. An image keeps all its cubes, whatever `dim` is.
    pub(crate) fn top(&self) -> usize {
        self.image.as_ref().map_or(self.dim + 1, Image::top)
    }

    /// How many vertices a cell of this dimension has.
    pub(crate) fn corner_count(&self, dim: usize) -> usize {
        if self.shape == Shape::Cubical { 1 << dim } else { dim + 1 }
    }

    /// How many facets a cell of this dimension, 1 or more, has.
    pub(crate) fn facet_count(&self, dim: usize) -> usize {
        if self.shape == Shape::Cubical { 2 * dim } else { dim + 1 }
    }

    /// The cubes of its image, if it has one.
    pub(super) fn cubes(&self) -> Option<&Cubes> {
        // Not `get_or_init`: a thread that waits in the parallel work may take up other work, and come back here.
        if self.cubes.get().is_none() {
            let _ = self.cubes.set(Arc::new(Cubes::of(self.image.as_ref()?)));
        }
        self.cubes.get().map(Arc::as_ref)
    }

    /// By dimension, the stored simplices or all the cubes, in order.
    pub(crate) fn cells(&self) -> impl Iterator<Item = impl Iterator<Item = Simplex>> {
        let cubes = self.cubes().into_iter().flat_map(|cubes| {
            (0..=cubes.top()).map(move |dim| cubes.sorted(dim, |_| true).into_iter().map(|cube| cubes.simplex(cube)))
        });
        self.tables.iter().map(Table::simplices).map(Either::Left).chain(cubes.map(Either::Right))
    }

    /// How many those are.
    pub(crate) fn cell_counts(&self) -> Vec<usize> {
        self.cubes().map_or_else(|| self.tables.iter().map(Table::len).collect(), Cubes::counts)
    }

    /// The first edge, if edges are measured by their values, and that one's is negative.
    pub(crate) fn negative_edge(&self) -> Option<Simplex> {
        let is_measured = self.shape == Shape::Listed && self.points.as_ref().is_some_and(|points| points.measured);
        self.tables.get(1)?.simplices().next().filter(|&edge| !is_measured && self.value(edge) < 0.0)
    }

    /// The value at which `simplex` enters.
    pub(crate) fn value(&self, simplex: Simplex) -> f64 {
        self.values[simplex.rank() as usize]
    }

    /// The greatest rank of any simplex.
    pub(crate) fn last_rank(&self) -> Rank {
        self.values.len().saturating_sub(1) as Rank
    }
}

fn hash<'a>(shape: Shape, values: &'a [f64], arrays: impl Iterator<Item = &'a [u8]>) -> u64 {
    let mut hasher = xxhash_rust::xxh3::Xxh3::new();
    hasher.update(&[shape as u8]);
    for array in [bytemuck::cast_slice(values)].into_iter().chain(arrays) {
        hasher.update(&(array.len() as u64).to_le_bytes());
        hasher.update(array);
    }
    hasher.digest()
}
