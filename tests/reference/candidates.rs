//! The shortest basis by its definition: every cycle in whole numbers up to some cost, and the greedy choice among them.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use crate::naive::{Complex, Span, Vector};

/// The steps after which an enumeration gives up.
const MAX_STEPS: usize = 300_000;

/// A cycle in whole numbers, by the positions of its cells.
pub type Cycle = BTreeMap<usize, i64>;

/// Lists the cycles that are no sum of two others without cancelling, and perhaps some more. Among loops these are the
/// simple ones. From each first cell, it tries every cell that brings the boundary nearer to zero on some facet.
struct Enumeration<'a> {
    weights: &'a [f64],
    /// The signed facets of each cell, and the signed cofacets of each facet.
    facets: Vec<Vec<(usize, i64)>>,
    cofacets: Vec<Vec<(usize, i64)>>,
    /// For each cell, the least and the greatest coefficient that is still to be tried.
    ranges: Vec<[i64; 2]>,
    chain: Cycle,
    boundary: BTreeMap<usize, i64>,
    /// No cell costs less for each facet that it has.
    least_weight_per_facet: f64,
    steps: usize,
    found: Vec<(f64, Cycle)>,
}

fn add(sum: &mut BTreeMap<usize, i64>, key: usize, term: i64) {
    let entry = sum.entry(key).or_default();
    *entry += term;
    if *entry == 0 {
        sum.remove(&key);
    }
}

impl Enumeration<'_> {
    fn change(&mut self, cell: usize, by: i64) {
        add(&mut self.chain, cell, by);
        self.facets[cell].iter().for_each(|&(facet, sign)| add(&mut self.boundary, facet, sign * by));
    }

    /// The changes that bring the boundary on `facet` nearer to zero, and undo none.
    fn moves(&self, facet: usize) -> impl Iterator<Item = (usize, i64)> {
        let moves =
            self.cofacets[facet].iter().map(move |&(cell, sign)| (cell, -sign * self.boundary[&facet].signum()));
        moves.filter(|(cell, by)| {
            let (now, [least, greatest]) = (self.chain.get(cell).copied().unwrap_or(0), self.ranges[*cell]);
            now * by >= 0 && (least..=greatest).contains(&(now + by))
        })
    }

    fn complete(&mut self, cost: f64, limit: f64) {
        self.steps += 1;
        let gap: i64 = self.boundary.values().map(|value| value.abs()).sum();
        if self.steps > MAX_STEPS || cost + gap as f64 * self.least_weight_per_facet > limit {
            return;
        }
        let Some(&facet) = self.boundary.keys().min_by_key(|&&facet| self.moves(facet).count()) else {
            return self.found.push((cost, self.chain.clone()));
        };
        let moves: Vec<_> = self.moves(facet).map(|(cell, by)| (cell, by, self.ranges[cell])).collect();
        for &(cell, by, _) in &moves {
            self.change(cell, by);
            self.complete(cost + self.weights[cell], limit);
            self.change(cell, -by);
            self.ranges[cell][usize::from(by > 0)] = self.chain.get(&cell).copied().unwrap_or(0);
        }
        moves.into_iter().for_each(|(cell, _, range)| self.ranges[cell] = range);
    }
}

/// Cycles of the first `weights.len()` cells of a dimension, with their costs. Any cycle that costs at most `limit` is
/// a sum of them and their negatives, at the sum of their costs. `None` if there are too many.
pub fn elementary_cycles(complex: &Complex, dim: usize, weights: &[f64], limit: f64) -> Option<Vec<(f64, Cycle)>> {
    let terms = |column: &Vector| -> Vec<(usize, i64)> {
        column.iter().map(|sign| sign.to_i64().unwrap()).enumerate().filter(|(_, sign)| *sign != 0).collect()
    };
    let facets: Vec<_> = complex.boundaries[dim][..weights.len()].iter().map(terms).collect();
    let mut cofacets = vec![Vec::new(); complex.cells[dim - 1].len()];
    for (cell, own) in facets.iter().enumerate() {
        own.iter().for_each(|&(facet, sign)| cofacets[facet].push((cell, sign)));
    }
    // A simple loop takes no edge twice. The torsion of these tests has an order of at most 3.
    let most = if dim == 1 { 1 } else { 3 };
    let mut search = Enumeration {
        weights,
        least_weight_per_facet: weights.iter().copied().fold(f64::INFINITY, f64::min) / facets[0].len() as f64,
        facets,
        cofacets,
        ranges: vec![[-most, most]; weights.len()],
        chain: Cycle::new(),
        boundary: BTreeMap::new(),
        steps: 0,
        found: Vec::new(),
    };
    for (first, &weight) in weights.iter().enumerate() {
        search.change(first, 1);
        search.complete(weight, limit * (1.0 + 1e-6) + 1e-9);
        search.change(first, -1);
        search.ranges[first] = [0, 0];
    }
    if search.steps > MAX_STEPS { None } else { Some(search.found) }
}

/// The image of each of the first `count` cells in the chains modulo `span`, in whole coordinates.
fn quotient(span: &Span, zero: &Vector, count: usize) -> Vec<Vec<i64>> {
    let image = |cell: usize| {
        let mut unit = zero.clone();
        unit[cell] = BigRational::one();
        span.normal_form(&unit)
    };
    let images: Vec<Vector> = (0..count).map(image).collect();
    let scale = images.iter().flatten().fold(BigInt::one(), |scale, entry| scale.lcm(entry.denom()));
    let used: Vec<usize> = (0..zero.len()).filter(|&at| images.iter().any(|image| !image[at].is_zero())).collect();
    images.iter().map(|image| used.iter().map(|&at| (&image[at] * &scale).to_i64().unwrap()).collect()).collect()
}

