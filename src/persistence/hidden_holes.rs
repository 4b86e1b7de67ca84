//! The pore or cavity that a periodic box hides.
//!
//! A periodic box is a torus, which has no outside. So the cycle round its last cavity is the sum of those round all
//! the others, and that cavity has no bar. The same goes for the last pore of a periodic sheet. Every box loses one hole
//! so, which matters only if no bar is like it. This finds the value at which that hole is filled, and asks whether it
//! is an outlier among the deaths of the bars.

use super::barcode::{Bar, Barcode};
use crate::complex::{Rank, Simplex};
use crate::geometry::Packing;

/// A hole stands out if its area or volume is this many times that of the next.
const FAR_LARGER: f64 = 3.0;

/// So do up to this many holes together, unless the largest has a copy.
const FEW: usize = 3;

/// Among holes that are all alike, as in a crystal, a radius of this many times the next is enough.
const WIDER: f64 = 1.1;

/// How alike they are is judged from this many gaps between the next largest. The hidden hole's lead must be this many
/// times their scale. If sizes have an exponential tail, as among random points, that happens in one box of 650.
const GAPS: usize = 8;
const LEAD: f64 = 10.0;

/// A bar that is born at more than this share of the radius at which it dies is noise. Atoms that are nearly on one circle
/// make such bars, as large as the hole that they surround.
const NOISE: f64 = 0.99;

/// An uneven hole has recesses, whose bars are short: born at more than this share of the radius at which they die.
const SHORT: f64 = 0.8;

/// More such bars than this are a kind of hole in their own right.
const MOST_RECESSES: usize = 6;

pub(crate) struct HiddenHole {
    /// The dimension of the bar that it lacks: 1 for a pore, and 2 for a cavity.
    pub dim: usize,
    /// The value at which it is filled; `None` if that is after the threshold.
    pub death: Option<f64>,
}

impl Barcode {
    /// The holes of a periodic alpha complex that have no bar, and are unlike those that have.
    pub(crate) fn hidden_holes(&self) -> Vec<HiddenHole> {
        let lattice = self.filtration.points.as_ref().and_then(|points| points.lattice.as_ref());
        let (Some(lattice), Some(packing)) = (lattice, Packing::of(&self.filtration)) else { return Vec::new() };
        let sides = lattice.basis().len();
        [self.hidden_pore(sides, &packing), self.hidden_cavity(sides)].into_iter().flatten().collect()
    }

    fn bars_of(&self, dim: usize) -> impl Iterator<Item = &Bar> {
        self.bars[self.of_dim(dim)].iter()
    }

    fn essential_bars_of(&self, dim: usize) -> Vec<&Bar> {
        self.bars_of(dim).filter(|bar| bar.death.is_none()).collect()
    }

    fn euler_characteristic(&self) -> i64 {
        self.filtration.tables().iter().rev().fold(0, |higher, table| table.len() as i64 - higher)
    }

    /// The last tetrahedron fills it, unless a threshold leaves that out.
    fn hidden_cavity(&self, sides: usize) -> Option<HiddenHole> {
        if sides < 3 || self.essential_bars_of(2).len() != 3 {
            return None;
        }
        match self.euler_characteristic() {
            0 => self.outlier(2, Some(self.filtration.last_rank()), &[]),
            1 => self.outlier(2, None, &[]),
            _ => None,
        }
    }

    /// When the last pore closes, a surface first spans the box, and a void is born that never dies.
    fn hidden_pore(&self, sides: usize, packing: &Packing) -> Option<HiddenHole> {
        if sides < 2 || self.essential_bars_of(1).len() != sides {
            return None;
        }
        let surfaces = self.essential_bars_of(2);
        if surfaces.len() == sides * (sides - 1) / 2 {
            return self.outlier(1, Some(surfaces[0].birth.rank()), &[]);
        }
        if sides == 3 || !surfaces.is_empty() {
            return None;
        }
        // A torus with one hole in it has the characteristic -1.
        if self.euler_characteristic() == -1 {
            return self.outlier(1, None, &[]);
        }
        // The barcode has no voids to tell, so the pore is the last window to close, if no bar dies that late.
        let last_death = self.bars_of(1).filter_map(|bar| bar.death).max().map_or(0, Simplex::rank);
        let triangles = self.filtration.tables()[2].rows().rev().map(|row| Simplex::new(row[0], &row[1..]));
        let late = triangles.take_while(|triangle| triangle.rank() > last_death);
        let mut windows: Vec<Rank> = late.filter(|&it| packing.closes_window(it)).map(Simplex::rank).collect();
        windows.dedup();
        let (&pore, others) = windows.split_first()?;
        self.outlier(1, Some(pore), others)
    }

