//! What a user should know about the results of a run: which are not proved, and which are no whole loops.

use crate::observer::{Ambient, Observer};
use crate::program::{Basis, Coefficients, Loss};
use crate::solve::{Cycle, Cycles, Status};

/// The statuses that are neither optimal nor essential, and what a warning says of such bars.
const UNPROVED: [(Status, &str); 4] = [
    (
        Status::TimeLimit,
        "hit the time limit and keep the best cycle found; raise --time-limit or --total-time, or give lp-solve these \
         cycles to go on",
    ),
    (Status::Infeasible, "have no solution with such coefficients, and keep a rational one"),
    (Status::Feasible, "have a valid cycle that no bound proves optimal"),
    (Status::Unsolved, "are unsolved and keep a starting cycle"),
];

/// A first run gives the search for a shortest basis only a bounded amount of work.
const SEARCH_WAS_SHORT: &str = "have a whole cycle that no bound proves optimal; resuming, by giving lp-solve these \
                                cycles, gives their search the whole --time-limit";

const NO_WHOLE_LOOPS: &str = "have a cycle with fractions or multiples, as the linear program of --basis persistent \
                              allows; lp-emit --basis shortest gives whole ones";

const FRACTIONAL_VOIDS: &str = "are voids whose cycle has fractions, as their linear program allows; lp-emit \
                                --coefficients integer gives whole ones, and may take far longer";

pub(super) fn note_restatement() {
    Ambient.note(
        "other solvers and MPS files take linear programs, so these are restated from --basis shortest to --basis \
         persistent, whose cycles may have fractions",
    );
}

pub(super) fn remark_on(cycles: &Cycles) {
    warn_of_unproved(cycles);
    note_fractions(cycles);
}

fn warn_of_unproved(cycles: &Cycles) {
    let was_searched = |cycle: &Cycle| {
        cycle.status == Status::Feasible && cycles.programs.formulation_of(cycle.bar).basis == Basis::Shortest
    };
    let by_status =
        UNPROVED.map(|(status, what)| remark(cycles, what, |cycle| cycle.status == status && !was_searched(cycle)));
    for message in by_status.into_iter().chain([remark(cycles, SEARCH_WAS_SHORT, was_searched)]).flatten() {
        Ambient.warn(&message);
    }
}

fn note_fractions(cycles: &Cycles) {
    let programs = &cycles.programs;
    let is_persistent = |cycle: &Cycle| {
        let formulation = programs.formulation_of(cycle.bar);
        formulation.loss == Loss::Edge && formulation.basis == Basis::Persistent && cycle.status != Status::Unsolved
    };
    let is_no_whole_loop =
        |cycle: &Cycle| is_persistent(cycle) && programs.has_shortest_basis(cycle.bar) && !cycle.chain.is_unit();
    let is_fractional_void = |cycle: &Cycle| {
        is_persistent(cycle)
            && !programs.has_shortest_basis(cycle.bar)
            && programs.formulation.coefficients == Coefficients::Rational
            && !cycle.chain.is_integral()
    };
    let remarks =
        [remark(cycles, NO_WHOLE_LOOPS, is_no_whole_loop), remark(cycles, FRACTIONAL_VOIDS, is_fractional_void)];
    for message in remarks.into_iter().flatten() {
        Ambient.note(&message);
    }
}

/// Says `what` of the results that pass a test, if any do, and names the first few.
fn remark(cycles: &Cycles, what: &str, test: impl Fn(&Cycle) -> bool) -> Option<String> {
    const MOST_NAMED: usize = 5;
    let bars: Vec<usize> = cycles.cycles.iter().filter(|cycle| test(cycle)).map(|cycle| cycle.bar).collect();
    if bars.is_empty() {
        return None;
    }
    let named: Vec<String> = bars.iter().take(MOST_NAMED).map(|bar| format!("bar {bar}")).collect();
    let more = if bars.len() > MOST_NAMED { ", …" } else { "" };
    Some(format!("{} of {} bars {what} ({}{more})", bars.len(), cycles.cycles.len(), named.join(", ")))
}
