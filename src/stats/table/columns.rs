//! The columns of the reports that have a row for each bar, as `docs/reports.md` describes them. New ones go at the end.

use super::cell::TableCell;
use super::printer::OfItem;
use super::sheet::ColumnDefinition;
use crate::geometry::{CoefficientClass, Measures};
use crate::persistence::Barcode;
use crate::program::{Basis, Coefficients, Formulation, Loss, Ties};
use crate::solve::Status;
use crate::stats::compare::{Match, Pair};
use crate::stats::measures::{Report, Row, objective};
use crate::stats::residues::residues;
use crate::stream::Origin;
use crate::words::{Choice, Float, name_of};

/// A bar, and the run that it belongs to.
pub(super) struct Line<'a> {
    pub report: &'a Report,
    pub row: &'a Row,
    /// The run's program, spelt once for all its bars.
    pub program: Option<&'a str>,
}

impl OfItem for Line<'_> {
    fn origin(&self) -> Option<&Origin> {
        self.report.origin.as_ref()
    }
}

/// The options of `lp-emit` that state a program: its loss, its weight and each other choice that
/// differs from the paper's linear program.
pub(crate) fn program_name(formulation: &Formulation) -> String {
    fn unless<T: Choice>(plain: T, prefix: &str, choice: T) -> Option<String> {
        if choice == plain { None } else { Some(format!("{prefix}{}", name_of(&choice))) }
    }
    let rest = [
        unless(Basis::Persistent, "", formulation.basis),
        unless(Ties::Ordered, "ties-", formulation.ties),
        unless(Coefficients::Rational, "", formulation.coefficients),
        formulation.stable.map(|slack| format!("stable-{}", Float(slack))),
    ];
    let words =
        [name_of(&formulation.loss), name_of(&formulation.weight)].into_iter().chain(rest.into_iter().flatten());
    words.collect::<Vec<_>>().join("-")
}

pub(super) fn program(formulation: Option<Formulation>) -> TableCell<'static> {
    formulation.map_or(TableCell::Empty, |formulation| TableCell::Text(program_name(&formulation).into()))
}

fn status(row: &Row) -> TableCell<'static> {
    row.status.map_or(TableCell::Empty, |status| TableCell::Text(name_of(&status).into()))
}

impl From<CoefficientClass> for TableCell<'_> {
    fn from(class: CoefficientClass) -> Self {
        Self::from(match class {
            CoefficientClass::Unit => "unit",
            CoefficientClass::Integer => "integer",
            CoefficientClass::Fractional => "fractional",
        })
    }
}

/// The table of a barcode, whose rows are the numbers of its bars.
pub(super) fn barcode<'a>() -> Vec<ColumnDefinition<(&'a Barcode, usize)>> {
    vec![
        ("bar", |&(_, id)| id.into()),
        ("dim", |&(barcode, id)| barcode.bars[id].dim().into()),
        ("birth", |&(barcode, id)| barcode.lifespan(&barcode.bars[id]).0.into()),
        ("death", |&(barcode, id)| barcode.lifespan(&barcode.bars[id]).1.into()),
        ("birth_simplex", |&(barcode, id)| barcode.bars[id].birth.into()),
        ("death_simplex", |&(barcode, id)| barcode.bars[id].death.into()),
    ]
}

