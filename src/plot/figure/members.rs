//! The lines beneath a close-up that say which points its cycle has.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::geometry::SpatialCycle;
use crate::plot::canvas::Font;
use crate::plot::scene::{Scene, Supply};
use crate::stats::residues::residue_of;

const MOST_LINES: usize = 8;

/// A list, before it is set in lines.
#[derive(Default)]
pub(super) struct Members {
    heading: Option<&'static str>,
    entries: Vec<String>,
}

impl Members {
    /// The label behind each number that the close-up shows, in walking order.
    pub(super) fn key(scene: &Scene, cycle: &SpatialCycle) -> Self {
        let entry = |&vertex: &u32| Some(format!("{vertex}: {}", scene.label(vertex)?));
        Self { heading: None, entries: cycle.walks.iter().flatten().filter_map(entry).collect() }
    }

    /// The names or numbers of the points, in walking order.
    pub(super) fn points(scene: &Scene, cycle: &SpatialCycle) -> Self {
        let name = |&vertex: &u32| scene.name(vertex).unwrap_or_else(|| vertex.to_string());
        Self { heading: Some("Points"), entries: cycle.walks.iter().flatten().map(name).collect() }
    }

    /// For a cycle with too many points to name in its frame: its residues, or else its atoms by element, or else the
    /// labels of a loop. The labels of a large surface have no order that a reader could follow.
    pub(super) fn summary(scene: &Scene, cycle: &SpatialCycle) -> Self {
        // Where a ring passes a vertex twice, those are two atoms of the material.
        let (is_ring, mut seen) = (matches!(scene.supply, Supply::Rings(_)), FxHashSet::default());
        let vertices: Vec<u32> =
            cycle.walks.iter().flatten().copied().filter(|&it| is_ring || seen.insert(it)).collect();
        let Some(elements) = vertices.iter().map(|&vertex| scene.element(vertex)).collect::<Option<Vec<_>>>() else {
            return if cycle.dim == 1 && cycle.labels.is_some() { Self::points(scene, cycle) } else { Self::default() };
        };
        if let Some(mut residues) = vertices.iter().map(|&v| residue_of(scene.label(v)?)).collect::<Option<Vec<_>>>() {
            let mut seen = FxHashSet::default();
            residues.retain(|&residue| seen.insert(residue));
            return Self { heading: Some("Residues"), entries: residues.into_iter().map(str::to_owned).collect() };
        }
        let mut counts = BTreeMap::new();
        for element in elements {
            *counts.entry(element).or_insert(0) += 1;
        }
        let counts = counts.into_iter().map(|(element, count)| format!("{count} {}", element.symbol()));
        Self { heading: Some("Atoms"), entries: counts.collect() }
    }

    /// A few lines of this width. Entries that find no room are counted. Beneath a pair of frames, the heading says
    /// which of them is meant.
    pub(super) fn lines(mut self, width: f64, is_under_pair: bool) -> Vec<String> {
        if let Some((heading, first)) = self.heading.zip(self.entries.first_mut()) {
            first.insert_str(0, &format!("{heading}{}: ", if is_under_pair { " on the right" } else { "" }));
        }
        let mut lines = Vec::new();
        for (at, entry) in self.entries.iter().enumerate() {
            let entry = Font::NOTE.cut(entry, width);
            if Font::NOTE.extend_last(&mut lines, "; ", &entry, width) {
                continue;
            }
            if lines.len() == MOST_LINES {
                lines.push(format!("and {} more", self.entries.len() - at));
                break;
            }
            lines.push(entry);
        }
        lines
    }
}
