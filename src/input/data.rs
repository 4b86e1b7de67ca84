//! What the readers return.

use super::format::Format;
use crate::builders::{Cloud, Content, Delays};

/// What a file holds.
pub(crate) struct Dataset {
    /// The format that it was read as.
    pub format: Format,
    pub content: Content,
    /// A name for each point.
    pub labels: Option<Vec<String>>,
    /// Empty, or a radius for each point.
    pub radii: Vec<f64>,
    /// If the points are those of a signal, its delays with their lag.
    pub delays: Option<Delays>,
}

impl Content {
    pub(super) fn read_as(self, format: Format, labels: Option<Vec<String>>) -> Dataset {
        Dataset { format, content: self, labels, radii: Vec::new(), delays: None }
    }
}

impl Cloud {
    pub(super) fn read_as(self, format: Format) -> Dataset {
        Dataset { radii: self.radii, ..Content::Points(self.points).read_as(format, self.labels) }
    }
}
