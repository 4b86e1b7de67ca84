//! The cycles that a bar's program starts from and may add, and the turns that twins take.
//!
//! Twin j may add the results x_k of the twins before it and the initial cycles z_k of those after
//! it. In the basis of the z_k, subtracting earlier results must therefore leave of x_j a vector
//! that starts with 1 on z_j.

use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;

use super::cocycles::is_alive;
use crate::check::barcode::{Class, Pair};
use crate::check::complex::Chain;
use crate::check::faults::{Faults, Finding, each_bar, ok_unless_faults};
use crate::check::number::{Echelon, MINUS_ONE, ONE, Vector};
use crate::check::rules::Rules;
use crate::check::stated::{Basis, Claim, Loss, Stated};

/// Initial cycles by bar, with their classes.
pub(super) type Starts = BTreeMap<usize, (Chain, Class)>;

/// Whether the program of `bar` may add a cycle of `other`, which is alive at its horizon.
pub(super) fn may_add(stated: &Stated, bar: usize, other: usize) -> bool {
    let ((_, birth, death), (_, born, dies)) = (stated.bars[bar].interval(), stated.bars[other].interval());
    match stated.formulation.basis {
        _ if stated.is_stable(bar) => stated.dies_before(other, bar),
        Basis::Auto | Basis::Shortest | Basis::Persistent => other != bar && dies <= death,
        Basis::Filtered => other != bar && (dies <= death || born < birth),
        Basis::Homologous => false,
    }
}

pub(super) fn twins_of(bars: &[Pair], bar: usize) -> Range<usize> {
    let interval = bars[bar].interval();
    bars.partition_point(|pair| pair.interval() < interval)..bars.partition_point(|pair| pair.interval() <= interval)
}

/// The initial cycles of all bars that the programs of `claims` may add, and their own. Each must
/// have its bar's lifespan, and twins' must be independent, or they would not span what they should.
pub(super) fn starts(rules: &Rules, claims: &[&Claim]) -> Result<Starts, Faults> {
    let stated = rules.stated;
    let reach = |claim: &Claim| {
        stated.complex.value(Some(stated.bars[claim.bar].birth.rank)) + stated.formulation.stable.unwrap_or(0.0)
    };
    let is_needed = |&other: &usize| {
        let (dim, born, dies) = stated.bars[other].interval();
        let is_too_early =
            |claim: &&Claim| (stated.bars[claim.bar].dim(), reach(claim)) < (dim, stated.complex.value(Some(born)));
        let later = &claims[claims.partition_point(is_too_early)..];
        let mut meanwhile = later.iter().take_while(|claim| stated.bars[claim.bar].interval() < (dim, dies, 0));
        meanwhile
            .any(|claim| claim.bar == other || may_add(stated, claim.bar, other) && is_alive(stated, other, claim.bar))
    };
    let needed: Vec<usize> = (0..stated.bars.len()).into_par_iter().filter(is_needed).collect();
    let (starts, mut faults) = each_bar(&needed, |&bar| (bar, start(rules, bar)));
    if stated.formulation.basis != Basis::Homologous {
        let dependent = rules.dependent(starts.iter().map(|(bar, (_, class))| (*bar, class.clone())).collect(), false);
        faults.extend(dependent.into_iter().map(|bar| (bar, "its initial cycle depends on its twins'".to_owned())));
    }
    ok_unless_faults(faults, starts.into_iter().collect())
}

fn start(rules: &Rules, bar: usize) -> Finding<(Chain, Class)> {
    let stated = rules.stated;
    let cycle = match stated.formulation.loss {
        Loss::Edge => stated.initial_cycle(bar),
        Loss::Triangle => {
            let volume = stated.initial_volume(bar);
            stated.complex.has_all("its initial volume", volume.keys())?;
            stated.complex.boundary(&volume)
        }
    };
    let class = class_at_birth(rules, bar, "its initial cycle", &cycle)?;
    let (_, _, death) = stated.bars[bar].interval();
    let is_its_own = class.keys().all(|&other| stated.bars[other].interval().2 <= death)
        && class.keys().any(|&other| stated.bars[other].interval() == stated.bars[bar].interval());
    require!(
        is_its_own && (!stated.is_stable(bar) || rules.ends_with(&class, bar)),
        "its initial cycle does not have its lifespan"
    );
    Ok((cycle, class))
}

