//! The edges that potentials on the vertices may overrate. Most proofs are of this kind.
//!
//! Where a later edge never weighs less, only the first edges at a vertex need a look, as most potentials are small.
//! Given lengths are in no such order, so all the edges at the vertex are read from a list that has their lengths.

use std::cell::RefCell;
use std::ops::ControlFlow;

use crate::complex::{Simplex, Weight};
use crate::program::Program;

/// Whether [`each_edge_above`] can scan the columns of a program.
pub(super) fn can_scan(program: &Program) -> bool {
    let (weights, filtration) = (program.weights, program.complex.filtration);
    let has_given_lengths = weights.kind != Weight::Uniform && filtration.lengths.is_some();
    program.dim == 1 && filtration.is_simplicial() && (weights.rise_along_edges() || has_given_lengths)
}

/// Visits, with the size of its activity, each edge at a vertex of `potentials` whose activity is above
/// `limit` of its weight, and perhaps twice. `limit` must not fall as the weight rises.
pub(super) fn each_edge_above(
    program: &Program,
    potentials: &[(Simplex, f64)],
    limit: impl Fn(f64) -> f64,
    mut visit: impl FnMut(Simplex, f64),
) {
    thread_local!(static ZEROS: RefCell<Vec<f64>> = RefCell::default());
    let (complex, is_uniform) = (program.complex, program.weights.kind == Weight::Uniform);
    let values = &complex.filtration.values[..=program.last_rank() as usize];
    let lists = if is_uniform { None } else { complex.length_lists() };
    let limit_at = |value: f64| limit(if is_uniform { 1.0 } else { value });
    ZEROS.with_borrow_mut(|row| {
        row.resize(row.len().max(complex.filtration.vertex_count), 0.0);
        potentials.iter().for_each(|(vertex, own)| row[vertex.vertices()[0] as usize] = *own);
        for &(vertex, own) in potentials {
            // An edge is met from its end of the greater potential, and its activity is at most twice that.
            let mut look = |far: u32, rank: u32, weight: f64| {
                let other = row[far as usize];
                if ((own - other).abs() > limit_at(weight)) & (other.abs() <= own.abs()) {
                    visit(vertex.cofacet(rank, far).0, (own - other).abs());
                }
            };
            if let Some(lists) = lists {
                let edges = lists.at(vertex.vertices()[0], program.last_rank());
                edges.for_each(|(far, rank, length)| look(far, rank, length));
                continue;
            }
            let light = values.partition_point(|&value| limit_at(value) < 2.0 * own.abs());
            let Some(last) = light.checked_sub(1) else { continue };
            complex.apexes(vertex, 0, 0..=last as u32, |far, rank| {
                look(far, rank, values[rank as usize]);
                ControlFlow::<()>::Continue(())
            });
        }
        potentials.iter().for_each(|(vertex, _)| row[vertex.vertices()[0] as usize] = 0.0);
    });
}
