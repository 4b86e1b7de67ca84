//! The classes of a flag filtration, rank by rank, from a few cofacets of each simplex.
//!
//! The *lune* of a simplex e holds the vertices v for which e is the last facet of e ∗ v. So each
//! simplex comes from one lune. Two facts spare nearly all the work.
//!
//! 1. If the first cofacet of e comes from its lune, it kills e at once, and the class of e is
//!    that of the cofacet's other facets.
//! 2. If u < v are in the lune and e ∗ v is the last facet of e ∗ u ∗ v, its boundary is a sum of
//!    earlier ones, and kills nothing.
//!
//! Both follow the filtration's own order among equal values, so the pairs are exactly its pairs.

use smallvec::SmallVec;

use super::annotations::Annotations;
use super::graph::{ALL, Graph};
use super::matrix::{AnnotationId, AnnotationMatrix};
use crate::check::complex::{RankedCell, Vertices, with_apex};
use crate::check::stated::leave_if_stopped;

/// What is known of one dimension above 0.
pub(super) struct Homology<'a> {
    pub classes: AnnotationMatrix,
    pub annotations: Annotations<'a>,
    /// The bar of each generator whose bar has a length, once all are known.
    pub numbers: Vec<usize>,
}

/// A simplex of the rank in hand.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entering {
    vertices: Vertices,
    /// The vertices that lie on all its tied edges, ascending: at most two, and then `ALL`.
    /// Without one of them, the simplex is of an earlier rank.
    hinges: [u32; 2],
}

/// Fills `homology`, which is by dimension from 1. `joins` are the places of the edges that join components.
pub(super) fn sweep(mut graph: impl Graph, edges: &[[u32; 3]], joins: &[usize], homology: &mut [Homology]) {
    let mut work = Work::default();
    let (mut place, mut joins) = (0.., joins.iter().copied().peekable());
    for tied in edges.chunk_by(|a, b| a[0] == b[0]) {
        leave_if_stopped();
        graph.advance(tied);
        (work.rank, work.has_ties) = (tied[0][0], tied.len() > 1);
        let creators = tied.iter().zip(&mut place).filter(|(_, place)| joins.next_if_eq(place).is_none());
        let edge =
            |(&[_, a, b], _): (&[u32; 3], _)| Entering { vertices: Vertices::from_slice(&[a, b]), hinges: [a, b] };
        work.next.extend(creators.map(edge));
        let top = homology.len();
        for (dim, homology) in (1..).zip(homology.iter_mut()) {
            work.take_in(&mut graph, homology, dim < top);
        }
    }
}

#[derive(Default)]
struct Work {
    rank: u32,
    /// Whether more than one edge has this rank.
    has_ties: bool,
    /// The simplices of the next dimension that create a class, in order.
    next: Vec<Entering>,
    spare: Vec<Entering>,
    /// Cofacets whose boundary had a class when they were met.
    candidate_killers: Vec<(Vertices, AnnotationId)>,
}

impl Work {
    /// Adds the simplices in `next`, and fills what their cofacets fill. With `goes_on`, it leaves
    /// there the cofacets that kill nothing.
    #[inline]
    fn take_in(&mut self, graph: &mut impl Graph, homology: &mut Homology, goes_on: bool) {
        let mut simplices = std::mem::replace(&mut self.next, std::mem::take(&mut self.spare));
        for simplex in &simplices {
            let killed_at_once = self.classify(graph, homology, simplex);
            if goes_on {
                self.list_cofacets(graph, simplex, killed_at_once);
            }
        }
        if simplices.len() > 1 {
            self.next.sort_unstable();
        }
        if !self.candidate_killers.is_empty() {
            self.candidate_killers.sort_unstable_by(|a, b| a.0.cmp(&b.0));
            let rank = self.rank;
            self.candidate_killers.retain(|(vertices, class)| {
                homology.classes.fill(*class, &RankedCell::simplex(rank, vertices.clone()))
            });
            let mut killers = self.candidate_killers.drain(..).peekable();
            self.next.retain(|simplex| killers.next_if(|(killer, _)| *killer == simplex.vertices).is_none());
        }
        simplices.clear();
        self.spare = simplices;
    }

