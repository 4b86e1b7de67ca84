//! Joining the shards of a run. [`EmitOptions::shard`](crate::EmitOptions::shard) makes them.

use std::iter::once;

use super::batch::{Input, merge_batches};
use super::source::Source;
use crate::error::{Error, Result};
use crate::external::merge;
use crate::observer::{Ambient, Observer};
use crate::stream::Stream;

/// Joins all the shards of one run, in any order, into the programs or the cycles that the whole run would have given,
/// as `cycle-cat` does. One shard is read at a time.
pub fn merge_shards(shards: impl IntoIterator<Item = Source>) -> Result<Stream> {
    merge(Source::numbered(shards).into_iter().map(|shard| Ok((shard.name().to_owned(), shard.read_stream(Ok)?))))
}

impl Input {
    /// What `cycle-cat` takes its files for: one stream or batch, or else the shards of one, which are merged.
    pub fn merging(sources: impl IntoIterator<Item = Source>) -> Result<Self> {
        let mut sources = Source::numbered(sources).into_iter();
        let first = sources.next().ok_or_else(|| Error::usage("there are no shards to merge"))?;
        let name = first.name().to_owned();
        match Self::open(first)? {
            input if sources.len() == 0 => Ok(input),
            Self::One(first) => Ok(Self::One(Source::from(merge_shards(once(first).chain(sources))?).with_name(name))),
            batch => {
                let others = sources.map(|source| Ok((source.name().to_owned(), Self::open(source)?)));
                merge_batches(once(Ok((name, batch))).chain(others)).map(Self::Many)
            }
        }
    }
}

/// The stream of a source. If that is a shard, it must be the only one of its run, or else `may_be_partial`, and then it
/// passes with a warning.
pub(crate) fn load_whole(source: Source, may_be_partial: bool) -> Result<Stream> {
    let name = source.name().to_owned();
    let stream = source.read_stream(Ok)?;
    match stream.programs().and_then(|programs| programs.shard) {
        None => Ok(stream),
        Some(shard) if may_be_partial && shard.count > 1 => {
            Ambient.warn(&format!("{name} is only shard {shard} of its run"));
            Ok(stream)
        }
        Some(_) => merge_shards([Source::from(stream).with_name(name)]),
    }
}
