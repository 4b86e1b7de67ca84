//! Proofs as CSV. See `formats/proofs.md`.

use std::io::{self, Write};

use super::tables::write_chains;
use crate::complex::{Chain, Runs};
use crate::error::{Error, Result};
use crate::exact::Rational;
use crate::program::Programs;
use crate::solve::{Cycles, Proof, Witness};
use crate::words::Float;
use crate::words::name_of;

/// Fails if bars that have a program have no proof at all.
pub(super) fn check_has_proofs(cycles: &Cycles) -> Result<&Cycles> {
    let Cycles { programs, .. } = cycles;
    if cycles.proofs().next().is_none() && programs.bars.iter().any(|&id| programs.has_program(id)) {
        return Err(Error::data("these cycles have no proofs").remedy("run lp-solve with --proofs"));
    }
    Ok(cycles)
}

pub(super) fn write_scales(out: &mut dyn Write, Cycles { programs, cycles }: &Cycles) -> io::Result<()> {
    writeln!(out, "bar,dim,birth,death,status,cost,lower_bound,scale")?;
    for (cycle, proof) in cycles.iter().filter_map(|cycle| Some((cycle, cycle.proof.as_ref()?))) {
        let bar = &programs.barcode.bars[cycle.bar];
        let (birth, death) = programs.barcode.lifespan(bar);
        let [cost, bound] = [cycle.cost, cycle.lower_bound].map(|value| value.map(|value| Float(value).to_string()));
        write!(out, "{},{},{},{},{},", cycle.bar, bar.dim(), Float(birth), Float(death), name_of(&cycle.status))?;
        writeln!(out, "{},{},{}", cost.unwrap_or_default(), bound.unwrap_or_default(), Float(proof.scale))?;
    }
    Ok(())
}

pub(super) fn write_duals(out: &mut dyn Write, cycles: &Cycles) -> io::Result<()> {
    write_chains(out, &cycles.programs.barcode, cycles.proofs().map(|(bar, proof)| (bar, &proof.dual)))
}

/// The runs of a bar's proof, cube by cube.
pub(super) fn spelled_out(programs: &Programs, bar: usize, runs: &Runs) -> Chain {
    match programs.barcode.filtration.cubes() {
        Some(cubes) if !runs.is_empty() => runs.spelled_out(cubes, programs.horizon(bar)),
        _ => Chain::default(),
    }
}

/// The flow of a bar's proof, however it is stored.
pub(super) fn flow(programs: &Programs, bar: usize, proof: &Proof) -> Chain {
    proof.flow.plus(&Rational::ONE, &spelled_out(programs, bar, &proof.runs))
}

pub(super) fn write_flows(out: &mut dyn Write, cycles: &Cycles) -> io::Result<()> {
    let flows = cycles.proofs().map(|(bar, proof)| (bar, flow(&cycles.programs, bar, proof)));
    write_chains(out, &cycles.programs.barcode, flows)
}

pub(super) fn write_rays(out: &mut dyn Write, cycles: &Cycles) -> io::Result<()> {
    let rays =
        |(bar, proof): (usize, &Proof)| Some((bar, spelled_out(&cycles.programs, bar, &proof.witness.as_ref()?.runs)));
    write_chains(out, &cycles.programs.barcode, cycles.proofs().filter_map(rays))
}

pub(super) fn write_multipliers(out: &mut dyn Write, cycles: &Cycles) -> io::Result<()> {
    writeln!(out, "bar,cocycle,multiplier")?;
    cycles.proofs().try_for_each(|(bar, proof)| {
        proof.multipliers.iter().try_for_each(|(other, value)| writeln!(out, "{bar},{other},{value}"))
    })
}

pub(super) fn write_witnesses(out: &mut dyn Write, cycles: &Cycles) -> io::Result<()> {
    writeln!(out, "bar,turn,by_search,cocycle,multiplier")?;
    for (bar, proof) in cycles.proofs() {
        let Some(Witness { turn, multipliers, is_by_search, .. }) = &proof.witness else { continue };
        if multipliers.is_empty() {
            writeln!(out, "{bar},{turn},{is_by_search},,")?;
        }
        for (other, value) in multipliers.iter() {
            writeln!(out, "{bar},{turn},{is_by_search},{other},{value}")?;
        }
    }
    Ok(())
}

pub(super) fn write_twins(out: &mut dyn Write, cycles: &Cycles) -> io::Result<()> {
    writeln!(out, "bar,twin,coefficient,simplex")?;
    for (bar, (twin, cycle)) in cycles.proofs().flat_map(|(bar, proof)| proof.twins.iter().map(move |it| (bar, it))) {
        cycle.iter().try_for_each(|(simplex, coefficient)| writeln!(out, "{bar},{twin},{coefficient},{simplex}"))?;
    }
    Ok(())
}
