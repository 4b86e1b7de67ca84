//! Users' files, read as plain data: points, atoms, matrices, graphs, sequences, meshes, images and lists of simplices.

mod atoms;
mod balls;
pub(crate) mod barcodes;
mod binary;
mod cell;
mod data;
mod fasta;
mod foreign;
mod format;
mod headers;
mod held;
mod images;
mod lists;
mod options;
mod read;
mod reader;
mod scans;
mod signature;
mod similarity;
mod table;
pub(crate) mod text;

pub(crate) use atoms::Element;
pub(crate) use balls::is_radius;
pub use balls::{BallOptions, Radius};
pub(crate) use cell::wrap_in_box;
pub(crate) use data::{Cloud, Content, CubeList, CubeRow, Dataset, List};
pub use format::Format;
pub(crate) use held::{Given, Held};
pub use images::ImageOptions;
pub(crate) use images::{ImageLimits, Raster, admit_header, read_image, sides};
pub use options::{DataOptions, Diagonal, Header, Missing, Symmetrize};
pub(crate) use options::{listed, number};
pub(crate) use read::{is_filtration_table, read_data, read_points};
pub use signature::ImageFormat;
pub use similarity::Similarity;
pub use text::Decimal;
