//! The bars that get a program: those that are selected, and are no noise at the scale of `--stable`.

use super::options::EmitOptions;
use super::selection::bars_with_cycles;
use crate::error::Result;
use crate::persistence::Barcode;

/// The numbers of the bars that get a program, ascending.
pub(crate) fn select(barcode: &Barcode, options: &EmitOptions) -> Result<Vec<usize>> {
    options.selection.choose(barcode, offered(barcode, options), |_| 0.0)
}

/// The bars that would get a program but for `top`, ascending.
pub(super) fn eligible(barcode: &Barcode, options: &EmitOptions) -> Result<Vec<usize>> {
    options.selection.eligible(barcode, offered(barcode, options))
}

fn offered(barcode: &Barcode, options: &EmitOptions) -> impl Iterator<Item = usize> {
    bars_with_cycles(barcode).filter(|&id| !is_noise(barcode, id, options.stable))
}

/// Whether a bar is dead by the time that its stable cycle may be born.
pub(crate) fn is_noise(barcode: &Barcode, id: usize, stable: Option<f64>) -> bool {
    let (birth, death) = barcode.lifespan(&barcode.bars[id]);
    stable.is_some_and(|slack| death.is_finite() && death <= birth + slack)
}

/// How many bars are noise that every other selection but `top` would pass.
pub(crate) fn count_noise(barcode: &Barcode, options: &EmitOptions) -> Result<usize> {
    let noise = bars_with_cycles(barcode).filter(|&id| is_noise(barcode, id, options.stable));
    Ok(options.selection.eligible(barcode, noise)?.len())
}
