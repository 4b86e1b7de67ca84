//! Data that is in memory already. It passes the same checks as a file's, and obeys the same options.

use super::cell::UnitCell;
use super::data::{Cloud, Content, Dataset, List};
use super::format::Format;
use super::options::DataOptions;
use super::reader::Reader;
use super::table::Grid;
use crate::builders::Entry;
use crate::complex::lattice::Vector;
use crate::error::{Error, Result};

/// What a reader takes.
pub(crate) enum Given<'a> {
    /// The content of a file.
    Bytes(&'a [u8]),
    Held(Held),
}

impl<'a> From<&'a [u8]> for Given<'a> {
    fn from(bytes: &'a [u8]) -> Self {
        Self::Bytes(bytes)
    }
}

pub(crate) enum Held {
    /// The last axis counts fastest.
    Array {
        values: Vec<f64>,
        shape: Vec<usize>,
    },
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
            Self::Array { .. } if options.format.is_table() => options.format,
            Self::Array { .. } => Format::Auto,
            Self::Sparse { .. } => Format::Sparse,
            Self::Simplices(_) => Format::Filtration,
            Self::Atoms { .. } => Format::Xyz,
        }
    }
}

fn grid_of(values: Vec<f64>, shape: &[usize]) -> Result<Grid<'static>> {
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
        let is_other = ![Format::Auto, held.format(self.options)].contains(&self.options.format);
        let for_files = is_other.then_some("this --format").or(self.options.for_text());
        if let Some(option) = for_files {
            return Err(Error::usage(format!("{option} applies only to a file")).remedy("leave it out"));
        }
        match held {
            Held::Array { values, shape } => self.array(grid_of(values, &shape)?, shape.len() == 1),
            Held::Sparse { size, entries } => self.sparse_matrix(size, entries),
            Held::Simplices(simplices) => {
                self.refuse_others("a filtration")?;
                let entry = |(mut vertices, value): (Vec<u32>, f64)| Entry::new(&mut vertices, value, None);
                let entries = simplices.into_iter().map(entry).collect::<Result<_>>()?;
                Ok(Content::List(List { entries, ..List::default() }).read_as(Format::Filtration, None))
            }
            Held::Atoms { .. } => self.point_cloud(self.held_points(held)?, Format::Xyz),
        }
    }

    pub(super) fn held_points(&self, held: Held) -> Result<Cloud> {
        match held {
            Held::Array { values, shape } => {
                self.refuse(self.options.for_atoms(), "--points without atoms")?;
                self.cloud(grid_of(values, &shape)?)
            }
            Held::Atoms { sides, .. } if !sides.as_flattened().iter().all(|x| x.is_finite()) => {
                Err(Error::data("the cell has a side that is not finite"))
            }
            Held::Atoms { names, positions, sides, wraps } => {
                self.named_atoms(&names, &positions, UnitCell { sides, wraps })
            }
            _ => Err(Error::data("--points has no coordinates").remedy("give a row for each point, or atoms")),
        }
    }
}