    /// Gives a simplex its class, and notes the cofacets that may kill. Tells whether its first
    /// cofacet kills it at once.
    #[inline]
    fn classify(&mut self, graph: &mut impl Graph, homology: &mut Homology, simplex: &Entering) -> bool {
        let vertices = &simplex.vertices[..];
        gather_lune(graph, simplex);
        let mut apex = graph.pop();
        let first = apex.filter(|&apex| !self.has_ties || !graph.has_apex_below(vertices, apex));
        if first.is_some() && homology.classes.is_trivial() {
            return true;
        }
        let own = match first {
            Some(first) => homology.across(vertices, first),
            None => homology.classes.create(RankedCell::simplex(self.rank, simplex.vertices.clone())),
        };
        homology.annotations.set(vertices, own);
        while let Some(vertex) = apex {
            let others = if apex == first { own } else { homology.across(vertices, vertex) };
            if others != own {
                let boundary = homology.classes.sum([own, others.negated_if(true)]);
                if boundary != AnnotationId::ZERO {
                    self.candidate_killers.push((with_apex(vertices, vertex), boundary));
                }
            }
            graph.strike(vertex, if vertex < simplex.hinges[0] { ALL } else { 0 });
            apex = graph.pop();
        }
        first.is_some()
    }

    fn list_cofacets(&mut self, graph: &mut impl Graph, simplex: &Entering, skips_first: bool) {
        gather_lune(graph, simplex);
        if skips_first {
            graph.pop();
        }
        while let Some(apex) = graph.pop() {
            let stays = |hinge: u32| {
                !self.has_ties || !simplex.vertices.iter().any(|&other| other != hinge && graph.is_tied(other, apex))
            };
            let [a, b] = simplex.hinges.map(|hinge| if hinge != ALL && stays(hinge) { hinge } else { ALL });
            self.next.push(Entering { vertices: with_apex(&simplex.vertices, apex), hinges: [a.min(b), a.max(b)] });
        }
    }
}

/// The facet of e ∗ v without x comes before e if v < x, or if it has an earlier rank: x is a
/// hinge, and no tied edge joins v to the rest.
#[inline]
fn gather_lune(graph: &mut impl Graph, simplex: &Entering) {
    let [first, second] = simplex.hinges;
    if let [a, b] = simplex.vertices[..] {
        return graph.gather(&[(a, b), (b, a)], ALL);
    }
    let cut = |&vertex: &u32| (vertex, if vertex == first { second } else { first });
    let joined_to: SmallVec<[_; 4]> = simplex.vertices.iter().map(cut).collect();
    let end = simplex.vertices.iter().find(|vertex| !simplex.hinges.contains(vertex));
    graph.gather(&joined_to, end.map_or(ALL, |&vertex| vertex));
}

impl Homology<'_> {
    /// The class of the other facets of the cofacet with `apex`, signed so that it is the
    /// simplex's own once that cofacet is in.
    #[inline]
    fn across(&mut self, vertices: &[u32], apex: u32) -> AnnotationId {
        if let [a, b] = *vertices {
            let along = |from: u32, to: u32| {
                self.annotations.get([from.min(to), from.max(to)].into_iter()).negated_if(from > to)
            };
            return self.classes.sum([along(a, apex), along(apex, b)]);
        }
        let cofacet = with_apex(vertices, apex);
        let own = vertices.iter().filter(|&&vertex| vertex < apex).count();
        let others = (0..cofacet.len()).filter(|&at| at != own);
        self.classes.sum(others.map(|at| self.annotations.of_facet(&cofacet, at).negated_if((at + own) % 2 == 0)))
    }
}
