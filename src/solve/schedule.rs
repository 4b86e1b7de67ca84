//! The table of methods: which of them a program gets, in which order, and with how much work.
//!
//! No method is best on all programs, and nothing tells beforehand which will be. So each has a budget, and the next
//! takes over with the incumbent and the bound so far. A program goes down the table, and gets each entry whose method
//! [applies](Method::applies) and whose own condition holds, until its optimum is proved or its time is up.

use std::time::Instant;

use super::basis::BasisState;
use super::method::{Method, Progress, Run, TwinMethod};
use super::methods::*;
use super::results::Answer;
use super::state::SolveState;
use super::statistics::Statistics;
use super::traits::ProgramTraits;
use crate::effort::{CLOCK_MARGIN, Work};
use crate::error::Result;
use crate::program::{Basis, Loss};
use Phase::{Alternating, Bounded, Integer, Preparation};

/// In a shortest basis, a group of twins gets these first. Each twin that they leave then has a turn in the main table.
static TWIN_SCHEDULE: &[&dyn TwinMethod] = &[&gomory_hu::GomoryHu, &de_pina::DePina];

static SCHEDULE: &[Entry] = &[
    // The faces of a mesh, which mostly have one neighbour across each edge.
    entry(Bounded, &forced_surface::ForcedSurface),
    // Codimension 1, where a program is a problem on the dual graph.
    entry(Bounded, &region_volume::RegionVolume),
    entry(Bounded, &cheapest_region::CheapestRegion),
    entry(Bounded, &min_cut::GridMinCut),
    // Without a grid's rays, the flow between a twin loop's distant terminals costs more than a search for cycles.
    entry(Bounded, &min_cut::MinCut).when(|traits| !(traits.bar_dim == 1 && traits.has_twins)),
    entry(Bounded, &spanning_void::SpanningVoid),
    // Loops, where a solution is a circulation in the graph of edges.
    entry(Bounded, &shortest_cycle::ShortestCycle),
    entry(Bounded, &cycle_generation::CycleGeneration).budget(cycle_generation_budget),
    // All other programs.
    entry(Bounded, &local_simplex::LocalSimplex).when(suits_few_pivots).budget(|_, _| LOCAL_SIMPLEX_BUDGET),
    entry(Bounded, &boundary_start::BoundaryStart).when(|traits| is_large_volume(traits) && suits_filling(traits)),
    entry(Bounded, &column_generation::ColumnGeneration { max_iterations: EASY_ITERATIONS })
        .when(|traits| suits_few_pivots(traits) && !is_large_volume(traits) && !is_void_of_cliques(traits)),
    // The boundary start looks at every facet, so a small volume first gets that much work from a method that does not.
    entry(Preparation, &augmented_lagrangian::AugmentedLagrangian)
        .when(is_small_volume)
        .budget(|state, _| boundary_start::expected_work(state.program)),
    entry(Preparation, &boundary_start::BoundaryStart).when(|traits| is_small_volume(traits) && suits_filling(traits)),
    // A large volume that has few rivals, as on a mesh, is proved by HiGHS's presolve alone.
    entry(Preparation, &column_generation::ColumnGeneration { max_iterations: 1 }).when(is_large_volume),
    // It passes until a round pays for some hundred steps over the whole complex. Those nearly always end the work.
    entry(Alternating, &surface_flow::SurfaceFlow).budget(|_, round| round.saturating_mul(4)),
    entry(Alternating, &augmented_lagrangian::AugmentedLagrangian).budget(lagrangian_budget),
    entry(Alternating, &dual_simplex::DualSimplex).budget(simplex_budget),
    // Even when time is up, this trims the cycle to one of its loops.
    entry(Integer, &loop_search::LoopSearch).budget(|state, unlimited| polynomial_budget(state, unlimited).max(1)),
    entry(Integer, &spanning_void::LatticeSearch).budget(while_in_time),
    entry(Integer, &divisibility::Divisibility).budget(polynomial_budget),
    entry(Integer, &class_search::ClassSearch).budget(integer_budget),
    entry(Integer, &branch_and_bound::BranchAndBound).budget(branching_budget),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// Each method runs once, with bounded work. These prove most bars.
    Bounded,
    /// Each method runs once, to give the expensive ones a good start.
    Preparation,
    /// The expensive methods take turns, in rounds whose work doubles.
    Alternating,
    /// Whole coefficients, if they are asked for, starting from the optimum over Q.
    Integer,
}

