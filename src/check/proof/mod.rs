//! Verifies stored proofs, as `formats/proofs.md` specifies them.
//!
//! A proof is a cochain y on the facets of the columns, a sum t of cocycles, and a scale S. Each
//! column c has a *dual activity* s(c), as a column of A has in Aᵀy. If |s(c)| ≤ S w(c) on every
//! column, then any solution x has
//!
//! ```text
//! Σ w|x|  ≥  |Σ s(c) x(c)| / S,
//! ```
//!
//! and the equations of the program make that sum the same for all solutions.
//!
//! | Program | s | The bound |
//! |---|---|---|
//! | Edge | δy + t | \|t(z)\| / S |
//! | Triangle | δy, on all columns but τ | w(τ) + \|δy(τ)\| / S |
//! | Triangle, any ties | δ(y + t) | \|t(z)\| / S |
//!
//! A proof for a shortest basis has a witness too, and then takes its bound from [`witness`] or from [`loops`].

mod cocycles;
mod graph;
mod loops;
mod names;
mod runs;
mod scan;
mod turns;
mod weight;
mod witness;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use rayon::prelude::*;

use cocycles::{Cochain, Cocycles, small_integer};
use graph::WeightedGraph;
use loops::LoopSearch;
use names::CycleKind;
use scan::{ScanLimits, Scanner};
use turns::{Starts, Turns, may_add, twins_of};
use weight::allowance;

use crate::check::complex::{Chain, RankedCell};
use crate::check::cost::Costs;
use crate::check::faults::{Faults, Finding, each_bar, ok_unless_faults};
use crate::check::number::{Number, ZERO};
use crate::check::rules::Rules;
use crate::check::stated::{Basis, Claim, Coefficients, Lengths, Loss, Proof, Stated, Ties, Weight};

/// What a proof shows, exactly.
pub(super) struct Bound {
    /// No solution costs less.
    pub value: BigRational,
    /// The cost of the bar's own chain.
    pub cost: BigRational,
    /// Whether the value is the weight of a loop that the checker has searched for.
    pub is_by_search: bool,
}

/// The bound of each bar that has a proof, by ascending bar. The cycles are known to be right.
pub(super) fn verify(rules: &Rules) -> Result<Vec<(usize, Bound)>, Faults> {
    let stated = rules.stated;
    let claims: Vec<&Claim> = stated.claims.iter().filter(|claim| claim.proof.is_some()).collect();
    let has_program = |claim: &&Claim| stated.formulation.loss == Loss::Edge || stated.bars[claim.bar].death.is_some();
    if let Some(claim) = claims.iter().find(|claim| !has_program(claim)) {
        return Err(vec![(claim.bar, "it has a proof, but no program".to_owned())]);
    }
    let is_ordered = stated.formulation.loss == Loss::Triangle && stated.formulation.ties == Ties::Ordered;
    let starts = if is_ordered { Starts::new() } else { turns::starts(rules, &claims)? };
    let has_turns = !is_ordered && stated.formulation.basis != Basis::Homologous;
    if has_turns {
        follow_turns(rules, &starts, &claims)?;
    }
    let initial = starts.iter().map(|(bar, (cycle, _))| ((*bar, CycleKind::Initial), cycle));
    let twins = stated
        .claims
        .iter()
        .filter(|claim| has_turns && !stated.is_stable(claim.bar) && twins_of(&stated.bars, claim.bar).len() > 1);
    let cycles: Vec<_> = initial.chain(twins.map(|claim| ((claim.bar, CycleKind::Result), &claim.cycle))).collect();
    let scanner = Scanner::new(&stated.complex);
    let cocycles = Cocycles::new(stated, rules.barcode.regions.as_ref(), &scanner, &cycles);
    let costs = Costs::new(stated);
    let graph = &graph_for(&claims, stated, &costs);
    let verifier =
        Verifier { stated, costs, scanner, cocycles, graph, loops: LoopSearch::new(graph), is_ordered, has_turns };
    let (bounds, faults) = each_bar(&claims, |claim| (claim.bar, verifier.bound(claim, proof_of(claim))));
    ok_unless_faults(faults, bounds)
}

