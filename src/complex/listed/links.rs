//! The arrays behind an [`Incidence`](crate::complex::Incidence), and how they are made from the tables.
//!
//! Simplices are first put in the order of their vertex lists. In that order the facets of one simplex after
//! another are near each other, and a facet's cofacets come by ascending apex.

use std::cmp::Ordering;

use rayon::prelude::*;

/// Simplices that are worth a task.
const TASK: usize = 1 << 13;

/// The second to fourth vertices, as far as there are any.
type Key = [u32; 3];

#[inline]
pub(super) fn key(vertices: &[u32]) -> Key {
    [1, 2, 3].map(|at| vertices.get(at).copied().unwrap_or(0))
}

#[inline]
fn packed([a, b, c]: Key) -> u128 {
    u128::from(u64::from(a) << 32 | u64::from(b)) << 32 | u128::from(c)
}

/// The simplices of one dimension.
#[derive(Default)]
pub(crate) struct Level {
    /// Each simplex's key and place, in the order of the vertex lists, and where each first vertex starts.
    sorted: Vec<(Key, u32)>,
    starts: Vec<u32>,
    /// By place.
    pub(super) facets: Vec<u32>,
    /// Twice the place of each simplex, plus 1 if the facet is negative, by facet; and where each facet's start.
    by_facet: Vec<u32>,
    facet_starts: Vec<u32>,
}

impl Level {
    /// From the rows of each table. `None` if a simplex is repeated, or its face is missing or late.
    pub(super) fn all(words: &[&[u32]], vertex_count: usize) -> Option<Vec<Self>> {
        let dims = || (0..words.len()).into_par_iter().with_max_len(1).rev();
        let mut levels: Vec<Self> =
            dims().map(|dim| Self::sorted(dim, words[dim], vertex_count)).collect::<Option<_>>()?;
        levels.reverse();
        let link = |dim: usize| match dim {
            0 => Some(Self::default()),
            _ => levels[dim].linked(dim, words[dim], &levels[dim - 1], words[dim - 1]),
        };
        let linked: Vec<Self> = dims().map(link).collect::<Option<_>>()?;
        let join = |(Self { sorted, starts, .. }, links)| Self { sorted, starts, ..links };
        Some(levels.into_iter().zip(linked.into_iter().rev()).map(join).collect())
    }

    fn sorted(dim: usize, words: &[u32], vertex_count: usize) -> Option<Self> {
        let rows = words.chunks_exact(dim + 2);
        // A place has 31 bits, and an index into the facets 32.
        if rows.len() * (dim + 2) > u32::MAX as usize {
            return None;
        }
        let mut starts = counted(vertex_count, rows.clone().map(|row| row[1]));
        let mut sorted = vec![([0; 3], 0); rows.len()];
        (0..).zip(rows).for_each(|(place, row)| sorted[next(&mut starts, row[1])] = (key(&row[1..]), place));
        let rest = |place: u32| if dim < 4 { &[][..] } else { &words[place as usize * (dim + 2)..][5..dim + 2] };
        let order =
            |a: &(Key, u32), b: &(Key, u32)| packed(a.0).cmp(&packed(b.0)).then_with(|| rest(a.1).cmp(rest(b.1)));
        let mut left = sorted.as_mut_slice();
        let groups: Vec<_> =
            starts.windows(2).filter_map(|ends| left.split_off_mut(..(ends[1] - ends[0]) as usize)).collect();
        let are_distinct = groups.into_par_iter().with_min_len(256).all(|group| {
            group.sort_unstable_by(order);
            group.is_sorted_by(|a, b| order(a, b).is_lt())
        });
        are_distinct.then(|| Self { sorted, starts, ..Self::default() })
    }

    /// `beyond` compares a simplex that has the key with the one that is wanted.
    #[inline]
    pub(super) fn find(&self, first: u32, key: Key, beyond: impl Fn(u32) -> Ordering) -> Option<u32> {
        let group = &self.sorted[self.starts[first as usize] as usize..self.starts[first as usize + 1] as usize];
        let at = group.binary_search_by(|&(own, place)| packed(own).cmp(&packed(key)).then_with(|| beyond(place)));
        at.ok().map(|at| group[at].1)
    }

