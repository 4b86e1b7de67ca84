//! The sections that programs add to their barcode, and results to their programs.

use std::io;

use serde::{Deserialize, Serialize};

use super::chains;
use super::container::{Kind, Sections, StreamError, Tag, Writer, ensure};
use super::header::{self, choice};
use crate::complex::Chain;
use crate::persistence::Barcode;
use crate::program::{Basis, Coefficients, Form, Formulation, Loss, Programs, Shard, Ties, TwinCut, is_noise};
use crate::solve::{Cycle, Cycles};
use crate::words::name_of;

#[derive(Serialize, Deserialize)]
struct Head<'a> {
    loss: &'a str,
    weight: &'a str,
    basis: &'a str,
    coefficients: &'a str,
    ties: &'a str,
    form: &'a str,
    shard: Option<(u32, u32)>,
    selected: Vec<usize>,
    bars: Vec<usize>,
    anchored: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
struct Outcome<Word> {
    status: Word,
    cost: Option<f64>,
    lower_bound: Option<f64>,
    cycle_death: f64,
}

pub(super) fn write(writer: &mut Writer, programs: &Programs) -> io::Result<()> {
    let formulation = &programs.formulation;
    let head = Head {
        loss: &name_of(&formulation.loss),
        weight: &name_of(&formulation.weight),
        basis: &name_of(&formulation.basis),
        coefficients: &name_of(&formulation.coefficients),
        ties: &name_of(&formulation.ties),
        form: &name_of(&formulation.form),
        shard: programs.shard.map(|shard| (shard.index, shard.count)),
        selected: programs.selected.clone(),
        bars: programs.bars.clone(),
        anchored: programs.anchors.keys().copied().collect(),
    };
    header::write(writer, "PROG", &head)?;
    if let Some(slack) = &formulation.stable {
        header::write(writer, "STAB", slack)?;
    }
    if let Some(TwinCut { first, keep }) = programs.twin_cut {
        header::write(writer, "KEEP", &(first, keep))?;
    }
    write_by_dim(writer, "ANCH", &programs.barcode, programs.anchors.iter().map(|(id, chain)| (*id, chain)))
}

pub(super) fn read(sections: &Sections, barcode: Barcode) -> Result<Programs, StreamError> {
    let head: Head = header::read(sections, "PROG")?;
    let formulation = Formulation {
        loss: choice(head.loss)?,
        weight: choice(head.weight)?,
        basis: choice(head.basis)?,
        coefficients: choice(head.coefficients)?,
        ties: choice(head.ties)?,
        form: choice(head.form)?,
        stable: if sections.has("STAB") { Some(header::read(sections, "STAB")?) } else { None },
    };
    let coherent = if formulation.loss == Loss::Edge {
        formulation.ties == Ties::Ordered
    } else {
        formulation.basis == Basis::Persistent
    };
    let is_decided = formulation.basis != Basis::Auto
        && formulation.coefficients != Coefficients::Auto
        && formulation.form != Form::Auto;
    let suits_basis = formulation.basis != Basis::Shortest
        || formulation.coefficients == Coefficients::Rational
            && formulation.form == Form::Compact
            && head.anchored.is_empty();
    let shard = head.shard.map(|(index, count)| Shard { index, count });
    let has_cycle = |id: &usize| barcode.bars.get(*id).is_some_and(|bar| bar.dim() > 0);
    let are_bars = |ids: &Vec<usize>| ids.is_sorted_by(|a, b| a < b) && ids.iter().all(has_cycle);
    let is_plain =
        matches!(formulation.basis, Basis::Shortest | Basis::Persistent) && formulation.ties == Ties::Ordered;
    let sound = coherent
        && is_decided
        && suits_basis
        && formulation.stable.is_none_or(|slack| is_plain && (0.0..f64::INFINITY).contains(&slack))
        && [&head.selected, &head.bars, &head.anchored].into_iter().all(are_bars)
        && !head.selected.iter().any(|&id| is_noise(&barcode, id, formulation.stable))
        && head.bars.iter().all(|id| head.selected.binary_search(id).is_ok())
        && shard.is_none_or(|shard| (1..=shard.count).contains(&shard.index));
    ensure(sound, "PROG", "is inconsistent")?;
    let chains =
        read_by_dim(sections, "ANCH", &barcode, &head.anchored, isize::from(formulation.loss == Loss::Triangle))?;
    let anchors = head.anchored.into_iter().zip(chains).collect();
    let twin_cut = if sections.has("KEEP") {
        let (first, keep) = header::read(sections, "KEEP")?;
        Some(TwinCut { first, keep })
    } else {
        None
    };
    let programs =
        Programs { barcode, formulation, selected: head.selected, twin_cut, shard, bars: head.bars, anchors };
    ensure(programs.has_sound_twin_cut(), "KEEP", "is inconsistent")?;
    ensure(programs.has_its_bars(sections.kind == Kind::Cycles), "PROG", "is inconsistent")?;
    Ok(programs)
}

