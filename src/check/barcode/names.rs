//! The class that each simplex of one dimension stands for.

use rustc_hash::FxHashMap;

use super::classes::Name;
use crate::check::complex::Vertices;
use crate::check::grid::Grid;
use crate::check::places::Places;

/// The longest array of names: a gigabyte, of which only the pages with a nonzero class are touched.
const MOST_SLOTS: u64 = 1 << 28;

pub(super) enum Names<'a> {
    /// A slot for each simplex of a listed filtration.
    Listed { places: &'a Places<'a>, slots: Vec<Name> },
    /// A slot for each cube.
    Cubes { grid: &'a Grid<'a>, slots: Vec<Name> },
    /// A slot for each set of vertices, at Σ C(vᵢ, i + 1). `binomials` has those by i and then v.
    Array { count: usize, binomials: Vec<u32>, slots: Vec<u32> },
    /// The names that are not zero, by their vertices, packed with `width` bits for each.
    Map { width: u32, names: FxHashMap<u128, Name> },
}

impl<'a> Names<'a> {
    pub(super) fn listed(places: &'a Places<'a>) -> Self {
        Self::Listed { places, slots: vec![Name::ZERO; places.len()] }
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
            None => Self::Map { width: count.next_power_of_two().ilog2(), names: FxHashMap::default() },
        }
    }

    /// The name of the simplex on these ascending vertices.
    #[inline]
    pub(super) fn get(&self, vertices: impl Iterator<Item = u32>) -> Name {
        match self {
            Self::Listed { places, slots } => {
                places.find(&vertices.collect::<Vertices>()).map_or(Name::ZERO, |place| slots[place as usize])
            }
            Self::Cubes { grid, slots } => slots[grid.slot(&vertices.collect::<Vertices>())],
            Self::Array { count, binomials, slots } => Name(slots[slot(binomials, *count, vertices)]),
            Self::Map { width, names } => names.get(&pack(*width, vertices)).copied().unwrap_or_default(),
        }
    }

    /// The name of the facet that lacks the vertex at place `without`.
    #[inline]
    pub(super) fn of_facet(&self, vertices: &[u32], without: usize) -> Name {
        self.get((0..vertices.len() - 1).map(|at| vertices[at + usize::from(at >= without)]))
    }

    #[inline]
    pub(super) fn set(&mut self, vertices: &[u32], name: Name) {
        let vertices = vertices.iter().copied();
        match self {
            _ if name == Name::ZERO => {}
            Self::Listed { places, slots } => {
                places.find(&vertices.collect::<Vertices>()).into_iter().for_each(|place| slots[place as usize] = name)
            }
            Self::Cubes { grid, slots } => slots[grid.slot(&vertices.collect::<Vertices>())] = name,
            Self::Array { count, binomials, slots } => slots[slot(binomials, *count, vertices)] = name.0,
            Self::Map { width, names } => drop(names.insert(pack(*width, vertices), name)),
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
