//! The columns of `--summary` and `--compare`, as `docs/reports.md` describes them. New ones go at the end.

use std::ops::RangeInclusive;

use super::cell::TableCell;
use super::columns::{Line, area, program};
use super::pooling::Statistic::*;
use super::pooling::{Pools, Statistics};
use super::printer::{Printer, Shape};
use crate::error::Result;
use crate::geometry::{CoefficientClass, Measures};
use crate::program::Loss;
use crate::solve::Status;
use crate::stats::compare::{Comparison, Match, Pair, ratio};
use crate::stats::measures::{Report, Row, objective};

/// The bars of one dimension in one run.
struct Bars<'a> {
    report: &'a Report,
    rows: &'a [Row],
}

impl Bars<'_> {
    /// How many pass a test, if they have a program.
    fn count(&self, test: impl Fn(&Row) -> bool) -> Option<usize> {
        self.report.formulation.map(|_| self.rows.iter().filter(|row| test(row)).count())
    }
}

impl Pools {
    /// Pools the bars that have one dimension, one program and one solver. Sizes and shares are taken of the proved ones.
    pub(crate) fn add_to_summary(&mut self, report: &Report) {
        for rows in report.rows.chunk_by(|a, b| a.dim() == b.dim()) {
            let proved = rows.iter().filter(|row| row.is_proved()).map(|row| Line { report, row, program: None });
            self.add(&summary(), 0, &Bars { report, rows }, &Vec::from_iter(proved));
        }
    }

    pub(crate) fn print_summary(&self, printer: &mut Printer) -> Result<()> {
        self.print(printer, &summary(), Shape::Sideways)
    }

    /// Pools each ordered pair of runs with the same pair of earlier comparisons. Statistics are taken of the bars that
    /// both runs have proved.
    pub(crate) fn add_to_pairs(&mut self, comparison: &Comparison) {
        for (place, pair) in comparison.pairs().iter().enumerate() {
            let proved = pair.bars.iter().filter(|bar| bar.is_proved());
            self.add(&pairs(), place, pair, &Vec::from_iter(proved));
        }
    }

    pub(crate) fn print_pairs(&self, printer: &mut Printer) -> Result<()> {
        self.print(printer, &pairs(), if self.len() > 2 { Shape::Upright } else { Shape::Sideways })
    }
}

fn text(text: &Option<String>) -> TableCell<'static> {
    text.clone().map_or(TableCell::Empty, |text| TableCell::Text(text.into()))
}

fn edges(measures: &Measures) -> Option<f64> {
    Some(measures.cycle.count as f64)
}

fn triangles(measures: &Measures) -> Option<f64> {
    Some(measures.volume?.count as f64)
}

/// A bar's ratio of optimal to original size.
fn shrinkage(line: &Line, measure: impl Fn(&Measures) -> Option<f64>) -> Option<f64> {
    line.report.formulation.and(ratio(measure(line.row.after()), measure(&line.row.before)))
}

/// Tests the class of what the program solved for: the volume under triangle loss, else the cycle.
fn has_class(line: &Line, measures: &Measures, class: CoefficientClass) -> Option<bool> {
    let is_filled = line.report.formulation.is_some_and(|formulation| formulation.loss == Loss::Triangle);
    let solved_for = match measures.volume {
        Some(volume) if is_filled => volume,
        _ => measures.cycle,
    };
    Some(solved_for.class == class)
}

fn has_edges(line: &Line, range: RangeInclusive<usize>) -> Option<bool> {
    Some(range.contains(&line.row.after().cycle.count))
}

/// The number of a cycle's cells, unless it winds round a periodic box.
fn ring_size(row: &Row) -> Option<usize> {
    if row.cycle.winds() { None } else { Some(row.after().cycle.count) }
}

