//! A circulation of the greatest gain under further linear constraints, in floats, by restarted Halpern PDHG.
//!
//! Sources: Lu and Yang, *Restarted Halpern PDHG for linear programming* (2024), for the steps and the restarts; Pock and
//! Chambolle, *Diagonal preconditioning for first order primal-dual algorithms in convex optimization* (2011), for their sizes.
//!
//! An edge carries a flow f with |f| ≤ its capacity, and gains c for each unit. A *constraint* asks that a combination of the
//! flows be zero. With a multiplier u for each node and p for each constraint, an edge's *tension* is c + u(first node) −
//! u(second node) + Σ p · its coefficient. The greatest Σ c f equals the least Σ capacity · |tension|. A step moves each
//! multiplier against the imbalance of its node or constraint, and then each flow along its tension.
//!
//! Invariant: the flow is within the capacities after each run of steps. It is balanced only in the limit.

use super::locality::renumbered;
use crate::effort::{Deadline, OutOfTime, Work};

/// The steps between looks at the progress.
const STRIDE: usize = 20;

/// The method restarts once its steps have shrunk to this share of the first, or to the second share if they grow again, or
/// once this run is the third share of all so far.
const ENOUGH_DECAY: f64 = 0.2;
const SOME_DECAY: f64 = 0.8;
const LONGEST_RUN: f64 = 0.36;

/// The work of a step, for each edge or coefficient.
const WORK_PER_TERM: Work = 3;

/// The nodes' multipliers are rounded up from this fraction. Any would do, but ties are seldom near this one.
const THRESHOLD: f64 = 0.4142;

#[derive(Clone, Copy)]
pub(crate) struct FlowEdge {
    pub nodes: [u32; 2],
    pub capacity: f64,
    pub gain: f64,
}

/// Edges, each with its coefficient.
pub(crate) type Constraint = Vec<(u32, f64)>;

/// The flow on each edge, and the multipliers of the nodes and then of the constraints.
#[derive(Clone)]
struct Point {
    flows: Vec<f64>,
    multipliers: Vec<f64>,
}

pub(crate) struct ConstrainedFlow {
    node_count: usize,
    /// In the order of their nodes, with the place here of each of the caller's.
    edges: Vec<FlowEdge>,
    places: Vec<u32>,
    constraints: Vec<Constraint>,
    /// The size of each variable's step, before the balance.
    steps: Point,
    /// The flows' steps are this times as long, and the multipliers' this times as short.
    balance: f64,
    point: Point,
    /// Where this run began.
    anchor: Point,
    /// The last plain step's result, which is the method's answer so far.
    answer: Point,
    /// The steps of this run, and of all runs.
    run: usize,
    total: usize,
    /// The length of this run's first step, and of the last that was measured.
    lengths: [f64; 2],
}

impl ConstrainedFlow {
    /// Starts from zero.
    pub(crate) fn new(node_count: usize, edges: &[FlowEdge], mut constraints: Vec<Constraint>) -> Self {
        let ends = renumbered(node_count, edges.iter().map(|edge| edge.nodes).collect());
        let mut order: Vec<(u32, u32)> = ends.iter().map(|&[first, second]| first.max(second)).zip(0..).collect();
        order.sort_unstable();
        let mut places = vec![0; edges.len()];
        (0..).zip(&order).for_each(|(place, &(_, edge))| places[edge as usize] = place);
        constraints.iter_mut().flatten().for_each(|(edge, _)| *edge = places[*edge as usize]);
        let edges: Vec<FlowEdge> =
            order.iter().map(|&(_, edge)| FlowEdge { nodes: ends[edge as usize], ..edges[edge as usize] }).collect();

        let zero = Point { flows: vec![0.0; edges.len()], multipliers: vec![0.0; node_count + constraints.len()] };
        let mut steps = Point { flows: vec![2.0; edges.len()], ..zero.clone() };
        for edge in &edges {
            edge.nodes.iter().for_each(|&node| steps.multipliers[node as usize] += edge.capacity);
        }
        for (sum, constraint) in steps.multipliers[node_count..].iter_mut().zip(&constraints) {
            for &(edge, coefficient) in constraint {
                *sum += coefficient.abs() * edges[edge as usize].capacity;
                steps.flows[edge as usize] += coefficient.abs();
            }
        }
        steps.flows.iter_mut().zip(&edges).for_each(|(step, edge)| *step = edge.capacity / *step);
        steps.multipliers.iter_mut().filter(|sum| **sum > 0.0).for_each(|sum| *sum = sum.recip());
        let (point, anchor, answer) = (zero.clone(), zero.clone(), zero);

        Self {
            node_count,
            edges,
            constraints,
            places,
            steps,
            balance: 1.0,
            point,
            anchor,
            answer,
            run: 0,
            total: 0,
            lengths: [0.0; 2],
        }
    }

