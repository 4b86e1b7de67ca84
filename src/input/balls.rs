//! What a user may say about the radii of their points.

use std::fmt;

use super::text::column_place;
use crate::error::{Error, Result};
use crate::options::{Heading, Item, ItemKind, Need, Value, options};
use crate::words::Float;

options! {
    /// Where the balls of an alpha complex get their radii.
    pub struct BallOptions {
        /// A radius for each element, type or atom name, as in Si=0.375,O=1.275; vdw gives all others their van der
        /// Waals radii, in Å
        #[option(flag: "--radii", value_name: "NAME=R,…|vdw", heading: Heading::Radii, needs: &[Need::Alpha])]
        pub radii: Vec<Radius>,
        /// The column, extended-XYZ property or LAMMPS column that has the radii, by name or by number from 1
        #[option(
            flag: "--radius-column", value_name: "NAME", heading: Heading::Radii, needs: &[Need::Alpha],
            conflicts: &["--radii"],
        )]
        pub radius_column: Option<String>,
    }
}

/// An item of `--radii`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Radius {
    /// The radius of an element, type or atom name.
    Named(String, f64),
    /// The van der Waals radius, in Å, for each atom that has no other.
    VanDerWaals,
}

impl Item for Radius {
    const KIND: ItemKind = ItemKind::Text;

    fn read(value: &Value) -> std::result::Result<Self, String> {
        let (name, radius) = match value {
            Value::Named(name, radius) => (name.trim(), Some(*radius)),
            Value::Text(text) if text.trim().eq_ignore_ascii_case("vdw") => return Ok(Self::VanDerWaals),
            Value::Text(text) => match text.rsplit_once('=') {
                Some((name, radius)) => (name.trim(), radius.trim().parse().ok()),
                None => ("", None),
            },
            _ => ("", None),
        };
        match radius {
            _ if name.is_empty() => Err("give a name and its radius, as in Si=0.375,O=1.275, or vdw".to_owned()),
            Some(radius) if is_radius(radius) => Ok(Self::Named(name.to_owned(), radius)),
            _ => Err("a radius is a finite number, 0 or more, such as 1.5".to_owned()),
        }
    }

    fn spell(&self) -> String {
        self.to_string()
    }
}

impl fmt::Display for Radius {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Named(name, radius) => write!(f, "{name}={}", Float(*radius)),
            Self::VanDerWaals => f.write_str("vdw"),
        }
    }
}

pub(crate) fn is_radius(number: f64) -> bool {
    (0.0..f64::INFINITY).contains(&number)
}

/// `locate` makes the error of a cause, at the place where the number stands.
pub(super) fn admit_radius(number: f64, locate: impl FnOnce(String) -> Error) -> Result<f64> {
    if is_radius(number) {
        return Ok(number);
    }
    Err(locate(format!("the radius is {}, and must be finite and 0 or more", Float(number)))
        .remedy("correct it, or see whether --radius-column is right"))
}

/// The place, from 0, of the column that `--radius-column` asks for among `width`. `names` are those that have one.
pub(super) fn radius_place<'a>(
    wish: &str,
    names: impl IntoIterator<Item = (usize, &'a str)>,
    width: usize,
) -> Result<usize> {
    column_place("--radius-column", wish, names, width)
}
