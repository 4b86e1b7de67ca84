//! An independent check of a set of cycles.
//!
//! Nothing here calls the code that made them. The checker has its own arithmetic, complex,
//! weights and barcode, and believes only the filtration.

/// Leaves the function with the reason, unless the condition holds.
macro_rules! require {
    ($condition:expr, $($reason:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($reason)+));
        }
    };
}

mod barcode;
mod complex;
mod cost;
mod edges;
mod faults;
mod grid;
mod lengths;
mod number;
mod places;
mod proof;
mod rules;
mod stated;
mod verdict;

use barcode::{Barcode, Pair};
use complex::Complex;
use faults::{Faults, each_bar, ok_unless_faults};
use rules::Rules;
use stated::{Basis, Cycles, Stated, StoredBarcode};
pub(crate) use verdict::Verdict;

/// Checks the barcode, then the cycles, then their proofs. With `needs_proofs`, no claim of an
/// optimum is taken on trust. `stored` is the barcode of the cycles, perhaps with more of its initial cycles.
pub(crate) fn check(cycles: &Cycles, stored: &StoredBarcode, needs_proofs: bool) -> Verdict {
    let stated = match Stated::new(cycles, stored) {
        Ok(stated) => stated,
        Err(fault) => return Verdict::Rejected(vec![fault]),
    };
    let barcode = Barcode::of(&stated.complex, stated.top);
    if let Some(fault) = first_wrong_bar(&stated, &barcode.bars) {
        return Verdict::of_faults(vec![fault]);
    }
    let rules = Rules { stated: &stated, barcode: &barcode };
    if let Err(faults) = right_cycles(&rules) {
        return Verdict::of_faults(faults);
    }
    match proof::verify(&rules) {
        Ok(bounds) => Verdict::of_bounds(&stated, &bounds, needs_proofs),
        Err(faults) => Verdict::of_faults(faults),
    }
}

/// After a wrong bar the numbers mean nothing, so only the first is named.
fn first_wrong_bar(stated: &Stated, bars: &[Pair]) -> Option<(usize, String)> {
    let id = (0..bars.len().max(stated.bars.len())).find(|&id| bars.get(id) != stated.bars.get(id))?;
    let [claimed, actual] = [stated.bars.get(id), bars.get(id)].map(|bar| describe(&stated.complex, bar));
    Some((id, format!("the barcode has {claimed}, but the filtration has {actual}")))
}

fn describe(complex: &Complex, bar: Option<&Pair>) -> String {
    let Some(bar) = bar else { return "no such bar".to_owned() };
    let (birth, death) = (complex.value(Some(bar.birth.rank)), complex.value(bar.death_rank()));
    let end = bar.death.as_ref().map(|death| format!(" to {death}")).unwrap_or_default();
    format!("H{} [{birth}, {death}) from the simplex {}{end}", bar.dim(), bar.birth)
}

fn right_cycles(rules: &Rules) -> Result<(), Faults> {
    let (classes, mut faults) = each_bar(&rules.stated.claims, |claim| (claim.bar, rules.check(claim)));
    let reason = "its cycle is a combination of other bars' cycles and boundaries, so the cycles are no basis";
    let dependent = rules.dependent(classes, rules.stated.formulation.basis == Basis::Filtered);
    faults.extend(dependent.into_iter().map(|bar| (bar, reason.to_owned())));
    ok_unless_faults(faults, ())
}