    #[inline]
    pub(super) fn on_facet(&self, facet: u32) -> &[u32] {
        &self.by_facet[self.facet_starts[facet as usize] as usize..self.facet_starts[facet as usize + 1] as usize]
    }

    /// A level with this one's links to the one `below`, and nothing else.
    fn linked(&self, dim: usize, words: &[u32], below: &Self, words_below: &[u32]) -> Option<Self> {
        let found = self.find_facets(dim, words, below, words_below)?;
        let simplices = || self.sorted.iter().zip(found.chunks_exact(dim + 1));
        let place_facets = || {
            let mut facets = vec![0; found.len()];
            for (&(_, place), own) in simplices() {
                facets[place as usize * (dim + 1)..].iter_mut().zip(own).for_each(|(slot, facet)| *slot = *facet);
            }
            let last_rank = |own: &[u32]| words_below[own.iter().fold(0, |a, &b| a.max(b)) as usize * (dim + 1)];
            let mut pairs = facets.chunks_exact(dim + 1).zip(words.chunks_exact(dim + 2));
            pairs.all(|(own, row)| last_rank(own) <= row[0]).then_some(facets)
        };
        let group_by_facet = || {
            let (mut starts, mut by_facet) = (counted(below.sorted.len(), found.iter().copied()), vec![0; found.len()]);
            for (&(_, place), own) in simplices() {
                (0..).zip(own).for_each(|(at, &facet)| by_facet[next(&mut starts, facet)] = place << 1 | at & 1);
            }
            (by_facet, starts)
        };
        let (facets, (by_facet, facet_starts)) = rayon::join(place_facets, group_by_facet);
        Some(Self { facets: facets?, by_facet, facet_starts, ..Self::default() })
    }

    /// The facets of each simplex of `sorted` in turn.
    fn find_facets(&self, dim: usize, words: &[u32], below: &Self, words_below: &[u32]) -> Option<Vec<u32>> {
        let mut found = vec![0; self.sorted.len() * (dim + 1)];
        let task = |task: usize, entries: &[(Key, u32)], found: &mut [u32]| {
            let mut first = self.starts.partition_point(|&start| start as usize <= task * TASK) - 1;
            for ((at, &([a, b, c], place)), found) in (task * TASK..).zip(entries).zip(found.chunks_exact_mut(dim + 1))
            {
                first += self.starts[first + 1..].iter().take_while(|&&start| start as usize <= at).count();
                if dim < 4 {
                    let keys = [
                        (a, [b, c, 0]),
                        (first as u32, [b, c, 0]),
                        (first as u32, [a, c, 0]),
                        (first as u32, [a, b, 0]),
                    ];
                    for (slot, (first, key)) in found.iter_mut().zip(keys) {
                        *slot = below.find(first, key, |_| Ordering::Equal)?;
                    }
                    continue;
                }
                for (without, slot) in found.iter_mut().enumerate() {
                    let mut facet =
                        smallvec::SmallVec::<[u32; 16]>::from(&words[place as usize * (dim + 2) + 1..][..=dim]);
                    facet.remove(without);
                    let beyond = |place: u32| words_below[place as usize * (dim + 1) + 1..][..dim].cmp(&facet);
                    *slot = below.find(facet[0], key(&facet), beyond)?;
                }
            }
            Some(())
        };
        let tasks = self.sorted.par_chunks(TASK).zip(found.par_chunks_mut(TASK * (dim + 1))).enumerate();
        tasks.try_for_each(|(at, (entries, found))| task(at, entries, found))?;
        Some(found)
    }
}

/// For a counting sort of items in `count` groups. After a [`next`] for each item, group i starts at entry i.
fn counted(count: usize, groups: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut starts = vec![0; count + 1];
    groups.for_each(|group| starts[group as usize + 1] += 1);
    starts.iter_mut().fold(0, |sum, start| sum + std::mem::replace(start, sum));
    starts
}

#[inline]
fn next(starts: &mut [u32], group: u32) -> usize {
    starts[group as usize + 1] += 1;
    starts[group as usize + 1] as usize - 1
}
