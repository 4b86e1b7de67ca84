//! The cycles that are chosen so far for a group of twins.

use std::ops::Range;

use rayon::prelude::*;

use super::classes::Classes;
use crate::complex::{Chain, Simplex};
use crate::effort::Deadline;
use crate::error::{Error, Result};
use crate::exact::{self, Echelon};
use crate::graph::matching::perfect_matching;
use crate::program::{Context, Program, Turns};
use crate::solve::gate::{certify, wrong};
use crate::solve::results::{Answer, Certificate, Cycle, Proof, Status};
use crate::solve::state::Environment;
use crate::solve::traits::ProgramTraits;

/// A cycle that a method puts forward, with the bound on the candidates on which its witness is not zero.
pub(crate) struct Choice {
    pub chain: Chain,
    pub lower_bound: Option<f64>,
    pub proof: Option<Proof>,
}

/// A choice that has passed the gate, with its class.
pub(crate) struct Tested {
    pub cycle: Cycle,
    pub class: exact::Chain<u32>,
}

pub(crate) struct BasisState<'a> {
    /// The program of the twin with the costliest initial cycle. All twins have its columns, its weights and its traits.
    pub program: &'a Program<'a>,
    pub traits: ProgramTraits,
    pub twins: Range<usize>,
    pub environment: Environment<'a>,
    pub deadline: Deadline,
    pub classes: Classes<'a>,
    /// The chosen cycles in the order of their turns, and the echelon form of their classes.
    pub chosen: Vec<Tested>,
    pub echelon: Echelon,
    /// An earlier run's cycles that were not proved. A turn may start from one.
    pub(super) spare: Vec<Chain>,
}

/// The twin with the costliest initial cycle, and a turn for it alone.
pub(crate) fn representative_turns<'a>(context: &'a Context<'a>, twins: Range<usize>) -> Result<(usize, Turns<'a>)> {
    let cost = |id: usize| (context.weights().cost(&context.bar(id).cycle).to_bits(), id);
    let (_, id) = twins.into_par_iter().with_min_len(256).map(cost).max().expect("a group has a bar");
    let (bar, last) = (context.bar(id), Simplex::last_of(context.programs.horizon(id)));
    Ok((id, Turns::of_witness(context, id, bar.cocycle.up_to(last).iter().cloned().collect(), bar.cycle.clone())?))
}

impl<'a> BasisState<'a> {
    pub(crate) fn new(
        program: &'a Program<'a>,
        twins: Range<usize>,
        environment: Environment<'a>,
        deadline: Deadline,
    ) -> Self {
        let traits = ProgramTraits::of(program, environment.indexes);
        let (classes, echelon) =
            (Classes::new(program, twins.clone(), &traits, environment.indexes), Echelon::new(twins.len()));
        Self { program, traits, twins, environment, deadline, classes, chosen: Vec::new(), echelon, spare: Vec::new() }
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.chosen.len() == self.twins.len()
    }

    /// Until the cycles are assigned, each goes by the bar at the place of its turn. This is the next one's.
    pub(crate) fn next_turn(&self) -> usize {
        self.twins.start + self.chosen.len()
    }

    /// Keeps an earlier run's proved cycles, which are part of one shortest basis, in the order of their turns.
    pub(crate) fn recall(&mut self, mut earlier: Vec<Cycle>) {
        earlier.sort_by_key(|cycle| Some(cycle.proof.as_ref()?.witness.as_ref()?.turn));
        for Cycle { status, chain, lower_bound, proof, .. } in earlier {
            if status != Status::Optimal || proof.is_none() && self.environment.needs_certificate {
                self.spare.push(chain);
            } else if let Ok(tested) = self.test(Choice { chain, lower_bound, proof }) {
                self.insert(tested);
            }
        }
    }

    /// Tests exactly that a choice is a candidate, and takes it through the gate.
    pub(crate) fn test(&self, choice: Choice) -> Result<Tested> {
        let values = self.program.context.cocycles_on_chain(&choice.chain, self.program.horizon);
        self.test_with_values(choice, &values)
    }

    /// The same, given the value of each bar's cocycle on the choice.
    pub(crate) fn test_with_values(&self, choice: Choice, values: &exact::Chain<usize>) -> Result<Tested> {
        let Choice { chain, lower_bound, proof } = choice;
        let class = self.classes.of_values(&chain, values).map_err(|why| wrong(self.program, &why))?;
        let answer = Answer { chain, lower_bound, certificate: Certificate::Missing, otherwise: Status::TimeLimit };
        Ok(Tested { cycle: certify(self.program, answer, proof)?, class })
    }

    /// Chooses a cycle unless its class depends on those chosen, and tells whether it did.
    pub(crate) fn insert(&mut self, tested: Tested) -> bool {
        let is_independent = self.echelon.insert(&tested.class, |twin| (u32::MAX - twin) as usize);
        if is_independent {
            self.record(tested);
        }
        is_independent
    }

    /// Chooses a cycle whose witness is the [annihilator](Echelon::annihilator) for this twin.
    pub(crate) fn insert_for(&mut self, twin: u32, tested: Tested) -> Result<()> {
        let reduced = self.echelon.reduce(&tested.class);
        if reduced.get(twin).is_none() {
            return Err(wrong(self.program, &"its witness is zero on it"));
        }
        self.echelon.push(&reduced, twin);
        self.record(tested);
        Ok(())
    }

    fn record(&mut self, mut tested: Tested) {
        if let Some(Proof { witness: Some(witness), .. }) = &mut tested.cycle.proof {
            witness.turn = self.chosen.len();
        }
        self.chosen.push(tested);
        self.environment.observer.advance(1);
    }

    /// Gives each cycle to a twin whose coordinate is not zero in its class. Since the classes are independent, there is such
    /// a matching. Returns the cycles in the order of their turns, and the place of each among the twins.
    pub(crate) fn assign_to_bars(self) -> Result<(Vec<Cycle>, Vec<u32>)> {
        let neighbours: Vec<Vec<u32>> = self.chosen.iter().map(|tested| tested.class.keys().collect()).collect();
        let matching = if self.is_complete() { perfect_matching(&neighbours) } else { None };
        let places = matching.ok_or_else(|| {
            Error::data(format!(
                "bar {}: the initial cycles of the bars with its interval are no basis",
                self.twins.start
            ))
        })?;
        let assign =
            |(tested, &place): (Tested, &u32)| Cycle { bar: self.twins.start + place as usize, ..tested.cycle };
        Ok((self.chosen.into_iter().zip(&places).map(assign).collect(), places))
    }
}
