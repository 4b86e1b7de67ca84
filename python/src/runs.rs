//! The jobs that take several runs at once, or that may give a batch.

use mincycle::{Input, MatchOptions, Matches, PlacedCycles, Statistics};
use pyo3::prelude::*;

use crate::arrays::{ColumnFields, table_fields};
use crate::batch::{Loaded, NAME};
use crate::call::call;
use crate::keywords::Keywords;
use crate::source::Source;

fn take_all(sources: Vec<PyRefMut<Source>>) -> PyResult<Vec<mincycle::Source>> {
    sources.into_iter().map(|mut source| source.take()).collect()
}

/// A filtration comes back with its barcode.
#[pyfunction]
pub(crate) fn load(mut source: PyRefMut<Source>, reporter: &Bound<PyAny>) -> PyResult<Loaded> {
    let source = source.take()?;
    call(reporter, move || Loaded::of(Input::open(source)?))
}

/// Merges shards, or else joins any runs `as_batch`.
#[pyfunction]
pub(crate) fn merge(runs: Vec<PyRefMut<Source>>, as_batch: bool, reporter: &Bound<PyAny>) -> PyResult<Loaded> {
    let (is_lone, runs) = (runs.len() == 1, take_all(runs)?);
    call(reporter, move || {
        let mut input = if as_batch { Input::Many(mincycle::Batch::of_streams(runs)) } else { Input::merging(runs)? };
        match input {
            Input::One(shard) if is_lone => input = Input::One(mincycle::merge_shards([shard])?.into()),
            Input::Many(ref mut batch) => batch.admit_shard(NAME, false)?,
            Input::One(_) => {}
        }
        Loaded::of(input)
    })
}

#[pyfunction]
pub(crate) fn stats<'py>(
    runs: Vec<PyRefMut<Source>>,
    keywords: Keywords,
    reporter: &Bound<'py, PyAny>,
) -> PyResult<Vec<ColumnFields<'py>>> {
    let (runs, options) = (take_all(runs)?, keywords.finish()?);
    let columns = call(reporter, move || Statistics::new(runs, &options)?.columns())?;
    table_fields(reporter.py(), columns)
}

/// Looks for the reference's bars in the other runs, or else places a table of `cycles` in it.
#[pyfunction]
pub(crate) fn match_runs<'py>(
    mut reference: PyRefMut<Source>,
    others: Vec<PyRefMut<Source>>,
    cycles: Option<PyRefMut<Source>>,
    keywords: Keywords,
    reporter: &Bound<'py, PyAny>,
) -> PyResult<Vec<ColumnFields<'py>>> {
    let (reference, others, options) = (reference.take()?, take_all(others)?, keywords.finish::<MatchOptions>()?);
    let table = cycles.map(|mut table| table.take()).transpose()?;
    let columns = call(reporter, move || {
        let Some(table) = table else { return Matches::new(reference, others, &options)?.columns() };
        options.refuse_with_cycles(!others.is_empty())?;
        PlacedCycles::new(reference, table)?.columns()
    })?;
    table_fields(reporter.py(), columns)
}
