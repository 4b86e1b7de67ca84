//! The cells and coefficients of a chain, as the rows of a user's table spell them.

use crate::complex::{Chain, Simplex};
use crate::error::{Error, Result};
use crate::exact::Rational;
use crate::input::text::{Column, Row, quote};

pub(super) const MISORDERED_CUBE: &str = "is a cube, whose corners must ascend";

/// An integer, a fraction, or a decimal that is a simple fraction to nine places.
pub(super) fn exact_in(row: &Row, column: Column) -> Result<Rational> {
    let text = row.text(column);
    let decimal = || Rational::near(row.number(column).ok()?, 1e-9);
    let fault = || row.error(column, format!("{} is not an integer or a fraction such as -1/2", quote(text)));
    text.parse().ok().or_else(decimal).ok_or_else(fault)
}

/// Fails unless the chain has no boundary. `name` says which it is, and `line` where it starts.
pub(super) fn require_cycle(chain: &Chain, name: &str, line: usize) -> Result<()> {
    let faces = |(cell, coefficient): &(Simplex, Rational)| {
        Vec::from_iter(cell.faces().map(|(face, negative)| (face, coefficient.negated_if(negative))))
    };
    match chain.iter().flat_map(faces).collect::<Chain>().keys().next() {
        None => Ok(()),
        Some(face) => Err(Error::data(format!("{name}: this is no cycle: its boundary is not zero on {face}"))
            .at_line(line)
            .remedy("list every cell, with signed coefficients over the rationals and not residues modulo a prime")),
    }
}
