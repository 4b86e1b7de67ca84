//! One round of the search: Horton's candidate cycles up to some length, each with its exact class.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::contraction::DirectedPath;
use crate::effort::{Deadline, Work};
use crate::graph::weighted::{AdjacencyLists, HalfEdge};

/// Lengths that differ by less than this share may be in either order, for all that their floats tell.
pub(super) const ROUNDING: f64 = 1e-9;

/// The work of scanning a vertex, each of its edges, and each term of a class.
const WORK_PER_VERTEX: Work = 50;
const WORK_PER_EDGE: Work = 5;
const WORK_PER_TERM: Work = 2;

/// The roots are dealt into at most this many tasks, each of which has labels of its own.
const MAX_TASKS: usize = 32;

const NONE: u32 = u32::MAX;

/// A coordinate and a whole number that is not zero.
pub(super) type Term = (u32, i64);

/// The annotation of each path in whole numbers, by ascending coordinate.
pub(super) struct Annotations {
    pub starts: Vec<usize>,
    pub terms: Vec<Term>,
    /// The coordinates from this one on are tags.
    pub dimension: u32,
}

impl Annotations {
    /// Those of the path in its forward direction.
    #[inline]
    fn of(&self, path: DirectedPath) -> &[Term] {
        &self.terms[self.starts[path as usize / 2]..self.starts[path as usize / 2 + 1]]
    }

    fn is_trivial(&self, terms: &[Term]) -> bool {
        terms.first().is_none_or(|&(coordinate, _)| coordinate >= self.dimension)
    }
}

/// The shortest cycle found in some class.
pub(super) struct Candidate {
    pub length: f64,
    /// The root's place in the order, and the path that closed the cycle. They break ties.
    pub origin: (u32, DirectedPath),
    pub paths: Vec<DirectedPath>,
}

impl Candidate {
    fn is_after(&self, length: f64, origin: (u32, DirectedPath)) -> bool {
        (length, origin) < (self.length, self.origin)
    }
}

/// By class, with its first term made positive.
pub(super) type Candidates = FxHashMap<Vec<Term>, Candidate>;

pub(super) struct Round<'a> {
    pub graph: &'a AdjacencyLists,
    pub annotations: &'a Annotations,
    /// The cycles wanted. All that are shorter than these are known to be trivial.
    pub lengths: Range<f64>,
    pub deadline: Deadline,
}

impl Round<'_> {
    /// Nontrivial cycles such that every cycle up to the greatest length is a sum of trivial ones and of these, none of
    /// them longer than itself. Takes the work from `budget`. `None` if that or the time runs out.
    pub(super) fn candidates(&self, budget: &mut Work) -> Option<Candidates> {
        let (roots, order) = self.roots();
        let (work, tasks) = (AtomicU64::new(0), roots.len().div_ceil(16).min(MAX_TASKS));
        let search = |task: usize| {
            let (mut tree, mut found) = (Tree::new(self.graph.vertex_count()), Candidates::default());
            for &root in roots.iter().skip(task).step_by(tasks) {
                let own = tree.grow(self, root, &order, &mut found);
                if work.fetch_add(own, Relaxed) + own > *budget || self.deadline.has_passed() {
                    return None;
                }
            }
            Some(found)
        };
        let merge = |mut all: Candidates, more: Candidates| {
            for (class, candidate) in more {
                if all.get(&class).is_none_or(|known| known.is_after(candidate.length, candidate.origin)) {
                    all.insert(class, candidate);
                }
            }
            Some(all)
        };
        let all = (0..tasks).into_par_iter().with_max_len(1).map(search).try_reduce(Candidates::default, merge)?;
        *budget -= work.into_inner();
        Some(all)
    }

    /// An end of each edge with a nontrivial annotation, so that every nontrivial cycle passes one; and for each vertex,
    /// its place among those.
    fn roots(&self) -> (Vec<u32>, Vec<u32>) {
        let annotated = |vertex| {
            let edges = self.graph.at(vertex).iter().map(|(edge, _)| edge);
            edges.filter(|edge| !self.annotations.is_trivial(self.annotations.of(edge.label)))
        };
        let mut vertices: Vec<u32> = (0..self.graph.vertex_count() as u32).collect();
        vertices.retain(|&vertex| annotated(vertex).next().is_some());
        vertices.sort_by_cached_key(|&vertex| Reverse(annotated(vertex).count()));
        let (mut roots, mut order) = (Vec::new(), vec![NONE; self.graph.vertex_count()]);
        for vertex in vertices {
            if annotated(vertex).any(|edge| order[edge.to as usize] == NONE) {
                order[vertex as usize] = roots.len() as u32;
                roots.push(vertex);
            }
        }
        (roots, order)
    }
}

#[derive(Clone, Copy)]
struct Label {
    distance: f64,
    /// The parent, and the path from there.
    from_parent: HalfEdge,
    /// The first vertex on its way from the root that is at some distance from it, or none.
    branch: u32,
    is_scanned: bool,
    /// Where the class of that way is in the tree's terms, once it has been needed.
    class: Option<(u32, u32)>,
}

const UNREACHED: Label = Label {
    distance: f64::INFINITY,
    from_parent: HalfEdge { to: NONE, label: NONE },
    branch: NONE,
    is_scanned: false,
    class: None,
};

/// A tree of shortest paths from one root at a time.
struct Tree {
    labels: Vec<Label>,
    touched: Vec<u32>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    terms: Vec<Term>,
    /// Space for the vertices whose classes are being found, and for sums.
    way: Vec<u32>,
    sums: [Vec<Term>; 2],
    work: Work,
}

impl Tree {
    fn new(count: usize) -> Self {
        let (touched, queue, terms, way, sums) = Default::default();
        Self { labels: vec![UNREACHED; count], touched, queue, terms, way, sums, work: 0 }
    }

