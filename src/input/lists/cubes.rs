//! The first line and the rows of a cubical filtration's table.

use crate::builders::{CubeList, CubeRow, Cubical};
use crate::complex::{Pixels, World};
use crate::error::{Error, Result};
use crate::input::text::{Column, Row, quote};
use crate::words::Choice;

/// The grid that the `name=value` fields of a first line describe, with no rows yet.
pub(super) fn grid(fields: &[(&str, &str)]) -> Result<CubeList> {
    let shape: Vec<usize> = items(fields, "shape", |word| word.parse().ok().filter(|&side| side > 0))?
        .filter(|shape| shape.len() <= 3)
        .ok_or_else(|| Error::data("this line lacks a shape of 1 to 3 axes").remedy("add one, as in shape=480x640"))?;
    let flag = |word: &str| ["0", "1"].iter().position(|&digit| digit == word).map(|digit| digit == 1);
    let cubical = Cubical {
        pixels: exactly(fields, "pixels", 1, Pixels::Vertices, |word| {
            Pixels::named(&word.to_lowercase()).filter(|&pixels| pixels != Pixels::Auto)
        })?[0],
        superlevel: exactly(fields, "superlevel", 1, false, flag)?[0],
        spacing: exactly(fields, "spacing", shape.len(), 1.0, |word| word.parse().ok())?,
        periodic: exactly(fields, "periodic", shape.len(), false, flag)?,
        dim: None,
        threshold: None,
        world: World::of_grid(shape.clone()),
    };
    Ok(CubeList { shape, cubical, rows: Vec::new() })
}

/// The items of a field, if it is there.
fn items<T>(fields: &[(&str, &str)], name: &str, parse: impl Fn(&str) -> Option<T>) -> Result<Option<Vec<T>>> {
    let parsed = |&(_, value): &(&str, &str)| {
        let items: Option<Vec<T>> = value.split('x').map(&parse).collect();
        items.ok_or_else(|| Error::data(format!("{} is no value for {name}", quote(value))))
    };
    fields.iter().find(|field| field.0 == name).map(parsed).transpose()
}

fn exactly<T: Clone>(
    fields: &[(&str, &str)],
    name: &str,
    count: usize,
    default: T,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<Vec<T>> {
    match items(fields, name, parse)?.unwrap_or_else(|| vec![default; count]) {
        items if items.len() == count => Ok(items),
        items => Err(Error::data(format!("{name} has {} items, and needs {count}", items.len()))),
    }
}

pub(super) fn row(row: &Row, dim: Option<Column>, value: Column, cube: Column) -> Result<CubeRow> {
    let mut corners = row.vertices(cube)?;
    corners.sort_unstable();
    let stated = dim.map(|dim| row.whole(dim)).transpose()?;
    if let Some(stated) = stated.filter(|&stated| stated > 3 || corners.len() != 1 << stated) {
        return Err(row.error(cube, format!("{} is no cube of dimension {stated}", quote(row.text(cube)))));
    }
    match row.number(value)? {
        f64::NEG_INFINITY => Err(row.error(value, "-inf is before any value of a filtration")),
        value => Ok(CubeRow { line: row.line, value: value + 0.0, corners }),
    }
}
