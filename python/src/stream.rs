//! A barcode, programs, cycles or rings, and what Python asks of them.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use mincycle::Stream as Inner;
use mincycle::{Barcode, Cycles, Error, Imports, Interval, MpsOptions, PictureOptions, Programs, Rings, Source, Term};
use pyo3::exceptions::{PyIndexError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};

use crate::arrays::{ColumnFields, MeshFields, floats, mesh_fields, table_fields};
use crate::call::{call, call_solver, exception, output};
use crate::keywords::{Keywords, export_options, format_named, medium_of};
use crate::memory::guarded;

/// Never a bare filtration. Work that would change it takes a copy.
#[pyclass(frozen, module = "mincycle._core")]
pub(crate) struct Stream(Arc<Inner>);

/// The fields of `Bar`, in their order.
type BarFields = (usize, usize, f64, f64, Vec<u32>, Option<Vec<u32>>);

/// The vertices of all cells in a row, and each cell's coefficient as text.
type ChainFields = (Vec<u32>, Vec<String>);

/// The bar; status, cost and bound; the cycle's birth and death; the walks.
type CycleFields = (BarFields, (String, Option<f64>, Option<f64>), (f64, f64), Vec<Vec<u32>>);

/// The size; the vertices and their coordinates; the length, the lifespan and the bar.
type RingFields<'py> = (usize, Vec<u32>, Bound<'py, PyByteArray>, Option<f64>, Option<(f64, f64)>, Option<usize>);

/// Cycles, and the interrupt that cut their solver short, if one did.
type Solved = (Stream, Option<PyErr>);

/// A table from another tool: its path, or its content.
#[derive(FromPyObject)]
enum TableFile<'py> {
    Content(Bound<'py, PyBytes>),
    Path(PathBuf),
}

/// The tables for a barcode and for initial cycles.
type Tables<'py> = (Option<TableFile<'py>>, Option<TableFile<'py>>);

fn imports_of((barcode, cycles): Tables) -> Imports {
    let source = |file| match file {
        TableFile::Content(content) => Source::bytes(content.as_bytes().to_vec()),
        TableFile::Path(path) => Source::file(path),
    };
    let mut imports = Imports::default();
    (imports.barcode, imports.cycles) = (barcode.map(source), cycles.map(source));
    imports
}

fn bar_fields(Interval { bar, dim, birth, death, birth_simplex, death_simplex, .. }: Interval) -> BarFields {
    (bar, dim, birth, death, birth_simplex, death_simplex)
}

fn chain_fields(terms: Vec<Term>) -> ChainFields {
    let coefficients = terms.iter().map(|term| term.coefficient.to_string()).collect();
    (terms.into_iter().flat_map(|term| term.simplex).collect(), coefficients)
}

/// A filtration gets its barcode, and any other stream stays as it is.
pub(crate) fn with_barcode(stream: Inner) -> Result<Inner, Error> {
    match stream {
        Inner::Filtration(filtration) => mincycle::persist(filtration, &Default::default()).map(Inner::from),
        stream => Ok(stream),
    }
}

fn barcode_of(stream: &Inner) -> &Barcode {
    stream.barcode().expect("a filtration gets its barcode when it is loaded")
}

fn cycles_of(stream: &Inner) -> Option<&Cycles> {
    if let Inner::Cycles(cycles) = stream { Some(cycles) } else { None }
}

fn rings_of(stream: &Inner) -> Option<&Rings> {
    if let Inner::Rings(rings) = stream { Some(rings) } else { None }
}

impl Stream {
    pub(crate) fn of(content: impl Into<Inner>) -> Self {
        Self(Arc::new(content.into()))
    }

    pub(crate) fn copy(&self) -> Inner {
        Inner::clone(&self.0)
    }

    fn representative(&self, place: usize) -> PyResult<mincycle::Representative> {
        let found = cycles_of(&self.0).and_then(|cycles| cycles.representative(place));
        found.ok_or_else(|| PyIndexError::new_err(place))
    }

    /// Exports a copy of the programs, which comes back with the anchors of their twins.
    fn export_programs<T: Send + 'static>(
        &self,
        keywords: Keywords,
        reporter: &Bound<PyAny>,
        export: impl FnOnce(&mut Programs, &MpsOptions) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<(Self, T)> {
        let Inner::Programs(programs) = &*self.0 else {
            return Err(PyTypeError::new_err("only programs have MPS files"));
        };
        let (mut programs, options) = (guarded(|| reporter.py().detach(|| programs.clone()))?, keywords.finish()?);
        call(reporter, move || export(&mut programs, &options).map(|exported| (Self::of(programs), exported)))
    }

