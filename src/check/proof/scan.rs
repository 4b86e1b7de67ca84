//! Looks through the coboundary of a cochain of whole numbers, without listing the complex.
//!
//! Only a cofacet of a simplex f of the cochain can have a dual activity δy, and it is met from the f of
//! greatest |y|. With `v ∗ r` for the simplex r with v put first,
//!
//! ```text
//! δy(v ∗ f) = y(f) − Σ (−1)^i y(v ∗ (f without vertex i)),
//! ```
//!
//! so the activities of all cofacets of f are a sum of rows, one for each of its own facets, the *ridges*.

use std::sync::Mutex;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::WeightedGraph;
use crate::check::complex::{Complex, RankedCell, Vertices, with_apex};
use crate::check::edges::{ABSENT, Edges};
use crate::check::grid::{Grid, Place};

/// Values below this in size keep the sum over the facets of any simplex, and a limit, in an `i64`.
pub(super) const GREATEST_VALUE: i64 = 1 << 57;

/// The simplices that a thread takes at a time.
const BATCH: usize = 256;

/// The apexes that are tested together, with no branch between them.
const LANES: usize = 32;

/// What a caller wants to see of the cofacets of a simplex.
pub(super) struct ScanLimits {
    /// Those up to this rank,
    pub last: u32,
    /// whose activity exceeds this in size.
    pub threshold: i64,
}

pub(super) struct Scanner<'a> {
    complex: &'a Complex<'a>,
    /// Rows of zeros, so that a small cochain in a large complex costs little.
    blanks: Mutex<Vec<Vec<i64>>>,
}

/// `y(v ∗ ridge)` for each vertex v.
#[derive(Default)]
struct Star {
    entries: Vec<(u32, i64)>,
    /// The same by vertex, if the entries are many; otherwise empty.
    row: Vec<i64>,
}

/// A borrowed row of zeros, with one small star written on it.
struct ScratchRow<'a> {
    row: Vec<i64>,
    shown: &'a [(u32, i64)],
}

impl<'a> ScratchRow<'a> {
    fn show(&mut self, entries: &'a [(u32, i64)]) {
        if !std::ptr::eq(self.shown, entries) {
            self.shown.iter().for_each(|&(vertex, _)| self.row[vertex as usize] = 0);
            entries.iter().for_each(|&(vertex, value)| self.row[vertex as usize] = value);
            self.shown = entries;
        }
    }
}

impl<'a> Scanner<'a> {
    pub(super) fn new(complex: &'a Complex<'a>) -> Self {
        Self { complex, blanks: Mutex::default() }
    }

    /// A cofacet within `limits` for which `offends(cofacet, |δy|)`, with that activity. It is the
    /// same one on any number of threads. The simplices of `cochain` must be distinct, and in the complex.
    pub(super) fn find(
        &self,
        cochain: &[(RankedCell, i64)],
        limits: impl Fn(&RankedCell, i64) -> Option<ScanLimits> + Sync,
        offends: impl Fn(&RankedCell, i64) -> bool + Sync,
    ) -> Option<(RankedCell, i64)> {
        if let Some(grid) = &self.complex.grid {
            return find_among_cubes(grid, cochain, limits, offends);
        }
        let (size, count) = (cochain.first()?.0.vertices.len(), self.complex.count);
        let (stars, ridges) = stars(cochain, count);
        let blanks = || self.blanks.lock().expect("no thread fails while it holds the rows");
        cochain.par_chunks(BATCH).zip(ridges.par_chunks(BATCH * size)).find_map_first(|(batch, ridges)| {
            let scratch_row = |_| ScratchRow { row: blanks().pop().unwrap_or_else(|| vec![0; count]), shown: &[] };
            let mut scratch_rows: Vec<ScratchRow> = (0..size).map(scratch_row).collect();
            let found = batch.iter().zip(ridges.chunks(size)).find_map(|((cell, value), ridges)| {
                let limits =
                    limits(cell, value.abs()).filter(|limits| limits.threshold < value.abs() * (size as i64 + 1))?;
                let rows =
                    scratch_rows.iter_mut().zip(ridges).map(|(scratch_row, &ridge)| match &stars[ridge as usize] {
                        Star { entries, row } if row.is_empty() => {
                            scratch_row.show(entries);
                            &scratch_row.row[..]
                        }
                        star => &star.row[..],
                    });
                self.around(cell, *value, &rows.collect::<SmallVec<[_; 4]>>(), &limits, &offends)
            });
            scratch_rows.iter_mut().for_each(|scratch_row| scratch_row.show(&[]));
            blanks().extend(scratch_rows.into_iter().map(|scratch_row| scratch_row.row));
            found
        })
    }

