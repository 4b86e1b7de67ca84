//! The circulations at some values of p, and the planes that they give.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::complex::{Chain, DualGraph};
use crate::effort::Deadline;
use crate::exact::{self, Rational};
use crate::graph::circulation::{CapacitatedEdge, Circulation};
use crate::persistence::DualMergeTree;
use crate::program::Program;
use crate::solve::cuts::capacity;
use crate::solve::indexes::DualRegions;
use crate::solve::lp::cutting_planes::{CuttingPlanes, Plane};
use crate::solve::results::{Certificate, PROOF_GAP};

/// Each p_i is a multiple of one part in this many, which every number up to 16 divides.
const PARTS: i64 = 720_720 << 4;

/// The least radius of the trust region. The optimum is mostly at a whole p, which such short steps prove soonest.
const MIN_RADIUS: f64 = 1.0 / 16.0;

/// A box in space needs about ten circulations for its three voids.
pub(super) const MAX_PLANES: usize = 100;

/// No coefficient of a cycle, made whole, may be greater. Tensions then stay within 64 bits.
const MAX_COEFFICIENT: i64 = 1 << 12;

/// The search for the best p.
pub(super) struct PlaneSearch<'a> {
    graph: &'a DualGraph<'a>,
    /// It has an edge for each facet up to the birth, by place.
    circulation: Circulation,
    capacities: Vec<i64>,
    /// z and the z_i, by the places of their facets.
    cycles: Vec<Vec<(usize, i64)>>,
    pub planes: CuttingPlanes,
    /// The circulation of each plane.
    flows: Vec<Vec<i64>>,
}

/// A value of p, and the best solution with it. Its cost is in units of capacity.
pub(super) struct Trial {
    point: Vec<f64>,
    cost: f64,
    tensions: Vec<i64>,
}

pub(super) struct Optimum {
    pub trial: Trial,
    /// The shares of the circulations that prove it, and their bound in units of capacity.
    pub shares: exact::Chain<usize>,
    pub bound: f64,
}

impl<'a> PlaneSearch<'a> {
    /// `cycles` are z and the z_i. `None` unless their coefficients are small whole numbers.
    pub(super) fn new(program: &Program, regions: &'a DualRegions<'a>, cycles: &[Chain], scale: f64) -> Option<Self> {
        let DualRegions { graph, tree } = regions;
        let walls = graph.count_up_to(program.dim, *program.range.end());
        let by_place = |cycle: &Chain| -> Option<Vec<_>> {
            let place = |facet| graph.place(facet).filter(|&place| place < walls);
            let small = |value: &Rational| value.to_integer().filter(|value| value.abs() <= MAX_COEFFICIENT);
            cycle.iter().map(|(facet, value)| Some((place(*facet)? as usize, small(value)?))).collect()
        };
        let cycles = cycles.iter().map(by_place).collect::<Option<_>>()?;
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
    pub(super) fn try_at(&mut self, point: &[f64], deadline: Deadline) -> Option<Trial> {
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

    pub(super) fn minimise(&mut self, deadline: Deadline) -> Option<Optimum> {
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
    pub(super) fn mixture(&self, shares: &exact::Chain<usize>, scale: f64) -> Option<Certificate> {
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

    pub(super) fn solution(&self, trial: &Trial) -> Chain {
        self.chain(trial.tensions.iter().map(|&parts| Rational::ratio(parts.into(), PARTS.into())))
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
