//! Nearest neighbours by a blocked scan of all points, for so many dimensions that a k-d tree rules out little.
//!
//! Many queries go through the data together, so that each part of it is read from memory once for all of them. They
//! start at their own place in the order of the tree, where their nearest neighbours are likeliest, and each leaves
//! as soon as its answer is known. Where a [`Screen`] applies, only the leaves that pass it are measured.

use super::lanes::LANES;
use super::nearest::measure_leaf;
use super::neighbours::KdTree;
use super::screen::{PANEL, Query, Screen};
use super::tally::Tally;
use crate::complex::{Metric, Points};

pub(super) struct Scan<'a> {
    tree: &'a KdTree<'a>,
    screen: Option<Screen>,
}

/// Whether the distance grows with the straight distance in the tree's chart.
fn has_screen(points: &Points) -> bool {
    matches!(points.metric, Metric::Euclidean | Metric::Cosine) && points.period.is_empty() && points.lattice.is_none()
}

impl<'a> Scan<'a> {
    /// About how many leaves a scan passes while a search of the tree finds and measures one.
    pub(super) fn speed_up(points: &Points) -> usize {
        if has_screen(points) { 40 } else { 3 }
    }

    pub(super) fn new(tree: &'a KdTree<'a>) -> Self {
        if !has_screen(tree.points) {
            return Self { tree, screen: None };
        }
        let rows: Vec<&[f64]> = tree.lanes.order.iter().map(|&point| tree.place_of(point)).collect();
        Self { tree, screen: Some(Screen::new(&rows)) }
    }

    /// Completes the tallies of the points at these places in the order of the tree.
    pub(super) fn fill(&self, places: &[usize], tallies: &mut [Tally]) {
        let (leaves, panels) = (self.tree.leaves(), self.tree.lanes.order.len().div_ceil(PANEL));
        let mut open: Vec<&mut Tally> = tallies.iter_mut().collect();
        let mut queries: Vec<Query> = Vec::new();
        if let Some(screen) = &self.screen {
            let query = |(&place, tally): (&usize, &&mut Tally)| screen.query(place, self.squared_reach(tally));
            queries.extend(places.iter().zip(&open).map(query));
        }
        let (middle, mut passes) = (places[places.len() / 2] / PANEL, Vec::new());
        for step in 0..panels {
            let away = step.div_ceil(2);
            let panel = if step % 2 == 0 { middle + away } else { middle + panels - away } % panels;
            let (first, mut is_any_settled) = (panel * PANEL / LANES, false);
            passes.clear();
            match &self.screen {
                Some(screen) => screen.pass(&queries, panel, &mut passes),
                None => passes.extend((0..open.len()).map(|at| (at, u8::MAX))),
            }
            for &(at, passed) in &passes {
                let tally = &mut *open[at];
                for leaf in (first..leaves.min(first + PANEL / LANES)).filter(|leaf| passed >> (leaf - first) & 1 == 1)
                {
                    measure_leaf(self.tree, tally.point, leaf, tally);
                }
                is_any_settled |= tally.is_settled();
                if let Some(screen) = &self.screen {
                    screen.narrow(&mut queries[at], self.squared_reach(tally));
                }
            }
            if is_any_settled {
                let mut tallies = open.iter();
                queries.retain(|_| tallies.next().is_some_and(|tally| !tally.is_settled()));
                open.retain(|tally| !tally.is_settled());
            }
            if open.is_empty() {
                return;
            }
        }
    }

    fn squared_reach(&self, tally: &Tally) -> f64 {
        self.tree.squared_chord(tally.reach())
    }
}
