//! Edge loss of a void in codimension 1 that never dies, such as a sheet that spans a periodic box.
//!
//! A solution is z + ∂u + Σ p_i z_i, where u is constant on each region and the z_i are the few other cycles that
//! never die. For fixed p it is the tension of a circulation between the regions. Each circulation f gives a plane,
//! f(z) + Σ p_i f(z_i), below the cost as a function of p. A mixture of them that is zero on every z_i is the proof.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::circulation::{Circulation, Pipe};
use super::network::{capacity, scale_of};
use super::planes::{Plane, Planes};
use crate::complex::{Chain, DualGraph};
use crate::exact::{self, Rational};
use crate::persistence::DualMergeTree;
use crate::program::Program;
use crate::solve::PROOF_GAP;
use crate::solve::effort::Deadline;
use crate::solve::search::Search;

/// p is a multiple of one part in this many, which every number up to 16 divides.
const PARTS: i64 = 720_720 << 4;
/// The first step from the best p so far. The optimum is mostly at a whole p, which such short steps prove soonest.
const STEP: f64 = 1.0 / 16.0;
/// A box in space needs about ten circulations for its three voids.
const MOST_PLANES: usize = 100;
/// No coefficient of a cycle, made whole, may be greater. Tensions then stay within 64 bits.
const GREATEST: i64 = 1 << 12;

struct Sheets<'a> {
    cells: &'a DualGraph<'a>,
    dim: usize,
    scale: f64,
    /// With a pipe for each facet up to the birth, by place.
    circulation: Circulation,
    capacities: Vec<i64>,
    /// z and the z_i, by place.
    cycles: Vec<Vec<(usize, i64)>>,
    planes: Planes,
    /// The circulation of each plane.
    flows: Vec<Vec<i64>>,
}

/// A value of p, and the best solution with it.
struct Trial {
    point: Vec<f64>,
    /// In units of capacity.
    cost: f64,
    tensions: Vec<i64>,
}

impl<'a> Sheets<'a> {
    /// `None` if the program is not of this kind.
    fn of(program: &'a Program<'a>) -> Option<Self> {
        let others = program.context.programs.endless_peers(program.id)?.into_iter().filter(|&id| program.may_add(id));
        let (cells, tree) = program.context.regions()?;
        let by_place = |cycle: &Chain| -> Option<Vec<_>> {
            let small = |value: &Rational| value.to_integer().filter(|value| value.abs() <= GREATEST);
            cycle.iter().map(|(facet, value)| Some((cells.place(*facet)? as usize, small(value)?))).collect()
        };
        let others = others.map(|id| program.current_cycle(id)).map(|cycle| cycle.scaled(&cycle.denominator()));
        let cycles = [program.start.clone()].into_iter().chain(others).map(|cycle| by_place(&cycle));
        let cycles: Vec<_> = cycles.collect::<Option<_>>()?;
        let (walls, scale) = (cells.count_up_to(program.dim, *program.range.end()), scale_of(program)?);
        (program.dim + 1 == cells.top() && cycles.iter().flatten().all(|term| term.0 < walls as usize)).then_some(())?;

        let (count, regions) = regions(tree, walls);
        let pipe = |facet: u32| {
            let mut nodes = [0; 2];
            for (cell, negative) in cells.sides(facet) {
                nodes[usize::from(negative != tree.nodes[cell as usize].negative)] = regions[cell as usize];
            }
            let weight = program.weights.of(cells.simplex(program.dim, facet));
            Pipe { nodes, capacity: capacity(weight, scale) }
        };
        let pipes: Vec<Pipe> = (0..walls).map(pipe).collect();
        let (circulation, capacities) =
            (Circulation::new(count, &pipes), pipes.iter().map(|pipe| pipe.capacity).collect());
        Some(Self {
            cells,
            dim: program.dim,
            scale,
            circulation,
            capacities,
            cycles,
            planes: Planes::default(),
            flows: Vec::new(),
        })
    }

