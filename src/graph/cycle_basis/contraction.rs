//! The part of a graph near some vertices, with its hanging trees removed and its paths contracted.
//!
//! That keeps every cycle that is no longer than twice the radius and passes one of those vertices. In a thin network it
//! leaves about one vertex in ten. The result may have loops and parallel edges.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use crate::graph::paged::Paged;
use crate::graph::weighted::{AdjacencyLists, EdgeBuffer, Graph, HalfEdge, Step, reversed};

const NONE: u32 = u32::MAX;

/// Twice the number of a path, plus 1 if it is walked backwards.
pub(super) type DirectedPath = u32;

pub(super) struct Contracted {
    /// The graph of the junctions. A half-edge's label is its [`DirectedPath`].
    pub junctions: AdjacencyLists,
    /// Each path's steps in the original graph, as a range of `steps`.
    paths: Vec<Range<usize>>,
    steps: Vec<Step>,
}

/// The near part before contraction, with vertices renumbered from 0, and each one's edges by ascending neighbour.
pub(super) struct NearPart {
    names: Vec<u32>,
    numbers: Paged<u32>,
    lists: AdjacencyLists,
    /// By half-edge, the path that it lies on, if any.
    path_of: Vec<DirectedPath>,
}

impl NearPart {
    pub(super) fn of(graph: &impl Graph, centres: impl Iterator<Item = u32>, radius: f64) -> Self {
        let mut names = within(graph, centres, radius);
        names.sort_unstable();
        let mut numbers = Paged::default();
        numbers.reset(graph.vertex_count(), NONE, &[]);
        (0..).zip(&names).for_each(|(number, &name)| numbers[name] = number);
        let (mut lists, mut buffer) = (AdjacencyLists { starts: vec![0], edges: Vec::new() }, EdgeBuffer::default());
        for &name in &names {
            let first = lists.edges.len();
            let near = graph.edges(name, &mut buffer).filter(|(edge, _)| numbers[edge.to] != NONE);
            lists.edges.extend(near.map(|(edge, weight)| (HalfEdge { to: numbers[edge.to], ..edge }, weight)));
            lists.edges[first..].sort_unstable_by_key(|(edge, _)| edge.to);
            lists.starts.push(lists.edges.len());
        }
        Self { path_of: vec![NONE; lists.edges.len()], names, numbers, lists }
    }

    pub(super) fn half_edge_count(&self) -> usize {
        self.lists.edges.len()
    }

    fn place(&self, from: u32, to: u32) -> Option<usize> {
        let at = self.lists.at(from).binary_search_by_key(&to, |(edge, _)| edge.to).ok()?;
        Some(self.lists.places(from).start + at)
    }

    /// After [`contract`](Self::contract): the path that a step of the original graph lies on, if it is on one.
    pub(super) fn path_of(&self, (from, edge): Step) -> Option<DirectedPath> {
        if self.numbers[from] == NONE {
            return None;
        }
        Some(self.path_of[self.place(self.numbers[from], self.numbers[edge.to])?]).filter(|&path| path != NONE)
    }

    /// Each vertex's degree once the hanging trees are gone, which is 0 for their own vertices.
    fn core_degrees(&self) -> Vec<u32> {
        let mut degrees: Vec<u32> =
            (0..self.names.len() as u32).map(|vertex| self.lists.at(vertex).len() as u32).collect();
        let mut leaves: Vec<u32> =
            (0..).zip(&degrees).filter(|(_, degree)| **degree == 1).map(|(leaf, _)| leaf).collect();
        while let Some(leaf) = leaves.pop() {
            degrees[leaf as usize] = 0;
            for (edge, _) in self.lists.at(leaf) {
                let degree = &mut degrees[edge.to as usize];
                if *degree == 2 {
                    leaves.push(edge.to);
                }
                *degree = degree.saturating_sub(1);
            }
        }
        degrees
    }

