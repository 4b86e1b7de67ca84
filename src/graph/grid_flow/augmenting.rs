//! The augmenting paths within one [`Window`].

use super::grid::Regions;
use super::window::{Direction, IS_SINK, IS_SOURCE_SIDE, IS_TERMINAL, IS_UNCLASSIFIED, WALLS, Window};
use crate::effort::{Deadline, OutOfTime};
use crate::graph::terminals::GROUND;

/// Past this many visits to each cell of the box, rays are too scarce, and push-relabel is the quicker method.
const MAX_VISITS_PER_CELL: usize = 200;

/// In the plane, the network of rectangles costs as much as this many visits to each cell, and so many more.
const MAX_FLAT_VISITS_PER_CELL: usize = 2;
const MIN_FLAT_VISITS: usize = 10_000;

/// The number of cells visited between looks at the clock.
const BATCH: usize = 1 << 18;

pub(super) enum Interruption {
    /// The cut would pass through this region, at the edge of the box.
    BoxTooSmall(u32),
    /// The flow between the terminals would be greater in a larger box.
    FlowTooSmall,
    /// The searches have taken too much work.
    RaysAreScarce,
    OutOfTime,
}

impl From<OutOfTime> for Interruption {
    fn from(_: OutOfTime) -> Self {
        Self::OutOfTime
    }
}

pub(super) struct Augmenter<'a, R> {
    pub window: Window<'a, R>,
    /// The region of the other terminal.
    pub sink: u32,
    /// What that region has taken in.
    pub into_sink: i64,
    /// By direction and by line of cells: no ray is tried that would be longer than this.
    longest_ray: [Vec<u32>; 6],
    /// The cells on the source's side, as far as they are known.
    source_side: Vec<usize>,
    /// For each cell, 1 more than the direction in which this search came to it, or 0.
    came_by: Vec<u8>,
    reached: Vec<usize>,
    /// The steps of the augmenting path.
    path: Vec<(usize, Direction)>,
    visits: usize,
    max_visits: usize,
    deadline: Deadline,
}

impl<'a, R: Regions> Augmenter<'a, R> {
    pub(super) fn new(window: Window<'a, R>, sink: u32, deadline: Deadline) -> Self {
        let count = window.flags.len();
        let longest_ray = std::array::from_fn(|direction| {
            let lines = if window.directions().contains(&direction) { count / window.sides[direction / 2] } else { 0 };
            vec![u32::MAX; lines]
        });
        let max_visits = match window.grid.axis_count() {
            2 => MAX_FLAT_VISITS_PER_CELL * count + MIN_FLAT_VISITS,
            _ => MAX_VISITS_PER_CELL * count,
        };
        let (came_by, (source_side, reached, path)) = (vec![0; count], Default::default());
        Self {
            window,
            sink,
            into_sink: 0,
            longest_ray,
            source_side,
            came_by,
            reached,
            path,
            visits: 0,
            max_visits,
            deadline,
        }
    }

    /// Sends as much as it can out of the region `source`, up to `limit`, and tells how much.
    pub(super) fn send_from(&mut self, source: u32, limit: i64) -> Result<i64, Interruption> {
        self.source_side = self.window.mark_source(source);
        let (faces, mut left): (Vec<(usize, Direction)>, _) = (self.cut_faces().collect(), limit);
        for &(cell, direction) in &faces {
            self.path.clear();
            if left > 0 && self.try_ray(cell, self.window.indexes(cell), direction) {
                left -= self.augment(left);
            }
        }
        for &(cell, direction) in &faces {
            while left > 0 && self.window.residual(cell, direction) > 0 && self.find_path(cell, direction)? {
                left -= self.augment(left);
            }
        }
        Ok(limit - left)
    }

