//! Options, parsed by the commands' own definitions, so that names, defaults and messages are theirs.

use clap::{Args, Command, FromArgMatches, ValueEnum};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub(crate) fn parse<T: Args + FromArgMatches + Default>(flags: Vec<String>) -> PyResult<T> {
    if flags.is_empty() {
        return Ok(T::default());
    }
    let command = T::augment_args(Command::new("mincycle").no_binary_name(true).disable_help_flag(true));
    command.try_get_matches_from(flags).and_then(|matches| T::from_arg_matches(&matches)).map_err(|error| {
        let text = error.to_string();
        let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        PyValueError::new_err(cause.lines().map(str::trim).collect::<Vec<_>>().join(" "))
    })
}

/// The value of `--to`.
pub(crate) fn choice<T: ValueEnum>(name: &str) -> PyResult<T> {
    T::from_str(name, true).map_err(|_| {
        let names =
            T::value_variants().iter().filter_map(|value| Some(value.to_possible_value()?.get_name().to_owned()));
        let names = names.collect::<Vec<_>>().join(", ");
        PyValueError::new_err(format!("invalid value '{name}' for '--to' [possible values: {names}]"))
    })
}
