//! Interval matching, after Reani and Bobrowski, *Cycle registration in persistent homology with applications in
//! topological bootstrap* (2023). A bar of each run match if their [image bars](super::image_bars) in the joint filtration
//! end with the same cell.
//!
//! An image bar ends no later than its own bar. So the joint filtration is built only as far as the reference's last death.

use rustc_hash::FxHashMap;

use super::image_bars::image_bars_of_cycles;
use super::image_regions::{image_bars_of_regions, region_dim};
use super::inclusion::{MatchMethod, admit, include};
use super::joint::joint_filtration;
use crate::builders::{Limits, Rips};
use crate::complex::{Filtration, Simplex};
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::persistence::{Bar, Barcode, Moments};
use crate::words::counted;

/// The joint filtration goes on by this share past the last death, whose distance it may round otherwise than its run did.
const MARGIN: f64 = 1e-5;

/// What becomes of a bar of the reference in one other run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BarMatch {
    /// Its number in the reference.
    pub bar: usize,
    /// Its dimension.
    pub dim: usize,
    /// Its birth and death.
    pub interval: (f64, f64),
    /// Where its image bar dies in the joint filtration. It has none if its class there is zero at its birth, or a sum of
    /// older ones.
    pub image_death: Option<f64>,
    /// The bar of the other run that is the same feature.
    pub partner: Option<Partner>,
    /// From 1, if the two bars and their image bars are one interval, down to 0, as without a partner.
    pub affinity: f64,
}

/// The bar of another run that a bar of the reference matches.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Partner {
    /// Its number in that run.
    pub bar: usize,
    /// Its birth and death.
    pub interval: (f64, f64),
}

/// How a bar of the reference fares in all the other runs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prevalence {
    /// Its number in the reference.
    pub bar: usize,
    /// Its dimension.
    pub dim: usize,
    /// Its birth and death.
    pub interval: (f64, f64),
    /// How many other runs there are.
    pub runs: usize,
    /// How many of them have a partner for it.
    pub matched: usize,
    total_affinity: f64,
}

impl Prevalence {
    /// The mean affinity over all the runs, if there are any.
    pub fn mean(&self) -> Option<f64> {
        if self.runs == 0 { None } else { Some(self.total_affinity / self.runs as f64) }
    }

    pub(crate) fn add(&mut self, found: &BarMatch) {
        self.runs += 1;
        self.matched += usize::from(found.partner.is_some());
        self.total_affinity += found.affinity;
    }
}

/// The Jaccard index of two intervals: the length of their intersection over that of their union.
fn jaccard(first: (f64, f64), second: (f64, f64)) -> f64 {
    if first.1.is_infinite() || second.1.is_infinite() {
        return 0.0;
    }
    let common = first.1.min(second.1) - first.0.max(second.0);
    if common > 0.0 { common / (first.1.max(second.1) - first.0.min(second.0)) } else { 0.0 }
}

/// The run whose bars are looked for in others.
pub(crate) struct Reference {
    barcode: Barcode,
    /// The numbers of the bars that are looked for, ascending.
    chosen: Vec<usize>,
    /// Those, and the bars that are alive when one of them is born, as far as their image bars need cycles.
    involved: Vec<usize>,
    method: Option<MatchMethod>,
    limits: Limits,
}

impl Reference {
    pub(crate) fn new(
        mut barcode: Barcode,
        chosen: Vec<usize>,
        method: Option<MatchMethod>,
        limits: Limits,
    ) -> Result<Self> {
        admit(&barcode.filtration, method)?;
        let births = Moments::new(chosen.iter().map(|&id| (barcode.bars[id].dim(), barcode.bars[id].birth.rank())));
        let involved = with_cycles(&mut barcode, |bar, _| births.meet(bar))?;
        Ok(Self { barcode, chosen, involved, method, limits })
    }

    /// The chosen bars, before any run is counted.
    pub(crate) fn prevalences(&self) -> Vec<Prevalence> {
        let fresh = |BarMatch { bar, dim, interval, .. }| Prevalence {
            bar,
            dim,
            interval,
            runs: 0,
            matched: 0,
            total_affinity: 0.0,
        };
        self.unmatched().map(fresh).collect()
    }

