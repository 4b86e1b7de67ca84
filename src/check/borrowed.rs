//! What the checker takes from the rest of the crate, beside the stream that `stated.rs` unpacks: plain data that
//! says which program was solved, and the way to be stopped. None of it computes anything for the check.

pub(super) use crate::complex::{Metric, Points, Weight};
pub(super) use crate::observer::leave_if_stopped;
pub(super) use crate::program::{Basis, Coefficients, Formulation, Loss, Ties};
pub(super) use crate::solve::{Cycles, Status};
