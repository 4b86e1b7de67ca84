//! Wrong stable cycles, and false flows.

use num_rational::BigRational;

use crate::answer::Answer;
use crate::stream::Chain;

/// Two squares side by side, each of two triangles. The wall 1 4 between them comes at 2, after all the others.
/// Bar 6 is born at 1 and ends with the right square, at 9. Bar 7 is born at 2 and ends with the left one, at 8.
pub const ROOMS: &str = "dim,value,simplex\n0,0,0\n0,0,1\n0,0,2\n0,0,3\n0,0,4\n0,0,5\n\
    1,1,0 1\n1,1,1 2\n1,1,2 5\n1,1,4 5\n1,1,3 4\n1,1,0 3\n1,2,1 4\n\
    1,8,0 4\n2,8,0 1 4\n2,8,0 3 4\n1,9,1 5\n2,9,1 2 5\n2,9,1 4 5\n";

fn rooms(slack: f64) -> Answer {
    Answer::of(ROOMS, "--dim 1", &format!("--weight uniform --stable {slack}"))
}

/// Changes the chain of bar 6 in a section.
fn change<'a>(answer: &'a mut Answer, tag: &str, change: impl FnOnce(&mut Chain, Chain)) -> &'a Answer {
    let mut chains = answer.stream.chains(tag, 1);
    let other = chains[chains.len() - 1].clone();
    change(&mut chains[0], other);
    answer.stream.set_chains(tag, 1, &chains);
    answer
}

fn double(chain: &mut Chain, _: Chain) {
    chain.iter_mut().for_each(|(_, value)| *value *= BigRational::from_integer(2.into()));
}

#[test]
fn a_stable_cycle_is_born_in_time_and_holds_its_own_death_simplex_once() {
    let costs =
        |answer: Answer| answer.stream.outcomes().iter().map(|outcome| outcome.cost.unwrap()).collect::<Vec<_>>();
    assert_eq!([0.5, 1.0].map(rooms).map(costs), [[6.0, 4.0], [4.0, 4.0]]);
    let late = rooms(1.0).stream.chains("OCYC", 1).remove(0);
    change(&mut rooms(0.5), "OCYC", |own, _| *own = late)
        .is_rejected("bar 6: its cycle is born at 2, later than --stable");
    change(&mut rooms(1.0), "OCYC", |own, other| *own = other)
        .is_rejected("bar 6: its cycle does not die with its death");
    change(&mut rooms(1.0), "OCYC", double).is_rejected("bar 6: its cycle holds the bar's class");
}

#[test]
fn a_flow_keeps_to_its_capacities_and_passes_through_what_may_be_added() {
    let proved = || rooms(1.0).proved();
    change(&mut proved(), "flow", double).is_rejected("bar 6: its proof fails on the column");
    change(&mut proved(), "flow", |own, _| own.clear()).is_rejected("bar 6: its proof gives the lower bound 0, not 4");
    let into_the_left = |own: &mut Chain, _| own.retain(|(row, _)| ![0, 3].contains(&row[1]));
    change(&mut proved(), "flow", into_the_left)
        .is_rejected("bar 6: its proof's cocycle is not zero on the cycle of bar 7");
}

#[test]
fn a_flow_is_a_cocycle() {
    // The left square is filled before the right one is closed.
    let filled = ROOMS.replace(",8,", ",2,").replace("1,1,2 5", "1,3,2 5");
    let mut answer = Answer::of(&filled, "--dim 1", "--weight uniform").proved();
    let leak = |own: &mut Chain, _| own.retain(|(row, _)| ![0, 3].contains(&row[1]));
    change(&mut answer, "flow", leak).is_rejected("bar 6: its proof has a flow, which is false");
}
