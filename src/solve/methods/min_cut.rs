//! Edge loss in codimension 1, as a minimum cut between two regions. `solve/cuts/` has the argument and the networks.

use crate::effort::Work;
use crate::error::Result;
use crate::solve::cuts::{Cut, CutNetwork, ImageGrid, NO_SCALE, RegionNetwork};
use crate::solve::method::{Method, Progress, Run};
use crate::solve::state::SolveState;
use crate::solve::traits::ProgramTraits;

pub(crate) struct GridMinCut;

impl Method for GridMinCut {
    fn name(&self) -> &'static str {
        "grid-min-cut"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.is_cut_in_grid()
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(in_grid)
    }
}

pub(crate) struct MinCut;

impl Method for MinCut {
    fn name(&self) -> &'static str {
        "min-cut"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.is_cut_in_network()
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(in_network)
    }
}

fn in_grid(state: &mut SolveState, _: Work) -> Result<Progress> {
    let grid = ImageGrid::of(state.program, state.environment.indexes);
    Ok(grid.map_or(Progress::Declined("the image has no regions"), |grid| solve(state, &grid)))
}

fn in_network(state: &mut SolveState, _: Work) -> Result<Progress> {
    let network = RegionNetwork::of(state.program, state.environment.indexes);
    Ok(network.map_or(Progress::Declined(NO_SCALE), |network| solve(state, &network)))
}

fn solve(state: &mut SolveState, network: &impl CutNetwork) -> Progress {
    let program = state.program;
    let Some(terminals) = network.terminals(program) else {
        return Progress::Declined("the bar's row is not the difference between two regions");
    };
    let Cut { chain, weight, certificate } =
        match network.minimum_cut(terminals, state.environment.needs_certificate, state.deadline) {
            Ok(cut) => cut,
            Err(reason) => return Progress::Declined(reason),
        };
    let solution = if chain == *program.start { Some(chain) } else { program.multiple_of(&chain) };
    if let Some(solution) = solution {
        let multiple = solution.last().map_or(0.0, |(_, coefficient)| coefficient.to_f64().abs());
        state.offer_solution(solution);
        state.raise_bound_by(multiple * weight, certificate);
    }
    Progress::Finished
}
