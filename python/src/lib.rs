//! The compiled part of the Python package: `mincycle._core`, whose types are in `_core.pyi`.
//!
//! It only carries data across. Options come as keywords with plain values, and numbers as native bytes.

mod arrays;
mod batch;
mod call;
mod keywords;
mod memory;
mod runs;
mod source;
mod stream;

use pyo3::prelude::*;

#[pymodule]
fn _core(module: &Bound<PyModule>) -> PyResult<()> {
    memory::install();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("PHASE_COLOURS", mincycle::PHASE_COLOURS)?;
    module.add_function(wrap_pyfunction!(keywords::keywords, module)?)?;
    module.add_function(wrap_pyfunction!(runs::load, module)?)?;
    module.add_function(wrap_pyfunction!(runs::match_runs, module)?)?;
    module.add_function(wrap_pyfunction!(runs::merge, module)?)?;
    module.add_function(wrap_pyfunction!(runs::stats, module)?)?;
    module.add_function(wrap_pyfunction!(source::require_exact, module)?)?;
    module.add_class::<batch::Batch>()?;
    module.add_class::<source::Source>()?;
    module.add_class::<stream::Stream>()
}
