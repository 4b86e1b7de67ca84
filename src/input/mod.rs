//! Users' files.

pub(crate) mod data;
pub(crate) mod text;

pub(crate) use data::skeleton_dim;
