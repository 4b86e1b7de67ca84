//! Labels as the bytes of a file.

use crate::plot::image::grid::Grid;

/// The bytes that each label needs.
pub(super) fn size_of_unsigned(labels: &[u32]) -> usize {
    if labels.iter().all(|&label| u16::try_from(label).is_ok()) { 2 } else { 4 }
}

/// In 2 bytes each, or in 4.
pub(super) fn little_endian(labels: &[u32], size: usize) -> Vec<u8> {
    if size == 2 {
        labels.iter().flat_map(|&label| (label as u16).to_le_bytes()).collect()
    } else {
        labels.iter().flat_map(|label| label.to_le_bytes()).collect()
    }
}

/// The labels with the first axis running fastest.
pub(super) fn transposed(grid: Grid, labels: &[u32]) -> Vec<u32> {
    let [first, middle, last] = [0, 1, 2].map(|axis| grid.image.axes.get(axis).map_or(1, |axis| axis.pixels));
    let mut moved = Vec::with_capacity(labels.len());
    for k in 0..last {
        for j in 0..middle {
            moved.extend((0..first).map(|i| labels[(i * middle + j) * last + k]));
        }
    }
    moved
}
