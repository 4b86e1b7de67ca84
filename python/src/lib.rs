//! The compiled part of the Python package: `mincycle._core`, whose types are in `_core.pyi`.
//!
//! It only carries data across. Options come as the commands' flags, and numbers as native bytes.

mod arrays;
mod call;
mod flags;
mod source;
mod stream;

use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pymodule]
fn _core(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<source::Source>()?;
    module.add_class::<stream::Stream>()
}
