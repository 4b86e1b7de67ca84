//! What is left of an image's graph once the corners that no shortest cycle needs are peeled off.
//!
//! Take a vertex at which no two edges are in line, and any two span a square of the complex. A path through it can go
//! round the other side of that square, at the same length and in the same class. So the vertex can go, which is a collapse
//! that keeps lengths. It wears a thick network down to little more than its shortest paths.

use std::sync::{Arc, OnceLock};

use crate::complex::{Cubes, Rank, Simplex};
use crate::graph::weighted::{AdjacencyLists, EdgeBuffer, Graph, HalfEdge, Walk, WeightedEdge};

pub(crate) struct PeeledGraph {
    pub(super) voxels: VoxelGraph,
    listed: OnceLock<ListedGraph>,
}

/// The same graph with its edges listed, and its vertices numbered without gaps.
pub(super) struct ListedGraph {
    /// The vertices that are left, ascending. In the lists they are 0, 1, 2, …
    names: Vec<u32>,
    numbers: Numbers,
    pub lists: AdjacencyLists,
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

/// The edges of an image up to some rank. They have no labels.
pub(super) struct VoxelGraph {
    cubes: Arc<Cubes>,
    pub last: Rank,
    /// For each vertex, a bit for each direction in which it has an edge: twice the axis, plus 1 if that is forwards.
    directions: Vec<u8>,
    /// By direction, what a step adds to the vertex unless it wraps, and its weight.
    steps: [(u32, f64); 8],
    has_wraps: bool,
}

#[inline]
fn each_direction(mut directions: u8) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let direction = std::num::NonZero::new(directions)?.trailing_zeros();
        directions &= directions - 1;
        Some(direction as usize)
    })
}

impl VoxelGraph {
    fn new(cubes: &Arc<Cubes>, last: Rank, weights: [f64; 3]) -> Self {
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
        let step = |direction: usize| {
            let axis = direction / 2 % 3;
            (if direction % 2 == 1 { cubes.strides[axis] } else { cubes.strides[axis].wrapping_neg() }, weights[axis])
        };
        Self {
            cubes: cubes.clone(),
            last,
            directions,
            steps: std::array::from_fn(step),
            has_wraps: cubes.wraps.contains(&true),
        }
    }

    /// Whether an edge of the image up to its rank is left.
    #[inline]
    pub(super) fn has_edge(&self, edge: Simplex) -> bool {
        self.directions[edge.ends().0 as usize] != 0 && self.directions[edge.ends().1 as usize] != 0
    }

    #[inline]
    fn next(&self, vertex: u32, direction: usize) -> u32 {
        let (cubes, axis) = (&self.cubes, direction / 2);
        if self.has_wraps && cubes.wraps[axis] {
            return cubes.next(vertex, cubes.indexes(vertex)[axis], axis, direction % 2 == 1);
        }
        vertex.wrapping_add(self.steps[direction].0)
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

impl Graph for VoxelGraph {
    fn vertex_count(&self) -> usize {
        self.directions.len()
    }

    #[inline]
    fn edges<'a>(&'a self, from: u32, _: &'a mut EdgeBuffer) -> impl Iterator<Item = WeightedEdge> + 'a {
        let edge = move |direction| (HalfEdge { to: self.next(from, direction), label: 0 }, self.steps[direction].1);
        each_direction(self.directions[from as usize]).map(edge)
    }

    fn is_sorted_by_weight(&self) -> bool {
        false
    }
}

impl PeeledGraph {
    pub(super) fn of(cubes: &Arc<Cubes>, last: Rank, weights: [f64; 3]) -> Self {
        let mut voxels = VoxelGraph::new(cubes, last, weights);
        voxels.peel();
        Self { voxels, listed: OnceLock::new() }
    }

    pub(super) fn listed(&self) -> &ListedGraph {
        self.listed.get_or_init(|| ListedGraph::of(&self.voxels))
    }
}

impl ListedGraph {
    fn of(voxels: &VoxelGraph) -> Self {
        let (cubes, last) = (&voxels.cubes, voxels.last);
        let names: Vec<u32> = (0..)
            .zip(&voxels.directions)
            .filter(|(_, directions)| **directions != 0)
            .map(|(vertex, _)| vertex)
            .collect();
        let (numbers, mut starts, mut edges) = (Numbers::of(&names, cubes.count()), vec![0], Vec::new());
        for &vertex in &names {
            let first = edges.len();
            cubes.each_edge(vertex, last, |axis, far, rank| {
                if let Some(to) = numbers.get(far) {
                    edges.push((HalfEdge { to, label: rank }, voxels.steps[2 * axis].1));
                }
            });
            edges[first..].sort_unstable_by_key(|(edge, _): &WeightedEdge| (edge.label, edge.to));
            starts.push(edges.len());
        }
        Self { names, numbers, lists: AdjacencyLists { starts, edges } }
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
