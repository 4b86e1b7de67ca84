//! Python's keywords, as the library's options. Their names, defaults and messages come from the declarations there.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use mincycle::options::{Arity, Choice, Entry, Item, ItemKind, Need, Options, Spec, Value};
use mincycle::{BuildOptions, CheckOptions, CubicalOptions, EmitOptions, ExportOptions, MpsOptions, PictureOptions};
use mincycle::{MatchOptions, Medium, RingOptions, RingSelection, Selection, SolveOptions, StatisticsOptions};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyString};

use crate::call::exception;

/// The name of a function, and those of its keywords that no option has taken yet. `_options.py` makes the pair.
#[derive(FromPyObject)]
pub(crate) struct Keywords<'py>(String, BTreeMap<String, Bound<'py, PyAny>>);

impl Keywords<'_> {
    /// Takes out the keywords that are options of `T`. None leaves an option at its default.
    pub(crate) fn take<T: Options>(&mut self) -> PyResult<T> {
        let mut options = T::default();
        for (spec, field) in options.fields_mut() {
            if let Some(given) = self.1.remove(&spec.keyword())
                && !given.is_none()
            {
                let is_range = field.field_type().kind == ItemKind::Range;
                let value = if is_range { range_of(&given)? } else { value_of(&given)? };
                // A shard, delays or a range is one value, and may be given as a pair.
                let most = if ["--shard", "--delays"].contains(&spec.flag) || is_range { 2 } else { 1 };
                if field.field_type().arity == Arity::One && count_items(&value) > most {
                    let (function, keyword, count) = (&self.0, spec.keyword(), count_items(&value));
                    let cause = format!("{function}() takes one value for '{keyword}', and was given {count}");
                    return Err(PyTypeError::new_err(cause));
                }
                field.set(spec, value).map_err(exception)?;
            }
        }
        Ok(options)
    }

    /// The same, and fails if any other keyword is left.
    pub(crate) fn finish<T: Options>(mut self) -> PyResult<T> {
        let options = self.take()?;
        let Self(function, rest) = self;
        match rest.keys().next() {
            Some(name) => {
                Err(PyTypeError::new_err(format!("{function}() got an unexpected keyword argument '{name}'")))
            }
            None => Ok(options),
        }
    }
}

fn count_items(value: &Value) -> usize {
    if let Value::List(values) = value { values.iter().map(count_items).sum() } else { 1 }
}

/// The value of a plain object, as `_options.py` makes them.
fn value_of(object: &Bound<PyAny>) -> PyResult<Value> {
    if object.is_instance_of::<PyBool>() {
        Ok(Value::Bool(object.extract()?))
    } else if object.is_instance_of::<PyInt>() {
        object.extract().map(Value::Integer).or_else(|_| object.extract().map(Value::Number))
    } else if object.is_instance_of::<PyFloat>() {
        Ok(Value::Number(object.extract()?))
    } else if object.is_instance_of::<PyString>() {
        Ok(Value::Text(object.extract()?))
    } else if let Ok(list) = object.cast::<PyList>() {
        list.iter().map(|item| value_of(&item)).collect::<PyResult<_>>().map(Value::List)
    } else if let Ok(numbers) = object.cast::<PyDict>() {
        let named = numbers.iter().map(|(name, number)| Ok(Value::Named(name.extract()?, number.extract()?)));
        named.collect::<PyResult<_>>().map(Value::List)
    } else {
        object.extract::<PathBuf>().map(Value::Path)
    }
}

/// The same for a range, in which None is an end that is left out.
fn range_of(object: &Bound<PyAny>) -> PyResult<Value> {
    let Ok(ends) = object.cast::<PyList>() else { return value_of(object) };
    let end = |end: Bound<PyAny>| if end.is_none() { Ok(Value::Text(String::new())) } else { value_of(&end) };
    ends.iter().map(end).collect::<PyResult<_>>().map(Value::List)
}