    /// Grows the tree to half the greatest length, and tells the work. A cycle through an earlier root is that root's to
    /// find, so those are left out.
    fn grow(&mut self, round: &Round, root: u32, order: &[u32], found: &mut Candidates) -> Work {
        self.touched.drain(..).for_each(|vertex| self.labels[vertex as usize] = UNREACHED);
        self.terms.clear();
        self.work = 0;
        self.labels[root as usize] = Label { distance: 0.0, class: Some((0, 0)), ..UNREACHED };
        self.touched.push(root);
        self.queue.push(Reverse((0, root)));
        let (place, radius) = (order[root as usize], round.lengths.end / 2.0 * (1.0 + ROUNDING));
        while let Some(Reverse((_, from))) = self.queue.pop() {
            if std::mem::replace(&mut self.labels[from as usize].is_scanned, true) {
                continue;
            }
            let Label { distance, from_parent, branch, .. } = self.labels[from as usize];
            self.work += WORK_PER_VERTEX + WORK_PER_EDGE * round.graph.at(from).len() as Work;
            for &(edge, weight) in round.graph.at(from) {
                let (reached, other) = (distance + weight, &mut self.labels[edge.to as usize]);
                if other.is_scanned {
                    // A cycle within one branch is shorter than its walk from the root, and is found from one of its own vertices.
                    let (length, passes_root) = (reached + other.distance, branch != other.branch || branch == NONE);
                    if passes_root && round.lengths.contains(&length) && edge.label ^ 1 != from_parent.label {
                        self.close(round.annotations, (from, edge), length, place, found);
                    }
                } else if reached <= radius && reached < other.distance && order[edge.to as usize] > place {
                    if other.distance == f64::INFINITY {
                        self.touched.push(edge.to);
                    }
                    let starts_branch = branch == NONE && reached > ROUNDING * radius;
                    let (from_parent, branch) =
                        (HalfEdge { to: from, ..edge }, if starts_branch { edge.to } else { branch });
                    *other = Label { distance: reached, from_parent, branch, ..UNREACHED };
                    self.queue.push(Reverse((reached.to_bits(), edge.to)));
                }
            }
        }
        self.work
    }

    /// Keeps the cycle that a step closes with the tree, if it is the best so far in a nontrivial class.
    fn close(
        &mut self,
        annotations: &Annotations,
        step: (u32, HalfEdge),
        length: f64,
        place: u32,
        found: &mut Candidates,
    ) {
        let ((from, edge), origin) = (step, (place, step.1.label));
        let (there, back) = (self.class_of(annotations, from), self.class_of(annotations, edge.to));
        let (own, [way, class]) = (annotations.of(edge.label), &mut self.sums);
        if there == back && annotations.is_trivial(own) {
            return;
        }
        self.work += WORK_PER_TERM * (2 * there.len() + back.len()) as Work;
        add(way, &self.terms[there], own, edge.label % 2 == 1);
        if *way == self.terms[back.clone()] {
            return;
        }
        add(class, way, &self.terms[back], true);
        if annotations.is_trivial(class) {
            return;
        }
        if class[0].1 < 0 {
            class.iter_mut().for_each(|(_, value)| *value = -*value);
        }
        if found.get(class).is_none_or(|known| known.is_after(length, origin)) {
            let class = class.clone();
            let paths =
                self.way_to(from).chain([edge.label]).chain(self.way_to(edge.to).map(|path| path ^ 1)).collect();
            found.insert(class, Candidate { length, origin, paths });
        }
    }

    /// The paths from the root to a vertex, the last first.
    fn way_to(&self, vertex: u32) -> impl Iterator<Item = DirectedPath> + '_ {
        let step = |vertex: u32| Some(self.labels[vertex as usize].from_parent).filter(|edge| edge.to != NONE);
        std::iter::successors(step(vertex), move |edge| step(edge.to)).map(|edge| edge.label)
    }

    /// Where the class of the way from the root to a vertex is in the terms.
    fn class_of(&mut self, annotations: &Annotations, mut vertex: u32) -> Range<usize> {
        let (mut start, mut end) = loop {
            match self.labels[vertex as usize] {
                Label { class: Some(class), .. } => break class,
                Label { from_parent, .. } => self.way.push(std::mem::replace(&mut vertex, from_parent.to)),
            }
        };
        while let Some(vertex) = self.way.pop() {
            let label = &mut self.labels[vertex as usize];
            let (path, sum) = (label.from_parent.label, &mut self.sums[0]);
            if !annotations.of(path).is_empty() {
                add(sum, &self.terms[start as usize..end as usize], annotations.of(path), path % 2 == 1);
                start = self.terms.len() as u32;
                self.terms.extend_from_slice(sum);
                end = self.terms.len() as u32;
                self.work += WORK_PER_TERM * sum.len() as Work;
            }
            label.class = Some((start, end));
        }
        start as usize..end as usize
    }
}

/// Makes `sum` the first vector plus the second, or minus the second.
#[inline]
fn add(sum: &mut Vec<Term>, first: &[Term], second: &[Term], subtracts: bool) {
    sum.clear();
    let (sign, mut rest) = (if subtracts { -1 } else { 1 }, first);
    for &(coordinate, value) in second {
        let before = rest.iter().take_while(|term| term.0 < coordinate).count();
        sum.extend_from_slice(&rest[..before]);
        rest = &rest[before..];
        let mut value = sign * value;
        if let [(same, own), later @ ..] = rest
            && *same == coordinate
        {
            (value, rest) = (value + own, later);
        }
        if value != 0 {
            sum.push((coordinate, value));
        }
    }
    sum.extend_from_slice(rest);
}
