//! Many loops of a shortest basis, by de Pina's method on all threads, with no linear program.
//!
//! Each twin that has no cycle yet has a witness, and `graph/nonzero_cycle.rs` finds the lightest simple loop on which that is
//! not zero. If the loop is a candidate, it belongs to a shortest basis. If it has a share of a bar that dies later, the
//! witnesses are made zero on it with the help of that bar's cocycle, and the search is made again. Where that cannot be
//! done, the twin may need a sum of loops, and is left for a turn.
//!
//! Any order of the witnesses is right, but short loops first keeps the witnesses thin. So the searches go in rounds, each of
//! which looks for longer loops than the last. The witnesses of a batch are searched at once, and a loop is taken unless
//! an earlier one of its batch has changed its witness.

use std::collections::VecDeque;

use rayon::prelude::*;

use crate::complex::Simplex;
use crate::effort::{GivenUp, Work};
use crate::error::Result;
use crate::exact::{self, Echelon};
use crate::solve::basis::{BasisState, Choice, Tested};
use crate::solve::gate::wrong;
use crate::solve::method::{Progress, TwinMethod};
use crate::solve::proof::searched_bound;
use crate::solve::results::Proof;
use crate::solve::skeleton::CycleGraph;
use crate::solve::state::skeleton_of;
use crate::solve::traits::ProgramTraits;

/// Fewer twins than this are quicker in turns. So are those that the bars that die later outnumber by this factor.
const MIN_TWINS: usize = 8;
const MAX_LATER_PER_TWIN: usize = 4;

/// The budget of one search, and what it gets for each edge of the graph. That is about what a turn would take.
const WORK_PER_SEARCH: Work = 20_000_000;
const WORK_PER_EDGE: Work = 100;

/// The method ends once this many searches have run out of their budget.
const MAX_GIVEN_UP: usize = 8;

/// The first round finds the loops below this many edges of the mean weight, and each later one goes this much further.
const FIRST_LENGTH: f64 = 9.0;
const GROWTH: f64 = 1.6;

/// A batch has one in so many of the round's witnesses, within these limits. It does not depend on the threads, so neither
/// does the result.
const BATCH_SHARE: usize = 32;
const MIN_BATCH: usize = 6;
const MAX_BATCH: usize = 256;

pub(crate) struct DePina;

impl TwinMethod for DePina {
    fn name(&self) -> &'static str {
        "de-pina"
    }

    /// Whether the twins are many enough depends on what is chosen already, so `run` decides that.
    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.is_on_graph()
    }

    fn run(&self, basis: &mut BasisState) -> Result<Progress> {
        let (program, open) = (basis.program, basis.twins.len() - basis.chosen.len());
        if open < MIN_TWINS {
            return Ok(Progress::Finished);
        }
        let bars = &program.context.programs.barcode.bars;
        let loops = program.context.programs.barcode.of_dim(1);
        let born = loops.take_while(|&id| bars[id].birth.rank() <= program.horizon);
        let later: Vec<usize> = born.filter(|&id| bars[id].death_rank() > program.bar.death_rank()).collect();
        if later.len() > MAX_LATER_PER_TWIN * open {
            return Ok(Progress::Declined("many more bars die later than there are twins"));
        }
        Witnesses::new(basis, later).choose(basis)
    }
}

/// The coordinates are the twins' cocycles, and then those of the bars that die later.
struct Witnesses<'a> {
    graph: CycleGraph<'a>,
    /// The bar of each coordinate. Both parts ascend.
    bars: Vec<usize>,
    twin_count: usize,
    /// The rows are the classes of the loops found so far, whether they are candidates or not.
    echelon: Echelon,
    given_up: usize,
}

/// What the search for one twin's witness has found.
enum Finding {
    /// A loop, by its class, and the loop itself if it is a candidate.
    Loop(exact::Chain<u32>, Option<Result<Box<Tested>>>),
    NoneSoShort,
    GivenUp,
}

impl<'a> Witnesses<'a> {
    fn new(basis: &BasisState<'a>, later: Vec<usize>) -> Self {
        let graph = CycleGraph::new(basis.program, skeleton_of(basis.program, &basis.environment.indexes.skeleton));
        let bars: Vec<usize> = basis.twins.clone().chain(later).collect();
        let mut witnesses =
            Self { graph, echelon: Echelon::new(bars.len()), bars, twin_count: basis.twins.len(), given_up: 0 };
        for tested in &basis.chosen {
            let values = basis.program.context.cocycles_on_chain(&tested.cycle.chain, basis.program.horizon);
            witnesses.echelon.insert(&witnesses.class_of(&values), |_| 0);
        }
        witnesses
    }

