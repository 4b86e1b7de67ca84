//! The edge loss of a void in codimension 1 that never dies, such as a surface that spans a periodic box.
//!
//! A solution is z + ∂u + Σ p_i z_i, where u is constant on each region and the z_i are the few other cycles that never
//! die. For fixed p, the best u is the potential of a minimum-cost circulation in the dual graph. Each circulation f gives
//! a plane, f(z) + Σ p_i f(z_i), below the cost as a function of p, and Kelley's cutting-plane method (1960) chooses the
//! next p within a trust region. A mixture of the circulations that is zero on every z_i is the proof. The first
//! circulation keeps off the z_i, as if the box were cut open along them, so there is such a mixture from the start.
//!
//! For whole coefficients the surface's class is a point of a lattice, and for each point the best u is whole. So the same
//! planes serve an integer program in at most three variables, which picks the next point to try.

mod planes;

use planes::PlaneSearch;

use crate::complex::Chain;
use crate::effort::Work;
use crate::error::Result;
use crate::exact::Rational;
use crate::program::Basis;
use crate::solve::cuts::{NO_SCALE, capacity_scale};
use crate::solve::lp::cutting_planes::CuttingPlanes;
use crate::solve::method::{Method, Progress, Run};
use crate::solve::results::PROOF_GAP;
use crate::solve::state::{SolveState, TARGET_GAP};
use crate::solve::traits::ProgramTraits;

const TOO_MANY: &str = "more than three voids never die";

/// A box in space needs about ten circulations for its three voids.
const MAX_PLANES: usize = 100;

/// The least radius of the trust region. The optimum is mostly at a whole p, which such short steps prove soonest.
const MIN_RADIUS: f64 = 1.0 / 16.0;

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
    let regions = state.environment.indexes.dual_regions();
    let mut search = match PlaneSearch::new(program, regions, &cycles, scale, state.deadline) {
        Ok(search) => search,
        Err(reason) => return Ok(Progress::Declined(reason)),
    };
    minimise(state, &mut search, cycles.len() - 1, &multiple, scale);
    if let Some((shares, height)) = search.planes.best_level_mixture() {
        let certificate = if state.environment.needs_certificate { search.mixture(&shares, scale) } else { None };
        state.raise_bound_by(height / scale / multiple.to_f64(), certificate.unwrap_or_default());
    }
    Ok(Progress::Finished)
}

/// Tries values of p until a level mixture of the planes proves the best, and offers each better solution. z is this `multiple`
/// of a solution. Gives `None` if the search stops sooner.
fn minimise(
    state: &mut SolveState,
    search: &mut PlaneSearch,
    count: usize,
    multiple: &Rational,
    scale: f64,
) -> Option<()> {
    let (mut point, mut radius) = (vec![0.0; count], MIN_RADIUS);
    let (mut best_point, mut enough) = (point.clone(), f64::INFINITY);
    if count > 0 {
        search.try_at(&point, state.deadline)?;
        search.open();
    }
    for _ in 0..MAX_PLANES {
        let trial = search.try_at(&point, state.deadline)?;
        if trial.cost < enough {
            state.offer(search.solution(&trial).scaled(&multiple.recip()));
            let is_whole = trial.point.iter().all(|p| p.fract() == 0.0);
            radius = if is_whole { MIN_RADIUS } else { (4.0 * radius).min(1.0) };
            (best_point, enough) = (trial.point, trial.cost * (1.0 - PROOF_GAP / 100.0));
        } else {
            radius = MIN_RADIUS.max(radius / 4.0);
        }
        if let Some((_, height)) = search.planes.best_level_mixture() {
            if height >= enough {
                return Some(());
            }
            // The certificate takes a pass over all the facets, so it is made only for the last bound.
            let bound = height / scale / multiple.to_f64();
            state.environment.observer.working_on(state.program.id, state.incumbent.cost, bound);
        }
        // The optimum is mostly at a whole p, and a circulation there takes the fewest phases.
        point = lowest_corner(&search.planes, &best_point);
        if search.planes.at(&point) >= enough {
            point = search.planes.lowest(&best_point, radius)?;
        }
    }
    None
}

/// The lowest under the planes of the whole points that rounding each coordinate up or down can give.
fn lowest_corner(planes: &CuttingPlanes, point: &[f64]) -> Vec<f64> {
    let corner = |ups: u32| -> Vec<f64> {
        (0..).zip(point).map(|(axis, p)| if ups >> axis & 1 == 1 { p.ceil() } else { p.floor() }).collect()
    };
    let corners = (0..1 << point.len()).map(corner);
    corners.min_by(|a, b| planes.at(a).total_cmp(&planes.at(b))).expect("there is a corner")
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
    let regions = state.environment.indexes.dual_regions();
    let mut search = match PlaneSearch::new(program, regions, &cycles, scale, state.deadline) {
        Ok(search) => search,
        Err(reason) => return Ok(Progress::Declined(reason)),
    };
    search.open();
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
