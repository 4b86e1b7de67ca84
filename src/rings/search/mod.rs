//! The search for rings in a periodic graph.
//!
//! The infinite material has a *site* for each atom and each translation of the cell, and the searches walk over sites.
//! So a path round the box does not close, and a ring may pass through several images of one atom. A ring is kept as its
//! cyclic sequence of arcs, which is the same for all its translates.

mod ball;
mod distances;
mod found;
mod graph;
mod paths;
mod primitive;
mod shortest;

use rayon::prelude::*;

use super::link::Link;
use super::list::RingList;
use super::options::{RingKind, RingOptions};
use crate::error::Result;
use crate::observer::Observer;
use found::Found;
use graph::Graph;
use primitive::Primitive;
use shortest::{Shortest, Through};

/// In a dense graph, primitive rings are sought in rounds: up to these numbers of atoms, and then the rest. The first
/// rounds cost little, and may reach `--max-rings` long before a deep search from each atom would end.
const ROUNDS: [u32; 3] = [4, 8, 16];

/// A graph is dense if its atoms have more bonds than this, on average.
const SPARSE_DEGREE: usize = 5;

/// Atoms between reports of progress.
const BATCH: usize = 16;

/// The rings of these bonds by ascending size. `is_counted` has an entry for each atom.
pub(super) fn rings(
    links: &[Link],
    is_counted: &[bool],
    options: &RingOptions,
    observer: &dyn Observer,
) -> Result<RingList> {
    let graph = Graph::new(links, is_counted);
    let found = Found::new(&graph, options.max_rings);
    // No ring that fits in memory has more.
    let max_size = options.max_size.min(1 << 28) as u32;
    let max_atoms = if is_counted.contains(&false) { 3 * max_size } else { max_size };
    let roots = graph.atoms_by_nearness();
    let through = match options.kind {
        RingKind::Guttman => Through::Bond,
        RingKind::King => Through::Angle,
        RingKind::Primitive => {
            let (mut fewest, is_dense) = (3, graph.heads.len() > SPARSE_DEGREE * roots.len());
            for most in ROUNDS.into_iter().filter(|&most| is_dense && most < max_atoms).chain([max_atoms]) {
                let start = || Primitive::new(&graph, &found, fewest..=most, max_size);
                from_each(&roots, start, Primitive::search, observer)?;
                fewest = most + 1;
            }
            return Ok(found.into_list());
        }
    };
    from_each(&roots, || Shortest::new(&graph, &found, through, max_atoms, max_size), Shortest::search, observer)?;
    Ok(found.into_list())
}

/// Runs a search from each root, on all threads.
fn from_each<S>(
    roots: &[u32],
    start: impl Fn() -> S + Sync + Send,
    search: fn(&mut S, u32) -> Result<()>,
    observer: &dyn Observer,
) -> Result<()> {
    observer.begin("rings", roots.len());
    roots.par_chunks(BATCH).try_for_each_init(start, |state, roots| {
        roots.iter().try_for_each(|&root| search(state, root))?;
        observer.advance(roots.len());
        Ok(())
    })
}
