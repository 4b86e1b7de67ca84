//! A maximum flow out of one region of an image, by augmenting paths that end in straight rays.
//!
//! In a grid most of a cut's flow can go straight out, and the rest after a few steps to the side. So a search from one
//! face of the region ends at the first cell from which a ray is free, however far the sinks are. If it finds none, all
//! that it reached is on the source's side of the cut for good.

use super::window::{Bounds, Grid, IS_CUT_OFF, IS_POLE, IS_SINK, IS_UNPLACED, Way, Window};
use crate::complex::Chain;
use crate::persistence::OUTSIDE;
use crate::solve::effort::Deadline;

/// Past this many looks at each cell of the box, rays are too scarce, and a search for each path is the slower way.
const MOST_LOOKS: usize = 200;

/// Cells reached between looks at the clock.
const BATCH: usize = 1 << 20;

enum Stop {
    /// The cut would pass through this region, at the edge of the box.
    Cramped(u32),
    GivenUp,
}

struct Rays<'a> {
    window: Window<'a>,
    /// The root of the other pole.
    pole: u32,
    /// By way and by line of cells: no ray is tried that would be longer than this.
    longest: [Vec<u32>; 6],
    /// The cells on the source's side, as far as they are known.
    cut_off: Vec<usize>,
    /// For each cell, 1 more than the way by which this search came to it, or 0.
    came: Vec<u8>,
    reached: Vec<usize>,
    /// The steps of a path.
    path: Vec<(usize, Way)>,
    /// What the other pole has taken in.
    taken: i64,
    looks: usize,
    deadline: Deadline,
}

impl<'a> Rays<'a> {
    fn new(window: Window<'a>, pole: u32, deadline: Deadline) -> Self {
        let count = window.kinds.len();
        let lines = |way: Way| if window.ways().contains(&way) { count / window.sides[way / 2] } else { 0 };
        let (longest, came) = (std::array::from_fn(|way| vec![u32::MAX; lines(way)]), vec![0; count]);
        let (cut_off, reached, path) = Default::default();
        Self { window, pole, longest, cut_off, came, reached, path, taken: 0, looks: 0, deadline }
    }

    /// Takes as much as it can from the region of `source`, up to `limit`, and tells how much.
    fn take(&mut self, source: u32, limit: i64) -> Result<i64, Stop> {
        self.cut_off = self.window.cut_off(source);
        let (faces, mut left): (Vec<(usize, Way)>, _) = (self.faces().collect(), limit);
        for &(cell, way) in &faces {
            self.path.clear();
            left -= if left > 0 && self.shoot(cell, self.window.indexes(cell), way) { self.augment(left) } else { 0 };
        }
        for &(cell, way) in &faces {
            while left > 0 && self.window.room(cell, way) > 0 && self.search(cell, way)? {
                left -= self.augment(left);
            }
        }
        Ok(limit - left)
    }