pub(super) fn bars<'a>() -> Vec<ColumnDefinition<Line<'a>>> {
    vec![
        ("bar", |line| line.row.id.into()),
        ("dim", |line| line.row.dim().into()),
        ("birth", |line| line.row.birth.into()),
        ("death", |line| line.row.death.into()),
        ("birth_simplex", |line| line.row.birth_simplex.into()),
        ("death_simplex", |line| line.row.death_simplex.into()),
        ("status", |line| status(line.row)),
        ("cost", |line| line.row.cost.into()),
        ("lower_bound", |line| line.row.lower_bound.into()),
        ("cycle_death", |line| line.row.cycle_death.into()),
        ("edges", |line| line.row.after().cycle.count.into()),
        ("length", |line| line.row.after().cycle.length.into()),
        ("loops", |line| line.row.after().loops.into()),
        ("surveyor_area", |line| line.row.after().surveyor_area.into()),
        ("original_edges", |line| line.row.before.cycle.count.into()),
        ("original_length", |line| line.row.before.cycle.length.into()),
        ("original_loops", |line| line.row.before.loops.into()),
        ("original_surveyor_area", |line| line.row.before.surveyor_area.into()),
        ("original_cost", |line| {
            line.report.formulation.and_then(|formulation| objective(&formulation, &line.row.before)).into()
        }),
        ("triangles", |line| line.row.after().volume.map(|size| size.count).into()),
        ("area", |line| area(line.row.after()).into()),
        ("original_triangles", |line| line.row.before.volume.map(|size| size.count).into()),
        ("original_area", |line| area(&line.row.before).into()),
        ("coefficients", |line| line.row.after().cycle.class.into()),
        ("original_coefficients", |line| line.row.before.cycle.class.into()),
        ("volume_coefficients", |line| line.row.after().volume.map(|size| size.class).into()),
        ("original_volume_coefficients", |line| line.row.before.volume.map(|size| size.class).into()),
        ("support_length", |line| line.row.after().cycle.support_length.into()),
        ("original_support_length", |line| line.row.before.cycle.support_length.into()),
        ("cycle_area", |line| cycle_area(line.row, line.row.after()).into()),
        ("original_cycle_area", |line| cycle_area(line.row, &line.row.before).into()),
        ("multiplicity", |line| line.row.multiplicity.into()),
        ("threshold", |line| line.report.threshold.into()),
        ("program", |line| line.program.into()),
        ("file", |line| line.report.name.as_deref().into()),
        ("vertices", |line| TableCell::Walks(&line.row.cycle.walks)),
        ("labels", |line| line.row.cycle.labels.as_deref().map_or(TableCell::Empty, |it| TableCell::Labels(it.into()))),
        ("cycle_birth", |line| line.row.cycle_birth.into()),
        ("children", |line| line.row.children.as_deref().map_or(TableCell::Empty, TableCell::Bars)),
        ("centre", |line| line.row.cycle.centre.as_deref().map_or(TableCell::Empty, TableCell::Point)),
        ("pixels", |line| line.row.cycle.pixels.as_deref().map_or(TableCell::Empty, TableCell::Pixels)),
        ("winding", |line| line.row.cycle.windings.as_deref().map_or(TableCell::Empty, TableCell::Windings)),
        ("death_centre", |line| {
            line.row.death_sphere.as_ref().map_or(TableCell::Empty, |it| TableCell::Point(&it.centre))
        }),
        ("clearance", |line| line.row.death_sphere.as_ref().map(|sphere| sphere.clearance).into()),
        ("enclosed", |line| line.row.void.enclosed.into()),
        ("free_volume", |line| line.row.void.free.into()),
        ("residues", |line| residues_of(line)),
    ]
}

/// What fits a terminal: those columns of [`bars`] that tell something about these runs.
pub(super) fn bars_in_brief<'a>(reports: &[Report]) -> Vec<ColumnDefinition<Line<'a>>> {
    let any = |test: fn(&Row) -> bool| reports.iter().flat_map(|report| &report.rows).any(test);
    let solved = reports.iter().any(|report| report.formulation.is_some());
    let filled =
        reports.iter().any(|report| report.formulation.is_some_and(|formulation| formulation.loss == Loss::Triangle));
    let shown = [
        ("file bar dim birth death status", true),
        ("cost", any(|row| row.cost.is_some() && row.cost != loop_length(row, row.after()))),
        ("lower_bound", any(|row| row.status != Some(Status::Optimal))),
        ("cycle_birth", any(|row| row.cycle_birth != row.birth)),
        ("cycle_death", any(|row| row.cycle_death != row.death)),
        ("edges length cycle_area", true),
        ("enclosed", true),
        ("free_volume clearance", any(|row| row.void.free != row.void.enclosed && row.void.free.is_some())),
        ("loops", any(|row| row.after().loops != 1)),
        ("coefficients", any(|row| row.after().cycle.class != CoefficientClass::Unit)),
        ("winding", any(|row| row.cycle.winds())),
        ("triangles area", filled),
        ("original_triangles", filled),
        ("original_edges original_length original_cycle_area", solved && !filled),
    ];
    // A column is found at its first mention, so these take the place of the lengths that voids have too.
    let mut all: Vec<ColumnDefinition<Line>> = vec![
        ("length", |line| loop_length(line.row, line.row.after()).into()),
        ("original_length", |line| loop_length(line.row, &line.row.before).into()),
    ];
    all.extend(bars());
    let names = shown.iter().filter(|(_, shown)| *shown).flat_map(|(names, _)| names.split(' '));
    let mut columns: Vec<_> = names.filter_map(|name| all.iter().find(|column| column.0 == name).copied()).collect();
    columns.push(("points", |line| points(line)));
    columns
}

