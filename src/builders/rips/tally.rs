//! What is known of a point's K-th nearest neighbour while its neighbours are being found.

use std::collections::BinaryHeap;

use super::lanes::Block;
use super::nearest::Collector;

/// The distances that are wanted exactly, with both ends included. Of any other it is enough to know the side.
#[derive(Clone, Copy)]
pub(super) struct Bracket {
    pub low: f64,
    pub high: f64,
}

impl Bracket {
    pub(super) const ALL: Self = Self { low: 0.0, high: f64::INFINITY };
}

pub(super) struct Tally {
    pub point: u32,
    k: usize,
    low: f64,
    /// The bits of the least distances so far, at most `k` of them. They are not negative, so bits keep their order.
    nearest: BinaryHeap<u64>,
    /// Only a distance below this changes the answer. It is 0 once the answer is known.
    reach: f64,
}

impl Tally {
    pub(super) fn new(point: u32, k: usize, Bracket { low, high }: Bracket) -> Self {
        Self { point, k, low, nearest: BinaryHeap::with_capacity(k.min(64)), reach: high.next_up() }
    }

    pub(super) fn reach(&self) -> f64 {
        self.reach
    }

    pub(super) fn is_settled(&self) -> bool {
        self.reach == 0.0
    }

    /// The distance of the K-th neighbour so far, or infinity if there are fewer.
    pub(super) fn distance(&self) -> f64 {
        match self.nearest.peek() {
            Some(&bits) if self.nearest.len() == self.k => f64::from_bits(bits),
            _ => f64::INFINITY,
        }
    }

    fn add(&mut self, distance: f64) {
        if self.nearest.len() < self.k {
            self.nearest.push(distance.to_bits());
        } else if let Some(mut farthest) = self.nearest.peek_mut() {
            *farthest = distance.to_bits();
        }
        let distance = self.distance();
        self.reach = if distance < self.low { 0.0 } else { self.reach.min(distance) };
    }
}

impl Collector for Tally {
    fn wants(&self, least: f64) -> bool {
        least.max(0.0) < self.reach
    }

    #[inline]
    fn offer(&mut self, distances: &Block, rows: &[u32]) {
        let near = |lanes: u32, &distance: &f64| lanes << 1 | u32::from(distance < self.reach);
        let mut lanes = distances.iter().rfold(0, near) & ((1 << rows.len()) - 1);
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            lanes &= lanes - 1;
            if distances[lane] < self.reach && rows[lane] != self.point {
                self.add(distances[lane]);
            }
        }
    }
}
