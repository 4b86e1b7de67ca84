//! Chains as lines and triangles between corners, each in one piece.

use super::layout::distinct;
use crate::complex::{Chain, Simplex};
use crate::stats::run::Entry;
use crate::stats::walls::Walls;
use crate::stats::whole::{Corner, Whole};

/// A chain, and where its vertices go.
#[derive(Clone, Copy)]
pub(super) struct Sketch<'a> {
    pub chain: &'a Chain,
    pub whole: &'a Whole<'a>,
}

/// A bar's cycle, volume, original cycle and original volume, placed together.
pub(super) struct Sketches<'a> {
    chains: [&'a Chain; 4],
    whole: Whole<'a>,
}

impl<'a> Sketches<'a> {
    pub(super) fn of(entry: &Entry<'a>, walls: Option<Walls<'a>>) -> Self {
        let chains = [entry.cycle(), entry.volume(), &entry.bar.cycle, entry.original_volume()];
        Self { chains, whole: Whole::new(walls, &chains[..if entry.result.is_some() { 4 } else { 2 }]) }
    }

    pub(super) fn all(&self) -> [Sketch<'_>; 4] {
        self.chains.map(|chain| Sketch { chain, whole: &self.whole })
    }

    pub(super) fn cycle(&self) -> Sketch<'_> {
        self.all()[0]
    }
}

impl Sketch<'_> {
    /// Whether it winds round the box, and so cannot be whole.
    pub(super) fn is_cut(self) -> bool {
        self.whole.cuts(self.chain)
    }

    pub(super) fn simplex(self, simplex: Simplex) -> Vec<Corner> {
        self.whole.corners(&simplex.vertices()).collect()
    }

    /// Ascending.
    pub(super) fn corners(self) -> Vec<Corner> {
        distinct(self.chain.keys().flat_map(|simplex| self.simplex(simplex)).collect())
    }

    /// Each simplex, with the sign of its coefficient in the order of its corners, and that coefficient's size.
    pub(super) fn oriented(self) -> impl Iterator<Item = (Vec<Corner>, f64)> {
        self.chain.iter().map(move |(simplex, coefficient)| {
            let mut corners = self.simplex(*simplex);
            corners.swap(0, usize::from(coefficient.is_negative()));
            (corners, coefficient.to_f64().abs())
        })
    }

    /// The edges of a chain of dimension 1, each with the size of its coefficient.
    pub(super) fn edges(self) -> Vec<([Corner; 2], f64)> {
        let edges = self.chain.iter().filter(|(simplex, _)| simplex.dim() == 1);
        edges.filter_map(|(edge, c)| Some((self.simplex(*edge).try_into().ok()?, c.to_f64().abs()))).collect()
    }

    /// The triangles that are in the chain or are faces of its simplices.
    pub(super) fn triangles(self) -> Vec<[Corner; 3]> {
        let mut all = Vec::new();
        for corners in self.chain.keys().map(|simplex| self.simplex(simplex)) {
            let triples = (2..corners.len()).flat_map(|k| (1..k).flat_map(move |j| (0..j).map(move |i| [i, j, k])));
            all.extend(triples.map(|triple| triple.map(|at| corners[at])));
        }
        distinct(all)
    }
}

/// The corners of some sketches, ascending.
pub(super) fn corners_of<'a>(sketches: impl IntoIterator<Item = Sketch<'a>>) -> Vec<Corner> {
    distinct(sketches.into_iter().flat_map(Sketch::corners).collect())
}

/// The points of a file: some vertices at home, and then the other corners that its chains need.
pub(super) struct Roll {
    pub corners: Vec<Corner>,
    /// How many are of the first kind.
    pub backdrop: usize,
}

impl Roll {
    /// `vertices` ascend.
    pub(super) fn new<'a>(vertices: &[u32], sketches: impl IntoIterator<Item = Sketch<'a>>) -> Self {
        let mut corners: Vec<Corner> = vertices.iter().copied().map(Corner::home).collect();
        let mut others = corners_of(sketches);
        others.retain(|corner| corners.binary_search(corner).is_err());
        corners.append(&mut others);
        Self { corners, backdrop: vertices.len() }
    }

    pub(super) fn number(&self, corner: Corner) -> usize {
        let (first, others) = self.corners.split_at(self.backdrop);
        first.binary_search(&corner).unwrap_or_else(|_| self.backdrop + others.partition_point(|&other| other < corner))
    }
}
