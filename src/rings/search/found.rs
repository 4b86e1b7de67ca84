//! The set of rings found so far, which all threads share.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::graph::Graph;
use crate::error::{Error, Result};
use crate::rings::list::RingList;

/// The set is in this many parts, each with its own lock.
const PARTS: usize = 61;

pub(super) struct Found<'a> {
    graph: &'a Graph<'a>,
    parts: Vec<Mutex<FxHashSet<Box<[u32]>>>>,
    count: AtomicUsize,
    most: usize,
}

impl<'a> Found<'a> {
    pub(super) fn new(graph: &'a Graph<'a>, most: usize) -> Self {
        Self { graph, parts: (0..PARTS).map(|_| Mutex::default()).collect(), count: AtomicUsize::new(0), most }
    }

    /// Adds the ring with these arcs, unless it is known. Fails once there are too many.
    pub(super) fn add(&self, arcs: &[u32]) -> Result<()> {
        let ring = self.canonical(arcs);
        let part = &self.parts[FxBuildHasher.hash_one(&ring) as usize % PARTS];
        let is_new = part.lock().unwrap_or_else(PoisonError::into_inner).insert(ring);
        if self.count.fetch_add(is_new.into(), Relaxed) + usize::from(is_new) <= self.most {
            return Ok(());
        }
        Err(Error::data(format!("there are more than {} rings, which is the limit", self.most))
            .remedy("see whether the bonds are too long, or lower --max-size, or raise --max-rings"))
    }

    /// The least of the sequences that walk a ring, from any atom and in either direction.
    fn canonical(&self, arcs: &[u32]) -> Box<[u32]> {
        let back = |arc: &u32| self.graph.reverses[*arc as usize];
        let least = arcs.iter().map(|arc| back(arc).min(*arc)).min();
        // Only in a small cell does a ring take one bond twice, and so have several such walks.
        let walks = arcs.iter().enumerate().filter_map(|(at, arc)| {
            if Some(*arc) == least {
                Some(arcs[at..].iter().chain(&arcs[..at]).copied().collect())
            } else if Some(back(arc)) == least {
                Some(arcs[at + 1..].iter().chain(&arcs[..=at]).rev().map(back).collect())
            } else {
                None
            }
        });
        walks.min().unwrap_or_default()
    }

    /// By size, then by the number of atoms, and then by the atoms.
    pub(super) fn into_list(self) -> RingList {
        let graph = self.graph;
        let size = |arcs: &[u32]| arcs.iter().map(|&arc| graph.weight(graph.heads[arc as usize].atom)).sum();
        let all = self.parts.into_iter().flat_map(|part| part.into_inner().unwrap_or_else(PoisonError::into_inner));
        let mut rings: Vec<(u32, u32, Box<[u32]>)> = all.map(|arcs| (size(&arcs), arcs.len() as u32, arcs)).collect();
        rings.par_sort_unstable();
        let mut list = RingList::default();
        for (size, _, arcs) in rings {
            list.push(size, arcs.iter().map(|&arc| graph.steps[arc as usize]));
        }
        list
    }
}