fn class_at_birth(rules: &Rules, bar: usize, name: &str, cycle: &Chain) -> Finding<Class> {
    let birth = rules.stated.bars[bar].birth.rank;
    rules.is_cycle(name, cycle)?;
    require!(cycle.keys().all(|cell| cell.rank <= birth), "{name} is not there at its birth");
    Ok(rules.barcode.class(cycle, birth))
}

/// The turns of one group of twins, as far as they have been followed.
pub(super) struct Turns<'a> {
    rules: &'a Rules<'a>,
    twins: Range<usize>,
    /// The class of each z_k among the twins, with a 1 at the key `twins.end - 1 - k` below those.
    initial: Echelon,
    /// The results so far in those low keys, by which an earlier twin is a later key.
    results: Echelon,
    /// The next twin, and the cycles that proofs have carried for those before it.
    next: usize,
    carried: &'a [(usize, Chain)],
}

impl<'a> Turns<'a> {
    pub(super) fn new(rules: &'a Rules<'a>, starts: &Starts, bar: usize) -> Self {
        let twins = twins_of(&rules.stated.bars, bar);
        let mut turns = Self {
            rules,
            next: twins.start,
            twins,
            initial: Echelon::default(),
            results: Echelon::default(),
            carried: &[],
        };
        for twin in turns.twins.clone() {
            let mut vector = turns.among_twins(&starts[&twin].1);
            vector.insert(turns.twins.end - 1 - twin, MINUS_ONE);
            turns.initial.extend(vector);
        }
        turns
    }

    fn among_twins(&self, class: &Class) -> Vector<usize> {
        class.range(self.twins.clone()).map(|(twin, value)| (twin + self.twins.len(), value.clone())).collect()
    }

    /// Checks that the cycles of the twins up to `bar` solve their programs in turn. `carried` has
    /// those that the stream has no result for.
    pub(super) fn follow(&mut self, bar: usize, carried: &'a [(usize, Chain)]) -> Finding {
        if !carried.starts_with(self.carried) {
            (self.results, self.next, self.carried) = (Echelon::default(), self.twins.start, &[]);
        }
        let claims = &self.rules.stated.claims;
        while self.next <= bar {
            let twin = self.next;
            match (claims.binary_search_by_key(&twin, |claim| claim.bar), carried.get(self.carried.len())) {
                (Ok(at), _) => self.take_turn(twin, &claims[at].cycle)?,
                (_, Some((its, cycle))) if *its == twin => {
                    self.take_turn(twin, cycle)?;
                    self.carried = &carried[..=self.carried.len()];
                }
                _ => return Err(format!("its proof lacks the cycle of its twin, bar {twin}")),
            }
            self.next += 1;
        }
        require!(self.carried.len() == carried.len(), "its proof carries a cycle that its program has no use for");
        Ok(())
    }

    fn take_turn(&mut self, twin: usize, cycle: &Chain) -> Finding {
        let name = format!("the cycle of bar {twin}");
        let class = class_at_birth(self.rules, twin, &name, cycle)?;
        let is_allowed = class.keys().all(|&other| other == twin || may_add(self.rules.stated, twin, other));
        let left = self.results.reduce(self.initial.reduce(self.among_twins(&class)));
        let holds_it_once = left.last_key_value() == Some((&(self.twins.end - 1 - twin), &ONE));
        require!(is_allowed && holds_it_once, "{name} does not solve that bar's program");
        self.results.extend(left);
        Ok(())
    }
}
