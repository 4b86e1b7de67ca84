//! Arrays on their way to Python: numbers as native bytes, which NumPy takes without a copy.

use mincycle::{Column, ColumnValues, Mesh};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyFloat, PyList, PyString};

type Bytes<'py> = Bound<'py, PyByteArray>;

/// The name of a column, NumPy's name for its type, and its bytes or the list of its objects.
pub(crate) type ColumnFields<'py> = (&'static str, &'static str, Bound<'py, PyAny>);

/// The place of each point; its vertex; how many of them are the data; and each chain's bar, role, corners for a cell,
/// and corners.
pub(crate) type MeshFields<'py> = (Bytes<'py>, Bytes<'py>, usize, Vec<(usize, &'static str, usize, Bytes<'py>)>);

pub(crate) fn floats<'py>(py: Python<'py>, values: &[f64]) -> Bytes<'py> {
    PyByteArray::new(py, bytemuck::cast_slice(values))
}

fn integers(py: Python<'_>, values: impl Iterator<Item = usize>) -> Bytes<'_> {
    PyByteArray::new(py, bytemuck::cast_slice(&values.map(|value| value as i64).collect::<Vec<_>>()))
}

pub(crate) fn table_fields(py: Python<'_>, columns: Vec<Column>) -> PyResult<Vec<ColumnFields<'_>>> {
    columns.into_iter().map(|column| column_fields(py, column)).collect()
}

/// An empty entry becomes NaN, as pandas has it. So counts are integers only if none is missing.
fn column_fields(py: Python<'_>, Column { name, values, .. }: Column) -> PyResult<ColumnFields<'_>> {
    let (dtype, content) = match values {
        ColumnValues::Counts(counts) if !counts.contains(&None) => {
            ("int64", integers(py, counts.into_iter().flatten()).into_any())
        }
        ColumnValues::Counts(counts) => {
            let numbers: Vec<f64> = counts.iter().map(|count| count.map_or(f64::NAN, |count| count as f64)).collect();
            ("float64", floats(py, &numbers).into_any())
        }
        ColumnValues::Numbers(numbers) => {
            let numbers: Vec<f64> = numbers.iter().map(|number| number.unwrap_or(f64::NAN)).collect();
            ("float64", floats(py, &numbers).into_any())
        }
        ColumnValues::Text(texts) => {
            let missing = PyFloat::new(py, f64::NAN).into_any();
            let object = |text: Option<String>| match text {
                Some(text) => PyString::new(py, &text).into_any(),
                None => missing.clone(),
            };
            ("object", PyList::new(py, texts.into_iter().map(object))?.into_any())
        }
    };
    Ok((name, dtype, content))
}

pub(crate) fn mesh_fields(py: Python<'_>, mesh: Mesh) -> MeshFields<'_> {
    let vertices = mesh.vertices.iter().map(|&vertex| vertex as usize);
    let chains = mesh
        .chains
        .into_iter()
        .map(|chain| (chain.bar, chain.role.name(), chain.corners_per_cell, integers(py, chain.corners.into_iter())));
    (floats(py, mesh.points.as_flattened()), integers(py, vertices), mesh.data_points, chains.collect())
}
