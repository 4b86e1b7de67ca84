//! Moves duals a little, until the columns that they overrate are within their weights.
//!
//! A solver forgives each column a tiny excess, which is not tiny beside the weight of a sliver.
//! Dividing by that ratio would lose the bound. So each such column is reflected into its range in
//! turn (the relaxation method of Agmon, Motzkin and Schoenberg). Duals that are zero stay so.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::attempt::LOSS;
use super::scan::ExactActivities;
use crate::complex::Simplex;
use crate::effort::Deadline;
use crate::program::{Program, Row};
use crate::solve::duals::Duals;

/// An activity is kept this many units of the fixed point below its limit, for the sake of rounding.
const ROOM: f64 = 8.0;

/// The columns watched are those within this share of the greatest dual of their weight. That is
/// a hundred times what a solver forgives.
const MARGIN: f64 = 1e-7;

/// The most columns that one repair takes in, at about 150 bytes each.
const MAX_WATCHED: usize = 4_000_000;

/// The most passes over the watched columns in one repair.
const MAX_SWEEPS: usize = 200;

/// A column, by the places of its rows among the duals.
pub(super) struct Column {
    pub simplex: Simplex,
    entries: SmallVec<[(u32, f64); 4]>,
}

impl Column {
    pub(super) fn new(program: &Program, simplex: Simplex, places: &FxHashMap<Row, u32>) -> Self {
        let entries = program.column(simplex);
        Self { simplex, entries: entries.iter().filter_map(|(row, c)| Some((*places.get(row)?, c.to_f64()))).collect() }
    }

    #[inline]
    pub(super) fn activity(&self, duals: &Duals) -> f64 {
        self.entries.iter().map(|&(place, entry)| entry * duals[place as usize].1).sum()
    }

    /// Adds `change` to the activity, by the shortest step.
    #[inline]
    pub(super) fn shift(&self, duals: &mut Duals, change: f64) {
        let step = change / self.entries.iter().map(|(_, entry)| entry * entry).sum::<f64>();
        self.entries.iter().for_each(|&(place, entry)| duals[place as usize].1 += step * entry);
    }
}

/// The place of each row among the duals that are not zero.
pub(super) fn places(duals: &Duals) -> FxHashMap<Row, u32> {
    duals.iter().zip(0..).filter(|((_, value), _)| *value != 0.0).map(|((row, _), place)| (*row, place)).collect()
}

pub(super) struct Relaxation<'a> {
    program: &'a Program<'a>,
    /// One unit of the fixed point.
    unit: f64,
    /// Each with the size that its activity may have.
    watched: Vec<(Column, f64)>,
    known: FxHashSet<Simplex>,
}

impl<'a> Relaxation<'a> {
    /// For duals that will be multiplied by `factor` and rounded.
    pub(super) fn new(program: &'a Program<'a>, factor: f64) -> Self {
        Self { program, unit: factor.recip(), watched: Vec::new(), known: FxHashSet::default() }
    }

    /// The watched columns that are too light for any activity but zero.
    pub(super) fn flat_columns(&self) -> impl Iterator<Item = Simplex> + '_ {
        self.watched.iter().filter(|(_, limit)| *limit <= 0.0).map(|(column, _)| column.simplex)
    }

    /// Watches the columns that are nearly tight under `activities`, which are those of `duals` rounded,
    /// and brings all that it watches into range. False if they are too many, or time runs out.
    pub(super) fn repair(&mut self, duals: &mut Duals, activities: &ExactActivities, deadline: Deadline) -> bool {
        if deadline.has_passed() {
            return false;
        }
        let (program, places) = (self.program, places(duals));
        let greatest = duals.iter().fold(0.0, |top, (_, value)| value.abs().max(top));
        let Some(nearly_tight) = activities.nearly_tight(MARGIN * greatest, MAX_WATCHED) else { return false };
        for simplex in nearly_tight {
            if self.known.insert(simplex) {
                let limit = program.weights.of(simplex) * (1.0 + LOSS / 2.0) - ROOM * self.unit;
                self.watched.push((Column::new(program, simplex, &places), limit.max(0.0)));
            }
        }
        for _ in 0..MAX_SWEEPS {
            if deadline.has_passed() {
                return false;
            }
            let mut is_settled = true;
            for (column, limit) in &self.watched {
                let activity = column.activity(duals);
                let excess = activity.abs() - limit;
                if excess > self.unit {
                    column.shift(duals, -(excess + excess.min(*limit)).copysign(activity));
                    is_settled = false;
                }
            }
            if is_settled {
                break;
            }
        }
        true
    }
}
