//! Runs on one filtration, set against each other bar by bar.

use super::measures::{Report, Row, objective};
use super::run::Run;
use super::summary::{mean, ratio};
use crate::complex::Chain;
use crate::error::{Error, Result};
use crate::solve::PROOF_GAP;

/// One run against another, on the bars that both have.
pub(crate) struct Pair<'a> {
    pub report: &'a Report,
    pub other: &'a Report,
    pub bars: Vec<Match<'a>>,
}

/// One bar in two runs.
pub(crate) struct Match<'a> {
    pub row: &'a Row,
    pub other: &'a Row,
    /// Whether one cycle is a multiple of the other.
    pub same_cycle: bool,
    /// What the other run's program would charge for this run's answer.
    pub loss: Option<f64>,
}

/// Fails unless the runs are on one filtration.
pub(crate) fn check_comparable(runs: &[Run], reports: &[Report]) -> Result<()> {
    let hash = |at: usize| runs[at].barcode().filtration.hash;
    if let Some(at) = (1..runs.len()).find(|&at| hash(at) != hash(0)) {
        let name = |at: usize| reports[at].name.as_deref().unwrap_or_default();
        return Err(Error::data(format!("{} and {} come from different filtrations", name(0), name(at)))
            .remedy("compare runs on the same data, built with the same options, or pool these with --summary"));
    }
    Ok(())
}

/// Every ordered pair of runs, which must be comparable. Each report has rows for some of its run's entries.
pub(crate) fn pairs<'a>(runs: &[Run], reports: &'a [Report]) -> Vec<Pair<'a>> {
    let pair = |(a, b): (usize, usize)| {
        let (report, other) = (&reports[a], &reports[b]);
        let matched = report.rows.iter().filter_map(|row| {
            let at = other.rows.binary_search_by_key(&row.id, |row| row.id).ok()?;
            let same_cycle = are_proportional(runs[a].entry(row.id)?.cycle(), runs[b].entry(row.id)?.cycle());
            let loss = other.formulation.and_then(|formulation| objective(&formulation, row.after()));
            Some(Match { row, other: &other.rows[at], same_cycle, loss })
        });
        Pair { report, other, bars: matched.collect() }
    };
    let all = (0..runs.len()).flat_map(|a| (0..runs.len()).map(move |b| (a, b)));
    all.filter(|(a, b)| a != b).map(pair).collect()
}

fn are_proportional(a: &Chain, b: &Chain) -> bool {
    a.last().zip(b.last()).is_some_and(|((_, x), (_, y))| a.len() == b.len() && a.scaled(y) == b.scaled(x))
}

fn agree(a: Option<f64>, b: Option<f64>) -> Option<bool> {
    a.zip(b).map(|(a, b)| (a - b).abs() <= PROOF_GAP * a.max(b))
}

impl Match<'_> {
    fn is_proved(&self) -> bool {
        self.row.is_proved() && self.other.is_proved()
    }

    /// Whether the two costs agree, each in its own program's measure.
    pub(crate) fn same_cost(&self) -> Option<bool> {
        agree(self.row.cost, self.other.cost)
    }

    /// Whether this run's answer does as well as the other's, in the other's measure.
    pub(crate) fn as_good(&self) -> Option<bool> {
        agree(self.loss, self.other.cost).map(|same| same || self.loss < self.other.cost)
    }

    pub(crate) fn loss_ratio(&self) -> Option<f64> {
        ratio(self.loss, self.other.cost)
    }
}

/// Each statistic is taken over the bars that both runs have proved and to which it applies, and is `None` if there
/// are none.
impl Pair<'_> {
    fn proved(&self) -> impl Iterator<Item = &Match<'_>> {
        self.bars.iter().filter(|bar| bar.is_proved())
    }

    pub(crate) fn unproved(&self) -> usize {
        self.bars.len() - self.proved().count()
    }

    pub(crate) fn share(&self, test: impl Fn(&Match) -> Option<bool>) -> Option<f64> {
        self.mean(|bar| test(bar).map(|passed| f64::from(u8::from(passed))))
    }

    pub(crate) fn mean(&self, measure: impl Fn(&Match) -> Option<f64>) -> Option<f64> {
        mean(self.proved().filter_map(measure))
    }

    pub(crate) fn total(&self, measure: impl Fn(&Match) -> Option<f64>) -> Option<f64> {
        self.proved().filter_map(measure).reduce(|sum, value| sum + value)
    }
}
