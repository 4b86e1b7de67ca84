//! Runs on one filtration, set against each other bar by bar.

use super::measures::{Report, Row, objective};
use super::run::Run;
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

/// Some runs on one filtration. It borrows nothing, so that their streams need not stay in memory.
pub(crate) struct Comparison {
    reports: Vec<Report>,
    /// For each ordered pair of runs, the bars that both have.
    common: Vec<Vec<Common>>,
}

/// The places of a bar's rows in two reports, and whether one cycle is a multiple of the other.
struct Common {
    rows: (usize, usize),
    same_cycle: bool,
}

/// The ordered pairs of so many runs.
fn ordered_pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |a| (0..count).map(move |b| (a, b))).filter(|(a, b)| a != b)
}

impl Comparison {
    /// Each report has rows for some of its run's entries. Fails unless the runs are on one filtration.
    pub(crate) fn new(runs: &[Run], reports: Vec<Report>) -> Result<Self> {
        let hash = |at: usize| runs[at].barcode().filtration.hash;
        if let Some(at) = (1..runs.len()).find(|&at| hash(at) != hash(0)) {
            let name = |at: usize| reports[at].name.as_deref().unwrap_or_default();
            return Err(Error::data(format!("{} and {} come from different filtrations", name(0), name(at)))
                .remedy("compare runs on the same data, built with the same options, or pool these with --summary"));
        }
        let common = |(a, b): (usize, usize)| {
            let matched = reports[a].rows.iter().enumerate().filter_map(|(own, row)| {
                let other = reports[b].rows.binary_search_by_key(&row.id, |row| row.id).ok()?;
                let same_cycle = are_proportional(runs[a].entry(row.id)?.cycle(), runs[b].entry(row.id)?.cycle());
                Some(Common { rows: (own, other), same_cycle })
            });
            matched.collect()
        };
        Ok(Self { common: ordered_pairs(runs.len()).map(common).collect(), reports })
    }

    /// Every ordered pair of runs.
    pub(crate) fn pairs(&self) -> Vec<Pair<'_>> {
        let pair = |((a, b), common): ((usize, usize), &Vec<Common>)| {
            let (report, other) = (&self.reports[a], &self.reports[b]);
            let bars = common.iter().map(|&Common { rows, same_cycle }| {
                let row = &report.rows[rows.0];
                let loss = other.formulation.and_then(|formulation| objective(&formulation, row.after()));
                Match { row, other: &other.rows[rows.1], same_cycle, loss }
            });
            Pair { report, other, bars: bars.collect() }
        };
        ordered_pairs(self.reports.len()).zip(&self.common).map(pair).collect()
    }
}

fn are_proportional(a: &Chain, b: &Chain) -> bool {
    a.last().zip(b.last()).is_some_and(|((_, x), (_, y))| a.len() == b.len() && a.scaled(y) == b.scaled(x))
}

/// `size / reference`, where both are known and the quotient means something.
pub(super) fn ratio(size: Option<f64>, reference: Option<f64>) -> Option<f64> {
    size.zip(reference).filter(|&(_, reference)| reference > 0.0).map(|(size, reference)| size / reference)
}

fn agree(a: Option<f64>, b: Option<f64>) -> Option<bool> {
    a.zip(b).map(|(a, b)| (a - b).abs() <= PROOF_GAP * a.max(b))
}

impl Match<'_> {
    pub(crate) fn is_proved(&self) -> bool {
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
