//! What solving gives.

use rustc_hash::FxHashSet;

use super::duals::Duals;
use crate::complex::{Chain, Runs, Simplex};
use crate::error::Result;
use crate::program::{Program, Programs, Row, longest_first};
use crate::words::choices;

/// How near a lower bound must be to the cost, relatively, to prove it optimal.
pub(crate) const PROOF_GAP: f64 = 1e-6;

/// The least whole cost that a bound allows. The margin is for the bound's own rounding: as wide as
/// [`PROOF_GAP`], and never a whole unit.
pub(crate) fn whole_bound(bound: f64) -> f64 {
    (bound - (PROOF_GAP * bound).min(0.5)).ceil()
}

choices! {
    /// What is known about a bar's cycle. Whatever the status, the cycle represents the bar.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Status {
        /// The lower bound is within a relative 1e-6 of the cost
        Optimal = "optimal",
        /// A valid answer, with no bound that proves it optimal
        Feasible = "feasible",
        /// Time ran out
        TimeLimit = "time-limit",
        /// No solution has coefficients of the kind asked for
        Infeasible = "infeasible",
        /// Triangle loss of a bar that never dies
        Essential = "essential",
        /// The outside solution is missing
        Unsolved = "unsolved",
    }
}

impl Status {
    /// Whether no more work could change it.
    pub(crate) fn is_settled(self) -> bool {
        matches!(self, Self::Optimal | Self::Infeasible | Self::Essential)
    }
}

/// What proves a lower bound over Q.
#[derive(Default)]
pub(crate) enum Certificate {
    /// The bound was found without one, or is 0.
    #[default]
    Missing,
    /// A dual solution that is feasible for the whole program.
    Duals(Duals),
    /// A flow between the top cells in whole numbers, whose capacities are the weights times `scale`.
    Flow { flow: Chain, scale: f64 },
    /// The same in an image that does not wrap.
    Runs { runs: Runs, scale: f64 },
    /// For a shortest basis, in place of a bound over Q: a search has found no lighter loop than the answer on which this
    /// combination of the side rows is not zero.
    LoopSearch(crate::exact::Chain<usize>),
}

impl Certificate {
    pub(crate) fn of_duals(duals: Duals) -> Self {
        if duals.is_empty() { Self::Missing } else { Self::Duals(duals) }
    }

    pub(crate) fn is_missing(&self) -> bool {
        matches!(self, Self::Missing)
    }

    pub(super) fn duals(&self) -> &[(Row, f64)] {
        if let Self::Duals(duals) = self { duals } else { &[] }
    }
}

/// A solver's reply to one program.
pub(crate) struct Answer {
    /// A solution over Q: the cycle for edge loss, the volume for triangle loss.
    pub chain: Chain,
    pub lower_bound: Option<f64>,
    pub certificate: Certificate,
    /// The status, unless the bound proves the chain optimal.
    pub otherwise: Status,
}

impl Answer {
    /// This answer, with the chain or the bound of an earlier one where that is better.
    pub(crate) fn or(self, earlier: Self, program: &Program) -> Self {
        let merit = |chain: &Chain| (!program.admits(chain), program.cost(chain));
        let keeps_chain = merit(&earlier.chain) < merit(&self.chain);
        let (lower_bound, certificate) = if earlier.lower_bound > self.lower_bound {
            (earlier.lower_bound, earlier.certificate)
        } else {
            (self.lower_bound, self.certificate)
        };
        let otherwise =
            if self.otherwise == Status::Unsolved && keeps_chain { Status::Feasible } else { self.otherwise };
        Self { chain: if keeps_chain { earlier.chain } else { self.chain }, lower_bound, certificate, otherwise }
    }

    /// Whether the chain has the coefficients asked for, and the bound proves it optimal.
    pub(crate) fn is_proved(&self, program: &Program) -> bool {
        self.is_proved_at(program, program.cost(&self.chain))
    }

    /// The same, given the chain's cost.
    pub(super) fn is_proved_at(&self, program: &Program, cost: f64) -> bool {
        let proves = |bound: f64| cost.is_finite() && cost - bound <= PROOF_GAP * cost;
        program.admits(&self.chain) && self.lower_bound.is_some_and(proves)
    }
}

/// The best cycle known for one bar.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cycle {
    pub(crate) bar: usize,
    pub(crate) status: Status,
    /// The objective; `None` if the bar has no program.
    pub(crate) cost: Option<f64>,
    pub(crate) lower_bound: Option<f64>,
    /// The value at which the cycle becomes a boundary; infinite if it never does.
    pub(crate) death: f64,
    pub(crate) chain: Chain,
    /// Under triangle loss, the chain whose boundary is the cycle; otherwise empty.
    pub(crate) volume: Chain,
    /// The proof of the lower bound, if proofs were asked for.
    pub(crate) proof: Option<Proof>,
}

impl Cycle {
    /// The solution of the bar's program: the volume if there is one, and otherwise the cycle.
    pub(crate) fn solution(&self) -> &Chain {
        if self.volume.is_empty() { &self.chain } else { &self.volume }
    }
}

/// Programs with their results.
#[derive(Clone)]
pub struct Cycles {
    pub(crate) programs: Programs,
    /// One for each of `programs.bars`.
    pub(crate) cycles: Vec<Cycle>,
}

/// Programs, and the results of an earlier run on them, if any.
pub(crate) struct Job {
    pub programs: Programs,
    /// Ascending by bar.
    pub earlier: Vec<Cycle>,
}

