//! PHAT's boundary matrices. A column's value is its index, and vertices are numbered as they come.

use smallvec::SmallVec;

use crate::builders::{Content, Entry, List};
use crate::complex::Simplex;
use crate::error::{Error, Result};
use crate::input::data::Dataset;
use crate::input::format::Format;
use crate::input::reader::Reader;
use crate::input::text::{Sheet, quote};

/// A cell: its dimension, and the columns of its facets.
pub(in crate::input) struct Column {
    dim: u64,
    facets: SmallVec<[u64; 4]>,
    line: Option<usize>,
}

/// The binary form opens with a 64-bit count, whose high bytes are zero. No text has three in a row.
pub(in crate::input) fn is_binary(bytes: &[u8]) -> bool {
    bytes.get(5..8) == Some(&[0; 3])
}

/// The number of columns; then for each its dimension, its number of facets, and those.
pub(in crate::input) fn binary_columns(bytes: &[u8]) -> Result<Vec<Column>> {
    let (words, tail) = bytes.as_chunks();
    let mut words = words.iter().map(|&word| u64::from_le_bytes(word));
    let mut next = || words.next().ok_or_else(|| Error::data("the boundary matrix is cut short"));
    let mut columns = Vec::new();
    for _ in 0..next()? {
        let (dim, mut facets) = (next()?, SmallVec::new());
        for _ in 0..next()? {
            facets.push(next()?);
        }
        columns.push(Column { dim, facets, line: None });
    }
    if next().is_ok() || !tail.is_empty() {
        return Err(Error::data("the boundary matrix goes on past its last column"));
    }
    Ok(columns)
}

/// A line for each column: its dimension, then its facets.
pub(in crate::input) fn text_columns(sheet: &Sheet) -> Result<Vec<Column>> {
    let columns = sheet.lines.iter().map(|line| {
        let mut numbers = line.text.split_whitespace().zip(1..).map(|(word, column)| {
            word.parse()
                .map_err(|_| line.error(format!("{} is not a whole number from 0 up", quote(word))).at_column(column))
        });
        Ok(Column {
            dim: numbers.next().unwrap_or(Ok(0))?,
            facets: numbers.collect::<Result<_>>()?,
            line: Some(line.number),
        })
    });
    columns.collect()
}

type Vertices = SmallVec<[u32; 4]>;

/// The vertices of a column above dimension 0, given those of the columns before it.
fn vertices_of(column: &Column, earlier: &[Vertices]) -> std::result::Result<Vertices, String> {
    let (dim, mut facets) = (column.dim, column.facets.clone());
    facets.sort_unstable();
    facets.dedup();
    if dim == 0
        || dim > Simplex::MAX_DIM as u64
        || facets.len() as u64 != dim + 1
        || facets.len() != column.facets.len()
    {
        return Err(format!("has dimension {dim} and {} facets, so it is no simplex", facets.len()));
    }
    let mut vertices = Vertices::new();
    for &facet in &facets {
        match earlier.get(facet as usize) {
            None => return Err(format!("has the facet {facet}, which does not come before it")),
            Some(face) if face.len() as u64 != dim => {
                return Err(format!("has dimension {dim}, but its facet {facet} has dimension {}", face.len() - 1));
            }
            Some(face) => vertices.extend_from_slice(face),
        }
    }
    vertices.sort_unstable();
    vertices.dedup();
    if vertices.len() == facets.len() { Ok(vertices) } else { Err("has facets that bound no simplex".to_owned()) }
}

impl Reader<'_> {
    pub(in crate::input) fn phat(&self, columns: Vec<Column>) -> Result<Dataset> {
        let (mut simplices, mut entries, mut count) = (Vec::new(), Vec::new(), 0);
        for (index, column) in columns.iter().enumerate() {
            let is_vertex = column.dim == 0 && column.facets.is_empty();
            let vertices = if is_vertex { Ok(Vertices::from_slice(&[count])) } else { vertices_of(column, &simplices) };
            let mut vertices = vertices.map_err(|fault| {
                let error = Error::data(format!("cell {index} {fault}"));
                let error = error.remedy("only simplicial complexes are read, since PHAT's matrices have no signs");
                match column.line {
                    Some(line) => error.at_line(line),
                    None => error,
                }
            })?;
            count += u32::from(is_vertex);
            entries.push(Entry::new(&mut vertices, index as f64, column.line)?);
            simplices.push(vertices);
        }
        self.refuse_others("a boundary matrix")?;
        Ok(Content::List(List { entries, is_boundary_matrix: true, ..List::default() }).read_as(Format::Phat, None))
    }
}
