//! What the check found: what is wrong, or what is verified and what is left on trust.

use std::fmt;

use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::faults::{Faults, Finding};
use super::proof::Bound;
use super::stated::{Basis, Claim, Coefficients, Stated, Status};

pub(crate) enum Verdict {
    Accepted(Summary),
    /// A line for each fault, at least one, which names the bar and the reason.
    Rejected(Vec<String>),
}

#[derive(Default)]
pub(crate) struct Summary {
    cycles: usize,
    /// How many of them have the status `optimal`.
    optimal: usize,
    /// The bars above dimension 0.
    bars: usize,
    filtered: bool,
    stable: bool,
    /// How many optima, and how many other bounds, follow from their proofs.
    proved_optima: usize,
    proved_bounds: usize,
    /// How many of the proved optima belong to a shortest basis.
    shortest: usize,
    /// The largest relative gap between a proved optimum's cost and its bound.
    gap: f64,
    /// How many optima, and how many other claims, have no proof.
    bare_optima: usize,
    bare_claims: usize,
    /// How many claims go beyond their proofs, by branch and bound.
    branched: usize,
}

impl Verdict {
    pub(super) fn of_faults(mut faults: Faults) -> Self {
        faults.sort();
        Self::Rejected(faults.iter().map(|(bar, reason)| format!("bar {bar}: {reason}")).collect())
    }

    /// For right cycles, with the bounds that their proofs give, by ascending bar.
    pub(super) fn of_bounds(stated: &Stated, bounds: &[(usize, Bound)], needs_proofs: bool) -> Self {
        let mut summary = Summary {
            cycles: stated.claims.len(),
            optimal: stated.claims.iter().filter(|claim| claim.status == Status::Optimal).count(),
            bars: stated.bars.iter().filter(|bar| bar.dim() > 0).count(),
            filtered: stated.formulation.basis == Basis::Filtered,
            stable: stated.formulation.stable.is_some(),
            ..Summary::default()
        };

        let fault = |claim: &Claim| {
            let bound = bounds.binary_search_by_key(&claim.bar, |(bar, _)| *bar).ok().map(|at| &bounds[at].1);
            summary.count(stated, claim, bound, needs_proofs).err().map(|reason| (claim.bar, reason))
        };
        let faults: Faults = stated.claims.iter().filter_map(fault).collect();
        if faults.is_empty() { Self::Accepted(summary) } else { Self::of_faults(faults) }
    }
}

impl Summary {
    /// Holds a claim against the bound that is proved for it.
    fn count(&mut self, stated: &Stated, claim: &Claim, bound: Option<&Bound>, needs_proofs: bool) -> Finding {
        let (is_optimal, is_infeasible) = (claim.status == Status::Optimal, claim.status == Status::Infeasible);
        let status = if is_optimal { "optimal" } else { "infeasible" };
        let must_follow = needs_proofs && (is_optimal || is_infeasible);
        let Some(bound) = bound else {
            require!(!must_follow || is_optimal, "its status is infeasible: that rests on branching, and has no proof");
            require!(!must_follow, "its status is optimal, but it has no proof: run lp-solve with --proofs");
            self.bare_optima += usize::from(is_optimal);
            self.bare_claims += usize::from(!is_optimal && (is_infeasible || claim.lower_bound > Some(0.0)));
            return Ok(());
        };
        let proved = bound.value.to_f64().unwrap_or(f64::INFINITY);
        let unproved = claim.lower_bound.filter(|&claimed| !bound.is_at_least(claimed));
        if is_infeasible || unproved.is_some() || (is_optimal && !bound.proves_optimum()) {
            let claimed = unproved.or(claim.cost).unwrap_or(proved);
            if bound.is_by_search {
                // A loop that is lighter by less than a float shows is still lighter.
                let weight = if proved < claimed { proved.to_string() } else { format!("just under {proved}") };
                return Err(format!(
                    "its witness is not zero on a loop that weighs {weight}, which is lighter than its lower bound {claimed}"
                ));
            }
            let may_branch = stated.coefficients(claim.bar) != Coefficients::Rational;
            require!(may_branch, "its proof gives the lower bound {proved}, not {claimed}");
            require!(
                !must_follow,
                "its status is {status}, but that claim rests on branching: its proof gives the lower bound {proved}"
            );
            self.branched += 1;
        } else if is_optimal {
            self.proved_optima += 1;
            self.shortest += usize::from(stated.is_shortest(claim.bar) && !stated.is_stable(claim.bar));
            self.gap = self.gap.max(bound.gap().to_f64().unwrap_or(1.0));
        } else {
            self.proved_bounds += 1;
        }
        Ok(())
    }
}

impl Bound {
    fn is_at_least(&self, stated: f64) -> bool {
        stated <= 0.0 || BigRational::from_float(stated).is_some_and(|stated| stated <= self.value)
    }

    /// What the cost is above the bound, as a share of the cost.
    fn gap(&self) -> BigRational {
        if self.cost <= self.value { BigRational::zero() } else { (&self.cost - &self.value) / &self.cost }
    }

    fn proves_optimum(&self) -> bool {
        self.gap() <= BigRational::new(1.into(), 1_000_000.into())
    }
}

fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let promise = match (self.filtered, self.cycles == self.bars) {
            _ if self.stable => "born near their bars, dead with them and independent",
            (true, _) => "born with their bars and independent",
            (false, true) => "a basis",
            (false, false) => "part of a basis",
        };
        let (cycles, bars) = (count(self.cycles, "cycle"), count(self.bars, "bar"));
        writeln!(f, "ok: {cycles} for {bars}, {promise}; {} with status optimal", self.optimal)?;
        let gap = if self.gap == 0.0 { "0".to_owned() } else { format!("{:.1e}", self.gap) };
        let list = |items: &[(usize, &str, &str, &str)]| -> Vec<String> {
            let items = items.iter().filter(|(number, ..)| *number > 0);
            items.map(|(number, before, noun, after)| format!("{before} {}{after}", count(*number, noun))).collect()
        };
        let mut verified = vec!["the barcode, the cycles and their costs".to_owned()];
        if self.shortest > 0 {
            let verb = if self.shortest == 1 { "is" } else { "are" };
            let share = if self.shortest == self.bars { "" } else { "part of " };
            verified.push(format!("that {} {verb} {share}a shortest basis", count(self.shortest, "cycle")));
        }
        verified.extend(list(&[
            (self.proved_optima, "the optimality of", "cycle", &format!(", with a largest gap of {gap}")),
            (self.proved_bounds, "the lower bounds of", "other cycle", ""),
            (self.branched, "the rational bounds of", "integer program", ""),
        ]));
        writeln!(f, "verified: {}", verified.join("; "))?;
        let trusted = list(&[
            (self.bare_optima, "the optimality of", "cycle", " with no stored proof"),
            (self.bare_claims, "the lower bounds or infeasibility of", "bar", " with no stored proof"),
            (self.branched, "the branching in", "integer program", ""),
        ]);
        write!(f, "taken on trust: {}", if trusted.is_empty() { "nothing".to_owned() } else { trusted.join("; ") })
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Accepted(summary) => summary.fmt(f),
            Self::Rejected(faults) => {
                faults.iter().try_for_each(|fault| writeln!(f, "{fault}"))?;
                write!(f, "rejected: {}", count(faults.len(), "fault"))
            }
        }
    }
}
