//! What the boundary start and the augmented Lagrangian both know of a volume of simplices.

mod cochain;
mod domain;
mod warm_start;

pub(super) use cochain::boundary_cochain;
pub(super) use domain::{ForcedFacet, VolumeDomain};
pub(super) use warm_start::WarmStart;
