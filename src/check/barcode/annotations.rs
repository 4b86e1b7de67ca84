//! The annotation of each simplex of one dimension, by its vertices.

use rustc_hash::FxHashMap;

use super::matrix::AnnotationId;
use crate::check::complex::Vertices;
use crate::check::grid::Grid;
use crate::check::places::SimplexIndex;

/// The longest array of ids: a gigabyte, of which only the pages with a nonzero class are touched.
const MOST_SLOTS: u64 = 1 << 28;

pub(super) enum Annotations<'a> {
    /// A slot for each simplex of a listed filtration.
    Listed { places: &'a SimplexIndex<'a>, slots: Vec<AnnotationId> },
    /// A slot for each cube.
    Cubes { grid: &'a Grid, slots: Vec<u32> },
    /// A slot for each set of vertices, at Σ C(vᵢ, i + 1). `binomials` has those by i and then v.
    Array { count: usize, binomials: Vec<u32>, slots: Vec<u32> },
    /// The ids that are not zero, by their vertices, packed with `width` bits for each.
    Map { width: u32, ids: FxHashMap<u128, AnnotationId> },
}

impl<'a> Annotations<'a> {
    pub(super) fn listed(places: &'a SimplexIndex<'a>) -> Self {
        Self::Listed { places, slots: vec![AnnotationId::ZERO; places.len()] }
    }

    /// For simplices with `size` of `count` vertices. Unless the complex `is_dense`, most such sets are none.
    pub(super) fn new(count: usize, size: usize, is_dense: bool) -> Self {
        let binomial = |n: usize, k: usize| {
            (0..k).try_fold(1_u64, |sets, i| Some(sets.checked_mul(n.saturating_sub(i) as u64)? / (i as u64 + 1)))
        };
        let fits = |k: usize| binomial(count, k).filter(|&sets| is_dense && sets <= MOST_SLOTS);
        match (1..=size).try_fold(0, |_, k| fits(k)) {
            Some(sets) => {
                let row = |k| (0..count).map(move |v| binomial(v, k).map_or(0, |sets| sets as u32));
                Self::Array { count, binomials: (1..=size).flat_map(row).collect(), slots: vec![0; sets as usize] }
            }
            None => Self::Map { width: count.next_power_of_two().ilog2(), ids: FxHashMap::default() },
        }
    }

    /// The id of the simplex on these ascending vertices.
    #[inline]
    pub(super) fn get(&self, vertices: impl Iterator<Item = u32>) -> AnnotationId {
        match self {
            Self::Listed { places, slots } => {
                places.find(&vertices.collect::<Vertices>()).map_or(AnnotationId::ZERO, |place| slots[place as usize])
            }
            Self::Cubes { grid, slots } => AnnotationId(slots[grid.slot(grid.place(&vertices.collect::<Vertices>()))]),
            Self::Array { count, binomials, slots } => AnnotationId(slots[slot(binomials, *count, vertices)]),
            Self::Map { width, ids } => ids.get(&pack(*width, vertices)).copied().unwrap_or_default(),
        }
    }

    /// The id of the facet that lacks the vertex at place `without`.
    #[inline]
    pub(super) fn of_facet(&self, vertices: &[u32], without: usize) -> AnnotationId {
        self.get((0..vertices.len() - 1).map(|at| vertices[at + usize::from(at >= without)]))
    }

    #[inline]
    pub(super) fn set(&mut self, vertices: &[u32], id: AnnotationId) {
        let vertices = vertices.iter().copied();
        match self {
            _ if id == AnnotationId::ZERO => {}
            Self::Listed { places, slots } => {
                if let Some(place) = places.find(&vertices.collect::<Vertices>()) {
                    slots[place as usize] = id;
                }
            }
            Self::Cubes { grid, slots } => slots[grid.slot(grid.place(&vertices.collect::<Vertices>()))] = id.0,
            Self::Array { count, binomials, slots } => slots[slot(binomials, *count, vertices)] = id.0,
            Self::Map { width, ids } => drop(ids.insert(pack(*width, vertices), id)),
        }
    }
}

#[inline]
fn slot(binomials: &[u32], count: usize, vertices: impl Iterator<Item = u32>) -> usize {
    vertices.enumerate().map(|(at, vertex)| binomials[at * count + vertex as usize] as usize).sum()
}

/// The format's limits on the number of vertices keep this within 128 bits.
#[inline]
fn pack(width: u32, vertices: impl Iterator<Item = u32>) -> u128 {
    vertices.fold(0, |key, vertex| key << width | u128::from(vertex))
}