    /// The same for a cochain on the vertices, among the edges of `graph` up to the rank `last`. An edge is passed over
    /// if its activity is below `scale` times its weight by far more than floats can err.
    pub(super) fn find_among_edges(
        &self,
        graph: &WeightedGraph,
        cochain: &[(RankedCell, i64)],
        last: u32,
        scale: f64,
        offends: impl Fn(&RankedCell, i64) -> bool,
    ) -> Option<(RankedCell, i64)> {
        let blanks = || self.blanks.lock().expect("no thread fails while it holds the rows");
        let mut row = blanks().pop().unwrap_or_else(|| vec![0; self.complex.count]);
        cochain.iter().for_each(|(vertex, value)| row[vertex.vertices[0] as usize] = *value);
        let found = cochain.iter().find_map(|(vertex, value)| {
            graph.arcs_from(vertex.vertices[0], last).find_map(|arc| {
                let activity = (value - row[arc.head as usize]).abs();
                if activity == 0 || activity as f64 * (1.0 + 1e-9) < arc.weight * scale {
                    return None;
                }
                let edge = RankedCell::simplex(arc.rank, with_apex(&vertex.vertices, arc.head));
                if offends(&edge, activity) { Some((edge, activity)) } else { None }
            })
        });
        cochain.iter().for_each(|(vertex, _)| row[vertex.vertices[0] as usize] = 0);
        blanks().push(row);
        found
    }

    fn around(
        &self,
        cell: &RankedCell,
        value: i64,
        rows: &[&[i64]],
        limits: &ScanLimits,
        offends: impl Fn(&RankedCell, i64) -> bool,
    ) -> Option<(RankedCell, i64)> {
        let mut found = None;
        let mut look = |apex: u32, joined: u32| {
            let others = rows.iter().enumerate().map(|(at, row)| row[apex as usize] * [1, -1][at % 2]);
            let activity = (value - others.clone().sum::<i64>()).abs();
            if activity > limits.threshold
                && found.is_none()
                && others.into_iter().all(|other| other.abs() <= value.abs())
            {
                let cofacet = self.complex.cofacet(cell, apex, joined).filter(|cofacet| cofacet.rank <= limits.last);
                found = cofacet.filter(|cofacet| offends(cofacet, activity)).map(|cofacet| (cofacet, activity));
            }
        };
        match &self.complex.edge_ranks {
            Edges::Matrix { count, ranks } => {
                let ranks: SmallVec<[_; 4]> =
                    cell.vertices.iter().map(|&v| &ranks[v as usize * count..][..*count]).collect();
                scan_apexes(&ranks, rows, value, limits, &mut look);
            }
            lists => lists.each_apex(&cell.vertices, limits.last, look),
        }
        found
    }
}

/// A cube has few cofacets, and no apexes, so each activity is summed.
fn find_among_cubes(
    grid: &Grid,
    cochain: &[(RankedCell, i64)],
    limits: impl Fn(&RankedCell, i64) -> Option<ScanLimits> + Sync,
    offends: impl Fn(&RankedCell, i64) -> bool + Sync,
) -> Option<(RankedCell, i64)> {
    let values: FxHashMap<usize, i64> =
        cochain.iter().map(|(cube, value)| (grid.index(grid.place(&cube.vertices)), *value)).collect();
    let activity = |cube: Place| {
        let term = |(way, facet)| {
            let value = *values.get(&grid.index(facet))?;
            Some(if grid.is_negative(cube, way) { -value } else { value })
        };
        grid.facets(cube).filter_map(term).sum::<i64>().abs()
    };
    cochain.par_iter().with_min_len(BATCH).find_map_first(|(cube, value)| {
        let ScanLimits { last, threshold } = limits(cube, value.abs())?;
        let cofacets = grid.cofacets(grid.place(&cube.vertices)).filter(|&(_, place)| grid.rank(place) <= last);
        let active = cofacets.map(|(_, place)| (place, activity(place))).filter(|(_, activity)| *activity > threshold);
        let mut named = active.map(|(place, activity)| (RankedCell::cube(grid, place), activity));
        named.find(|(cofacet, activity)| offends(cofacet, *activity))
    })
}