/// Column generation that takes more simplex iterations than this is slower than the expensive methods.
const EASY_ITERATIONS: usize = 400;

/// An initial volume of more simplices than this is a long bar's, and gets the boundary start first.
const SMALL_VOLUME: usize = 150;

/// From an initial volume of more squares than this, the bounded methods seldom prove a loop among voxels.
const SMALL_SURFACE: usize = 40;

/// Past this work, HiGHS's sparse factors are quicker than the dense inverse of the local simplex method.
const LOCAL_SIMPLEX_BUDGET: Work = 1_000_000_000;

/// The work of the first round of the alternating phase, which is about a twentieth of a second.
const FIRST_ROUND: Work = 50_000_000;

/// Within this gap the augmented Lagrangian is converging, and the simplex method gets a smaller share.
const NEARLY_DONE: f64 = 0.02;

/// The alternating phase of a subproblem ends once each method has had about this much. Its best dual so far then serves.
const SUBPROBLEM_BUDGET: Work = 2_000_000_000;

/// The integer methods of a shortest basis get this multiple of the work that the program over Q took, and at least so much.
const INTEGER_WORK_FACTOR: Work = 4;
const MIN_INTEGER_WORK: Work = 100_000_000;

/// Branch and bound is the last hope of a proof, so it gets enough for the root node of some 20,000 signed columns.
const MIN_BRANCHING_WORK: Work = 2_000_000_000;

fn is_large_volume(traits: &ProgramTraits) -> bool {
    traits.is_simplicial_volume() && traits.start_size > SMALL_VOLUME
}

fn is_small_volume(traits: &ProgramTraits) -> bool {
    traits.is_simplicial_volume() && traits.start_size <= SMALL_VOLUME
}

/// A filling visits every facet between the birth and the death. In a triangulation of space that is far more than a surface
/// needs, and its bound is weak there.
fn suits_filling(traits: &ProgramTraits) -> bool {
    !traits.has_walls_as_columns
}

/// Each vertex of such a program's dual undervalues thousands of columns, so even a small one takes the simplex method long.
fn is_void_of_cliques(traits: &ProgramTraits) -> bool {
    traits.is_clique_complex && traits.loss == Loss::Edge && traits.bar_dim > 1
}

/// Whether a few simplex pivots on single cells may prove the program. On a graph, pivots on whole cycles do better.
fn suits_few_pivots(traits: &ProgramTraits) -> bool {
    let is_large_surface = traits.is_surface_among_voxels() && traits.start_size > SMALL_SURFACE;
    !traits.is_on_graph() && !is_large_surface
}

/// Enough for some rounds on any graph, and about as much as HiGHS takes for the whole program.
fn cycle_generation_budget(state: &SolveState, _: Work) -> Work {
    5_000_000 + 40_000 * state.program.complex.edges_up_to(state.program.last_rank()) as Work
}

/// On a graph the simplex method nearly always wins, so there it has the first round to itself.
fn lagrangian_budget(state: &SolveState, round: Work) -> Work {
    if state.traits.is_on_graph() && round == FIRST_ROUND { 0 } else { round }
}

fn simplex_budget(state: &SolveState, round: Work) -> Work {
    if state.traits.is_surface_among_voxels() {
        round / 32
    } else if is_void_of_cliques(&state.traits) || lagrangian_budget(state, round) > 0 && state.is_within(NEARLY_DONE) {
        round / 8
    } else {
        round
    }
}

