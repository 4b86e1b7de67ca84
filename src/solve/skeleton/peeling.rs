//! What is left of an image's graph once the corners that no shortest cycle needs are peeled off.
//!
//! Take a vertex at which no two edges are in line, and any two span a square of the complex. A path through it can go
//! round the other side of that square, at the same length and in the same class. So the vertex can go, which is a collapse
//! that keeps lengths. It wears a thick network down to little more than its shortest paths.

use crate::complex::{Cubes, Rank, Simplex};
use crate::graph::weighted::{AdjacencyLists, HalfEdge, Walk, WeightedEdge};

pub(crate) struct PeeledGraph {
    /// The greatest rank of an edge.
    pub(super) last: Rank,
    /// The vertices that are left, ascending. In the graph they are 0, 1, 2, …
    names: Vec<u32>,
    numbers: Numbers,
    pub(super) lists: AdjacencyLists,
}

/// For each 32 vertices of the image: a bit for those that are left, and how many are before them.
struct Numbers(Vec<(u32, u32)>);

impl Numbers {
    fn of(names: &[u32], count: usize) -> Self {
        let mut words = vec![(0, 0); count.div_ceil(32)];
        for (number, &vertex) in names.iter().enumerate().rev() {
            let word = &mut words[vertex as usize / 32];
            *word = (word.0 | 1 << (vertex % 32), number as u32);
        }
        Self(words)
    }

    #[inline]
    fn get(&self, vertex: u32) -> Option<u32> {
        let ((left, before), bit) = (*self.0.get(vertex as usize / 32)?, 1 << (vertex % 32));
        (left & bit != 0).then(|| before + (left & (bit - 1)).count_ones())
    }
}

/// For each vertex, a bit for each direction in which it has an edge: twice the axis, plus 1 if that is forwards.
struct Peeling<'a> {
    cubes: &'a Cubes,
    last: Rank,
    directions: Vec<u8>,
}

fn each_direction(directions: u8) -> impl Iterator<Item = usize> + Clone {
    std::iter::successors(Some(directions), |directions| Some(directions & directions.wrapping_sub(1)))
        .take_while(|&directions| directions != 0)
        .map(|directions| directions.trailing_zeros() as usize)
}

impl<'a> Peeling<'a> {
    fn new(cubes: &'a Cubes, last: Rank) -> Self {
        let mut directions = vec![0; cubes.count()];
        for axis in 0..cubes.top() {
            let (ranks, stride) =
                (&cubes.ranks[cubes.count() << axis..][..cubes.count()], cubes.strides[axis] as usize);
            let mark = |directions: &mut [u8], ranks: &[Rank], direction: usize| {
                directions
                    .iter_mut()
                    .zip(ranks)
                    .for_each(|(directions, &rank)| *directions |= u8::from(rank <= last) << direction);
            };
            let block = stride * cubes.sides[axis] as usize;
            for (directions, ranks) in directions.chunks_mut(block).zip(ranks.chunks(block)) {
                mark(directions, ranks, 2 * axis + 1);
                mark(&mut directions[stride..], ranks, 2 * axis);
                mark(directions, &ranks[block - stride..], 2 * axis);
            }
        }
        Self { cubes, last, directions }
    }

    #[inline]
    fn next(&self, vertex: u32, direction: usize) -> u32 {
        let (cubes, axis, forwards) = (self.cubes, direction / 2, direction % 2 == 1);
        match (cubes.wraps[axis], forwards) {
            (true, _) => cubes.next(vertex, cubes.indexes(vertex)[axis], axis, forwards),
            (_, true) => vertex + cubes.strides[axis],
            _ => vertex - cubes.strides[axis],
        }
    }

    #[inline]
    fn is_corner(&self, vertex: u32) -> bool {
        let directions = self.directions[vertex as usize];
        let has_square = |one: usize, other: usize| {
            let slot = [one, other]
                .into_iter()
                .filter(|direction| direction % 2 == 0)
                .fold(vertex, |at, direction| self.next(at, direction));
            self.directions[self.next(vertex, one) as usize] >> other & 1 == 1
                && self.cubes.ranks[((1 << (one / 2)) + (1 << (other / 2))) * self.cubes.count() + slot as usize]
                    <= self.last
        };
        directions != 0
            && directions & directions >> 1 & 0b01_0101 == 0
            && each_direction(directions).all(|one| {
                each_direction(directions).take_while(|&other| other < one).all(|other| has_square(one, other))
            })
    }

    fn peel(&mut self) {
        let mut open = Vec::new();
        for first in 0..self.directions.len() as u32 {
            if self.directions[first as usize] != 0 {
                open.push(first);
            }
            while let Some(vertex) = open.pop() {
                if self.is_corner(vertex) {
                    for direction in each_direction(std::mem::take(&mut self.directions[vertex as usize])) {
                        let other = self.next(vertex, direction);
                        self.directions[other as usize] &= !(1 << (direction ^ 1));
                        if other < first {
                            open.push(other);
                        }
                    }
                }
            }
        }
    }
}

impl PeeledGraph {
    pub(super) fn of(cubes: &Cubes, last: Rank, weights: [f64; 3]) -> Self {
        let mut peeling = Peeling::new(cubes, last);
        peeling.peel();
        let names: Vec<u32> = (0..)
            .zip(&peeling.directions)
            .filter(|(_, directions)| **directions != 0)
            .map(|(vertex, _)| vertex)
            .collect();
        let (numbers, mut starts, mut edges) = (Numbers::of(&names, cubes.count()), vec![0], Vec::new());
        for &vertex in &names {
            let first = edges.len();
            cubes.each_edge(vertex, last, |axis, far, rank| {
                if let Some(to) = numbers.get(far) {
                    edges.push((HalfEdge { to, label: rank }, weights[axis]));
                }
            });
            edges[first..].sort_unstable_by_key(|(edge, _): &WeightedEdge| (edge.label, edge.to));
            starts.push(edges.len());
        }
        Self { last, names, numbers, lists: AdjacencyLists { starts, edges } }
    }

    /// An edge of the image as one of this graph, if it is left.
    pub(super) fn edge(&self, edge: Simplex) -> Option<Simplex> {
        let (a, b) = edge.ends();
        Some(Simplex::new(edge.rank(), &[self.numbers.get(a)?, self.numbers.get(b)?]))
    }

    /// Makes a walk in this graph one in the image.
    pub(super) fn restore_names(&self, walk: &mut Walk) {
        for (from, edge) in walk {
            (*from, edge.to) = (self.names[*from as usize], self.names[edge.to as usize]);
        }
    }
}
