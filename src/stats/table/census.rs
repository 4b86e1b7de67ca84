//! The columns of the reports on rings and of the scaffold, as `docs/rings.md` and `docs/reports.md` describe them.

use std::borrow::Cow;

use super::cell::TableCell;
use super::phases::{print_phases, print_turns};
use super::printer::{OfItem, Printer, Shape};
use super::sheet::{ColumnDefinition, Sheet};
use crate::error::Result;
use crate::stats::census::Census;
use crate::stats::identities::labels_of;
use crate::stats::lifetimes::Lifetime;
use crate::stats::rings::{RingPool, RingReport, RingRow};
use crate::stats::scaffold::Support;
use crate::stream::Origin;
use crate::words::Choice;

/// A row for each ring, edge, point or turn, or the summary of rings.
pub(crate) fn print_census(printer: &mut Printer, census: &Census) -> Result<()> {
    match census {
        Census::Rings(reports) => {
            let lines = reports.iter().flat_map(|report| report.rows.iter().map(move |row| RingLine { report, row }));
            let columns = if printer.is_brief() { rings_in_brief() } else { rings() };
            printer.print_of_items(columns, &Vec::from_iter(lines))
        }
        Census::Summary(pools) => printer.print(Sheet { columns: summary(), rows: pools }, Shape::Sideways),
        Census::Scaffold(it) => printer
            .print(Sheet { columns: scaffold(it.is_of_points, printer.is_brief()), rows: &it.rows() }, Shape::Upright),
        Census::Phases(reports) => print_phases(printer, reports),
        Census::Turns(reports) => print_turns(printer, reports),
        Census::Lifetimes(it) => printer.print(Sheet { columns: lifetimes(), rows: &it.rows }, Shape::Upright),
    }
}

/// A ring, and the run that it belongs to.
struct RingLine<'a> {
    report: &'a RingReport,
    row: &'a RingRow,
}

impl OfItem for RingLine<'_> {
    fn origin(&self) -> Option<&Origin> {
        self.report.origin.as_ref()
    }
}

fn labels(labels: Option<&[Vec<String>; 1]>) -> TableCell<'_> {
    labels.map_or(TableCell::Empty, |labels| TableCell::Labels(Cow::Borrowed(labels)))
}

fn rings<'a>() -> Vec<ColumnDefinition<RingLine<'a>>> {
    vec![
        ("ring", |line| line.row.id.into()),
        ("size", |line| line.row.size.into()),
        ("edges", |line| line.row.vertices.len().into()),
        ("length", |line| line.row.length.into()),
        ("roundness", |line| line.row.shape.as_ref().and_then(|shape| shape.roundness).into()),
        ("roughness", |line| line.row.shape.as_ref().and_then(|shape| shape.roughness).into()),
        ("cycle_birth", |line| line.row.lifespan.map(|(birth, _)| birth).into()),
        ("cycle_death", |line| line.row.lifespan.map(|(_, death)| death).into()),
        ("bar", |line| line.row.bar.into()),
        ("file", |line| line.report.name.as_deref().into()),
        ("vertices", |line| TableCell::Walks(std::slice::from_ref(&line.row.vertices))),
        ("labels", |line| match labels_of(line.report.labels.as_deref(), &line.row.vertices) {
            Some(labels) => TableCell::Labels(Cow::Owned(labels.into())),
            None => TableCell::Empty,
        }),
        ("centre", |line| line.row.shape.as_ref().map_or(TableCell::Empty, |shape| TableCell::Point(&shape.centre))),
    ]
}

/// What fits a terminal, with the points as a person knows them.
fn rings_in_brief<'a>() -> Vec<ColumnDefinition<RingLine<'a>>> {
    let mut columns = rings();
    columns.retain(|(name, _)| !["vertices", "labels", "centre"].contains(name));
    columns.push(("points", |RingLine { report, row }| {
        let Some(labels) = &report.labels else { return TableCell::Walks(std::slice::from_ref(&row.vertices)) };
        let names = row.vertices.iter().map(|&vertex| report.repeated.name(&labels[vertex as usize], vertex));
        TableCell::Text(names.collect::<Vec<_>>().join("; ").into())
    }));
    columns
}

fn summary() -> Vec<ColumnDefinition<RingPool>> {
    vec![
        ("kind", |pool| pool.kind.word().name.into()),
        ("max_size", |pool| pool.max_size.into()),
        ("files", |pool| pool.runs.into()),
        ("rings", |pool| pool.sizes.values().sum::<usize>().into()),
        ("mean_size", |pool| pool.size.value().into()),
        ("mean_length", |pool| pool.length.value().into()),
        ("mean_roundness", |pool| pool.roundness.value().into()),
        ("mean_roughness", |pool| pool.roughness.value().into()),
        ("ring_sizes", |pool| TableCell::Tally(pool.sizes.clone())),
    ]
}

/// One end of an edge, by its label or else by its number. Programs for networks want each end in a column of its own.
fn end_of(row: &Support, end: usize) -> TableCell<'_> {
    match &row.labels {
        _ if row.dim != 1 => TableCell::Empty,
        Some([labels]) => labels[end].as_str().into(),
        None => row.vertices[end].into(),
    }
}

fn scaffold<'a>(is_of_points: bool, is_brief: bool) -> Vec<ColumnDefinition<&'a Support>> {
    let mut columns: Vec<ColumnDefinition<&Support>> = if is_of_points {
        vec![("vertex", |row| row.vertices[0].into())]
    } else {
        vec![("simplex", |row| TableCell::Bars(&row.vertices)), ("dim", |row| row.dim.into())]
    };
    columns.push(("frequency", |row| row.frequency.into()));
    columns.push(("persistence", |row| row.persistence.into()));
    if is_of_points {
        columns.push(("label", |row| row.labels.as_ref().map(|[labels]| labels[0].as_str()).into()));
    } else {
        columns.push(("labels", |row| labels(row.labels.as_ref())));
        if !is_brief {
            columns.push(("from", |row| end_of(row, 0)));
            columns.push(("to", |row| end_of(row, 1)));
        }
    }
    columns
}

fn lifetimes() -> Vec<ColumnDefinition<Lifetime>> {
    vec![
        ("size", |row| row.size.into()),
        ("frames", |row| row.frames.into()),
        ("first", |row| row.first.into()),
        ("last", |row| row.last.into()),
        ("longest_run", |row| row.longest_run.into()),
        ("vertices", |row| TableCell::Walks(&row.vertices)),
        ("labels", |row| labels(row.labels.as_ref())),
    ]
}
