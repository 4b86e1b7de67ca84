//! Sets of vertices as rows of bits, in blocks that the compiler turns into vector registers.

pub(super) const BLOCK_BITS: usize = 512;
const WORDS: usize = BLOCK_BITS / 64;

/// Greater than every vertex.
pub(super) const NO_VERTEX: u32 = u32::MAX;

/// A cache line of a set.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Block([u64; WORDS]);

impl Block {
    #[inline(always)]
    fn insert(&mut self, bit: usize) {
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    #[inline(always)]
    pub(super) fn and(self, other: &Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at] & other.0[at]))
    }

    #[inline(always)]
    pub(super) fn without(self, other: &Self) -> Self {
        Self(std::array::from_fn(|at| self.0[at] & !other.0[at]))
    }

    /// The members from `bit` on.
    #[inline(always)]
    pub(super) fn starting_at(self, bit: usize) -> Self {
        let mask = |at: usize| u64::MAX.checked_shl(bit.saturating_sub(64 * at) as u32).unwrap_or(0);
        Self(std::array::from_fn(|at| self.0[at] & mask(at)))
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline(always)]
    pub(super) fn first(&self) -> Option<usize> {
        // Which word has it cannot be foreseen, so that is found without a branch.
        let at = self.occupied_bytes().trailing_zeros() as usize / 8;
        Some(64 * at + self.0.get(at)?.trailing_zeros() as usize)
    }

    /// A bit for each byte that is not zero.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn occupied_bytes(&self) -> u64 {
        use std::arch::x86_64::{__m128i, _mm_cmpeq_epi8, _mm_movemask_epi8, _mm_setzero_si128};

        // SAFETY: SIMD. Every x86-64 processor has SSE2.
        let zeros = |part| unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(part, _mm_setzero_si128())) } as u64;
        let parts: [__m128i; 4] = bytemuck::cast(self.0);
        !parts.into_iter().rev().fold(0, |all, part| all << 16 | zeros(part))
    }

    /// Elsewhere, a bit for the first byte of each word that is not zero.
    #[cfg(not(target_arch = "x86_64"))]
    #[inline(always)]
    fn occupied_bytes(&self) -> u64 {
        self.0.iter().rev().fold(0, |all, &word| all << 8 | u64::from(word != 0))
    }
}

/// A graph, as the set of neighbours of each vertex.
#[derive(Default)]
pub(super) struct BitGraph {
    width: usize,
    rows: Vec<Block>,
}

impl BitGraph {
    /// The blocks that one set of vertices takes.
    pub(super) fn width(vertex_count: usize) -> usize {
        vertex_count.div_ceil(BLOCK_BITS)
    }

    /// A graph with no edges.
    pub(super) fn new(vertex_count: usize) -> Self {
        let width = Self::width(vertex_count);
        Self { width, rows: vec![Block::default(); vertex_count * width] }
    }

    #[inline(always)]
    pub(super) fn row(&self, vertex: u32) -> &[Block] {
        &self.rows[vertex as usize * self.width..][..self.width]
    }

    /// Makes `b` a neighbour of `a`.
    #[inline(always)]
    pub(super) fn add_arc(&mut self, a: u32, b: u32) {
        self.rows[a as usize * self.width + b as usize / BLOCK_BITS].insert(b as usize % BLOCK_BITS);
    }

    /// Takes rows of a rank and two vertices.
    #[inline(always)]
    pub(super) fn add_edges(&mut self, edges: &[[u32; 3]]) {
        for &[_, a, b] in edges {
            self.add_arc(a, b);
            self.add_arc(b, a);
        }
    }

    /// It is [`NO_VERTEX`] if there is none.
    #[inline(always)]
    pub(super) fn least_common_neighbour(&self, a: u32, b: u32) -> u32 {
        for (at, (near, far)) in self.row(a).iter().zip(self.row(b)).enumerate() {
            if let Some(bit) = near.and(far).first() {
                return (at * BLOCK_BITS + bit) as u32;
            }
        }
        NO_VERTEX
    }
}

/// The members from `64 * at` to the next multiple of 64.
#[inline(always)]
pub(super) fn word(set: &[Block], at: usize) -> u64 {
    set[at / WORDS].0[at % WORDS]
}

#[inline(always)]
pub(super) fn intersect(common: &mut [Block], a: &[Block], b: &[Block]) {
    common.iter_mut().zip(a.iter().zip(b)).for_each(|(common, (a, b))| *common = a.and(b));
}

/// The members of a set, ascending.
pub(super) struct Members<'a> {
    set: &'a [Block],
    at: usize,
    left: u64,
}

impl<'a> Members<'a> {
    #[inline(always)]
    pub(super) fn from(set: &'a [Block], first: u32) -> Self {
        let at = first as usize / 64;
        Self { set, at, left: if at < WORDS * set.len() { word(set, at) & u64::MAX << (first % 64) } else { 0 } }
    }
}

impl Iterator for Members<'_> {
    type Item = u32;

    #[inline(always)]
    fn next(&mut self) -> Option<u32> {
        while self.left == 0 {
            self.at += 1;
            self.left = self.set.get(self.at / WORDS)?.0[self.at % WORDS];
        }
        let bit = self.left.trailing_zeros();
        self.left &= self.left - 1;
        Some(64 * self.at as u32 + bit)
    }
}
