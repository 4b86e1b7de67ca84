//! Many loops of a shortest basis at once, by Horton's greedy algorithm. `graph/cycle_basis/` has the search.
//!
//! Where bars that die later are alive, the search finds a minimum basis of the twins' classes and theirs together. A loop
//! that it chooses is the lightest of all cycles on which some witness is not zero. So if that loop is a candidate, it
//! belongs to the twins' shortest basis. The twins that get no such loop are left for turns, and may need sums of loops.

use rayon::prelude::*;

use crate::complex::Simplex;
use crate::effort::Work;
use crate::error::Result;
use crate::exact::{self, Echelon};
use crate::graph::cycle_basis::{ChosenCycle, CycleBasis, GivenUp};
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

/// The budget for each twin, and for each twin and edge. It is about what turns would take.
const WORK_PER_TWIN: Work = 2_000_000;
const WORK_PER_TWIN_AND_EDGE: Work = 50;

/// The first round finds the loops up to this many edges of the mean weight.
const FIRST_LENGTH: f64 = 4.5;

pub(crate) struct HortonGreedy;

impl TwinMethod for HortonGreedy {
    fn name(&self) -> &'static str {
        "horton-greedy"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.is_on_graph()
    }

    fn run(&self, basis: &mut BasisState) -> Result<Progress> {
        let (program, open) = (basis.program, basis.twins.len() - basis.chosen.len());
        if open < MIN_TWINS {
            return Ok(Progress::Declined("there are few twins"));
        }
        let bars = &program.context.programs.barcode.bars;
        let dies_later = |&id: &usize| bars[id].death_rank() > program.bar.death_rank();
        let born = bars.partition_point(|bar| bar.dim() < 1)
            ..bars.partition_point(|bar| (bar.dim(), bar.birth.rank()) <= (1, program.horizon));
        let later: Vec<usize> = born.filter(dies_later).collect();
        if later.len() > MAX_LATER_PER_TWIN * open {
            return Ok(Progress::Declined("many more bars die later than there are twins"));
        }
        choose(basis, later)
    }
}

/// The coordinates of the search are the twins' cocycles, and then the `later` ones. Those are also its tags.
fn choose(basis: &mut BasisState, later: Vec<usize>) -> Result<Progress> {
    let (program, count) = (basis.program, basis.twins.len());
    let graph = CycleGraph::new(program, skeleton_of(program, &basis.environment.indexes.skeleton));
    let bars: Vec<usize> = basis.twins.clone().chain(later.iter().copied()).chain(later.iter().copied()).collect();
    let (dimension, last) = ((count + later.len()) as u32, Simplex::last_of(program.horizon));
    let annotate =
        |(at, &bar): (usize, &usize)| graph.annotations(program.context.bar(bar).cocycle.up_to(last), at as u32);
    let terms: Vec<_> = bars.par_iter().enumerate().with_min_len(16).flat_map_iter(annotate).collect();
    // No initial cycle is longer than the representative's, so once that is whole, the search need go no further.
    let longest = program.context.bar(program.id).cycle.clone().primitive();
    let lengths = FIRST_LENGTH * program.cost(&longest) / longest.norm()..program.cost(&longest);
    let per_twin = WORK_PER_TWIN + WORK_PER_TWIN_AND_EDGE * program.complex.edges_up_to(program.horizon) as Work;
    let mut search = CycleBasis::new(&graph.graph(), &terms, dimension, lengths, per_twin * count as Work);
    drop(terms);
    for tested in &basis.chosen {
        let values = program.context.cocycles_on_chain(&tested.cycle.chain, program.horizon);
        let of_twins = values.iter().filter(|(bar, _)| basis.twins.contains(bar));
        search.exclude(&of_twins.map(|(bar, value)| ((bar - basis.twins.start) as u32, value.clone())).collect());
    }
    // A loop whose values under the later cocycles depend on those of earlier loops takes up the class of a twin.
    let (mut later_classes, mut lost) = (Echelon::new(bars.len()), 0);
    while basis.chosen.len() + lost < count && !search.is_finished() {
        let cycles = match search.next_round(basis.deadline) {
            Ok(cycles) => cycles,
            Err(GivenUp) => return Ok(Progress::Declined("the search took more work than turns would")),
        };
        let (candidates, others): (Vec<_>, Vec<_>) = cycles.into_iter().partition(|cycle| cycle.tags.is_empty());
        lost += others.iter().filter(|cycle| !later_classes.insert(&cycle.tags, |_| 0)).count();
        let test = |ChosenCycle { steps, row, .. }: ChosenCycle| {
            let chain = graph.chain(steps);
            let mut choice = Choice { lower_bound: Some(program.cost(&chain)), chain, proof: None };
            if basis.environment.needs_certificate {
                let witness = search.echelon.witness_of(row);
                let by_bar: exact::Chain<usize> =
                    witness.iter().map(|(at, factor)| (bars[*at as usize], factor.clone())).collect();
                choice.lower_bound = Some(searched_bound(program, &choice.chain));
                choice.proof = Some(Proof::by_search(by_bar));
            }
            basis.test(choice)
        };
        let tested: Vec<Result<Tested>> = candidates.into_par_iter().with_min_len(16).map(test).collect();
        for tested in tested {
            if !basis.insert(tested?) {
                return Err(wrong(program, &"its cycle depends on those of its twins"));
            }
        }
    }
    Ok(Progress::Finished)
}
