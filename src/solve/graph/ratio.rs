//! The loop of greatest *yield*, its credit over its weight, in one search of a listed graph.
//!
//! Arcs lower the potentials as in [`negative`](super::negative), with each weight times the best yield so far. A
//! cycle among the paths has a better one. That only makes the arcs dearer, so the search goes on where it is. It
//! suits credits that are spread over the graph: each pass takes the vertices in order, and no tree is kept up.

use super::negative::{STRETCH, Walk};
use super::{Arc, Weighted};
use crate::complex::Simplex;
use crate::solve::effort::Deadline;
use crate::solve::lp::pricing::ROUNDING;

const NONE: u32 = u32::MAX;

/// The last step of a vertex's path.
#[derive(Clone, Copy)]
struct Back {
    from: u32,
    arc: u32,
}

const ROOT: Back = Back { from: NONE, arc: NONE };

/// A set of vertices, which gives them up in order.
#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    #[inline]
    fn insert(&mut self, vertex: u32) {
        self.0[vertex as usize / 64] |= 1 << (vertex % 64);
    }

    #[inline]
    fn remove(&mut self, vertex: u32) {
        self.0[vertex as usize / 64] &= !(1 << (vertex % 64));
    }

    #[inline]
    fn contains(&self, vertex: u32) -> bool {
        self.0[vertex as usize / 64] >> (vertex % 64) & 1 == 1
    }

    fn drain(&mut self, mut visit: impl FnMut(u32)) {
        for (first, word) in (0..).step_by(64).zip(&mut self.0) {
            while *word != 0 {
                visit(first + word.trailing_zeros());
                *word &= *word - 1;
            }
        }
    }
}

/// The labels of a search.
#[derive(Default)]
pub(super) struct Sweep {
    potentials: Vec<f64>,
    backs: Vec<Back>,
    touched: Vec<u32>,
    /// By arc.
    credits: Vec<f64>,
    /// The vertices whose arcs may have credits, and the arcs that may.
    creditors: Bits,
    credited: Vec<Back>,
    /// The vertices that are lowered and not yet scanned.
    open: Bits,
    /// For each vertex, the last walk back that passed it, counted over all searches.
    visits: Vec<u64>,
    walks: u64,
}

/// A graph's `starts` and `arcs`.
type Lists<'a> = (&'a [usize], &'a [Weighted]);

/// The vertices whose arcs are fetched at a time.
const BATCH: usize = 64;

/// Brings the arcs of some vertices into the cache. With no branch between them, the misses overlap.
fn fetch((starts, arcs): Lists, vertices: &[u32]) {
    let ends = vertices.iter().flat_map(|&vertex| [starts[vertex as usize], starts[vertex as usize + 1] - 1]);
    std::hint::black_box(ends.fold(0, |all, at| all ^ arcs[at].0.to));
}

impl Sweep {
    /// Starts on the cochain that is the sum of these terms.
    pub(super) fn reset(&mut self, (starts, arcs): Lists, terms: impl Iterator<Item = (Simplex, f64)>) {
        self.credited.drain(..).for_each(|own| self.credits[own.arc as usize] = 0.0);
        self.credits.resize(arcs.len().max(self.credits.len()), 0.0);
        let count = starts.len().max(self.potentials.len());
        self.potentials.resize(count, 0.0);
        self.backs.resize(count, ROOT);
        self.visits.resize(count, 0);
        for set in [&mut self.creditors, &mut self.open] {
            set.0.clear();
            set.0.resize(starts.len().div_ceil(64), 0);
        }
        let both = |(edge, value): (Simplex, f64)| {
            let (a, b) = edge.ends();
            [(a, (b, edge.rank()), value), (b, (a, edge.rank()), -value)]
        };
        for (from, way, value) in terms.flat_map(both) {
            let mut places = starts[from as usize]..starts[from as usize + 1];
            let Some(arc) = places.find(|&at| (arcs[at].0.to, arcs[at].0.rank) == way) else { continue };
            self.credited.extend((self.credits[arc] == 0.0).then_some(Back { from, arc: arc as u32 }));
            self.credits[arc] += value;
            self.creditors.insert(from);
        }
    }

