//! Shortest paths, which solve the edge loss of most loops.

use super::{Arc, Graph, Room};
use crate::complex::{Chain, Simplex};
use crate::exact::Rational;
use crate::program::{Program, Row};
use crate::solve::Duals;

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
    graph.with_labels(|sides| {
        let (tail, head) = edge.ends();
        sides[0].set(tail, 0.0, None);
        sides[1].set(head, 0.0, None);
        let (mut shortest, mut meeting) = (f64::INFINITY, None);
        // How far the first side had come when the second last pruned its arcs.
        let (mut pruned_at, mut room) = (0.0, Room::default());
        while let [Some((_, near)), Some((_, far))] = [sides[0].peek(), sides[1].peek()]
            && near + far < shortest
        {
            let side = usize::from(far < near);
            pruned_at = if side == 1 { near } else { pruned_at };
            let (from, distance) = sides[side].pop()?;
            for (arc, weight) in graph
                .arcs(from, last, &mut room)
                .filter(|(arc, _)| (from.min(arc.to), from.max(arc.to)) != (tail, head))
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
