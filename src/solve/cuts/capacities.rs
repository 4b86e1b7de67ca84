//! Weights as capacities in whole numbers, so that a flow is exact.

use crate::complex::Weight;
use crate::program::Program;

/// The binary digits of the initial cycle's capacity. Rounding then costs a facet 1e-14 of that.
const DIGITS: f64 = 46.0;

/// Why a method declines a program for which [`capacity_scale`] has no answer.
pub(crate) const NO_SCALE: &str = "the cost is beyond the range of a float";

/// A weight times `scale`, rounded down, and no more than any minimum cut needs.
pub(crate) fn capacity(weight: f64, scale: f64) -> i64 {
    ((weight * scale) as i64).clamp(0, 1 << (DIGITS as u32 + 1))
}

/// The power of two that turns a program's weights into capacities.
pub(crate) fn capacity_scale(program: &Program) -> Option<f64> {
    let cost = program.cost(&program.start);
    if !cost.is_normal() {
        return None;
    }
    let power = if program.weights.kind == Weight::Uniform { 0.0 } else { (DIGITS - cost.log2().ceil()).min(1000.0) };
    Some(power.exp2())
}
