//! What is particular to the pictures of an image: its grid, its slices, and label masks.

pub(super) mod figure;
pub(super) mod grid;
pub(super) mod mask;
pub(super) mod mask_files;
pub(super) mod regions;
pub(super) mod slice;
