//! The exact scores of whole duals, on every column that has one.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::coboundary;
use super::units::{GREATEST, Whole};
use crate::complex::{Chain, Simplex, Weight};
use crate::program::{Program, Row};

/// The duals of the facets that share a ridge, by the vertex that each adds to it, signed as if
/// that came first.
enum Fan {
    /// A value for every vertex.
    Full(Vec<i64>),
    /// By ascending vertex.
    Few(Vec<(u32, i64)>),
}

impl Fan {
    #[inline]
    fn at(&self, vertex: u32) -> i64 {
        match self {
            Self::Full(values) => values[vertex as usize],
            Self::Few(terms) => terms.binary_search_by_key(&vertex, |term| term.0).map_or(0, |at| terms[at].1),
        }
    }
}

pub(super) struct Scores<'a> {
    program: &'a Program<'a>,
    facets: Vec<(Simplex, i64)>,
    /// By the ridge with a vertex 0 put first, which spares the empty ridge a case of its own.
    fans: FxHashMap<Simplex, Fan>,
    /// The columns that a side row acts on, in order, each with no less than the size of its score.
    direct: Vec<(Simplex, f64)>,
}

fn ridge_of(facet: Simplex, without: usize) -> Simplex {
    let mut vertices = SmallVec::<[u32; 16]>::from_slice(&facet.vertices());
    vertices[..=without].rotate_right(1);
    vertices[0] = 0;
    Simplex::new(0, &vertices)
}

/// The least float that is no less than a size.
#[inline]
fn float_above(size: u64) -> f64 {
    if size < 1 << f64::MANTISSA_DIGITS { size as i64 as f64 } else { (size as f64).next_up() }
}

impl<'a> Scores<'a> {
    /// `None` if a dual is too large for a proof.
    pub(super) fn new(program: &'a Program<'a>, whole: &Whole) -> Option<Self> {
        let mut terms = Vec::with_capacity(whole.len());
        for (row, value) in whole {
            match *row {
                Row::Facet(facet) => terms.push((facet, value.clone())),
                Row::Side(id) => terms.extend(program.side(id).iter().map(|(cell, share)| (*cell, value * share))),
            }
        }
        let (mut facets, mut direct) = (Vec::new(), Vec::new());
        for (cell, value) in &terms.into_iter().collect::<Chain>() {
            if cell.dim() < program.dim {
                facets.push((*cell, value.to_integer().filter(|value| value.unsigned_abs() < GREATEST)?));
            } else {
                let score = &coboundary(program, whole, *cell) + value;
                let inexact = || score.to_f64().abs() * (1.0 + 4.0 * f64::EPSILON);
                direct
                    .push((*cell, score.to_integer().map_or_else(inexact, |score| float_above(score.unsigned_abs()))));
            }
        }
        Some(Self { program, fans: fans(&facets, program.complex.filtration.vertex_count), facets, direct })
    }

    /// The least scale from `floor` up at which no column scores above its weight, if there is one.
    pub(super) fn least_scale(&self, floor: f64) -> Option<f64> {
        // Positive floats are ordered as their bits are.
        let scale = AtomicU64::new(floor.to_bits());
        self.select(floor * self.least_weight(), |size, weight| {
            if size >= f64::from_bits(scale.load(Relaxed)) * weight && size > 0.0 {
                let ratio = size / weight.abs();
                let is_short = ratio.mul_add(weight, -size) < 0.0;
                scale.fetch_max(if is_short { ratio.next_up() } else { ratio }.to_bits(), Relaxed);
            }
            false
        });
        Some(f64::from_bits(scale.into_inner())).filter(|scale| scale.is_finite())
    }

    /// The columns with a dual on some row whose score comes within `margin` of `scale` times their
    /// weight, unless they are met more than `most` times.
    pub(super) fn nearly_tight(&self, scale: f64, margin: f64, most: usize) -> Option<Vec<Simplex>> {
        let count = AtomicUsize::new(0);
        let mut columns = self.select(scale * self.least_weight() - margin, |size, weight| {
            size > scale * weight - margin && count.load(Relaxed) <= most && count.fetch_add(1, Relaxed) < most
        });
        columns.sort_unstable();
        columns.dedup();
        (count.into_inner() <= most).then_some(columns)
    }

