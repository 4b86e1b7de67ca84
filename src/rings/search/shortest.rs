//! Guttman's rings (J. Non-Cryst. Solids 116, 145, 1990) and King's (Nature 213, 1112, 1967).
//!
//! Both are shortest paths between two neighbours of an atom, the *root*, that avoid that atom. King takes them for each
//! pair of neighbours. Guttman takes, for each neighbour, only those to the nearest of the others.
//!
//! A ring of up to 2k + 1 atoms stays within depth k of each of its atoms. So the root's ball grows in rounds, and each
//! round searches it breadth-first from the neighbours that still lack a ring. The depth of a site bounds the way back
//! from it, as in A*. The invariant is that every ring with at most `done` atoms has been listed.

use super::ball::{Ball, ROOT};
use super::found::Found;
use super::graph::Graph;
use super::paths::Dag;
use crate::error::Result;

const UNSEEN: u32 = u32::MAX;

/// What a ring must be the shortest through.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Through {
    /// One bond of the root.
    Bond,
    /// Two of them.
    Angle,
}

pub(super) struct Shortest<'a> {
    graph: &'a Graph<'a>,
    found: &'a Found<'a>,
    through: Through,
    /// How many atoms a ring may have, and how many of those may be counted.
    max_atoms: u32,
    max_size: u32,
    ball: Ball<'a>,
    /// The shortest paths from one neighbour. An edge has its arc for a label.
    paths: Dag<u32>,
    /// The site of each of their nodes, and the node of each site.
    sites: Vec<u32>,
    nodes: Vec<u32>,
}

impl<'a> Shortest<'a> {
    pub(super) fn new(
        graph: &'a Graph<'a>,
        found: &'a Found<'a>,
        through: Through,
        max_atoms: u32,
        max_size: u32,
    ) -> Self {
        let (paths, sites, nodes) = Default::default();
        Self { graph, found, through, max_atoms, max_size, ball: Ball::new(graph), paths, sites, nodes }
    }

    /// Adds the rings of the bonds or the angles at `root`.
    pub(super) fn search(&mut self, root: u32) -> Result<()> {
        self.ball.reset(root);
        self.ball.grow()?;
        // The neighbours are the sites from 1 on. A bond is searched from one end, and an angle from its first neighbour.
        let degree = self.graph.degree(root) as u32;
        let is_start = |&(site, arc): &(u32, u32)| match self.through {
            Through::Bond => arc < self.graph.reverses[arc as usize],
            Through::Angle => site < degree,
        };
        let mut open: Vec<(u32, u32)> = self.ball.arcs(ROOT).filter(is_start).collect();
        let (mut radius, mut done) = (0, 0);
        while !open.is_empty() && done < self.max_atoms {
            for _ in 0..=radius / 4 {
                if 2 * radius + 1 < self.max_atoms {
                    self.ball.grow()?;
                    radius += 1;
                }
            }
            let most =
                if self.ball.frontier().is_empty() { self.max_atoms } else { self.max_atoms.min(2 * radius + 1) };
            for start in std::mem::take(&mut open) {
                if !self.search_from(start, degree, done, most)? {
                    open.push(start);
                }
            }
            done = most;
        }
        Ok(())
    }

    /// Adds the rings with more than `done` atoms and at most `most` that leave the root by this site and its arc. Says
    /// whether no larger ring is wanted.
    fn search_from(&mut self, (start, arc): (u32, u32), degree: u32, done: u32, most: u32) -> Result<bool> {
        self.nodes.resize(self.nodes.len().max(self.ball.len()), UNSEEN);
        self.sites.drain(..).for_each(|site| self.nodes[site as usize] = UNSEEN);
        self.paths.reset(self.ball.weight(ROOT) + self.ball.weight(start));
        self.sites.push(start);
        self.nodes[start as usize] = 0;
        let (ends, mut missing) = match self.through {
            Through::Bond => (1..=degree, 1),
            Through::Angle => (start + 1..=degree, degree - start),
        };
        let mut level = 0..1;
        // A path to the next level would close a ring of this many atoms.
        for atoms in 3..=most {
            for node in level.clone() {
                for (next, step) in self.ball.arcs(self.sites[node as usize]) {
                    if next == ROOT || atoms + self.ball.depth(next) - 1 > most {
                        continue;
                    }
                    if self.nodes[next as usize] == UNSEEN {
                        self.nodes[next as usize] = self.paths.add(self.ball.weight(next));
                        self.sites.push(next);
                    }
                    if self.nodes[next as usize] >= level.end {
                        self.paths.join(node, self.nodes[next as usize], step);
                    }
                }
            }
            level = level.end..self.sites.len() as u32;
            for node in level.clone().filter(|&node| ends.contains(&self.sites[node as usize])) {
                missing = missing.saturating_sub(1);
                if atoms > done {
                    self.add_rings(arc, node)?;
                }
            }
            if missing == 0 || level.is_empty() {
                break;
            }
        }
        Ok(missing == 0)
    }

    /// Adds the rings that leave the root by the arc `first`, and come back to it from the site of this node.
    fn add_rings(&self, first: u32, node: u32) -> Result<()> {
        let out = self.graph.arcs(self.ball.atom(ROOT)).start + self.sites[node as usize] - 1;
        let mut arcs = Vec::new();
        self.paths.each_path(node, self.max_size, |labels| {
            arcs.clear();
            arcs.extend([self.graph.reverses[out as usize], first]);
            arcs.extend(labels.iter().rev());
            self.found.add(&arcs)
        })
    }
}
