//! The optional sections that hold the proofs of a set of cycles.

use std::io;

use serde::{Deserialize, Serialize};

use super::container::{Sections, StreamError, Tag, Writer, ensure};
use super::header;
use super::programs::{read_by_dim, write_by_dim};
use crate::complex::{Run, Runs};
use crate::exact::{Chain, Rational};
use crate::persistence::Barcode;
use crate::program::Loss;
use crate::solve::{Cycle, Cycles, Proof, Witness};

#[derive(Serialize, Deserialize)]
struct Record<Number> {
    bar: usize,
    scale: f64,
    multipliers: Vec<(usize, Number)>,
    twins: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
struct WitnessRecord<Number> {
    bar: usize,
    turn: usize,
    is_by_search: bool,
    multipliers: Vec<(usize, Number)>,
}

/// A run is its corner, step, count and value.
#[derive(Serialize, Deserialize)]
struct RunsRecord {
    bar: usize,
    flow: Vec<(u32, u32, u32, i64)>,
    witness: Vec<(u32, u32, u32, i64)>,
}

fn spelled(multipliers: &Chain<usize>) -> Vec<(usize, String)> {
    multipliers.iter().map(|(bar, value)| (*bar, value.to_string())).collect()
}

/// The multipliers of a record in the section `tag`, for a barcode of `bar_count` bars.
fn parsed(tag: Tag, multipliers: Vec<(usize, &str)>, bar_count: usize) -> Result<Chain<usize>, StreamError> {
    let are_bars =
        multipliers.is_sorted_by(|a, b| a.0 < b.0) && multipliers.last().is_none_or(|last| last.0 < bar_count);
    ensure(are_bars, tag, "is inconsistent")?;
    let term = |(bar, text): (usize, &str)| match text.parse::<Rational>() {
        Ok(value) if !value.is_zero() => Ok((bar, value)),
        _ => Err(StreamError::Invalid(tag, "is malformed")),
    };
    multipliers.into_iter().map(term).collect()
}

/// Writes nothing if there is no proof.
pub(super) fn write(writer: &mut Writer, cycles: &Cycles) -> io::Result<()> {
    let record = |(bar, proof): (usize, &Proof)| Record {
        bar,
        scale: proof.scale,
        multipliers: spelled(&proof.multipliers),
        twins: proof.twins.iter().map(|(twin, _)| *twin).collect(),
    };
    let (records, barcode) = (cycles.proofs().map(record).collect::<Vec<_>>(), &cycles.programs.barcode);
    if records.is_empty() {
        return Ok(());
    }
    header::write(writer, "prov", &records)?;
    write_by_dim(writer, "dual", barcode, cycles.proofs().map(|(bar, proof)| (bar, &proof.dual)))?;
    if cycles.proofs().any(|(_, proof)| !proof.flow.is_empty()) {
        write_by_dim(writer, "flow", barcode, cycles.proofs().map(|(bar, proof)| (bar, &proof.flow)))?;
    }
    let twins = cycles.proofs().flat_map(|(_, proof)| &proof.twins);
    write_by_dim(writer, "twin", barcode, twins.map(|(twin, cycle)| (*twin, cycle)))?;
    write_witnesses(writer, cycles)?;
    write_runs(writer, cycles)
}

fn write_witnesses(writer: &mut Writer, cycles: &Cycles) -> io::Result<()> {
    let record = |(bar, proof): (usize, &Proof)| {
        let Witness { turn, multipliers, is_by_search, .. } = proof.witness.as_ref()?;
        Some(WitnessRecord { bar, turn: *turn, is_by_search: *is_by_search, multipliers: spelled(multipliers) })
    };
    let records: Vec<_> = cycles.proofs().filter_map(record).collect();
    if records.is_empty() { Ok(()) } else { header::write(writer, "wtns", &records) }
}

fn write_runs(writer: &mut Writer, cycles: &Cycles) -> io::Result<()> {
    let rows = |Runs(runs): &Runs| runs.iter().map(|run| (run.corner, run.step, run.count, run.value)).collect();
    let record = |(bar, proof): (usize, &Proof)| RunsRecord {
        bar,
        flow: rows(&proof.runs),
        witness: proof.witness.as_ref().map_or_else(Vec::new, |witness| rows(&witness.runs)),
    };
    let has_runs = |record: &RunsRecord| !record.flow.is_empty() || !record.witness.is_empty();
    let records: Vec<_> = cycles.proofs().map(record).filter(has_runs).collect();
    if records.is_empty() { Ok(()) } else { header::write(writer, "runs", &records) }
}

/// Gives each cycle its proof, if the stream has one.
pub(super) fn read(sections: &Sections, Cycles { programs, cycles }: &mut Cycles) -> Result<(), StreamError> {
    if !sections.has("prov") {
        return Ok(());
    }
    let (records, barcode): (Vec<Record<&str>>, _) = (header::read(sections, "prov")?, &programs.barcode);
    let is_sound = |Record { bar, scale, twins, .. }: &Record<&str>| {
        programs.is_wanted(*bar)
            && (scale.is_finite() && *scale > 0.0)
            && twins.is_sorted_by(|a, b| a < b)
            && twins.iter().all(|twin| (barcode.twins(*bar).start..*bar).contains(twin))
    };
    ensure(records.is_sorted_by(|a, b| a.bar < b.bar) && records.iter().all(is_sound), "prov", "is inconsistent")?;
    let bars: Vec<usize> = records.iter().map(|record| record.bar).collect();
    let duals = read_by_dim(sections, "dual", barcode, &bars, -isize::from(programs.formulation.loss == Loss::Edge))?;
    let flows = if sections.has("flow") { read_by_dim(sections, "flow", barcode, &bars, 0)? } else { Vec::new() };
    let mut flows = flows.into_iter();
    let twins: Vec<usize> = records.iter().flat_map(|record| record.twins.iter().copied()).collect();
    let mut carried = read_by_dim(sections, "twin", barcode, &twins, 0)?.into_iter();
    for (Record { bar, scale, multipliers, twins }, dual) in records.into_iter().zip(duals) {
        let multipliers = parsed("prov", multipliers, barcode.bars.len())?;
        let twins = twins.into_iter().zip(&mut carried).collect();
        let flow = flows.next().unwrap_or_default();
        cycles[programs.bars.partition_point(|&id| id < bar)].proof =
            Some(Proof { dual, multipliers, flow, twins, ..Proof::with_scale(scale) });
    }
    if sections.has("wtns") {
        read_witnesses(sections, cycles, barcode.bars.len())?;
    }
    if sections.has("runs") { read_runs(sections, cycles, barcode) } else { Ok(()) }
}

/// The proof that a record of the section `tag` belongs to.
fn proof_of(tag: Tag, cycles: &mut [Cycle], bar: usize) -> Result<&mut Proof, StreamError> {
    let place = cycles.binary_search_by_key(&bar, |cycle| cycle.bar).ok();
    place.and_then(|place| cycles[place].proof.as_mut()).ok_or(StreamError::Invalid(tag, "is inconsistent"))
}

/// Gives the proofs their witnesses.
fn read_witnesses(sections: &Sections, cycles: &mut [Cycle], bar_count: usize) -> Result<(), StreamError> {
    let records: Vec<WitnessRecord<&str>> = header::read(sections, "wtns")?;
    ensure(records.is_sorted_by(|a, b| a.bar < b.bar), "wtns", "is inconsistent")?;
    for WitnessRecord { bar, turn, is_by_search, multipliers } in records {
        let multipliers = parsed("wtns", multipliers, bar_count)?;
        proof_of("wtns", cycles, bar)?.witness =
            Some(Witness { turn, multipliers, is_by_search, runs: Runs::default() });
    }
    Ok(())
}

/// Gives the proofs and their witnesses their runs.
fn read_runs(sections: &Sections, cycles: &mut [Cycle], barcode: &Barcode) -> Result<(), StreamError> {
    let records: Vec<RunsRecord> = header::read(sections, "runs")?;
    let image = barcode.filtration.image().ok_or(StreamError::Invalid("runs", "does not belong in such a stream"))?;
    ensure(records.is_sorted_by(|a, b| a.bar < b.bar), "runs", "is inconsistent")?;
    for RunsRecord { bar, flow, witness } in records {
        let run = |(corner, step, count, value)| Run { corner, step, count, value };
        let [flow, witness] = [flow, witness].map(|rows| Runs(rows.into_iter().map(run).collect()));
        let is_sound = |run: &Run| run.value != 0 && run.fits(image);
        ensure(flow.0.iter().chain(&witness.0).all(is_sound), "runs", "is out of range")?;
        let proof = proof_of("runs", cycles, bar)?;
        let has_place = barcode.bars[bar].dim() + 1 == image.top() && (proof.witness.is_some() || witness.is_empty());
        ensure(has_place, "runs", "is inconsistent")?;
        proof.runs = flow;
        if let Some(own) = &mut proof.witness {
            own.runs = witness;
        }
    }
    Ok(())
}
