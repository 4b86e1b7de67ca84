//! The checker's complex: simplices as vertex lists, found from the neighbours of each vertex.

use std::fmt;

use rayon::prelude::*;

use smallvec::SmallVec;

use super::edges::{ABSENT, Edges};
use super::number::{MINUS_ONE, Number, ONE, Vector, add};
use super::places::Places;

pub(super) type Vertices = SmallVec<[u32; 4]>;

/// A simplex. Within a dimension, the derived order is the filtration's.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Cell {
    /// The place of its value among the filtration's values.
    pub rank: u32,
    pub vertices: Vertices,
}

pub(super) type Chain = Vector<Cell>;

impl Cell {
    /// From a row `rank, v0, v1, …`.
    pub(super) fn from_row(row: &[u32]) -> Self {
        Self { rank: row[0], vertices: Vertices::from_slice(&row[1..]) }
    }

    /// The vertices of each facet, and its coefficient in the boundary.
    fn faces(&self) -> impl Iterator<Item = (Vertices, Number)> {
        (0..self.vertices.len()).map(|at| {
            let mut face = self.vertices.clone();
            face.remove(at);
            (face, sign(at))
        })
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.vertices.iter().map(u32::to_string).collect::<Vec<_>>().join(" "))
    }
}

fn sign(position: usize) -> Number {
    if position.is_multiple_of(2) { ONE } else { MINUS_ONE }
}

pub(super) struct Complex<'a> {
    pub values: &'a [f64],
    /// The stored rows, by dimension.
    tables: Vec<&'a [u32]>,
    /// Whether every clique is a simplex.
    pub flag: bool,
    /// The rank of each number that may be a vertex.
    vertex_ranks: Vec<u32>,
    pub edge_ranks: Edges,
    /// For a listed filtration, by dimension from 1.
    pub places: Vec<Places<'a>>,
}

impl<'a> Complex<'a> {
    /// Fails, with the reason, unless the tables make a filtration.
    pub(super) fn new(values: &'a [f64], tables: Vec<&'a [u32]>, flag: bool, count: usize) -> Result<Self, String> {
        let twice = |simplex: &dyn fmt::Display| format!("the filtration has the simplex {simplex} twice");
        let early = |cell: Cell| format!("the filtration has the simplex {cell} before one of its faces");
        let edge_ranks = Edges::new(count, tables[1].as_chunks().0).map_err(|(a, b)| twice(&format!("{a} {b}")))?;
        let mut vertex_ranks = vec![ABSENT; count];
        for &[rank, vertex] in tables[0].as_chunks().0 {
            if std::mem::replace(&mut vertex_ranks[vertex as usize], rank) != ABSENT {
                return Err(twice(&vertex));
            }
        }
        let index = |dim: usize| Places::new(tables[dim], dim, count).map_err(|row| twice(&Cell::from_row(row)));
        let places = (1..tables.len()).filter(|_| !flag).map(index).collect::<Result<_, _>>()?;
        let complex = Self { values, tables, flag, vertex_ranks, edge_ranks, places };
        let is_early = |row: &&[u32; 3]| row[1..].iter().any(|&end| complex.vertex_ranks[end as usize] > row[0]);
        if let Some(row) = complex.edges().par_iter().with_min_len(1 << 16).find_first(is_early) {
            return Err(early(Cell::from_row(row)));
        }
        for dim in 2..complex.tables.len() {
            let is_early =
                |cell: &Cell| cell.faces().any(|(face, _)| complex.rank(&face).is_none_or(|rank| rank > cell.rank));
            if let Some(cell) = complex.tables[dim].par_chunks_exact(dim + 2).map(Cell::from_row).find_first(is_early) {
                return Err(early(cell));
            }
        }
        Ok(complex)
    }

    /// Every vertex is below this.
    pub(super) fn count(&self) -> usize {
        self.vertex_ranks.len()
    }

    /// The stored simplices of a dimension, in order.
    pub(super) fn stored(&self, dim: usize) -> impl Iterator<Item = Cell> + use<'a> {
        self.tables[dim].chunks_exact(dim + 2).map(Cell::from_row)
    }

    /// The rows of the edges, in order.
    pub(super) fn edges(&self) -> &'a [[u32; 3]] {
        self.tables[1].as_chunks().0
    }

    /// The rank of the simplex on these ascending vertices, if there is one.
    #[inline]
    pub(super) fn rank(&self, vertices: &[u32]) -> Option<u32> {
        let rank = match *vertices {
            [vertex] => self.vertex_ranks[vertex as usize],
            [a, b] => self.edge_ranks.rank(a, b),
            [_, _, _, ..] if self.flag => pairs(vertices).fold(0, |rank, (a, b)| self.edge_ranks.rank(a, b).max(rank)),
            _ => {
                let places = self.places.get(vertices.len() - 2)?;
                places.row(places.find(vertices)?)[0]
            }
        };
        (rank != ABSENT).then_some(rank)
    }

    /// Fails, with the reason, unless each of the simplices of `name` is there at its stated rank.
    pub(super) fn has_all<'c>(&self, name: &str, cells: impl IntoIterator<Item = &'c Cell>) -> Result<(), String> {
        for cell in cells {
            let rank = self.rank(&cell.vertices);
            require!(rank.is_some(), "{name} uses the simplex {cell}, which is not in the filtration");
            require!(
                rank == Some(cell.rank),
                "{name} has the simplex {cell} at {}, but that enters at {}",
                self.value(Some(cell.rank)),
                self.value(rank)
            );
        }
        Ok(())
    }

    /// The value at `rank`; `None` stands for never.
    pub(super) fn value(&self, rank: Option<u32>) -> f64 {
        rank.map_or(f64::INFINITY, |rank| self.values[rank as usize])
    }

    /// The facets of a simplex of the complex, with their coefficients in its boundary.
    pub(super) fn facets(&self, cell: &Cell) -> impl Iterator<Item = (Cell, Number)> {
        cell.faces().map(|(vertices, sign)| {
            (Cell { rank: self.rank(&vertices).expect("the complex has every face"), vertices }, sign)
        })
    }

    /// The simplex that adds `apex` to `cell`, if there is one. `joined` is the greatest rank of
    /// the edges between them.
    #[inline]
    pub(super) fn cofacet(&self, cell: &Cell, apex: u32, joined: u32) -> Option<Cell> {
        let vertices = with_apex(&cell.vertices, apex);
        Some(Cell { rank: if self.flag { cell.rank.max(joined) } else { self.rank(&vertices)? }, vertices })
    }

    pub(super) fn boundary(&self, chain: &Chain) -> Chain {
        let mut boundary = Chain::new();
        for (cell, coefficient) in chain {
            self.facets(cell).for_each(|(facet, sign)| add(&mut boundary, facet, coefficient.times(&sign)));
        }
        boundary
    }
}

/// The ascending vertices, with one more in its place.
#[inline]
pub(super) fn with_apex(vertices: &[u32], apex: u32) -> Vertices {
    let at = vertices.iter().filter(|&&vertex| vertex < apex).count();
    let vertex = |i: usize| if i == at { apex } else { vertices[i - usize::from(i > at)] };
    match vertices.len() {
        ..4 => Vertices::from_buf_and_len(std::array::from_fn(|i| vertex(i.min(vertices.len()))), vertices.len() + 1),
        len => (0..=len).map(vertex).collect(),
    }
}

/// The edges of a simplex.
pub(super) fn pairs(vertices: &[u32]) -> impl Iterator<Item = (u32, u32)> {
    (1..vertices.len()).flat_map(move |j| vertices[..j].iter().map(move |&a| (a, vertices[j])))
}
