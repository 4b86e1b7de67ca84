//! A bound on the whole cycles of a shortest basis, where torsion makes the own row's least value impossible.
//!
//! The side rows' values on a whole cycle are a whole combination of their values on single cells. So a Hermite normal form
//! of those gives the least multiple k of the right side that a whole cycle can have. Every such cycle then costs at least k
//! times the bound over Q.

use rustc_hash::FxHashSet;

use crate::effort::Work;
use crate::error::Result;
use crate::exact::{Chain, least_on_first_key};
use crate::program::{Basis, Row};
use crate::solve::method::{Method, Progress, Run};
use crate::solve::state::{SolveState, TARGET_GAP};
use crate::solve::traits::ProgramTraits;

/// The work of taking in one term of a side row.
const WORK_PER_TERM: Work = 300;

pub(crate) struct Divisibility;

impl Method for Divisibility {
    fn name(&self) -> &'static str {
        "divisibility"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.basis == Basis::Shortest
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(solve)
    }
}

fn solve(state: &mut SolveState, mut budget: Work) -> Result<Progress> {
    let program = state.program;
    // Only a cycle that costs at least twice the bound can have more than the least value.
    if state.admissible_cost() < 2.0 * state.lower_bound * (1.0 - TARGET_GAP) {
        return Ok(Progress::Finished);
    }
    // The own row is the first key. A row that no chain of shared cells links to it cannot affect it.
    let key = |bar: usize| if bar == program.id { 0 } else { bar + 1 };
    let (mut open, mut rows, mut cells) = (vec![program.id], FxHashSet::from_iter([program.id]), FxHashSet::default());
    let (mut columns, mut distinct) = (Vec::new(), FxHashSet::default());
    while let Some(row) = open.pop() {
        let Some(left) = budget.checked_sub(WORK_PER_TERM * program.side(row).len() as Work) else {
            return Ok(Progress::Declined("the side rows have too many terms"));
        };
        budget = left;
        for (cell, _) in program.side(row).iter().filter(|(cell, _)| cells.insert(*cell)) {
            let mut column = Vec::new();
            program.side_entries(*cell, |bar, value| {
                column.push((key(bar), value.clone()));
                if rows.insert(bar) {
                    open.push(bar);
                }
            });
            let column: Chain<usize> = column.into_iter().collect();
            if distinct.insert(column.clone()) {
                columns.push(column);
            }
        }
    }
    columns.sort_by_key(Chain::len);
    let mut is_late = false;
    let in_time = columns.into_iter().take_while(|_| {
        is_late = state.deadline.has_passed();
        !is_late
    });
    let least = least_on_first_key(in_time, 0).zip(program.right_side.get(Row::Side(program.id)));
    if !is_late && let Some(multiple) = least.and_then(|(least, side)| (&least / side).to_integer()) {
        state.least_multiple = multiple.unsigned_abs();
        state.raise_integer_bound(state.least_multiple as f64 * state.lower_bound);
    }
    Ok(Progress::Finished)
}
