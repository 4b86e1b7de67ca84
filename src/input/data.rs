//! What the readers return.

use super::format::Format;
use crate::builders::Content;

/// What a file holds.
pub(crate) struct Dataset {
    /// The format that it was read as.
    pub format: Format,
    pub content: Content,
    /// A name for each point.
    pub labels: Option<Vec<String>>,
    /// Empty, or a radius for each point.
    pub radii: Vec<f64>,
}

impl Content {
    pub(super) fn read_as(self, format: Format, labels: Option<Vec<String>>) -> Dataset {
        Dataset { format, content: self, labels, radii: Vec::new() }
    }
}
