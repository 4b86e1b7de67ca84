//! The lightest loop on which a cochain ψ is not zero, by Horton's method.
//!
//! Source: Horton, *A polynomial-time algorithm to find the shortest cycle basis of a graph* (1987).
//!
//! A cycle in whole numbers is a sum of simple loops whose weights add up to its own, so if ψ is not zero on it, it
//! weighs no less than that lightest loop. Dijkstra's algorithm from a *root* gives each vertex a *potential*, the sum of
//! ψ along its path. A closed walk through the root is the sum of the walks that its edges close with those paths, and none
//! of them is heavier. So the lightest one with ψ ≠ 0 is closed by an edge on which ψ is not the difference of the potentials.
//!
//! The roots come from one search that starts at all the ends of ψ's edges at once, with any potentials there. A loop with
//! ψ ≠ 0 has such an edge under those potentials too, and goes from both its ends to a start. So only the edges for which
//! that is light enough need a root. They are few if the potentials tell the two sides of ψ apart.
//!
//! A loop is found from the first root on it, so each search leaves out the roots before its own. Weights are rounded
//! down to whole multiples of one power of two, and potentials are exact.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, MutexGuard, PoisonError};

use num_rational::BigRational;
use num_traits::ToPrimitive;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::graph::WeightedGraph;
use crate::check::complex::Chain;
use crate::check::number::{Number, ZERO};
use crate::check::stated::leave_if_stopped;

/// The binary digits of the ceiling in fixed point. A few such numbers add up within a `u64`.
const DIGITS: i32 = 60;

pub(super) struct LoopSearch<'a> {
    /// It reaches at least as far as the last horizon of a proof by search.
    graph: &'a WeightedGraph,
    /// One for each thread.
    trees: Vec<Mutex<Tree>>,
}

impl<'a> LoopSearch<'a> {
    pub(super) fn new(graph: &'a WeightedGraph) -> Self {
        Self { graph, trees: (0..rayon::current_num_threads()).map(|_| Mutex::default()).collect() }
    }

    /// The weight of the lightest loop up to the rank `horizon` on which `psi` is not zero, or `ceiling` if that is less.
    /// Only weights below 2⁻⁷ of the ceiling are rounded, each by at most 2⁻⁵⁹ of it. No weight may be negative.
    pub(super) fn least_weight(&self, psi: &Chain, horizon: u32, ceiling: &BigRational) -> BigRational {
        let exponent = (DIGITS - (ceiling.numer().bits() as i32 - ceiling.denom().bits() as i32)).clamp(-1000, 1000);
        let exact_scale = BigRational::from_integer(2.into()).pow(exponent);
        let mut problem = Problem {
            graph: self.graph,
            horizon,
            scale: exact_scale.to_f64().expect("a float holds this power of two"),
            psi: psi.iter().map(|(edge, value)| ([edge.vertices[0], edge.vertices[1]], value)).collect(),
            sides: sides(psi),
            is_cleared: FxHashMap::default(),
            least: AtomicU64::new((ceiling * &exact_scale).to_integer().to_u64().unwrap_or(1 << DIGITS)),
        };
        let roots = problem.roots(&mut self.tree());
        problem.is_cleared = roots.iter().map(|&root| (root, AtomicBool::new(false))).collect();
        roots.par_iter().for_each(|&root| problem.search_from(root, &mut self.tree()));
        BigRational::from_integer(problem.least.into_inner().into()) / exact_scale
    }

    /// That of this thread, emptied.
    fn tree(&self) -> MutexGuard<'_, Tree> {
        let own = &self.trees[rayon::current_thread_index().unwrap_or(0) % self.trees.len()];
        let mut tree = own.lock().unwrap_or_else(PoisonError::into_inner);
        tree.labels.clear();
        tree.queue.clear();
        tree.places.resize(self.graph.count(), 0);
        tree
    }
}

/// A potential for each end of ψ's edges: 0 at the end from which ψ rises, and as far as they agree, that rise at the other.
fn sides(psi: &Chain) -> FxHashMap<u32, Number> {
    let mut sides = FxHashMap::default();
    for (edge, value) in psi {
        let low = usize::from(value.is_negative());
        sides.entry(edge.vertices[low]).or_insert(ZERO);
        sides.insert(edge.vertices[1 - low], value.negated_if(value.is_negative()));
    }
    sides
}

/// What the searches for one cochain share.
struct Problem<'a> {
    graph: &'a WeightedGraph,
    horizon: u32,
    /// The power of two that takes a weight to fixed point.
    scale: f64,
    /// By the ascending ends of an edge.
    psi: FxHashMap<[u32; 2], &'a Number>,
    sides: FxHashMap<u32, Number>,
    /// For each root, whether the search from an earlier one has shown that it is on no lighter loop.
    is_cleared: FxHashMap<u32, AtomicBool>,
    /// The least weight so far.
    least: AtomicU64,
}

