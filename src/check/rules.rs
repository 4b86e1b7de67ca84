//! What must hold of each result. A broken rule gives its reason.

use std::collections::BTreeMap;

use super::barcode::{Barcode, Class};
use super::complex::{Chain, RankedCell};
use super::cost::Costs;
use super::faults::Finding;
use super::number::{Echelon, MINUS_ONE, Number, ONE, ZERO};
use super::stated::{Basis, Claim, Coefficients, Loss, Stated, Status, Ties};

/// How near a bound must be to the cost, relatively, for the status `optimal`.
const GAP: f64 = 1e-6;

pub(super) struct Rules<'a> {
    /// A stream whose bars are known to be right.
    pub stated: &'a Stated<'a>,
    pub barcode: &'a Barcode<'a>,
}

impl Rules<'_> {
    /// Applies every rule that concerns one result alone.
    pub(super) fn check(&self, claim: &Claim) -> Finding<Class> {
        self.is_cycle("its chain", &claim.cycle)?;
        let is_stable = self.stated.is_stable(claim.bar);
        let class = if is_stable { self.has_a_stable_lifespan(claim) } else { self.has_its_lifespan(claim) }?;
        match (self.stated.formulation.loss, &self.stated.bars[claim.bar].death) {
            (Loss::Triangle, Some(death)) => {
                self.bounds_its_volume(claim, death, &class)?;
                self.has_its_cost_and_status(claim, &claim.volume)?;
            }
            _ if !claim.volume.is_empty() => return Err("it has a volume, though its program has none".into()),
            (Loss::Triangle, None) => {
                require!(claim.status == Status::Essential, "it never dies, so its status must be essential");
                require!(claim.cost.or(claim.lower_bound).is_none(), "it has a cost or a bound, but no volume");
            }
            (Loss::Edge, _) if self.stated.is_shortest(claim.bar) => {
                if let Some((cell, coefficient)) = claim.cycle.iter().find(|(_, value)| !value.is_integer()) {
                    return Err(format!(
                        "its coefficient {coefficient} on {cell} is not whole, as in a shortest basis"
                    ));
                }
                self.has_its_cost_and_status(claim, &claim.cycle)?;
            }
            (Loss::Edge, Some(death)) if is_stable => {
                let boundary = self.stated.complex.boundary(&Chain::from([(death.clone(), ONE)]));
                let (share, wanted) = (&class[&claim.bar], &self.barcode.class(&boundary, death.rank - 1)[&claim.bar]);
                require!(share == wanted, "its cycle holds the bar's class {share} times, not {wanted}");
                self.has_its_cost_and_status(claim, &claim.cycle)?;
            }
            (Loss::Edge, _) => {
                self.follows_its_initial_cycle(claim, &class)?;
                self.has_its_cost_and_status(claim, &claim.cycle)?;
            }
        }
        Ok(class)
    }

    pub(super) fn is_cycle(&self, name: &str, chain: &Chain) -> Finding {
        require!(!chain.is_empty(), "{name} is empty");
        self.stated.complex.has_all(name, chain.keys())?;
        match self.stated.complex.boundary(chain).first_key_value() {
            Some((face, value)) => Err(format!("{name} is not a cycle: its boundary is {value} on {face}")),
            None => Ok(()),
        }
    }

    /// A class is born with the last born of the bars that see it, and dies with the last to die.
    fn has_its_lifespan(&self, claim: &Claim) -> Finding<Class> {
        let Stated { complex, bars, formulation, .. } = self.stated;
        let bar = &bars[claim.bar];
        let (birth, death) = (complex.value(Some(bar.birth.rank)), complex.value(bar.death_rank()));
        let enters = complex.value(claim.cycle.keys().map(|cell| cell.rank).max());
        require!(enters == birth, "its cycle is born at {enters}, not at {birth}");
        let class = self.barcode.class(&claim.cycle, bar.birth.rank);
        require!(!class.is_empty(), "its cycle is a boundary from its birth at {birth}");
        let born = complex.value(class.keys().map(|&other| bars[other].birth.rank).max());
        require!(born == birth, "its cycle is homologous to one born at {born}, not at {birth}");
        let dies = class.keys().map(|&other| complex.value(bars[other].death_rank())).fold(birth, f64::max);
        require!(dies == death || formulation.basis == Basis::Filtered, "its cycle dies at {dies}, not at {death}");
        require!(dies == claim.death, "its cycle dies at {dies}, but its cycle_death is {}", claim.death);
        Ok(class)
    }

    /// A stable cycle is there by its bar's horizon, and its bar is the last to die of those that see it.
    fn has_a_stable_lifespan(&self, claim: &Claim) -> Finding<Class> {
        let (Stated { complex, bars, .. }, horizon) = (self.stated, self.stated.horizon(claim.bar));
        let (latest, death) = (complex.value(Some(horizon)), complex.value(bars[claim.bar].death_rank()));
        require!(latest < death, "it is no longer than --stable allows for");
        let enters = complex.value(claim.cycle.keys().map(|cell| cell.rank).max());
        require!(enters <= latest, "its cycle is born at {enters}, later than --stable allows");
        let class = self.barcode.class(&claim.cycle, horizon);
        require!(self.ends_with(&class, claim.bar), "its cycle does not die with its death simplex");
        require!(death == claim.death, "its cycle dies at {death}, but its cycle_death is {}", claim.death);
        Ok(class)
    }

    /// Whether a class holds that of `bar`, and otherwise only those that die at earlier simplices.
    pub(super) fn ends_with(&self, class: &Class, bar: usize) -> bool {
        class.contains_key(&bar) && class.keys().all(|&other| other == bar || self.stated.dies_before(other, bar))
    }

    /// Edge loss adds to the initial cycle only boundaries and other bars' cycles.
    fn follows_its_initial_cycle(&self, claim: &Claim, class: &Class) -> Finding {
        let initial = self.stated.initial_cycle(claim.bar);
        self.is_cycle("its initial cycle", &initial)?;
        let initial = self.barcode.class(&initial, self.stated.bars[claim.bar].birth.rank);
        self.has_share(claim.bar, class, initial.get(&claim.bar).unwrap_or(&ZERO))?;
        require!(
            self.stated.formulation.basis != Basis::Homologous || *class == initial,
            "its cycle is not homologous to its initial cycle"
        );
        Ok(())
    }

    /// The scale of a cycle is φ_j(x). Among twins that depends on the cycles chosen before.
    fn has_share(&self, bar: usize, class: &Class, wanted: &Number) -> Finding {
        let interval = |bar: usize| self.stated.bars.get(bar).map(|pair| pair.interval());
        let has_twin = [bar.wrapping_sub(1), bar + 1].into_iter().any(|other| interval(other) == interval(bar));
        let share = class.get(&bar).unwrap_or(&ZERO);
        require!(has_twin || share == wanted, "its cycle holds the bar's class {share} times, not {wanted}");
        Ok(())
    }

    fn bounds_its_volume(&self, claim: &Claim, death: &RankedCell, class: &Class) -> Finding {
        let (volume, birth) = (&claim.volume, &self.stated.bars[claim.bar].birth);
        self.stated.complex.has_all("its volume", volume.keys())?;
        require!(self.stated.complex.boundary(volume) == claim.cycle, "its cycle is not the boundary of its volume");
        let ordered = self.stated.formulation.ties == Ties::Ordered;
        for cell in volume.keys() {
            let in_time = if ordered { cell <= death } else { cell.rank <= death.rank };
            require!(in_time, "its volume uses the simplex {cell}, which comes after its death");
            require!(!ordered || cell.rank >= birth.rank, "its volume uses the simplex {cell}, from before its birth");
        }
        if !ordered {
            return self.has_share(claim.bar, class, &ONE);
        }
        let on_death = volume.get(death).unwrap_or(&ZERO);
        require!(*on_death == ONE, "its volume has {on_death} on the death simplex {death}, not 1");
        require!(
            self.stated.is_stable(claim.bar) || claim.cycle.keys().next_back() == Some(birth),
            "its cycle does not end with the birth simplex {birth}"
        );
        Ok(())
    }

    fn has_its_cost_and_status(&self, claim: &Claim, solution: &Chain) -> Finding {
        let (actual, error) = Costs::new(self.stated).of(solution);
        let cost = claim.cost.ok_or("it states no cost")?;
        require!(cost == actual || (cost - actual).abs() <= error, "its cost is {actual}, not {cost}");
        let misfit = solution.iter().find(|(_, coefficient)| match self.stated.coefficients(claim.bar) {
            Coefficients::Auto | Coefficients::Rational => false,
            Coefficients::Integer => !coefficient.is_integer(),
            Coefficients::Unit => ![ONE, MINUS_ONE].contains(coefficient),
        });
        match (claim.status, misfit) {
            (Status::Essential, _) => Err("its status is essential, but it has a program".into()),
            (Status::Infeasible, None) => Err("its status is infeasible, but its own chain is a solution".into()),
            (Status::Optimal | Status::Feasible, Some((cell, coefficient))) => {
                Err(format!("its coefficient {coefficient} on {cell} is not of the kind asked for"))
            }
            // A stand-in for an integer solution, which the bound need not stay below.
            (_, Some(_)) => Ok(()),
            (status, None) => agrees_with_its_bound(status, cost, claim.lower_bound),
        }
    }

    /// The bars whose cycles depend on those before them.
    ///
    /// If each cycle has its bar's lifespan, φ_i(x_j) = 0 unless bar i is born and dies no later
    /// than bar j. So at any value, the matrix φ_i(x_j) of the bars alive is block triangular, with
    /// a block for each interval, and the cycles are a basis if and only if each block is
    /// invertible. Filtered cycles keep only their births, so theirs is a block for each birth. Stable cycles are
    /// triangular in the order of their death simplices, and so independent already.
    pub(super) fn dependent(&self, classes: Vec<(usize, Class)>, filtered: bool) -> Vec<usize> {
        let block = |bar: usize| {
            let (dim, birth, death) = self.stated.bars[bar].interval();
            (dim, birth, if filtered { 0 } else { death })
        };
        let mut spans: BTreeMap<_, Echelon> = BTreeMap::new();
        let mut dependent = Vec::new();
        for (bar, mut class) in classes.into_iter().filter(|(bar, _)| !self.stated.is_stable(*bar)) {
            class.retain(|&other, _| block(other) == block(bar));
            let is_independent = spans.entry(block(bar)).or_default().extend(class);
            if !is_independent {
                dependent.push(bar);
            }
        }
        dependent
    }
}

fn agrees_with_its_bound(status: Status, cost: f64, bound: Option<f64>) -> Finding {
    let Some(bound) = bound else {
        require!(status != Status::Optimal, "its status is optimal, but it has no lower bound");
        return Ok(());
    };
    require!(bound <= cost + GAP * cost, "its lower bound {bound} is above its cost {cost}");
    match (status == Status::Optimal, cost - bound <= GAP * cost) {
        (true, false) => Err(format!("its status is optimal, but its lower bound {bound} is below its cost {cost}")),
        (false, true) => Err(format!("its lower bound {bound} meets its cost, but its status is not optimal")),
        _ => Ok(()),
    }
}
