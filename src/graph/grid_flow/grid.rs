//! A grid of cells as a network, and boxes of its cells.

/// The sets of cells that no wall separates. A cut cannot pass through one, so each is a single node of the network.
pub(crate) trait Regions: Copy {
    /// The region of an open cell, which may be the [`GROUND`](crate::graph::terminals::GROUND).
    fn region_of(&self, cell: u32) -> u32;

    /// One cell of a region.
    fn any_cell(&self, region: u32) -> u32;

    fn cells(&self, region: u32) -> impl Iterator<Item = u32>;
}

/// Square or cubic cells, with a level on each cell and each face.
///
/// A face is a *wall* if its level is at most `threshold`. A wall has a capacity, and any other face lets all flow pass.
/// A cell is *open* if its level is above that. No face has a greater level than the cells on it, and all that is around
/// the grid is the ground. Cells and faces go by their least corners, which are numbered with the first axis running fastest.
#[derive(Clone, Copy)]
pub(crate) struct Grid<'a, R> {
    /// The number of corners along each axis, so one more than of cells. A flat grid has 1 along the last.
    pub corners: [u32; 3],
    pub cell_levels: &'a [u32],
    /// By the axis that the faces are across.
    pub face_levels: [&'a [u32]; 3],
    pub threshold: u32,
    /// Cells above this level are known to be in the ground, with no need to ask for their regions.
    pub ground_level: u32,
    /// The capacity of a wall across each axis. It is below 2³¹.
    pub capacities: [i64; 3],
    pub regions: R,
}

impl<R: Regions> Grid<'_, R> {
    #[inline]
    pub(super) fn axis_count(&self) -> usize {
        if self.corners[2] > 1 { 3 } else { 2 }
    }

    #[inline]
    pub(super) fn strides(&self) -> [u32; 3] {
        [1, self.corners[0], self.corners[0] * self.corners[1]]
    }

    #[inline]
    pub(super) fn indexes(&self, corner: u32) -> [u32; 3] {
        let row = corner / self.corners[0];
        [corner % self.corners[0], row % self.corners[1], row / self.corners[1]]
    }

    #[inline]
    pub(super) fn is_wall(&self, corner: u32, axis: usize) -> bool {
        self.face_levels[axis][corner as usize] <= self.threshold
    }
}

/// The cells from `low` up to, and not including, `high` along each axis.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Bounds {
    pub low: [u32; 3],
    pub high: [u32; 3],
}

impl Bounds {
    pub(super) const EMPTY: Self = Self { low: [u32::MAX; 3], high: [0; 3] };

    /// The least box that also holds a region.
    pub(super) fn including(mut self, grid: &Grid<impl Regions>, region: u32) -> Self {
        for indexes in grid.regions.cells(region).map(|cell| grid.indexes(cell)) {
            self.low = [0, 1, 2].map(|axis| self.low[axis].min(indexes[axis]));
            self.high = [0, 1, 2].map(|axis| self.high[axis].max(indexes[axis] + 1));
        }
        self
    }

    /// Wider on each side by one cell, and by one in `share` of its length, as far as the grid goes.
    pub(super) fn widened(self, grid: &Grid<impl Regions>, share: u32) -> Self {
        let margin = |axis: usize| 1 + (self.high[axis] - self.low[axis]) / share;
        Self {
            low: [0, 1, 2].map(|axis| self.low[axis].saturating_sub(margin(axis))),
            high: [0, 1, 2].map(|axis| (self.high[axis] + margin(axis)).min(grid.corners[axis].max(2) - 1)),
        }
    }
}
