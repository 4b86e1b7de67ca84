//! The reports of `cycle-stats`.

mod cell;
mod columns;
mod sheet;
mod typed;

use std::io::Write;

pub(crate) use cell::Rounded;
use columns::Line;
pub(crate) use columns::program_name;
use sheet::{Sheet, readable};
pub use typed::{Column, ColumnValues};

use crate::error::Result;
use crate::persistence::Barcode;
use crate::stats::compare::{Match, Pair};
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

/// The name of each run's program, if it has one.
fn program_names(reports: &[Report]) -> Vec<Option<String>> {
    reports.iter().map(|report| report.formulation.as_ref().map(program_name)).collect()
}

fn lines<'a>(reports: &'a [Report], programs: &'a [Option<String>]) -> Vec<Line<'a>> {
    let lines = reports.iter().zip(programs).flat_map(|(report, program)| {
        report.rows.iter().map(move |row| Line { report, row, program: program.as_deref() })
    });
    lines.collect()
}

pub(crate) fn barcode_columns(barcode: &Barcode) -> Vec<Column> {
    let rows: Vec<_> = (0..barcode.bars.len()).map(|id| (barcode, id)).collect();
    Sheet { columns: columns::barcode(), rows: &rows }.typed()
}

/// What [`write_bars`] writes as CSV.
pub(crate) fn bar_columns(reports: &[Report]) -> Vec<Column> {
    let programs = program_names(reports);
    Sheet { columns: columns::bars(), rows: &lines(reports, &programs) }.typed()
}

/// What [`write_summary`] writes as CSV.
pub(crate) fn summary_columns(pools: &[Pool]) -> Vec<Column> {
    Sheet { columns: columns::summary(), rows: pools }.typed()
}

/// What [`write_pairs`] writes as CSV.
pub(crate) fn pair_columns(pairs: &[Pair]) -> Vec<Column> {
    Sheet { columns: columns::pairs(), rows: pairs }.typed()
}

/// What [`write_matches`] writes as CSV.
pub(crate) fn match_columns(pairs: &[Pair]) -> Vec<Column> {
    Sheet { columns: columns::matches(), rows: &matches(pairs) }.typed()
}

fn matches<'a>(pairs: &'a [Pair<'a>]) -> Vec<(&'a Pair<'a>, &'a Match<'a>)> {
    pairs.iter().flat_map(|pair| pair.bars.iter().map(move |bar| (pair, bar))).collect()
}

/// A row for each bar of each run.
pub(crate) fn write_bars(out: &mut dyn Write, style: Style, reports: &[Report]) -> Result<()> {
    let programs = program_names(reports);
    let columns = if style == Style::Table { columns::bars_in_brief(reports) } else { columns::bars() };
    write(out, style, Sheet { columns, rows: &lines(reports, &programs) }, Sheet::write_table)?;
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
    write(out, style, Sheet { columns: columns::matches(), rows: &matches(pairs) }, Sheet::write_table)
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
