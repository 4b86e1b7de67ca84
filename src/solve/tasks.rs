//! The units of work that threads take, and the order in which they do.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::results::{Certificate, Cycle, Status};
use super::resumable::Resumable;
use super::z_order::ZOrder;
use crate::error::Result;
use crate::program::{Group, Loss, Programs};

/// So many tasks at the head of an order keep their exact places, and go to threads one by one.
const EXACT_PLACES: usize = 1024;

/// The later ones come in tiers, each so many times as long as all before it, and go to threads in runs of this length.
const TIER_GROWTH: usize = 16;
const RUN: usize = 32;

/// A group, and the results so far of some of its turns, ascending.
pub(super) struct Task<'a> {
    pub group: Group,
    /// Each with the certificate of its bound, while there is more to prove.
    pub results: Vec<(Cycle, Certificate)>,
    /// The work on a bar that has had its share of a round.
    pub paused: Option<Resumable<'a>>,
    /// Whether the solver has no more to give it, though it may not be proved.
    pub is_finished: bool,
}

impl Task<'_> {
    /// A task for each group, with its `earlier` results. Both ascend.
    pub(super) fn list(groups: Vec<Group>, earlier: Vec<Cycle>) -> Vec<Self> {
        let mut earlier = earlier.into_iter().map(|cycle| (cycle, Certificate::Missing)).peekable();
        let task = |group: Group| {
            let results = std::iter::from_fn(|| earlier.next_if(|(cycle, _)| cycle.bar < group.twins.end)).collect();
            Self { group, results, paused: None, is_finished: false }
        };
        groups.into_iter().map(task).collect()
    }

    pub(super) fn first_bar(&self) -> usize {
        self.group.twins.start
    }

    pub(super) fn is_open(&self, programs: &Programs, needs_proofs: bool) -> bool {
        let is_done = |cycle: &Cycle| {
            // A stream has no results for the twins that were solved only for the sake of later ones.
            let needs_proof = needs_proofs && programs.is_wanted(cycle.bar) && cycle.status != Status::Essential;
            cycle.status.is_settled() && (!needs_proof || cycle.proof.is_some())
        };
        !self.is_finished && (self.results.is_empty() || !self.results.iter().all(|(cycle, _)| is_done(cycle)))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// Half of the threads begin with the hardest tasks, so that none of those is left to the end. The others begin with the
    /// easiest, so that those do not wait.
    FromBothEnds,
    /// By the length of the bar, which is what a user who limits the time cares for.
    LongestFirst,
}

/// Gives each task to a thread. If some fail, the error is that of the first bar among them.
pub(super) fn take_all<'a>(
    programs: &Programs,
    z_order: &ZOrder,
    mut tasks: Vec<&mut Task<'a>>,
    order: Order,
    take: impl Fn(&mut Task<'a>) -> Result<()> + Sync,
) -> Result<()> {
    let barcode = &programs.barcode;
    match order {
        Order::FromBothEnds => tasks.sort_by_cached_key(|task| Reverse(programs.expected_work(&task.group))),
        Order::LongestFirst => tasks.sort_by_cached_key(|task| {
            let (birth, death) = barcode.lifespan(&barcode.bars[task.first_bar()]);
            Reverse((death - birth).to_bits())
        }),
    }
    let shares_peeled_graphs = !barcode.filtration.is_simplicial() && programs.formulation.loss == Loss::Edge;
    if shares_peeled_graphs {
        gather_by_horizon(programs, &mut tasks);
    } else {
        gather_by_place(programs, z_order, &mut tasks);
    }
    let head = tasks.len().min(EXACT_PLACES);
    let (head, tail) = tasks.split_at_mut(head);
    let mut runs = head.chunks_mut(1).chain(tail.chunks_mut(if shares_peeled_graphs { 1 } else { RUN }));
    let uses_both_ends = order == Order::FromBothEnds && !shares_peeled_graphs;
    let next_run = std::iter::from_fn(|| {
        let begins_with_easiest = uses_both_ends && rayon::current_thread_index().is_some_and(|index| index % 2 == 0);
        if begins_with_easiest { runs.next_back() } else { runs.next() }
    });
    let failure = |task: &mut &mut Task<'a>| take(task).err().map(|error| (task.first_bar(), error));
    let failures = next_run.par_bridge().flat_map_iter(|run| run.iter_mut().filter_map(&failure));
    failures.min_by_key(|(first, _)| *first).map_or(Ok(()), |(_, error)| Err(error))
}

/// Moves each task up to the first of its dimension and horizon. In an image, those search one peeled graph, and only the
/// last such graph is kept.
fn gather_by_horizon(programs: &Programs, tasks: &mut [&mut Task]) {
    let key = |task: &Task| (programs.barcode.bars[task.first_bar()].dim(), programs.horizon(task.first_bar()));
    let firsts: FxHashMap<_, usize> = tasks.iter().enumerate().rev().map(|(at, task)| (key(task), at)).collect();
    tasks.sort_by_cached_key(|task| firsts[&key(task)]);
}

/// Within each tier, brings together the bars that are near in space. They look at the same cells, which then stay in the
/// processor's cache.
fn gather_by_place(programs: &Programs, z_order: &ZOrder, tasks: &mut [&mut Task]) {
    if tasks.len() <= EXACT_PLACES {
        return;
    }
    let Some(keys) = z_order.keys() else { return };
    let key = |task: &&mut Task| {
        let birth = programs.barcode.bars[task.first_bar()].birth;
        (birth.dim(), keys.get(birth.vertices()[0] as usize).copied())
    };
    let mut start = EXACT_PLACES;
    while start < tasks.len() {
        let end = tasks.len().min(start * TIER_GROWTH);
        tasks[start..end].sort_by_cached_key(key);
        start = end;
    }
}
