//! From edges in any order to a flag filtration: a two-level bucket sort that also ranks the values.

use rayon::prelude::*;

use crate::complex::{ComplexKind, Filtration, Rank, Table};

/// Edges that one task should get, when it is free to choose.
pub(super) const BATCH: usize = 1 << 15;

/// Edges in a bucket, on average: few enough to be sorted in the cache.
const BUCKET: usize = 1 << 11;
const MOST_BUCKETS: usize = 1 << 11;

/// A digit of the sort within a bucket has no more bits than this, so that its counts stay in the cache.
const MOST_DIGIT_BITS: u32 = 11;

/// An insertion sort moves no edge past this many others.
const CROWDED: usize = 12;

/// Buckets part only at keys that end in these 40 bits. No round number is near one, and hardly any other, so the
/// values that rounding has scattered about one distance stay together.
const BORDER: u64 = 0x9e_3779_b97f;
const BORDER_BITS: u32 = 40;

/// May give the sorted edges of a bucket other values among theirs, and leaves them sorted.
pub(super) type Tie<'a> = &'a (dyn Fn(&mut [Edge]) + Sync);

/// From the top: a value, and two ascending vertices. So integer order is filtration order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge(u128);

impl Edge {
    #[inline]
    pub(crate) fn new(value: f64, a: u32, b: u32) -> Self {
        Self(u128::from(key_of(value)) << 64 | u128::from(a.min(b)) << 32 | u128::from(a.max(b)))
    }

    /// An integer that is ordered as the value is, and that rises by 1 from each float to the next.
    #[inline]
    pub(super) fn key(self) -> u64 {
        (self.0 >> 64) as u64
    }

    #[inline]
    pub(crate) fn value(self) -> f64 {
        value_of(self.key())
    }

    pub(super) fn with_value(self, value: f64) -> Self {
        let [a, b] = self.ends();
        Self::new(value, a, b)
    }

    /// An integer that orders edges by their ends, and only then by their values.
    #[inline]
    pub(crate) fn by_ends(self) -> u128 {
        self.0.rotate_left(64)
    }

    #[inline]
    pub(crate) fn ends(self) -> [u32; 2] {
        [(self.0 >> 32) as u32, self.0 as u32]
    }
}

/// An integer that is ordered as the value is. Adding 0 makes -0 and 0 one value.
#[inline]
pub(crate) fn key_of(value: f64) -> u64 {
    let bits = (value + 0.0).to_bits();
    if bits >> 63 == 0 { bits | 1 << 63 } else { !bits }
}

#[inline]
pub(crate) fn value_of(key: u64) -> f64 {
    f64::from_bits(if key >> 63 == 1 { key ^ 1 << 63 } else { !key })
}

/// A monotone map from keys to `0..count`, which divides a range of keys evenly.
#[derive(Clone, Copy)]
struct Scale {
    low: u64,
    shift: u32,
    count: usize,
}

impl Scale {
    /// Spans a sample of the edges, but for its outliers.
    fn fitting(batches: &[Vec<Edge>], total: usize) -> Self {
        let sample = batches.iter().flat_map(|batch| batch.iter().step_by(total / 1024 + 1));
        let mut keys: Vec<u64> = sample.map(|edge| edge.key()).filter(|&key| key != key_of(0.0)).collect();
        keys.sort_unstable();
        let quantile = |at: usize| keys.get(at).copied().unwrap_or(0);
        let (low, high) = (quantile(keys.len() / 256), quantile(keys.len().saturating_sub(1 + keys.len() / 256)));
        let low = (low >> BORDER_BITS).saturating_sub(1) << BORDER_BITS | BORDER;
        let span = high.saturating_sub(low);
        let least_count = ((total / BUCKET).min(MOST_BUCKETS) / 2).max(1);
        let shift = (span / least_count as u64).checked_ilog2().unwrap_or(0).max(BORDER_BITS);
        Self { low, shift, count: (span >> shift) as usize + 1 }
    }

    #[inline]
    fn slot(self, key: u64) -> usize {
        ((key.saturating_sub(self.low) >> self.shift) as usize).min(self.count - 1)
    }

    /// A stable counting sort of `edges` into `sorted`. Gives where each slot starts, and where the last one ends.
    fn scatter(self, edges: &[Edge], sorted: &mut [Edge]) -> Vec<u32> {
        let mut starts = vec![0; self.count + 2];
        edges.iter().for_each(|edge| starts[self.slot(edge.key()) + 2] += 1);
        let mut sum = 0;
        for start in &mut starts {
            sum += *start;
            *start = sum;
        }
        for &edge in edges {
            let next = &mut starts[self.slot(edge.key()) + 1];
            sorted[*next as usize] = edge;
            *next += 1;
        }
        starts.pop();
        starts
    }
}

/// The memory that a thread reuses from one bucket to the next.
#[derive(Default)]
struct Sorter {
    edges: Vec<Edge>,
    half_sorted: Vec<Edge>,
    next_places: Vec<[u32; 2]>,
}

