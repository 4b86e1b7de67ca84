//! De Pina's certificate that cycles belong to a shortest basis.
//!
//! A *candidate* is a cycle in whole numbers that a bar's program allows. Each cycle x has a *witness*, a cocycle ψ
//! that is not zero on x, and is zero on the twins' cycles of earlier turns and on the other bars' cycles that may be
//! added. Take a shortest basis that has the cycles of the earlier turns, and write x in it. Some cycle that takes part
//! has ψ ≠ 0, so it is none of the earlier ones, and x can take its place. That costs nothing if no candidate with
//! ψ ≠ 0 is cheaper than x, which is what the bound of the proof is about.

use num_rational::BigRational;
use num_traits::Signed;

use super::cocycles::Combination;
use super::names::CycleKind;
use super::turns::{may_add, twins_of};
use crate::check::faults::Finding;
use crate::check::stated::{Claim, Stated};

fn turn_of(claim: &Claim) -> Option<usize> {
    Some(claim.proof.as_ref()?.witness.as_ref()?.turn)
}

/// The fault, if two of these twins have the same turn.
pub(super) fn repeated_turn(twins: &[&Claim]) -> Option<(usize, String)> {
    let mut turns: Vec<(usize, usize)> = twins.iter().filter_map(|claim| Some((turn_of(claim)?, claim.bar))).collect();
    turns.sort_unstable();
    let pair = turns.windows(2).find(|pair| pair[0].0 == pair[1].0)?;
    Some((pair[1].1, format!("its witness has the same turn as that of its twin, bar {}", pair[0].1)))
}

/// The bars that are solved with this one, itself included. A stable program has no twins.
fn group_of(stated: &Stated, bar: usize) -> std::ops::Range<usize> {
    if stated.is_stable(bar) { bar..bar + 1 } else { twins_of(&stated.bars, bar) }
}

/// Fails unless `cocycle` is zero on the initial cycle of each bar that may be added and is no twin.
fn ignores_what_may_be_added(stated: &Stated, bar: usize, name: &str, cocycle: &Combination) -> Finding {
    let group = group_of(stated, bar);
    match cocycle.sees(CycleKind::Initial).find(|other| !group.contains(other) && may_add(stated, bar, *other)) {
        Some(other) => Err(format!("{name} is not zero on the cycle of bar {other}, which its program may add")),
        None => Ok(()),
    }
}

/// Fails unless ψ tells the claim's cycle from those of the earlier turns, and from all else that may be added.
pub(super) fn singles_out(stated: &Stated, claim: &Claim, turn: usize, psi: &Combination) -> Finding {
    ignores_what_may_be_added(stated, claim.bar, "its witness", psi)?;
    require!(!psi.cochain.on(&claim.cycle).is_zero(), "its witness is zero on its own cycle");
    let group = group_of(stated, claim.bar);
    for twin in psi.sees(CycleKind::Result).filter(|other| group.contains(other)) {
        let its_claim = &stated.claims[stated.claims.partition_point(|other| other.bar < twin)];
        require!(
            turn_of(its_claim).is_none_or(|its_turn| its_turn >= turn),
            "its witness is not zero on the cycle of its twin, bar {twin}, whose turn is earlier"
        );
    }
    Ok(())
}

/// The least |t(x)| of a candidate x with ψ(x) ≠ 0, once t is known to be κψ on all candidates. It is |κ| g, where g
/// divides every value of ψ. ψ must have passed [`singles_out`].
pub(super) fn least_objective(
    stated: &Stated,
    claim: &Claim,
    psi: &Combination,
    t: &Combination,
) -> Finding<BigRational> {
    ignores_what_may_be_added(stated, claim.bar, "its proof's cocycle", t)?;
    let (own_t, own_psi) = (t.cochain.on(&claim.cycle), psi.cochain.on(&claim.cycle));
    // With what may be added, the twins' initial cycles span the candidates. So does the one cycle of a stable bar.
    if !stated.is_stable(claim.bar) {
        let group = group_of(stated, claim.bar);
        let seen = psi.sees(CycleKind::Initial).chain(t.sees(CycleKind::Initial));
        for twin in seen.filter(|other| group.contains(other)) {
            require!(
                t.on_initial_cycle(twin).times(&own_psi) == psi.on_initial_cycle(twin).times(&own_t),
                "its proof's cocycle is no multiple of its witness: their ratio on the initial cycle of bar {twin} is \
                 not that on its own cycle"
            );
        }
    }
    Ok((own_t.big() / own_psi.big() * psi.cochain.divisor().big()).abs())
}