    pub(super) fn contract(&mut self) -> Contracted {
        let (degrees, vertices) = (self.core_degrees(), 0..self.names.len() as u32);
        let (mut junction_of, mut junction_count) = (vec![NONE; degrees.len()], 0);
        for vertex in vertices.clone().filter(|&vertex| degrees[vertex as usize] > 2) {
            (junction_of[vertex as usize], junction_count) = (junction_count, junction_count + 1);
        }
        let (mut paths, mut steps, mut ends) = (Vec::new(), Vec::new(), Vec::new());
        // Paths start at junctions. A cycle that then remains has none, and its least vertex becomes one.
        let of_degree = |is_wanted: fn(u32) -> bool| {
            let degrees = &degrees;
            vertices.clone().filter(move |&vertex| is_wanted(degrees[vertex as usize]))
        };
        for start in of_degree(|degree| degree > 2).chain(of_degree(|degree| degree == 2)) {
            for first in self.lists.places(start) {
                if self.path_of[first] != NONE || degrees[self.lists.edges[first].0.to as usize] == 0 {
                    continue;
                }
                if junction_of[start as usize] == NONE {
                    (junction_of[start as usize], junction_count) = (junction_count, junction_count + 1);
                }
                let (path, first_step) = (2 * paths.len() as DirectedPath, steps.len());
                let (mut from, mut place, mut weight) = (start, first, 0.0);
                let end = loop {
                    let (edge, edge_weight) = self.lists.edges[place];
                    let back = self.place(edge.to, from).expect("an edge has two halves");
                    (self.path_of[place], self.path_of[back]) = (path, path + 1);
                    steps.push((self.names[from as usize], HalfEdge { to: self.names[edge.to as usize], ..edge }));
                    weight += edge_weight;
                    if junction_of[edge.to as usize] != NONE {
                        break edge.to;
                    }
                    let goes_on = |&place: &usize| place != back && degrees[self.lists.edges[place].0.to as usize] > 0;
                    (from, place) = (edge.to, self.lists.places(edge.to).find(goes_on).expect("its degree is 2"));
                };
                paths.push(first_step..steps.len());
                ends.push((junction_of[start as usize], junction_of[end as usize], weight));
            }
        }
        Contracted { junctions: lists_of(junction_count as usize, &ends), paths, steps }
    }
}

impl Contracted {
    pub(super) fn path_count(&self) -> usize {
        self.paths.len()
    }

    /// The steps of a path in the original graph.
    pub(super) fn steps(&self, path: DirectedPath) -> impl Iterator<Item = Step> + '_ {
        let steps = self.steps[self.paths[path as usize / 2].clone()].iter();
        steps.map(move |&step| if path % 2 == 1 { reversed(step) } else { step })
    }
}

/// The vertices within `radius` of a centre, by Dijkstra's method.
fn within(graph: &impl Graph, centres: impl Iterator<Item = u32>, radius: f64) -> Vec<u32> {
    let mut distances = Paged::<f64>::default();
    distances.reset(graph.vertex_count(), f64::INFINITY, &[]);
    let (mut queue, mut found, mut buffer) = (BinaryHeap::new(), Vec::new(), EdgeBuffer::default());
    for centre in centres {
        if std::mem::replace(&mut distances[centre], 0.0) != 0.0 {
            queue.push(Reverse((0, centre)));
        }
    }
    while let Some(Reverse((key, from))) = queue.pop() {
        let distance = distances[from];
        if key != distance.to_bits() {
            continue;
        }
        found.push(from);
        for (edge, weight) in graph.edges(from, &mut buffer) {
            if distance + weight <= radius && distance + weight < distances[edge.to] {
                distances[edge.to] = distance + weight;
                queue.push(Reverse(((distance + weight).to_bits(), edge.to)));
            }
        }
    }
    found
}

/// The graph with an edge for each path, given the path's ends and weight.
fn lists_of(count: usize, paths: &[(u32, u32, f64)]) -> AdjacencyLists {
    let halves = |(label, &(start, end, weight)): (u32, &(u32, u32, f64))| {
        [(start, (HalfEdge { to: end, label }, weight)), (end, (HalfEdge { to: start, label: label + 1 }, weight))]
    };
    AdjacencyLists::of_half_edges(count, (0..).step_by(2).zip(paths).flat_map(halves))
}
