//! The optional sections that hold the proofs of a set of cycles.

use std::io;

use serde::{Deserialize, Serialize};

use super::container::{Sections, StreamError, Writer, ensure};
use super::header;
use super::programs::{read_by_dim, write_by_dim};
use crate::exact::Rational;
use crate::program::Loss;
use crate::solve::{Cycles, Proof};

#[derive(Serialize, Deserialize)]
struct Record<Number> {
    bar: usize,
    scale: f64,
    multipliers: Vec<(usize, Number)>,
    twins: Vec<usize>,
}

/// Writes nothing if there is no proof.
pub(super) fn write(writer: &mut Writer, cycles: &Cycles) -> io::Result<()> {
    let record = |(bar, proof): (usize, &Proof)| Record {
        bar,
        scale: proof.scale,
        multipliers: proof.multipliers.iter().map(|(bar, value)| (*bar, value.to_string())).collect(),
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
    write_by_dim(writer, "twin", barcode, twins.map(|(twin, cycle)| (*twin, cycle)))
}

/// Gives each cycle its proof, if the stream has one.
pub(super) fn read(sections: &Sections, Cycles { programs, cycles }: &mut Cycles) -> Result<(), StreamError> {
    if !sections.has("prov") {
        return Ok(());
    }
    let (records, barcode): (Vec<Record<&str>>, _) = (header::read(sections, "prov")?, &programs.barcode);
    let is_sound = |Record { bar, scale, multipliers, twins }: &Record<&str>| {
        programs.is_wanted(*bar)
            && (scale.is_finite() && *scale > 0.0)
            && multipliers.is_sorted_by(|a, b| a.0 < b.0)
            && multipliers.last().is_none_or(|(other, _)| *other < barcode.bars.len())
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
        let term =
            |(other, text): (usize, &str)| Some((other, text.parse::<Rational>().ok().filter(|it| !it.is_zero())?));
        let multipliers = multipliers.into_iter().map(term).collect::<Option<_>>();
        let multipliers = multipliers.ok_or(StreamError::Invalid("prov", "is malformed"))?;
        let twins = twins.into_iter().zip(&mut carried).collect();
        cycles[programs.bars.partition_point(|&id| id < bar)].proof =
            Some(Proof { scale, dual, multipliers, flow: flows.next().unwrap_or_default(), twins, witness: None });
    }
    Ok(())
}
