//! A barcode, programs or cycles, and what Python asks of them.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use mincycle::Stream as Inner;
use mincycle::{Barcode, CheckOptions, Cycles, Error, Interval, Medium, SolveOptions, Term};
use pyo3::exceptions::{PyIndexError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};

use crate::arrays::{ColumnFields, MeshFields, column_fields, floats, mesh_fields};
use crate::call::call;
use crate::flags::{choice, parse};

/// Never a bare filtration. Work that would change it takes a copy.
#[pyclass(frozen, module = "mincycle._core")]
pub(crate) struct Stream(Arc<Inner>);

/// The fields of `Bar`, in their order.
type BarFields = (usize, usize, f64, f64, Vec<u32>, Option<Vec<u32>>);

/// The vertices of all cells in a row, and each cell's coefficient as text.
type ChainFields = (Vec<u32>, Vec<String>);

/// The bar; status, cost and bound; the cycle's birth and death; the walks, the cycle and the volume.
type CycleFields = (BarFields, (String, Option<f64>, Option<f64>), (f64, f64), Vec<Vec<u32>>, [ChainFields; 2]);

/// The time for each bar and for all, in seconds, and whether to keep proofs.
type Effort = (f64, Option<f64>, bool);

fn bar_fields(Interval { bar, dim, birth, death, birth_simplex, death_simplex, .. }: Interval) -> BarFields {
    (bar, dim, birth, death, birth_simplex, death_simplex)
}

fn chain_fields(terms: Vec<Term>) -> ChainFields {
    let coefficients = terms.iter().map(|term| term.coefficient.to_string()).collect();
    (terms.into_iter().flat_map(|term| term.simplex).collect(), coefficients)
}

fn solve_options((each, all, proofs): Effort) -> PyResult<SolveOptions> {
    let duration = |seconds: f64| match seconds >= 0.0 {
        true => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        false => Err(PyValueError::new_err(format!("expected a number of seconds, 0 or more, and not {seconds}"))),
    };
    let mut options = SolveOptions::default();
    (options.time_limit, options.total_time, options.proofs) =
        (duration(each)?, all.map(duration).transpose()?, proofs);
    Ok(options)
}

fn barcode_of(stream: &Inner) -> &Barcode {
    stream.barcode().expect("a filtration gets its barcode when it is loaded")
}

fn cycles_of(stream: &Inner) -> Option<&Cycles> {
    if let Inner::Cycles(cycles) = stream { Some(cycles) } else { None }
}

impl Stream {
    pub(crate) fn of(content: impl Into<Inner>) -> Self {
        Self(Arc::new(content.into()))
    }

    /// Writes to a file, or else gives the bytes.
    fn output<'py>(
        &self,
        path: Option<PathBuf>,
        reporter: &Bound<'py, PyAny>,
        write: impl FnOnce(&Inner, &mut dyn Write) -> Result<(), Error> + Send + 'static,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let (stream, mut bytes) = (self.0.clone(), Vec::new());
        let work = move || match path {
            Some(path) => mincycle::write_file(&path, |out| write(&stream, out)).map(|()| bytes),
            None => write(&stream, &mut bytes).map(|()| bytes),
        };
        Ok(PyBytes::new(reporter.py(), &call(reporter, work)?))
    }
}

