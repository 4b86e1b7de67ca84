//! The order of the points along a Z-order curve. It keeps near points together, and so suits the processor's cache.

use std::sync::OnceLock;

use crate::complex::Points;

pub(crate) struct ZOrder<'a> {
    points: Option<&'a Points>,
    /// Made when they are first needed, by one thread.
    keys: OnceLock<Vec<u32>>,
}

impl<'a> ZOrder<'a> {
    pub(super) fn of(points: Option<&'a Points>) -> Self {
        Self { points, keys: OnceLock::new() }
    }

    /// The place of each point along the curve, if there are coordinates.
    pub(super) fn keys(&self) -> Option<&[u32]> {
        let points = self.points?;
        Some(self.keys.get_or_init(|| points.z_order_keys()))
    }
}
