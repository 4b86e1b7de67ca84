//! Which points of the data a filtration is built on: the densest share of them, and then a random sample of those.
//!
//! A sample is drawn by ranking. Each row gets a key, the XXH3 hash of the seed, the sample's number and the row, and
//! the rows with the least keys are taken. So a sample depends on nothing else, on any platform and in any release.

use std::sync::Arc;

use super::data::{Content, Subset};
use super::options::FiltrationOptions;
use super::rips::{Sequences, key_of, neighbour_distances, neighbour_distances_near_cut, value_of};
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::words::{Float, counted};

/// The default of `--neighbours`.
const NEIGHBOURS: usize = 15;

/// The data, and the rows from which its samples are drawn.
pub(crate) struct Population {
    whole: Arc<Content>,
    /// Ascending.
    rows: Vec<u32>,
}

impl Population {
    /// The rows that `--densest` keeps, or else all. The options must ask for a subset.
    pub(crate) fn new(content: Content, options: &FiltrationOptions, observer: &dyn Observer) -> Result<Self> {
        match &content {
            Content::Points(points) => points.check()?,
            Content::Matrix(_) | Content::Sequences(_) => {}
            _ => return Err(has_no_rows_to_choose(&content, options)),
        }
        let count = content.point_count().unwrap_or(0);
        if count == 0 {
            return Err(Error::data("there are no points"));
        }
        let rows = match options.densest {
            Some(share) if share < 1.0 => {
                let neighbours = options.neighbours.map_or(NEIGHBOURS, usize::from);
                densest(&content, count, share, neighbours, observer)?
            }
            _ => (0..count as u32).collect(),
        };
        Ok(Self { whole: Arc::new(content), rows })
    }

    /// The plain `--sample`, whose `number` is 0, or the resample with that number. Without `--sample`, all the rows.
    pub(crate) fn draw(&self, options: &FiltrationOptions, number: usize, observer: &dyn Observer) -> Result<Subset> {
        let all = || Subset { whole: self.whole.clone(), rows: self.rows.clone() };
        let Some(size) = options.sample.map(usize::from) else { return Ok(all()) };
        let (count, seed) = (self.rows.len(), options.seed.unwrap_or(0));
        let points = counted(count, if options.densest.is_some() { "densest point" } else { "point" });
        if size >= count && number > 0 {
            let cause = format!("--sample {size} takes all of the {points}, so every resample would be the same");
            return Err(Error::data(cause).remedy(format!("lower --sample, such as to {}", count.div_ceil(4))));
        } else if size >= count {
            observer.note(&format!("--sample {size} keeps all of the {points}"));
            return Ok(all());
        }
        observer.note(&format!("kept {size} of the {points} at random, with the seed {seed}"));
        if number == 1 && 2 * size > count {
            observer.note(&format!(
                "any two samples share about {} % of their points, so even a bar of noise will tend to come back; \
                 a lower --sample makes them differ more",
                100 * size / count
            ));
        }
        let key = |row: u32| {
            let words = [seed, number as u64, u64::from(row)].map(u64::to_le_bytes);
            xxhash_rust::xxh3::xxh3_64(words.as_flattened())
        };
        let (rows, _) = least(self.rows.iter().map(|&row| (key(row), row)).collect(), size);
        Ok(Subset { whole: self.whole.clone(), rows })
    }
}

fn has_no_rows_to_choose(content: &Content, options: &FiltrationOptions) -> Error {
    let option = if options.densest.is_some() { "--densest" } else { "--sample" };
    let remedy = match content {
        Content::Mesh(..) => "for the vertices of a mesh alone, add --format point-cloud",
        _ => "give points, a matrix or sequences",
    };
    Error::usage(format!("{option} does not apply to a list of edges, faces or simplices")).remedy(remedy)
}

/// The `count` rows with the least keys, ascending, and the greatest of their keys. Among ties the first rows win.
fn least(mut keyed: Vec<(u64, u32)>, count: usize) -> (Vec<u32>, u64) {
    let (last, _) = *keyed.select_nth_unstable(count - 1).1;
    let mut rows: Vec<u32> = keyed[..count].iter().map(|&(_, row)| row).collect();
    rows.sort_unstable();
    (rows, last)
}

/// That share of the `count` rows which are nearest to their K-th neighbours.
fn densest(content: &Content, count: usize, share: f64, k: usize, observer: &dyn Observer) -> Result<Vec<u32>> {
    if k >= count {
        let cause = format!("--densest measures to {}, and there are only {count} points", counted(k, "neighbour"));
        return Err(Error::data(cause).remedy(format!("give --neighbours less than {count}, or leave out --densest")));
    }
    let kept = ((share * count as f64).round() as usize).max(1);
    let distances = match content {
        Content::Points(points) => neighbour_distances_near_cut(points, k, kept, observer),
        Content::Matrix(matrix) => neighbour_distances(&matrix.triangle(), k, observer),
        Content::Sequences(words) => neighbour_distances(&Sequences::new(words.clone()), k, observer),
        _ => unreachable!("no other content has rows to choose from"),
    };
    let (rows, last) = least(distances.into_iter().map(key_of).zip(0..).collect(), kept);
    observer.note(&format!(
        "kept the densest {kept} of {count} points, which have {} within {}",
        counted(k, "neighbour"),
        Float(value_of(last))
    ));
    Ok(rows)
}