    /// Writes to a file, or else gives the bytes.
    fn output<'py>(
        &self,
        path: Option<PathBuf>,
        reporter: &Bound<'py, PyAny>,
        write: impl FnOnce(&Inner, &mut dyn Write) -> Result<(), Error> + Send + 'static,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let stream = self.0.clone();
        output(path, reporter, move |out| write(&stream, out))
    }
}

#[pymethods]
impl Stream {
    fn kind(&self) -> &'static str {
        match *self.0 {
            Inner::Cycles(_) => "cycles",
            Inner::Programs(_) => "programs",
            Inner::Rings(_) => "rings",
            _ => "barcode",
        }
    }

    fn dim(&self) -> usize {
        self.0.filtration().dim()
    }

    /// How many cycles or rings there are, or without those how many bars.
    fn count(&self) -> usize {
        if let Some(rings) = rings_of(&self.0) {
            return rings.len();
        }
        cycles_of(&self.0).map_or(barcode_of(&self.0).intervals().len(), |cycles| cycles.representatives().len())
    }

    /// The number of each of those.
    fn numbers(&self) -> Vec<usize> {
        match cycles_of(&self.0) {
            Some(_) => self.0.select(&Default::default()).expect("cycles have bars to select"),
            None => (0..self.count()).collect(),
        }
    }

    fn diagram<'py>(&self, py: Python<'py>, dim: usize) -> Bound<'py, PyByteArray> {
        floats(py, barcode_of(&self.0).diagram(dim).as_flattened())
    }

    fn bar(&self, bar: usize) -> PyResult<BarFields> {
        barcode_of(&self.0).interval(bar).map(bar_fields).ok_or_else(|| PyIndexError::new_err(bar))
    }

    fn cycle(&self, place: usize) -> PyResult<CycleFields> {
        let it = self.representative(place)?;
        let (standing, lifespan) = ((it.status.to_string(), it.cost, it.lower_bound), (it.cycle_birth, it.cycle_death));
        Ok((bar_fields(it.interval), standing, lifespan, it.walks))
    }

    /// The cycle at this place, and its volume.
    fn chains(&self, place: usize) -> PyResult<[ChainFields; 2]> {
        self.representative(place).map(|it| [it.cycle, it.volume].map(chain_fields))
    }

    fn cocycle(&self, bar: usize, reporter: &Bound<PyAny>) -> PyResult<ChainFields> {
        let stream = self.0.clone();
        call(reporter, move || barcode_of(&stream).cocycle(bar).map(chain_fields))
    }

    /// The number of the loop's bar, and the phase of each point, or NaN. The keywords are `phase` and `at`.
    fn phase<'py>(
        &self,
        keywords: Keywords,
        reporter: &Bound<'py, PyAny>,
    ) -> PyResult<(usize, Bound<'py, PyByteArray>)> {
        let (stream, PictureOptions { phase, at, .. }) = (self.0.clone(), keywords.finish()?);
        let bar = phase.ok_or_else(|| PyTypeError::new_err("a phase needs a bar"))?;
        let phase = call(reporter, move || stream.phase(bar, at))?;
        let values: Vec<f64> = phase.values.iter().map(|value| value.unwrap_or(f64::NAN)).collect();
        Ok((phase.bar, floats(reporter.py(), &values)))
    }

    fn ring<'py>(&self, py: Python<'py>, number: usize) -> PyResult<RingFields<'py>> {
        let it = rings_of(&self.0).and_then(|rings| rings.get(number)).ok_or_else(|| PyIndexError::new_err(number))?;
        Ok((it.size, it.vertices, floats(py, &it.positions.concat()), it.length, it.lifespan, it.bar))
    }

    fn ring_sizes(&self) -> BTreeMap<usize, usize> {
        rings_of(&self.0).map(Rings::sizes).unwrap_or_default()
    }

    fn rings(&self, keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<Self> {
        let (stream, options) = (self.0.clone(), keywords.finish()?);
        call(reporter, move || mincycle::rings(Inner::clone(&stream), &options)).map(Self::of)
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

    fn image_input_shape(&self) -> Option<Vec<usize>> {
        self.0.filtration().image_input_shape()
    }

    fn image_values<'py>(&self, py: Python<'py>) -> Bound<'py, PyByteArray> {
        floats(py, &self.0.filtration().image_values().unwrap_or_default())
    }

    fn barcode(&self, py: Python) -> PyResult<Self> {
        guarded(|| py.detach(|| Self::of(barcode_of(&self.0).clone())))
    }

    fn select(&self, mut keywords: Keywords) -> PyResult<Vec<usize>> {
        if let Some(rings) = rings_of(&self.0) {
            return rings.select(&keywords.take()?, &keywords.finish()?).map_err(exception);
        }
        self.0.select(&keywords.finish()?).map_err(exception)
    }

    /// States the programs of the barcode.
    fn emit(&self, tables: Tables, keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<Self> {
        let (stream, imports, options) = (self.0.clone(), imports_of(tables), keywords.finish()?);
        call(reporter, move || mincycle::emit_with(barcode_of(&stream).clone(), imports, &options)).map(Self::of)
    }

    /// States them and solves them, with no copy between.
    fn optimize(&self, tables: Tables, mut keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<Solved> {
        let (stream, imports) = (self.0.clone(), imports_of(tables));
        let (stating, solving) = (keywords.take()?, keywords.finish()?);
        let work =
            move || mincycle::solve(mincycle::emit_with(barcode_of(&stream).clone(), imports, &stating)?, &solving);
        let (cycles, interrupt) = call_solver(reporter, work)?;
        Ok((Self::of(cycles), interrupt))
    }

    /// Solves programs, or goes on with cycles.
    fn solve(&self, keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<Solved> {
        let (stream, options) = (self.0.clone(), keywords.finish()?);
        let work = move || match &*stream {
            Inner::Cycles(cycles) => mincycle::resume(cycles.clone(), &options).map(Some),
            Inner::Programs(programs) => mincycle::solve(programs.clone(), &options).map(Some),
            _ => Ok(None),
        };
        let (cycles, interrupt) = call_solver(reporter, work)?;
        let cycles = cycles.ok_or_else(|| PyTypeError::new_err("a barcode has no programs yet"))?;
        Ok((Self::of(cycles), interrupt))
    }

    fn save_mps(&self, folder: PathBuf, keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<Self> {
        Ok(self.export_programs(keywords, reporter, move |programs, options| programs.save_mps(folder, options))?.0)
    }

    /// The text of each file, by its bar.
    fn mps(&self, keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<(Self, BTreeMap<usize, String>)> {
        self.export_programs(keywords, reporter, |programs, options| {
            let texts = Mutex::new(BTreeMap::new());
            programs.each_mps(options, |file| {
                let mut bytes = Vec::new();
                file.write(&mut bytes)?;
                let text = String::from_utf8_lossy(&bytes).into_owned();
                texts.lock().unwrap_or_else(PoisonError::into_inner).insert(file.bar(), text);
                Ok(())
            })?;
            Ok(texts.into_inner().unwrap_or_else(PoisonError::into_inner))
        })
    }

    /// Whether the cycles are accepted, and the verdict.
    fn check(&self, keywords: Keywords, reporter: &Bound<PyAny>) -> PyResult<(bool, String)> {
        let (stream, options) = (self.0.clone(), keywords.finish()?);
        let verdict = call(reporter, move || Ok(cycles_of(&stream).map(|cycles| mincycle::check(cycles, &options))))?;
        let verdict = verdict.ok_or_else(|| PyTypeError::new_err("only cycles can be checked"))?;
        Ok((verdict.is_accepted(), verdict.to_string()))
    }

    fn write<'py>(&self, path: Option<PathBuf>, reporter: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        let Some(path) = path else { return self.output(None, reporter, Inner::write) };
        let stream = self.0.clone();
        call(reporter, move || stream.save(path))?;
        Ok(PyBytes::new(reporter.py(), &[]))
    }

    fn export<'py>(
        &self,
        path: Option<PathBuf>,
        keywords: Keywords,
        reporter: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let options = export_options(keywords, path.as_deref())?;
        self.output(path, reporter, move |stream, out| stream.clone().export(out, &options))
    }

    /// As a line of JSON.
    fn info<'py>(&self, reporter: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        self.output(None, reporter, |stream, out| stream.write_info(out, "", true))
    }

    fn diagram_text<'py>(&self, to: &str, reporter: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        let format = format_named(to)?;
        self.output(None, reporter, move |stream, out| barcode_of(stream).write_diagram(out, format))
    }

    /// The columns of the barcode's table.
    fn table<'py>(&self, reporter: &Bound<'py, PyAny>) -> PyResult<Vec<ColumnFields<'py>>> {
        let stream = self.0.clone();
        let columns = call(reporter, move || Ok(barcode_of(&stream).columns()))?;
        table_fields(reporter.py(), columns)
    }

    fn mesh<'py>(
        &self,
        bars: Vec<usize>,
        has_all_points: bool,
        reporter: &Bound<'py, PyAny>,
    ) -> PyResult<MeshFields<'py>> {
        let stream = self.0.clone();
        let mesh = if has_all_points { Inner::mesh_of_all_points } else { Inner::mesh };
        Ok(mesh_fields(reporter.py(), call(reporter, move || mesh(&mut Inner::clone(&stream), &bars))?))
    }

    fn picture<'py>(
        &self,
        path: Option<PathBuf>,
        to: Option<&str>,
        keywords: Keywords,
        reporter: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let (medium, options) = (medium_of(to, path.as_deref())?, keywords.finish()?);
        self.output(path, reporter, move |stream, out| stream.clone().write_picture(out, medium, &options))
    }
}
