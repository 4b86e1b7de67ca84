//! The jobs that take several runs at once.

use mincycle::Statistics;
use pyo3::prelude::*;

use crate::arrays::{ColumnFields, column_fields};
use crate::call::call;
use crate::keywords::Keywords;
use crate::source::Source;
use crate::stream::Stream;

fn take_all(sources: Vec<PyRefMut<Source>>) -> PyResult<Vec<mincycle::Source>> {
    sources.into_iter().map(|mut source| source.take()).collect()
}

#[pyfunction]
pub(crate) fn merge(shards: Vec<PyRefMut<Source>>, reporter: &Bound<PyAny>) -> PyResult<Stream> {
    let shards = take_all(shards)?;
    call(reporter, move || mincycle::merge_shards(shards)).map(Stream::of)
}

#[pyfunction]
pub(crate) fn stats<'py>(
    runs: Vec<PyRefMut<Source>>,
    keywords: Keywords,
    reporter: &Bound<'py, PyAny>,
) -> PyResult<Vec<ColumnFields<'py>>> {
    let (runs, options) = (take_all(runs)?, keywords.finish()?);
    let columns = call(reporter, move || Statistics::new(runs, &options)?.columns())?;
    columns.into_iter().map(|column| column_fields(reporter.py(), column)).collect()
}