/// The graph as far as the last horizon of a proof that needs it: one by search, or one of a loop under stored lengths.
fn graph_for(claims: &[&Claim], stated: &Stated, costs: &Costs) -> WeightedGraph {
    let scans_edges = costs.are_stored() && stated.formulation.loss == Loss::Edge;
    let needs_graph = |claim: &&&Claim| {
        scans_edges && stated.bars[claim.bar].dim() == 1
            || proof_of(claim).witness.as_ref().is_some_and(|witness| witness.is_by_search)
    };
    match claims.iter().filter(needs_graph).map(|claim| stated.horizon(claim.bar)).max() {
        Some(last) => WeightedGraph::new(costs, last),
        None => WeightedGraph::default(),
    }
}

fn proof_of<'a>(claim: &'a Claim) -> &'a Proof<'a> {
    claim.proof.as_ref().expect("only claims with a proof are verified")
}

fn follow_turns(rules: &Rules, starts: &Starts, claims: &[&Claim]) -> Result<(), Faults> {
    let interval = |claim: &Claim| rules.stated.bars[claim.bar].interval();
    let faults = claims
        .par_chunk_by(|a, b| interval(a) == interval(b))
        .filter(|twins| !rules.stated.is_stable(twins[0].bar))
        .filter_map(|twins| {
            if rules.stated.is_shortest(twins[0].bar) {
                return witness::repeated_turn(twins);
            }
            let mut turns = Turns::new(rules, starts, twins[0].bar);
            twins.iter().find_map(|claim| Some((claim.bar, turns.follow(claim.bar, &proof_of(claim).twins).err()?)))
        });
    ok_unless_faults(faults.collect(), ())
}

struct Verifier<'a> {
    stated: &'a Stated<'a>,
    costs: Costs<'a>,
    scanner: Scanner<'a>,
    cocycles: Cocycles<'a>,
    graph: &'a WeightedGraph,
    loops: LoopSearch<'a>,
    /// Whether the programs are those of triangle loss with ordered ties.
    is_ordered: bool,
    /// Whether a twin's program depends on the results of the earlier ones.
    has_turns: bool,
}

/// The columns of a program whose activity is bounded: the simplices of a dimension with ranks from
/// `first` to `last`, and before `end` if there is one.
struct Columns<'a> {
    first: u32,
    last: u32,
    end: Option<&'a RankedCell>,
}

