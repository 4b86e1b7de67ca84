//! A row of measures for each ring, and their means and counts by size.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::labels::Repeated;
use crate::rings::{RingKind, Rings, Shape};
use crate::stream::Origin;

/// All that the report says of one ring.
pub(crate) struct RingRow {
    pub id: usize,
    pub size: usize,
    pub vertices: Vec<u32>,
    pub length: Option<f64>,
    pub shape: Option<Shape>,
    pub lifespan: Option<(f64, f64)>,
    pub bar: Option<usize>,
}

/// The measures of some rings of one stream. It borrows nothing.
pub(crate) struct RingReport {
    /// What to call the run, where there are several.
    pub name: Option<String>,
    pub origin: Option<Origin>,
    pub kind: RingKind,
    pub max_size: usize,
    pub rows: Vec<RingRow>,
    /// By vertex.
    pub labels: Option<Vec<String>>,
    pub repeated: Repeated,
}

impl RingReport {
    /// Their shapes cost the most, and are left out unless the report `needs_shapes`.
    pub(crate) fn new(rings: &Rings, chosen: &[usize], needs_shapes: bool) -> Self {
        let row = |&id: &usize| RingRow {
            id,
            size: rings.size(id),
            vertices: rings.vertices(id).collect(),
            length: rings.length(id),
            shape: if needs_shapes { rings.shape(id) } else { None },
            lifespan: rings.lifespan(id),
            bar: rings.bar(id),
        };
        let (rows, labels) = (chosen.par_iter().with_min_len(64).map(row).collect(), &rings.base.filtration().labels);
        let repeated = labels.as_ref().map(|labels| Repeated::among(labels, 0..labels.len() as u32));
        let (kind, max_size) = (rings.kind, rings.max_size);
        Self {
            name: None,
            origin: None,
            kind,
            max_size,
            rows,
            labels: labels.clone(),
            repeated: repeated.unwrap_or_default(),
        }
    }
}

/// A mean over the rings that have the measure.
#[derive(Default)]
pub(crate) struct Mean {
    sum: f64,
    count: usize,
}

impl Mean {
    fn add(&mut self, value: Option<f64>) {
        if let Some(value) = value {
            self.sum += value;
            self.count += 1;
        }
    }

    pub(crate) fn value(&self) -> Option<f64> {
        if self.count > 0 { Some(self.sum / self.count as f64) } else { None }
    }
}

/// The rings of one definition and one greatest size, from any number of runs.
#[derive(Default)]
pub(crate) struct RingPool {
    pub kind: RingKind,
    pub max_size: usize,
    pub runs: usize,
    /// How many rings have each size.
    pub sizes: BTreeMap<usize, usize>,
    pub size: Mean,
    pub length: Mean,
    pub roundness: Mean,
    pub roughness: Mean,
}

impl RingPool {
    /// Adds a run to the pool that it belongs to, or else to a new one.
    pub(super) fn add(pools: &mut Vec<Self>, report: &RingReport) {
        let RingReport { kind, max_size, .. } = *report;
        let at = pools.iter().position(|pool| (pool.kind, pool.max_size) == (kind, max_size)).unwrap_or_else(|| {
            pools.push(Self { kind, max_size, ..Self::default() });
            pools.len() - 1
        });
        let pool = &mut pools[at];
        pool.runs += 1;
        for row in &report.rows {
            *pool.sizes.entry(row.size).or_default() += 1;
            pool.size.add(Some(row.size as f64));
            pool.length.add(row.length);
            pool.roundness.add(row.shape.as_ref().and_then(|shape| shape.roundness));
            pool.roughness.add(row.shape.as_ref().and_then(|shape| shape.roughness));
        }
    }
}
