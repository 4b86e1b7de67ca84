//! The reports of `cycle-stats`.

mod cell;
mod census;
mod columns;
mod matching;
mod phases;
mod pooling;
mod printer;
mod sheet;
mod summaries;
mod typed;

pub(crate) use cell::Rounded;
pub(crate) use census::print_census;
use columns::Line;
pub(crate) use columns::program_name;
pub(crate) use matching::{print_bar_matches, print_placed_cycles, print_prevalences};
pub(crate) use pooling::Pools;
pub use printer::Style;
pub(crate) use printer::{Printer, origin_as_csv};
use sheet::{Sheet, readable};
pub use typed::{Column, ColumnValues};

use crate::error::Result;
use crate::persistence::Barcode;
use crate::stats::compare::Comparison;
use crate::stats::measures::Report;
use crate::words::Float;

pub(crate) fn barcode_columns(barcode: &Barcode) -> Vec<Column> {
    let rows: Vec<_> = (0..barcode.bars.len()).map(|id| (barcode, id)).collect();
    Sheet { columns: columns::barcode(), rows: &rows }.typed()
}

/// A row for each bar of each run.
pub(crate) fn print_bars(printer: &mut Printer, reports: &[Report]) -> Result<()> {
    let programs: Vec<_> = reports.iter().map(|report| report.formulation.as_ref().map(program_name)).collect();
    let lines = reports.iter().zip(&programs).flat_map(|(report, program)| {
        report.rows.iter().map(move |row| Line { report, row, program: program.as_deref() })
    });
    let columns = if printer.is_brief() { columns::bars_in_brief(reports) } else { columns::bars() };
    printer.print_of_items(columns, &Vec::from_iter(lines))?;
    let mut remarks: Vec<String> = reports.iter().filter_map(threshold_remark).collect();
    remarks.dedup();
    remarks.iter().try_for_each(|remark| printer.remark(remark))
}

/// A row for each bar of each ordered pair of runs.
pub(crate) fn print_matches(printer: &mut Printer, comparisons: &[Comparison]) -> Result<()> {
    let pairs: Vec<_> = comparisons.iter().flat_map(Comparison::pairs).collect();
    let rows: Vec<_> = pairs.iter().flat_map(|pair| pair.bars.iter().map(move |bar| (pair, bar))).collect();
    printer.print_of_items(columns::matches(), &rows)
}

/// What a threshold means for a run's bars, if one was set.
pub(crate) fn threshold_remark(report: &Report) -> Option<String> {
    let threshold = Float(report.threshold?);
    let file = report.name.as_deref().map_or(String::new(), |name| format!("{}: ", readable(&name.into())));
    Some(format!("{file}a threshold of {threshold} was set: later bars are missing, and a death of inf means after it"))
}
