//! What is left of an image's graph once the corners that no shortest cycle needs are peeled off.
//!
//! Take a vertex at which no two edges are in line, and any two span a square of the complex. A path through it can go
//! round the other side of that square, at the same length and in the same class. So the vertex can go. That wears
//! a thick network down to little more than its shortest paths.

use std::sync::{Arc as Shared, PoisonError};

use super::{Arc, Graph, Weighted};
use crate::complex::{Cubes, Rank, Simplex};

pub(in crate::solve) struct Core {
    last: Rank,
    /// The vertices that are left, ascending. In the graph they are 0, 1, 2, …
    names: Vec<u32>,
    numbers: Numbers,
    pub graph: Graph,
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

/// For each vertex, a bit for each way along which it has an edge: twice the axis, plus 1 if that is forwards.
struct Peeling<'a> {
    cubes: &'a Cubes,
    last: Rank,
    ways: Vec<u8>,
}

fn each_way(ways: u8) -> impl Iterator<Item = usize> + Clone {
    std::iter::successors(Some(ways), |ways| Some(ways & ways.wrapping_sub(1)))
        .take_while(|&ways| ways != 0)
        .map(|ways| ways.trailing_zeros() as usize)
}

impl<'a> Peeling<'a> {
    fn new(cubes: &'a Cubes, last: Rank) -> Self {
        let mut ways = vec![0; cubes.count()];
        for axis in 0..cubes.top() {
            let (ranks, stride) =
                (&cubes.ranks[cubes.count() << axis..][..cubes.count()], cubes.strides[axis] as usize);
            let mark = |ways: &mut [u8], ranks: &[Rank], way: usize| {
                ways.iter_mut().zip(ranks).for_each(|(ways, &rank)| *ways |= u8::from(rank <= last) << way);
            };
            let block = stride * cubes.sides[axis] as usize;
            for (ways, ranks) in ways.chunks_mut(block).zip(ranks.chunks(block)) {
                mark(ways, ranks, 2 * axis + 1);
                mark(&mut ways[stride..], ranks, 2 * axis);
                mark(ways, &ranks[block - stride..], 2 * axis);
            }
        }
        Self { cubes, last, ways }
    }

    #[inline]
    fn next(&self, vertex: u32, way: usize) -> u32 {
        let (cubes, axis, forwards) = (self.cubes, way / 2, way % 2 == 1);
        match (cubes.wraps[axis], forwards) {
            (true, _) => cubes.next(vertex, cubes.indexes(vertex)[axis], axis, forwards),
            (_, true) => vertex + cubes.strides[axis],
            _ => vertex - cubes.strides[axis],
        }
    }

    #[inline]
    fn is_corner(&self, vertex: u32) -> bool {
        let ways = self.ways[vertex as usize];
        let has_square = |one: usize, other: usize| {
            let slot = [one, other].into_iter().filter(|way| way % 2 == 0).fold(vertex, |at, way| self.next(at, way));
            self.ways[self.next(vertex, one) as usize] >> other & 1 == 1
                && self.cubes.ranks[((1 << (one / 2)) + (1 << (other / 2))) * self.cubes.count() + slot as usize]
                    <= self.last
        };
        ways != 0
            && ways & ways >> 1 & 0b01_0101 == 0
            && each_way(ways)
                .all(|one| each_way(ways).take_while(|&other| other < one).all(|other| has_square(one, other)))
    }

    fn peel(&mut self) {
        let mut open = Vec::new();
        for first in 0..self.ways.len() as u32 {
            open.extend((self.ways[first as usize] != 0).then_some(first));
            while let Some(vertex) = open.pop() {
                if self.is_corner(vertex) {
                    for way in each_way(std::mem::take(&mut self.ways[vertex as usize])) {
                        let other = self.next(vertex, way);
                        self.ways[other as usize] &= !(1 << (way ^ 1));
                        open.extend((other < first).then_some(other));
                    }
                }
            }
        }
    }
}

impl Core {
    fn of(cubes: &Cubes, last: Rank, weights: [f64; 3]) -> Self {
        let mut peeling = Peeling::new(cubes, last);
        peeling.peel();
        let names: Vec<u32> =
            (0..).zip(&peeling.ways).filter(|(_, ways)| **ways != 0).map(|(vertex, _)| vertex).collect();
        let (numbers, mut starts, mut arcs) = (Numbers::of(&names, cubes.count()), vec![0], Vec::new());
        for &vertex in &names {
            let first = arcs.len();
            cubes.each_edge(vertex, last, |axis, far, rank| {
                arcs.extend(numbers.get(far).map(|to| (Arc { to, rank }, weights[axis])));
            });
            arcs[first..].sort_unstable_by_key(|(arc, _): &Weighted| (arc.rank, arc.to));
            starts.push(arcs.len());
        }
        Self { last, names, numbers, graph: Graph::Listed { starts, arcs } }
    }

    /// The core of an image's graph up to a rank. Bars of one horizon come together, so the last is kept.
    pub(super) fn within(graph: &Graph, last: Rank) -> Option<Shared<Self>> {
        let Graph::Grid { cubes, weights, last_core } = graph else { return None };
        let kept = || last_core.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept().clone().filter(|core| core.last == last);
        let core = known.unwrap_or_else(|| Shared::new(Self::of(cubes, last, *weights)));
        Some(kept().insert(core).clone())
    }

    /// An edge of the image as one of the core, if it is left.
    pub(super) fn edge(&self, edge: Simplex) -> Option<Simplex> {
        let (a, b) = edge.ends();
        Some(Simplex::new(edge.rank(), &[self.numbers.get(a)?, self.numbers.get(b)?]))
    }

    /// A step in the core as one in the image.
    pub(super) fn step(&self, (from, arc): (u32, Arc)) -> (u32, Arc) {
        (self.names[from as usize], Arc { to: self.names[arc.to as usize], ..arc })
    }
}