impl Sorter {
    /// A radix sort by two digits, which make so many slots that few edges share one, and then an insertion sort.
    fn sort(&mut self, parts: &[&[Edge]]) -> &mut [Edge] {
        let (mut low, mut high, mut count) = (u64::MAX, 0, 0);
        for part in parts {
            (low, high) =
                part.iter().fold((low, high), |(low, high), edge| (edge.key().min(low), edge.key().max(high)));
            count += part.len();
        }
        if low >= high {
            // These are ties, which mostly come in order, and then cost a general sort little.
            self.edges.clear();
            parts.iter().for_each(|part| self.edges.extend_from_slice(part));
            self.edges.sort_unstable();
            return &mut self.edges;
        }
        let digit_bits = (count.ilog2() / 2 + 4).min(MOST_DIGIT_BITS);
        let shift = ((high - low).ilog2() + 1).saturating_sub(2 * digit_bits);
        let slot = |edge: &Edge| ((edge.key() - low) >> shift) as usize;
        let digits = |edge: &Edge| [slot(edge) & ((1 << digit_bits) - 1), slot(edge) >> digit_bits];

        self.next_places.clear();
        self.next_places.resize(1 << digit_bits, [0; 2]);
        for buffer in [&mut self.edges, &mut self.half_sorted] {
            buffer.resize(count.max(buffer.len()), Edge::default());
        }
        let (places, half_sorted) = (&mut self.next_places[..], &mut self.half_sorted[..count]);
        let edges = &mut self.edges[..count];
        for part in parts {
            for [lesser, greater] in part.iter().map(digits) {
                places[lesser][0] += 1;
                places[greater][1] += 1;
            }
        }
        let mut sums = [0; 2];
        for place in &mut *places {
            (*place, sums) = (sums, [sums[0] + place[0], sums[1] + place[1]]);
        }
        let mut distribute = |from: &[Edge], to: &mut [Edge], digit: usize| {
            for edge in from {
                let next = &mut places[digits(edge)[digit]][digit];
                to[*next as usize] = *edge;
                *next += 1;
            }
        };
        parts.iter().for_each(|part| distribute(part, half_sorted, 0));
        distribute(half_sorted, edges, 1);
        sort_within_slots(edges, slot);
        edges
    }
}

/// An insertion sort of edges whose slots ascend. A crowded slot gets a general sort.
fn sort_within_slots(edges: &mut [Edge], slot: impl Fn(&Edge) -> usize) {
    for next in 1..edges.len() {
        let (edge, mut at) = (edges[next], next);
        if edges[at - 1] <= edge {
            continue;
        }
        if next >= CROWDED && edges[next - CROWDED] > edge {
            let start = edges.partition_point(|other| slot(other) < slot(&edge));
            let end = edges.partition_point(|other| slot(other) <= slot(&edge));
            edges[start..end].sort_unstable();
            continue;
        }
        while at > 0 && edges[at - 1] > edge {
            edges[at] = edges[at - 1];
            at -= 1;
        }
        edges[at] = edge;
    }
}

/// The part of the result that one bucket fills.
struct Bucket<'a> {
    /// The keys of the vertices' values that fall here, ascending.
    births: &'a [u64],
    rows: &'a mut [[u32; 3]],
    /// Room for a value for each edge and each birth. The first `distinct` are used.
    values: &'a mut [f64],
    distinct: usize,
}

impl Bucket<'_> {
    /// Writes the rows, with ranks that count from the bucket's first value.
    fn fill(&mut self, edges: &[Edge]) {
        // No finite value has the key 0.
        let (values, mut last, mut distinct) = (&mut *self.values, 0, 0);
        let mut rank = |key: u64| {
            distinct += usize::from(std::mem::replace(&mut last, key) != key);
            values[distinct - 1] = value_of(key);
            distinct as Rank - 1
        };
        let mut start = 0;
        for birth in self.births.iter().copied().map(Some).chain([None]) {
            let end = birth.map_or(edges.len(), |birth| edges.partition_point(|edge| edge.key() < birth));
            for (row, edge) in self.rows[start..end].iter_mut().zip(&edges[start..end]) {
                let [a, b] = edge.ends();
                *row = [rank(edge.key()), a, b];
            }
            if let Some(birth) = birth {
                rank(birth);
            }
            start = end;
        }
        self.distinct = distinct;
    }
}