fn residues_of<'a>(line: &'a Line) -> TableCell<'a> {
    let names = if line.report.has_atoms { residues(&line.row.cycle) } else { Vec::new() };
    if names.is_empty() { TableCell::Empty } else { TableCell::Names(names) }
}

/// The points of a cycle as a person knows them. A pocket of a macromolecule is known by its residues.
fn points<'a>(line: &'a Line) -> TableCell<'a> {
    if line.row.dim() > 1
        && let names @ TableCell::Names(_) = residues_of(line)
    {
        return names;
    }
    let Some(labels) = &line.row.cycle.labels else {
        return line.row.cycle.pixels.as_deref().map_or(TableCell::Walks(&line.row.cycle.walks), TableCell::Pixels);
    };
    let walk = |(labels, vertices): (&'a Vec<String>, &Vec<u32>)| {
        let names = labels.iter().zip(vertices).map(|(label, &vertex)| line.report.repeated.name(label, vertex));
        names.collect::<Vec<_>>().join("; ")
    };
    TableCell::Text(labels.iter().zip(&line.row.cycle.walks).map(walk).collect::<Vec<_>>().join(" | ").into())
}

pub(super) fn area(measures: &Measures) -> Option<f64> {
    measures.volume?.area
}

/// A person measures a void by its area.
fn loop_length(row: &Row, measures: &Measures) -> Option<f64> {
    if row.dim() > 1 { None } else { measures.cycle.length }
}

/// A loop has only a length.
fn cycle_area(row: &Row, measures: &Measures) -> Option<f64> {
    if row.dim() > 1 { measures.cycle.area } else { None }
}

impl OfItem for (&Pair<'_>, &Match<'_>) {
    fn origin(&self) -> Option<&Origin> {
        self.0.report.origin.as_ref()
    }
}

pub(super) fn matches<'a>() -> Vec<ColumnDefinition<(&'a Pair<'a>, &'a Match<'a>)>> {
    vec![
        ("file", |(pair, _)| pair.report.name.as_deref().into()),
        ("other_file", |(pair, _)| pair.other.name.as_deref().into()),
        ("bar", |(_, bar)| bar.row.id.into()),
        ("dim", |(_, bar)| bar.row.dim().into()),
        ("birth", |(_, bar)| bar.row.birth.into()),
        ("death", |(_, bar)| bar.row.death.into()),
        ("same_cycle", |(_, bar)| bar.same_cycle.into()),
        ("cost", |(_, bar)| bar.row.cost.into()),
        ("other_cost", |(_, bar)| bar.other.cost.into()),
        ("loss_under_other", |(_, bar)| bar.loss.into()),
        ("edges", |(_, bar)| bar.row.after().cycle.count.into()),
        ("other_edges", |(_, bar)| bar.other.after().cycle.count.into()),
        ("length", |(_, bar)| bar.row.after().cycle.length.into()),
        ("other_length", |(_, bar)| bar.other.after().cycle.length.into()),
        ("threshold", |(pair, _)| pair.report.threshold.into()),
        ("status", |(_, bar)| status(bar.row)),
        ("other_status", |(_, bar)| status(bar.other)),
    ]
}
