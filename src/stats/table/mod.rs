//! The reports of `cycle-stats`.

mod cell;
mod columns;
mod sheet;

use std::io::Write;

pub(crate) use cell::Rounded;
use columns::Line;
pub(crate) use columns::program_name;
use sheet::{Sheet, readable};

use crate::error::Result;
use crate::stats::compare::Pair;
use crate::stats::measures::Report;
use crate::stats::summary::Pool;
use crate::words::{Float, choices};

choices! {
    /// The form of a report.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Style {
        /// The main columns, rounded and aligned
        Table = "table",
        /// Every column, exactly
        Csv = "csv",
        /// The same as an array of objects
        Json = "json",
    }
}

/// A row for each bar of each run.
pub(crate) fn write_bars(out: &mut dyn Write, style: Style, reports: &[Report]) -> Result<()> {
    let programs: Vec<_> = reports.iter().map(|report| report.formulation.as_ref().map(program_name)).collect();
    let lines = reports.iter().zip(&programs).flat_map(|(report, program)| {
        report.rows.iter().map(move |row| Line { report, row, program: program.as_deref() })
    });
    let columns = if style == Style::Table { columns::bars_in_brief(reports) } else { columns::bars() };
    write(out, style, Sheet { columns, rows: &lines.collect::<Vec<_>>() }, Sheet::write_table)?;
    if style == Style::Table {
        reports.iter().filter_map(threshold_remark).try_for_each(|remark| writeln!(out, "{remark}"))?;
    }
    Ok(())
}

/// A row for each program and dimension.
pub(crate) fn write_summary(out: &mut dyn Write, style: Style, pools: &[Pool]) -> Result<()> {
    write(out, style, Sheet { columns: columns::summary(), rows: pools }, Sheet::write_sideways)
}

/// A row for each ordered pair of runs.
pub(crate) fn write_pairs(out: &mut dyn Write, style: Style, pairs: &[Pair]) -> Result<()> {
    let table = if pairs.len() > 2 { Sheet::write_table } else { Sheet::write_sideways };
    write(out, style, Sheet { columns: columns::pairs(), rows: pairs }, table)
}

/// A row for each bar of each ordered pair of runs.
pub(crate) fn write_matches(out: &mut dyn Write, style: Style, pairs: &[Pair]) -> Result<()> {
    let rows: Vec<_> = pairs.iter().flat_map(|pair| pair.bars.iter().map(move |bar| (pair, bar))).collect();
    write(out, style, Sheet { columns: columns::matches(), rows: &rows }, Sheet::write_table)
}

fn write<'a, T: Sync>(
    out: &mut dyn Write,
    style: Style,
    sheet: Sheet<'a, T>,
    table: fn(&Sheet<'a, T>, &mut dyn Write) -> Result<()>,
) -> Result<()> {
    match style {
        Style::Table => table(&sheet.without_blanks(), out),
        Style::Csv => sheet.write_csv(out),
        Style::Json => sheet.write_json(out),
    }
}

/// What a threshold means for a run's bars, if one was set.
pub(crate) fn threshold_remark(report: &Report) -> Option<String> {
    let threshold = Float(report.threshold?);
    let file = report.name.as_deref().map_or(String::new(), |name| format!("{}: ", readable(&name.into())));
    Some(format!("{file}a threshold of {threshold} was set: later bars are missing, and a death of inf means after it"))
}
