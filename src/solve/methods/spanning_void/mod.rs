//! The edge loss of a void in codimension 1 that never dies, such as a surface that spans a periodic box.
//!
//! A solution is z + ∂u + Σ p_i z_i, where u is constant on each region and the z_i are the few other cycles that never
//! die. For fixed p, the best u is the potential of a minimum-cost circulation in the dual graph. Each circulation f gives
//! a plane, f(z) + Σ p_i f(z_i), below the cost as a function of p, and Kelley's cutting-plane method (1960) chooses the
//! next p within a trust region. A mixture of the circulations that is zero on every z_i is the proof.
//!
//! For whole coefficients the surface's class is a point of a lattice, and for each point the best u is whole. So the same
//! planes serve an integer program in at most three variables, which picks the next point to try.

mod planes;

use planes::{MAX_PLANES, Optimum, PlaneSearch};

use crate::complex::Chain;
use crate::effort::Work;
use crate::error::Result;
use crate::exact::Rational;
use crate::program::Basis;
use crate::solve::cuts::{NO_SCALE, capacity_scale};
use crate::solve::method::{Method, Progress, Run};
use crate::solve::state::{SolveState, TARGET_GAP};
use crate::solve::traits::ProgramTraits;

const TOO_MANY: &str = "more than three voids never die";
const TOO_LARGE: &str = "an initial cycle has large or fractional coefficients";

/// Lattice points are tried within the first of these distances from 0 before any that are further. One beyond the second
/// would overflow the circulation, so the search then gives up.
const NEAR: f64 = 2.0;
const FAR: f64 = 1000.0;

pub(crate) struct SpanningVoid;

impl Method for SpanningVoid {
    fn name(&self) -> &'static str {
        "spanning-void"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.is_spanning_void()
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(over_rationals)
    }
}

pub(crate) struct LatticeSearch;

impl Method for LatticeSearch {
    fn name(&self) -> &'static str {
        "lattice-search"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        traits.is_spanning_void() && traits.basis == Basis::Shortest
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(over_lattice)
    }
}

fn over_rationals(state: &mut SolveState, _: Work) -> Result<Progress> {
    let program = state.program;
    let Some(peers) = program.context.programs.essential_peers(program.id) else {
        return Ok(Progress::Declined(TOO_MANY));
    };
    let Some(scale) = capacity_scale(program) else { return Ok(Progress::Declined(NO_SCALE)) };
    let multiple = program.start.denominator();
    let addable = program.addable_cycles(&peers).into_iter().map(|cycle| cycle.scaled(&cycle.denominator()));
    let cycles: Vec<Chain> = [program.start.scaled(&multiple)].into_iter().chain(addable).collect();
    let Some(mut search) = PlaneSearch::new(program, state.environment.indexes.dual_regions(), &cycles, scale) else {
        return Ok(Progress::Declined(TOO_LARGE));
    };
    let Some(Optimum { trial, shares, bound }) = search.minimise(state.deadline) else { return Ok(Progress::Finished) };
    state.offer(search.solution(&trial).scaled(&multiple.recip()));
    let certificate = if state.environment.needs_certificate { search.mixture(&shares, scale) } else { None };
    state.raise_bound_by(bound / scale / multiple.to_f64(), certificate.unwrap_or_default());
    Ok(Progress::Finished)
}

/// The lattice is spanned by the initial cycles of the voids that never die, since each is whole, and 1 on its birth cell.
fn over_lattice(state: &mut SolveState, _: Work) -> Result<Progress> {
    let program = state.program;
    let Some(peers) = program.context.programs.essential_peers(program.id) else {
        return Ok(Progress::Declined(TOO_MANY));
    };
    let Some(scale) = capacity_scale(program) else { return Ok(Progress::Declined(NO_SCALE)) };
    let basis: Vec<Chain> = peers.iter().map(|&peer| program.context.bar(peer).cycle.clone()).collect();
    let row: Vec<Rational> = basis.iter().map(|cycle| program.own_row_on(cycle)).collect();
    let unit = Rational::common_divisor(row.iter());
    let row: Vec<f64> = row.iter().map(|value| (value / &unit).to_f64()).collect();
    let cycles: Vec<Chain> = [Chain::default()].into_iter().chain(basis).collect();
    let Some(mut search) = PlaneSearch::new(program, state.environment.indexes.dual_regions(), &cycles, scale) else {
        return Ok(Progress::Declined(TOO_LARGE));
    };
    for _ in 0..MAX_PLANES {
        let enough = state.admissible_cost() * scale * (1.0 - TARGET_GAP / 2.0);
        let lowest = |radius| search.planes.lowest_lattice_point(&row, radius);
        let Some((point, bound)) = lowest(NEAR).filter(|(_, bound)| *bound < enough).or_else(|| lowest(f64::INFINITY))
        else {
            break;
        };
        if bound >= enough {
            state.raise_integer_bound(bound / scale);
            break;
        }
        if point.iter().any(|coordinate| coordinate.abs() > FAR) {
            break;
        }
        let Some(trial) = search.try_at(&point, state.deadline) else { break };
        state.offer_multiple(&search.solution(&trial));
    }
    Ok(Progress::Finished)
}
