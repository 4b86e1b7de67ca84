//! Gives each edge of a filtration its length, from data other than the filtration's own.

use rayon::prelude::*;

use super::data::Content;
use super::rips::{Edge, Triangle};
use crate::complex::{Filtration, GivenLengths, Points};
use crate::error::{Error, Result};

/// Where the lengths are looked up. Its points have numbers of their own, the *rows*.
pub(crate) enum LengthTable<'a> {
    Points(&'a Points),
    Matrix(Triangle<'a>),
    Sequences(&'a [Vec<u8>]),
    /// Distinct edges, sorted by their ends.
    Edges(Vec<Edge>),
}

impl<'a> LengthTable<'a> {
    /// The distances in any data. A list of simplices gives its lengths, or else the values of its edges.
    pub(crate) fn of(content: &'a Content) -> Result<Self> {
        Ok(match content {
            Content::Points(points) | Content::Mesh(points, _) => {
                points.check()?;
                Self::Points(points)
            }
            Content::Matrix(matrix) => Self::Matrix(matrix.triangle()),
            Content::Sequences(words) => Self::Sequences(words),
            Content::Graph(edges, _) => Self::of_edges(edges.clone())?,
            Content::List(list) if list.needs_points => {
                return Err(Error::data("the values of this filtration are no lengths").remedy("give its points"));
            }
            Content::List(list) => match &list.lengths {
                Some(edges) => Self::of_edges(edges.clone())?,
                None => Self::of_edges(list.entries.iter().filter_map(|entry| entry.edge()).collect())?,
            },
            Content::Cubes(_) | Content::Subset(_) => unreachable!("the reader of lengths gives neither"),
        })
    }

    /// Fails if an edge has two lengths.
    pub(super) fn of_edges(mut edges: Vec<Edge>) -> Result<Self> {
        edges.par_sort_unstable_by_key(|edge| edge.ends());
        edges.dedup();
        if let Some(pair) = edges.windows(2).find(|pair| pair[0].ends() == pair[1].ends()) {
            let [a, b] = pair[0].ends();
            return Err(Error::data(format!("the edge {a} {b} has two lengths")).remedy("list each edge once"));
        }
        Ok(Self::Edges(edges))
    }

    /// The length between two different rows; infinite if there is none.
    fn between(&self, a: u32, b: u32) -> f64 {
        let (low, high) = (a.min(b) as usize, a.max(b) as usize);
        match self {
            Self::Points(points) => points.distance(a, b),
            Self::Matrix(Triangle::Lower(rows) | Triangle::Both(rows)) => rows[high][low],
            Self::Matrix(Triangle::Upper(rows)) => rows[low][high - low - 1],
            Self::Sequences(words) => words[low].iter().zip(&words[high]).filter(|(x, y)| x != y).count() as f64,
            Self::Edges(edges) => match edges.binary_search_by_key(&[a.min(b), a.max(b)], |edge| edge.ends()) {
                Ok(at) => edges[at].value(),
                Err(_) => f64::INFINITY,
            },
        }
    }
}

/// Sums of lengths above this might overflow.
const LONGEST: f64 = 1e290;

/// Stores the length of every edge. `row_of` gives a vertex's row in the table, if it has one.
pub(crate) fn attach_lengths(
    filtration: &mut Filtration,
    table: &LengthTable,
    row_of: impl Fn(u32) -> Option<u32> + Sync,
) -> Result<()> {
    let edges: &[[u32; 3]] = filtration.tables()[1].words.as_chunks().0;
    let length = |&[_, a, b]: &[u32; 3]| match (row_of(a), row_of(b)) {
        // Adding 0 makes -0 and 0 one length.
        (Some(a), Some(b)) => table.between(a, b) + 0.0,
        _ => f64::INFINITY,
    };
    let lengths: Vec<f64> = edges.par_iter().with_min_len(1 << 14).map(length).collect();
    let is_faulty = |length: f64| !GivenLengths::admits(length) || length > LONGEST;
    let Some(at) = lengths.iter().position(|&length| is_faulty(length)) else {
        filtration.set_lengths(lengths.into());
        return Ok(());
    };
    let [_, a, b] = edges[at];
    let edge = match &filtration.labels {
        Some(labels) => format!("the edge between {:?} and {:?}", labels[a as usize], labels[b as usize]),
        None => format!("the edge {a} {b}"),
    };
    let length = lengths[at];
    if length < 0.0 {
        return Err(Error::data(format!("{edge} has the negative length {length}")).remedy("give it one of 0 or more"));
    } else if length.is_finite() {
        let cause = format!("{edge} has the length {length:e}, and the limit is {LONGEST:e}");
        return Err(Error::data(cause).remedy("scale the lengths nearer to 1"));
    }
    let others = match lengths.iter().filter(|length| !length.is_finite()).count() - 1 {
        0 => String::new(),
        1 => ", nor has 1 other".to_owned(),
        others => format!(", nor have {others} others"),
    };
    Err(Error::data(format!("{edge} has no finite length{others}"))
        .remedy("give every edge of the filtration a length, or keep fewer edges with --threshold"))
}
