//! The shortest basis of a group of twins, by de Pina's method.
//!
//! Source: de Pina, *Applications of shortest path methods* (1995).
//!
//! A *candidate* is a whole cycle that is zero on the cocycles of the bars that die later, and its *class* is its vector of
//! values under the twins' cocycles. Independent classes form a matroid. Cycles are chosen one at a time. Each has a
//! *witness*, a functional that is zero on the classes before it, and is the cheapest candidate on which that witness is not zero.
//!
//! Invariant: the proved cycles chosen so far are part of one shortest basis.
//!
//! | File | Holds |
//! |---|---|
//! | `state.rs` | The cycles chosen so far, their exact test, and their assignment to the bars |
//! | `classes.rs`, `holes.rs` | The coordinates of a class |
//! | `turns.rs` | One program for each twin that the methods for many twins have left |

mod classes;
mod holes;
mod state;
mod turns;

pub(super) use state::{BasisState, Choice, Tested, representative_turns};
