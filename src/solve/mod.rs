//! Solving the programs, with a proof.
//!
//! | To see | Read |
//! |---|---|
//! | Which methods a program gets, in which order, and with how much work | `schedule.rs` |
//! | What a method is, what it is told, and what it works on | `method.rs`, `traits.rs`, `state.rs` |
//! | Each method | `methods/` |
//! | How bars reach threads, and share a total time | `driver.rs`, `tasks.rs`, `rounds.rs` |
//! | How a bar's program is stated, answered and put aside | `pass.rs`, `resumable.rs` |
//! | The one gate that calls a cycle optimal | `gate.rs` |
//! | How twins get a shortest basis | `basis/` |
//! | What several methods share | `lp/`, `cuts/`, `skeleton/`, `volume/`, `indexes.rs` |
//! | How a dual or a flow becomes a stored proof | `proof/` |

mod basis;
mod builtin;
mod cuts;
mod driver;
mod duals;
mod gate;
mod indexes;
mod lp;
mod method;
mod methods;
mod pass;
mod proof;
mod renumbering;
mod results;
mod resumable;
mod rounds;
mod schedule;
mod settings;
mod skeleton;
mod state;
mod statistics;
mod tasks;
mod traits;
mod volume;
mod z_order;

pub(crate) use driver::{anchor_twins, solve_builtin, solve_outside};
pub(crate) use duals::Duals;
pub use lp::interruption::highs_catches_bad_alloc;
pub(crate) use lp::pricing::lower_bound;
pub(crate) use lp::rounding::make_exact;
pub(crate) use results::{Answer, Certificate, Cycle, Job, PROOF_GAP, Proof, Values, Witness, whole_bound};
pub use results::{Cycles, Status};
pub(crate) use settings::{DEFAULT_TIME_LIMIT, Settings};
