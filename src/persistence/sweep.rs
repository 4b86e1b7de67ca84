//! The incremental cohomology algorithm of de Silva, Morozov and Vejdemo-Johansson (2011), on
//! [annotations](super::annotations). It finishes the long columns of a flag complex together, in one *sweep* over the
//! [candidates](super::lunes) for deaths.
//!
//! The invariant is that each live cochain is a cocycle of all the simplices that have been passed. At a candidate that
//! is in an apparent pair, the values on its last facet follow from those on the others. At any other candidate on
//! which some coboundary is not zero, the youngest of those cochains dies, and is subtracted from the rest. No other
//! cofacet is looked at, so the cost is that of the candidates, however large the cochains grow.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::annotations::{Annotations, Sum, Values};
use super::apparent::apparent_facet;
use super::bits::BitGraph;
use super::column::Column;
use super::lunes::{APPARENT, Lunes, simplex_of};
use crate::complex::{Chain, Complex, Index, Rank, Simplex};
use crate::exact::Rational;
use crate::observer::{Observer, leave_if_stopped};

/// The bit sets of a thread may take this many bytes, or `BYTES_PER_EDGE` if that is more. A graph
/// too sparse for that has thin cocycles, which cost little without a sweep.
const FREE_BYTES: usize = 1 << 25;
const BYTES_PER_EDGE: usize = 64;

/// The candidates of one rank are sorted, and so must fit in memory.
const MOST_TIED_SIMPLICES: f64 = 2e7;

/// The words of candidates that a thread makes at a time: enough to be worth a task, and still in its cache.
const STRETCH_WORDS: usize = 1 << 15;
const STRETCHES_PER_THREAD: usize = 8;

/// The edges of a stretch near the start of the filtration.
const SHORT_STRETCH: usize = 256;

/// The edges whose critical simplices a thread lists at a time.
const SELECTION_EDGES: usize = 256;

/// What a sweep is over.
pub(super) struct Sweep<'a> {
    complex: &'a Complex<'a>,
    edges: &'a [[u32; 3]],
    dim: usize,
    /// About how many simplices of that dimension there are.
    simplices: usize,
}

impl<'a> Sweep<'a> {
    /// `None` if the complex is no flag complex, or a sweep would take too much memory.
    pub(super) fn plan(complex: &'a Complex<'a>, dim: usize) -> Option<Self> {
        let Index::Flag(index) = &complex.index else { return None };
        let (edges, vertex_count) = (index.edges(), complex.filtration.vertex_count);
        if 64 * vertex_count * BitGraph::width(vertex_count) > FREE_BYTES.max(BYTES_PER_EDGE * edges.len()) {
            return None;
        }
        let sweep = Self { complex, edges, dim, simplices: index.estimate_count(dim) };
        let is_crowded = |&[rank, ..]: &[u32; 3]| {
            sweep.simplices_before(rank + 1) - sweep.simplices_before(rank) > MOST_TIED_SIMPLICES
        };
        (!edges.iter().step_by(edges.len() / 1024 + 1).any(is_crowded)).then_some(sweep)
    }

    fn edges_before(&self, rank: Rank) -> usize {
        self.edges.partition_point(|edge| edge[0] < rank)
    }

    /// An estimate: the number of k-simplices goes as the k-th power of the number of edges.
    fn simplices_before(&self, rank: Rank) -> f64 {
        self.simplices as f64 * (self.edges_before(rank) as f64 / self.edges.len() as f64).powi(self.dim as i32)
    }

    /// The work of sweeping twice as many simplices as come before `rank`, in the units of
    /// [`Coboundary::work`](super::coboundary::Coboundary).
    pub(super) fn work_past(&self, rank: Rank) -> f64 {
        let width = BitGraph::width(self.complex.filtration.vertex_count) as f64;
        (2.0 * self.simplices_before(rank)).min(self.simplices as f64) * (4.0 + width) / 16.0
    }

