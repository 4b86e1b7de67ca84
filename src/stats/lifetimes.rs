//! The lifetimes of rings over the frames of a trajectory. Two rings are the same if they have the same atoms in the
//! same cyclic order.

use rustc_hash::FxHashMap;

use super::identities::{Identities, Identity, labels_of};
use super::rings::{RingReport, RingRow};

/// A ring, as it was in the first frame that has it.
pub(crate) struct Lifetime {
    pub size: usize,
    pub vertices: [Vec<u32>; 1],
    pub labels: Option<[Vec<String>; 1]>,
    /// How many frames have it.
    pub frames: usize,
    /// The numbers of the first and the last of those.
    pub first: usize,
    pub last: usize,
    /// The most frames in a row that have it.
    pub longest_run: usize,
    /// Its latest run: how many frames had been added when that ended, and its length.
    run: (usize, usize),
}

#[derive(Default)]
pub(crate) struct Lifetimes {
    identities: Identities,
    /// The place of each ring in `rows`.
    places: FxHashMap<Vec<Identity>, usize>,
    /// In the order in which they appear.
    pub rows: Vec<Lifetime>,
    added: usize,
}

impl Lifetimes {
    /// Adds the next frame. Unless its number in a file is known, the frames count from 1.
    pub(super) fn add(&mut self, report: RingReport) {
        self.added += 1;
        let labels = report.labels.as_deref();
        let frame = report.origin.and_then(|origin| origin.frame).unwrap_or(self.added);
        let identity = self.identities.of_run(labels);
        for RingRow { size, vertices, .. } in report.rows {
            let key = least_walk(&Vec::from_iter(vertices.iter().copied().map(&identity)));
            let place = *self.places.entry(key).or_insert_with(|| {
                self.rows.push(Lifetime {
                    size,
                    labels: labels_of(labels, &vertices),
                    vertices: [vertices],
                    frames: 0,
                    first: frame,
                    last: frame,
                    longest_run: 0,
                    run: (0, 0),
                });
                self.rows.len() - 1
            });
            let row = &mut self.rows[place];
            let (end, length) = row.run;
            // In a small cell, two rings of one frame may differ only in their images.
            if end < self.added {
                row.run = (self.added, if end + 1 == self.added { length + 1 } else { 1 });
                row.longest_run = row.longest_run.max(row.run.1);
                row.frames += 1;
                row.last = frame;
            }
        }
    }
}

/// The least of the sequences that go round these atoms, from any of them and in either direction.
fn least_walk(atoms: &[Identity]) -> Vec<Identity> {
    let least = atoms.iter().min();
    let starts = (0..atoms.len()).filter(|&at| Some(&atoms[at]) == least);
    let walks = starts.flat_map(|at| {
        let forward = atoms[at..].iter().chain(&atoms[..at]).copied().collect();
        [forward, atoms[at + 1..].iter().chain(&atoms[..=at]).rev().copied().collect()]
    });
    walks.min().unwrap_or_default()
}