#[pymethods]
impl Stream {
    fn kind(&self) -> &'static str {
        match *self.0 {
            Inner::Cycles(_) => "cycles",
            Inner::Programs(_) => "programs",
            _ => "barcode",
        }
    }

    fn dim(&self) -> usize {
        self.0.filtration().dim()
    }

    /// How many cycles there are, or without those how many bars.
    fn count(&self) -> usize {
        cycles_of(&self.0).map_or(barcode_of(&self.0).intervals().len(), |cycles| cycles.representatives().len())
    }

    fn diagram<'py>(&self, py: Python<'py>, dim: usize) -> Bound<'py, PyByteArray> {
        floats(py, barcode_of(&self.0).diagram(dim).as_flattened())
    }

    fn bar(&self, bar: usize) -> PyResult<BarFields> {
        barcode_of(&self.0).interval(bar).map(bar_fields).ok_or_else(|| PyIndexError::new_err(bar))
    }

    fn cycle(&self, place: usize) -> PyResult<CycleFields> {
        let found = cycles_of(&self.0).and_then(|cycles| cycles.representative(place));
        let it = found.ok_or_else(|| PyIndexError::new_err(place))?;
        let (standing, lifespan) = ((it.status.to_string(), it.cost, it.lower_bound), (it.cycle_birth, it.cycle_death));
        Ok((bar_fields(it.interval), standing, lifespan, it.walks, [it.cycle, it.volume].map(chain_fields)))
    }

    fn labels(&self, vertices: Vec<usize>) -> Option<Vec<&String>> {
        let labels = self.0.filtration().labels()?;
        vertices.into_iter().map(|vertex| labels.get(vertex)).collect()
    }

    fn coordinates<'py>(&self, py: Python<'py>, vertices: Vec<u32>) -> Option<Bound<'py, PyByteArray>> {
        let rows = vertices.into_iter().map(|vertex| self.0.filtration().coordinates(vertex));
        Some(floats(py, &rows.collect::<Option<Vec<_>>>()?.concat()))
    }

    fn image_shape(&self) -> Option<Vec<usize>> {
        self.0.filtration().image_shape()
    }

    fn image_values<'py>(&self, py: Python<'py>) -> Bound<'py, PyByteArray> {
        floats(py, &self.0.filtration().image_values().unwrap_or_default())
    }

    fn barcode(&self, py: Python) -> Self {
        py.detach(|| Self::of(barcode_of(&self.0).clone()))
    }

    /// Solves the programs that `flags` state for a barcode, or those that the stream has.
    fn solve(&self, flags: Vec<String>, effort: Effort, reporter: &Bound<PyAny>) -> PyResult<Self> {
        let (stream, selection, options) = (self.0.clone(), parse(flags)?, solve_options(effort)?);
        let work = move || match &*stream {
            Inner::Cycles(cycles) => mincycle::resume(cycles.clone(), &options),
            Inner::Programs(programs) => mincycle::solve(programs.clone(), &options),
            stream => mincycle::solve(mincycle::emit(barcode_of(stream).clone(), &selection)?, &options),
        };
        call(reporter, work).map(Self::of)
    }

    /// Whether the cycles are accepted, and the verdict.
    fn check(&self, proofs: bool, reporter: &Bound<PyAny>) -> PyResult<(bool, String)> {
        let (stream, mut options) = (self.0.clone(), CheckOptions::default());
        options.proofs = proofs;
        let verdict = call(reporter, move || Ok(cycles_of(&stream).map(|cycles| mincycle::check(cycles, &options))))?;
        let verdict = verdict.ok_or_else(|| PyTypeError::new_err("only cycles can be checked"))?;
        Ok((verdict.is_accepted(), verdict.to_string()))
    }

    fn write<'py>(&self, path: Option<PathBuf>, reporter: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        self.output(path, reporter, Inner::write)
    }

    /// The columns of `"stats"`, of `"summary"`, or else of the barcode.
    fn table<'py>(&self, which: String, reporter: &Bound<'py, PyAny>) -> PyResult<Vec<ColumnFields<'py>>> {
        let stream = self.0.clone();
        let work = move || match &*which {
            "stats" => Inner::clone(&stream).stats_columns(),
            "summary" => Inner::clone(&stream).summary_columns(),
            _ => Ok(barcode_of(&stream).columns()),
        };
        call(reporter, work)?.into_iter().map(|column| column_fields(reporter.py(), column)).collect()
    }

    fn mesh<'py>(&self, bars: Vec<usize>, reporter: &Bound<'py, PyAny>) -> PyResult<MeshFields<'py>> {
        let stream = self.0.clone();
        Ok(mesh_fields(reporter.py(), call(reporter, move || Inner::clone(&stream).mesh(&bars))?))
    }

    fn picture<'py>(
        &self,
        path: Option<PathBuf>,
        to: Option<&str>,
        flags: Vec<String>,
        reporter: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let medium = to.map(choice).transpose()?.or(path.as_deref().and_then(Medium::of_file)).unwrap_or(Medium::Svg);
        let options = parse(flags)?;
        self.output(path, reporter, move |stream, out| stream.clone().write_picture(out, medium, &options))
    }
}