    fn choose(&mut self, basis: &mut BasisState) -> Result<Progress> {
        let (program, initial) = (basis.program, &basis.program.bar.cycle);
        let (longest, mut to_beat) = (program.cost(initial), FIRST_LENGTH * program.cost(initial) / initial.norm());
        let mut open: Vec<u32> = (0..self.twin_count as u32).filter(|&twin| self.echelon.is_free(twin)).collect();
        while !open.is_empty() {
            // Hardly any loop is longer than every initial cycle, so the last round has no limit.
            let is_last = to_beat >= longest;
            open.par_sort_by_cached_key(|&twin| self.thickness(basis, &self.echelon.annihilator(twin)));
            open = self.take_round(basis, open.into(), if is_last { f64::INFINITY } else { to_beat })?;
            if self.given_up >= MAX_GIVEN_UP {
                return Ok(Progress::Declined("its searches took more work than turns would"));
            }
            if is_last {
                break;
            }
            to_beat *= GROWTH;
        }
        Ok(Progress::Finished)
    }

    /// Returns the twins whose witnesses are zero on all the loops below `to_beat`.
    fn take_round(&mut self, basis: &mut BasisState, mut open: VecDeque<u32>, to_beat: f64) -> Result<Vec<u32>> {
        let mut left = Vec::new();
        while !open.is_empty() && self.given_up < MAX_GIVEN_UP {
            let batch_size = (open.len() / BATCH_SHARE).clamp(MIN_BATCH, MAX_BATCH).min(open.len());
            let batch: Vec<u32> = open.drain(..batch_size).collect();
            let search = |&twin: &u32| {
                let witness = self.echelon.annihilator(twin);
                (twin, self.search(basis, &witness, to_beat), witness)
            };
            for (twin, finding, witness) in batch.par_iter().with_max_len(1).map(search).collect::<Vec<_>>() {
                match finding {
                    Finding::NoneSoShort => left.push(twin),
                    Finding::GivenUp => self.given_up += 1,
                    Finding::Loop(..) if self.echelon.annihilator(twin) != witness => open.push_back(twin),
                    Finding::Loop(class, Some(tested)) => {
                        self.echelon.push(&self.echelon.reduce(&class), twin);
                        if !basis.insert(*tested?) {
                            return Err(wrong(basis.program, &"its cycle depends on those of its twins"));
                        }
                    }
                    Finding::Loop(class, None) => {
                        let reduced = self.echelon.reduce(&class);
                        let later = reduced.keys().filter(|&coordinate| coordinate as usize >= self.twin_count);
                        if let Some(pivot) = later.min_by_key(|&own| self.thickness(basis, &exact::Chain::unit(own))) {
                            self.echelon.push(&reduced, pivot);
                            open.push_back(twin);
                        }
                    }
                }
            }
        }
        Ok(left)
    }

    fn search(&self, basis: &BasisState, witness: &exact::Chain<u32>, to_beat: f64) -> Finding {
        let program = basis.program;
        let multiples: Vec<_> =
            witness.iter().map(|(coordinate, factor)| (self.cocycle(basis, *coordinate), factor)).collect();
        let mut budget = WORK_PER_SEARCH + WORK_PER_EDGE * program.complex.edges_up_to(program.horizon) as Work;
        let chain = match self.graph.lightest_loop(&multiples, to_beat, &mut budget, basis.deadline) {
            Ok(Some(chain)) => chain,
            Ok(None) => return Finding::NoneSoShort,
            Err(GivenUp) => return Finding::GivenUp,
        };
        let values = program.context.cocycles_on_chain(&chain, program.horizon);
        let class = self.class_of(&values);
        if class.keys().any(|coordinate| coordinate as usize >= self.twin_count) {
            return Finding::Loop(class, None);
        }
        let mut choice = Choice { lower_bound: Some(program.cost(&chain)), chain, proof: None };
        if basis.environment.needs_certificate {
            let by_bar = witness.iter().map(|(coordinate, factor)| (self.bars[*coordinate as usize], factor.clone()));
            choice.proof = Some(Proof::by_search(by_bar.collect()));
            choice.lower_bound = Some(searched_bound(program, &choice.chain));
        }
        Finding::Loop(class, Some(basis.test_with_values(choice, &values).map(Box::new)))
    }

    fn cocycle<'b>(&self, basis: &BasisState<'b>, coordinate: u32) -> &'b [(Simplex, exact::Rational)] {
        let program = basis.program;
        program.context.bar(self.bars[coordinate as usize]).cocycle.up_to(Simplex::last_of(program.horizon))
    }

    /// The number of terms in the cocycles that a witness combines.
    fn thickness(&self, basis: &BasisState, witness: &exact::Chain<u32>) -> usize {
        witness.keys().map(|coordinate| self.cocycle(basis, coordinate).len()).sum()
    }

    /// The class of a cycle on which the bars' cocycles have these values.
    fn class_of(&self, values: &exact::Chain<usize>) -> exact::Chain<u32> {
        let (twins, later) = self.bars.split_at(self.twin_count);
        let coordinate =
            |bar: &usize| twins.binary_search(bar).or_else(|_| Ok::<_, usize>(twins.len() + later.binary_search(bar)?));
        values.iter().filter_map(|(bar, value)| Some((coordinate(bar).ok()? as u32, value.clone()))).collect()
    }
}