    /// Takes some steps, and tells their work.
    pub(crate) fn advance(&mut self, deadline: Deadline) -> Result<Work, OutOfTime> {
        let imbalances = self.imbalances(&self.point.flows);
        let mut room = Room { reflected: imbalances.clone(), imbalances, shares: vec![0.0; self.edges.len()] };
        for _ in 1..STRIDE {
            deadline.check()?;
            if self.run == 0 {
                self.lengths = [self.step::<true>(&mut room); 2];
            } else {
                self.step::<false>(&mut room);
            }
        }
        let length = self.step::<true>(&mut room);
        if self.is_restart_due(length) {
            self.restart();
        }
        let terms =
            self.answer.multipliers.len() + self.edges.len() + self.constraints.iter().map(Vec::len).sum::<usize>();
        Ok(WORK_PER_TERM * (STRIDE * terms) as Work)
    }

    /// The flow on an edge, from its first node to its second.
    pub(crate) fn flow(&self, edge: u32) -> f64 {
        self.answer.flows[self.places[edge as usize] as usize]
    }

    /// How far the flow is from balanced, summed over the nodes and the constraints.
    pub(crate) fn imbalance(&self) -> f64 {
        self.imbalances(&self.answer.flows).into_iter().map(f64::abs).sum()
    }

    pub(crate) fn tensions(&self) -> Vec<f64> {
        self.tensions_under(&self.answer.multipliers)
    }

    /// The tensions under the nearest whole multipliers. If the gains and the constraints' multipliers are whole, and the
    /// answer is optimal, so are these.
    pub(crate) fn whole_tensions(&self) -> Vec<f64> {
        let (of_nodes, of_constraints) = self.answer.multipliers.split_at(self.node_count);
        let of_nodes = of_nodes.iter().map(|multiplier| (multiplier - THRESHOLD).ceil());
        self.tensions_under(
            &of_nodes.chain(of_constraints.iter().map(|multiplier| multiplier.round())).collect::<Vec<_>>(),
        )
    }

    /// What flows out of each node, and then the value of each constraint.
    fn imbalances(&self, flows: &[f64]) -> Vec<f64> {
        let mut imbalances = vec![0.0; self.answer.multipliers.len()];
        for (edge, flow) in self.edges.iter().zip(flows) {
            imbalances[edge.nodes[0] as usize] += flow;
            imbalances[edge.nodes[1] as usize] -= flow;
        }
        self.evaluate_constraints(flows, &mut imbalances);
        imbalances
    }

    fn evaluate_constraints(&self, flows: &[f64], imbalances: &mut [f64]) {
        for (imbalance, constraint) in imbalances[self.node_count..].iter_mut().zip(&self.constraints) {
            *imbalance = constraint.iter().map(|&(edge, coefficient)| coefficient * flows[edge as usize]).sum();
        }
    }

    fn tensions_under(&self, multipliers: &[f64]) -> Vec<f64> {
        let across = |&FlowEdge { nodes: [first, second], gain, .. }: &FlowEdge| {
            gain + multipliers[first as usize] - multipliers[second as usize]
        };
        let mut tensions: Vec<f64> = self.edges.iter().map(across).collect();
        self.add_constraints(multipliers, &mut tensions);
        self.places.iter().map(|&place| tensions[place as usize]).collect()
    }

    fn add_constraints(&self, multipliers: &[f64], tensions: &mut [f64]) {
        for (constraint, multiplier) in self.constraints.iter().zip(&multipliers[self.node_count..]) {
            constraint.iter().for_each(|&(edge, coefficient)| tensions[edge as usize] += multiplier * coefficient);
        }
    }

