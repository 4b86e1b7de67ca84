//! Between the side rows of a program and the stored cocycles, of which a proof speaks.
//!
//! They differ only among twins, where the rows are the combinations of the twins' cocycles that
//! are dual to their current cycles.

use super::fixed_point::IntegerDuals;
use crate::complex::{Chain, Simplex};
use crate::exact::{self, Rational};
use crate::program::{Loss, Program, Row};
use crate::solve::duals::Duals;
use crate::solve::duals::dual_objective;
use crate::solve::results::Proof;

/// The side rows' duals, as multiples of the stored cocycles.
pub(super) fn multipliers(program: &Program, whole: &IntegerDuals) -> exact::Chain<usize> {
    let mut multiples = Vec::new();
    if program.fixed_column().is_some() {
        return exact::Chain::default();
    }
    for (row, value) in whole {
        match *row {
            Row::Facet(_) => {}
            Row::Side(id) if id != program.id => multiples.push((id, value.clone())),
            Row::Side(_) => {
                let shares = program.own_row().into_iter().flat_map(|row| row.shares());
                multiples.extend(shares.map(|(twin, share)| (program.earlier_twins().start + twin, value * &share)));
            }
        }
    }
    multiples.into_iter().collect()
}

/// A bar's cocycle, on the complex at the horizon of the program's bar.
fn at_birth<'a>(program: &Program<'a>, id: usize) -> &'a [(Simplex, Rational)] {
    program.context.bar(id).cocycle.up_to(Simplex::last_of(program.horizon))
}

/// The cycle that a twin has in this program.
fn cycle_of(program: &Program, twin: usize) -> Chain {
    match program.formulation.loss {
        Loss::Edge => program.current_cycle(twin).clone(),
        Loss::Triangle => program.complex.boundary(program.current_cycle(twin)),
    }
}

/// The cycles that a proof must carry: those of the earlier twins that get no result.
pub(super) fn unwanted_twins(program: &Program) -> Vec<(usize, Chain)> {
    let (earlier, programs) = (program.earlier_twins(), program.context.programs);
    // Mostly all are wanted, and to ask for each would take time in the square of their number.
    let [before, through] = [earlier.start, earlier.end].map(|end| programs.bars.partition_point(|&bar| bar < end));
    if through - before == earlier.len() {
        return Vec::new();
    }
    let unwanted = earlier.filter(|&twin| !programs.is_wanted(twin));
    unwanted.map(|twin| (twin, cycle_of(program, twin))).collect()
}

impl Proof {
    /// The proof as duals of `program`, from which a solver can go on. They are feasible if the
    /// proof holds. What a false one has beyond the program's rows is left out.
    pub(crate) fn duals(&self, program: &Program) -> Duals {
        let on_facets =
            self.dual.iter().filter(|(facet, _)| program.complex.contains(*facet) && program.has_row(*facet));
        let facets = on_facets.map(|(facet, value)| (Row::Facet(*facet), value.clone()));
        let whole: IntegerDuals = facets.chain(self.sides(program).map(|(id, value)| (Row::Side(id), value))).collect();
        let mut duals: Duals = whole.iter().map(|(row, value)| (*row, value.to_f64() / self.scale)).collect();
        let on_death =
            program.fixed_column().map(|death| (death, super::attempt::coboundary(program, &whole, death).to_f64()));
        let sign = on_death.map_or_else(|| dual_objective(program, &duals), |(_, activity)| -activity).signum();
        duals.iter_mut().for_each(|(_, value)| *value *= sign);
        if let Some((death, activity)) = on_death {
            duals.push((Row::Side(program.id), program.weights.of(death) + activity.abs() / self.scale));
        }
        if duals.iter().all(|(_, value)| value.is_finite()) { duals } else { Duals::new() }
    }

    fn sides<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = (usize, Rational)> + 'a {
        let (barcode, formulation) = (&program.context.programs.barcode, program.formulation);
        let twins = if formulation.couples_twins() { barcode.twins(program.id) } else { 0..0 };
        let (of_twins, others): (Vec<_>, Vec<_>) =
            self.multipliers.iter().cloned().partition(|(id, _)| twins.contains(id));
        let has_row = move |(id, _): &(usize, Rational)| {
            let bar = &barcode.bars[*id];
            let is_alive = bar.dim() == program.bar.dim() && bar.is_alive_at(program.horizon);
            formulation.loss == Loss::Edge && is_alive && !program.may_add(*id)
        };
        let terms = of_twins
            .iter()
            .flat_map(|(id, value)| at_birth(program, *id).iter().map(move |(cell, c)| (*cell, value * c)));
        let sum: Chain = terms.collect();
        let pinned = twins.filter(|&twin| !program.may_add(twin));
        others
            .into_iter()
            .filter(has_row)
            .chain(pinned.map(move |twin| (twin, cycle_of(program, twin).pair(sum.terms()))))
    }
}
