//! Barcodes as the text of Ripser and of GUDHI, with every digit kept.

use std::io::{self, Write};

use crate::persistence::Barcode;
use crate::words::Float;

pub(crate) fn write_ripser(out: &mut dyn Write, barcode: &Barcode) -> io::Result<()> {
    for dim in 0..=barcode.filtration.dim {
        writeln!(out, "persistence intervals in dim {dim}:")?;
        for bar in barcode.bars.iter().filter(|bar| bar.dim() == dim) {
            match barcode.lifespan(bar) {
                (birth, f64::INFINITY) => writeln!(out, " [{}, )", Float(birth))?,
                (birth, death) => writeln!(out, " [{},{})", Float(birth), Float(death))?,
            }
        }
    }
    Ok(())
}

pub(crate) fn write_gudhi(out: &mut dyn Write, barcode: &Barcode) -> io::Result<()> {
    barcode.bars.iter().try_for_each(|bar| {
        let (birth, death) = barcode.lifespan(bar);
        writeln!(out, "{} {} {}", bar.dim(), Float(birth), Float(death))
    })
}