    /// The faces that lead out of the source's side.
    pub(super) fn cut_faces(&self) -> impl Iterator<Item = (usize, Direction)> + '_ {
        let window = &self.window;
        let all = self.source_side.iter().flat_map(|&cell| window.directions().map(move |direction| (cell, direction)));
        all.filter(|&(cell, direction)| window.flags[window.neighbour(cell, direction)] & IS_SOURCE_SIDE == 0)
    }

    /// Makes the path the straight ray from a cell, if that has residual capacity as far as a sink.
    #[inline]
    fn try_ray(&mut self, from: usize, [x, y, z]: [usize; 3], direction: Direction) -> bool {
        let (window, sides, axis) = (&self.window, self.window.sides, direction / 2);
        let (line, index) = [(y + sides[1] * z, x), (x + sides[0] * z, y), (x + sides[0] * y, z)][axis];
        let (longest, mut cell) = (&mut self.longest_ray[direction][line], from);
        let length = if direction % 2 == 1 { sides[axis] - 1 - index } else { index } as u32;
        if length > *longest {
            return false;
        }
        while window.residual(cell, direction) > 0
            && window.flags[window.neighbour(cell, direction)] & IS_SOURCE_SIDE == 0
        {
            self.path.push((cell, direction));
            cell = window.neighbour(cell, direction);
            if window.flags[cell] & IS_SINK != 0 {
                return true;
            }
        }
        *longest = length - 1 - self.path.len() as u32;
        self.path.clear();
        false
    }

    /// Finds a path that starts with this step, breadth first. If there is none, all that it reached joins the source's side.
    fn find_path(&mut self, start: usize, first: Direction) -> Result<bool, Interruption> {
        self.path.clear();
        let (mut next, mut end) = (0, self.visit(start, first));
        while end.is_none()
            && let Some(&cell) = self.reached.get(next)
        {
            self.visits += 1;
            if self.visits > self.max_visits {
                return Err(Interruption::RaysAreScarce);
            }
            if self.visits.is_multiple_of(BATCH) {
                self.deadline.check()?;
            }
            let indexes = self.window.indexes(cell);
            end = if self.window.directions().any(|direction| self.try_ray(cell, indexes, direction)) {
                Some(cell)
            } else {
                self.window.directions().find_map(|direction| self.visit(cell, direction))
            };
            next += 1;
        }
        if let Some(mut cell) = end {
            // The path's last step tells which sink it feeds, so the steps before the ray go in at the front.
            self.path.reverse();
            while cell != start {
                let direction = usize::from(self.came_by[cell]) - 1;
                cell = self.window.neighbour(cell, direction ^ 1);
                self.path.push((cell, direction));
            }
            self.path.reverse();
        }
        self.end_search(end.is_some())?;
        Ok(end.is_some())
    }

    /// Takes a step, if it leads somewhere new. Gives the cell there if it is a sink.
    #[inline]
    fn visit(&mut self, from: usize, direction: Direction) -> Option<usize> {
        let cell = self.window.neighbour(from, direction);
        let mut flags = self.window.flags[cell];
        if self.came_by[cell] != 0 || flags & IS_SOURCE_SIDE != 0 || self.window.residual(from, direction) <= 0 {
            return None;
        }
        if flags & (IS_UNCLASSIFIED | IS_SINK) == IS_UNCLASSIFIED {
            let role = match self.window.region_of(cell) {
                GROUND => IS_SINK,
                region if region == self.sink => IS_SINK | IS_TERMINAL,
                _ => 0,
            };
            flags = flags & WALLS | role;
            self.window.flags[cell] = flags;
        }
        self.came_by[cell] = direction as u8 + 1;
        self.reached.push(cell);
        if flags & IS_SINK != 0 { Some(cell) } else { None }
    }

    fn end_search(&mut self, has_path: bool) -> Result<(), Interruption> {
        for cell in self.reached.drain(..) {
            self.came_by[cell] = 0;
            if has_path {
                continue;
            }
            let window = &mut self.window;
            let is_only_the_box = |direction| window.residual(cell, direction) == 0 && !window.is_wall(cell, direction);
            if window.directions().any(is_only_the_box) {
                return Err(Interruption::BoxTooSmall(window.region_of(cell)));
            }
            window.flags[cell] |= IS_SOURCE_SIDE;
            self.source_side.push(cell);
        }
        Ok(())
    }

    /// Sends as much along the path as it takes, up to `limit`.
    fn augment(&mut self, limit: i64) -> i64 {
        let residuals = self.path.iter().map(|&(cell, direction)| self.window.residual(cell, direction));
        let amount = residuals.fold(limit, i64::min);
        self.path.iter().for_each(|&(cell, direction)| self.window.send(cell, direction, amount));
        if let Some(&(cell, direction)) = self.path.last()
            && self.window.flags[self.window.neighbour(cell, direction)] & IS_TERMINAL != 0
        {
            self.into_sink += amount;
        }
        amount
    }
}
