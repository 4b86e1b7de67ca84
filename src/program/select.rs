//! The choice of bars.

use super::EmitOptions;
use crate::error::{Error, Result};
use crate::persistence::Barcode;

/// The numbers of the bars that pass every selection, ascending.
pub(crate) fn select(barcode: &Barcode, options: &EmitOptions) -> Result<Vec<usize>> {
    let bars = &barcode.bars;
    if let Some(dim) = options.dim.filter(|&dim| dim > barcode.filtration.dim) {
        return Err(Error::data(format!("the barcode stops at dimension {}", barcode.filtration.dim))
            .remedy(format!("build its filtration with --dim {dim}")));
    }
    let first = bars.partition_point(|bar| bar.dim() == 0);
    if let Some(&id) = options.bars.iter().find(|id| !(first..bars.len()).contains(id)) {
        let cause = if id < first { "has dimension 0, and so no cycle to optimise" } else { "does not exist" };
        let remedy = match bars.len() - first {
            0 => "this barcode has no bar above dimension 0".to_owned(),
            _ => format!("choose from bars {first} to {}", bars.len() - 1),
        };
        return Err(Error::data(format!("bar {id} {cause}")).remedy(remedy));
    }
    let persistence = |id: usize| {
        let (birth, death) = barcode.lifespan(&bars[id]);
        death - birth
    };
    let mut selected = if options.bars.is_empty() { (first..bars.len()).collect() } else { options.bars.clone() };
    selected.sort_unstable();
    selected.dedup();
    selected.retain(|&id| options.dim.is_none_or(|dim| bars[id].dim() == dim));
    selected.retain(|&id| options.min_persistence.is_none_or(|least| persistence(id) >= least));
    selected.retain(|&id| !is_noise(barcode, id, options.stable));
    if let Some(top) = options.top {
        let mut ranked: Vec<(f64, usize)> = selected.iter().map(|&id| (persistence(id), id)).collect();
        if top < ranked.len() {
            ranked.select_nth_unstable_by(top, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        }
        selected = ranked.into_iter().take(top).map(|(_, id)| id).collect();
        selected.sort_unstable();
    }
    Ok(selected)
}

/// Whether a bar is dead by the time that its stable cycle may be born.
pub(crate) fn is_noise(barcode: &Barcode, id: usize, stable: Option<f64>) -> bool {
    let (birth, death) = barcode.lifespan(&barcode.bars[id]);
    stable.is_some_and(|slack| death.is_finite() && death <= birth + slack)
}

/// How many bars are noise that every other selection but `top` would pass.
pub(crate) fn count_noise(barcode: &Barcode, options: &EmitOptions) -> Result<usize> {
    let others = select(barcode, &EmitOptions { stable: None, top: None, ..options.clone() })?;
    Ok(others.into_iter().filter(|&id| is_noise(barcode, id, options.stable)).count())
}
