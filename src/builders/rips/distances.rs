//! The distances among some points, a row at a time.

use std::ops::Range;

/// A symmetric matrix that need not be stored. An infinite entry is no edge.
pub(crate) trait Distances: Sync {
    /// The number of points.
    fn count(&self) -> usize;

    /// The distances from point `a` to the points `from..`. That to itself is not above any other.
    fn row<'a>(&'a self, a: usize, from: usize, buffer: &'a mut Vec<f64>) -> &'a [f64];
}

/// The distances among some of the points, which are ascending and numbered anew.
pub(crate) struct Among<'a>(pub &'a dyn Distances, pub &'a [u32]);

impl Distances for Among<'_> {
    fn count(&self) -> usize {
        self.1.len()
    }

    fn row<'a>(&'a self, a: usize, from: usize, buffer: &'a mut Vec<f64>) -> &'a [f64] {
        let mut whole = Vec::new();
        let row = self.0.row(self.1[a] as usize, 0, &mut whole);
        buffer.clear();
        buffer.extend(self.1[from..].iter().map(|&b| row[b as usize]));
        buffer
    }
}

/// Half of a distance matrix without its diagonal, as a row for each point.
pub(crate) enum Triangle<'a> {
    /// Row `i` has the distances to the points before `i`.
    Lower(Vec<&'a [f64]>),
    /// Row `i` has the distances to the points after `i`.
    Upper(Vec<&'a [f64]>),
    /// Row `i` has both, and between them an entry that is not read.
    Both(Vec<&'a [f64]>),
}

impl<'a> Triangle<'a> {
    /// The number of points whose triangle has `entries`, or else the greatest whose has fewer.
    pub(crate) fn side(entries: usize) -> Result<usize, usize> {
        let side = (8 * entries + 1).isqrt().div_ceil(2);
        if side * (side - 1) / 2 == entries { Ok(side) } else { Err(side) }
    }

    /// The lower triangle by rows: d(1,0), d(2,0), d(2,1), … `None` if no triangle has that many.
    pub(crate) fn lower(mut entries: &'a [f64]) -> Option<Self> {
        let lengths = 0..Self::side(entries.len()).ok()?;
        lengths.map(|length| entries.split_off(..length)).collect::<Option<_>>().map(Self::Lower)
    }

    /// The upper triangle by rows: d(0,1), d(0,2), …, d(1,2), … `None` if no triangle has that many.
    #[cfg(test)]
    pub(crate) fn upper(mut entries: &'a [f64]) -> Option<Self> {
        let lengths = (0..Self::side(entries.len()).ok()?).rev();
        lengths.map(|length| entries.split_off(..length)).collect::<Option<_>>().map(Self::Upper)
    }
}

impl Distances for Triangle<'_> {
    fn count(&self) -> usize {
        let (Self::Lower(rows) | Self::Upper(rows) | Self::Both(rows)) = self;
        rows.len()
    }

    fn row<'a>(&'a self, a: usize, from: usize, buffer: &'a mut Vec<f64>) -> &'a [f64] {
        let (before, own, after) = (from.min(a)..a, if from <= a { Some(f64::MIN) } else { None }, from.max(a + 1));
        buffer.clear();
        match self {
            Self::Upper(rows) if from > a => return &rows[a][from - a - 1..],
            Self::Upper(rows) => {
                buffer.extend(before.map(|b| rows[b][a - b - 1]).chain(own));
                buffer.extend(rows[a]);
            }
            Self::Both(rows) if from > a => return &rows[a][from..],
            Self::Both(rows) => {
                buffer.extend(&rows[a][from..]);
                buffer[a - from] = f64::MIN;
            }
            Self::Lower(rows) => {
                buffer.extend(rows[a][before].iter().copied().chain(own));
                buffer.extend(rows[after..].iter().map(|row| row[a]));
            }
        }
        buffer
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Half {
    Lower,
    Upper,
}

/// Half of a distance matrix. Its values stay where they were parsed, since they may fill the memory.
pub(crate) struct Matrix {
    pub(crate) half: Half,
    pub(crate) blocks: Vec<Vec<f64>>,
    /// For each point, its block and the part of that which is its row, without the diagonal.
    pub(crate) rows: Vec<(usize, Range<usize>)>,
    /// Whether each row of a lower half goes on in its block, as that of a symmetric square. Those are quicker to read.
    pub(crate) is_square: bool,
    pub births: Option<Vec<f64>>,
}

impl Matrix {
    pub(crate) fn new(half: Half, blocks: Vec<Vec<f64>>, rows: Vec<(usize, Range<usize>)>) -> Self {
        Self { half, blocks, rows, is_square: false, births: None }
    }

    /// The matrix of just these points, which are ascending.
    pub(crate) fn among(&self, points: &[u32]) -> Self {
        let (Triangle::Lower(whole) | Triangle::Upper(whole) | Triangle::Both(whole)) = self.triangle();
        let row = |(at, &a): (usize, &u32)| -> Vec<f64> {
            let own = whole[a as usize];
            match self.half {
                Half::Lower => points[..at].iter().map(|&b| own[b as usize]).collect(),
                Half::Upper => points[at + 1..].iter().map(|&b| own[(b - a - 1) as usize]).collect(),
            }
        };
        let blocks: Vec<Vec<f64>> = points.iter().enumerate().map(row).collect();
        let rows = blocks.iter().map(|block| 0..block.len()).enumerate().collect();
        let births = self.births.as_ref().map(|births| points.iter().map(|&point| births[point as usize]).collect());
        Self { births, ..Self::new(self.half, blocks, rows) }
    }

    pub(crate) fn triangle(&self) -> Triangle<'_> {
        let length = |part: &Range<usize>| if self.is_square { self.rows.len() } else { part.len() };
        let rows = self.rows.iter().map(|(block, part)| &self.blocks[*block][part.start..][..length(part)]).collect();
        match self.half {
            _ if self.is_square => Triangle::Both(rows),
            Half::Lower => Triangle::Lower(rows),
            Half::Upper => Triangle::Upper(rows),
        }
    }
}

/// Words of one length, as far apart as the number of places in which they differ.
pub(crate) struct Sequences(Vec<Vec<u8>>);

impl Sequences {
    /// Keeps only the places in which some two words differ.
    pub(crate) fn new(words: Vec<Vec<u8>>) -> Self {
        let mut varies = vec![false; words.first().map_or(0, Vec::len)];
        for word in &words {
            varies.iter_mut().zip(word).zip(&words[0]).for_each(|((varies, x), y)| *varies |= x != y);
        }
        let shorten =
            |word: Vec<u8>| word.into_iter().zip(&varies).filter(|place| *place.1).map(|place| place.0).collect();
        Self(words.into_iter().map(shorten).collect())
    }
}

impl Distances for Sequences {
    fn count(&self) -> usize {
        self.0.len()
    }

    fn row<'a>(&'a self, a: usize, from: usize, buffer: &'a mut Vec<f64>) -> &'a [f64] {
        // Counting in bytes, a piece at a time, lets the compiler compare many letters at once.
        let piece = |(x, y): (&[u8], &[u8])| x.iter().zip(y).map(|(x, y)| u8::from(x != y)).sum::<u8>();
        let hamming = |other: &Vec<u8>| {
            self.0[a].chunks(224).zip(other.chunks(224)).map(piece).fold(0.0, |sum, count| sum + f64::from(count))
        };
        buffer.clear();
        buffer.extend(self.0[from..].iter().map(hamming));
        buffer
    }
}
