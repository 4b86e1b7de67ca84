//! One property of the vertices of a PLY file, such as a curvature or a quality.

use super::body::{Body, Instance};
use super::header::Element;
use crate::error::{Error, Result};
use crate::input::text::{column_place, quote};
use crate::input::value_column::{VALUE_COLUMN, ValueColumn};

/// The property that `wish` names, or with none the only one that is no coordinate.
pub(super) fn read(elements: &[Element], mut body: impl Body, wish: Option<&str>) -> Result<ValueColumn> {
    let vertex = elements.iter().position(|element| element.name == "vertex" && element.count > 0);
    let vertex = vertex.ok_or_else(|| Error::data("the header has no element vertex").remedy("name it so"))?;
    let place = place_of(&elements[vertex], wish).map_err(|error| error.at_line(elements[vertex].line))?;
    let (mut column, mut instance) = (ValueColumn::default(), Instance::default());
    for element in elements[..vertex].iter().filter(|element| !element.properties.is_empty()) {
        (0..element.count).try_for_each(|_| instance.read(element, &mut body))?;
    }
    for _ in 0..elements[vertex].count {
        instance.read(&elements[vertex], &mut body)?;
        column.values.push(instance.property(place)[0]);
        column.lines.extend(body.line());
    }
    Ok(column)
}

fn place_of(vertex: &Element, wish: Option<&str>) -> Result<usize> {
    let places = (0..vertex.properties.len()).filter(|&at| vertex.properties[at].length.is_none());
    let scalars: Vec<(usize, &str)> = places.map(|at| (at, vertex.properties[at].name.as_str())).collect();
    if let Some(wish) = wish {
        let names = scalars.iter().map(|scalar| scalar.1).enumerate();
        return Ok(scalars[column_place(VALUE_COLUMN, wish, names, scalars.len())?].0);
    }
    let others: Vec<_> = scalars.iter().filter(|scalar| !["x", "y", "z"].contains(&scalar.1)).collect();
    if let [only] = others[..] {
        return Ok(only.0);
    }
    let names: Vec<String> = scalars.iter().map(|scalar| quote(scalar.1).to_string()).collect();
    Err(Error::data(format!("the vertices have the properties {}", names.join(", ")))
        .remedy("choose one with --value-column"))
}
