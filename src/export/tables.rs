//! Barcodes, cycles and volumes as CSV. No cell here ever needs quoting.

use std::borrow::Borrow;
use std::io::{self, Write};

use crate::complex::Chain;
use crate::persistence::Barcode;
use crate::solve::{Cycle, Cycles};
use crate::words::Float;

pub(crate) fn write_barcode(out: &mut dyn Write, barcode: &Barcode) -> io::Result<()> {
    writeln!(out, "bar,dim,birth,death,birth_simplex,death_simplex")?;
    for (id, bar) in barcode.bars.iter().enumerate() {
        let (birth, death) = barcode.lifespan(bar);
        write!(out, "{id},{},{},{},{},", bar.dim(), Float(birth), Float(death), bar.birth)?;
        if let Some(death) = bar.death {
            write!(out, "{death}")?;
        }
        writeln!(out)?;
    }
    Ok(())
}

pub(crate) fn write_cycles(out: &mut dyn Write, cycles: &Cycles) -> io::Result<()> {
    write_results(out, cycles, |cycle| &cycle.chain)
}

pub(crate) fn write_volumes(out: &mut dyn Write, cycles: &Cycles) -> io::Result<()> {
    write_results(out, cycles, |cycle| &cycle.volume)
}

fn write_results(out: &mut dyn Write, cycles: &Cycles, chain: fn(&Cycle) -> &Chain) -> io::Result<()> {
    write_chains(out, &cycles.programs.barcode, cycles.cycles.iter().map(|cycle| (cycle.bar, chain(cycle))))
}

/// A row for each simplex of each bar's chain.
pub(crate) fn write_chains(
    out: &mut dyn Write,
    barcode: &Barcode,
    chains: impl Iterator<Item = (usize, impl Borrow<Chain>)>,
) -> io::Result<()> {
    writeln!(out, "bar,dim,birth,death,coefficient,simplex")?;
    for (id, chain) in chains {
        let bar = &barcode.bars[id];
        let (birth, death) = barcode.lifespan(bar);
        let prefix = format!("{id},{},{},{}", bar.dim(), Float(birth), Float(death));
        chain
            .borrow()
            .iter()
            .try_for_each(|(simplex, coefficient)| writeln!(out, "{prefix},{coefficient},{simplex}"))?;
    }
    Ok(())
}
