//! Joining the shards of a run. [`EmitOptions::shard`](crate::EmitOptions::shard) makes them.

use super::source::Source;
use crate::error::Result;
use crate::external::merge;
use crate::observer::{Ambient, Observer};
use crate::stream::Stream;

/// Joins all the shards of one run, in any order, into the programs or the cycles that the whole run would have given,
/// as `cycle-cat` does. One shard is read at a time.
pub fn merge_shards(shards: impl IntoIterator<Item = Source>) -> Result<Stream> {
    merge(Source::numbered(shards).into_iter().map(|shard| Ok((shard.name().to_owned(), shard.read_stream(Ok)?))))
}

/// The stream of one source, or the shards of several merged. If `may_be_partial`, a lone shard passes with a warning.
pub(crate) fn load_or_merge(sources: Vec<Source>, may_be_partial: bool) -> Result<Stream> {
    let source = match <[Source; 1]>::try_from(sources) {
        Ok([source]) => source,
        Err(several) => return merge_shards(several),
    };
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
