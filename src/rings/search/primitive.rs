//! Primitive rings, which Franzblau calls shortest-path rings (Phys. Rev. B 44, 4925, 1991), and graph theory isometric
//! cycles: no two of their atoms are nearer through the graph than round the ring.
//!
//! The atoms are put in an order, and a ring is sought only from its first atom, the *root*. A ring of 2k or 2k + 1 atoms
//! is then two shortest paths from the root to depth k, which end at one site or at the two ends of a bond. It is
//! primitive exactly if every two opposite sites are at distance k. So the search walks one path outward and the other
//! inward at the same time, through pairs at that distance, and the rings are the paths of such pairs. No pair is tested
//! twice, and no ring is built that is not primitive. A shortcut between opposite sites stays within depth k, so all
//! distances are taken in the root's ball.
//!
//! Most pairs are ruled out without a search. The root's neighbours are the *branches*, and each site carries its
//! distance from all of them as two masks of bits.

use std::ops::{Range, RangeInclusive};

use rustc_hash::FxHashMap;

use super::ball::{Ball, ROOT};
use super::distances::{Distances, Marks};
use super::found::Found;
use super::graph::Graph;
use super::paths::Dag;
use crate::error::Result;

/// A set of branches, with a bit for each.
type Branches = u64;

/// The bit that all branches past the 63rd share. Nothing is known of the distances from them.
const OTHERS: Branches = 1 << 63;

/// How a site lies to the branches. A path is *open* if it is a shortest path from the root through no earlier atom.
#[derive(Clone, Copy, Default)]
struct Bearing {
    /// The branches that are nearer to it than the root is.
    nearer: Branches,
    /// Those that are no farther from it than the root is. The shortest way from any other leads through the root.
    no_farther: Branches,
    /// Those with which an open path to it begins.
    open: Branches,
    /// Those that are beyond the root as seen from the site before it, on some open path.
    beyond: Branches,
}

/// The two ends at depth k of the paths that make up some rings, and the arc between them unless they are one site.
#[derive(Clone, Copy)]
struct Top {
    outward: u32,
    inward: u32,
    arc: Option<u32>,
    /// The branches with which the outward path may begin.
    firsts: Branches,
}

pub(super) struct Primitive<'a> {
    graph: &'a Graph<'a>,
    found: &'a Found<'a>,
    /// How many atoms a ring may have, and how many of those may be counted.
    atoms: RangeInclusive<u32>,
    max_size: u32,
    ball: Ball<'a>,
    /// By site.
    bearings: Vec<Bearing>,
    /// The open paths, with a node for each site. An edge has its arc for a label.
    open: Dag<u32>,
    /// The walks through pairs of opposite sites. An edge has an arc of each path, both pointing away from the root.
    pairs: Dag<[u32; 2]>,
    distances: Distances,
    /// The sites on an open path to the outward end of the top have the latest mark.
    ancestors: Marks,
}

impl<'a> Primitive<'a> {
    pub(super) fn new(graph: &'a Graph<'a>, found: &'a Found<'a>, atoms: RangeInclusive<u32>, max_size: u32) -> Self {
        let (bearings, open, pairs, distances, ancestors) = Default::default();
        Self { graph, found, atoms, max_size, ball: Ball::new(graph), bearings, open, pairs, distances, ancestors }
    }

    /// An atom's place in the order. Those with two bonds come last, so that hardly any ring starts at one. The others
    /// are shuffled, which soon blocks all open paths from a late root.
    fn place(&self, atom: u32) -> (bool, u32) {
        (self.graph.degree(atom) == 2, atom.wrapping_mul(0x9e37_79b9))
    }

    /// Adds the rings whose first atom is `root`.
    pub(super) fn search(&mut self, root: u32) -> Result<()> {
        self.ball.reset(root);
        self.open.reset(self.graph.weight(root));
        self.bearings.clear();
        self.bearings.push(Bearing::default());
        for depth in 0..self.atoms.end().div_ceil(2) {
            let level = self.ball.frontier();
            if depth > 0 && !self.may_close_beyond(level.clone()) {
                break;
            }
            self.ball.grow()?;
            self.take_bearings(level.clone());
            if self.atoms.contains(&(2 * depth + 1)) {
                self.odd_rings(level, depth)?;
            }
            if self.atoms.contains(&(2 * depth + 2)) {
                self.even_rings(self.ball.frontier(), depth + 1)?;
            }
        }
        Ok(())
    }

    /// Whether two open paths reach this level by different branches, and are not too heavy for a ring.
    fn may_close_beyond(&self, level: Range<u32>) -> bool {
        let branches = level.clone().fold(0, |branches, site| branches | self.bearings[site as usize].open);
        let least = level.map(|site| self.open.least(site)).min().unwrap_or(0);
        without_last(branches) != 0 && 2 * least - self.ball.weight(ROOT) <= self.max_size
    }

    /// Completes the bearings of a level whose neighbours are now known, and passes them on to the frontier.
    fn take_bearings(&mut self, level: Range<u32>) {
        let first = self.place(self.ball.atom(ROOT));
        self.bearings.resize(self.ball.len(), Bearing::default());
        for site in self.ball.frontier() {
            self.open.add(self.ball.weight(site));
        }
        if level.start == ROOT {
            let mut branch: Branches = 1;
            for (site, arc) in self.ball.arcs(ROOT) {
                if self.place(self.ball.atom(site)) >= first {
                    let known = branch & !OTHERS;
                    self.bearings[site as usize] =
                        Bearing { nearer: known, no_farther: known, open: branch, beyond: !0 };
                    self.open.join(ROOT, site, arc);
                    branch = (branch << 1).max(branch);
                }
            }
            return;
        }
        for site in level.clone() {
            let mut own = self.bearings[site as usize];
            for &sibling in self.ball.neighbours(site).iter().filter(|other| level.contains(other)) {
                own.no_farther |= self.bearings[sibling as usize].nearer;
            }
            self.bearings[site as usize] = own;
            for (child, arc) in self.ball.arcs(site).filter(|&(other, _)| other >= level.end) {
                let is_open = own.open != 0 && self.place(self.ball.atom(child)) >= first;
                let bearing = &mut self.bearings[child as usize];
                bearing.nearer |= own.nearer;
                bearing.no_farther |= own.no_farther;
                if is_open {
                    bearing.open |= own.open;
                    bearing.beyond |= !own.no_farther;
                    self.open.join(site, child, arc);
                }
            }
        }
    }