fn summary<'a>() -> Statistics<Bars<'a>, Line<'a>> {
    use CoefficientClass::{Fractional, Integer, Unit};
    vec![
        ("program", Key(|bars| program(bars.report.formulation))),
        ("dim", Key(|bars| bars.rows[0].dim().into())),
        ("files", Count(|_| Some(1))),
        ("bars", Count(|bars| Some(bars.rows.len()))),
        ("optimal", Count(|bars| bars.count(|row| row.status == Some(Status::Optimal)))),
        ("essential", Count(|bars| bars.count(|row| row.status == Some(Status::Essential)))),
        ("threshold", Least(|bars| bars.report.threshold)),
        ("cost_ratio", Ratio(|line| shrinkage(line, |measures| objective(&line.report.formulation?, measures)))),
        ("edges_ratio", Ratio(|line| shrinkage(line, edges))),
        ("length_ratio", Ratio(|line| shrinkage(line, |measures| measures.cycle.length))),
        ("triangles_ratio", Ratio(|line| shrinkage(line, triangles))),
        ("area_ratio", Ratio(|line| shrinkage(line, area))),
        ("surveyor_area_ratio", Ratio(|line| shrinkage(line, |measures| measures.surveyor_area))),
        ("unit_share", Share(|line| has_class(line, line.row.after(), Unit))),
        ("integer_share", Share(|line| has_class(line, line.row.after(), Integer))),
        ("fractional_share", Share(|line| has_class(line, line.row.after(), Fractional))),
        ("original_unit_share", Share(|line| has_class(line, &line.row.before, Unit))),
        ("original_integer_share", Share(|line| has_class(line, &line.row.before, Integer))),
        ("original_fractional_share", Share(|line| has_class(line, &line.row.before, Fractional))),
        ("one_loop_share", Share(|line| Some(line.row.after().loops == 1))),
        ("two_loops_share", Share(|line| Some(line.row.after().loops == 2))),
        ("more_loops_share", Share(|line| Some(line.row.after().loops > 2))),
        ("original_one_loop_share", Share(|line| Some(line.row.before.loops == 1))),
        ("original_two_loops_share", Share(|line| Some(line.row.before.loops == 2))),
        ("original_more_loops_share", Share(|line| Some(line.row.before.loops > 2))),
        ("edges_to_4_share", Share(|line| has_edges(line, 0..=4))),
        ("edges_5_to_8_share", Share(|line| has_edges(line, 5..=8))),
        ("edges_9_to_16_share", Share(|line| has_edges(line, 9..=16))),
        ("edges_over_16_share", Share(|line| has_edges(line, 17..=usize::MAX))),
        ("mean_edges", Mean(|line| edges(line.row.after()))),
        ("median_edges", Median(|line| Some(line.row.after().cycle.count))),
        ("max_edges", Greatest(|line| Some(line.row.after().cycle.count))),
        ("mean_length", Mean(|line| line.row.after().cycle.length)),
        ("mean_triangles", Mean(|line| triangles(line.row.after()))),
        ("mean_area", Mean(|line| area(line.row.after()))),
        ("original_mean_edges", Mean(|line| edges(&line.row.before))),
        ("original_mean_length", Mean(|line| line.row.before.cycle.length)),
        ("original_mean_triangles", Mean(|line| triangles(&line.row.before))),
        ("original_mean_area", Mean(|line| area(&line.row.before))),
        ("repeated_share", Share(|line| Some(line.row.multiplicity > 1))),
        ("moved_death_share", Share(|line| Some(line.row.cycle_death != line.row.death))),
        ("ring_sizes", Tally(|line| ring_size(line.row))),
        ("unproved", Count(|bars| bars.count(|row| !row.is_proved()))),
        ("solver", Key(|bars| text(&bars.report.solver))),
    ]
}

fn pairs<'a>() -> Statistics<Pair<'a>, &'a Match<'a>> {
    vec![
        ("file", Key(|pair| text(&pair.report.name))),
        ("program", Key(|pair| program(pair.report.formulation))),
        ("other_file", Key(|pair| text(&pair.other.name))),
        ("other_program", Key(|pair| program(pair.other.formulation))),
        ("bars", Count(|pair| Some(pair.bars.len()))),
        ("same_cycle_share", Share(|bar| Some(bar.same_cycle))),
        ("same_cost_share", Share(|bar| bar.same_cost())),
        ("cost", Total(|bar| bar.row.cost)),
        ("other_cost", Total(|bar| bar.other.cost)),
        ("loss_under_other", Total(|bar| bar.loss)),
        ("loss_ratio", Ratio(|bar| bar.loss_ratio())),
        ("as_good_share", Share(|bar| bar.as_good())),
        ("threshold", Least(|pair| pair.report.threshold)),
        ("unproved", Count(|pair| Some(pair.bars.iter().filter(|bar| !bar.is_proved()).count()))),
    ]
}