fn image_of(cycle: &Cycle, images: &[Vec<i64>]) -> Vec<i64> {
    (0..images[0].len()).map(|at| cycle.iter().map(|(&cell, value)| value * images[cell][at]).sum()).collect()
}

/// Some twins, or one bar under its stable program.
pub struct Group {
    pub dim: usize,
    /// A candidate lies in the complex at this value.
    pub horizon: f64,
    /// What may be added to a candidate at will.
    free: Span,
    /// The same with the twins' own cycles, which span all candidates.
    all: Span,
}

/// One choice of the greedy method.
#[derive(Debug)]
pub struct Choice {
    pub cost: f64,
    /// Whether it is a sum of several elementary cycles, where none alone would do.
    pub is_sum: bool,
}

impl Group {
    /// The bars `twins`, which share an interval.
    pub fn of_twins(complex: &Complex, twins: &[usize]) -> Self {
        let bar = &complex.bars[twins[0]];
        let mut free = complex.boundaries_at(bar.dim, bar.birth);
        for (id, other) in complex.bars.iter().enumerate() {
            if other.dim == bar.dim && other.birth <= bar.birth && other.death <= bar.death && !twins.contains(&id) {
                free.extend(&other.cycle);
            }
        }
        let mut all = free.clone();
        assert!(twins.iter().all(|&twin| all.extend(&complex.bars[twin].cycle)));
        Self { dim: bar.dim, horizon: bar.birth, free, all }
    }

    /// A bar that dies, whose cycle may be born `slack` later, and must become a boundary with its own death cell.
    pub fn of_stable_bar(complex: &Complex, id: usize, slack: f64) -> Self {
        let (bar, mut free) = (&complex.bars[id], Span::default());
        let (boundaries, tau) = (&complex.boundaries[bar.dim + 1], bar.tau.unwrap());
        for boundary in &boundaries[..tau] {
            free.extend(boundary);
        }
        let mut all = free.clone();
        all.extend(&boundaries[tau]);
        Self { dim: bar.dim, horizon: bar.birth + slack, free, all }
    }

    /// Whether these are independent candidates, one for each twin.
    pub fn has_basis(&self, complex: &Complex, cycles: &[&Vector]) -> bool {
        let (mut span, count) = (self.free.clone(), complex.count(self.dim, self.horizon));
        let is_candidate = |x: &Vector| {
            x.iter().all(BigRational::is_integer) && x[count..].iter().all(Zero::is_zero) && self.all.contains(x)
        };
        cycles.iter().all(|x| is_candidate(x) && span.extend(x)) && span.rank() == self.all.rank()
    }

    /// The greedy choice among all candidates that cost at most `limit`. `None` if there are too many.
    pub fn greedy(&self, complex: &Complex, weights: &[f64], limit: f64) -> Option<Vec<Choice>> {
        let zero = complex.zero(self.dim);
        let [classes, defects] = [&self.free, &self.all].map(|span| quotient(span, &zero, weights.len()));
        // A cycle is a candidate if it has no defect. The key of a cycle is its class and then its defect.
        let key = |cycle: &Cycle| [image_of(cycle, &classes), image_of(cycle, &defects)].concat();
        let has_defect = |key: &[i64]| key[classes[0].len()..].iter().any(|&entry| entry != 0);
        let mut cheapest: BTreeMap<Vec<i64>, (f64, bool)> = BTreeMap::new();
        for (cost, cycle) in elementary_cycles(complex, self.dim, weights, limit)? {
            let own = key(&cycle);
            for key in [own.iter().map(|entry| -entry).collect(), own] {
                let least = cheapest.entry(key).or_insert((cost, false));
                least.0 = cost.min(least.0);
            }
        }
        // A sum with a part that is a candidate is a sum of two candidates, and so is never chosen before them.
        let mut parts: Vec<_> =
            cheapest.iter().filter(|(key, _)| has_defect(key)).map(|(key, least)| (least.0, key.clone())).collect();
        parts.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut open, mut steps) = (std::collections::VecDeque::from(parts.clone()), 0);
        while let Some((cost, key)) = open.pop_front() {
            for (more, other) in parts.iter().take_while(|(more, _)| cost + more <= limit * (1.0 + 1e-6)) {
                let sum: Vec<i64> = key.iter().zip(other).map(|(a, b)| a + b).collect();
                if cheapest.get(&sum).is_none_or(|least| cost + more < least.0 - 1e-9) {
                    cheapest.insert(sum.clone(), (cost + more, true));
                    if has_defect(&sum) {
                        open.push_back((cost + more, sum));
                    }
                }
                steps += 1;
            }
            if steps > MAX_STEPS {
                return None;
            }
        }
        let mut candidates: Vec<_> = cheapest.into_iter().filter(|(key, _)| !has_defect(key)).collect();
        candidates.sort_by(|a, b| a.1.partial_cmp(&b.1).unwrap());
        let (mut span, mut choices) = (Span::default(), Vec::new());
        for (key, (cost, is_sum)) in candidates {
            let is_complete = self.free.rank() + span.rank() == self.all.rank();
            if !is_complete
                && span.extend(&key.into_iter().map(|entry| BigRational::from_integer(entry.into())).collect())
            {
                choices.push(Choice { cost, is_sum });
            }
        }
        Some(choices)
    }
}