    fn try_at(&mut self, point: &[f64], deadline: Deadline) -> Option<Trial> {
        let parts: Vec<i64> = point.iter().map(|p| (p * PARTS as f64).round() as i64).collect();
        let mut gains = vec![0; self.capacities.len()];
        for (cycle, parts) in self.cycles.iter().zip([&PARTS].into_iter().chain(&parts)) {
            cycle.iter().for_each(|&(facet, value)| gains[facet] += parts * value);
        }
        self.circulation.maximise(&gains, deadline)?;
        let (flow, tensions): (Vec<i64>, Vec<i64>) = self.circulation.flows().zip(self.circulation.tensions()).unzip();
        let through = |cycle: &Vec<_>| {
            cycle.iter().map(|&(at, value): &(usize, i64)| i128::from(flow[at]) * i128::from(value)).sum()
        };
        self.planes
            .0
            .push(Plane { height: through(&self.cycles[0]), slopes: self.cycles[1..].iter().map(through).collect() });
        self.flows.push(flow);
        let cost: f64 =
            tensions.iter().zip(&self.capacities).map(|(&x, &capacity)| x.abs() as f64 * capacity as f64).sum();
        Some(Trial {
            point: parts.iter().map(|&parts| parts as f64 / PARTS as f64).collect(),
            cost: cost / PARTS as f64,
            tensions,
        })
    }

    /// The optimum, the shares of the circulations that prove it, and their bound.
    fn solve(&mut self, deadline: Deadline) -> Option<(Trial, exact::Chain<usize>, f64)> {
        let (mut best, mut radius) = (self.try_at(&vec![0.0; self.cycles.len() - 1], deadline)?, STEP);
        while self.flows.len() < MOST_PLANES {
            let enough = best.cost * (1.0 - PROOF_GAP / 100.0);
            let whole: Vec<f64> = best.point.iter().map(|p| p.round()).collect();
            let point = if self.planes.at(&whole) < enough {
                whole
            } else if let Some((shares, bound)) = self.bound().filter(|(_, bound)| *bound >= enough) {
                return Some((best, shares, bound / self.scale));
            } else {
                self.planes.lowest(&best.point, radius)?
            };
            let trial = self.try_at(&point, deadline)?;
            (best, radius) =
                if trial.cost < enough { (trial, (4.0 * radius).min(1.0)) } else { (best, STEP.max(radius / 4.0)) };
        }
        None
    }

    fn bound(&self) -> Option<(exact::Chain<usize>, f64)> {
        let shares = self.planes.level()?;
        let bound = shares.iter().map(|(plane, share)| share.to_f64() * self.planes.0[*plane].height as f64).sum();
        Some((shares, bound))
    }

    fn chain(&self, values: impl Iterator<Item = Rational>) -> Chain {
        let terms = (0..).zip(values).filter(|(_, value)| !value.is_zero());
        terms.map(|(facet, value)| (self.cells.simplex(self.dim, facet), value)).collect()
    }
}

/// How many regions there are when only the first `walls` facets are there, and each cell's. The outside is 0.
fn regions(tree: &DualMergeTree, walls: u32) -> (usize, Vec<u32>) {
    let (mut count, mut regions) = (1, vec![0; tree.nodes.len()]);
    for (cell, node) in tree.nodes.iter().enumerate().rev() {
        let is_root = node.merge_facet < Some(walls);
        regions[cell] = if is_root { count } else { regions.get(node.parent as usize).copied().unwrap_or(0) };
        count += u32::from(is_root);
    }
    (count as usize, regions)
}

/// Proves the optimum, if the program is of this kind.
pub(in crate::solve) fn solve(search: &mut Search) -> Option<()> {
    let mut sheets = Sheets::of(Some(search.program).filter(|_| search.is_open())?)?;
    let (best, _, bound) = sheets.solve(search.deadline)?;
    search.offer(sheets.chain(best.tensions.iter().map(|&parts| Rational::ratio(parts.into(), PARTS.into()))));
    search.raise(bound, &Vec::new(), 1.0);
    Some(())
}

/// A circulation in whole numbers that proves the optimum, and the scale of its capacities.
pub(in crate::solve) fn flow(program: &Program) -> Option<(Chain, f64)> {
    let mut sheets = Sheets::of(program)?;
    let (_, shares, _) = sheets.solve(Deadline::NEVER)?;
    let multiple = shares.denominator();
    let (shares, near) = (shares.scaled(&multiple), multiple.to_big().to_f64()?);
    let through = |facet: usize| {
        shares.iter().fold(Rational::ZERO, |sum, (plane, share)| &sum + &(share * &sheets.flows[*plane][facet].into()))
    };
    let above = if BigRational::from_float(near)? < multiple.to_big() { near.next_up() } else { near };
    Some((sheets.chain((0..sheets.capacities.len()).map(through)), above * sheets.scale))
}
