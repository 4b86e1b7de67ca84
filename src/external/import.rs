//! Barcodes and cycles from other tools. Nothing in them is used before it is checked.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::chain_rows::{MISORDERED_CUBE, exact_in, require_cycle};
use crate::complex::{Chain, Complex, Rank, Simplex, Stage, Weight, sort_vertices};
use crate::error::{Error, Result};
use crate::exact::Rational;
use crate::input::barcodes;
use crate::input::text::{Column, NamedTable, Row, Text, quote};
use crate::persistence::{Bar, Barcode, Needs};
use crate::program::{Context, EmitOptions, Selection, Turns, emit};
use crate::words::Float;

/// How far a value may be from the true one, relatively. Ripser prints six digits.
const PRECISION: f64 = 1e-5;

const DIM: &str = "dim|dimension|degree";

fn is_near(given: f64, value: f64) -> bool {
    given == value || (given - value).abs() <= PRECISION * given.abs().min(value.abs())
}

/// A death is infinite if its cell is empty.
fn death_in(row: &Row, column: Column) -> Result<f64> {
    if row.text(column).is_empty() { Ok(f64::INFINITY) } else { row.number(column) }
}

fn is_named(row: &Row, column: Column, simplex: Option<Simplex>) -> Result<bool> {
    let mut given = row.vertices(column)?;
    given.sort_unstable();
    Ok(simplex.map_or(given.is_empty(), |simplex| *given == *simplex.vertices()))
}

/// The bars of `barcode` that a table lists, ascending. Each row must match a bar of its own.
pub(crate) fn match_barcode(bytes: &[u8], barcode: &Barcode) -> Result<Vec<usize>> {
    let text = Text::decode(bytes)?;
    let text = barcodes::of_ripser(&text)?.unwrap_or(text);
    let table = barcodes::table(&text)?;
    let mut matcher = Matcher {
        barcode,
        unmatched: barcode.bars.iter().enumerate().map(|(id, bar)| (bar.interval(), id)).collect(),
        dim: table.column(DIM),
        ends: [table.require("birth")?, table.require("death")?],
        simplices: [table.column("birth_simplex"), table.column("death_simplex")],
        number: table.column("bar"),
    };
    let mut ids = Vec::new();
    for row in table.rows() {
        ids.extend(matcher.take(&row?)?);
    }
    ids.sort_unstable();
    Ok(ids)
}

struct Matcher<'a> {
    barcode: &'a Barcode,
    unmatched: BTreeSet<((usize, Rank, Rank), usize)>,
    dim: Option<Column>,
    ends: [Column; 2],
    simplices: [Option<Column>; 2],
    number: Option<Column>,
}

