//! Distances in a filtration without coordinates, which may be cut, sparse or in pieces.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::scaling::{Place, sample, scale};
use crate::complex::{Filtration, Rank, adjacency};

pub(super) struct Graph<'a> {
    starts: Vec<usize>,
    /// Each vertex's neighbours, with the ranks of the edges to them.
    arcs: Vec<(u32, Rank)>,
    /// The length at each rank; `None` if the values are no distances, and every edge counts 1.
    lengths: Option<&'a [f64]>,
}

impl<'a> Graph<'a> {
    pub(super) fn new(filtration: &'a Filtration) -> Self {
        let edges: &[[u32; 3]] = filtration.tables()[1].words.as_chunks().0;
        let (starts, arcs) = adjacency(filtration.vertex_count, edges, |rank, _, to| (to, rank));
        let value = |edge: Option<&[u32; 3]>| edge.map_or(0.0, |edge| filtration.values[edge[0] as usize]);
        let are_distances = filtration.is_clique_complex() && value(edges.first()) >= 0.0 && value(edges.last()) > 0.0;
        Self { starts, arcs, lengths: are_distances.then_some(&filtration.values) }
    }

    fn neighbours(&self, vertex: u32) -> impl Iterator<Item = (u32, f64)> {
        let arcs = &self.arcs[self.starts[vertex as usize]..self.starts[vertex as usize + 1]];
        arcs.iter().map(|&(to, rank)| (to, self.lengths.map_or(1.0, |lengths| lengths[rank as usize])))
    }

    /// The subgraph that some ascending vertices induce, in which they are numbered from 0.
    pub(super) fn among(&self, vertices: &[u32]) -> Self {
        let (mut starts, mut arcs) = (vec![0], Vec::new());
        for &vertex in vertices {
            let all = &self.arcs[self.starts[vertex as usize]..self.starts[vertex as usize + 1]];
            arcs.extend(all.iter().filter_map(|&(to, rank)| Some((vertices.binary_search(&to).ok()? as u32, rank))));
            starts.push(arcs.len());
        }
        Self { starts, arcs, lengths: self.lengths }
    }

    /// From `source` to each of `count` vertices, which `slot` numbers: the edge where there is one,
    /// and otherwise the shortest path, but no less than the source's longest edge.
    pub(super) fn distances(&self, source: u32, count: usize, slot: impl Fn(u32) -> usize) -> Vec<f64> {
        let mut distances = vec![f64::INFINITY; count];
        distances[slot(source)] = 0.0;
        // The bits of floats that are not negative sort as the floats do.
        let mut queue = BinaryHeap::from([Reverse((0, source))]);
        while let Some(Reverse((bits, vertex))) = queue.pop() {
            let reached = f64::from_bits(bits);
            if reached > distances[slot(vertex)] {
                continue;
            }
            for (next, length) in self.neighbours(vertex) {
                if reached + length < distances[slot(next)] {
                    distances[slot(next)] = reached + length;
                    queue.push(Reverse(((reached + length).to_bits(), next)));
                }
            }
        }
        let longest = self.neighbours(source).fold(0.0, |longest, (_, length)| length.max(longest));
        distances.iter_mut().for_each(|distance| *distance = distance.max(longest));
        self.neighbours(source).for_each(|(next, length)| distances[slot(next)] = length);
        distances[slot(source)] = 0.0;
        distances
    }

    /// The connected pieces, the largest first, and each vertex's position in its piece.
    fn pieces(&self, vertices: &[u32]) -> (Vec<Vec<u32>>, Vec<usize>) {
        let (mut pieces, mut slots) = (Vec::new(), vec![usize::MAX; self.starts.len() - 1]);
        for &seed in vertices {
            let (mut piece, mut stack) = (Vec::new(), vec![seed]);
            while let Some(vertex) = stack.pop() {
                if slots[vertex as usize] == usize::MAX {
                    slots[vertex as usize] = piece.len();
                    piece.push(vertex);
                    stack.extend(self.neighbours(vertex).map(|arc| arc.0).filter(|&v| slots[v as usize] == usize::MAX));
                }
            }
            if !piece.is_empty() {
                pieces.push(piece);
            }
        }
        pieces.sort_by_key(|piece| Reverse(piece.len()));
        (pieces, slots)
    }

    /// A place for each vertex, and the number of pieces. Each piece is scaled alone, and the lone
    /// points form one block.
    pub(super) fn places(&self, vertices: &[u32]) -> (Vec<Place>, usize) {
        let (pieces, slots) = self.pieces(vertices);
        let (joined, lone) = pieces.split_at(pieces.partition_point(|piece| piece.len() > 1));
        // Each landmark costs a search of the whole graph.
        let most = (100_000_000 / self.arcs.len().max(1)).clamp(24, 128);
        let spread = |piece: &Vec<u32>| {
            let landmarks = sample(piece.len(), most);
            let from = |&at: &usize| self.distances(piece[at], piece.len(), |v| slots[v as usize]);
            let scaled = scale(&landmarks, &landmarks.par_iter().map(from).collect::<Vec<_>>());
            scaled.into_iter().map(|point| point.place).collect()
        };
        let mut groups: Vec<Vec<Place>> = joined.par_iter().map(spread).collect();
        let size = groups.iter().map(|group| bounds(group).1[0]).fold(0.0, f64::max);
        let size = if size > 0.0 { size } else { 1.0 };
        if !lone.is_empty() {
            groups.push(block(lone.len(), size));
        }
        shelve(&mut groups, size / 10.0);
        let mut places = vec![[0.0; 3]; slots.len()];
        pieces.iter().flatten().zip(groups.into_iter().flatten()).for_each(|(&v, place)| places[v as usize] = place);
        (places, pieces.len())
    }
}

/// The least corner of some places, and their extent.
fn bounds(places: &[Place]) -> (Place, Place) {
    let along = |axis: usize| places.iter().map(move |place| place[axis]);
    let low = [0, 1, 2].map(|axis| along(axis).fold(f64::INFINITY, f64::min));
    (low, [0, 1, 2].map(|axis| along(axis).fold(low[axis], f64::max) - low[axis]))
}

/// Points in a square grid that is small beside `size`.
fn block(count: usize, size: f64) -> Vec<Place> {
    let side = (count - 1).isqrt() + 1;
    let step = size / (3 * side).max(25) as f64;
    (0..count).map(|at| [(at % side) as f64 * step, (at / side) as f64 * -step, 0.0]).collect()
}

/// Moves the groups apart, into rows that make roughly a square.
fn shelve(groups: &mut [Vec<Place>], gap: f64) {
    let boxes: Vec<_> = groups.iter().map(|group| bounds(group)).collect();
    let width = 1.2 * boxes.iter().map(|(_, size)| (size[0] + gap) * (size[1] + gap)).sum::<f64>().sqrt();
    let (mut left, mut top, mut bottom) = (0.0, 0.0, 0.0f64);
    for (group, (low, size)) in groups.iter_mut().zip(boxes) {
        if left > 0.0 && left + size[0] > width {
            (left, top) = (0.0, bottom - gap);
        }
        for place in group {
            *place = [place[0] - low[0] + left, place[1] - low[1] - size[1] + top, place[2]];
        }
        (left, bottom) = (left + size[0] + gap, bottom.min(top - size[1]));
    }
}
