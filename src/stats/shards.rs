//! Whether the shards among some runs make whole runs, as a summary needs.

use crate::error::Result;
use crate::program::{Formulation, Shard, require_all_shards};
use crate::stats::run::Run;

/// What the shards of one run have in common.
#[derive(PartialEq)]
struct Whole {
    filtration: u64,
    formulation: Formulation,
    selected: Vec<usize>,
    count: u32,
}

struct Part {
    shard: Shard,
    file: String,
    solver: Option<String>,
}

/// The shards seen so far, by the run that they are of.
#[derive(Default)]
pub(crate) struct ShardRoll(Vec<(Whole, Vec<Part>)>);

/// A run that is a shard.
pub(crate) struct ShardMark(Whole, Part);

impl ShardMark {
    /// `None` if the run, which is in this `file`, is no shard.
    pub(crate) fn of(run: Run, file: &str) -> Option<Self> {
        let Run::Solved(cycles) = run else { return None };
        let (programs, shard) = (&cycles.programs, cycles.programs.shard?);
        let whole = Whole {
            filtration: programs.barcode.filtration.hash,
            formulation: programs.formulation,
            selected: programs.selected.clone(),
            count: shard.count,
        };
        Some(Self(whole, Part { shard, file: file.to_owned(), solver: run.solver().map(str::to_owned) }))
    }
}

impl ShardRoll {
    pub(crate) fn enter(&mut self, ShardMark(whole, part): ShardMark) {
        match self.0.iter_mut().find(|(other, _)| *other == whole) {
            Some((_, parts)) => parts.push(part),
            None => self.0.push((whole, vec![part])),
        }
    }

    /// Fails unless each run has every shard once: in all, or from each of its solvers.
    pub(crate) fn check(mut self) -> Result<()> {
        for (_, parts) in &mut self.0 {
            parts.sort_by(|a, b| a.solver.cmp(&b.solver));
            if check_whole(parts).is_err() {
                parts.chunk_by(|a, b| a.solver == b.solver).try_for_each(check_whole)?;
            }
        }
        Ok(())
    }
}

fn check_whole(parts: &[Part]) -> Result<()> {
    for (at, Part { shard, file, .. }) in parts.iter().enumerate() {
        if let Some(other) = parts[..at].iter().find(|other| other.shard == *shard) {
            return Err(shard.given_twice(&other.file).in_file(file));
        }
    }
    let shards: Vec<Shard> = parts.iter().map(|part| part.shard).collect();
    require_all_shards(&shards).map_err(|error| error.in_file(&parts[0].file))
}
