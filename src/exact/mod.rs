//! Exact arithmetic: rationals, sparse chains, directions and linear systems.

mod chain;
mod direction;
mod echelon;
mod linear;
mod rational;

pub(crate) use chain::Chain;
pub(crate) use direction::Direction;
pub(crate) use echelon::Echelon;
pub(crate) use linear::{is_integer_combination, least_on_first_key, solve_exactly};
pub(crate) use rational::Rational;
