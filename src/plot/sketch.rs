//! Chains as lines and faces between corners, each in one piece.

use std::borrow::Cow;

use super::layout::{distinct, thinned};
use crate::complex::{Chain, Simplex};
use crate::exact::Rational;
use crate::geometry::{Corner, Placement};

/// The corners of a triangle or a square, in order round it.
pub(super) type Face = Vec<Corner>;

/// The faces of a cube, by the positions of its ascending corners. The first is a square's only one.
const SQUARES: [[usize; 4]; 6] = [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]];

/// A chain, and where its vertices go. The other fields apply only to cubes, whose chains can be huge.
#[derive(Clone, Copy)]
pub(super) struct Sketch<'a> {
    pub chain: &'a Chain,
    placement: &'a Placement<'a>,
    /// Of more cells than this, a sample is drawn.
    most: usize,
    /// Whether each run of squares along the last axis is one face.
    joins_runs: bool,
    /// Whether it stays within the image, and not in one piece.
    is_home: bool,
}

/// A cycle, its volume, the original cycle and the original volume, placed together. Any but the first may be empty.
pub(super) struct Sketches<'a> {
    chains: [Cow<'a, Chain>; 4],
    pub placement: Placement<'a>,
}

impl<'a> Sketches<'a> {
    pub(super) fn of_chains(chains: [&'a Chain; 4], placement: Placement<'a>) -> Self {
        Self { chains: chains.map(Cow::Borrowed), placement }
    }

    /// Just the loop through these corners.
    pub(super) fn of_ring(corners: Vec<Corner>) -> Self {
        let last = corners.len() as u32 - 1;
        let path = (0..last).map(|at| (Simplex::new(0, &[at, at + 1]), Rational::ONE));
        let mut chains: [Cow<Chain>; 4] = Default::default();
        chains[0] = Cow::Owned(path.chain([(Simplex::new(0, &[0, last]), Rational::ONE.negated_if(true))]).collect());
        Self { chains, placement: Placement::Ring(corners) }
    }

    pub(super) fn chains(&self) -> [&Chain; 4] {
        self.chains.each_ref().map(|chain| &**chain)
    }

    pub(super) fn all(&self) -> [Sketch<'_>; 4] {
        self.chains().map(|chain| Sketch {
            chain,
            placement: &self.placement,
            most: usize::MAX,
            joins_runs: false,
            is_home: false,
        })
    }

    /// The same for a picture, which can hold `most` cubes of each, and tints a volume as a whole.
    pub(super) fn drawn(&self, most: usize) -> [Sketch<'_>; 4] {
        [0, 1, 2, 3].map(|role| Sketch { most, joins_runs: role % 2 == 1, ..self.all()[role] })
    }

    pub(super) fn cycle(&self) -> Sketch<'_> {
        self.all()[0]
    }
}

