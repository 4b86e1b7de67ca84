//! The checker's complex: cells as vertex lists, found from the neighbours of each vertex or from a grid.

use std::fmt;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::edges::{ABSENT, Edges};
use super::grid::{self, Grid, Place};
use super::number::{Number, ONE, Vector, summed};
use super::places::SimplexIndex;

pub(super) type Vertices = SmallVec<[u32; 4]>;

/// A simplex or cube. Within a dimension, the derived order is the filtration's.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct RankedCell {
    /// The place of its value among the filtration's values.
    pub rank: u32,
    pub vertices: Vertices,
    pub dim: u8,
}

pub(super) type Chain = Vector<RankedCell>;

impl RankedCell {
    pub(super) fn simplex(rank: u32, vertices: Vertices) -> Self {
        Self { rank, dim: vertices.len() as u8 - 1, vertices }
    }

    pub(super) fn cube(grid: &Grid, place: Place) -> Self {
        Self { rank: grid.rank(place), vertices: grid.corners(place), dim: grid::dim_of(place) as u8 }
    }

    /// From a row `rank, v0, v1, …`.
    pub(super) fn from_row(row: &[u32]) -> Self {
        Self::simplex(row[0], Vertices::from_slice(&row[1..]))
    }

    /// The vertices of each facet, and whether it is negative in the boundary.
    #[inline]
    pub(super) fn faces(&self) -> impl Iterator<Item = (Vertices, bool)> {
        let (dim, is_simplex) = (usize::from(self.dim), self.vertices.len() == usize::from(self.dim) + 1);
        (0..if is_simplex { dim + 1 } else { 2 * dim }).map(move |at| {
            if !is_simplex {
                return grid::face(&self.vertices, at);
            }
            let mut face = self.vertices.clone();
            face.remove(at);
            (face, at % 2 == 1)
        })
    }
}

impl fmt::Display for RankedCell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.vertices.iter().map(u32::to_string).collect::<Vec<_>>().join(" "))
    }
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
    pub places: Vec<SimplexIndex<'a>>,
    /// For cubes, in place of all that is stored.
    pub grid: Option<Grid>,
    /// Every vertex is below this.
    pub count: usize,
}

impl<'a> Complex<'a> {
    /// Fails, with the reason, unless the tables make a filtration.
    pub(super) fn new(values: &'a [f64], tables: Vec<&'a [u32]>, flag: bool, count: usize) -> Result<Self, String> {
        let twice = |simplex: &dyn fmt::Display| format!("the filtration has the simplex {simplex} twice");
        let early = |cell: RankedCell| format!("the filtration has the simplex {cell} before one of its faces");
        let edge_ranks = Edges::new(count, tables[1].as_chunks().0).map_err(|(a, b)| twice(&format!("{a} {b}")))?;
        let mut vertex_ranks = vec![ABSENT; count];
        for &[rank, vertex] in tables[0].as_chunks().0 {
            if std::mem::replace(&mut vertex_ranks[vertex as usize], rank) != ABSENT {
                return Err(twice(&vertex));
            }
        }
        let index =
            |dim: usize| SimplexIndex::new(tables[dim], dim, count).map_err(|row| twice(&RankedCell::from_row(row)));
        let places = if flag { Vec::new() } else { (1..tables.len()).map(index).collect::<Result<_, _>>()? };
        let complex = Self { values, tables, flag, vertex_ranks, edge_ranks, places, grid: None, count };
        let is_early = |row: &&[u32; 3]| row[1..].iter().any(|&end| complex.vertex_ranks[end as usize] > row[0]);
        if let Some(row) = complex.edges().par_iter().with_min_len(1 << 16).find_first(is_early) {
            return Err(early(RankedCell::from_row(row)));
        }
        for dim in 2..complex.tables.len() {
            let is_early = |cell: &RankedCell| {
                cell.faces().any(|(face, _)| complex.rank(&face).is_none_or(|rank| rank > cell.rank))
            };
            if let Some(cell) =
                complex.tables[dim].par_chunks_exact(dim + 2).map(RankedCell::from_row).find_first(is_early)
            {
                return Err(early(cell));
            }
        }
        Ok(complex)
    }

    pub(super) fn of_grid(values: &'a [f64], grid: Grid, count: usize) -> Self {
        let (tables, edge_ranks) = (vec![&[][..]; 2], Edges::Lists(Vec::new()));
        Self {
            values,
            tables,
            flag: false,
            vertex_ranks: Vec::new(),
            edge_ranks,
            places: Vec::new(),
            grid: Some(grid),
            count,
        }
    }

