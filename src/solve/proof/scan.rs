//! The exact activities of whole duals, on every column that has one.
//!
//! The scan is that of pricing. Its floats make no error here, as all its sums are whole multiples
//! of one power of two, with at most 53 binary digits.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::attempt::coboundary;
use super::fixed_point::{IntegerDuals, greatest_dual};
use super::potentials::{can_scan, each_edge_above};
use crate::complex::{Chain, Simplex, Weight};
use crate::program::{Program, Row};
use crate::solve::lp::activities;

/// The duals of the facets, divided.
enum Facets<'a> {
    Potentials(Vec<(Simplex, f64)>),
    Other(activities::Activities<'a>),
}

pub(super) struct ExactActivities<'a> {
    program: &'a Program<'a>,
    /// What the duals are to be divided by.
    scale: f64,
    /// The greatest power of two up to that, which they are divided by for the scan.
    divisor: f64,
    facets: Facets<'a>,
    /// The columns that a side row acts on, in order, each with no less than the size of its activity.
    direct: Vec<(Simplex, f64)>,
}

impl<'a> ExactActivities<'a> {
    /// `None` if a dual is too large to be scanned exactly.
    pub(super) fn new(program: &'a Program<'a>, whole: &IntegerDuals, scale: f64) -> Option<Self> {
        let mut terms = Vec::with_capacity(whole.len());
        for (row, value) in whole {
            match *row {
                Row::Facet(facet) => terms.push((facet, value.clone())),
                Row::Side(id) => terms.extend(program.side(id).iter().map(|(cell, share)| (*cell, value * share))),
            }
        }
        let divisor = f64::from_bits(scale.to_bits() & f64::INFINITY.to_bits());
        if !divisor.is_normal() {
            return None;
        }
        let (mut facets, mut direct) = (Vec::new(), Vec::new());
        for (cell, value) in &terms.into_iter().collect::<Chain>() {
            if cell.dim() < program.dim {
                let value = value.to_integer()? as f64;
                if value.abs() >= greatest_dual(program) || !(16.0 * (value / divisor)).is_normal() {
                    return None;
                }
                facets.push((*cell, value / divisor));
            } else {
                let activity = &coboundary(program, whole, *cell) + value;
                let is_exact =
                    activity.to_integer().is_some_and(|activity| activity.unsigned_abs() < 1 << f64::MANTISSA_DIGITS);
                direct.push((*cell, activity.to_f64().abs() * if is_exact { 1.0 } else { 1.0 + 4.0 * f64::EPSILON }));
            }
        }
        let facets = if can_scan(program) {
            Facets::Potentials(facets)
        } else {
            let duals: Vec<_> = facets.into_iter().map(|(facet, value)| (Row::Facet(facet), value)).collect();
            Facets::Other(activities::Activities::new(program, &duals))
        };
        Some(Self { program, scale, divisor, facets, direct })
    }

    /// The least scale, from the given one up, at which no column has an activity above its weight, if there is one.
    pub(super) fn least_scale(&self) -> Option<f64> {
        // Positive floats are ordered as their bits are.
        let scale = AtomicU64::new(self.scale.to_bits());
        self.select(0.0, |size, weight| {
            if size >= f64::from_bits(scale.load(Relaxed)) * weight && size > 0.0 {
                let ratio = size / weight.abs();
                let is_short = ratio.mul_add(weight, -size) < 0.0;
                scale.fetch_max(if is_short { ratio.next_up() } else { ratio }.to_bits(), Relaxed);
            }
            false
        });
        Some(f64::from_bits(scale.into_inner())).filter(|scale| scale.is_finite())
    }

    /// Columns with a dual on some row whose activity, once divided, comes within `margin` of their
    /// weight: all that exceed it, and all that weigh nothing. `None` if they are more than `most`.
    pub(super) fn nearly_tight(&self, margin: f64, most: usize) -> Option<Vec<Simplex>> {
        let count = AtomicUsize::new(0);
        let mut columns = self.select(margin, |size, weight| {
            size > self.scale * (weight - margin) && count.load(Relaxed) <= most && count.fetch_add(1, Relaxed) < most
        });
        columns.sort_unstable();
        columns.dedup();
        (count.into_inner() <= most).then_some(columns)
    }

    /// The columns for which `keep(size of activity, weight)`, some more than once. Those that are
    /// below their weight by `margin` may be passed over.
    fn select(&self, margin: f64, keep: impl Fn(f64, f64) -> bool + Sync) -> Vec<Simplex> {
        let (program, fixed) = (self.program, self.program.fixed_column());
        let keep = |column, size| Some(column) != fixed && keep(size, program.weights.of(column));
        let direct = self.direct.iter().filter(|&&(column, size)| keep(column, size));
        let mut kept: Vec<Simplex> = direct.map(|(column, _)| *column).collect();
        let keep = |column: Simplex, size: f64| {
            let is_direct = || self.direct.binary_search_by_key(&column, |term| term.0).is_ok();
            program.offers(column) && !is_direct() && keep(column, size * self.divisor)
        };
        // A product that is rounded up must not hide an activity. One by 1 is exact, and hides the tight ones.
        let ratio = self.scale / self.divisor;
        let is_exact = ratio == 1.0 || (program.weights.kind == Weight::Uniform && margin == 0.0);
        let ratio = if is_exact { ratio } else { ratio * (1.0 - 2.0 * f64::EPSILON) };
        let limit = |weight: f64| (weight - margin) * ratio;
        match &self.facets {
            Facets::Potentials(potentials) => each_edge_above(program, potentials, limit, |edge, size| {
                if keep(edge, size) {
                    kept.push(edge);
                }
            }),
            Facets::Other(activities) => {
                kept.par_extend(activities.facets.par_iter().with_min_len(256).flat_map_iter(|&(facet, value)| {
                    let (least, mut found) = (limit(program.weights.least_around(facet)), Vec::new());
                    // Each column is met from its facets of the greatest dual.
                    if value.abs() * program.facet_count() as f64 > least {
                        activities.around(facet, value, least, |column, activity| {
                            if keep(column, activity.abs()) {
                                found.push(column);
                            }
                        });
                    }
                    found
                }))
            }
        }
        kept
    }
}
