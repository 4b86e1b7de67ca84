//! Shortest paths and negative cycles, which solve or price the edge loss of loops.

use rustc_hash::FxHashMap;

use super::{Arc, Graph, Labels, Scratch};
use crate::complex::{Chain, Simplex};
use crate::exact::Rational;
use crate::program::{Program, Row};
use crate::solve::Duals;
use crate::solve::lp::pricing::ROUNDING;

/// Weights are stretched by this factor in the search for negative cycles, so that a cycle of
/// cost exactly zero never looks negative.
pub(super) const STRETCH: f64 = 1.0 + 1e-10;

/// The lightest cycle with coefficient 1 on `edge`, by Dijkstra's method from both its ends.
///
/// `potentials`, if given, receives vertex duals that fall from the edge's first end to its second
/// by the length of the path, and along no other edge by more than its weight.
pub(super) fn shortest_cycle(
    graph: &Graph,
    program: &Program,
    edge: Simplex,
    potentials: Option<&mut Duals>,
) -> Option<Chain> {
    let (last, sorted) = (program.range.end().rank(), program.weights.rise_along_edges());
    graph.with_labels(|Scratch { sides, .. }| {
        let (tail, head) = edge.ends();
        sides[0].set(tail, 0.0, None);
        sides[1].set(head, 0.0, None);
        let (mut shortest, mut meeting) = (f64::INFINITY, None);
        // How far the first side had come when the second last pruned its arcs.
        let mut pruned_at = 0.0;
        while let [Some((_, near)), Some((_, far))] = [sides[0].peek(), sides[1].peek()]
            && near + far < shortest
        {
            let side = usize::from(far < near);
            pruned_at = if side == 1 { near } else { pruned_at };
            let (from, distance) = sides[side].pop()?;
            for (arc, weight) in
                graph.arcs(from, last).filter(|(arc, _)| (from.min(arc.to), from.max(arc.to)) != (tail, head))
            {
                let reach = distance + weight;
                if reach >= shortest && sorted {
                    break;
                }
                let through = reach + sides[1 - side].distance(arc.to);
                if through < shortest {
                    (shortest, meeting) = (through, Some((side, from, arc)));
                }
                if reach < sides[side].distance(arc.to) && reach + near.max(far) < shortest {
                    sides[side].set(arc.to, reach, Some(Arc { to: from, ..arc }));
                }
            }
        }
        if let Some(potentials) = potentials.filter(|_| meeting.is_some()) {
            // Two balls, whose radii add up to the path, within which the distances are final.
            let far = sides[1].peek().map_or(f64::INFINITY, |(_, far)| far);
            let radius = pruned_at.max(shortest - far);
            for (labels, radius, sign) in [(&sides[0], radius, 1.0), (&sides[1], shortest - radius, -1.0)] {
                let inside = labels.touched.iter().filter(|&&v| labels.distance(v) < radius);
                potentials.extend(inside.filter_map(|&v| {
                    Some((Row::Facet(program.complex.find(&[v])?), sign * (radius - labels.distance(v))))
                }));
            }
        }
        // The path runs from the end of `side`, over `arc`, to the other end. The cycle needs it
        // from the head to the tail.
        let (side, from, arc) = meeting?;
        let term = |(from, arc): (u32, Arc), reversed: bool| {
            let (simplex, sign) = arc.term(from);
            (simplex, sign.negated_if(reversed != (side == 0)))
        };
        let outward = sides[side].walk_back(from).map(|step| term(step, true));
        let inward = [(from, arc)].into_iter().chain(sides[1 - side].walk_back(arc.to)).map(|step| term(step, false));
        Some(outward.chain(inward).chain([(edge, Rational::ONE)]).collect())
    })
}

/// Prices all edges at once. Given duals λ of the side rows, a cycle C is *negative* if
/// `w(C) < Σ λ_i φ_i(C)`. If there is none, this returns λ with the vertex potentials that make
/// it a feasible dual, up to [`STRETCH`]; otherwise some negative cycles.
///
/// Only arcs under a φ_i can cost less than nothing, so the search alternates between relaxing
/// those and Dijkstra's method on the rest, and never leaves their neighbourhood.
pub(super) fn potentials(graph: &Graph, program: &Program, duals: &Duals) -> Result<Duals, Vec<Chain>> {
    let mut duals: Duals = duals.iter().copied().filter(|(row, _)| matches!(row, Row::Side(_))).collect();
    let credits = credits(program, &duals);
    let noise = ROUNDING * credits.values().fold(0.0, |top, credit| credit.abs().max(top));
    let (last, weights) = (program.range.end().rank(), program.weights);
    let sorted = weights.rise_along_edges();
    let stretched = |weight: f64| STRETCH * weight + noise;
    let cost = |edge| stretched(weights.of(edge));
    let mut credited: Vec<(u32, Arc, f64)> = Vec::new();
    for (&edge, credit) in &credits {
        let ((a, b), rank) = (edge.ends(), edge.rank());
        credited.extend([(a, Arc { to: b, rank }, cost(edge) - credit), (b, Arc { to: a, rank }, cost(edge) + credit)]);
    }
    credited.sort_unstable_by_key(|&(from, arc, _)| (from, arc.to));
    graph.with_labels(|Scratch { potentials: labels, .. }| {
        loop {
            for &(from, arc, cost) in &credited {
                let reach = labels.distance(from) + cost;
                if reach < labels.distance(arc.to) {
                    labels.set(arc.to, reach, Some(Arc { to: from, ..arc }));
                }
            }
            if labels.peek().is_none() {
                let vertex =
                    |&v: &u32| program.complex.find(&[v]).map(|vertex| (Row::Facet(vertex), labels.distance(v)));
                duals.extend(labels.touched.iter().filter_map(vertex));
                return Ok(duals);
            }
            while let Some((from, distance)) = labels.pop() {
                for (arc, weight) in graph.arcs(from, last) {
                    let reach = distance + stretched(weight);
                    if reach >= 0.0 && sorted {
                        break;
                    }
                    if reach < labels.distance(arc.to) && !credits.contains_key(&arc.edge(from)) {
                        labels.set(arc.to, reach, Some(Arc { to: from, ..arc }));
                    }
                }
            }
            let cycles = cycles_of(labels);
            if !cycles.is_empty() {
                return Err(cycles);
            }
        }
    })
}

/// Σ λ_i φ_i.
fn credits(program: &Program, duals: &Duals) -> FxHashMap<Simplex, f64> {
    let mut credits = FxHashMap::default();
    for &(row, dual) in duals {
        if let Row::Side(id) = row {
            for (edge, coefficient) in program.side(id) {
                *credits.entry(*edge).or_default() += dual * coefficient.to_f64();
            }
        }
    }
    credits
}

/// The cycles that the arcs back form. Each is negative.
fn cycles_of(labels: &Labels) -> Vec<Chain> {
    let mut first_walk: FxHashMap<u32, u32> = FxHashMap::default();
    let mut cycles = Vec::new();
    for &origin in &labels.touched {
        let seen = labels.walk_back(origin).find_map(|(at, _)| match first_walk.get(&at) {
            Some(&walk) => Some((at, walk)),
            None => first_walk.insert(at, origin).and(None),
        });
        if let Some((start, _)) = seen.filter(|&(_, walk)| walk == origin) {
            let steps = labels.walk_back(start).enumerate().take_while(|&(i, (at, _))| i == 0 || at != start);
            cycles.push(steps.map(|(_, (at, arc))| Arc { to: at, ..arc }.term(arc.to)).collect());
        }
    }
    cycles
}
