//! Persistence in codimension 1, by union-find on the [dual graph](DualGraph) in reverse filtration order. This rests
//! on Alexander duality, as in Delfinado and Edelsbrunner (1995). The result is the merge tree of that graph, which
//! Obayashi calls the persistence tree in *Volume-optimal cycle* (2018).
//!
//! Run backwards, the filtration takes facets away, and the cells on their two sides join one *region*. A region is
//! named by its last cell, its *root*. Where two regions meet, the earlier root becomes a child of the later. The facet
//! at which they meet is that child's *merge facet*, and the two are a persistence pair.
//!
//! The invariant is that a parent comes after its children in the filtration. Cells are laid out in preorder, with
//! children in the order in which they merge, so that a region is always a slice of the layout.

use crate::complex::DualGraph;

/// In place of a cell: what is beyond a facet with one cofacet. It comes after all cells.
pub(crate) const OUTSIDE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(crate) struct MergeNode {
    /// The root whose region this cell's joins, and the facet at which it does, unless it never does.
    pub parent: u32,
    pub merge_facet: Option<u32>,
    /// Where the cell is in the layout. Its descendants follow, with `size` cells in all.
    start: u32,
    size: u32,
    /// With these signs, the boundaries of any two cells cancel on their common facet.
    pub negative: bool,
}

pub(crate) struct DualMergeTree {
    /// By the place of the cell.
    pub nodes: Vec<MergeNode>,
    layout: Vec<u32>,
}

/// Union-find on the cells, which also carries their signs. It packs both in one word, as there is one for each top
/// cell of an image; [`UnionFind`](crate::graph::union_find::UnionFind) would take two.
struct SignedUnionFind {
    /// Twice a cell nearer to the head of its set, plus 1 if their signs differ. The head is the last cell.
    links: Vec<u32>,
}

impl SignedUnionFind {
    /// The head, and whether its sign differs from the cell's.
    #[inline]
    fn find(&mut self, cell: u32) -> (u32, bool) {
        let mut code = cell << 1;
        loop {
            let link = self.links[code as usize >> 1];
            if link >> 1 == code >> 1 {
                return (code >> 1, code & 1 == 1);
            }
            let further = self.links[link as usize >> 1] ^ (link & 1);
            self.links[code as usize >> 1] = further;
            code = further ^ (code & 1);
        }
    }
}

impl DualMergeTree {
    /// `None` unless the cells can be oriented.
    pub(crate) fn of(cells: &DualGraph) -> Option<Self> {
        let top = cells.top();
        let count = cells.count(top);
        let mut nodes =
            vec![MergeNode { parent: OUTSIDE, merge_facet: None, start: 0, size: 1, negative: false }; count as usize];
        let mut sets = SignedUnionFind { links: (0..count).map(|cell| cell << 1).collect() };
        // The head of a set is the root of its region until that region joins the outside.
        let mut is_open = vec![false; count as usize];
        for facet in (0..cells.count(top - 1)).rev() {
            let mut sides = cells.sides(facet).map(|(cell, negative)| {
                let (head, flipped) = sets.find(cell);
                (head, flipped != negative)
            });
            let roots = match (sides.next(), sides.next()) {
                (None, _) => continue,
                (Some((a, _)), None) => {
                    [if std::mem::replace(&mut is_open[a as usize], true) { OUTSIDE } else { a }, OUTSIDE]
                }
                (Some((a, sign)), Some((b, other))) if a == b => {
                    // The facet closes a loop of cells, which must not reverse their orientation.
                    if sign == other {
                        return None;
                    }
                    continue;
                }
                (Some((a, sign)), Some((b, other))) => {
                    let roots = [a, b].map(|head| if is_open[head as usize] { OUTSIDE } else { head });
                    sets.links[a.min(b) as usize] = a.max(b) << 1 | u32::from(sign == other);
                    is_open[a.max(b) as usize] = roots.contains(&OUTSIDE);
                    roots
                }
            };
            let (child, parent) = (roots[0].min(roots[1]), roots[0].max(roots[1]));
            if let Some(&own) = nodes.get(child as usize) {
                let start = nodes.get_mut(parent as usize).map_or(0, |parent| {
                    parent.size += own.size;
                    parent.size - own.size
                });
                nodes[child as usize] = MergeNode { parent, merge_facet: Some(facet), start, ..own };
            }
        }
        let (mut layout, mut used) = (vec![0; count as usize], 0);
        for cell in (0..count).rev() {
            let MergeNode { parent, start, size, .. } = nodes[cell as usize];
            let start = nodes.get(parent as usize).map_or(used, |parent| parent.start + start);
            used += if parent == OUTSIDE { size } else { 0 };
            (nodes[cell as usize].start, nodes[cell as usize].negative) = (start, sets.find(cell).1);
            layout[start as usize] = cell;
        }
        Some(Self { nodes, layout })
    }

    /// The region of a root, with the root first, when only the first `facets` facets are there.
    pub(crate) fn region(&self, root: u32, facets: u32) -> &[u32] {
        let MergeNode { start, size, .. } = self.nodes[root as usize];
        let (all, mut end) = (&self.layout[start as usize..][..size as usize], 1);
        while let Some(child) = all.get(end).map(|&child| &self.nodes[child as usize])
            && child.merge_facet >= Some(facets)
        {
            end += child.size as usize;
        }
        &all[..end]
    }

    /// The root of a cell's region when only the first `facets` facets are there, or the outside if that root is
    /// not among the first `cells`.
    #[inline]
    pub(crate) fn root(&self, mut cell: u32, facets: u32, cells: u32) -> u32 {
        while self.climb(&mut cell, facets, cells) {}
        cell
    }

    /// Takes one step towards that root, and tells whether there may be more.
    #[inline]
    pub(crate) fn climb(&self, cell: &mut u32, facets: u32, cells: u32) -> bool {
        let node = self.nodes[..cells as usize].get(*cell as usize);
        let goes_on = node.is_some_and(|node| node.merge_facet >= Some(facets));
        *cell = node.map_or(OUTSIDE, |node| if goes_on { node.parent } else { *cell });
        goes_on
    }

    /// How many regions there are when only the first `facets` facets are there, and each cell's. The outside is 0.
    pub(crate) fn number_regions(&self, facets: u32) -> (usize, Vec<u32>) {
        let (mut count, mut regions) = (1, vec![0; self.nodes.len()]);
        for (cell, node) in self.nodes.iter().enumerate().rev() {
            let is_root = node.merge_facet < Some(facets);
            regions[cell] = if is_root { count } else { regions.get(node.parent as usize).copied().unwrap_or(0) };
            count += u32::from(is_root);
        }
        (count as usize, regions)
    }

    /// Whether a cell has the other sign than `root`.
    #[inline]
    pub(crate) fn opposes(&self, cell: u32, root: u32) -> bool {
        self.nodes[cell as usize].negative != self.nodes[root as usize].negative
    }
}
