//! Solves a job whose vertex numbers have gaps, as those of landmarks and samples have, on a copy without them.

use super::results::{Cycle, Cycles, Job, Proof};
use crate::complex::Renaming;
use crate::error::Result;
use crate::persistence::{Bar, Barcode};
use crate::program::Programs;

pub(super) fn without_gaps(job: Job, solve: impl FnOnce(Job) -> Result<Cycles>) -> Result<Cycles> {
    let renamings = Renaming::without_gaps(&job.programs.barcode.filtration);
    let Some((compact, back)) = renamings.and_then(|(to, back)| Some((renamed_job(&job, &to)?, back))) else {
        return solve(job);
    };
    let (solved, mut programs) = (solve(compact)?, job.programs);
    programs.barcode.filtration.history = solved.programs.barcode.filtration.history;
    programs.bars = solved.programs.bars;
    if programs.barcode.filtration.defers_chains() {
        // The solver has made the chains that it needed.
        let restore = |bar: &Bar| bar.renamed(&back).expect("each vertex has its old number");
        programs.barcode.bars = solved.programs.barcode.bars.iter().map(restore).collect();
    }
    let restore = |cycle| renamed_cycle(cycle, &back).expect("each vertex has its old number");
    Ok(Cycles { programs, cycles: solved.cycles.iter().map(restore).collect() })
}

fn renamed_job(Job { programs, earlier }: &Job, names: &Renaming) -> Option<Job> {
    let bars = programs.barcode.bars.iter().map(|bar| bar.renamed(names)).collect::<Option<_>>()?;
    let anchors = programs.anchors.iter().map(|(&id, chain)| Some((id, names.chain(chain)?))).collect::<Option<_>>()?;
    let barcode = Barcode { filtration: names.filtration(&programs.barcode.filtration)?, bars };
    Some(Job {
        programs: Programs {
            barcode,
            anchors,
            selected: programs.selected.clone(),
            bars: programs.bars.clone(),
            ..*programs
        },
        earlier: earlier.iter().map(|cycle| renamed_cycle(cycle, names)).collect::<Option<_>>()?,
    })
}

fn renamed_cycle(cycle: &Cycle, names: &Renaming) -> Option<Cycle> {
    let proof = |proof: &Proof| {
        let twins = proof.twins.iter().map(|(id, chain)| Some((*id, names.chain(chain)?))).collect::<Option<_>>()?;
        Some(Proof {
            dual: names.chain(&proof.dual)?,
            flow: names.chain(&proof.flow)?,
            runs: proof.runs.clone(),
            twins,
            multipliers: proof.multipliers.clone(),
            witness: proof.witness.clone(),
            ..*proof
        })
    };
    let proof = match &cycle.proof {
        Some(own) => Some(proof(own)?),
        None => None,
    };
    Some(Cycle { chain: names.chain(&cycle.chain)?, volume: names.chain(&cycle.volume)?, proof, ..*cycle })
}