struct Label {
    vertex: u32,
    is_root: bool,
    /// Whether an edge of ψ ends here.
    is_on_psi: bool,
    is_settled: bool,
    distance: u64,
    potential: Number,
}

/// The state of Dijkstra's algorithm, whose memory serves many searches.
#[derive(Default)]
struct Tree {
    labels: Vec<Label>,
    /// For each vertex, the place of its label. It counts only if the label there names the vertex, so it is never cleared.
    places: Vec<u32>,
    /// Distances, with the places of their labels.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Tree {
    fn place_of(&self, vertex: u32) -> Option<usize> {
        let place = self.places[vertex as usize] as usize;
        if self.labels.get(place)?.vertex == vertex { Some(place) } else { None }
    }

    fn reach(&mut self, place: usize, distance: u64, potential: Number) {
        (self.labels[place].distance, self.labels[place].potential) = (distance, potential);
        self.queue.push(Reverse((distance, place as u32)));
    }
}

impl Problem<'_> {
    /// Labels a vertex that no path reaches yet, and gives the place of the label.
    fn label(&self, tree: &mut Tree, vertex: u32) -> usize {
        let (is_root, is_on_psi) = (self.is_cleared.contains_key(&vertex), self.sides.contains_key(&vertex));
        tree.places[vertex as usize] = tree.labels.len() as u32;
        tree.labels.push(Label { vertex, is_root, is_on_psi, is_settled: false, distance: u64::MAX, potential: ZERO });
        tree.labels.len() - 1
    }

    /// Grows the tree to half of `limit`, with no root before `first`. Calls `closes(end, weight)` for each edge on which ψ
    /// is not the difference of the potentials, if with the paths to its ends it weighs less than the limit. That gives
    /// the limit from then on, and the last is returned.
    fn grow(&self, tree: &mut Tree, first: u32, mut limit: u64, mut closes: impl FnMut(u32, u64) -> u64) -> u64 {
        leave_if_stopped();
        let least = self.least.load(Relaxed);
        while let Some(Reverse((distance, tail))) = tree.queue.pop()
            && 2 * distance < limit
        {
            let tail = tail as usize;
            if std::mem::replace(&mut tree.labels[tail].is_settled, true) {
                continue;
            }
            for arc in self.graph.arcs_from(tree.labels[tail].vertex, self.horizon) {
                let weight = (arc.weight * self.scale) as u64;
                if weight >= least {
                    continue;
                }
                let head = tree.place_of(arc.head).unwrap_or_else(|| self.label(tree, arc.head));
                let (from, to, distance) = (&tree.labels[tail], &tree.labels[head], distance + weight);
                if to.is_settled {
                    if distance + to.distance < limit && self.potential_along(from, to) != to.potential {
                        limit = closes(from.vertex.min(to.vertex), distance + to.distance);
                    }
                } else if distance < to.distance && !(to.is_root && to.vertex < first) {
                    tree.reach(head, distance, self.potential_along(from, to));
                }
            }
        }
        limit
    }

    /// Vertices of which each loop with ψ ≠ 0 that is lighter than `least` has one, ascending.
    fn roots(&self, tree: &mut Tree) -> Vec<u32> {
        for (&end, side) in &self.sides {
            let place = self.label(tree, end);
            tree.reach(place, 0, side.clone());
        }
        let (least, mut roots) = (self.least.load(Relaxed), Vec::new());
        self.grow(tree, 0, least, |end, _| {
            roots.push(end);
            least
        });
        roots.sort_unstable();
        roots.dedup();
        roots
    }

    /// Lowers `least` to the weight of the lightest closed walk through `root` with ψ ≠ 0.
    ///
    /// If no such walk weighs less than W, no loop through a vertex at the distance d weighs less than W − 2d. So the
    /// search goes half as far again as it must, and that clears the later roots near this one.
    fn search_from(&self, root: u32, tree: &mut Tree) {
        if self.is_cleared[&root].load(Relaxed) {
            return;
        }
        let (least, place) = (self.least.load(Relaxed), self.label(tree, root));
        tree.reach(place, 0, ZERO);
        let lightest = self.grow(tree, root, least + least / 2, |_, weight| weight);
        let least = self.least.fetch_min(lightest, Relaxed).min(lightest);
        for label in tree.labels.iter().filter(|label| label.is_root && label.is_settled) {
            if least + 2 * label.distance <= lightest {
                self.is_cleared[&label.vertex].store(true, Relaxed);
            }
        }
    }

    /// The potential of `from`, plus ψ on the edge from there to `to`.
    fn potential_along(&self, from: &Label, to: &Label) -> Number {
        let (low, high) = if from.vertex < to.vertex { (from, to) } else { (to, from) };
        if low.is_on_psi
            && high.is_on_psi
            && let Some(value) = self.psi.get(&[low.vertex, high.vertex])
        {
            return from.potential.plus(&value.negated_if(from.vertex > to.vertex));
        }
        from.potential.clone()
    }
}
