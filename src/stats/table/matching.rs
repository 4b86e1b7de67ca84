//! The tables of `cycle-match`, as `docs/matching.md` describes them.

use super::cell::TableCell;
use super::printer::{OfItem, Printer, Shape, origin_columns};
use super::sheet::{ColumnDefinition, Sheet};
use crate::error::Result;
use crate::matching::{BarMatch, PlacedCycle, Prevalence};
use crate::stream::Origin;
use crate::words::name_of;

/// A row, and the run that it is about.
struct InRun<'a, T>(&'a Origin, &'a T);

impl<T> OfItem for InRun<'_, T> {
    fn origin(&self) -> Option<&Origin> {
        Some(self.0)
    }
}

fn rows_of<T>(runs: &[(Origin, Vec<T>)]) -> Vec<InRun<'_, T>> {
    runs.iter().flat_map(|(origin, rows)| rows.iter().map(move |row| InRun(origin, row))).collect()
}

/// A row for each bar of the reference, in each other run.
pub(crate) fn print_bar_matches(printer: &mut Printer, runs: &[(Origin, Vec<BarMatch>)]) -> Result<()> {
    let bar: [ColumnDefinition<InRun<BarMatch>>; _] = [
        ("bar", |row| row.1.bar.into()),
        ("dim", |row| row.1.dim.into()),
        ("birth", |row| row.1.interval.0.into()),
        ("death", |row| row.1.interval.1.into()),
    ];
    let partner: [ColumnDefinition<InRun<BarMatch>>; _] = [
        ("other_bar", |row| row.1.partner.as_ref().map(|partner| partner.bar).into()),
        ("other_birth", |row| row.1.partner.as_ref().map(|partner| partner.interval.0).into()),
        ("other_death", |row| row.1.partner.as_ref().map(|partner| partner.interval.1).into()),
        ("affinity", |row| row.1.affinity.into()),
        ("image_death", |row| row.1.image_death.into()),
    ];
    let columns = [&bar[..], &origin_columns(), &partner].concat();
    printer.print(Sheet { columns, rows: &rows_of(runs) }, Shape::Upright)
}

/// A row for each bar of the reference.
pub(crate) fn print_prevalences(printer: &mut Printer, rows: &[Prevalence]) -> Result<()> {
    let columns: Vec<ColumnDefinition<Prevalence>> = vec![
        ("bar", |row| row.bar.into()),
        ("dim", |row| row.dim.into()),
        ("birth", |row| row.interval.0.into()),
        ("death", |row| row.interval.1.into()),
        ("runs", |row| row.runs.into()),
        ("matched", |row| row.matched.into()),
        ("prevalence", |row| row.mean().into()),
    ];
    printer.print(Sheet { columns, rows }, Shape::Upright)
}

/// A row for each given cycle, in each run.
pub(crate) fn print_placed_cycles(printer: &mut Printer, runs: &[(Origin, Vec<PlacedCycle>)]) -> Result<()> {
    let columns: Vec<ColumnDefinition<InRun<PlacedCycle>>> = vec![
        ("cycle", |row| row.1.name.as_str().into()),
        ("cycle_birth", |row| row.1.lifespan.map(|(birth, _)| birth).into()),
        ("cycle_death", |row| row.1.lifespan.map(|(_, death)| death).into()),
        ("bar", |row| row.1.bar.into()),
        ("bars", |row| TableCell::Bars(&row.1.bars)),
        ("coefficients", |row| TableCell::Coefficients(&row.1.multiples)),
        ("dim", |row| row.1.dim.into()),
        ("cycles_used", |row| row.1.cycles_used.map_or(TableCell::Empty, |it| TableCell::Text(name_of(&it).into()))),
    ];
    printer.print_of_items(columns, &rows_of(runs))
}
