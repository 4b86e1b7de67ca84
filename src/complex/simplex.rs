//! A simplex or cube and its place in the filtration, packed in one integer.

use std::fmt;
use std::ops::Deref;

/// The position of a value among the distinct values of a filtration.
pub(crate) type Rank = u32;

/// A chain or cochain, with its simplices in filtration order.
pub(crate) type Chain = crate::exact::Chain<Simplex>;

/// The rank of what is not in the complex.
pub(crate) const ABSENT: Rank = Rank::MAX;

const VERTEX_BITS: u32 = 92;
const RANK_SHIFT: u32 = 96;

/// Bits for each vertex, by dimension.
const WIDTH: [u32; 16] = [31, 31, 30, 23, 18, 15, 13, 11, 10, 9, 8, 7, 7, 6, 6, 5];

/// Only tetrahedra use the highest bit of the vertices. So that bit and the dimension have values to spare, which
/// mark a cube of two or three dimensions, and keep it after the cells of fewer.
const KIND_SHIFT: u32 = VERTEX_BITS - 1;
const EDGE: usize = 2;
const TRIANGLE: usize = 4;
const SQUARE: usize = 5;
const VOXEL: usize = 31;

/// By dimension from 2, the bits for each step of a cube. Its least corner has the 28 above them.
const STEP_WIDTHS: [[u32; 3]; 2] = [[28, 28, 0], [12, 23, 28]];
const CORNER_SHIFT: u32 = 63;

/// From the top: 32 bits of rank, 4 of dimension, 92 of ascending vertices. So integer order is
/// filtration order: by value, then dimension, then vertex list.
///
/// It may also be a cube, whose vertices are its corners: the least, plus each sum of its ascending *steps*. A cube
/// of dimension 0 or 1 is a simplex.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Simplex(u128);

impl Simplex {
    pub(crate) const MAX_DIM: usize = WIDTH.len() - 1;

    /// How many vertices a complex may have for its simplices of dimension `dim` to fit.
    pub(crate) fn vertex_limit(dim: usize) -> usize {
        WIDTH.get(dim).map_or(0, |width| 1 << width)
    }

    /// The vertices must ascend and stay below [`Self::vertex_limit`].
    #[inline]
    pub(crate) fn new(rank: Rank, vertices: &[u32]) -> Self {
        let dim = vertices.len() - 1;
        let packed = vertices.iter().fold(0, |packed, &v| packed << (WIDTH[dim] & 31) | u128::from(v));
        Self(u128::from(rank) << RANK_SHIFT | (dim as u128) << VERTEX_BITS | packed)
    }

    /// How many vertices a complex of cubes may have.
    pub(crate) const CORNER_LIMIT: usize = 1 << (KIND_SHIFT - CORNER_SHIFT);

    /// What the steps of a cube of dimension 3 must stay below.
    pub(crate) fn step_limits() -> [usize; 3] {
        STEP_WIDTHS[1].map(|width| 1 << width)
    }

    /// The cube with this least corner and up to three ascending steps, all within their limits.
    #[inline]
    pub(crate) fn cube(rank: Rank, corner: u32, steps: &[u32]) -> Self {
        let (kind, widths) = match *steps {
            [] => return Self::new(rank, &[corner]),
            [step] => return Self::new(rank, &[corner, corner + step]),
            [_, _] => (SQUARE, STEP_WIDTHS[0]),
            _ => (VOXEL, STEP_WIDTHS[1]),
        };
        let packed = steps.iter().zip(widths).fold(0, |packed, (&step, width)| packed << width | u64::from(step));
        let head = u128::from(rank) << RANK_SHIFT | (kind as u128) << KIND_SHIFT;
        Self(head | u128::from(corner) << CORNER_SHIFT | u128::from(packed))
    }

    #[inline]
    fn kind(self) -> usize {
        (self.0 >> KIND_SHIFT) as usize & 31
    }

    /// Whether it is a cube, and no simplex.
    #[inline]
    pub(crate) fn is_cube(self) -> bool {
        matches!(self.kind(), SQUARE | VOXEL)
    }

