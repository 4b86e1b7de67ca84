//! The measures of the sheet that all panels share.

/// The width of a figure that has all its panels, in pixels of 1/96 inch.
pub(super) const WIDTH: f64 = 960.0;
pub(super) const MARGIN: f64 = 34.0;
/// The side of a frame in the top row, and the most for a close-up.
pub(super) const SIDE: f64 = 260.0;
