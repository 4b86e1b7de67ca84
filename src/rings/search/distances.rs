//! Whether two sites of a ball are at least some distance apart, by bidirectional breadth-first search.
//!
//! In a dense graph one site is asked about again and again. Once its searches have cost as much as the whole ball, a
//! last one finds all the sites that are near it. So no site costs more than about twice the better of the two ways.

use rustc_hash::FxHashMap;

use super::ball::Ball;

/// A set of sites that is emptied in constant time.
#[derive(Default)]
pub(super) struct Marks {
    marks: Vec<u64>,
    latest: u64,
}

impl Marks {
    /// Empties it, for a ball of this many sites.
    pub(super) fn renew(&mut self, sites: usize) {
        self.marks.resize(self.marks.len().max(sites), 0);
        self.latest += 1;
    }

    /// Adds a site, and says whether it is new.
    #[inline]
    pub(super) fn set(&mut self, site: u32) -> bool {
        std::mem::replace(&mut self.marks[site as usize], self.latest) != self.latest
    }

    #[inline]
    pub(super) fn has(&self, site: u32) -> bool {
        self.marks[site as usize] == self.latest
    }
}

/// What is known of the site of a pair that is nearer to the root.
#[derive(Default)]
struct Source {
    /// How many sites its searches have visited.
    work: usize,
    /// Empty, or a bit for each site of the ball, which is set if that one is near.
    near: Vec<u64>,
}

#[derive(Default)]
pub(super) struct Distances {
    least: u32,
    pairs: FxHashMap<(u32, u32), bool>,
    sources: FxHashMap<u32, Source>,
    /// What the search from each end has reached.
    reached: [Marks; 2],
    queue: Vec<u32>,
}

impl Distances {
    /// Sets the distance, which is 1 or more, and forgets the last ball.
    pub(super) fn start(&mut self, least: u32) {
        self.least = least;
        self.pairs.clear();
        self.sources.clear();
    }

    pub(super) fn are_far(&mut self, ball: &Ball, a: u32, b: u32) -> bool {
        let (a, b) = (a.min(b), a.max(b));
        if let Some(word) = self.sources.get(&a).and_then(|source| source.near.get(b as usize / 64)) {
            return word >> (b % 64) & 1 == 0;
        }
        if let Some(&are_far) = self.pairs.get(&(a, b)) {
            return are_far;
        }
        self.reached.iter_mut().for_each(|marks| marks.renew(ball.len()));
        let radius = self.least / 2;
        self.meets(ball, 0, a, radius);
        let work = self.queue.len();
        let are_far = !self.meets(ball, 1, b, self.least - 1 - radius);
        self.pairs.insert((a, b), are_far);
        let source = self.sources.entry(a).or_default();
        source.work += work + self.queue.len();
        if source.work > ball.len() {
            self.find_all_near(ball, a);
        }
        are_far
    }

    fn find_all_near(&mut self, ball: &Ball, site: u32) {
        self.reached.iter_mut().for_each(|marks| marks.renew(ball.len()));
        self.meets(ball, 0, site, self.least - 1);
        let mut near = vec![0; ball.len().div_ceil(64)];
        self.queue.iter().for_each(|&other| near[other as usize / 64] |= 1 << (other % 64));
        self.sources.entry(site).or_default().near = near;
    }

    /// Puts the sites within `radius` of `start` in the queue and marks them for one side. It stops early if it meets a
    /// site of the other side, and says whether it did.
    fn meets(&mut self, ball: &Ball, side: usize, start: u32, radius: u32) -> bool {
        self.queue.clear();
        self.queue.push(start);
        self.reached[side].set(start);
        let mut level = 0..1;
        for depth in 0..=radius {
            if self.queue[level.clone()].iter().any(|&site| self.reached[1 - side].has(site)) {
                return true;
            }
            if depth == radius {
                break;
            }
            for at in level.clone() {
                for &next in ball.neighbours(self.queue[at]) {
                    if self.reached[side].set(next) {
                        self.queue.push(next);
                    }
                }
            }
            level = level.end..self.queue.len();
        }
        false
    }
}
