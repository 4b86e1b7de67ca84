//! What a picture shows: chosen bars, and a place for every point.

use super::layout::{Layout, distinct};
use crate::complex::Chain;
use crate::error::{Error, Result};
use crate::program::{EmitOptions, select};
use crate::stats::loops;
use crate::stats::measures::{Report, Row};
use crate::stats::run::{Entry, Run};

pub(crate) struct Scene<'a> {
    pub run: Run<'a>,
    pub layout: Layout<'a>,
    entries: Vec<Entry<'a>>,
    report: Report,
}

impl<'a> Scene<'a> {
    /// The run's bars that pass the selections of `choice`.
    pub(crate) fn new(run: Run<'a>, mut choice: EmitOptions) -> Result<Self> {
        let mut entries = run.entries();
        let ids: Vec<usize> = entries.iter().map(|entry| entry.id).collect();
        let has_cycle = |id: usize| run.barcode().bars.get(id).is_some_and(|bar| bar.dim() > 0);
        if let Some(id) = choice.bars.iter().find(|&&id| has_cycle(id) && ids.binary_search(&id).is_err()) {
            return Err(Error::data(format!("bar {id} is not among these cycles"))
                .remedy("cycle-stats lists those that are; lp-emit selects them"));
        }
        if choice.bars.is_empty() {
            choice.bars = ids;
        }
        let chosen = select(run.barcode(), &choice)?;
        entries.retain(|entry| chosen.binary_search(&entry.id).is_ok());
        let report = Report::new(run, &entries)?;
        Ok(Self { run, layout: Layout::new(&run.barcode().filtration), entries, report })
    }

    /// The chosen bars with their measures, the longest first.
    pub(crate) fn bars(&self) -> Vec<(&Entry<'a>, &Row)> {
        let mut bars: Vec<_> = self.entries.iter().zip(&self.report.rows).collect();
        bars.sort_by(|(_, a), (_, b)| (b.death - b.birth).total_cmp(&(a.death - a.birth)));
        bars
    }

    /// Whether there are results to set beside the initial cycles.
    pub(crate) fn is_solved(&self) -> bool {
        self.run.recipe().is_some()
    }

    /// A vertex's label, with its number if other points have that label too.
    pub(crate) fn name(&self, vertex: u32) -> Option<String> {
        self.label(vertex).map(|label| self.report.repeated.name(label, vertex).into_owned())
    }

    pub(crate) fn label(&self, vertex: u32) -> Option<&'a str> {
        self.run.barcode().filtration.labels.as_ref().map(|labels| labels[vertex as usize].as_str())
    }
}

/// The vertices of some chains, ascending.
pub(crate) fn vertices(chains: &[&Chain]) -> Vec<u32> {
    distinct(chains.iter().flat_map(|chain| loops::vertices(chain)).collect())
}

/// The triangles that are in a chain or are faces of its simplices.
pub(crate) fn triangles(chain: &Chain) -> Vec<[u32; 3]> {
    let mut all = Vec::new();
    for simplex in chain.keys() {
        let v = simplex.vertices();
        let corners = (2..v.len()).flat_map(|k| (1..k).flat_map(move |j| (0..j).map(move |i| [i, j, k])));
        all.extend(corners.map(|corners| corners.map(|at| v[at])));
    }
    distinct(all)
}
