//! Sets of vertices as rows of bits, in blocks that the compiler turns into vector registers.

pub(super) const BLOCK_BITS: usize = 512;
const WORDS: usize = BLOCK_BITS / 64;

/// A cache line of a set.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Block([u64; WORDS]);

impl Block {
    #[inline(always)]
    pub(super) fn insert(&mut self, bit: usize) {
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
        if self.is_empty() {
            return None;
        }
        self.0.iter().position(|&word| word != 0).map(|at| 64 * at + self.0[at].trailing_zeros() as usize)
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