fn while_in_time(state: &SolveState, unlimited: Work) -> Work {
    if state.deadline.has_passed() { 0 } else { unlimited }
}

/// A shortest basis is the default, so a hard integer program must not stall it. One who resumes has asked for more.
fn integer_budget(state: &SolveState, unlimited: Work) -> Work {
    if state.traits.basis != Basis::Shortest || state.environment.is_resumed {
        return while_in_time(state, unlimited);
    }
    while_in_time(state, MIN_INTEGER_WORK.saturating_add(state.work.saturating_mul(INTEGER_WORK_FACTOR)))
}

fn branching_budget(state: &SolveState, unlimited: Work) -> Work {
    while_in_time(state, integer_budget(state, unlimited).max(MIN_BRANCHING_WORK))
}

/// A method that is polynomial may take longer than one that is not.
fn polynomial_budget(state: &SolveState, unlimited: Work) -> Work {
    integer_budget(state, unlimited).saturating_mul(10)
}

struct Entry {
    phase: Phase,
    method: &'static dyn Method,
    /// Whether the method is worth its time here.
    condition: fn(&ProgramTraits) -> bool,
    /// The work of its step, given that of the round. With none, it is passed over.
    budget: fn(&SolveState, Work) -> Work,
}

/// An entry with no condition, whose budget is the round's. Outside the alternating phase, that is unlimited.
const fn entry(phase: Phase, method: &'static dyn Method) -> Entry {
    Entry { phase, method, condition: |_| true, budget: |_, round| round }
}

impl Entry {
    const fn when(self, condition: fn(&ProgramTraits) -> bool) -> Self {
        Self { condition, ..self }
    }

    const fn budget(self, budget: fn(&SolveState, Work) -> Work) -> Self {
        Self { budget, ..self }
    }
}

/// The name of each entry's method, in order.
pub(super) fn method_names() -> Vec<&'static str> {
    TWIN_SCHEDULE.iter().map(|method| method.name()).chain(SCHEDULE.iter().map(|entry| entry.method.name())).collect()
}

pub(super) fn run_twin_methods(basis: &mut BasisState, statistics: &Statistics) -> Result<()> {
    for (place, method) in TWIN_SCHEDULE.iter().enumerate() {
        if basis.is_complete() || basis.deadline.has_passed() || !method.applies(&basis.traits) {
            continue;
        }
        let (start, first_turn) = (Instant::now(), basis.next_turn());
        let progress = method.run(basis)?;
        statistics.record_step(place, start.elapsed(), progress);
        (first_turn..basis.next_turn()).for_each(|turn| statistics.record_proof(place, turn));
    }
    Ok(())
}

/// Takes an auxiliary program through the same table. Its work counts for the method that asked.
pub(super) fn solve_subproblem(state: &mut SolveState) -> Result<()> {
    Scheduler { budget: SUBPROBLEM_BUDGET, ..Scheduler::new(None) }.run_all(state, None)
}

/// Takes one program down the table.
pub(super) struct Scheduler<'a> {
    /// The runs that stopped for lack of budget, by the name of the method. Its next entry resumes each.
    suspended: Vec<(&'static str, Box<dyn Run<'a> + 'a>)>,
    /// The places in the table of the entries that have no more to give.
    finished: Vec<usize>,
    statistics: Option<&'a Statistics>,
    /// The phase of the next stage, or `None` at the end. A *stage* is a whole phase, or one round of the alternating phase.
    phase: Option<Phase>,
    /// The work of the next such round. They end once each method has had about `budget`.
    round: Work,
    budget: Work,
}

impl<'a> Scheduler<'a> {
    pub(super) fn new(statistics: Option<&'a Statistics>) -> Self {
        let (suspended, finished) = Default::default();
        Self { suspended, finished, statistics, phase: Some(Bounded), round: FIRST_ROUND, budget: Work::MAX }
    }

    pub(super) fn is_through(&self) -> bool {
        self.phase.is_none()
    }

