//! A filtration as stored: its distinct values, and tables of simplices in order.

use std::sync::{Arc, OnceLock};

use serde::Serialize;

use super::links::Level;
use super::{Points, Rank, Simplex, Slab};

/// Which simplices a filtration stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// Vertices and edges. Every clique is a simplex, with the value of its last edge.
    Flag,
    /// All of them.
    Listed,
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
}

/// A filtered simplicial complex, with the coordinates and labels of its points.
#[derive(Clone)]
pub struct Filtration {
    pub(crate) shape: Shape,
    /// One more than the greatest vertex. A vertex that `tables[0]` omits is not in the complex.
    pub(crate) vertex_count: usize,
    /// The top dimension of homology. `vertex_count` is within the vertex limit of `dim + 1`.
    pub(crate) dim: usize,
    /// The distinct values, finite and ascending. A rank is an index here.
    pub(crate) values: Slab<f64>,
    /// By dimension: vertices and edges for a flag filtration, `0..=dim + 1` for a listed one.
    pub(crate) tables: Vec<Table>,
    /// Identifies the shape, values and tables.
    pub(crate) hash: u64,
    /// The user's threshold. A cut at the enclosing radius changes no bar and is not recorded.
    pub(crate) threshold: Option<f64>,
    pub(crate) points: Option<Points>,
    /// A name for each vertex.
    pub(crate) labels: Option<Vec<String>>,
    /// Every stage so far, those of the barcode and later results included.
    pub(crate) history: Vec<Stage>,
    /// Whether a bar's chains are put off until some stage needs them. Only a listed filtration's can be.
    pub(crate) defers_chains: bool,
    /// The index of a whole listed filtration, once some step has made it.
    pub(crate) links: OnceLock<Arc<Vec<Level>>>,
}

impl Filtration {
    /// How many numbers below `vertex_count` may be no vertex.
    pub(crate) const VERTEX_SLACK: usize = 1 << 24;

    pub(crate) fn new(shape: Shape, vertex_count: usize, dim: usize, values: Vec<f64>, tables: Vec<Table>) -> Self {
        let mut hasher = xxhash_rust::xxh3::Xxh3::new();
        hasher.update(&[shape as u8]);
        let arrays = tables.iter().map(|table| bytemuck::cast_slice::<u32, u8>(&table.words));
        for array in [bytemuck::cast_slice(&values)].into_iter().chain(arrays) {
            hasher.update(&(array.len() as u64).to_le_bytes());
            hasher.update(array);
        }
        let (hash, values, history) = (hasher.digest(), values.into(), Vec::new());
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
            links: OnceLock::new(),
        }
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