impl Verifier<'_> {
    fn bound(&self, claim: &Claim, proof: &Proof) -> Finding<Bound> {
        let Stated { complex, bars, formulation, .. } = self.stated;
        let term = |(cell, value): (RankedCell, Number)| match small_integer(&value) {
            Some(value) => Ok((cell, value)),
            None => Err(format!("its proof has {value} on the simplex {cell}, which is no whole number below 2^57")),
        };
        let (birth, mut dual) = (&bars[claim.bar].birth, proof.dual().map(term).collect::<Finding<Vec<_>>>()?);
        let has_weights = formulation.weight == Weight::Uniform
            || !matches!(self.stated.lengths, Lengths::Values)
            || complex.edges().first().is_none_or(|edge| complex.value(Some(edge[0])) >= 0.0);
        require!(has_weights, "its proof cannot hold, as an edge has a negative length");
        let (is_stable, is_shortest) = (self.stated.is_stable(claim.bar), self.stated.is_shortest(claim.bar));
        let horizon = self.stated.horizon(claim.bar);
        require!(
            self.has_turns && !is_stable && !is_shortest || proof.twins.is_empty(),
            "its proof carries a cycle that its program has no use for"
        );
        require!(is_shortest || proof.witness.is_none(), "its proof has a witness that its program has no use for");
        let has_no_terms = dual.is_empty() && proof.multipliers.is_empty() && proof.flow.is_empty();
        require!(has_no_terms || proof.runs.is_empty(), "its proof has runs, and other terms too");
        complex.has_all("its proof", dual.iter().map(|(cell, _)| cell))?;
        let too_large = || "its cost is too large for a float".to_owned();
        let solution = if formulation.loss == Loss::Edge { &claim.cycle } else { &claim.volume };
        let cost = self.costs.exactly(solution).ok_or_else(too_large)?;
        let scale = BigRational::from_float(proof.scale).filter(Signed::is_positive).ok_or("its proof has no scale")?;
        let is_free =
            |cell: &RankedCell| if self.is_ordered && !is_stable { cell <= birth } else { cell.rank <= horizon };
        if formulation.loss == Loss::Triangle
            && let Some((cell, _)) = dual.first()
            && is_free(cell)
        {
            return Err(format!("its proof has a value on the simplex {cell}, where the boundary is free"));
        }
        let edge_columns = Columns { first: 0, last: horizon, end: None };
        let value = match (formulation.loss, &bars[claim.bar].death) {
            (Loss::Triangle, Some(death)) if self.is_ordered => {
                require!(
                    proof.multipliers.is_empty() && proof.flow.is_empty() && proof.runs.is_empty(),
                    "its proof uses a cocycle that its program has no use for"
                );
                let columns = Columns { first: birth.rank, last: death.rank, end: Some(death) };
                self.is_feasible(&columns, &dual, &Chain::new(), proof.scale)?;
                let own = BigRational::from_float(self.costs.weight_of(death)).ok_or_else(too_large)?;
                own + self.coboundary(&dual, death).big().abs() / scale
            }
            (Loss::Triangle, Some(death)) => {
                let (Cochain::Terms(cocycle), objective) = self.cocycle(claim, proof)? else {
                    return Err("its proof has runs, which its program has no use for".to_owned());
                };
                let early = cocycle.iter().map(|(cell, value)| Some((cell.clone(), small_integer(value)?)));
                let early: Option<Vec<_>> = early.collect();
                dual.splice(..0, early.ok_or("its proof's cocycles do not add up to whole numbers in range")?);
                let columns = Columns { first: birth.rank + 1, last: death.rank, end: None };
                self.is_feasible(&columns, &dual, &Chain::new(), proof.scale)?;
                objective / scale
            }
            _ if is_shortest => {
                let witness = proof.witness.as_ref().ok_or("its proof has no witness")?;
                let psi = self.cocycles.of_witness(self.stated, claim.bar, witness)?;
                witness::singles_out(self.stated, claim, witness.turn, &psi)?;
                if witness.is_by_search {
                    require!(birth.dim == 1, "its proof is by a search for loops, but its cycle is a void");
                    let is_bare = has_no_terms && proof.runs.is_empty() && proof.scale == 1.0;
                    require!(is_bare, "its proof is by search, but has a dual too");
                    let Cochain::Terms(psi) = &psi.cochain else {
                        return Err("its proof is by search, but its witness has runs".to_owned());
                    };
                    let value = self.loops.least_weight(psi, horizon, &cost);
                    return Ok(Bound { value, cost, is_by_search: true });
                }
                let cocycle = self.cocycles.of_proof(self.stated, claim.bar, proof)?;
                let objective = witness::least_objective(self.stated, claim, &psi, &cocycle)?;
                self.is_feasible_with(&edge_columns, &dual, &cocycle.cochain, proof.scale)?;
                objective / scale
            }
            _ => {
                let (cocycle, objective) = self.cocycle(claim, proof)?;
                self.is_feasible_with(&edge_columns, &dual, &cocycle, proof.scale)?;
                objective / scale
            }
        };
        let has_whole_costs =
            formulation.weight == Weight::Uniform && self.stated.coefficients(claim.bar) != Coefficients::Rational;
        Ok(Bound { value: if has_whole_costs { value.ceil() } else { value }, cost, is_by_search: false })
    }

    /// The cocycle t and |t(z)|, once t is known to be zero on every cycle that the program may add.
    fn cocycle(&self, claim: &Claim, proof: &Proof) -> Finding<(Cochain<'_>, BigRational)> {
        let (bar, is_stable) = (claim.bar, self.stated.is_stable(claim.bar));
        let cocycle = self.cocycles.of_proof(self.stated, bar, proof)?;
        let earlier_twins = twins_of(&self.stated.bars, bar).start..bar;
        let is_current = |other: &usize, kind: CycleKind| {
            (earlier_twins.contains(other) && !is_stable) == (kind == CycleKind::Result)
        };
        let stored = cocycle.values.keys().filter(|(other, kind)| is_current(other, *kind)).map(|(other, _)| *other);
        let on = |cycle: &Chain| cocycle.cochain.on(cycle);
        let carried = proof.twins.iter().filter(|(_, cycle)| !on(cycle).is_zero()).map(|(twin, _)| *twin);
        if let Some(other) = stored.chain(carried).find(|&other| may_add(self.stated, bar, other)) {
            return Err(format!(
                "its proof's cocycle is not zero on the cycle of bar {other}, which its program may add"
            ));
        }
        // A stable program's initial cycle has another scale than its solutions.
        let objective = if is_stable { on(&claim.cycle) } else { cocycle.on_initial_cycle(bar).clone() };
        Ok((cocycle.cochain, objective.big().abs()))
    }

    fn coboundary(&self, dual: &[(RankedCell, i64)], column: &RankedCell) -> Number {
        self.stated.complex.facets(column).fold(ZERO, |sum, (facet, sign)| {
            let value = dual.binary_search_by(|(cell, _)| cell.cmp(&facet)).map_or(0, |at| dual[at].1);
            sum.plus(&sign.times(&Number::Small(value)))
        })
    }

    /// Checks that |δy + t| ≤ scale · w on every column. Runs come with no dual, and each must be within the weight of its cubes.
    fn is_feasible_with(&self, columns: &Columns, dual: &[(RankedCell, i64)], t: &Cochain, scale: f64) -> Finding {
        let runs = match t {
            Cochain::Terms(terms) => return self.is_feasible(columns, dual, terms, scale),
            Cochain::Runs(runs) => runs,
        };
        for (place, value) in runs.heads() {
            let allowed = allowance(self.costs.of_place(runs.grid, place), scale);
            if small_integer(value).is_none_or(|value| value.abs() > allowed) {
                return self.violation(&RankedCell::cube(runs.grid, place), value.big().abs(), scale);
            }
        }
        Ok(())
    }

    fn violation(&self, column: &RankedCell, activity: BigRational, scale: f64) -> Finding {
        let activity = activity.to_f64().map_or(f64::INFINITY, |activity| activity / scale);
        let weight = self.costs.weight_of(column);
        Err(format!(
            "its proof fails on the column {column}, whose dual activity {activity} is above its weight {weight}"
        ))
    }

    /// Checks that |δy + direct| ≤ scale · w on every column.
    fn is_feasible(&self, columns: &Columns, dual: &[(RankedCell, i64)], direct: &Chain, scale: f64) -> Finding {
        let (values, size) = (self.stated.complex.values, dual.first().map_or(0, |(cell, _)| cell.vertices.len() + 1));
        let allowed = |column: &RankedCell| allowance(self.costs.weight_of(column), scale);
        for (column, value) in direct {
            let activity = self.coboundary(dual, column).plus(value);
            let limit =
                || Some(BigRational::from_float(self.costs.weight_of(column))? * BigRational::from_float(scale)?);
            let is_plainly_within = small_integer(&activity).is_some_and(|activity| activity.abs() <= allowed(column));
            if !is_plainly_within && limit().is_none_or(|limit| activity.big().abs() > limit) {
                return self.violation(column, activity.big().abs(), scale);
            }
        }
        let limits = |facet: &RankedCell, greatest: i64| {
            let first = columns.first.max(facet.rank) as usize;
            let stretch = values.get(first..=columns.last as usize).filter(|stretch| !stretch.is_empty())?;
            if !self.costs.are_values(size) {
                return Some(ScanLimits { last: columns.last, threshold: allowance(self.costs.least_weight(), scale) });
            }
            // A column that is met from this facet has an activity of at most `size` times its value.
            let light = stretch.partition_point(|&weight| allowance(weight, scale) < greatest * size as i64);
            Some(ScanLimits { last: (first + light.checked_sub(1)?) as u32, threshold: allowance(stretch[0], scale) })
        };
        let offends = |column: &RankedCell, activity: i64| {
            let is_column = column.rank >= columns.first && columns.end.is_none_or(|end| column < end);
            is_column && activity > allowed(column) && !direct.contains_key(column)
        };
        let found = if size == 2 && self.costs.are_stored() {
            self.scanner.find_among_edges(self.graph, dual, columns.last, scale, offends)
        } else {
            self.scanner.find(dual, limits, offends)
        };
        match found {
            Some((column, activity)) => self.violation(&column, Number::Small(activity).big(), scale),
            None => Ok(()),
        }
    }
}