    /// The simplices of the sweep's dimension, 2 or more, that pass `keep`, ascending. Those in an
    /// apparent pair must not pass, and most of them are never tested.
    pub(super) fn select(&self, keep: impl Fn(Simplex) -> bool + Sync) -> Vec<Simplex> {
        let (vertex_count, next) = (self.complex.filtration.vertex_count, AtomicUsize::new(0));
        let stretches = self.stretches(0, SELECTION_EDGES, usize::MAX);
        let work = |_| {
            let (mut lunes, mut kept) =
                (Lunes::new(self.edges, vertex_count, self.dim - 1).with_all_critical(), Vec::new());
            while let Some(stretch) = stretches.get(next.fetch_add(1, Relaxed)) {
                leave_if_stopped();
                let candidates = lunes.candidates(stretch.clone());
                let unmarked = candidates.chunks_exact(self.dim + 2).filter(|row| row[self.dim + 1] & APPARENT == 0);
                kept.extend(unmarked.map(|row| simplex_of(row[0], &row[1..])).filter(|&simplex| keep(simplex)));
            }
            kept
        };
        let mut kept: Vec<Simplex> = (0..rayon::current_num_threads()).into_par_iter().flat_map_iter(work).collect();
        kept.par_sort_unstable();
        kept
    }

    /// Reduces the `open` columns from their start, and with them any that lose a pivot to them.
    pub(super) fn finish(
        &self,
        columns: &mut [Column],
        owners: &FxHashMap<Simplex, usize>,
        open: &[usize],
        observer: &dyn Observer,
    ) {
        let (vertex_count, threads) = (self.complex.filtration.vertex_count, rayon::current_num_threads());
        let mut live = LiveCocycles::new(self.complex, columns, owners, open);
        let mut lunes: Vec<Lunes> = (0..threads).map(|_| Lunes::new(self.edges, vertex_count, self.dim)).collect();
        let first_birth = open.iter().map(|&at| columns[at].simplex.rank()).min().unwrap_or(Rank::MAX);
        let (mut position, mut size) = (self.edges_before(first_birth), 1);
        observer.begin(&format!("long bars of H{}", self.dim), self.edges.len() - position);
        let mut batch: Vec<Vec<u32>> = Vec::new();
        while !live.columns.is_empty() && (position < self.edges.len() || !batch.is_empty()) {
            let stretches = self.stretches(position, size, STRETCHES_PER_THREAD * threads);
            let is_over = AtomicBool::new(false);
            let pass = || {
                live.pass_all(&batch, self.dim);
                is_over.store(live.columns.is_empty(), Relaxed);
            };
            batch = rayon::join(pass, || candidates_of(&mut lunes, &stretches, &is_over)).1;
            let edges = stretches.iter().map(Range::len).sum::<usize>();
            let words = batch.iter().map(Vec::len).sum::<usize>();
            // The last batch is made in vain, so it is kept small beside the edges before it.
            let most_edges = (4 * size).min(SHORT_STRETCH.max(position / (4 * STRETCHES_PER_THREAD * threads)));
            (position, size) = (position + edges, (STRETCH_WORDS * edges / words.max(1)).clamp(1, most_edges));
            observer.advance(edges);
        }
        for (at, column) in live.finish() {
            columns[at] = column;
        }
    }

    /// Up to `count` stretches of whole ranks from `start` on, each of at least `size` edges.
    fn stretches(&self, mut start: usize, size: usize, count: usize) -> Vec<Range<usize>> {
        let next = || {
            let last = self.edges[start..].iter().take(size).next_back()?;
            let end = self.edges_before(last[0] + 1);
            Some(std::mem::replace(&mut start, end)..end)
        };
        std::iter::from_fn(next).take(count).collect()
    }
}

/// The candidates of each stretch, until the sweep `is_over`. Stretches are handed out in order, as a graph only grows.
fn candidates_of(lunes: &mut [Lunes], stretches: &[Range<usize>], is_over: &AtomicBool) -> Vec<Vec<u32>> {
    let next = AtomicUsize::new(0);
    let take = || {
        let at = next.fetch_add(1, Relaxed);
        if at < stretches.len() && !is_over.load(Relaxed) { Some(at) } else { None }
    };
    let work = |lunes: &mut Lunes| -> Vec<_> {
        std::iter::from_fn(take).map(|at| (at, lunes.candidates(stretches[at].clone()))).collect()
    };
    let mut made: Vec<(usize, Vec<u32>)> = lunes.par_iter_mut().with_max_len(1).flat_map_iter(work).collect();
    made.sort_unstable_by_key(|(at, _)| *at);
    made.into_iter().map(|(_, candidates)| candidates).collect()
}

