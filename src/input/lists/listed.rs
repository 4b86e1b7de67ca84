//! Filtrations as CSV, as `formats/filtration-csv.md` specifies them.

use super::cubes;
use crate::builders::{Content, Edge, Entry, List};
use crate::complex::GivenLengths;
use crate::error::{Error, Result};
use crate::input::data::Dataset;
use crate::input::format::Format;
use crate::input::images::limits::ImageLimits;
use crate::input::reader::{Purpose, Reader};
use crate::input::text::{Column, Line, NamedTable, Row, Sheet, Text, quote};

const DIM: &str = "dim|dimension";
const VALUE: &str = "value|filtration|filtration_value";
const SIMPLEX: &str = "simplex|vertices";

/// Two of the three columns make a header, so that a table that has lost one is not read as points.
const HEADERS: [[&str; 2]; 3] = [[VALUE, SIMPLEX], [DIM, SIMPLEX], [DIM, VALUE]];

const KINDS: [&str; 3] = ["flag", "listed", "cubical"];

/// What the first line says.
#[derive(Default)]
struct Preface {
    is_flag: bool,
    needs_points: bool,
    has_length_column: bool,
    dim: Option<usize>,
    threshold: Option<f64>,
    points: Option<usize>,
    simplices: Option<usize>,
}

/// The first line, if it names one of these kinds of filtration.
fn preface_line<'a>(sheet: &Sheet<'a>, kinds: &[&str]) -> Option<Line<'a>> {
    let is_preface = |line: &&Line| {
        let words: Vec<String> = words(line).take(3).map(str::to_lowercase).collect();
        kinds.iter().any(|kind| words == ["mincycle", kind, "filtration"])
    };
    sheet.comments.iter().find(is_preface).copied()
}

/// Fails on the table of an image, which no builder takes.
pub(in crate::input) fn refuse_cubes(sheet: &Sheet) -> Result<()> {
    if preface_line(sheet, &["cubical"]).is_some() {
        return Err(Error::data("this lists the cubes of an image").remedy("give it to persist as it is"));
    }
    Ok(())
}

/// A spreadsheet may have split the line into cells.
fn words<'a>(line: &Line<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
    line.text.split([' ', '\t', ',', ';', '"', ':']).filter(|word| !word.is_empty())
}

impl Preface {
    fn of(sheet: &Sheet) -> Result<Self> {
        let Some(line) = preface_line(sheet, &KINDS) else { return Ok(Self::default()) };
        let is_flag = words(&line).nth(1).is_some_and(|word| word.eq_ignore_ascii_case("flag"));
        let mut preface = Self { is_flag, ..Self::default() };
        for (name, value) in words(&line).filter_map(|word| word.split_once('=')) {
            let fault = || line.error(format!("{} is no value for {name}", quote(value)));
            let whole = || value.parse().map(Some).map_err(|_| fault());
            match name {
                "dim" => preface.dim = whole()?,
                "lengths" => (preface.needs_points, preface.has_length_column) = (value == "points", value == "column"),
                "points" => preface.points = whole()?,
                "simplices" => preface.simplices = whole()?,
                "threshold" => {
                    preface.threshold = Some(value.parse().ok().filter(|t: &f64| t.is_finite()).ok_or_else(fault)?)
                }
                _ => {}
            }
        }
        Ok(preface)
    }
}

pub(in crate::input) fn is_filtration(sheet: &Sheet) -> bool {
    preface_line(sheet, &KINDS).is_some() || HEADERS.iter().any(|names| NamedTable::is_in(sheet, names))
}

/// The edges of a table that has a column of lengths, each with its length.
fn lengths_of_edges(table: &NamedTable, simplex: Column) -> Result<Vec<Edge>> {
    let remedy = "give every edge a finite length of 0 or more, or remove lengths=column from the first line";
    let column = table.require("length").map_err(|error| error.remedy(remedy))?;
    let edge = |row: &Row| {
        let [a, b] = row.vertices(simplex)?[..] else { return Ok(None) };
        match row.number(column) {
            Ok(length) if GivenLengths::admits(length) => Ok(Some(Edge::new(length, a, b))),
            _ => Err(row.error(column, format!("{} is no length", quote(row.text(column)))).remedy(remedy)),
        }
    };
    Ok(table.map_rows(edge)?.into_iter().flatten().collect())
}

impl Reader<'_> {
    pub(in crate::input) fn filtration_table(&self, text: &Text, sheet: Sheet) -> Result<Dataset> {
        if !matches!(self.purpose, Purpose::Filtration) {
            refuse_cubes(&sheet)?;
        }
        let (preface, grid_line) = (Preface::of(&sheet)?, preface_line(&sheet, &["cubical"]));
        let names = HEADERS.iter().find(|names| NamedTable::is_in(&sheet, &names[..]));
        let table = NamedTable::in_sheet(text, sheet, names.map_or(&[DIM, VALUE, SIMPLEX], |names| &names[..]))?;
        self.check_length(&preface, &table, text)?;
        let value = if self.has_vertex_values { table.column(VALUE) } else { Some(table.require(VALUE)?) };
        let (dim, simplex) = (table.column(DIM), table.require(SIMPLEX)?);
        if let (Some(line), Some(value)) = (grid_line, value) {
            let fields: Vec<_> = words(&line).filter_map(|word| word.split_once('=')).collect();
            let mut list = cubes::grid(&fields).map_err(|error| error.at_line(line.number))?;
            (list.cubical.dim, list.cubical.threshold) = (preface.dim, preface.threshold);
            list.rows = table.map_rows(|row| cubes::row(row, dim, value, simplex))?;
            ImageLimits::default().admit(&list.shape, 1)?;
            return Ok(Content::Cubes(list).read_as(Format::Filtration, None));
        }
        let entry = |row: &Row| {
            let stated = dim.map(|dim| row.whole(dim)).transpose()?;
            let (value, mut vertices) = (value.map_or(Ok(0.0), |value| row.number(value))?, row.vertices(simplex)?);
            if let Some(stated) = stated.filter(|&stated| !vertices.is_empty() && stated != vertices.len() - 1) {
                let found = format!("the simplex {} has dimension {}", quote(row.text(simplex)), vertices.len() - 1);
                return Err(row.error(simplex, format!("{found}, but its row says {stated}")));
            }
            Entry::new(&mut vertices, value, Some(row.line))
        };
        let Preface { is_flag, needs_points, dim, threshold, points, .. } = preface;
        let list = List {
            entries: table.map_rows(entry)?,
            is_boundary_matrix: false,
            is_flag,
            needs_points,
            lengths: if preface.has_length_column { Some(lengths_of_edges(&table, simplex)?) } else { None },
            dim,
            threshold,
            points: points.unwrap_or(0),
        };
        self.refuse_others(if is_flag { "a flag filtration" } else { "a filtration" })?;
        Ok(Content::List(list).read_as(Format::Filtration, None))
    }

    /// A table has no trailer, so only the count in its first line shows that it was cut.
    fn check_length(&self, preface: &Preface, table: &NamedTable, text: &Text) -> Result<()> {
        let Some(promised) = preface.simplices.filter(|&promised| promised > table.lines().len()) else {
            return Ok(());
        };
        let cause = format!("the first line promises {promised} simplices, and only {} follow", table.lines().len());
        let remedy = "if rows were removed on purpose, remove simplices= from that line";
        if !text.as_str().ends_with(['\n', '\r']) {
            return Err(Error::data(format!("the table is cut short: {cause}")).remedy(remedy));
        }
        self.observer.warn(&format!("{cause}; {remedy}"));
        Ok(())
    }
}