/// The star of each ridge, and for each simplex the numbers of its ridges.
fn stars(cochain: &[(RankedCell, i64)], count: usize) -> (Vec<Star>, Vec<u32>) {
    let (mut stars, mut ridges): (Vec<Star>, Vec<u32>) = Default::default();
    let mut numbers: FxHashMap<Vertices, u32> = FxHashMap::default();
    for (cell, value) in cochain {
        for at in 0..cell.vertices.len() {
            let mut ridge = Vertices::from_slice(&cell.vertices);
            let vertex = ridge.remove(at);
            let number = *numbers.entry(ridge).or_insert(stars.len() as u32);
            stars.resize_with(numbers.len(), Star::default);
            stars[number as usize].entries.push((vertex, value * [1, -1][at % 2]));
            ridges.push(number);
        }
    }
    // Writing out such a star for each of its simplices would cost more than reading it.
    for star in stars.iter_mut().filter(|star| 16 * star.entries.len() > count) {
        star.row = vec![0; count];
        star.entries.iter().for_each(|&(vertex, value)| star.row[vertex as usize] = value);
    }
    (stars, ridges)
}

/// Calls `look(apex, rank)` for each apex within the limits, from rows of a matrix of ranks.
fn scan_apexes(ranks: &[&[u32]], rows: &[&[i64]], value: i64, limits: &ScanLimits, look: &mut impl FnMut(u32, u32)) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn wide(ranks: &[&[u32]], rows: &[&[i64]], value: i64, limits: &ScanLimits, look: &mut impl FnMut(u32, u32)) {
            scan_apexes_in_lanes(ranks, rows, value, limits, look);
        }
        // SAFETY: the processor has AVX2, which is all that `wide` needs. It is the plain code, in wider registers.
        return unsafe { wide(ranks, rows, value, limits, look) };
    }
    scan_apexes_in_lanes(ranks, rows, value, limits, look);
}

#[inline(always)]
fn scan_apexes_in_lanes(
    ranks: &[&[u32]],
    rows: &[&[i64]],
    value: i64,
    limits: &ScanLimits,
    look: &mut impl FnMut(u32, u32),
) {
    let (count, last) = (ranks[0].len(), limits.last.min(ABSENT - 1));
    let whole = count - count % LANES;
    for start in (0..whole).step_by(LANES) {
        let mut joined = [0; LANES];
        for row in ranks {
            joined.iter_mut().zip(&row[start..start + LANES]).for_each(|(rank, &its)| *rank = its.max(*rank));
        }
        if joined.iter().fold(ABSENT, |least, &rank| least.min(rank)) > last {
            continue;
        }
        let mut activities = [value; LANES];
        for (at, row) in rows.iter().enumerate() {
            let terms = activities.iter_mut().zip(&row[start..start + LANES]);
            match at % 2 {
                0 => terms.for_each(|(activity, its)| *activity -= its),
                _ => terms.for_each(|(activity, its)| *activity += its),
            }
        }
        let is_hit = |lane: usize| (joined[lane] <= last) & (activities[lane].abs() > limits.threshold);
        let mut hits = (0..LANES).fold(0_u32, |hits, lane| hits | u32::from(is_hit(lane)) << lane);
        while hits != 0 {
            look(start as u32 + hits.trailing_zeros(), joined[hits.trailing_zeros() as usize]);
            hits &= hits - 1;
        }
    }
    for apex in whole..count {
        let joined = ranks.iter().fold(0, |rank, row| row[apex].max(rank));
        if joined <= last {
            look(apex as u32, joined);
        }
    }
}
