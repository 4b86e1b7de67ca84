//! Users' files, read as plain data: points, matrices, graphs, sequences, meshes and lists of simplices.

mod data;
mod fasta;
mod lists;
mod options;
mod read;
mod reader;
mod scans;
mod table;
pub(crate) mod text;

pub(crate) use data::{Cloud, Content, Dataset, List};
pub(crate) use options::{DataOptions, Format};
pub(crate) use read::{is_filtration_table, read_data, read_points};
