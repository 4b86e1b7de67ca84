//! Data, a file or a stream, on its way into the library.

use std::path::PathBuf;

use bytemuck::pod_collect_to_vec;
use mincycle::{DataColumn, DataFrame, Error, Filtration};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;

use crate::call::{call, exception};
use crate::keywords::Keywords;
use crate::memory::guarded;
use crate::stream::Stream;

/// Each method takes the data out, so that none is copied.
#[pyclass(module = "mincycle._core")]
pub(crate) struct Source(Option<mincycle::Source>);

impl From<mincycle::Source> for Source {
    fn from(source: mincycle::Source) -> Self {
        Self(Some(source))
    }
}

type Builder<O> = fn(mincycle::Source, &O) -> Result<Filtration, Error>;

impl Source {
    pub(crate) fn take(&mut self) -> PyResult<mincycle::Source> {
        self.0.take().ok_or_else(|| PyValueError::new_err("the source is used up"))
    }

    fn barcode<O: Send + 'static>(
        &mut self,
        build: Builder<O>,
        options: O,
        reporter: &Bound<PyAny>,
    ) -> PyResult<Stream> {
        let source = self.take()?;
        call(reporter, move || mincycle::persist(build(source, &options)?, &Default::default())).map(Stream::of)
    }
}

/// The cells of a column, by NumPy's name for their type.
fn data_column((kind, cells): (String, Bound<PyAny>)) -> PyResult<DataColumn> {
    fn integers<T: bytemuck::Pod + Into<i128>>(bytes: &[u8]) -> DataColumn {
        DataColumn::Integers(pod_collect_to_vec::<u8, T>(bytes).into_iter().map(T::into).collect())
    }
    Ok(match kind.as_str() {
        "float64" => DataColumn::Floats(pod_collect_to_vec::<u8, f64>(cells.extract()?)),
        "int64" => integers::<i64>(cells.extract()?),
        "uint64" => integers::<u64>(cells.extract()?),
        _ => DataColumn::Text(cells.extract()?),
    })
}

/// Fails at the first integer that no float equals.
#[pyfunction]
pub(crate) fn require_exact(integers: Vec<i128>) -> PyResult<()> {
    integers.into_iter().try_for_each(mincycle::require_exact).map_err(exception)
}

#[pymethods]
impl Source {
    #[staticmethod]
    fn file(path: PathBuf) -> Self {
        mincycle::Source::file(path).into()
    }

    #[staticmethod]
    fn content(content: &[u8]) -> PyResult<Self> {
        guarded(|| mincycle::Source::bytes(content.to_vec()).into())
    }

    /// Takes the bytes of the floats in pieces, so that no second copy of a large array is ever held.
    #[staticmethod]
    fn array(pieces: &Bound<PyAny>, shape: Vec<usize>) -> PyResult<Self> {
        let mut values = Vec::new();
        values.try_reserve_exact(shape.iter().product()).map_err(|error| PyMemoryError::new_err(error.to_string()))?;
        for piece in pieces.try_iter()? {
            values.extend(piece?.extract::<&[u8]>()?.as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes)));
        }
        Ok(mincycle::Source::array(values, &shape).into())
    }

    #[staticmethod]
    fn data_frame(headings: Vec<String>, columns: Vec<(String, Bound<PyAny>)>, index: Vec<String>) -> PyResult<Self> {
        let columns = guarded(|| columns.into_iter().map(data_column).collect::<PyResult<_>>())??;
        Ok(mincycle::Source::data_frame(DataFrame { headings, columns, index }).into())
    }

    #[staticmethod]
    fn sparse(size: usize, rows: &[u8], columns: &[u8], values: &[u8]) -> PyResult<Self> {
        guarded(|| {
            let [rows, columns] = [rows, columns].map(pod_collect_to_vec::<u8, usize>);
            let entries = rows.into_iter().zip(columns).zip(pod_collect_to_vec(values));
            mincycle::Source::sparse(size, entries.map(|((row, column), value)| (row, column, value)).collect()).into()
        })
    }

    #[staticmethod]
    fn simplices(simplices: Vec<(Vec<u32>, f64)>) -> Self {
        mincycle::Source::simplices(simplices).into()
    }

    #[staticmethod]
    fn atoms(names: Vec<String>, positions: &[u8], sides: [[f64; 3]; 3], wraps: [bool; 3]) -> Self {
        mincycle::Source::atoms(names, pod_collect_to_vec(positions), sides, wraps).into()
    }

    #[staticmethod]
    fn stream(py: Python, stream: &Stream) -> PyResult<Self> {
        guarded(|| py.detach(|| mincycle::Source::from(stream.copy()).into()))
    }

    fn with_name(&mut self, name: String) -> PyResult<Self> {
        Ok(self.take()?.with_name(name).into())
    }

    fn with_labels(&mut self, labels: Vec<String>) -> PyResult<Self> {
        Ok(self.take()?.with_labels(labels).into())
    }

    fn with_radii(&mut self, radii: &[u8]) -> PyResult<Self> {
        Ok(self.take()?.with_radii(pod_collect_to_vec(radii)).into())
    }

    fn with_points(&mut self, points: &mut Self) -> PyResult<Self> {
        Ok(self.take()?.with_points(points.take()?).into())
    }

    fn with_lengths(&mut self, lengths: &mut Self) -> PyResult<Self> {
        Ok(self.take()?.with_lengths(lengths.take()?).into())
    }

    fn with_vertex_values(&mut self, values: &mut Self) -> PyResult<Self> {
        Ok(self.take()?.with_vertex_values(values.take()?).into())
    }

    fn with_max_decompressed(&mut self, size: u64) -> PyResult<Self> {
        Ok(self.take()?.with_max_decompressed(size).into())
    }

    fn rips(&mut self, keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<Stream> {
        self.barcode(mincycle::build_rips, keywords.finish()?, reporter)
    }

    fn alpha(&mut self, keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<Stream> {
        self.barcode(mincycle::build_alpha, keywords.finish()?, reporter)
    }

    fn cubical(&mut self, keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<Stream> {
        self.barcode(mincycle::build_cubical, keywords.finish()?, reporter)
    }
}