    /// One step of PDHG, reflected and drawn back towards the anchor. If it `REPORTS`, it sets the answer and gives its length.
    fn step<const REPORTS: bool>(&mut self, room: &mut Room) -> f64 {
        let Room { imbalances, reflected, shares } = room;
        (self.run, self.total) = (self.run + 1, self.total + 1);
        let (anchoring, mut length) = (1.0 / (self.run + 1) as f64, 0.0);
        let (shortening, count) = (self.balance.recip(), imbalances.len());
        let (points, anchors) = (&mut self.point.multipliers[..count], &self.anchor.multipliers[..count]);
        let (sizes, reflected) = (&self.steps.multipliers[..count], &mut reflected[..count]);
        for at in 0..count {
            let imbalance = std::mem::take(&mut imbalances[at]);
            let change = -shortening * sizes[at] * imbalance;
            if REPORTS {
                self.answer.multipliers[at] = points[at] + change;
                length -= change * imbalance;
            }
            reflected[at] = points[at] + 2.0 * change;
            points[at] = reflected[at] + anchoring * (anchors[at] - reflected[at]);
        }
        self.add_constraints(reflected, shares);
        let count = self.edges.len();
        let (flows, anchors) = (&mut self.point.flows[..count], &self.anchor.flows[..count]);
        let (sizes, shares) = (&self.steps.flows[..count], &mut shares[..count]);
        for (at, &FlowEdge { nodes, capacity, gain }) in self.edges.iter().enumerate() {
            let [first, second] = nodes.map(|node| node as usize);
            let tension = gain + std::mem::take(&mut shares[at]) + reflected[first] - reflected[second];
            let (flow, size) = (flows[at], self.balance * sizes[at]);
            let free = flow + size * tension;
            let next = if free > capacity { capacity } else { free };
            let next = if next < -capacity { -capacity } else { next };
            if REPORTS {
                self.answer.flows[at] = next;
                length += (next - flow).powi(2) / size.max(f64::MIN_POSITIVE);
            }
            let beyond = 2.0 * next - flow;
            let flow = beyond + anchoring * (anchors[at] - beyond);
            flows[at] = flow;
            imbalances[first] += flow;
            imbalances[second] -= flow;
        }
        self.evaluate_constraints(&self.point.flows, imbalances);
        length.sqrt()
    }

    fn is_restart_due(&mut self, length: f64) -> bool {
        let [first, last] = self.lengths;
        self.lengths[1] = length;
        length <= ENOUGH_DECAY * first
            || length <= SOME_DECAY * first && length > last
            || self.run as f64 >= LONGEST_RUN * self.total as f64
    }

    /// Begins a run at the answer. The balance moves half way to that at which flows and multipliers have come equally far.
    fn restart(&mut self) {
        let distance = |new: &[f64], old: &[f64], sizes: &[f64]| {
            let terms = new.iter().zip(old).zip(sizes).filter(|(_, size)| **size > 0.0);
            terms.map(|((new, old), size)| (new - old).powi(2) / size).sum::<f64>().sqrt()
        };
        let Self { answer, anchor, steps, .. } = self;
        let ratio = distance(&answer.flows, &anchor.flows, &steps.flows)
            / distance(&answer.multipliers, &anchor.multipliers, &steps.multipliers);
        if ratio.is_normal() {
            self.balance = (self.balance * ratio).sqrt();
        }
        self.anchor.clone_from(&self.answer);
        self.point.clone_from(&self.answer);
        self.run = 0;
    }
}

/// What one step hands to the next.
struct Room {
    /// Those of the present point.
    imbalances: Vec<f64>,
    /// The multipliers, moved twice as far as a plain step would.
    reflected: Vec<f64>,
    /// The constraints' share of each tension, which is zero between steps.
    shares: Vec<f64>,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::brute_force::seeded;

    const NODES: u32 = 6;

    /// A balanced flow that gains as much as the tensions cost proves both optimal.
    #[test]
    fn the_flow_is_balanced_and_gains_as_much_as_the_tensions_cost() {
        for mut rng in seeded(40) {
            let edge = |_| FlowEdge {
                nodes: [rng.u32(..NODES), rng.u32(..NODES)],
                capacity: rng.u8(..4).into(),
                gain: rng.i8(-2..=2).into(),
            };
            let edges: Vec<FlowEdge> = (0..16).map(edge).collect();
            let constraint = |_| (0..3).map(|_| (rng.u32(..16), rng.i8(-2..=2).into())).collect();
            let constraints: Vec<Constraint> = (0..2).map(constraint).collect();
            let mut problem = ConstrainedFlow::new(NODES as usize, &edges, constraints.clone());
            for _ in 0..100 {
                problem.advance(Deadline::NEVER).unwrap();
            }
            let sum =
                |term: &dyn Fn(u32, &FlowEdge) -> f64| (0..).zip(&edges).map(|(at, edge)| term(at, edge)).sum::<f64>();
            assert!((0..).zip(&edges).all(|(at, edge)| problem.flow(at).abs() <= edge.capacity));
            for node in 0..NODES {
                let sign = |edge: &FlowEdge| f64::from(edge.nodes[0] == node) - f64::from(edge.nodes[1] == node);
                assert!(sum(&|at, edge| sign(edge) * problem.flow(at)).abs() < 1e-7);
            }
            for constraint in &constraints {
                assert!(constraint.iter().map(|&(edge, by)| by * problem.flow(edge)).sum::<f64>().abs() < 1e-7);
            }
            let tensions = problem.tensions();
            let cost = sum(&|at, edge| tensions[at as usize].abs() * edge.capacity);
            assert!((cost - sum(&|at, edge| edge.gain * problem.flow(at))).abs() < 1e-6);
        }
    }
}
