//! Union-find (a disjoint-set forest) with path halving, as in Tarjan and van Leeuwen, *Worst-case analysis of set
//! union algorithms* (1984). An operation takes amortised logarithmic time.
//!
//! Each set is a tree, and is named by its *root*. Sets are not linked by size. [`UnionFind::union`] keeps the lesser
//! root, so a set's root is always its least item. If items are numbered by birth, that is the *elder rule* of
//! persistence.
//!
//! An item may also have an *offset* from its root, in any abelian group, such as the translations of a periodic box.
//! The invariant is that each item stores its offset from its parent, so that these add up along the path to the root.

/// An abelian group. Plain sets use `()`, which takes no memory.
pub(crate) trait Offset: Copy {
    const ZERO: Self;

    fn plus(self, other: Self) -> Self;

    fn minus(self, other: Self) -> Self;
}

impl Offset for () {
    const ZERO: Self = ();

    fn plus(self, (): Self) {}

    fn minus(self, (): Self) {}
}

/// Translations of a lattice. They wrap on overflow.
impl Offset for [i64; 3] {
    const ZERO: Self = [0; 3];

    fn plus(self, other: Self) -> Self {
        [0, 1, 2].map(|at| self[at].wrapping_add(other[at]))
    }

    fn minus(self, other: Self) -> Self {
        [0, 1, 2].map(|at| self[at].wrapping_sub(other[at]))
    }
}

/// A partition of the items `0..count`, which are fewer than 2³².
pub(crate) struct UnionFind<O = ()> {
    /// Each item's parent, and its offset from that. A root is its own parent.
    links: Vec<(u32, O)>,
}

/// The roots of two sets that have just become one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Merge {
    /// The lesser, which is the root of the union.
    pub elder: usize,
    pub younger: usize,
}

impl<O: Offset> UnionFind<O> {
    /// Each item is alone in its set.
    pub(crate) fn new(count: usize) -> Self {
        Self { links: (0..count as u32).map(|item| (item, O::ZERO)).collect() }
    }

    /// The root of an item's set, and the item's offset from it.
    #[inline]
    pub(crate) fn locate(&mut self, mut item: usize) -> (usize, O) {
        let mut offset = O::ZERO;
        loop {
            let (parent, from_parent) = self.links[item];
            if parent as usize == item {
                return (item, offset);
            }
            let (grandparent, further) = self.links[parent as usize];
            self.links[item] = (grandparent, from_parent.plus(further));
            (item, offset) = (grandparent as usize, offset.plus(from_parent).plus(further));
        }
    }

    /// Puts `b` at this offset from `a`, unless they are in one set already. The root of `a` stays a root.
    pub(crate) fn attach(&mut self, a: usize, b: usize, offset: O) {
        let ((root, of_a), (other, of_b)) = (self.locate(a), self.locate(b));
        if root != other {
            self.links[other] = (root as u32, of_a.plus(offset).minus(of_b));
        }
    }
}

impl UnionFind {
    /// The root of an item's set.
    #[inline]
    pub(crate) fn find(&mut self, item: usize) -> usize {
        self.locate(item).0
    }

    /// Joins the sets of two items. `None` if they are in one set already.
    #[inline]
    pub(crate) fn union(&mut self, a: usize, b: usize) -> Option<Merge> {
        let (a, b) = (self.find(a), self.find(b));
        if a == b {
            return None;
        }
        let (elder, younger) = (a.min(b), a.max(b));
        self.links[younger].0 = elder as u32;
        Some(Merge { elder, younger })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_are_those_of_relabelling_every_item() {
        let mut rng = fastrand::Rng::with_seed(1);
        for count in 1..60 {
            let (mut sets, mut least) = (UnionFind::new(count), Vec::from_iter(0..count));
            for _ in 0..2 * count {
                let (a, b, asked) = (rng.usize(..count), rng.usize(..count), rng.usize(..count));
                let (elder, younger) = (least[a].min(least[b]), least[a].max(least[b]));
                assert_eq!(sets.union(a, b), (elder != younger).then_some(Merge { elder, younger }));
                least.iter_mut().filter(|label| **label == younger).for_each(|label| *label = elder);
                assert_eq!(sets.find(asked), least[asked]);
            }
        }
    }

    #[test]
    fn offsets_are_those_of_moving_every_item() {
        let mut rng = fastrand::Rng::with_seed(2);
        for count in 1..60 {
            let mut sets = UnionFind::new(count);
            let mut places: Vec<(usize, [i64; 3])> = (0..count).map(|item| (item, [0; 3])).collect();
            for _ in 0..2 * count {
                let (a, b, offset) = (rng.usize(..count), rng.usize(..count), [(); 3].map(|()| rng.i64(-3..=3)));
                sets.attach(a, b, offset);
                let ((root, of_a), (other, of_b)) = (places[a], places[b]);
                for place in places.iter_mut().filter(|place| place.0 == other && other != root) {
                    *place = (root, [0, 1, 2].map(|at| place.1[at] - of_b[at] + of_a[at] + offset[at]));
                }
                let asked = rng.usize(..count);
                assert_eq!(sets.locate(asked), places[asked]);
            }
        }
    }
}
