//! The homological scaffold: how many cycles pass through each cell or point, and how long they live. See Petri and
//! others, *Homological scaffolds of brain functional networks* (2014).

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::identities::{Identities, Identity, labels_of};
use super::run::{Entry, Run};
use crate::rings::Rings;

/// The ascending vertices of a cell.
type Cell = SmallVec<[u32; 4]>;

/// A cell or a point that is on some cycle. It has the numbers of the first run in which it is.
pub(crate) struct Support {
    pub dim: usize,
    pub vertices: Vec<usize>,
    pub labels: Option<[Vec<String>; 1]>,
    /// How many cycles have it.
    pub frequency: usize,
    /// The sum of death − birth over those that die, unless none has a lifespan.
    pub persistence: Option<f64>,
}

pub(crate) struct Scaffold {
    /// Whether the rows are points, and not the cells of the cycles.
    pub is_of_points: bool,
    identities: Identities,
    supports: FxHashMap<(usize, SmallVec<[Identity; 4]>), Support>,
}

/// A cycle, as the scaffold sees it.
struct Outline {
    dim: usize,
    cells: Vec<Cell>,
    lifespan: Option<(f64, f64)>,
}

/// The cycles of one run, and the labels of its points.
pub(crate) struct Outlines {
    labels: Option<Vec<String>>,
    cycles: Vec<Outline>,
}

impl Outlines {
    /// Each has the lifespan of its bar.
    pub(crate) fn of_cycles(run: Run, entries: &[Entry]) -> Self {
        let outline = |entry: &Entry| Outline {
            dim: entry.bar.dim(),
            cells: entry.cycle().keys().map(|cell| Cell::from_slice(&cell.vertices())).collect(),
            lifespan: Some(run.barcode().lifespan(entry.bar)),
        };
        Self { labels: run.barcode().filtration.labels.clone(), cycles: entries.iter().map(outline).collect() }
    }

    pub(crate) fn of_rings(rings: &Rings, chosen: &[usize]) -> Self {
        let outline = |&ring: &usize| Outline {
            dim: 1,
            cells: rings.links(ring).map(|link| smallvec![link.from.min(link.to), link.from.max(link.to)]).collect(),
            lifespan: rings.lifespan(ring),
        };
        Self { labels: rings.base.filtration().labels.clone(), cycles: chosen.iter().map(outline).collect() }
    }
}

impl Scaffold {
    pub(crate) fn new(is_of_points: bool) -> Self {
        Self { is_of_points, identities: Identities::default(), supports: FxHashMap::default() }
    }

    pub(crate) fn add(&mut self, Outlines { labels, cycles }: Outlines) {
        let labels = labels.as_deref();
        let identity = self.identities.of_run(labels);
        for Outline { mut dim, mut cells, lifespan } in cycles {
            if self.is_of_points {
                (dim, cells) = (0, cells.iter().flatten().map(|&vertex| smallvec![vertex]).collect());
            }
            cells.sort_unstable();
            cells.dedup();
            for cell in cells {
                let mut key: SmallVec<[Identity; 4]> = cell.iter().map(|&vertex| identity(vertex)).collect();
                key.sort_unstable();
                let support = self.supports.entry((dim, key)).or_insert_with(|| Support {
                    dim,
                    vertices: cell.iter().map(|&vertex| vertex as usize).collect(),
                    labels: labels_of(labels, &cell),
                    frequency: 0,
                    persistence: None,
                });
                support.frequency += 1;
                if let Some((birth, death)) = lifespan {
                    *support.persistence.get_or_insert(0.0) += if death.is_finite() { death - birth } else { 0.0 };
                }
            }
        }
    }

    /// By dimension, and then by vertices.
    pub(crate) fn rows(&self) -> Vec<&Support> {
        let mut rows: Vec<_> = self.supports.iter().collect();
        rows.sort_unstable_by_key(|&(key, support)| (support.dim, &support.vertices, key));
        rows.into_iter().map(|(_, support)| support).collect()
    }
}
