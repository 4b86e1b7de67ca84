//! The homology classes of one dimension, as the complex grows.
//!
//! Each simplex has an *annotation*, its class: a vector over the *generators*, the simplices that have
//! created a class which is still alive. A boundary whose vector is not zero kills its youngest
//! generator g, which is then eliminated from every vector. The coefficient that a simplex had on
//! g at that moment is φ_g there: a cochain that is 1 on g, 0 on earlier simplices, and a cocycle
//! until g dies. Equal vectors are kept once (Boissonnat, Dey and Maria's *compressed annotation
//! matrix*), so most sums cancel by their ids alone.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;

use super::pair::Pair;
use crate::check::complex::RankedCell;
use crate::check::number::{Number, ONE};

/// The id of an annotation: twice the number of its vector, plus 1 for its negative. The zero vector is 0.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct AnnotationId(pub u32);

impl AnnotationId {
    pub(super) const ZERO: Self = Self(0);

    #[inline]
    pub(super) fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate && self != Self::ZERO))
    }

    fn index(self) -> usize {
        self.0 as usize / 2
    }

    fn is_negative(self) -> bool {
        self.0 % 2 == 1
    }
}

/// By ascending generator, with no zero.
type Terms = Vec<(u32, Number)>;

#[derive(Default)]
struct Vector {
    terms: Terms,
    /// The coefficient that it had at each death of a bar of positive length, by place in `dead`.
    past: Vec<(u32, Number)>,
    /// The vector that it has become equal to, and how long `dead` was then.
    merged: Option<(AnnotationId, u32)>,
}

pub(super) struct AnnotationMatrix {
    vectors: Vec<Vector>,
    /// For each vector, itself, or a later id for it.
    shortcuts: Vec<AnnotationId>,
    /// By the hash of its terms, up to sign, a vector that had them.
    known: FxHashMap<u64, AnnotationId>,
    /// For each generator, at least the vectors that have it.
    occurrences: Vec<Vec<u32>>,
    /// For each generator.
    pub pairs: Vec<Pair>,
    /// The generators of the bars of positive length that have died, in that order.
    dead: Vec<u32>,
    alive: usize,
}

impl AnnotationMatrix {
    pub(super) fn new() -> Self {
        let (vectors, shortcuts, known) = (vec![Vector::default()], vec![AnnotationId::ZERO], FxHashMap::default());
        Self { vectors, shortcuts, known, occurrences: Vec::new(), pairs: Vec::new(), dead: Vec::new(), alive: 0 }
    }

    /// Whether every vector is zero.
    pub(super) fn is_trivial(&self) -> bool {
        self.alive == 0
    }

    /// Makes a generator of a simplex that comes after all those so far.
    pub(super) fn create(&mut self, birth: RankedCell) -> AnnotationId {
        self.pairs.push(Pair { birth, death: None });
        self.occurrences.push(Vec::new());
        self.alive += 1;
        self.intern(vec![(self.pairs.len() as u32 - 1, ONE)])
    }

    /// The id that a vector has now.
    #[inline]
    fn current(&mut self, mut id: AnnotationId) -> AnnotationId {
        loop {
            let next = self.shortcuts[id.index()];
            if next.index() == id.index() {
                return id;
            }
            let further = self.shortcuts[next.index()].negated_if(next.is_negative());
            self.shortcuts[id.index()] = further;
            id = further.negated_if(id.is_negative());
        }
    }

    #[inline]
    pub(super) fn sum(&mut self, ids: impl IntoIterator<Item = AnnotationId>) -> AnnotationId {
        let mut left: SmallVec<[AnnotationId; 4]> = SmallVec::new();
        for id in ids.into_iter().filter(|&id| id != AnnotationId::ZERO) {
            let id = self.current(id);
            match left.iter().position(|&other| other == id.negated_if(true)) {
                Some(at) => drop(left.swap_remove(at)),
                None if id == AnnotationId::ZERO => {}
                None => left.push(id),
            }
        }
        if left.len() < 2 { left.first().copied().unwrap_or_default() } else { self.add_up(&left) }
    }

    fn add_up(&mut self, ids: &[AnnotationId]) -> AnnotationId {
        let add = |sum: Terms, id: &AnnotationId| {
            combine(sum, &ONE.negated_if(id.is_negative()), &self.vectors[id.index()].terms, |_| ())
        };
        let terms = ids.iter().fold(Terms::new(), add);
        self.intern(terms)
    }

    /// The id of a vector that has these terms, which is made if there is none.
    fn intern(&mut self, terms: Terms) -> AnnotationId {
        let index = self.vectors.len() as u32;
        self.duplicate_of(&terms, index).unwrap_or_else(|| {
            terms.iter().for_each(|(generator, _)| self.occurrences[*generator as usize].push(index));
            self.vectors.push(Vector { terms, ..Vector::default() });
            self.shortcuts.push(AnnotationId(2 * index));
            AnnotationId(2 * index)
        })
    }

