//! A row of measures for each bar's cycle, before and after optimisation.

use rayon::prelude::*;

use super::children::Deaths;
use super::labels::Repeated;
use super::run::{Entry, Run};
use crate::complex::{Chain, Simplex, Weight};
use crate::error::Result;
use crate::geometry::{EmptySphere, Measures, Packing, Space, SpatialCycle, Void, VoidSize, loops, measure_voids};
use crate::program::{Formulation, Loss};
use crate::solve::Status;
use crate::stream::Origin;

/// The objective of a program at a cycle or volume with these measures.
pub(super) fn objective(formulation: &Formulation, measures: &Measures) -> Option<f64> {
    let size = if formulation.loss == Loss::Edge { measures.cycle } else { measures.volume? };
    match formulation.weight {
        Weight::Uniform => Some(size.norm),
        Weight::Length => size.length,
        Weight::Area => size.area,
    }
}

/// All that the report says of one bar.
pub(crate) struct Row {
    pub id: usize,
    pub birth: f64,
    pub death: f64,
    pub birth_simplex: Simplex,
    pub death_simplex: Option<Simplex>,
    /// How many bars have this interval.
    pub multiplicity: usize,
    pub status: Option<Status>,
    pub cost: Option<f64>,
    pub lower_bound: Option<f64>,
    /// Where the last simplex of the cycle enters.
    pub cycle_birth: f64,
    pub cycle_death: f64,
    /// The best cycle known.
    pub cycle: SpatialCycle,
    /// The measures of the initial cycle.
    pub before: Measures,
    /// The other bars whose death cell is in the volume, if there is one.
    pub children: Option<Vec<usize>>,
    /// Where a bar of an alpha complex dies. Only [`Report::measure_holes`] gives this and the next.
    pub death_sphere: Option<EmptySphere>,
    pub void: VoidSize,
}

impl Row {
    fn new(run: Run, entry: &Entry, space: &Space, deaths: &Deaths) -> Self {
        let (Entry { id, bar, result }, barcode) = (*entry, run.barcode());
        let (birth, death) = barcode.lifespan(bar);
        let cycle = SpatialCycle::new(space, bar.dim(), entry.cycle(), entry.volume());
        let is_unchanged = (entry.cycle(), entry.volume()) == (&bar.cycle, entry.original_volume());
        let before = if is_unchanged {
            cycle.measures.clone()
        } else {
            Measures::of(space, &bar.cycle, entry.original_volume())
        };
        Self {
            id,
            birth,
            death,
            birth_simplex: bar.birth,
            death_simplex: bar.death,
            multiplicity: barcode.twins(id).len(),
            status: result.map(|result| result.status),
            cost: result.and_then(|result| result.cost),
            lower_bound: result.and_then(|result| result.lower_bound),
            cycle_birth: Chain::last(entry.cycle()).map_or(birth, |(last, _)| barcode.filtration.value(*last)),
            cycle_death: result.map_or(death, |result| result.death),
            cycle,
            before,
            children: deaths.children(entry),
            death_sphere: None,
            void: VoidSize::default(),
        }
    }

    pub(crate) fn dim(&self) -> usize {
        self.cycle.dim
    }

    /// Whether nothing is left to prove. A barcode's initial cycles claim nothing.
    pub(crate) fn is_proved(&self) -> bool {
        matches!(self.status, None | Some(Status::Optimal | Status::Essential))
    }

    /// The measures of the best cycle known.
    pub(crate) fn after(&self) -> &Measures {
        &self.cycle.measures
    }
}

/// The measures of a run. It borrows nothing, so that many runs need not be in memory at once.
pub(crate) struct Report {
    /// What to call the run, where there are several.
    pub name: Option<String>,
    /// Which item it is, in a batch or among several files.
    pub origin: Option<Origin>,
    pub formulation: Option<Formulation>,
    pub solver: Option<String>,
    pub threshold: Option<f64>,
    pub rows: Vec<Row>,
    pub repeated: Repeated,
    /// Whether the points are atoms, whose labels may name their residues.
    pub has_atoms: bool,
}

impl Report {
    /// Measures some entries of a run.
    pub(crate) fn new(run: Run, entries: &[Entry]) -> Result<Self> {
        let filtration = &run.barcode().filtration;
        let space = Space::for_chains(filtration, entries.iter().flat_map(Entry::chains))?;
        let deaths = Deaths::within(run.barcode(), entries);
        let rows = entries.par_iter().with_min_len(64).map(|entry| Row::new(run, entry, &space, &deaths)).collect();
        let shown = entries.iter().flat_map(|entry| [entry.cycle(), &entry.bar.cycle]).flat_map(loops::vertices);
        let repeated = filtration.labels.as_ref().map(|labels| Repeated::among(labels, shown)).unwrap_or_default();
        let (formulation, solver) = (run.formulation(), run.solver().map(str::to_owned));
        let has_atoms = filtration.points.as_ref().is_some_and(|points| !points.elements.is_empty());
        Ok(Self {
            name: None,
            origin: None,
            formulation,
            solver,
            threshold: filtration.threshold,
            rows,
            repeated,
            has_atoms,
        })
    }

    /// Adds the place and the size of each hole, for a probe of this radius. The entries are those of the rows.
    pub(crate) fn measure_holes(&mut self, run: Run, entries: &[Entry], probe: f64) -> Result<()> {
        let filtration = &run.barcode().filtration;
        let packing = Packing::of(filtration);
        if let Some(packing) = &packing {
            self.rows.par_iter_mut().with_min_len(64).for_each(|row| {
                let beside = row.cycle.centre.as_deref();
                row.death_sphere = row.death_simplex.map(|simplex| packing.empty_sphere(simplex, beside));
            });
        }
        let voids = entries.iter().filter(|entry| entry.bar.dim() == 2);
        let voids: Vec<Void> = voids
            .map(|entry| Void { surface: entry.cycle(), volume: entry.volume(), death: entry.bar.death })
            .collect();
        let sizes = measure_voids(filtration, packing.as_ref(), &voids, probe)?;
        for (row, size) in self.rows.iter_mut().filter(|row| row.dim() == 2).zip(sizes) {
            row.void = size;
        }
        Ok(())
    }
}
