//! The circulations at some values of p, and the planes that they give.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::complex::{Chain, DualGraph};
use crate::effort::{Deadline, OutOfTime};
use crate::exact::{self, Rational};
use crate::graph::circulation::{CapacitatedEdge, Circulation};
use crate::program::Program;
use crate::solve::cuts::capacity;
use crate::solve::indexes::DualRegions;
use crate::solve::lp::cutting_planes::{CuttingPlanes, Plane};
use crate::solve::results::Certificate;

/// Each p_i is a multiple of one part in this many, which every number up to 16 divides.
const PARTS: i64 = 720_720 << 4;

/// No coefficient of a cycle, made whole, may be greater. Tensions then stay within 64 bits.
const MAX_COEFFICIENT: i64 = 1 << 12;

/// The facets between looks at the clock.
const BATCH: u32 = 1 << 16;

/// The search for the best p.
pub(super) struct PlaneSearch<'a> {
    graph: &'a DualGraph<'a>,
    /// It has an edge for each facet up to the birth, by place.
    circulation: Circulation,
    capacities: Vec<i64>,
    /// The facets of the z_i, until they are opened. No flow crosses them, so a plane is level.
    closed: Vec<usize>,
    /// z and the z_i, by the places of their facets.
    cycles: Vec<Vec<(usize, i64)>>,
    pub planes: CuttingPlanes,
    /// The circulation of each plane.
    flows: Vec<Vec<i64>>,
}

/// A value of p, and the best solution with it. Its cost is in units of capacity.
pub(super) struct Trial {
    pub point: Vec<f64>,
    pub cost: f64,
    tensions: Vec<i64>,
}

impl<'a> PlaneSearch<'a> {
    /// `cycles` are z and the z_i. Says why not, unless their coefficients are small whole numbers.
    pub(super) fn new(
        program: &Program,
        regions: &'a DualRegions<'a>,
        cycles: &[Chain],
        scale: f64,
        deadline: Deadline,
    ) -> Result<Self, &'static str> {
        let DualRegions { graph, tree } = regions;
        let walls = graph.count_from(program.bar.birth, *program.range.end());
        let by_place = |cycle: &Chain| -> Option<Vec<_>> {
            let place = |facet| graph.place(facet).filter(|&place| place < walls);
            let small = |value: &Rational| value.to_integer().filter(|value| value.abs() <= MAX_COEFFICIENT);
            cycle.iter().map(|(facet, value)| Some((place(*facet)? as usize, small(value)?))).collect()
        };
        let cycles: Vec<Vec<_>> = cycles
            .iter()
            .map(by_place)
            .collect::<Option<_>>()
            .ok_or("an initial cycle has large or fractional coefficients")?;
        let (count, region_of) = tree.number_regions(walls);
        let edge = |facet: u32| {
            let nodes = regions.ends(facet, &region_of);
            CapacitatedEdge { nodes, capacity: capacity(program.weights.of(graph.simplex(program.dim, facet)), scale) }
        };
        let mut edges = Vec::with_capacity(walls as usize);
        for first in (0..walls).step_by(BATCH as usize) {
            deadline.check().map_err(|OutOfTime| "time ran out")?;
            edges.extend((first..walls.min(first + BATCH)).map(edge));
        }
        let capacities = edges.iter().map(|edge| edge.capacity).collect();
        let mut closed: Vec<usize> = cycles[1..].iter().flatten().map(|&(facet, _)| facet).collect();
        closed.sort_unstable();
        closed.dedup();
        closed.iter().for_each(|&facet| edges[facet].capacity = 0);
        let (circulation, (planes, flows)) = (Circulation::new(count, &edges), Default::default());
        Ok(Self { graph, circulation, capacities, closed, cycles, planes, flows })
    }

    /// Gives the facets of the z_i their capacities.
    pub(super) fn open(&mut self) {
        self.closed.drain(..).for_each(|facet| self.circulation.widen(facet, self.capacities[facet]));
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

    /// The mixture of the circulations in these shares, made whole.
    pub(super) fn mixture(&self, shares: &exact::Chain<usize>, scale: f64) -> Option<Certificate> {
        let multiple = shares.denominator();
        let (shares, near) = (shares.scaled(&multiple), multiple.to_big().to_f64()?);
        let through = |facet: usize| {
            let terms = shares.iter().map(|(plane, share)| share * &self.flows[*plane][facet].into());
            terms.fold(Rational::ZERO, |sum, term| &sum + &term)
        };
        let above = if BigRational::from_float(near)? < multiple.to_big() { near.next_up() } else { near };
        Some(Certificate::Flow { flow: self.chain((0..self.capacities.len()).map(through)), scale: above * scale })
    }

    pub(super) fn solution(&self, trial: &Trial) -> Chain {
        let value =
            |&parts: &i64| if parts == 0 { Rational::ZERO } else { Rational::ratio(parts.into(), PARTS.into()) };
        self.chain(trial.tensions.iter().map(value))
    }

    /// The chain with these values on the facets, by place.
    fn chain(&self, values: impl Iterator<Item = Rational>) -> Chain {
        let terms = (0..).zip(values).filter(|(_, value)| !value.is_zero());
        terms.map(|(facet, value)| (self.graph.simplex(self.graph.top() - 1, facet), value)).collect()
    }
}
