//! The bonds as a periodic graph in compressed rows, without the trees that hang from it.

use std::ops::Range;

use rayon::prelude::*;

use crate::rings::link::Link;

/// A translation of the cell, with its three counts packed as one number so that translations add. Two that differ by
/// less than 2²⁰ in each count are different numbers.
pub(super) type Translation = u64;

/// The far end of a bond in one direction.
#[derive(Clone, Copy)]
pub(super) struct Head {
    pub atom: u32,
    pub translation: Translation,
}

/// Arcs are numbered in the order of their links, so the least arc of a ring leaves its least atom.
pub(super) struct Graph<'a> {
    /// Where the arcs of each atom start.
    starts: Vec<u32>,
    pub heads: Vec<Head>,
    /// For each arc, the one that goes back.
    pub reverses: Vec<u32>,
    /// For each arc, its step among all the bonds.
    pub steps: Vec<u32>,
    is_counted: &'a [bool],
}

impl<'a> Graph<'a> {
    pub(super) fn new(links: &[Link], is_counted: &'a [bool]) -> Self {
        let is_kept = in_two_core(links, is_counted.len());
        let kept = (0..2 * links.len() as u32).filter(|&step| is_kept[step as usize / 2]);
        let mut arcs: Vec<(Link, u32)> = kept.map(|step| (Link::of_step(links, step), step)).collect();
        arcs.par_sort_unstable();
        let (mut starts, mut arc_of_step) = (Vec::with_capacity(is_counted.len() + 1), vec![0; 2 * links.len()]);
        for (arc, &(link, step)) in (0..).zip(&arcs) {
            starts.resize(link.from as usize + 1, arc);
            arc_of_step[step as usize] = arc;
        }
        starts.resize(is_counted.len() + 1, arcs.len() as u32);
        let head = |&(link, _): &(Link, u32)| {
            let packed = link.image().into_iter().fold(0, |packed: i64, count| (packed << 21).wrapping_add(count));
            Head { atom: link.to, translation: packed as Translation }
        };
        Self {
            starts,
            heads: arcs.iter().map(head).collect(),
            reverses: arcs.iter().map(|&(_, step)| arc_of_step[step as usize ^ 1]).collect(),
            steps: arcs.iter().map(|&(_, step)| step).collect(),
            is_counted,
        }
    }

    pub(super) fn atom_count(&self) -> usize {
        self.is_counted.len()
    }

    /// The atoms that have bonds, in depth-first order. Searches from them in turn then find most of what they need in
    /// the cache, however the file numbers them.
    pub(super) fn atoms_by_nearness(&self) -> Vec<u32> {
        let (mut order, mut is_listed) = (Vec::new(), vec![false; self.atom_count()]);
        let mut stack: Vec<u32> = (0..self.atom_count() as u32).rev().filter(|&atom| self.degree(atom) > 0).collect();
        while let Some(atom) = stack.pop() {
            if !std::mem::replace(&mut is_listed[atom as usize], true) {
                order.push(atom);
                stack.extend(self.arcs(atom).map(|arc| self.heads[arc as usize].atom));
            }
        }
        order
    }

    #[inline]
    pub(super) fn arcs(&self, atom: u32) -> Range<u32> {
        self.starts[atom as usize]..self.starts[atom as usize + 1]
    }

    #[inline]
    pub(super) fn degree(&self, atom: u32) -> usize {
        self.arcs(atom).len()
    }

    /// What an atom adds to the size of a ring.
    #[inline]
    pub(super) fn weight(&self, atom: u32) -> u32 {
        self.is_counted[atom as usize].into()
    }
}

/// Whether each bond is left once atoms with a single bond have been removed, again and again. The others are on no
/// ring, and on no shortest path between two atoms of one.
fn in_two_core(links: &[Link], atom_count: usize) -> Vec<bool> {
    // The exclusive or of the numbers of an atom's bonds is the number of its last one.
    let (mut degrees, mut bonds) = (vec![0_u32; atom_count], vec![0; atom_count]);
    for (bond, link) in links.iter().enumerate() {
        for atom in [link.from as usize, link.to as usize] {
            degrees[atom] += 1;
            bonds[atom] ^= bond;
        }
    }
    let mut is_kept = vec![true; links.len()];
    for mut leaf in 0..atom_count {
        while degrees[leaf] == 1 {
            let bond = bonds[leaf];
            let other = (links[bond].from ^ links[bond].to) as usize ^ leaf;
            (is_kept[bond], degrees[leaf]) = (false, 0);
            degrees[other] -= 1;
            bonds[other] ^= bond;
            leaf = other;
        }
    }
    is_kept
}