impl Matcher<'_> {
    /// The nearest bar that no earlier row has taken. A row of zero length needs none.
    fn take(&mut self, row: &Row) -> Result<Option<usize>> {
        let (birth, death) = (row.number(self.ends[0])?, death_in(row, self.ends[1])?);
        let top = self.barcode.filtration.dim;
        let dims = self.dim.map(|column| row.whole(column)).transpose()?.map_or(0..=top, |dim| dim..=dim);
        let mut candidates = Vec::new();
        for dim in dims {
            for (born, dies) in self.ranks_near(birth).map(|rank| (rank, self.ranks_near(death))) {
                let (first, last) = if death == f64::INFINITY { (Rank::MAX, usize::MAX) } else { (dies.start, 0) };
                let near = self.unmatched.range(((dim, born, first), 0)..((dim, born, dies.end.max(first)), last));
                // Twins of dimension 0 may be countless, and nothing depends on which is taken.
                candidates.extend(near.map(|entry| entry.1).take(if dim == 0 { 64 } else { usize::MAX }));
            }
        }
        let mut ranked = Vec::new();
        for id in candidates {
            let bar = &self.barcode.bars[id];
            let (born, dies) = self.barcode.lifespan(bar);
            let distance = (born - birth).abs() + if dies == death { 0.0 } else { (dies - death).abs() };
            ranked.push((!self.has_simplices(row, bar)?, distance.to_bits(), !self.has_number(row, id), id));
        }
        match ranked.into_iter().min() {
            // Other tools order ties otherwise, so only a table with our numbers is held to our simplices.
            Some((true, .., id)) if self.number.is_some() && self.barcode.bars[id].dim() > 0 => {
                Err(foreign(row, format!("the filtration pairs other simplices for this interval, in bar {id}")))
            }
            Some((.., id)) => Ok(self.unmatched.take(&(self.barcode.bars[id].interval(), id)).map(|entry| entry.1)),
            None if birth == death => Ok(None),
            None => {
                let dim = self.dim.map(|column| format!(" of dimension {}", row.text(column))).unwrap_or_default();
                let (birth, death) = (Float(birth), Float(death));
                Err(foreign(
                    row,
                    format!("the filtration has no bar [{birth}, {death}){dim} that is left for this row"),
                ))
            }
        }
    }

    fn ranks_near(&self, given: f64) -> Range<Rank> {
        let values = &self.barcode.filtration.values;
        let first = values.partition_point(|&value| value < given && !is_near(given, value));
        first as Rank..values.partition_point(|&value| value < given || is_near(given, value)) as Rank
    }

    fn has_simplices(&self, row: &Row, bar: &Bar) -> Result<bool> {
        for (column, simplex) in self.simplices.into_iter().zip([Some(bar.birth), bar.death]) {
            if let Some(column) = column
                && !is_named(row, column, simplex)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn has_number(&self, row: &Row, id: usize) -> bool {
        self.number.is_some_and(|column| row.whole(column).is_ok_and(|number| number == id))
    }
}

fn foreign(row: &Row, cause: String) -> Error {
    Error::data(cause)
        .at_line(row.line)
        .remedy("give --filtration the filtration of this barcode; persist --to csv lists its bars over the rationals")
}

/// Puts the cycles of a table in place of their bars' initial cycles, if they represent those bars.
pub(crate) fn replace_cycles(bytes: &[u8], mut barcode: Barcode) -> Result<Barcode> {
    let given = read_cycles(bytes, &barcode)?;
    if given.is_empty() {
        return Ok(barcode);
    }
    let lines: BTreeMap<usize, usize> = given.iter().map(|(&id, (line, _))| (id, *line)).collect();
    barcode.complete(|id| if lines.contains_key(&id) { Needs::ALL } else { Needs::default() })?;
    for (id, (_, cycle)) in given {
        // A cycle should hold its bar's class once. Among twins the cocycle tells that only if
        // the cycle ends at the birth simplex; otherwise the scale stays as it is given.
        let (is_alone, bar) = (barcode.twins(id).len() == 1, &mut barcode.bars[id]);
        let is_measured = is_alone || cycle.keys().last() == Some(bar.birth);
        let share = cycle.pair(bar.cocycle.terms());
        bar.cycle = if is_measured && !share.is_zero() { cycle.scaled(&share.recip()) } else { cycle };
    }
    // A cycle represents its bar just when it solves the bar's program for a persistent basis.
    let selection = Selection { bars: lines.keys().copied().collect(), ..Selection::default() };
    let mut programs =
        emit(barcode, &EmitOptions { weight: Some(Weight::Uniform), selection, ..EmitOptions::default() })?;
    programs.complete(false)?;
    let context = Context::new(&programs)?;
    for group in programs.groups() {
        let mut own = lines.range(group.twins.clone());
        let last = own.clone().next_back().map_or(0, |(_, line)| *line);
        let turns = Turns::new(&context, &group).map_err(|error| error.at_line(last))?;
        own.try_for_each(|(&id, &line)| turns.program(id).map(drop).map_err(|error| error.at_line(line)))?;
    }
    drop(context);
    let mut barcode = programs.barcode;
    barcode.filtration.history.pop();
    barcode.filtration.history.push(Stage::new("lp-emit").with("cycles", lines.len()));
    Ok(barcode)
}

/// For each bar that the table names, its first line and its cycle.
fn read_cycles(bytes: &[u8], barcode: &Barcode) -> Result<BTreeMap<usize, (usize, Chain)>> {
    let text = Text::decode(bytes)?;
    let table = NamedTable::find(&text, &["bar", "coefficient", "simplex"])?;
    let (number, coefficient, simplex) =
        (table.require("bar")?, table.require("coefficient")?, table.require("simplex")?);
    let ends = table.column("birth").zip(table.column("death"));
    let complex = Complex::whole(&barcode.filtration)?;
    let mut terms: BTreeMap<usize, (usize, Vec<(Simplex, Rational)>)> = BTreeMap::new();
    for row in table.rows() {
        let row = row?;
        let id = row.whole(number)?;
        let bar = barcode.bars.get(id).filter(|bar| bar.dim() > 0);
        let bar = bar.ok_or_else(|| row.error(number, format!("there is no bar {id} of dimension 1 or more")))?;
        let (birth, death) = barcode.lifespan(bar);
        if let Some((born, dies)) = ends
            && !(is_near(row.number(born)?, birth) && is_near(death_in(&row, dies)?, death))
        {
            let cause = format!("bar {id} is [{}, {}), not this interval", Float(birth), Float(death));
            return Err(row.error(born, cause).remedy("number the bars as persist --to csv does"));
        }
        let (simplex, is_odd) = oriented(&row, simplex, &complex, (id, bar))?;
        let term = (simplex, exact_in(&row, coefficient)?.negated_if(is_odd));
        terms.entry(id).or_insert((row.line, Vec::new())).1.push(term);
    }
    let close = |(id, (line, terms)): (usize, (usize, Vec<_>))| {
        let cycle: Chain = terms.into_iter().collect();
        require_cycle(&cycle, &format!("bar {id}"), line)?;
        Ok((id, (line, cycle)))
    };
    terms.into_iter().map(close).collect()
}

/// The simplex of a row, and whether its vertices are written in an odd order.
fn oriented(row: &Row, column: Column, complex: &Complex, (id, bar): (usize, &Bar)) -> Result<(Simplex, bool)> {
    let mut vertices = row.vertices(column)?;
    let (was_sorted, is_odd) = (vertices.is_sorted(), sort_vertices(&mut vertices));
    let fault = match complex.find(&vertices) {
        _ if vertices.len() != complex.filtration.corner_count(bar.dim()) => {
            format!("does not have the dimension of bar {id}, {}", bar.dim())
        }
        Some(cube) if cube.is_cube() && !was_sorted => MISORDERED_CUBE.to_owned(),
        Some(simplex) if simplex.rank() <= bar.birth.rank() => return Ok((simplex, is_odd)),
        _ => format!("is not in the complex at the birth of bar {id}"),
    };
    Err(row.error(column, format!("the simplex {} {fault}", quote(row.text(column)))))
}