    /// The best loop that yields more than `least`, if there is one, and the most that any loop yields, up to
    /// [`STRETCH`]. That is not known if time runs out.
    pub(super) fn search(&mut self, graph: Lists, least: f64, deadline: Deadline) -> (Option<Walk>, Option<f64>) {
        for vertex in self.touched.drain(..) {
            (self.potentials[vertex as usize], self.backs[vertex as usize]) = (0.0, ROOT);
        }
        let mut noise = 0.0_f64;
        for &Back { from, arc } in &self.credited {
            let credit = self.credits[arc as usize];
            if !credit.is_finite() {
                return (None, None);
            }
            noise = noise.max(ROUNDING * credit);
            if credit > least * graph.1[arc as usize].1 {
                self.open.insert(from);
            }
        }
        let (mut best, mut most, mut pass, mut returns) = (None, least, Vec::new(), Vec::new());
        while !deadline.has_passed() {
            pass.clear();
            self.open.drain(|vertex| pass.push(vertex));
            if pass.is_empty() {
                return (best, Some(most));
            }
            for batch in pass.chunks(BATCH) {
                fetch(graph, batch);
                batch.iter().for_each(|&from| self.scan(graph, from, STRETCH * most, noise, &mut returns));
            }
            let earlier = self.walks;
            for vertex in returns.drain(..) {
                if let Some((better, walk)) = self.cycle_behind(graph.1, vertex, earlier).filter(|(own, _)| *own > most)
                {
                    (most, best) = (better, Some(walk));
                }
            }
        }
        (best, None)
    }

    /// Lowers the neighbours of a vertex. Each negative cycle comes back to a credit, and `returns` notes where one may have.
    #[inline]
    fn scan(&mut self, (starts, arcs): Lists, from: u32, price: f64, noise: f64, returns: &mut Vec<u32>) {
        self.open.remove(from);
        let (base, has_credits) = (self.potentials[from as usize], self.creditors.contains(from));
        let first = starts[from as usize];
        for (at, &(Arc { to, .. }, weight)) in (first..).zip(&arcs[first..starts[from as usize + 1]]) {
            let credit = if has_credits { self.credits[at] } else { 0.0 };
            let (reach, known) = (base + noise + price * weight - credit, &mut self.potentials[to as usize]);
            if reach < *known {
                self.touched.extend((std::mem::replace(known, reach) == 0.0).then_some(to));
                self.backs[to as usize] = Back { from, arc: at as u32 };
                self.open.insert(to);
                returns.extend((credit > noise && base < 0.0).then_some(to));
            }
        }
    }

    /// Opens the cycle that a vertex's path ends in, unless a walk after the `earlier` ones has led there. Gives its yield too.
    fn cycle_behind(&mut self, arcs: &[Weighted], mut vertex: u32, earlier: u64) -> Option<(f64, Walk)> {
        self.walks += 1;
        while *self.visits.get(vertex as usize)? <= earlier {
            (self.visits[vertex as usize], vertex) = (self.walks, self.backs[vertex as usize].from);
        }
        (self.visits[vertex as usize] == self.walks).then_some(())?;
        let last = std::mem::replace(&mut self.backs[vertex as usize], ROOT);
        let steps =
            std::iter::successors(Some(last), |step| (step.from != vertex).then(|| self.backs[step.from as usize]));
        let credit: f64 = steps.clone().map(|step| self.credits[step.arc as usize]).sum();
        let weight: f64 = steps.clone().map(|step| arcs[step.arc as usize].1).sum();
        Some((credit / weight, steps.map(|step| (step.from, arcs[step.arc as usize].0)).collect()))
    }
}
