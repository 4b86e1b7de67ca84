//! Users' files, read as plain data: points, atoms, matrices, graphs, sequences, meshes and lists of simplices.

mod atoms;
mod balls;
pub(crate) mod barcodes;
mod cell;
mod data;
mod fasta;
mod foreign;
mod format;
mod lists;
mod options;
mod read;
mod reader;
mod scans;
mod similarity;
mod table;
pub(crate) mod text;

pub(crate) use atoms::Element;
pub(crate) use balls::{BallOptions, is_radius};
pub(crate) use cell::wrap_in_box;
pub(crate) use data::{Cloud, Content, Dataset, List};
pub(crate) use format::Format;
pub(crate) use options::DataOptions;
pub(crate) use read::{is_filtration_table, read_data, read_points};
