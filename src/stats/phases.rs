//! The reports on a loop's phase: a row for each point, or for each full turn.

use crate::phase::Turn;
use crate::stream::Origin;

/// What one run adds to such a report.
#[derive(Default)]
pub(crate) struct PhaseReport {
    pub origin: Option<Origin>,
    /// The phase of each point. It is empty if the rows are turns.
    pub phases: Vec<Option<f64>>,
    pub labels: Option<Vec<String>>,
    pub turns: Vec<Turn>,
}
