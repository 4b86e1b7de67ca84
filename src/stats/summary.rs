//! Means and shares over many bars.

use std::collections::BTreeMap;

use super::measures::{Report, Row};
use crate::geometry::Measures;
use crate::program::{Form, Formulation};

/// The bars of one dimension that were given one program and one solver, from any number of runs.
pub(crate) struct Pool<'a> {
    pub formulation: Option<Formulation>,
    pub solver: Option<&'a str>,
    pub dim: usize,
    pub reports: Vec<&'a Report>,
    /// The proved bars, of which alone sizes and shares are taken.
    pub rows: Vec<&'a Row>,
    pub unproved: usize,
}

/// The pools in order of first appearance.
pub(crate) fn pools(reports: &[Report]) -> Vec<Pool<'_>> {
    let mut pools: Vec<Pool> = Vec::new();
    for report in reports {
        // The form in which a program is exported does not change it.
        let formulation = report.formulation.map(|formulation| Formulation { form: Form::Compact, ..formulation });
        for rows in report.rows.chunk_by(|a, b| a.dim() == b.dim()) {
            let (dim, solver) = (rows[0].dim(), report.solver.as_deref());
            let is_same = |pool: &Pool| (pool.formulation, pool.solver, pool.dim) == (formulation, solver, dim);
            let at = pools.iter().position(is_same).unwrap_or_else(|| {
                pools.push(Pool { formulation, solver, dim, reports: Vec::new(), rows: Vec::new(), unproved: 0 });
                pools.len() - 1
            });
            pools[at].reports.push(report);
            pools[at].rows.extend(rows.iter().filter(|row| row.is_proved()));
            pools[at].unproved += rows.iter().filter(|row| !row.is_proved()).count();
        }
    }
    pools
}

pub(super) fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0), |(sum, count), value| (sum + value, count + 1));
    (count > 0).then(|| sum / f64::from(count))
}

/// `size / reference`, where both are known and the quotient means something.
pub(super) fn ratio(size: Option<f64>, reference: Option<f64>) -> Option<f64> {
    size.zip(reference).filter(|&(_, reference)| reference > 0.0).map(|(size, reference)| size / reference)
}

/// Each statistic is taken over the bars that have the measure, and is `None` if none has.
impl Pool<'_> {
    pub(crate) fn count(&self, test: impl Fn(&Row) -> bool) -> usize {
        self.rows.iter().filter(|row| test(row)).count()
    }

    /// How many cycles have each number of cells, without the loops that wind round a periodic box.
    pub(crate) fn ring_sizes(&self) -> BTreeMap<usize, usize> {
        let mut tally = BTreeMap::new();
        for row in self.rows.iter().filter(|row| !row.cycle.winds()) {
            *tally.entry(row.after().cycle.count).or_default() += 1;
        }
        tally
    }

    pub(crate) fn share(&self, test: impl Fn(&Row) -> bool) -> Option<f64> {
        self.mean(|row| Some(f64::from(u8::from(test(row)))))
    }

    pub(crate) fn mean(&self, measure: impl Fn(&Row) -> Option<f64>) -> Option<f64> {
        mean(self.rows.iter().filter_map(|row| measure(row)))
    }

    /// The mean of each bar's ratio of optimal to original size.
    pub(crate) fn mean_ratio(&self, measure: impl Fn(&Measures) -> Option<f64>) -> Option<f64> {
        self.formulation.and_then(|_| self.mean(|row| ratio(measure(row.after()), measure(&row.before))))
    }

    pub(crate) fn median(&self, measure: impl Fn(&Row) -> Option<f64>) -> Option<f64> {
        let mut values: Vec<f64> = self.rows.iter().filter_map(|row| measure(row)).collect();
        values.sort_unstable_by(f64::total_cmp);
        values.get(values.len() / 2).map(|upper| upper.midpoint(values[(values.len() - 1) / 2]))
    }

    pub(crate) fn max(&self, measure: impl Fn(&Row) -> Option<f64>) -> Option<f64> {
        self.rows.iter().filter_map(|row| measure(row)).reduce(f64::max)
    }

    /// The least threshold that any of the runs was given.
    pub(crate) fn threshold(&self) -> Option<f64> {
        self.reports.iter().filter_map(|report| report.threshold).reduce(f64::min)
    }
}