    fn unmatched(&self) -> impl Iterator<Item = BarMatch> + '_ {
        self.chosen.iter().map(|&id| {
            let (dim, interval) = (self.barcode.bars[id].dim(), self.barcode.lifespan(&self.barcode.bars[id]));
            BarMatch { bar: id, dim, interval, image_death: None, partner: None, affinity: 0.0 }
        })
    }

    /// What becomes of each chosen bar in another run.
    pub(crate) fn match_with(&self, mut other: Barcode, observer: &dyn Observer) -> Result<Vec<BarMatch>> {
        let mut matches: Vec<BarMatch> = self.unmatched().collect();
        let runs = [&self.barcode.filtration, &other.filtration];
        let (ground, inclusions) = include(runs, self.method)?;
        let (Some(lowest), Some(highest)) = (matches.first(), matches.last()) else { return Ok(matches) };
        let dims = lowest.dim..=highest.dim;
        check_dimension(&other.filtration, highest.dim)?;

        let threshold = runs.iter().filter_map(|run| run.threshold).fold(f64::INFINITY, f64::min);
        let last_death = matches.iter().map(|found| found.interval.1).fold(f64::MIN, f64::max);
        let end = threshold.min(last_death + MARGIN * last_death.abs());
        let highest_with_cycles = self.involved.last().map_or(0, |&id| self.barcode.bars[id].dim());
        let extent = Rips { dim: highest_with_cycles, threshold: Some(end), limits: self.limits };
        let joint = joint_filtration(runs, ground, &inclusions, extent, observer)?;

        let candidates = with_cycles(&mut other, |bar, birth| dims.contains(&bar.dim()) && birth <= end)?;
        let runs = [(&self.barcode, &self.involved[..], &inclusions[0]), (&other, &candidates, &inclusions[1])];
        let [mut own, mut others] = image_bars_of_cycles(runs, &joint, observer)?;
        if region_dim(&joint).is_some_and(|dim| dims.contains(&dim)) {
            let of_regions = |barcode| image_bars_of_regions(barcode, &joint).unwrap_or_default();
            let (more_own, more_others) = rayon::join(|| of_regions(&self.barcode), || of_regions(&other));
            own.extend(more_own);
            others.extend(more_others);
        }

        let partners: FxHashMap<Simplex, usize> =
            others.into_iter().filter_map(|(id, death)| Some((death?, id))).collect();
        for found in &mut matches {
            let image_bar = own.get(&found.bar);
            if found.interval.0 > threshold || image_bar == Some(&None) {
                found.image_death = Some(f64::INFINITY);
            } else if let Some(&Some(death)) = image_bar {
                let partner =
                    partners.get(&death).map(|&bar| Partner { bar, interval: other.lifespan(&other.bars[bar]) });
                found.end_image_bar(joint.value(death), partner);
            }
        }
        remark_on_endless(&matches, threshold.is_finite(), observer);
        Ok(matches)
    }
}

impl BarMatch {
    fn end_image_bar(&mut self, death: f64, partner: Option<Partner>) {
        // Only rounding can put the death of an image bar after that of its bar.
        let image_of = |(birth, own_death): (f64, f64)| (birth, death.min(own_death));
        self.image_death = Some(image_of(self.interval).1);
        if let Some(Partner { interval, .. }) = partner {
            let [own, its] = [self.interval, interval].map(|bar| jaccard(bar, image_of(bar)));
            self.affinity = jaccard(self.interval, interval) * own * its;
        }
        self.partner = partner;
    }
}

/// The numbers of the bars that are `wanted`, given their births, and whose image bars need cycles. Afterwards they have
/// those.
fn with_cycles(barcode: &mut Barcode, wanted: impl Fn(&Bar, f64) -> bool) -> Result<Vec<usize>> {
    let served_by_regions = region_dim(&barcode.filtration);
    let is_wanted = |bar: &Bar| Some(bar.dim()) != served_by_regions && wanted(bar, barcode.lifespan(bar).0);
    let is_wanted: Vec<bool> = barcode.bars.iter().map(is_wanted).collect();
    barcode.complete_cycles(|id| is_wanted[id])?;
    Ok((0..is_wanted.len()).filter(|&id| is_wanted[id]).collect())
}

fn check_dimension(other: &Filtration, dim: usize) -> Result<()> {
    if other.dim >= dim {
        return Ok(());
    }
    Err(Error::data(format!(
        "the reference has bars of dimension {dim}, and this run ends with dimension {}",
        other.dim
    ))
    .remedy(format!("build it with --dim {dim}, or choose lower bars of the reference with --dim")))
}

/// Says where a bar without an end has cost a match, or all of its affinity.
fn remark_on_endless(matches: &[BarMatch], has_threshold: bool, observer: &dyn Observer) {
    let remedy = if has_threshold { "; build both runs with a higher --threshold" } else { "" };
    let lasting = matches.iter().filter(|found| found.image_death == Some(f64::INFINITY)).count();
    if lasting > 0 {
        let bars = counted(lasting, "bar");
        observer.note(&format!("no match for {bars} whose class never dies in the joint filtration{remedy}"));
    }
    let is_endless = |found: &&BarMatch| {
        found.partner.as_ref().is_some_and(|partner| found.interval.1.max(partner.interval.1).is_infinite())
    };
    if let endless @ 1.. = matches.iter().filter(is_endless).count() {
        let pairs = counted(endless, "matched pair");
        observer.note(&format!("the affinity is 0 for {pairs} with a bar that never dies in its own run{remedy}"));
    }
}