    /// The faces between the source's side and the other.
    fn faces(&self) -> impl Iterator<Item = (usize, Way)> + '_ {
        let all = self.cut_off.iter().flat_map(|&cell| self.window.ways().map(move |way| (cell, way)));
        all.filter(|&(cell, way)| self.window.kinds[self.window.next(cell, way)] & IS_CUT_OFF == 0)
    }

    /// Makes the path the ray from a cell, if that is free as far as a sink.
    #[inline]
    fn shoot(&mut self, from: usize, [x, y, z]: [usize; 3], way: Way) -> bool {
        let (window, sides) = (&self.window, self.window.sides);
        let (line, index) = [(y + sides[1] * z, x), (x + sides[0] * z, y), (x + sides[0] * y, z)][way / 2];
        let (longest, mut cell) = (&mut self.longest[way][line], from);
        let length = if way % 2 == 1 { sides[way / 2] - 1 - index } else { index } as u32;
        if length > *longest {
            return false;
        }
        while window.room(cell, way) > 0 && window.kinds[window.next(cell, way)] & IS_CUT_OFF == 0 {
            self.path.push((cell, way));
            cell = window.next(cell, way);
            if window.kinds[cell] & IS_SINK != 0 {
                return true;
            }
        }
        *longest = length - 1 - self.path.len() as u32;
        self.path.clear();
        false
    }

    /// Finds a path that starts with this step, or else cuts off all that can be reached from there.
    fn search(&mut self, source: usize, first: Way) -> Result<bool, Stop> {
        self.path.clear();
        let (mut next, mut end) = (0, self.reach(source, first));
        while end.is_none()
            && let Some(&cell) = self.reached.get(next)
        {
            let indexes = self.window.indexes(cell);
            end = self.window.ways().any(|way| self.shoot(cell, indexes, way)).then_some(cell);
            end = end.or_else(|| self.window.ways().find_map(|way| self.reach(cell, way)));
            next += 1;
        }
        // The path runs on to its end, which tells whose sink it is, so the steps before the ray go in backwards.
        self.path.reverse();
        while let Some(cell) = end.filter(|&cell| cell != source) {
            let way = usize::from(self.came[cell]) - 1;
            end = Some(self.window.next(cell, way ^ 1));
            self.path.push((self.window.next(cell, way ^ 1), way));
        }
        self.path.reverse();
        self.finish(end.is_some()).map(|()| end.is_some())
    }

    /// Takes a step, if it leads somewhere new. Gives the cell there if it is a sink.
    #[inline]
    fn reach(&mut self, from: usize, way: Way) -> Option<usize> {
        let cell = self.window.next(from, way);
        let mut kind = self.window.kinds[cell];
        (self.came[cell] == 0 && kind & IS_CUT_OFF == 0 && self.window.room(from, way) > 0).then_some(())?;
        if kind & (IS_UNPLACED | IS_SINK) == IS_UNPLACED {
            kind = kind & 7
                | match self.window.root(cell) {
                    OUTSIDE => IS_SINK,
                    root if root == self.pole => IS_SINK | IS_POLE,
                    _ => 0,
                };
            self.window.kinds[cell] = kind;
        }
        self.came[cell] = way as u8 + 1;
        self.reached.push(cell);
        (kind & IS_SINK != 0).then_some(cell)
    }

    fn finish(&mut self, has_path: bool) -> Result<(), Stop> {
        let is_due = (self.looks + self.reached.len()) / BATCH > self.looks / BATCH;
        self.looks += self.reached.len();
        if self.looks > MOST_LOOKS * self.came.len() || is_due && self.deadline.has_passed() {
            return Err(Stop::GivenUp);
        }
        for cell in self.reached.drain(..) {
            self.came[cell] = 0;
            if !has_path {
                let window = &mut self.window;
                if window.ways().any(|way| window.room(cell, way) == 0 && !window.is_wall(cell, way)) {
                    return Err(Stop::Cramped(window.root(cell)));
                }
                window.kinds[cell] |= IS_CUT_OFF;
                self.cut_off.push(cell);
            }
        }
        Ok(())
    }

    fn augment(&mut self, most: i64) -> i64 {
        let amount = self.path.iter().fold(most, |amount, &(cell, way)| amount.min(self.window.room(cell, way)));
        self.path.iter().for_each(|&(cell, way)| self.window.send(cell, way, amount));
        let ends_in_pole = |&(cell, way): &(usize, Way)| self.window.kinds[self.window.next(cell, way)] & IS_POLE != 0;
        self.taken += if self.path.last().is_some_and(ends_in_pole) { amount } else { 0 };
        amount
    }
}

/// Tries ever larger boxes around some regions.
fn within_a_box<'a, T>(grid: Grid<'a>, roots: &[u32], attempt: impl Fn(Window<'a>) -> Result<T, Stop>) -> Option<T> {
    let own = roots.iter().filter(|&&root| root != OUTSIDE);
    let mut bounds = own.fold(Bounds::EMPTY, |bounds, &root| bounds.with(&grid, root)).widened(&grid, 8);
    loop {
        match attempt(Window::new(grid, bounds)) {
            Ok(result) => return Some(result),
            Err(Stop::Cramped(root)) => bounds = bounds.with(&grid, root).widened(&grid, 4),
            Err(Stop::GivenUp) => return None,
        }
    }
}

/// The most, up to `limit`, that can flow from one root's region to the outside and another's; and below that limit,
/// the boundary of the source's side. `None` if that takes too long.
pub(super) fn cut(grid: Grid, [source, sink]: [u32; 2], limit: i64, deadline: Deadline) -> Option<(i64, Chain)> {
    within_a_box(grid, &[source], |window| {
        let mut rays = Rays::new(window, sink, deadline);
        let value = rays.take(source, limit)?;
        Ok((value, if value < limit { rays.window.boundary(rays.faces()) } else { Chain::default() }))
    })
}

/// A flow of that value between the two, which passes through the outside unless that is the sink.
pub(super) fn flow(grid: Grid, [source, sink]: [u32; 2], value: i64) -> Option<Chain> {
    within_a_box(grid, &[source, sink], |window| {
        let mut rays = Rays::new(window, sink, Deadline::NEVER);
        let mut is_whole = rays.take(source, value)? == value;
        if sink != OUTSIDE {
            let (lack, Rays { mut window, cut_off, .. }) = (value - rays.taken, rays);
            window.reverse();
            cut_off.into_iter().for_each(|cell| window.kinds[cell] &= 7);
            rays = Rays::new(window, OUTSIDE, Deadline::NEVER);
            is_whole &= rays.take(sink, lack)? == lack;
        }
        if is_whole { Ok(rays.window.flow()) } else { Err(Stop::GivenUp) }
    })
}
