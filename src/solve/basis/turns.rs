//! The twins that are left, each by a program whose own row is its witness.

use rayon::prelude::*;

use super::state::{BasisState, Choice, Tested};
use crate::complex::{Chain, Simplex};
use crate::error::{Error, Result};
use crate::exact;
use crate::program::{Program, Turns};
use crate::solve::gate::wrong;
use crate::solve::results::{Cycle, Proof};

impl BasisState<'_> {
    /// Completes the basis. `solve` takes one program through the schedule and the gate.
    pub(crate) fn take_turns(&mut self, solve: impl Fn(&Program) -> Result<Cycle>) -> Result<()> {
        if self.is_complete() {
            return Ok(());
        }
        let starts = self.starts()?;
        // By twin, the starts whose classes have its coordinate.
        let mut starts_with = vec![Vec::new(); self.twins.len()];
        for (at, start) in starts.iter().enumerate() {
            start.class.keys().for_each(|twin| starts_with[twin as usize].push(at));
        }
        for twin in 0..self.twins.len() as u32 {
            if self.deadline.has_passed() {
                break;
            }
            if !self.echelon.is_free(twin) {
                continue;
            }
            let witness = self.echelon.annihilator(twin);
            let mut nearby: Vec<usize> = witness.keys().flat_map(|twin| &starts_with[twin as usize]).copied().collect();
            nearby.sort_unstable();
            let is_seen = |start: &&Tested| !start.class.pair(witness.terms()).is_zero();
            let Some(start) = nearby.into_iter().map(|at| &starts[at]).find(is_seen) else { break };
            let cycle = self.take_turn(&self.classes.multipliers(&witness), &start.cycle.chain, &solve)?;
            let class = self.classes.of(&cycle.chain).map_err(|why| wrong(self.program, &why))?;
            self.insert_for(twin, Tested { cycle, class })?;
        }
        // Once time is up, the cheapest starts that are independent fill the places that are left.
        for start in starts {
            if !self.is_complete() {
                self.insert(start);
            }
        }
        Ok(())
    }

    /// The initial cycles, made whole, and the spare ones, from the cheapest.
    fn starts(&mut self) -> Result<Vec<Tested>> {
        let (spare, context) = (std::mem::take(&mut self.spare), self.program.context);
        // With no proof of its own, not even a cycle of cost 0 may be called optimal where proofs are stored.
        let lower_bound = if self.environment.needs_certificate { None } else { Some(0.0) };
        let test = |chain: Chain| self.test(Choice { chain: chain.primitive(), lower_bound, proof: None });
        let initial = |id: usize| {
            let tested = test(context.bar(id).cycle.clone());
            tested.map_err(|_| Error::data(format!("bar {id}: its initial cycle does not represent it")))
        };
        let mut starts: Vec<Tested> = spare.into_iter().filter_map(|chain| test(chain).ok()).collect();
        let results: Vec<Result<Tested>> = self.twins.clone().into_par_iter().with_min_len(64).map(initial).collect();
        starts.extend(results.into_iter().collect::<Result<Vec<_>>>()?);
        starts.sort_by(|a, b| a.cycle.cost.unwrap_or(0.0).total_cmp(&b.cycle.cost.unwrap_or(0.0)));
        Ok(starts)
    }

    /// Solves for the cheapest candidate on which this combination of the stored cocycles is not zero.
    fn take_turn(
        &self,
        witness: &exact::Chain<usize>,
        start: &Chain,
        solve: impl Fn(&Program) -> Result<Cycle>,
    ) -> Result<Cycle> {
        let (context, id, last) = (self.program.context, self.next_turn(), Simplex::last_of(self.program.horizon));
        let cochain =
            Chain::combination(witness.iter().map(|(bar, factor)| (context.bar(*bar).cocycle.up_to(last), factor)));
        let turns = Turns::of_witness(context, id, cochain, start.clone())?;
        let mut cycle = solve(&turns.program(id)?)?;
        if let Some(Proof { multipliers, witness: Some(own), .. }) = &mut cycle.proof {
            // The program took its own row for the stored cocycle of its bar.
            for multipliers in [multipliers, &mut own.multipliers] {
                if let Some(factor) = multipliers.get(id).cloned() {
                    *multipliers = multipliers.plus(&-&factor, &exact::Chain::unit(id)).plus(&factor, witness);
                }
            }
        }
        Ok(cycle)
    }
}