/// A column that has left the sweep: its number, its terms in no order, and its pivot and leading coefficient.
type Ended = (usize, Vec<(Simplex, Rational)>, Option<(Simplex, Rational)>);

/// The cochains that are cocycles of all the candidates passed.
struct LiveCocycles<'a> {
    complex: &'a Complex<'a>,
    settled: &'a [Column],
    owners: &'a FxHashMap<Simplex, usize>,
    annotations: Annotations,
    columns: rustc_hash::FxHashSet<usize>,
    ended: Vec<Ended>,
}

impl<'a> LiveCocycles<'a> {
    fn new(
        complex: &'a Complex<'a>,
        settled: &'a [Column],
        owners: &'a FxHashMap<Simplex, usize>,
        open: &[usize],
    ) -> Self {
        let mut annotations = Annotations::new(complex.filtration.vertex_count);
        open.iter().for_each(|&at| annotations.insert(at, &Chain::unit(settled[at].simplex)));
        Self { complex, settled, owners, annotations, columns: open.iter().copied().collect(), ended: Vec::new() }
    }

    /// Passes the candidates of some stretches, while any cochain is live.
    fn pass_all(&mut self, batch: &[Vec<u32>], dim: usize) {
        for candidates in batch {
            if self.columns.is_empty() {
                return;
            } else if dim == 1 {
                // The same at a fixed width, which unrolls the loops over vertices.
                candidates.as_chunks::<4>().0.iter().for_each(|row| self.pass(row));
            } else {
                candidates.chunks_exact(dim + 3).for_each(|row| self.pass(row));
            }
        }
    }

    #[inline(always)]
    fn pass(&mut self, candidate: &[u32]) {
        if let Some(sum) = self.annotations.coboundaries(&candidate[1..]) {
            self.cancel(candidate[0], &candidate[1..], sum);
        }
    }

    /// Makes every coboundary zero on this candidate.
    fn cancel(&mut self, rank: Rank, vertices: &[u32], sum: Sum) {
        if let Some((&apex, others)) = vertices.split_last().filter(|(apex, _)| *apex & APPARENT != 0) {
            let position = others.iter().filter(|&&other| other < apex & !APPARENT).count();
            return self.annotations.set(simplex_of(rank, others), sum, position % 2 == 0);
        }
        let candidate = simplex_of(rank, vertices);
        match apparent_facet(self.complex, candidate) {
            Some((facet, negative)) => self.annotations.set(facet, sum, !negative),
            None => self.end_youngest(candidate, self.annotations.values(sum)),
        }
    }

    fn end_youngest(&mut self, candidate: Simplex, mut values: Values) {
        if let Some(&owner) = self.owners.get(&candidate) {
            self.annotations.insert(owner, &self.settled[owner].cochain);
            self.columns.insert(owner);
            values = values.plus(&self.settled[owner].leading, &Values::unit(owner));
        }
        let (youngest, leading) = values.last().cloned().expect("some coboundary is not zero");
        let terms = self.annotations.remove(youngest, &values.scaled(&leading.recip()));
        self.columns.remove(&youngest);
        self.ended.push((youngest, terms, Some((candidate, leading))));
    }

    fn finish(mut self) -> Vec<(usize, Column)> {
        for at in self.columns {
            self.ended.push((at, self.annotations.remove(at, &Values::unit(at)), None));
        }
        let column = |(at, mut terms, entry): Ended| {
            terms.par_sort_by_key(|(simplex, _)| *simplex);
            (at, Column::new(self.settled[at].simplex, terms.into_iter().collect(), entry))
        };
        self.ended.into_par_iter().map(column).collect()
    }
}
