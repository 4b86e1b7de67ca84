//! The edge loss of a void in codimension 1 that never dies, such as a surface that spans a periodic box.
//!
//! A solution is z + ∂u + Σ p_i z_i, where u is constant on each region and the z_i are the few other cycles that never
//! die. For fixed p, the best u is the potential of a minimum-cost circulation in the dual graph. Each circulation f gives
//! a plane, f(z) + Σ p_i f(z_i), below the cost as a function of p, and Kelley's cutting-plane method (1960) chooses the
//! next p within a trust region. A mixture of the circulations that is zero on every z_i is the proof.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::capacities::{NO_SCALE, capacity, capacity_scale};
use crate::complex::{Chain, DualGraph};
use crate::effort::{Deadline, Work};
use crate::error::Result;
use crate::exact::{self, Rational};
use crate::graph::circulation::{CapacitatedEdge, Circulation};
use crate::persistence::DualMergeTree;
use crate::program::{Basis, Loss, Program};
use crate::solve::indexes::DualRegions;
use crate::solve::lp::cutting_planes::{CuttingPlanes, Plane};
use crate::solve::method::{Method, Progress, Run};
use crate::solve::results::{Certificate, PROOF_GAP};
use crate::solve::state::SolveState;
use crate::solve::traits::ProgramTraits;

/// Each p_i is a multiple of one part in this many, which every number up to 16 divides.
const PARTS: i64 = 720_720 << 4;

/// The least radius of the trust region. The optimum is mostly at a whole p, which such short steps prove soonest.
const MIN_RADIUS: f64 = 1.0 / 16.0;

/// A box in space needs about ten circulations for its three voids.
const MAX_PLANES: usize = 100;

/// No coefficient of a cycle, made whole, may be greater. Tensions then stay within 64 bits.
const MAX_COEFFICIENT: i64 = 1 << 12;

pub(crate) struct SpanningVoid;

impl Method for SpanningVoid {
    fn name(&self) -> &'static str {
        "spanning-void"
    }

    fn applies(&self, traits: &ProgramTraits) -> bool {
        let is_essential_void = traits.has_dual_graph && traits.is_essential && traits.bar_dim >= 2;
        is_essential_void && traits.loss == Loss::Edge && traits.basis != Basis::Homologous
    }

    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a> {
        Box::new(solve)
    }
}

fn solve(state: &mut SolveState, _: Work) -> Result<Progress> {
    let program = state.program;
    let Some(peers) = program.context.programs.essential_peers(program.id) else {
        return Ok(Progress::Declined("more than three voids never die"));
    };
    let Some(scale) = capacity_scale(program) else { return Ok(Progress::Declined(NO_SCALE)) };
    let Some(mut search) = PlaneSearch::new(program, state.environment.indexes.dual_regions(), &peers, scale) else {
        return Ok(Progress::Declined("an initial cycle has large or fractional coefficients"));
    };
    let Some(Optimum { trial, shares, bound }) = search.minimise(state.deadline) else { return Ok(Progress::Finished) };
    state.offer(search.chain(trial.tensions.iter().map(|&parts| Rational::ratio(parts.into(), PARTS.into()))));
    let certificate = if state.environment.needs_certificate { search.mixture(&shares, scale) } else { None };
    state.raise_bound_by(bound / scale, certificate.unwrap_or_default());
    Ok(Progress::Finished)
}

/// The search for the best p.
struct PlaneSearch<'a> {
    graph: &'a DualGraph<'a>,
    /// It has an edge for each facet up to the birth, by place.
    circulation: Circulation,
    capacities: Vec<i64>,
    /// z and the z_i, by the places of their facets.
    cycles: Vec<Vec<(usize, i64)>>,
    planes: CuttingPlanes,
    /// The circulation of each plane.
    flows: Vec<Vec<i64>>,
}

/// A value of p, and the best solution with it. Its cost is in units of capacity.
struct Trial {
    point: Vec<f64>,
    cost: f64,
    tensions: Vec<i64>,
}

struct Optimum {
    trial: Trial,
    /// The shares of the circulations that prove it, and their bound in units of capacity.
    shares: exact::Chain<usize>,
    bound: f64,
}