pub(super) fn write_results(writer: &mut Writer, Cycles { programs, cycles }: &Cycles) -> io::Result<()> {
    let outcome = |&Cycle { status, cost, lower_bound, death, .. }: &Cycle| Outcome {
        status: name_of(&status),
        cost,
        lower_bound,
        cycle_death: death,
    };
    header::write(writer, "RSLT", &cycles.iter().map(outcome).collect::<Vec<_>>())?;
    write_by_dim(writer, "OCYC", &programs.barcode, cycles.iter().map(|cycle| (cycle.bar, &cycle.chain)))?;
    write_by_dim(writer, "OVOL", &programs.barcode, cycles.iter().map(|cycle| (cycle.bar, &cycle.volume)))
}

pub(super) fn read_results(sections: &Sections, programs: Programs) -> Result<Cycles, StreamError> {
    let outcomes: Vec<Outcome<&str>> = header::read(sections, "RSLT")?;
    ensure(outcomes.len() == programs.bars.len(), "RSLT", "has the wrong length")?;
    let chains = read_by_dim(sections, "OCYC", &programs.barcode, &programs.bars, 0)?;
    let volumes = read_by_dim(sections, "OVOL", &programs.barcode, &programs.bars, 1)?;
    let mut cycles = Vec::with_capacity(outcomes.len());
    for ((&bar, outcome), (chain, volume)) in programs.bars.iter().zip(outcomes).zip(chains.into_iter().zip(volumes)) {
        let Outcome { status, cost, lower_bound, cycle_death } = outcome;
        let numbers = [cost, lower_bound, Some(cycle_death)];
        ensure(!numbers.into_iter().flatten().any(f64::is_nan), "RSLT", "has a value that is not a number")?;
        cycles.push(Cycle {
            bar,
            status: choice(status)?,
            cost,
            lower_bound,
            death: cycle_death,
            chain,
            volume,
            proof: None,
        });
    }
    Ok(Cycles { programs, cycles })
}

/// A section for each dimension from 1 up, with the chains of the bars of that dimension.
pub(super) fn write_by_dim<'a>(
    writer: &mut Writer,
    tag: Tag,
    barcode: &Barcode,
    chains: impl Iterator<Item = (usize, &'a Chain)> + Clone,
) -> io::Result<()> {
    (1..=barcode.filtration.dim).try_for_each(|dim| {
        let own = chains.clone().filter(|(id, _)| barcode.bars[*id].dim() == dim);
        chains::write(writer, tag, dim, own.map(|(_, chain)| chain))
    })
}

/// A chain for each of `ids`, whose dimension is `above` its bar's.
pub(super) fn read_by_dim(
    sections: &Sections,
    tag: Tag,
    barcode: &Barcode,
    ids: &[usize],
    above: isize,
) -> Result<Vec<Chain>, StreamError> {
    let mut all = Vec::new();
    for dim in 1..=barcode.filtration.dim {
        let count = ids.iter().filter(|&&id| barcode.bars[id].dim() == dim).count();
        all.extend(chains::read(sections, (tag, dim), &barcode.filtration, dim.saturating_add_signed(above), count)?);
    }
    Ok(all)
}
