//! The reports whose rows are no bars: those on rings, those that count the cycles through each edge or point, and those on
//! a phase.

use super::lifetimes::Lifetimes;
use super::phases::PhaseReport;
use super::rings::{RingPool, RingReport};
use super::scaffold::{Outlines, Scaffold};
use crate::words::choices;

choices! {
    /// What a report has a row for, in place of each cycle.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Per {
        /// Each simplex of a cycle or ring, with how many have it and how long they live
        Edge = "edge",
        /// The same for each point
        Point = "point",
        /// Each distinct ring, with the frames that have it
        Ring = "ring",
    }
}

/// What a census takes from one run. It borrows nothing, so runs are measured on all threads.
pub(crate) enum Part {
    Rings(RingReport),
    /// For the scaffold.
    Outlines(Outlines),
    Phase(PhaseReport),
}

/// Runs are added in order, and only what the table needs is kept of each.
pub(crate) enum Census {
    Rings(Vec<RingReport>),
    Summary(Vec<RingPool>),
    Scaffold(Scaffold),
    Lifetimes(Lifetimes),
    Phases(Vec<PhaseReport>),
    Turns(Vec<PhaseReport>),
}

impl Census {
    pub(crate) fn new(per: Option<Per>, is_summary: bool) -> Self {
        match per {
            Some(Per::Ring) => Self::Lifetimes(Lifetimes::default()),
            Some(per) => Self::Scaffold(Scaffold::new(per == Per::Point)),
            None if is_summary => Self::Summary(Vec::new()),
            None => Self::Rings(Vec::new()),
        }
    }

    pub(crate) fn add(&mut self, part: Part) {
        match (self, part) {
            (Self::Rings(reports), Part::Rings(report)) => reports.push(report),
            (Self::Summary(pools), Part::Rings(report)) => RingPool::add(pools, &report),
            (Self::Lifetimes(lifetimes), Part::Rings(report)) => lifetimes.add(report),
            (Self::Scaffold(scaffold), Part::Outlines(outlines)) => scaffold.add(outlines),
            (Self::Phases(reports) | Self::Turns(reports), Part::Phase(report)) => reports.push(report),
            _ => unreachable!("the options that choose a census also choose what is taken from each run"),
        }
    }

    /// Drops the rows that no later run can change, once they are printed.
    pub(crate) fn forget_rows(&mut self) {
        match self {
            Self::Rings(reports) => reports.clear(),
            Self::Phases(reports) | Self::Turns(reports) => reports.clear(),
            Self::Summary(_) | Self::Scaffold(_) | Self::Lifetimes(_) => {}
        }
    }
}