impl<'a> PlaneSearch<'a> {
    fn new(program: &Program, regions: &'a DualRegions<'a>, peers: &[usize], scale: f64) -> Option<Self> {
        let DualRegions { graph, tree } = regions;
        let walls = graph.count_up_to(program.dim, *program.range.end());
        let by_place = |cycle: &Chain| -> Option<Vec<_>> {
            let place = |facet| graph.place(facet).filter(|&place| place < walls);
            let small = |value: &Rational| value.to_integer().filter(|value| value.abs() <= MAX_COEFFICIENT);
            cycle.iter().map(|(facet, value)| Some((place(*facet)? as usize, small(value)?))).collect()
        };
        let mut cycles = vec![by_place(&program.start)?];
        for &peer in peers.iter().filter(|&&peer| program.may_add(peer)) {
            let cycle = program.current_cycle(peer);
            cycles.push(by_place(&cycle.scaled(&cycle.denominator()))?);
        }
        let (count, region_of) = number_regions(tree, walls);
        let edge = |facet: u32| {
            let mut nodes = [0; 2];
            for (cell, negative) in graph.sides(facet) {
                nodes[usize::from(negative != tree.nodes[cell as usize].negative)] = region_of[cell as usize];
            }
            CapacitatedEdge { nodes, capacity: capacity(program.weights.of(graph.simplex(program.dim, facet)), scale) }
        };
        let edges: Vec<CapacitatedEdge> = (0..walls).map(edge).collect();
        let (circulation, capacities) =
            (Circulation::new(count, &edges), edges.iter().map(|edge| edge.capacity).collect());
        Some(Self { graph, circulation, capacities, cycles, planes: CuttingPlanes::default(), flows: Vec::new() })
    }

    /// Solves for one value of p, and adds its plane. `None` if time runs out.
    fn try_at(&mut self, point: &[f64], deadline: Deadline) -> Option<Trial> {
        let parts: Vec<i64> = point.iter().map(|p| (p * PARTS as f64).round() as i64).collect();
        let mut gains = vec![0; self.capacities.len()];
        for (cycle, parts) in self.cycles.iter().zip([&PARTS].into_iter().chain(&parts)) {
            cycle.iter().for_each(|&(facet, value)| gains[facet] += parts * value);
        }
        self.circulation.maximise(&gains, deadline).ok()?;
        let (flow, tensions): (Vec<i64>, Vec<i64>) = self.circulation.flows().zip(self.circulation.tensions()).unzip();
        let through = |cycle: &Vec<(usize, i64)>| {
            cycle.iter().map(|&(facet, value)| i128::from(flow[facet]) * i128::from(value)).sum()
        };
        let plane = Plane { height: through(&self.cycles[0]), slopes: self.cycles[1..].iter().map(through).collect() };
        self.planes.0.push(plane);
        self.flows.push(flow);
        let costs = tensions.iter().zip(&self.capacities).map(|(&x, &capacity)| x.abs() as f64 * capacity as f64);
        let cost = costs.sum::<f64>() / PARTS as f64;
        Some(Trial { point: parts.iter().map(|&parts| parts as f64 / PARTS as f64).collect(), cost, tensions })
    }

    fn minimise(&mut self, deadline: Deadline) -> Option<Optimum> {
        let (mut best, mut radius) = (self.try_at(&vec![0.0; self.cycles.len() - 1], deadline)?, MIN_RADIUS);
        while self.flows.len() < MAX_PLANES {
            let enough = best.cost * (1.0 - PROOF_GAP / 100.0);
            let rounded: Vec<f64> = best.point.iter().map(|p| p.round()).collect();
            let point = if self.planes.at(&rounded) < enough {
                rounded
            } else if let Some((shares, bound)) = self.planes.best_level_mixture()
                && bound >= enough
            {
                return Some(Optimum { trial: best, shares, bound });
            } else {
                self.planes.lowest(&best.point, radius)?
            };
            let trial = self.try_at(&point, deadline)?;
            if trial.cost < enough {
                (best, radius) = (trial, (4.0 * radius).min(1.0));
            } else {
                radius = MIN_RADIUS.max(radius / 4.0);
            }
        }
        None
    }

    /// The mixture of the circulations in these shares, made whole.
    fn mixture(&self, shares: &exact::Chain<usize>, scale: f64) -> Option<Certificate> {
        let multiple = shares.denominator();
        let (shares, near) = (shares.scaled(&multiple), multiple.to_big().to_f64()?);
        let through = |facet: usize| {
            shares
                .iter()
                .fold(Rational::ZERO, |sum, (plane, share)| &sum + &(share * &self.flows[*plane][facet].into()))
        };
        let above = if BigRational::from_float(near)? < multiple.to_big() { near.next_up() } else { near };
        Some(Certificate::Flow { flow: self.chain((0..self.capacities.len()).map(through)), scale: above * scale })
    }

    /// The chain with these values on the facets, by place.
    fn chain(&self, values: impl Iterator<Item = Rational>) -> Chain {
        let terms = (0..).zip(values).filter(|(_, value)| !value.is_zero());
        terms.map(|(facet, value)| (self.graph.simplex(self.graph.top() - 1, facet), value)).collect()
    }
}

/// How many regions there are when only the first `walls` facets are there, and each cell's. The outside is 0.
fn number_regions(tree: &DualMergeTree, walls: u32) -> (usize, Vec<u32>) {
    let (mut count, mut regions) = (1, vec![0; tree.nodes.len()]);
    for (cell, node) in tree.nodes.iter().enumerate().rev() {
        let is_root = node.merge_facet < Some(walls);
        regions[cell] = if is_root { count } else { regions.get(node.parent as usize).copied().unwrap_or(0) };
        count += u32::from(is_root);
    }
    (count as usize, regions)
}
