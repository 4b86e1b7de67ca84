//! The interface of a method of the built-in solver.

use super::basis::BasisState;
use super::state::SolveState;
use super::traits::ProgramTraits;
use crate::effort::Work;
use crate::error::Result;

/// A way to improve a program's incumbent, its lower bound, or both.
///
/// A method cannot make a result wrong by offering a bad solution, since [`SolveState::offer`] tests each one exactly.
/// It does answer for any bound that it raises.
pub(super) trait Method: Sync {
    /// What `lp-solve --verbose` and docs/algorithms.md call it.
    fn name(&self) -> &'static str;

    /// Whether the method is valid for programs of this kind. Whether it is worth its time is for the schedule to say.
    fn applies(&self, traits: &ProgramTraits) -> bool;

    /// Begins on one program. A method that ends in one step gives a plain function.
    fn start<'a>(&self) -> Box<dyn Run<'a> + 'a>;
}

/// A way to choose many cycles of a shortest basis at once. The twins that it leaves are solved in turn, by the other methods.
pub(super) trait TwinMethod: Sync {
    fn name(&self) -> &'static str;

    /// The traits are those of any one twin's program.
    fn applies(&self, traits: &ProgramTraits) -> bool;

    fn run(&self, basis: &mut BasisState) -> Result<Progress>;
}

/// A method's work on one program.
pub(super) trait Run<'a>: Send {
    /// Does about `budget` of work, and stops sooner if the optimum is proved or the state's deadline passes. A method
    /// whose work is bounded by its nature may ignore the budget.
    fn step(&mut self, state: &mut SolveState<'a>, budget: Work) -> Result<Progress>;
}

impl<'a, F: FnMut(&mut SolveState<'a>, Work) -> Result<Progress> + Send> Run<'a> for F {
    fn step(&mut self, state: &mut SolveState<'a>, budget: Work) -> Result<Progress> {
        self(state, budget)
    }
}

/// How a step ended. Whether the optimum is proved is read from the state, and not from this.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Progress {
    /// The method has no more to give.
    Finished,
    /// Another step would go on from where this one stopped.
    OutOfBudget,
    /// The method cannot solve this program, for a reason that the traits do not show. `--verbose` prints it.
    Declined(&'static str),
}
