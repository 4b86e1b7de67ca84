//! An array with a value for each vertex of a graph, of which only the pages that a search writes take memory.
//!
//! That suits the millions of vertices of an image. Without `PAGED` it is a plain array, which is a quarter quicker.

use std::ops::{Index, IndexMut};

/// The number of vertices on a page.
const PAGE: usize = 16;

#[derive(Default)]
pub(super) struct Paged<T, const PAGED: bool = true> {
    /// Where each page is in `items`. Those that were never written share the first.
    starts: Vec<u32>,
    items: Vec<T>,
    written: Vec<u32>,
}

impl<T: Copy, const PAGED: bool> Paged<T, PAGED> {
    /// Gives each of `count` vertices the value `blank`, which all but the `touched` still have.
    pub(super) fn reset(&mut self, count: usize, blank: T, touched: &[u32]) {
        if PAGED {
            self.written.drain(..).for_each(|page| self.starts[page as usize] = 0);
            self.starts.resize(count.div_ceil(PAGE), 0);
            self.items.clear();
            self.items.resize(PAGE, blank);
        } else {
            touched.iter().for_each(|&vertex| self.items[vertex as usize] = blank);
            self.items.resize(count.max(self.items.len()), blank);
        }
    }

    #[inline]
    fn place(&self, vertex: usize) -> usize {
        if PAGED { self.starts[vertex / PAGE] as usize + vertex % PAGE } else { vertex }
    }

    #[cold]
    fn add(&mut self, page: usize) {
        self.starts[page] = self.items.len() as u32;
        self.items.extend_from_within(..PAGE);
        self.written.push(page as u32);
    }
}

impl<T: Copy, const PAGED: bool> Index<u32> for Paged<T, PAGED> {
    type Output = T;

    #[inline]
    fn index(&self, vertex: u32) -> &T {
        &self.items[self.place(vertex as usize)]
    }
}

impl<T: Copy, const PAGED: bool> IndexMut<u32> for Paged<T, PAGED> {
    #[inline]
    fn index_mut(&mut self, vertex: u32) -> &mut T {
        if PAGED && self.starts[vertex as usize / PAGE] == 0 {
            self.add(vertex as usize / PAGE);
        }
        let place = self.place(vertex as usize);
        &mut self.items[place]
    }
}