impl From<Programs> for Job {
    fn from(programs: Programs) -> Self {
        Self { programs, earlier: Vec::new() }
    }
}

impl From<Cycles> for Job {
    fn from(cycles: Cycles) -> Self {
        Self { programs: cycles.programs, earlier: cycles.cycles }
    }
}

/// Floating-point values of some of a program's columns.
pub(crate) type Values = Vec<(Simplex, f64)>;

/// Anything that answers programs, from several threads at once.
pub(crate) type Solver<'a> = dyn Fn(&Program) -> Result<Answer> + Sync + 'a;

/// A dual solution of one bar's program.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Proof {
    /// S, a positive number.
    pub scale: f64,
    /// Whole numbers on the facets of the columns.
    pub dual: Chain,
    /// The multiple of each bar's stored cocycle.
    pub multipliers: crate::exact::Chain<usize>,
    /// A cocycle on the columns in whole numbers, which is added to those. It is a cut's maximum flow.
    pub flow: Chain,
    /// Such a flow in an image that does not wrap. There is then no other, no dual and no multiplier.
    pub runs: Runs,
    /// The cycles of the earlier twins that have no result of their own, by ascending bar.
    pub twins: Vec<(usize, Chain)>,
    /// What the bound is about, if the bar belongs to a shortest basis. There are then no `twins`.
    pub witness: Option<Witness>,
}

impl Proof {
    /// A proof of the bound 0, to which the parts of a better one are added.
    pub(crate) fn with_scale(scale: f64) -> Self {
        let (dual, multipliers, flow, runs, twins, witness) = Default::default();
        Self { scale, dual, multipliers, flow, runs, twins, witness }
    }

    /// The proof that no loop is lighter on which this combination of the stored cocycles is not zero.
    pub(super) fn by_search(witness: crate::exact::Chain<usize>) -> Self {
        let witness = Witness { multipliers: witness, is_by_search: true, ..Witness::default() };
        Self { witness: Some(witness), ..Self::with_scale(1.0) }
    }
}

/// De Pina's certificate for one cycle of a shortest basis: a cocycle ψ that is not zero on it, and is zero on the twins'
/// cycles of earlier turns. The proof's bound holds for every candidate on which ψ is not zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Witness {
    /// The cycle's place in the order of its twins.
    pub turn: usize,
    /// ψ, as a multiple of each bar's stored cocycle.
    pub multipliers: crate::exact::Chain<usize>,
    /// Or ψ itself, in an image where those would be many.
    pub runs: Runs,
    /// Whether the bound is the length of the shortest loop on which ψ is not zero. The proof then has no dual, no
    /// multipliers of its own and no flow, and a verifier searches for such a loop.
    pub is_by_search: bool,
}

impl Job {
    /// Restates the programs of a shortest basis. Its cycles stay as starts, but their bounds were about other programs.
    pub(crate) fn restate_as_persistent(&mut self) {
        let programs = &mut self.programs;
        programs.restate_as_persistent();
        self.earlier.retain(|cycle| programs.is_wanted(cycle.bar));
        for cycle in self.earlier.iter_mut().filter(|cycle| programs.has_shortest_basis(cycle.bar)) {
            (cycle.status, cycle.lower_bound, cycle.proof) = (Status::Feasible, None, None);
        }
    }
}

impl Cycles {
    /// What ranks a bar among its twins: the cost of its cycle in a shortest basis, and otherwise 0.
    pub(crate) fn cost_among_twins(&self, id: usize) -> f64 {
        match self.cycles.binary_search_by_key(&id, |cycle| cycle.bar) {
            Ok(place) if self.programs.is_solved_with_twins(id) => self.cycles[place].cost.unwrap_or(0.0),
            _ => 0.0,
        }
    }

    /// Makes the cut that `--top` has left open. The results of the contending twins are all here, or only the kept ones.
    pub(super) fn keep_costliest_twins(&mut self) {
        let Some(cut) = self.programs.twin_cut else { return };
        let contending = self.programs.contending_twins();
        let mut ranked: Vec<usize> = self.cycles.iter().map(|cycle| cycle.bar).collect();
        ranked.retain(|id| contending.binary_search(id).is_ok());
        ranked.sort_by(|&a, &b| longest_first(&self.programs.barcode, a, b, |id| self.cost_among_twins(id)));
        let dropped: FxHashSet<usize> = ranked.into_iter().skip(cut.keep).collect();
        self.cycles.retain(|cycle| !dropped.contains(&cycle.bar));
        self.programs.bars = self.cycles.iter().map(|cycle| cycle.bar).collect();
    }

    /// Puts off again the cocycles that no proof uses, if the barcode may.
    pub(super) fn drop_spare_cocycles(&mut self) {
        if self.programs.barcode.filtration.defers_chains() {
            let mut is_used = vec![false; self.programs.barcode.bars.len()];
            for (_, proof) in self.proofs() {
                let of_witness = proof.witness.iter().flat_map(|witness| witness.multipliers.keys());
                proof.multipliers.keys().chain(of_witness).for_each(|bar| is_used[bar] = true);
            }
            let bars = self.programs.barcode.bars.iter_mut().zip(is_used);
            bars.filter(|(_, is_used)| !is_used).for_each(|(bar, _)| bar.cocycle = Chain::default());
        }
    }

    /// Each proof with its bar, ascending.
    pub(crate) fn proofs(&self) -> impl Iterator<Item = (usize, &Proof)> + Clone {
        self.cycles.iter().filter_map(|cycle| Some((cycle.bar, cycle.proof.as_ref()?)))
    }
}