    /// Another vector with these terms, if one is known. If not, vector `index` is noted for them.
    fn duplicate_of(&mut self, terms: &Terms, index: u32) -> Option<AnnotationId> {
        let Some((_, first)) = terms.first() else { return Some(AnnotationId::ZERO) };
        let known = self.known.entry(fingerprint(terms)).or_default();
        let other = &self.vectors[known.index()].terms;
        let flip = other.first().is_some_and(|(_, its_first)| its_first != first);
        if other.len() == terms.len() && other.iter().zip(terms).all(|(a, b)| a.0 == b.0 && a.1.negated_if(flip) == b.1)
        {
            return Some(known.negated_if(flip));
        }
        *known = AnnotationId(2 * index);
        None
    }

    /// Takes in that `boundary`, the class of the boundary of `cell`, is zero from now on. Tells
    /// whether that kills a class.
    pub(super) fn fill(&mut self, boundary: AnnotationId, cell: &RankedCell) -> bool {
        let boundary = self.current(boundary);
        let mut relation = self.vectors[boundary.index()].terms.clone();
        let Some((generator, leading)) = relation.pop() else { return false };
        let pair = &mut self.pairs[generator as usize];
        pair.death = Some(cell.clone());
        let (has_length, place) = (pair.has_length(), self.dead.len() as u32);
        if has_length {
            self.dead.push(generator);
        }
        self.alive -= 1;
        for index in std::mem::take(&mut self.occurrences[generator as usize]) {
            let vector = &mut self.vectors[index as usize];
            let Ok(at) = vector.terms.binary_search_by_key(&generator, |term| term.0) else { continue };
            self.known.remove(&fingerprint(&vector.terms));
            let (_, coefficient) = vector.terms.remove(at);
            let gains = |gained: u32| self.occurrences[gained as usize].push(index);
            let terms = combine(std::mem::take(&mut vector.terms), &coefficient.cancelling(&leading), &relation, gains);
            if has_length {
                vector.past.push((place, coefficient));
            }
            match self.duplicate_of(&terms, index) {
                Some(duplicate) => {
                    self.vectors[index as usize].merged = Some((duplicate, self.dead.len() as u32));
                    self.shortcuts[index as usize] = duplicate;
                }
                None => self.vectors[index as usize].terms = terms,
            }
        }
        true
    }

    /// The number of bars of positive length that are dead at `rank`.
    pub(super) fn dead_at(&self, rank: u32) -> u32 {
        self.dead.partition_point(|&generator| self.pairs[generator as usize].interval().2 <= rank) as u32
    }

    /// Once all is filled, calls `visit(g, φ_g)` for a simplex that got `id`, and each generator
    /// g but the first `dead` to die, which must include all that died before the simplex came.
    pub(super) fn each_value(&self, mut id: AnnotationId, mut dead: u32, mut visit: impl FnMut(u32, Number)) {
        loop {
            let (vector, negative) = (&self.vectors[id.index()], id.is_negative());
            let past = &vector.past[vector.past.partition_point(|(place, _)| *place < dead)..];
            past.iter().for_each(|(place, value)| visit(self.dead[*place as usize], value.negated_if(negative)));
            vector.terms.iter().for_each(|(generator, value)| visit(*generator, value.negated_if(negative)));
            let Some((next, then)) = vector.merged else { return };
            (id, dead) = (next.negated_if(negative), dead.max(then));
        }
    }
}

/// A hash that a vector shares with its negative.
fn fingerprint(terms: &Terms) -> u64 {
    let (mut hasher, flip) = (FxHasher::default(), terms[0].1.is_negative());
    terms.iter().for_each(|(generator, value)| (generator, value.negated_if(flip)).hash(&mut hasher));
    hasher.finish()
}

/// `terms + factor · other`. `gains` gets each generator that only `other` has.
fn combine(terms: Terms, factor: &Number, other: &Terms, mut gains: impl FnMut(u32)) -> Terms {
    let mut sum = Terms::with_capacity(terms.len() + other.len());
    let mut own = terms.into_iter().peekable();
    for (generator, value) in other {
        sum.extend(std::iter::from_fn(|| own.next_if(|term| term.0 < *generator)));
        let mut value = value.times(factor);
        match own.next_if(|term| term.0 == *generator) {
            Some((_, already)) => value = value.plus(&already),
            None => gains(*generator),
        }
        if !value.is_zero() {
            sum.push((*generator, value));
        }
    }
    sum.extend(own);
    sum
}