    /// The hole that is filled at this rank, or after the threshold, if it stands out. It is set against the bars that
    /// are born by then, and against the holes that are filled at the `other` ranks.
    fn outlier(&self, dim: usize, filled: Option<Rank>, others: &[Rank]) -> Option<HiddenHole> {
        let (balls, values) = (self.filtration.balls.as_ref()?, &self.filtration.values);
        let death = filled.map(|rank| values[rank as usize]);
        // The radius of a hole is taken to the centres of typical balls, so that ratios do not depend on their size.
        let radii = self.filtration.kept_radii();
        let mean_square = radii.iter().map(|radius| radius * radius).sum::<f64>() / radii.len().max(1) as f64;
        let radius = |value: f64| (balls.squared(value) + mean_square).max(0.0).sqrt();
        let own = radius(death.or(self.filtration.threshold)?);
        let earlier = self.bars_of(dim).filter(|bar| filled.is_none_or(|rank| bar.birth.rank() < rank));
        let mut spans: Vec<(Rank, Rank)> =
            earlier.filter_map(|bar| Some((bar.birth.rank(), bar.death?.rank()))).collect();
        let radius_at = |rank: Rank| radius(values[rank as usize]);
        // A copy of the hidden hole always counts, however short its bar.
        let is_slight = |&(birth, death): &(Rank, Rank), share: f64| {
            radius_at(birth) > share * radius_at(death) && radius_at(death) < own
        };
        if !spans.iter().all(|span| is_slight(span, NOISE)) {
            spans.retain(|span| !is_slight(span, NOISE));
        }
        let mut ranks = deaths_without_recesses(&spans, |birth, death| is_slight(&(birth, death), SHORT));
        ranks.extend(others);
        if ranks.len() > GAPS + 1 {
            ranks.select_nth_unstable_by(GAPS, |a, b| b.cmp(a));
            ranks.truncate(GAPS + 1);
        }
        ranks.sort_unstable_by(|a, b| b.cmp(a));
        let size = |&rank: &Rank| (radius_at(rank) / own).powi(dim as i32 + 1);
        let sizes: Vec<f64> = ranks.iter().map(size).collect();
        if stands_out(&sizes, dim) { Some(HiddenHole { dim, death }) } else { None }
    }
}

/// The deaths of some bars, which are in the order of their births, but for the recesses of the hidden hole. Once the
/// bulk of the bars have all died, that hole is the only one left, so a slight bar that is born then is a part of it.
fn deaths_without_recesses(spans: &[(Rank, Rank)], is_slight: impl Fn(Rank, Rank) -> bool) -> Vec<Rank> {
    let (mut deaths, mut last) = (Vec::with_capacity(spans.len()), 0);
    for (at, &(birth, death)) in spans.iter().enumerate() {
        let is_recess = 2 * at > spans.len() && birth >= last && is_slight(birth, death);
        if !is_recess {
            deaths.push(death);
            last = death.max(last);
        }
    }
    if spans.len() - deaths.len() > MOST_RECESSES { spans.iter().map(|&(_, death)| death).collect() } else { deaths }
}

/// Whether a hole of size 1 is unlike the others, of which these are the largest sizes, descending.
fn stands_out(sizes: &[f64], dim: usize) -> bool {
    let Some(&next) = sizes.first() else { return true };
    if next >= 1.0 {
        return false;
    }
    if FAR_LARGER * next < 1.0 || sizes.windows(2).take(FEW - 1).any(|pair| FAR_LARGER * pair[1] < pair[0]) {
        return true;
    }
    // In an exponential tail, the gap below the k-th largest has 1/k of the scale (Rényi, 1953).
    let scaled_gaps = sizes.windows(2).zip(2..).map(|(pair, k)| f64::from(k) * (pair[0] - pair[1]));
    let scale = scaled_gaps.sum::<f64>() / GAPS as f64;
    sizes.len() > GAPS && WIDER.powi(dim as i32 + 1) * next < 1.0 && 1.0 - next > LEAD * scale
}
