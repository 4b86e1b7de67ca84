//! The columns of the reports on a phase and on its turns, as `docs/phase.md` describes them.

use super::cell::Rounded;
use super::printer::{OfItem, Printer};
use super::sheet::ColumnDefinition;
use crate::error::Result;
use crate::stats::phases::PhaseReport;
use crate::stream::Origin;
use crate::words::counted;

/// A point or a turn, by its place in its run.
struct PhaseLine<'a> {
    report: &'a PhaseReport,
    place: usize,
}

impl OfItem for PhaseLine<'_> {
    fn origin(&self) -> Option<&Origin> {
        self.report.origin.as_ref()
    }
}

fn lines(reports: &[PhaseReport], count: fn(&PhaseReport) -> usize) -> Vec<PhaseLine<'_>> {
    reports.iter().flat_map(|report| (0..count(report)).map(move |place| PhaseLine { report, place })).collect()
}

/// A row for each point of each run.
pub(super) fn print_phases(printer: &mut Printer, reports: &[PhaseReport]) -> Result<()> {
    let columns: Vec<ColumnDefinition<PhaseLine>> = vec![
        ("vertex", |line| line.place.into()),
        ("phase", |line| line.report.phases[line.place].into()),
        ("label", |line| line.report.labels.as_ref().map(|labels| labels[line.place].as_str()).into()),
    ];
    printer.print_of_items(columns, &lines(reports, |report| report.phases.len()))
}

/// A row for each full turn of each run.
pub(super) fn print_turns(printer: &mut Printer, reports: &[PhaseReport]) -> Result<()> {
    let columns: Vec<ColumnDefinition<PhaseLine>> = vec![
        ("first", |line| line.report.turns[line.place].first.into()),
        ("last", |line| line.report.turns[line.place].last.into()),
        ("period", |line| line.report.turns[line.place].period().into()),
    ];
    printer.print_of_items(columns, &lines(reports, |report| report.turns.len()))?;
    if let [PhaseReport { turns, .. }] = reports
        && !turns.is_empty()
    {
        let mean = turns.iter().map(|turn| turn.period() as f64).sum::<f64>() / turns.len() as f64;
        printer.remark(&format!("{}, with a mean period of {}", counted(turns.len(), "turn"), Rounded(mean, 4)))?;
    }
    Ok(())
}
