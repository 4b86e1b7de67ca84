//! Filtrations from a list of simplices, in any order.

use rayon::prelude::*;

use super::{Edge, Rips};
use crate::complex::{ComplexKind, Filtration, Rank, Simplex, Table};
use crate::error::{Error, Result};

/// One simplex of a list.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    /// At rank 0, so that entries sort by dimension and then vertices.
    simplex: Simplex,
    value: f64,
    /// Where the list has it, for messages.
    line: Option<u32>,
}

impl Entry {
    /// The vertices may come in any order. An infinite value never enters.
    pub(crate) fn new(vertices: &mut [u32], value: f64, line: Option<usize>) -> Result<Self> {
        vertices.sort_unstable();
        let (dim, last) = (vertices.len().saturating_sub(1), vertices.last().map(|&v| v as usize));
        let cause = match (last, Simplex::vertex_limit(dim)) {
            (None, _) => "the simplex has no vertices".to_owned(),
            (_, 0) => format!("the simplex has dimension {dim}, and the highest there can be is {}", Simplex::MAX_DIM),
            (Some(last), limit) if last >= limit => {
                format!("vertex {last} is too large: a simplex of dimension {dim} has vertices below {limit}")
            }
            _ if !vertices.is_sorted_by(|a, b| a < b) => "the simplex repeats a vertex".to_owned(),
            _ if value.is_nan() || value == f64::NEG_INFINITY => format!("the simplex has the value {value}"),
            _ => {
                let line = line.and_then(|line| line.try_into().ok());
                return Ok(Self { simplex: Simplex::new(0, vertices), value: value + 0.0, line });
            }
        };
        Err(Error::data(cause).at_line(line.unwrap_or(0)))
    }

    /// The entry with its value, if it is an edge.
    pub(crate) fn edge(&self) -> Option<Edge> {
        let [a, b] = *self.simplex.vertices() else { return None };
        Some(Edge::new(self.value, a, b))
    }

    fn place(&self) -> String {
        self.line.map(|line| format!(" on line {line}")).unwrap_or_default()
    }

    fn error(&self, cause: String) -> Error {
        Error::data(cause).at_line(self.line.unwrap_or(0) as usize)
    }
}

/// Simplices of which none is repeated, and each has its faces no later than itself.
pub(crate) struct Listing(Vec<Entry>);

impl Listing {
    /// Names a simplex that is repeated, or else the first of the list with a missing or late face.
    pub(crate) fn new(mut entries: Vec<Entry>) -> Result<Self> {
        if entries.is_empty() {
            return Err(Error::data("there are no simplices"));
        }
        entries.par_sort_unstable_by_key(|entry| (entry.simplex, entry.line));
        if let Some([first, second]) = entries.windows(2).find(|pair| pair[0].simplex == pair[1].simplex) {
            return Err(second.error(format!("simplex {} is listed already{}", first.simplex, first.place())));
        }
        let listing = Self(entries);
        let faulty = listing.0.par_iter().filter(|entry| listing.check_faces(entry).is_err());
        let first = faulty.min_by_key(|entry| (entry.line, entry.simplex));
        first.map_or(Ok(()), |entry| listing.check_faces(entry)).map(|()| listing)
    }

    fn check_faces(&self, entry: &Entry) -> Result<()> {
        let Entry { simplex, value, .. } = entry;
        for (face, _) in simplex.faces().rev() {
            let Ok(found) = self.0.binary_search_by_key(&face, |entry| entry.simplex) else {
                let cause = format!("face {face} of simplex {simplex} is missing");
                return Err(entry.error(cause).remedy("list every face of every simplex"));
            };
            let found = &self.0[found];
            if found.value > *value {
                let face = format!("its face {face}{}, which has the value {}", found.place(), found.value);
                let cause = format!("simplex {simplex} has the value {value}, and so comes before {face}");
                return Err(entry.error(cause).remedy("give no face a greater value than its cofaces"));
            }
        }
        Ok(())
    }

    fn of_dim(&self, dim: usize) -> &[Entry] {
        let end = |dim| self.0.partition_point(|entry| entry.simplex.dim() < dim);
        &self.0[end(dim)..end(dim + 1)]
    }

    /// One more than the greatest vertex.
    pub(crate) fn vertex_count(&self) -> usize {
        self.of_dim(0).last().map_or(0, |entry| entry.simplex.vertices()[0] as usize + 1)
    }

    /// The greatest dimension of a simplex.
    pub(crate) fn top(&self) -> usize {
        self.0.last().map_or(0, |entry| entry.simplex.dim())
    }

    /// How many vertices are listed.
    pub(crate) fn vertices(&self) -> usize {
        self.of_dim(0).len()
    }

    /// The filtration of just these simplices, on the vertices below `count`.
    pub(crate) fn into_filtration(self, count: usize, extent: &Rips) -> Result<Filtration> {
        let Rips { dim, threshold, limits } = *extent;
        limits.admit_points(count, dim)?;
        let mut entries = self.0;
        entries.retain(|entry| entry.simplex.dim() <= dim + 1 && entry.value <= threshold.unwrap_or(f64::MAX));
        limits.admit_simplices(entries.len())?;
        entries.par_sort_unstable_by(|a, b| a.value.total_cmp(&b.value).then(a.simplex.cmp(&b.simplex)));
        let (mut values, mut words) = (Vec::new(), vec![Vec::new(); dim + 2]);
        for (rank, run) in entries.chunk_by(|a, b| a.value == b.value).enumerate() {
            values.push(run[0].value);
            for Entry { simplex, .. } in run {
                words[simplex.dim()].push(rank as Rank);
                words[simplex.dim()].extend_from_slice(&simplex.vertices());
            }
        }
        let tables = words.into_iter().enumerate().map(|(dim, words)| Table { dim, words: words.into() }).collect();
        Filtration { threshold, ..Filtration::new(ComplexKind::listed(tables, false), count, dim, values) }
            .with_few_gaps()
    }

    /// The flag filtration of these vertices and edges, on the vertices below `count`.
    pub(crate) fn into_flag_filtration(self, count: usize, rips: &Rips) -> Result<Filtration> {
        if let Some(entry) = self.of_dim(2).iter().min_by_key(|entry| entry.line) {
            let cause =
                format!("simplex {} has no place in a flag filtration, which lists vertices and edges", entry.simplex);
            return Err(entry.error(cause).remedy("to list every simplex, remove the first line"));
        }
        rips.limits.admit_points(count, rips.dim)?;
        let mut births = vec![f64::INFINITY; count];
        self.of_dim(0).iter().for_each(|entry| births[entry.simplex.vertices()[0] as usize] = entry.value);
        let edges: Vec<Edge> = self.of_dim(1).par_iter().filter_map(Entry::edge).collect();
        drop(self);
        rips.of_graph(&edges, births)?.with_few_gaps()
    }
}

impl Filtration {
    /// Fails if so many numbers are no vertex that a stream could not hold the filtration.
    fn with_few_gaps(self) -> Result<Self> {
        if self.vertex_count > Self::VERTEX_SLACK + self.tables()[0].len() {
            let cause = format!("{} vertices have numbers up to {}", self.tables()[0].len(), self.vertex_count - 1);
            return Err(Error::data(cause).remedy("number them from 0"));
        }
        Ok(self)
    }
}

/// The top dimension of homology that a list shows truly even if it is only a skeleton.
pub(crate) fn skeleton_dim(top: usize) -> usize {
    top.max(2) - 1
}