    /// The stored simplices of a dimension, in order.
    pub(super) fn stored(&self, dim: usize) -> impl Iterator<Item = RankedCell> + '_ {
        self.tables[dim].chunks_exact(dim + 2).map(RankedCell::from_row)
    }

    /// The edges up to the rank `last`, in order.
    pub(super) fn edges_up_to(&self, last: u32) -> impl Iterator<Item = RankedCell> + '_ {
        let of_grid = self.grid.iter().flat_map(move |grid| {
            let keys = grid.sorted(1, |place| grid.rank(place) <= last);
            keys.into_iter().map(|key| RankedCell::cube(grid, grid.place_of_key(key)))
        });
        self.stored(1).take_while(move |edge| edge.rank <= last).chain(of_grid)
    }

    /// The rows of the stored edges, in order.
    pub(super) fn edges(&self) -> &'a [[u32; 3]] {
        self.tables[1].as_chunks().0
    }

    /// The rank of the simplex on these ascending vertices, if there is one.
    #[inline]
    pub(super) fn rank(&self, vertices: &[u32]) -> Option<u32> {
        let rank = match *vertices {
            _ if self.grid.is_some() => self.grid.as_ref().map(|grid| grid.rank(grid.place(vertices)))?,
            [vertex] => self.vertex_ranks[vertex as usize],
            [a, b] => self.edge_ranks.rank(a, b),
            [_, _, _, ..] if self.flag => pairs(vertices).fold(0, |rank, (a, b)| self.edge_ranks.rank(a, b).max(rank)),
            _ => {
                let places = self.places.get(vertices.len() - 2)?;
                places.row(places.find(vertices)?)[0]
            }
        };
        if rank == ABSENT { None } else { Some(rank) }
    }

    /// Fails, with the reason, unless each of the simplices of `name` is there at its stated rank.
    pub(super) fn has_all<'c>(
        &self,
        name: &str,
        cells: impl IntoIterator<Item = &'c RankedCell>,
    ) -> Result<(), String> {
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
    pub(super) fn facets(&self, cell: &RankedCell) -> impl Iterator<Item = (RankedCell, Number)> {
        cell.faces().map(|(vertices, negative)| (self.face(vertices, cell.dim - 1), ONE.negated_if(negative)))
    }

    fn face(&self, vertices: Vertices, dim: u8) -> RankedCell {
        RankedCell { rank: self.rank(&vertices).expect("the complex has every face"), vertices, dim }
    }

    /// The cofacets of a cell of the complex, up to the rank `last`.
    pub(super) fn cofacets(&self, cell: &RankedCell, last: u32) -> Vec<RankedCell> {
        let mut all = Vec::new();
        match &self.grid {
            Some(grid) => {
                let places = grid.cofacets(grid.place(&cell.vertices));
                all.extend(places.map(|(_, place)| RankedCell::cube(grid, place)));
            }
            None => self
                .edge_ranks
                .each_apex(&cell.vertices, last, |apex, joined| all.extend(self.cofacet(cell, apex, joined))),
        }
        all.retain(|cofacet| cofacet.rank <= last);
        all
    }

    /// The simplex that adds `apex` to `cell`, if there is one. `joined` is the greatest rank of
    /// the edges between them.
    #[inline]
    pub(super) fn cofacet(&self, cell: &RankedCell, apex: u32, joined: u32) -> Option<RankedCell> {
        let vertices = with_apex(&cell.vertices, apex);
        Some(RankedCell::simplex(if self.flag { cell.rank.max(joined) } else { self.rank(&vertices)? }, vertices))
    }

    /// Most faces cancel, so only those that are left get their ranks.
    pub(super) fn boundary(&self, chain: &Chain) -> Chain {
        let Some(dim) = chain.keys().next().map(|cell| cell.dim - 1) else { return Chain::new() };
        if let Some(grid) = &self.grid {
            let facets = chain.iter().flat_map(|(cube, coefficient)| {
                let place = grid.place(&cube.vertices);
                grid.facets(place)
                    .map(move |(way, facet)| (facet, coefficient.negated_if(grid.is_negative(place, way))))
            });
            return summed(facets.collect()).map(|(facet, sum)| (RankedCell::cube(grid, facet), sum)).collect();
        }
        let faces = chain.iter().flat_map(|(simplex, coefficient)| {
            simplex.faces().map(|(face, negative)| (face, coefficient.negated_if(negative)))
        });
        summed(faces.collect()).map(|(face, sum)| (self.face(face, dim), sum)).collect()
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