    fn least_weight(&self) -> f64 {
        if self.program.weights.kind == Weight::Uniform { 1.0 } else { 0.0 }
    }

    /// The columns for which `keep(size of score, weight)`, some more than once. Those that
    /// score no more than `harmless` may be passed over.
    fn select(&self, harmless: f64, keep: impl Fn(f64, f64) -> bool + Sync) -> Vec<Simplex> {
        let program = self.program;
        let (harmless, fixed) = (harmless.floor() as i64, program.fixed_column());
        let keep = |column, size| Some(column) != fixed && keep(size, program.weights.of(column));
        // Each column is met from its facets of the greatest dual.
        let may_lead = |(_, value): &&(Simplex, i64)| value.abs() * (program.dim as i64 + 1) > harmless;
        let found = self.facets.par_iter().with_min_len(256).filter(may_lead).flat_map_iter(|&(facet, value)| {
            let mut found = Vec::new();
            self.around(facet, value, harmless, |column, size| {
                let is_direct = || self.direct.binary_search_by_key(&column, |term| term.0).is_ok();
                if program.range.contains(&column) && !is_direct() && keep(column, size) {
                    found.push(column);
                }
            });
            found
        });
        let direct = self.direct.iter().filter(|&&(column, size)| keep(column, size));
        direct.map(|(column, _)| *column).chain(found.collect::<Vec<_>>()).collect()
    }

    /// Visits the cofacets that this facet leads, with the sizes of their scores.
    #[inline]
    fn around(&self, facet: Simplex, value: i64, harmless: i64, mut visit: impl FnMut(Simplex, f64)) {
        let (complex, range) = (self.program.complex, &self.program.range);
        let fans: SmallVec<[&Fan; 4]> = (0..=facet.dim()).map(|at| &self.fans[&ridge_of(facet, at)]).collect();
        let mut meet = |apex, rank, score: i64, rival: i64| {
            if (score.abs() > harmless) & (rival <= value.abs()) {
                visit(facet.cofacet(rank, apex).0, float_above(score.unsigned_abs()));
            }
            ControlFlow::<()>::Continue(())
        };
        let ranks = range.start().rank()..=range.end().rank();
        if let [Fan::Full(even), Fan::Full(odd)] = fans[..] {
            complex.apexes(facet, 0, ranks, |apex, rank| {
                let (even, odd) = (even[apex as usize], odd[apex as usize]);
                meet(apex, rank, value - even + odd, even.abs().max(odd.abs()))
            });
            return;
        }
        complex.apexes(facet, 0, ranks, |apex, rank| {
            // Folding from the last fan alternates the signs.
            let add = |(sum, rival): (i64, i64), dual: i64| (dual - sum, rival.max(dual.abs()));
            let (sum, rival) = fans.iter().rev().map(|fan| fan.at(apex)).fold((0, 0), add);
            meet(apex, rank, value - sum, rival)
        });
    }
}

fn fans(facets: &[(Simplex, i64)], vertex_count: usize) -> FxHashMap<Simplex, Fan> {
    let mut terms: FxHashMap<Simplex, Vec<(u32, i64)>> = FxHashMap::default();
    for &(facet, value) in facets {
        for (at, &vertex) in facet.vertices().iter().enumerate() {
            terms.entry(ridge_of(facet, at)).or_default().push((vertex, if at % 2 == 0 { value } else { -value }));
        }
    }
    let fan = |mut terms: Vec<(u32, i64)>| {
        // Beyond this share, clearing a full row takes less time than the searches that it saves.
        if 128 * terms.len() < vertex_count {
            terms.sort_unstable();
            return Fan::Few(terms);
        }
        let mut values = vec![0; vertex_count];
        terms.into_iter().for_each(|(vertex, value)| values[vertex as usize] = value);
        Fan::Full(values)
    };
    terms.into_iter().map(|(ridge, terms)| (ridge, fan(terms))).collect()
}
