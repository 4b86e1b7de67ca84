//! The holes of twins in codimension 1.
//!
//! There a candidate is the boundary of a chain u that is constant on each region, and each twin's cocycle gives the
//! difference of u between two regions. Those pairs are the edges of a forest. Rooted at the outside, or else at the region
//! that is no twin's own, it gives each twin one region: its *hole*. A cycle *encloses* the holes on which u is not as at the root.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::complex::Simplex;
use crate::exact::{Chain, Rational};
use crate::persistence::{Bar, OUTSIDE};
use crate::solve::cuts::{CutNetwork, Difference};

const NO_TWIN: u32 = u32::MAX;

/// A twin goes by its place among the twins.
#[derive(Clone, Copy)]
struct Hole {
    region: u32,
    /// The twin whose hole is the next towards the root, if that is not the root itself, and the root's region.
    parent: u32,
    root: u32,
    /// Whether the twin's cocycle is u on the parent less u on the hole, and not the other way round.
    is_negative: bool,
    /// Where the hole is in the preorder of the forest, and how many holes its subtree has.
    start: u32,
    size: u32,
    /// How many holes are on the way to the root, with this one.
    depth: u32,
}

pub(crate) struct Holes {
    holes: Vec<Hole>,
    preorder: Vec<u32>,
}

impl Holes {
    /// `None` unless each cocycle is whole, and the plain difference of two regions.
    pub(super) fn of(network: &dyn CutNetwork, twins: &[Bar], last: Simplex) -> Option<Self> {
        let difference = |bar: &Bar| {
            let cocycle = bar.cocycle.up_to(last);
            let is_plain =
                |found: &Difference| found.factor.is_unit() && cocycle.iter().all(|(_, value)| value.is_integer());
            network.difference(cocycle).filter(is_plain)
        };
        let differences: Vec<Difference> = twins.par_iter().with_min_len(64).map(difference).collect::<Option<_>>()?;
        let mut twins_at = FxHashMap::<u32, Vec<u32>>::default();
        for (twin, difference) in (0..).zip(&differences) {
            difference.regions.into_iter().for_each(|region| twins_at.entry(region).or_default().push(twin));
        }
        let mut own: Vec<u32> = twins.iter().filter_map(|bar| network.region_of_cell(bar.death?)).collect();
        own.sort_unstable();
        let mut roots: Vec<u32> = twins_at.keys().copied().collect();
        roots.sort_unstable_by_key(|region| (*region != OUTSIDE, own.binary_search(region).is_ok(), *region));

        let (mut holes, mut preorder) = (vec![None::<Hole>; twins.len()], Vec::new());
        for root in roots {
            let mut open: Vec<_> =
                twins_at.remove(&root).into_iter().flatten().map(|twin| (twin, NO_TWIN, root)).collect();
            while let Some((twin, parent, parent_region)) = open.pop() {
                let Difference { regions: [first, second], ref factor } = differences[twin as usize];
                let region = if first == parent_region { second } else { first };
                let (is_negative, start) = (factor.is_negative() == (region == first), preorder.len() as u32);
                let depth = if parent == NO_TWIN { 1 } else { holes[parent as usize]?.depth + 1 };
                holes[twin as usize] = Some(Hole { region, parent, root, is_negative, start, size: 1, depth });
                preorder.push(twin);
                // A region that is met twice would close a cycle, which independent cocycles do not.
                let children = twins_at.remove(&region)?.into_iter().filter(|&child| child != twin);
                open.extend(children.map(|child| (child, twin, region)));
            }
        }
        let mut holes: Vec<Hole> = holes.into_iter().collect::<Option<_>>()?;
        for &twin in preorder.iter().rev() {
            let Hole { parent, size, .. } = holes[twin as usize];
            if parent != NO_TWIN {
                holes[parent as usize].size += size;
            }
        }
        Some(Self { holes, preorder })
    }

    /// u on each hole, less u on its root, for a cycle that gives the twins' cocycles these values.
    pub(super) fn enclosed(&self, values: &Chain<u32>) -> Chain<u32> {
        let ends = |(twin, value): &(u32, Rational)| {
            let Hole { is_negative, start, size, .. } = self.holes[*twin as usize];
            [(start, value.negated_if(is_negative)), (start + size, value.negated_if(!is_negative))]
        };
        let changes: Chain<u32> = values.iter().flat_map(ends).collect();
        let (mut level, mut terms) = (Rational::ZERO, Vec::new());
        for pair in changes.terms().windows(2) {
            level += &pair[0].1;
            if !level.is_zero() {
                let twins = &self.preorder[pair[0].0 as usize..pair[1].0 as usize];
                terms.extend(twins.iter().map(|&twin| (twin, level.clone())));
            }
        }
        terms.into_iter().collect()
    }

    /// The combination of the twins' cocycles that gives a cycle what this functional gives its enclosed holes.
    pub(super) fn combination(&self, functional: &Chain<u32>) -> Chain<u32> {
        let mut terms = Vec::new();
        for &(mut twin, ref factor) in functional {
            while twin != NO_TWIN {
                let hole = self.holes[twin as usize];
                terms.push((twin, factor.negated_if(hole.is_negative)));
                twin = hole.parent;
            }
        }
        terms.into_iter().collect()
    }

    /// How many terms that combination has at most.
    pub(super) fn combination_size(&self, functional: &Chain<u32>) -> usize {
        functional.keys().map(|twin| self.holes[twin as usize].depth as usize).sum()
    }

    /// The two regions whose difference a functional is, if it is one. The first is the hole of `twin`, on which it is 1.
    pub(crate) fn terminals(&self, functional: &Chain<u32>, twin: u32) -> Option<[u32; 2]> {
        let own = self.holes[twin as usize];
        match functional.terms() {
            [_] => Some([own.region, own.root]),
            [(a, first), (b, second)] if (first + second).is_zero() => {
                let other = self.holes[(a + b - twin) as usize];
                if other.root == own.root { Some([own.region, other.region]) } else { None }
            }
            _ => None,
        }
    }

    /// The region at the root of a twin's tree.
    pub(crate) fn root(&self, twin: u32) -> u32 {
        self.holes[twin as usize].root
    }
}