    /// Whether the next stage stops by itself after a known amount of work, with nothing lost.
    pub(super) fn can_resume_within_stage(&self) -> bool {
        self.phase == Some(Alternating)
    }

    /// The seconds before a deadline at which the next stage may stop for it.
    pub(super) fn clock_margin(&self) -> f64 {
        if self.phase == Some(Integer) { CLOCK_MARGIN } else { 0.0 }
    }

    pub(super) fn run_all(&mut self, state: &mut SolveState<'a>, known: Option<&Answer>) -> Result<()> {
        while !self.is_through() {
            self.run_stage(state, known)?;
        }
        Ok(())
    }

    /// Runs the next stage. After the bounded phase, the state takes whatever is better in a `known` answer.
    pub(super) fn run_stage(&mut self, state: &mut SolveState<'a>, known: Option<&Answer>) -> Result<()> {
        let Some(phase) = self.phase else { return Ok(()) };
        if phase == Alternating {
            state.report();
            self.run_phase(phase, state, self.round)?;
            self.round = self.round.saturating_mul(2);
        } else {
            self.run_phase(phase, state, Work::MAX)?;
        }
        if phase == Bounded
            && let Some(known) = known
        {
            state.offer_multiple(&known.chain);
            if known.lower_bound > Some(state.lower_bound) {
                state.offer_duals(known.certificate.duals());
            }
        }
        self.phase = match phase {
            Integer => None,
            _ if state.is_proved() && state.is_admissible_proved() => None,
            Bounded if state.is_open() => Some(Preparation),
            Preparation | Alternating if state.is_open() && self.round / 2 < self.budget => Some(Alternating),
            _ => Some(Integer),
        };
        if self.phase == Some(Integer) {
            self.suspended.clear();
        }
        Ok(())
    }

    fn run_phase(&mut self, phase: Phase, state: &mut SolveState<'a>, round: Work) -> Result<()> {
        for (place, entry) in SCHEDULE.iter().enumerate().filter(|(_, entry)| entry.phase == phase) {
            if !entry.method.applies(&state.traits)
                || !(entry.condition)(&state.traits)
                || self.finished.contains(&place)
            {
                continue;
            }
            // The integer phase begins where the others end, with the optimum over Q proved.
            let is_open = if phase == Integer { !state.is_admissible_proved() } else { state.is_open() };
            if !is_open {
                break;
            }
            let budget = (entry.budget)(state, round);
            if budget > 0 {
                self.step(place, state, budget)?;
            }
        }
        Ok(())
    }

    fn step(&mut self, place: usize, state: &mut SolveState<'a>, budget: Work) -> Result<()> {
        let (method, start, was_proved) = (SCHEDULE[place].method, Instant::now(), state.is_admissible_proved());
        let mut run = match self.suspended.iter().position(|(name, _)| *name == method.name()) {
            Some(at) => self.suspended.swap_remove(at).1,
            None => method.start(),
        };
        let progress = run.step(state, budget)?;
        if progress == Progress::OutOfBudget {
            self.suspended.push((method.name(), run));
        } else {
            self.finished.push(place);
        }
        if let Some(statistics) = self.statistics {
            let place = TWIN_SCHEDULE.len() + place;
            statistics.record_step(place, start.elapsed(), progress);
            if !was_proved && state.is_admissible_proved() {
                statistics.record_proof(place, state.program.id);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_has_the_same_table() {
        let manual = include_str!("../../docs/algorithms.md");
        let rows = manual.lines().filter_map(|line| line.strip_prefix("| ")?.split_once(" | [`"));
        let documented: Vec<String> =
            rows.map(|(phase, rest)| format!("{phase} {}", rest.split('`').next().unwrap())).collect();
        let entries = SCHEDULE.iter().map(|entry| format!("{:?} {}", entry.phase, entry.method.name()));
        let of_twins = TWIN_SCHEDULE.iter().map(|method| format!("Twins {}", method.name()));
        assert_eq!(documented, of_twins.chain(entries).collect::<Vec<_>>());
    }
}