    /// The least corner of a cube, and its steps, with 0 for those that it lacks.
    #[inline]
    pub(crate) fn steps(self) -> (u32, [u32; 3]) {
        let bits = |shift: u32, width: u32| (self.0 >> shift) as u32 & ((1 << width) - 1);
        match self.dim() {
            0 => (self.0 as u32, [0; 3]),
            1 => (self.ends().0, [self.ends().1 - self.ends().0, 0, 0]),
            dim => {
                let [a, b, c] = STEP_WIDTHS[dim - 2];
                (bits(CORNER_SHIFT, KIND_SHIFT - CORNER_SHIFT), [bits(b + c, a), bits(c, b), bits(0, c)])
            }
        }
    }

    /// Its facets at rank 0, each with whether its coefficient in the boundary is -1.
    pub(crate) fn faces(self) -> impl DoubleEndedIterator<Item = (Self, bool)> {
        let (dim, vertices) = (self.dim(), self.vertices());
        (0..if self.is_cube() { 2 * dim } else { dim + usize::from(dim > 0) }).map(move |at| {
            if !self.is_cube() {
                return (Self::new(0, &vertices.without(at)), at % 2 == 1);
            }
            let ((corner, mut steps), is_upper) = (self.steps(), at % 2 == 1);
            steps[at / 2..dim].rotate_left(1);
            let corner = corner + if is_upper { steps[dim - 1] } else { 0 };
            (Self::cube(0, corner, &steps[..dim - 1]), is_upper == (dim - at / 2).is_multiple_of(2))
        })
    }

    /// A bound that no simplex of this rank comes before.
    pub(crate) fn first_of(rank: Rank) -> Self {
        Self(u128::from(rank) << RANK_SHIFT)
    }

    /// A bound that no simplex of this rank comes after.
    pub(crate) fn last_of(rank: Rank) -> Self {
        Self(Self::first_of(rank).0 | ((1 << RANK_SHIFT) - 1))
    }

    #[inline]
    pub(crate) fn rank(self) -> Rank {
        (self.0 >> RANK_SHIFT) as Rank
    }

    #[inline]
    pub(crate) fn dim(self) -> usize {
        if self.kind() == VOXEL { 3 } else { self.kind() / 2 }
    }

    #[inline]
    pub(crate) fn with_rank(self, rank: Rank) -> Self {
        Self(self.0 & ((1 << RANK_SHIFT) - 1) | u128::from(rank) << RANK_SHIFT)
    }

    #[inline(always)]
    pub(crate) fn vertices(self) -> Vertices {
        // Edges and triangles are nearly all, and with a constant dimension they need no loop.
        match self.kind() {
            EDGE => self.unpack(1),
            TRIANGLE => self.unpack(2),
            _ => self.other_vertices(),
        }
    }

    fn other_vertices(self) -> Vertices {
        if self.is_cube() { self.corners() } else { self.unpack(self.dim()) }
    }

    #[inline(always)]
    fn unpack(self, dim: usize) -> Vertices {
        let (len, width) = (dim + 1, WIDTH[dim] & 31);
        let (mut list, mut packed) = ([0; 16], self.0);
        for slot in list[..len].iter_mut().rev() {
            *slot = packed as u32 & ((1 << width) - 1);
            packed >>= width;
        }
        Vertices { list, len }
    }

    fn corners(self) -> Vertices {
        let (corner, steps) = self.steps();
        let sum = |at: usize| (0..3).fold(corner, |sum, axis| sum + (at >> axis & 1) as u32 * steps[axis]);
        Vertices { list: std::array::from_fn(sum), len: 1 << self.dim() }
    }

    /// The two vertices of an edge.
    #[inline]
    pub(crate) fn ends(self) -> (u32, u32) {
        debug_assert_eq!(self.dim(), 1);
        let mask = (1 << WIDTH[1]) - 1;
        ((self.0 >> WIDTH[1]) as u32 & mask, self.0 as u32 & mask)
    }

    /// The cofacet of the given rank that adds the vertex `apex`, and whether this simplex has
    /// coefficient -1 in its boundary.
    #[inline]
    pub(crate) fn cofacet(self, rank: Rank, apex: u32) -> (Self, bool) {
        match self.dim() {
            0 => (Self::new(rank, &[apex.min(self.0 as u32), apex.max(self.0 as u32)]), apex > self.0 as u32),
            1 => {
                let (a, b) = self.ends();
                let (low, high) = (a.min(apex), b.max(apex));
                let middle = a ^ b ^ apex ^ low ^ high;
                (Self::new(rank, &[low, middle, high]), middle == apex)
            }
            _ => self.higher_cofacet(rank, apex),
        }
    }