/// The value of a keyword `to`, which names a format.
pub(crate) fn format_named<T: Choice + Item>(name: &str) -> PyResult<T> {
    Spec { flag: "--to", ..Spec::UNSAID }.read(&Value::Text(name.to_lowercase())).map_err(exception)
}

/// The medium that `to` names, or else the one that the file's name does.
pub(crate) fn medium_of(to: Option<&str>, path: Option<&Path>) -> PyResult<Medium> {
    match (to, path) {
        (None, Some(path)) => Medium::for_file(path).map_err(exception),
        _ => Ok(to.map(format_named).transpose()?.unwrap_or(Medium::Svg)),
    }
}

/// The options of an export, with the format that the file's name asks for.
pub(crate) fn export_options(keywords: Keywords, path: Option<&Path>) -> PyResult<ExportOptions> {
    let options: ExportOptions = keywords.finish()?;
    match path {
        Some(path) => options.for_file(path).map_err(exception),
        None => Ok(options),
    }
}

/// The keyword, the type in Python and the help of each option of one job.
#[pyfunction]
pub(crate) fn keywords(job: &str) -> PyResult<Vec<(String, String, &'static str)>> {
    fn listed<T: Options>(unmet: Option<Need>) -> Vec<(String, String, &'static str)> {
        let defaults = T::default();
        let mut entries = defaults.entries();
        entries.retain(|entry| unmet.is_none_or(|need| !entry.spec.needs.contains(&need)));
        entries.iter().map(|entry| (entry.spec.keyword(), annotation(entry), entry.spec.help)).collect()
    }
    Ok(match job {
        "rips" => listed::<BuildOptions>(Some(Need::Alpha)),
        "alpha" => listed::<BuildOptions>(Some(Need::Rips)),
        "cubical" => listed::<CubicalOptions>(None),
        "emit" => listed::<EmitOptions>(None),
        "mps" => listed::<MpsOptions>(None),
        "solve" => listed::<SolveOptions>(None),
        "check" => listed::<CheckOptions>(None),
        "select" => listed::<Selection>(None),
        "rings" => listed::<RingOptions>(None),
        "select_rings" => listed::<RingSelection>(None),
        "picture" => listed::<PictureOptions>(None),
        "stats" => listed::<StatisticsOptions>(None),
        "match" => listed::<MatchOptions>(None),
        "export" => listed::<ExportOptions>(None),
        _ => return Err(PyValueError::new_err(format!("there is no job {job:?}"))),
    })
}

/// A choice of more words than this is annotated as any text.
const MOST_LITERALS: usize = 6;

fn annotation(entry: &Entry) -> String {
    if entry.spec.flag == "--bar" {
        // `_selection.py` turns these into numbers.
        return "Bars".to_owned();
    }
    if entry.spec.value_name == "BAR" {
        return "Loop".to_owned();
    }
    let field = entry.field.field_type();
    let admits = |value: Value| (field.admit)(entry.spec, &value).is_ok();
    let item = match field.kind {
        ItemKind::Switch => "bool".to_owned(),
        // The rule of a whole number may also admit a size such as "1G", or a count such as 1e9.
        ItemKind::Integer if admits(Value::Text("1G".to_owned())) => "float | str".to_owned(),
        ItemKind::Integer if !admits(Value::Number(1e9)) => "int".to_owned(),
        ItemKind::Integer | ItemKind::Number => "float".to_owned(),
        ItemKind::Choice(words) if words.len() <= MOST_LITERALS => {
            format!("Literal{:?}", Vec::from_iter(words.iter().map(|word| word.name)))
        }
        ItemKind::Text if field.arity == Arity::List => "str | int".to_owned(),
        ItemKind::Text | ItemKind::Choice(_) => "str".to_owned(),
        ItemKind::Range => "str | tuple[float | None, float | None]".to_owned(),
        ItemKind::Path => "str | PathLike[str]".to_owned(),
    };
    match field.arity {
        Arity::One => item,
        Arity::List => format!("{item} | Iterable[{item}]"),
        Arity::SwitchOrList => format!("bool | {item} | Iterable[{item}]"),
    }
}
