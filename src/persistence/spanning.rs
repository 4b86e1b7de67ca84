//! A spanning tree of one region of the dual graph, by breadth-first search from one of its top cells.
//!
//! The search also orients the cells. The invariant is that the boundaries of a cell and of its parent cancel on the
//! facet between them.

use std::hash::Hash;

use rustc_hash::FxHashSet;

/// A cell of a spanning tree of a region, and how it is reached.
pub(crate) struct SpanningStep<K> {
    pub cell: K,
    /// Whether its coefficient is −1.
    pub opposes: bool,
    /// The place of the cell before it.
    pub before: usize,
    /// The facet between the two, and whether that is negative in the boundary of this cell's term.
    pub facet: (K, bool),
}

/// The cells that are joined to `root` across these facets. Facets and sides come with whether their sign is negative.
pub(crate) fn span<K: Copy + Eq + Hash, F: Iterator<Item = (K, bool)>, S: Iterator<Item = (K, bool)>>(
    root: K,
    facets: impl Fn(K) -> F,
    sides: impl Fn(K) -> S,
) -> Vec<SpanningStep<K>> {
    span_until(root, facets, sides, |_| false)
}

/// The nearest of those cells, up to the first that `is_last`.
pub(crate) fn span_until<K: Copy + Eq + Hash, F: Iterator<Item = (K, bool)>, S: Iterator<Item = (K, bool)>>(
    root: K,
    facets: impl Fn(K) -> F,
    sides: impl Fn(K) -> S,
    mut is_last: impl FnMut(&SpanningStep<K>) -> bool,
) -> Vec<SpanningStep<K>> {
    let mut steps = vec![SpanningStep { cell: root, opposes: false, before: 0, facet: (root, false) }];
    let (mut seen, mut before) = (FxHashSet::from_iter([root]), 0);
    while let Some(&SpanningStep { cell: own, opposes, .. }) = steps.get(before) {
        if is_last(&steps[before]) {
            steps.truncate(before + 1);
            break;
        }
        for (facet, negative) in facets(own).map(|(facet, negative)| (facet, negative == opposes)) {
            let others = sides(facet).filter(|&(cell, _)| cell != own && seen.insert(cell));
            steps.extend(others.map(|(cell, its)| SpanningStep {
                cell,
                opposes: its != negative,
                before,
                facet: (facet, negative),
            }));
        }
        before += 1;
    }
    steps
}