    /// The rings whose two paths end at one site of this level.
    fn even_rings(&mut self, level: Range<u32>, depth: u32) -> Result<()> {
        self.distances.start(depth);
        for site in level {
            // Both paths begin with one of these branches. The outward one takes the lesser.
            let Bearing { open, beyond, .. } = self.bearings[site as usize];
            let firsts = without_last(open & beyond);
            if firsts != 0 {
                self.close(Top { outward: site, inward: site, arc: None, firsts }, depth)?;
            }
        }
        Ok(())
    }

    /// The rings whose two paths end at a bond within this level.
    fn odd_rings(&mut self, level: Range<u32>, depth: u32) -> Result<()> {
        self.distances.start(depth);
        let facing = |own: u32, other: u32| {
            let [own, other] = [own, other].map(|site| &self.bearings[site as usize]);
            own.open & !other.nearer & other.beyond
        };
        let mut tops = Vec::new();
        for outward in level.clone().filter(|&site| self.bearings[site as usize].open != 0) {
            for (inward, arc) in self.ball.arcs(outward).filter(|(other, _)| (outward..level.end).contains(other)) {
                let firsts = facing(outward, inward);
                if firsts != 0 && facing(inward, outward) != 0 {
                    tops.push(Top { outward, inward, arc: Some(arc), firsts });
                }
            }
        }
        tops.into_iter().try_for_each(|top| self.close(top, depth))
    }

    /// Adds the rings with this top.
    fn close(&mut self, top: Top, depth: u32) -> Result<()> {
        // The two paths both count the root, and may both count the top.
        let twice = self.ball.weight(ROOT) + if top.arc.is_none() { self.ball.weight(top.outward) } else { 0 };
        let budget = self.max_size + twice;
        if self.open.least(top.outward) + self.open.least(top.inward) > budget {
            return Ok(());
        }
        self.mark_ancestors(top.outward);
        let Some(end) = self.walk_pairs(top, depth) else { return Ok(()) };
        let mut arcs = Vec::new();
        self.pairs.each_path(end, budget, |labels| {
            arcs.clear();
            arcs.extend(labels.iter().rev().map(|&[outward, _]| outward).chain(top.arc));
            arcs.extend(labels.iter().rev().map(|&[_, inward]| self.graph.reverses[inward as usize]));
            self.found.add(&arcs)
        })
    }

    fn mark_ancestors(&mut self, site: u32) {
        self.ancestors.renew(self.ball.len());
        self.ancestors.set(site);
        let mut stack = vec![site];
        while let Some(site) = stack.pop() {
            stack.extend(self.open.entering(site).map(|(parent, _)| parent).filter(|&it| self.ancestors.set(it)));
        }
    }

    /// Fills `pairs` with the walks from the root and the top's inward end. Gives the node of its outward end and the
    /// root, if one gets there.
    fn walk_pairs(&mut self, top: Top, depth: u32) -> Option<u32> {
        let Self { graph, ball, bearings, open, pairs, distances, ancestors, .. } = self;
        let bearing = |site: u32| &bearings[site as usize];
        let mut are_opposite = |a: u32, b: u32| {
            // A shortcut leaves a ring at an atom with three bonds or more, and the test of that atom finds it.
            let is_implied = [a, b].iter().all(|&it| graph.degree(ball.atom(it)) == 2 && bearing(it).open < OTHERS);
            is_implied || distances.are_far(ball, a, b)
        };
        let are_across = |a: u32, b: u32| bearing(a).open & !bearing(b).no_farther != 0;
        pairs.reset(ball.weight(ROOT) + ball.weight(top.inward));
        let (mut layer, mut nodes) = (vec![(ROOT, top.inward, 0)], FxHashMap::default());
        for step in 1..=depth {
            for (outer, inner, from) in std::mem::take(&mut layer) {
                for (next, outward_arc) in ball.arcs(outer) {
                    let is_on_path = ball.depth(next) == step && ancestors.has(next);
                    if !is_on_path || bearing(next).open & top.firsts == 0 {
                        continue;
                    }
                    for (parent, inward_arc) in open.entering(inner) {
                        let is_sound = step == depth
                            || are_across(next, parent) && are_across(parent, next) && are_opposite(next, parent);
                        // In a ring of odd length, a site has two opposites.
                        if !is_sound || top.arc.is_some() && !are_opposite(next, inner) {
                            continue;
                        }
                        let to = *nodes.entry((next, parent)).or_insert_with(|| {
                            let node = pairs.add(ball.weight(next) + ball.weight(parent));
                            layer.push((next, parent, node));
                            node
                        });
                        pairs.join(from, to, [outward_arc, inward_arc]);
                    }
                }
            }
        }
        layer.first().map(|&(.., node)| node)
    }
}

/// The branches that have a later one in the set. Any of those that share a bit may have.
fn without_last(branches: Branches) -> Branches {
    if branches == 0 || branches >= OTHERS { branches } else { branches ^ (1 << branches.ilog2()) }
}
