//! A priority queue of vertices by distance. It is a plain queue for as long as distances come in order, as they do in
//! Dijkstra's method if all weights are equal.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

#[derive(Default)]
pub(super) struct Queue {
    /// Distances are not negative, so their bits are in their order.
    in_order: VecDeque<(u64, u32)>,
    others: BinaryHeap<Reverse<(u64, u32)>>,
}

impl Queue {
    #[inline]
    pub(super) fn push(&mut self, distance: f64, vertex: u32) {
        let key = distance.to_bits();
        if self.in_order.back().is_none_or(|&(last, _)| last <= key) {
            self.in_order.push_back((key, vertex));
        } else {
            self.others.push(Reverse((key, vertex)));
        }
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<(f64, u32)> {
        let (key, vertex) = match (self.others.peek(), self.in_order.front()) {
            (None, _) => self.in_order.pop_front()?,
            (Some(Reverse(other)), Some(first)) if first.0 <= other.0 => self.in_order.pop_front()?,
            _ => self.others.pop()?.0,
        };
        Some((f64::from_bits(key), vertex))
    }

    pub(super) fn clear(&mut self) {
        self.in_order.clear();
        self.others.clear();
    }
}
