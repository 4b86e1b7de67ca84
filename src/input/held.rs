//! Data that is in memory already. It passes the same checks as a file's, and obeys the same options.

use super::atoms::Frame;
use super::data::Dataset;
use super::data_frame::DataFrame;
use super::format::Format;
use super::options::DataOptions;
use super::parsed::Parsed;
use super::reader::Reader;
use super::table::Grid;
use crate::builders::{Content, Entry, List};
use crate::complex::UnitCell;
use crate::complex::lattice::Vector;
use crate::error::{Error, Result};
use crate::options::{Need, Options};

/// What a reader takes.
pub(crate) enum Given<'a> {
    /// The content of a file.
    Bytes(&'a [u8]),
    /// One frame of a trajectory.
    Frame(&'a Frame),
    Held(Held),
}

#[derive(Clone)]
pub(crate) enum Held {
    /// The last axis counts fastest.
    Array {
        values: Vec<f64>,
        shape: Vec<usize>,
    },
    DataFrame(DataFrame),
    Sparse {
        size: usize,
        entries: Vec<(usize, usize, f64)>,
    },
    Simplices(Vec<(Vec<u32>, f64)>),
    Atoms {
        names: Vec<String>,
        positions: Vec<Vector>,
        sides: [Vector; 3],
        wraps: [bool; 3],
    },
}

impl Held {
    /// The format of a file with the same content.
    pub(super) fn format(&self, options: &DataOptions) -> Format {
        match self {
            Self::DataFrame(_) if matches!(options.format, Format::Sparse | Format::Filtration) => options.format,
            Self::Array { .. } | Self::DataFrame(_) if options.format.is_table() => options.format,
            Self::Array { .. } | Self::DataFrame(_) => Format::Auto,
            Self::Sparse { .. } => Format::Sparse,
            Self::Simplices(_) => Format::Filtration,
            Self::Atoms { .. } => Format::Xyz,
        }
    }
}

pub(super) fn grid_of(values: Vec<f64>, shape: &[usize]) -> Result<Grid<'static>> {
    let (rows, columns) = super::table::arrays::rows_and_columns(shape)?;
    if rows.checked_mul(columns) != Some(values.len()) {
        return Err(Error::data(format!("{} values do not make an array of the shape {shape:?}", values.len())));
    } else if values.is_empty() {
        return Err(Error::data("the array is empty"));
    }
    Ok(Grid::of_array(values, columns))
}

impl Reader<'_> {
    pub(super) fn held(&self, held: Held) -> Result<Dataset> {
        if self.wants_only_coordinates() {
            if matches!(held, Held::Sparse { .. } | Held::Simplices(_)) {
                return Err(Error::data("--points has no coordinates").remedy("give a row for each point, or atoms"));
            }
        } else if let Some(option) = self.option_for_files(&held) {
            return Err(Error::usage(format!("{option} applies only to a file")).remedy("leave it out"));
        }
        match held {
            Held::Array { values, shape } => self.interpret(Parsed::Array(grid_of(values, &shape)?, shape.len() == 1)),
            Held::DataFrame(frame) => self.data_frame(frame),
            Held::Sparse { size, entries } => self.sparse_matrix(size, entries),
            Held::Simplices(simplices) => {
                self.refuse_others("a filtration")?;
                let entry = |(mut vertices, value): (Vec<u32>, f64)| Entry::new(&mut vertices, value, None);
                let entries = simplices.into_iter().map(entry).collect::<Result<_>>()?;
                Ok(Content::List(List { entries, ..List::default() }).read_as(Format::Filtration, None))
            }
            Held::Atoms { names, positions, sides, wraps } => {
                if !sides.as_flattened().iter().all(|x| x.is_finite()) {
                    return Err(Error::data("the cell has a side that is not finite"));
                }
                let cloud = self.named_atoms(&names, &positions, UnitCell { wraps, ..UnitCell::of(sides) })?;
                self.interpret(Parsed::Atoms(Box::new(cloud), Format::Xyz))
            }
        }
    }

    /// An option that was given and that only a file can obey.
    fn option_for_files(&self, held: &Held) -> Option<&'static str> {
        if ![Format::Auto, held.format(self.options)].contains(&self.options.format) {
            return Some("this --format");
        }
        self.options.first_needing(Need::Text)
    }
}