    fn higher_cofacet(self, rank: Rank, apex: u32) -> (Self, bool) {
        let vertices = self.vertices();
        let at = vertices.iter().filter(|&&v| v < apex).count();
        let mut list = [apex; 16];
        for (i, &v) in vertices.iter().enumerate() {
            list[i + usize::from(i >= at)] = v;
        }
        (Self::new(rank, &list[..=vertices.len()]), at % 2 == 1)
    }
}

/// Sorts the vertices of a simplex, and tells whether that reverses its orientation.
pub(crate) fn sort_vertices(vertices: &mut [u32]) -> bool {
    let inversions_before = |at: usize| vertices[..at].iter().filter(|&&earlier| earlier > vertices[at]).count();
    let is_odd = (0..vertices.len()).map(inversions_before).sum::<usize>() % 2 == 1;
    vertices.sort_unstable();
    is_odd
}

/// The ascending vertices, joined by spaces.
impl fmt::Display for Simplex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let vertices = self.vertices();
        write!(f, "{}", vertices[0])?;
        vertices[1..].iter().try_for_each(|v| write!(f, " {v}"))
    }
}

impl fmt::Debug for Simplex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{self}]@{}", self.rank())
    }
}

/// The unpacked vertices of a simplex.
#[derive(Clone, Copy)]
pub(crate) struct Vertices {
    list: [u32; 16],
    len: usize,
}

impl Vertices {
    /// The facet opposite the vertex at position `at`, with the rank that `rank_of` gives its vertices.
    #[inline(always)]
    pub(crate) fn facet(&self, at: usize, rank_of: impl Fn(&[u32]) -> Rank) -> Simplex {
        let other = |place: usize| self.list[place + usize::from(place >= at)];
        match self.len {
            2 => Simplex::new(rank_of(&[other(0)]), &[other(0)]),
            3 => Simplex::new(rank_of(&[other(0), other(1)]), &[other(0), other(1)]),
            _ => {
                let facet = self.without(at);
                Simplex::new(rank_of(&facet), &facet)
            }
        }
    }

    /// The vertices of the facet opposite the one at position `at`.
    #[inline]
    pub(crate) fn without(mut self, at: usize) -> Self {
        self.len -= 1;
        for i in at..self.len {
            self.list[i] = self.list[i + 1];
        }
        self
    }
}

impl Deref for Vertices {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        &self.list[..self.len]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packing_keeps_the_largest_vertices_of_every_dimension() {
        for dim in 0..=Simplex::MAX_DIM {
            let limit = Simplex::vertex_limit(dim) as u32;
            let vertices: Vec<u32> = (limit - dim as u32 - 1..limit).collect();
            let simplex = Simplex::new(7, &vertices);
            assert_eq!((simplex.rank(), simplex.dim(), &*simplex.vertices()), (7, dim, &*vertices));
            assert!(Simplex::first_of(7) <= simplex && simplex < Simplex::last_of(7));
        }
    }

    #[test]
    fn a_cube_keeps_its_largest_steps_and_comes_after_its_faces() {
        let steps = Simplex::step_limits().map(|limit| limit as u32 - 1);
        let voxel = Simplex::cube(7, Simplex::CORNER_LIMIT as u32 - 1, &steps);
        assert_eq!((voxel.rank(), voxel.dim(), voxel.steps()), (7, 3, (Simplex::CORNER_LIMIT as u32 - 1, steps)));
        let square = Simplex::cube(7, 9, &[1, 4]);
        assert_eq!((square.dim(), &*square.vertices()), (2, &[9, 10, 13, 14][..]));
        assert!(
            [Simplex::new(7, &[10, 14]), square, Simplex::cube(7, 0, &[1, 4, 16]), Simplex::last_of(7)].is_sorted()
        );
    }

    #[test]
    fn order_is_value_then_dimension_then_vertices() {
        let new = Simplex::new;
        let ascending = [new(0, &[8, 9]), new(1, &[5]), new(1, &[0, 9]), new(1, &[1, 2]), new(1, &[0, 1, 2])];
        assert!(ascending.is_sorted());
    }
}
