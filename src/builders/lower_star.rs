//! The lower-star filtration of a function on the vertices of a simplicial complex: each simplex enters at the greatest
//! value of its vertices (Edelsbrunner and Harer, *Computational Topology*, VI.3).
//!
//! The complex is built first, whole, and is then put in this order. A clique complex stays one, since a clique has the
//! value of its last edge. The values of the vertices never serve as lengths.

use rayon::prelude::*;

use super::data::Content;
use crate::complex::{ComplexKind, EdgeLengths, Filtration, Rank, Table};
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::words::counted;

/// The rank of a vertex that never enters. It is greater than any other, so its cofaces have it too.
const NEVER: Rank = Rank::MAX;

impl Content {
    /// Fails unless the data is a complex, whose simplices are there whatever the values of its vertices.
    pub(crate) fn require_complex(&self) -> Result<()> {
        let what = match self {
            Self::Mesh(..) | Self::Graph(..) | Self::List(_) => return Ok(()),
            Self::Subset(subset) => return subset.whole.require_complex(),
            Self::Points(_) => "points, which no edges join",
            _ => "the distances of all pairs",
        };
        let cause =
            format!("values of vertices need a mesh, a list of edges or a list of simplices, and this is {what}");
        Err(Error::usage(cause)
            .remedy("rips-build --threshold T --to csv lists the edges up to T, which can then take the values"))
    }
}

/// How the values of the vertices become a filtration.
pub(crate) struct LowerStar {
    /// Whether the values are negated first.
    pub superlevel: bool,
    /// The greatest value kept, after that.
    pub threshold: Option<f64>,
    /// Whether the values that the edges had can be lengths. Those of a boundary matrix only number its columns.
    pub has_edge_weights: bool,
}

impl LowerStar {
    /// The simplices of `complex` in the order of `values`, which has one for each number below its `vertex_count`.
    /// None is NaN, and a vertex with an infinite one never enters.
    pub(crate) fn of(&self, complex: Filtration, values: &[f64], observer: &dyn Observer) -> Filtration {
        let (levels, ranks) = self.ranks(&complex.tables()[0], values, observer);
        let orders: Vec<_> = complex.tables().par_iter().map(|table| order_of(table, &ranks)).collect();
        let tables: Vec<Table> =
            complex.tables().par_iter().zip(&orders).map(|(table, order)| in_order(table, order)).collect();
        let lengths = self.lengths(&complex, observer);
        let kind = match <[Table; 2]>::try_from(tables) {
            Ok([vertices, edges]) if complex.is_clique_complex() => ComplexKind::flag(vertices, edges),
            // Most bars of a rough function are short, and nobody asks for their chains.
            Ok(tables) => ComplexKind::listed(tables.into(), true),
            Err(tables) => ComplexKind::listed(tables, true),
        };
        let mut filtration = Filtration::new(kind, complex.vertex_count, complex.dim, levels);
        if let Some(lengths) = lengths {
            filtration.set_lengths(orders[1].iter().map(|&(_, row)| lengths[row as usize]).collect::<Vec<_>>().into());
        }
        let Filtration { mut points, labels, history, .. } = complex;
        if let Some(points) = &mut points {
            points.measured &= filtration.lengths.is_none();
        }
        Filtration { threshold: self.threshold, points, labels, history, ..filtration }
    }

    /// The distinct values at which vertices enter, ascending, and the rank of each vertex among them.
    fn ranks(&self, vertices: &Table, values: &[f64], observer: &dyn Observer) -> (Vec<f64>, Vec<Rank>) {
        let sign = if self.superlevel { -1.0 } else { 1.0 };
        // Adding 0 turns -0 into 0.
        let mut entering: Vec<(f64, u32)> =
            vertices.rows().map(|row| (sign * values[row[1] as usize] + 0.0, row[1])).collect();
        entering.retain(|(value, _)| value.is_finite());
        if self.superlevel {
            observer.note("the values are negated, so bars and --threshold are in the negated values");
        }
        if let absent @ 1.. = vertices.len() - entering.len() {
            observer.note(&format!("{} without a finite value will never enter", counted(absent, "point")));
        }
        entering.retain(|&(value, _)| self.threshold.is_none_or(|threshold| value <= threshold));
        entering.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (mut levels, mut ranks) = (Vec::new(), vec![NEVER; values.len()]);
        for tied in entering.chunk_by(|a, b| a.0 == b.0) {
            tied.iter().for_each(|&(_, vertex)| ranks[vertex as usize] = levels.len() as Rank);
            levels.push(tied[0].0);
        }
        (levels, ranks)
    }

    /// The length of each edge of the complex in its present order, unless the filtration needs none stored: because it
    /// measures them between its points, or is known to have none.
    fn lengths(&self, complex: &Filtration, observer: &dyn Observer) -> Option<Vec<f64>> {
        let edges = complex.tables()[1].rows();
        match (complex.edge_lengths(), &complex.points) {
            (EdgeLengths::Given(lengths), _) => Some(lengths.all().to_vec()),
            (EdgeLengths::Distances(_), _) => None,
            (_, Some(points)) => Some(edges.map(|row| points.distance(row[1], row[2])).collect()),
            _ if complex.lacks_lengths() => None,
            _ if !self.has_edge_weights || complex.negative_edge().is_some() || complex.has_only_zero_lengths() => {
                observer.note("the edges have no lengths, so each counts 1; --points or --lengths gives them some");
                Some(vec![1.0; edges.len()])
            }
            _ => {
                observer.note("the values that the input gives its edges serve only as their lengths");
                Some(edges.map(|row| complex.values[row[0] as usize]).collect())
            }
        }
    }
}

/// The new rank and the present row of each simplex that enters, in filtration order.
fn order_of(table: &Table, ranks: &[Rank]) -> Vec<(Rank, u32)> {
    let vertices = |row: u32| &table.words[row as usize * (table.dim + 2) + 1..][..=table.dim];
    let rank = |row: u32| vertices(row).iter().fold(0, |last, &vertex| ranks[vertex as usize].max(last));
    let mut order: Vec<(Rank, u32)> = (0..table.len() as u32).map(|row| (rank(row), row)).collect();
    order.retain(|&(rank, _)| rank != NEVER);
    order.par_sort_unstable_by_key(|&(rank, row)| u64::from(rank) << 32 | u64::from(row));
    // Rows of one old rank, as all those of a mesh are, stand in the order of their vertices already.
    if table.rows().next().map(|row| row[0]) != table.rows().next_back().map(|row| row[0]) {
        let ties = order.par_chunk_by_mut(|a, b| a.0 == b.0);
        ties.for_each(|tied| tied.sort_unstable_by_key(|&(_, row)| vertices(row)));
    }
    order
}

fn in_order(table: &Table, order: &[(Rank, u32)]) -> Table {
    let width = table.dim + 2;
    let mut words = vec![0; order.len() * width];
    for (new, &(rank, row)) in words.chunks_exact_mut(width).zip(order) {
        new.copy_from_slice(&table.words[row as usize * width..][..width]);
        new[0] = rank;
    }
    Table { dim: table.dim, words: words.into() }
}
