//! Numbers as binary files store them, and the order of an array's axes.

use half::f16;
use rayon::prelude::*;

use crate::error::{Error, Result};

/// Values that one task converts or moves.
const TASK: usize = 1 << 15;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Unsigned,
    Signed,
    Float,
    /// A byte that is true unless it is 0.
    Boolean,
}

/// A type of number of 1, 2, 4 or 8 bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Scalar {
    kind: Kind,
    pub size: usize,
    big_endian: bool,
}

impl Scalar {
    pub(super) fn new(kind: Kind, size: usize, big_endian: bool) -> Option<Self> {
        match (kind, size) {
            (Kind::Float, 1) | (Kind::Boolean, 2..) => None,
            (_, 1 | 2 | 4 | 8) => Some(Self { kind, size, big_endian }),
            _ => None,
        }
    }

    /// The values of all whole items in `data`.
    pub(super) fn values(self, data: &[u8]) -> Vec<f64> {
        let mut values = vec![0.0; data.len() / self.size];
        let tasks = values.par_chunks_mut(TASK).zip(data.par_chunks(TASK * self.size));
        tasks.for_each(|(values, data)| self.fill(values, data));
        values
    }

    pub(super) fn fill(self, values: &mut [f64], data: &[u8]) {
        match (self.kind, self.size) {
            (Kind::Boolean, _) => self.each(values, data, |[byte]| f64::from(byte != 0)),
            (Kind::Unsigned, 1) => self.each(values, data, |item| u8::from_le_bytes(item).into()),
            (Kind::Unsigned, 2) => self.each(values, data, |item| u16::from_le_bytes(item).into()),
            (Kind::Unsigned, 4) => self.each(values, data, |item| u32::from_le_bytes(item).into()),
            (Kind::Unsigned, _) => self.each(values, data, |item| u64::from_le_bytes(item) as f64),
            (Kind::Signed, 1) => self.each(values, data, |item| i8::from_le_bytes(item).into()),
            (Kind::Signed, 2) => self.each(values, data, |item| i16::from_le_bytes(item).into()),
            (Kind::Signed, 4) => self.each(values, data, |item| i32::from_le_bytes(item).into()),
            (Kind::Signed, _) => self.each(values, data, |item| i64::from_le_bytes(item) as f64),
            (Kind::Float, 2) => self.each(values, data, |item| f16::from_le_bytes(item).to_f64()),
            (Kind::Float, 4) => self.each(values, data, |item| f32::from_le_bytes(item).into()),
            (Kind::Float, _) => self.each(values, data, f64::from_le_bytes),
        }
    }

    fn each<const N: usize>(self, values: &mut [f64], data: &[u8], value: impl Fn([u8; N]) -> f64) {
        for (place, &item) in values.iter_mut().zip(data.as_chunks().0) {
            *place = value(little_endian(item, self.big_endian));
        }
    }

    /// The first integer that no float equals.
    pub(super) fn first_inexact(self, data: &[u8]) -> Option<i128> {
        let items = if self.size == 8 && self.kind != Kind::Float { data.as_chunks().0 } else { &[] };
        items.par_iter().with_min_len(TASK).find_map_first(|&item| {
            let bits = u64::from_le_bytes(little_endian(item, self.big_endian));
            let whole = if self.kind == Kind::Signed { i128::from(bits as i64) } else { i128::from(bits) };
            if is_exact(whole) { None } else { Some(whole) }
        })
    }
}

/// Whether a float equals this integer.
#[inline]
pub(super) fn is_exact(whole: i128) -> bool {
    let size = whole.unsigned_abs();
    let odd_part = size >> size.trailing_zeros().min(127);
    odd_part >> f64::MANTISSA_DIGITS == 0
}

/// Fails unless a float equals this integer, as the readers do for an array of 64-bit integers.
pub fn require_exact(whole: i128) -> Result<()> {
    if is_exact(whole) { Ok(()) } else { Err(inexact(whole)) }
}

pub(super) fn inexact(whole: i128) -> Error {
    Error::data(format!("the integer {whole} has no equal among 64-bit floats, so distinct values could merge"))
        .remedy("subtract the least value first, or round them yourself with .astype(float)")
}

#[inline]
fn little_endian<const N: usize>(mut item: [u8; N], big_endian: bool) -> [u8; N] {
    if big_endian {
        item.reverse();
    }
    item
}

/// A header whose fields are at fixed places. Its length has been checked.
#[derive(Clone, Copy)]
pub(super) struct Fields<'a> {
    pub bytes: &'a [u8],
    pub big_endian: bool,
}

impl Fields<'_> {
    pub(super) fn get(self, kind: Kind, size: usize, at: usize) -> f64 {
        let mut value = [0.0];
        Scalar { kind, size, big_endian: self.big_endian }.fill(&mut value, &self.bytes[at..at + size]);
        value[0]
    }

    pub(super) fn whole(self, size: usize, at: usize) -> i64 {
        self.get(Kind::Signed, size, at) as i64
    }
}

/// How many items an array of this shape has, or more than any file holds.
pub(super) fn items(shape: &[usize]) -> u128 {
    shape.iter().fold(1, |items: u128, &side| items.saturating_mul(side as u128))
}

/// Fails unless `data` has just the `items` of `size` bytes that its header promises.
pub(super) fn require_length(data: &[u8], items: u128, size: usize) -> Result<()> {
    let fault = match (data.len() as u128).cmp(&items.saturating_mul(size as u128)) {
        _ if items == 0 => return Err(Error::data("the array is empty")),
        std::cmp::Ordering::Equal => return Ok(()),
        std::cmp::Ordering::Less => "is cut short",
        std::cmp::Ordering::Greater => "goes on past its end",
    };
    let cause = format!(
        "the file {fault}: its header promises {items} values of {size} bytes, and {} bytes follow",
        data.len()
    );
    Err(Error::data(cause).remedy("copy or make it again"))
}

/// An array whose first axis runs fastest, as in Fortran, with its last running fastest.
pub(super) fn row_major(values: Vec<f64>, shape: &[usize]) -> Vec<f64> {
    let sides: Vec<usize> = shape.iter().copied().filter(|&side| side > 1).collect();
    let [first, ref middle @ .., last] = sides[..] else { return values };
    // Neighbours along the first axis share a cache line, so a task moves several of its slices at once.
    const SLICES: usize = 8;
    let (slice, plane) = (values.len() / first, values.len() / last);
    let mut moved = vec![0.0; values.len()];
    moved.par_chunks_mut(SLICES * slice).enumerate().for_each(|(task, moved)| {
        let slices = moved.len() / slice;
        for row in 0..slice / last {
            let (_, stored_row) =
                middle.iter().rev().fold((row, 0), |(rest, at), side| (rest / side, at * side + rest % side));
            for column in 0..last {
                let run = &values[task * SLICES + stored_row * first + column * plane..][..slices];
                run.iter().enumerate().for_each(|(at, &value)| moved[at * slice + row * last + column] = value);
            }
        }
    });
    moved
}