/// The distinct values of the edges and `births`, and the edges as rows in filtration order.
fn rank(mut batches: Vec<Vec<Edge>>, births: &[u64], tie: Tie) -> (Vec<f64>, Vec<u32>) {
    let total: usize = batches.iter().map(Vec::len).sum();
    let scale = Scale::fitting(&batches, total);
    let group = |copy: &mut Vec<Edge>, batch: &mut Vec<Edge>| {
        copy.clone_from(batch);
        scale.scatter(copy, batch)
    };
    let starts: Vec<Vec<u32>> = batches.par_iter_mut().map_init(Vec::new, group).collect();
    let parts = |slot: usize| {
        batches.iter().zip(&starts).map(move |(batch, starts)| &batch[starts[slot] as usize..starts[slot + 1] as usize])
    };

    let (mut values, mut words) = (vec![0.0; total + births.len()], vec![0; 3 * total]);
    let (mut free_values, mut free_rows, mut later) = (&mut values[..], words.as_chunks_mut().0, births);
    let carve = |slot| {
        let size = parts(slot).map(<[Edge]>::len).sum();
        let births = later.split_off(..later.partition_point(|&key| scale.slot(key) <= slot))?;
        let (rows, values) = (free_rows.split_off_mut(..size)?, free_values.split_off_mut(..size + births.len())?);
        Some(Bucket { births, rows, values, distinct: 0 })
    };
    let mut buckets: Vec<Bucket> = (0..scale.count).map_while(carve).collect();
    buckets.par_iter_mut().enumerate().for_each_init(Sorter::default, |sorter, (slot, bucket)| {
        let edges = sorter.sort(&parts(slot).collect::<Vec<_>>());
        tie(edges);
        bucket.fill(edges);
    });

    let sizes: Vec<(usize, usize)> = buckets.iter().map(|bucket| (bucket.values.len(), bucket.distinct)).collect();
    let firsts: Vec<usize> = sizes.iter().scan(0, |sum, size| Some(std::mem::replace(sum, *sum + size.1))).collect();
    let renumber = |(bucket, first): (Bucket, usize)| bucket.rows.iter_mut().for_each(|row| row[0] += first as Rank);
    rayon::join(|| buckets.into_par_iter().zip(firsts).for_each(renumber), || drop(batches));
    close_gaps(&mut values, &sizes);
    (values, words)
}

/// Keeps the used start of each part of `values`, given the room and the use of each.
fn close_gaps(values: &mut Vec<f64>, sizes: &[(usize, usize)]) {
    let (mut from, mut to) = (0, 0);
    for &(room, used) in sizes {
        values.copy_within(from..from + used, to);
        (from, to) = (from + room, to + used);
    }
    values.truncate(to);
}

/// The flag filtration on these edges, which are finite, distinct, and no earlier than their ends.
/// `births` has the value of each vertex; an infinite one leaves its vertex out.
pub(super) fn flag_filtration(batches: Vec<Vec<Edge>>, births: &[f64], dim: usize, tie: Tie) -> Filtration {
    let present = (0..).zip(births).filter(|(_, birth)| birth.is_finite());
    let mut vertices: Vec<(u64, u32)> = present.map(|(v, &birth)| (key_of(birth), v)).collect();
    vertices.sort_unstable();
    let keys: Vec<u64> = vertices.chunk_by(|a, b| a.0 == b.0).map(|run| run[0].0).collect();
    let (values, edges) = rank(batches, &keys, tie);
    let rows = vertices.chunk_by(|a, b| a.0 == b.0).flat_map(|run| {
        let rank = values.partition_point(|&value| value < value_of(run[0].0)) as Rank;
        run.iter().flat_map(move |&(_, v)| [rank, v])
    });
    let vertices = Table { dim: 0, words: rows.collect::<Vec<_>>().into() };
    Filtration::new(ComplexKind::flag(vertices, Table { dim: 1, words: edges.into() }), births.len(), dim, values)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranking_agrees_with_a_plain_sort_whatever_the_spread_of_values() {
        let spreads: [fn(&mut fastrand::Rng) -> f64; 5] = [
            |rng| rng.f64(),
            |rng| f64::from(rng.u8(..4)),
            |rng| 10f64.powi(rng.i32(-300..300)) * f64::from(rng.i8(-1..=1)),
            |rng| if rng.u16(..500) == 0 { 1e300 } else { 1.0 + rng.f64() * 1e-14 },
            |_| -0.0,
        ];
        let mut rng = fastrand::Rng::with_seed(5);
        for (spread, count) in spreads.into_iter().flat_map(|spread| [0, 1, 2, 100, 40_000].map(|n| (spread, n))) {
            let mut edges: Vec<(f64, u32, u32)> = (0..count).map(|i| (spread(&mut rng), i % 97, 100 + i)).collect();
            let mut births = [spread(&mut rng), spread(&mut rng), 7.5];
            births.sort_by(f64::total_cmp);
            let batches = edges.chunks(3000).map(|part| part.iter().map(|e| Edge::new(e.0, e.2, e.1)).collect());
            let (values, words) = rank(batches.collect(), &births.map(key_of), &|_| {});

            edges.sort_by(|a, b| a.partial_cmp(b).unwrap());
            let found: Vec<_> = words.chunks(3).map(|row| (values[row[0] as usize], row[1], row[2])).collect();
            assert_eq!(found, edges);
            let mut expected: Vec<f64> = edges.iter().map(|edge| edge.0).chain(births).collect();
            expected.sort_by(f64::total_cmp);
            expected.dedup();
            assert_eq!(values, expected);
        }
    }
}
