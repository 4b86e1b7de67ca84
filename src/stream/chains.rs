//! Sections that hold a list of chains of one dimension.

use std::borrow::Cow;
use std::io;

use rustc_hash::FxHashMap;

use super::container::{Sections, StreamError, Tag, Writer, ensure};
use super::filtration::cell_of;
use crate::complex::{Chain, Filtration, Simplex};
use crate::exact::Rational;

/// Writes the number of chains and of terms, the length of each chain, the terms as
/// `coefficient index, rank, vertices`, and then the distinct coefficients as text.
pub(super) fn write<'a>(
    writer: &mut Writer,
    tag: Tag,
    index: usize,
    chains: impl Iterator<Item = &'a Chain> + Clone,
) -> io::Result<()> {
    let lengths: Vec<u64> = chains.clone().map(|chain| chain.len() as u64).collect();
    let term_count: u64 = lengths.iter().sum();
    let chains = chains.take(if term_count == 0 { 0 } else { usize::MAX });
    let corners = chains.clone().find_map(Chain::last).map_or(0, |(simplex, _)| simplex.vertices().len());
    let mut payload = Vec::with_capacity(1024 + 8 * lengths.len() + 4 * (corners + 2) * term_count as usize);
    payload.extend_from_slice(bytemuck::cast_slice(&[lengths.len() as u64, term_count]));
    payload.extend_from_slice(bytemuck::cast_slice(&lengths));
    let (mut indexes, mut text): (FxHashMap<&Rational, u32>, String) = Default::default();
    // Nearly every coefficient is 1 or -1, and these are found with no hashing.
    let mut units = [None; 2];
    for (simplex, coefficient) in chains.flatten() {
        let mut look_up = || {
            let next = indexes.len() as u32;
            *indexes.entry(coefficient).or_insert_with(|| {
                text += &format!("{coefficient}\n");
                next
            })
        };
        let index = if coefficient.is_unit() {
            *units[usize::from(coefficient.is_negative())].get_or_insert_with(look_up)
        } else {
            look_up()
        };
        if corners == 2 {
            payload.extend_from_slice(bytemuck::cast_slice(&[
                index,
                simplex.rank(),
                simplex.ends().0,
                simplex.ends().1,
            ]));
        } else {
            payload.extend_from_slice(bytemuck::cast_slice(&[index, simplex.rank()]));
            payload.extend_from_slice(bytemuck::cast_slice(&simplex.vertices()));
        }
    }
    payload.extend_from_slice(text.as_bytes());
    writer.section::<u8>(tag, index, &payload)
}

/// Reads `count` chains of dimension `dim`.
pub(super) fn read(
    sections: &Sections,
    (tag, index): (Tag, usize),
    filtration: &Filtration,
    dim: usize,
    count: usize,
) -> Result<Vec<Chain>, StreamError> {
    let malformed = || StreamError::Invalid(tag, "is malformed");
    let mut rest = sections.payload(tag, index)?;
    let mut take = |items: u64, size: usize| {
        let length = usize::try_from(items).ok().and_then(|items| items.checked_mul(size));
        length.and_then(|length| rest.split_off(..length)).ok_or_else(malformed)
    };
    let [chain_count, term_count]: [u64; 2] = bytemuck::pod_read_unaligned(take(2, 8)?);
    ensure(chain_count == count as u64, tag, "has the wrong number of chains")?;
    let lengths: Vec<u64> = bytemuck::pod_collect_to_vec(take(chain_count, 8)?);
    let width = filtration.corner_count(dim) + 2;
    let bytes = take(term_count, 4 * width)?;
    let words: Cow<[u32]> =
        bytemuck::try_cast_slice(bytes).map_or_else(|_| bytemuck::pod_collect_to_vec(bytes).into(), Cow::from);
    ensure(
        lengths.iter().map(|&length| u128::from(length)).sum::<u128>() == u128::from(term_count),
        tag,
        "is malformed",
    )?;
    let nonzero = |line: &str| line.parse::<Rational>().ok().filter(|coefficient| !coefficient.is_zero());
    let coefficients: Option<Vec<_>> = str::from_utf8(rest).ok().and_then(|text| text.lines().map(nonzero).collect());
    let (coefficients, value_count) = (coefficients.ok_or_else(malformed)?, filtration.values.len());
    let mut rows = words.chunks_exact(width);
    let chain = |&length: &u64| {
        let mut terms: Vec<(Simplex, Rational)> = Vec::with_capacity(length as usize);
        for row in rows.by_ref().take(length as usize) {
            let simplex = cell_of(&row[1..], filtration, value_count)?;
            terms.push((simplex, coefficients.get(row[0] as usize)?.clone()));
        }
        Chain::from_sorted(terms)
    };
    lengths.iter().map(chain).collect::<Option<_>>().ok_or(StreamError::Invalid(tag, "is out of order or out of range"))
}