impl<'a> Sketch<'a> {
    /// The corners in walking order, if it is a ring.
    pub(super) fn ring(self) -> Option<&'a [Corner]> {
        if let Placement::Ring(corners) = self.placement { Some(corners) } else { None }
    }

    pub(super) fn at_home(self) -> Self {
        Self { is_home: true, ..self }
    }

    pub(super) fn has_cubes(self) -> bool {
        self.placement.cubes().is_some()
    }

    /// Whether it winds round the box, and so cannot be whole.
    pub(super) fn is_cut(self) -> bool {
        self.placement.cuts(self.chain)
    }

    /// Whether only a sample of a cycle is drawn.
    pub(super) fn is_sampled(self) -> bool {
        self.has_cubes() && self.chain.len() > self.most
    }

    /// At most this many cells are drawn.
    pub(super) fn size(self) -> usize {
        if self.is_sampled() { self.most } else { self.chain.len() }
    }

    pub(super) fn corner(self, vertex: u32) -> Corner {
        self.placement.corner(vertex)
    }

    /// By ascending vertex.
    pub(super) fn simplex(self, simplex: Simplex) -> Vec<Corner> {
        match self.placement.cubes() {
            Some(cubes) if self.is_home => cubes.corners_at_home(simplex),
            _ => self.placement.corners(simplex),
        }
    }

    /// The corners of each cell that is drawn, and its coefficient.
    fn cells(self) -> Vec<(Vec<Corner>, f64)> {
        let mut terms: Vec<_> = self.chain.iter().collect();
        let cell = |(simplex, coefficient): &(Simplex, Rational)| (self.simplex(*simplex), coefficient.to_f64());
        if !(self.joins_runs && terms.first().is_some_and(|(cube, _)| cube.is_cube() && cube.dim() == 2)) {
            return if self.is_sampled() { thinned(&terms, self.most) } else { terms }.into_iter().map(cell).collect();
        }
        terms.sort_unstable_by_key(|(square, _)| (square.steps().1, square.steps().0));
        let mut runs: Vec<(Vec<Corner>, f64)> = Vec::new();
        for (next, coefficient) in terms.into_iter().map(cell) {
            match runs.last_mut() {
                Some((run, _)) if [run[1], run[3]] == [next[0], next[2]] => (run[1], run[3]) = (next[1], next[3]),
                _ => runs.push((next, coefficient)),
            }
        }
        thinned(&runs.iter().collect::<Vec<_>>(), self.most).into_iter().cloned().collect()
    }

    /// Ascending.
    pub(super) fn corners(self) -> Vec<Corner> {
        distinct(self.cells().into_iter().flat_map(|(corners, _)| corners).collect())
    }

    /// Each cell, with the sign of its coefficient in the order of its corners, and that coefficient's size.
    /// A square's corners go round it. A voxel's ascend, and hold no sign.
    pub(super) fn oriented(self) -> impl Iterator<Item = (Vec<Corner>, f64)> {
        self.cells().into_iter().map(move |(mut corners, coefficient)| {
            match corners.len() {
                4 if self.has_cubes() && coefficient < 0.0 => corners.swap(2, 3),
                4 if self.has_cubes() => corners[1..].rotate_left(1),
                8 if self.has_cubes() => {}
                _ => corners.swap(0, usize::from(coefficient < 0.0)),
            }
            (corners, coefficient.abs())
        })
    }

    /// The edges of a chain of dimension 1, each with the size of its coefficient.
    pub(super) fn edges(self) -> Vec<([Corner; 2], f64)> {
        let cells = if self.chain.keys().all(|simplex| simplex.dim() == 1) { self.cells() } else { Vec::new() };
        cells.into_iter().filter_map(|(ends, coefficient)| Some((ends.try_into().ok()?, coefficient.abs()))).collect()
    }

    /// The triangles or squares that are in the chain or are faces of its cells.
    pub(super) fn faces(self) -> Vec<Face> {
        let mut all = Vec::new();
        for (corners, _) in self.cells() {
            let face = |places: &[usize]| places.iter().map(|&at| corners[at]).collect::<Face>();
            if self.has_cubes() {
                all.extend(SQUARES.iter().filter(|square| square[2] < corners.len()).map(|square| face(square)));
            } else {
                let triples = (2..corners.len()).flat_map(|k| (1..k).flat_map(move |j| (0..j).map(move |i| [i, j, k])));
                all.extend(triples.map(|triple| face(&triple)));
            }
        }
        distinct(all)
    }
}

/// The triangles that a face is made of, oriented as it is.
pub(super) fn fan<T: Copy>(face: &[T]) -> impl Iterator<Item = [T; 3]> {
    face[1..].windows(2).map(|side| [face[0], side[0], side[1]])
}

/// The corners of some sketches, ascending.
pub(super) fn corners_of<'a>(sketches: impl IntoIterator<Item = Sketch<'a>>) -> Vec<Corner> {
    distinct(sketches.into_iter().flat_map(Sketch::corners).collect())
}

/// The points of a file: some vertices at home, and then the other corners that its chains need.
pub(super) struct PointList {
    pub corners: Vec<Corner>,
    /// How many are of the first kind.
    pub backdrop: usize,
}

impl PointList {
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
