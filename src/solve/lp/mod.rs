//! Linear programming that several methods share: all that calls HiGHS, the dense simplex method, pricing and cutting planes.

pub(super) mod activities;
pub(super) mod aggregation;
pub(super) mod cutting_planes;
pub(super) mod dense_simplex;
pub(super) mod highs;
pub(super) mod integer;
pub(super) mod interruption;
pub(super) mod pricing;
pub(super) mod restricted_master;
pub(super) mod rounding;
mod scan;
pub(super) mod small;
