//! The shards of a batch. Its items are dealt out in turn, so the jobs need not know how many there are.

use std::iter;

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::input::Input;
use super::items::{Batch, BatchItem};
use super::roll::BatchRoll;
use crate::error::{Error, Result};
use crate::observer::{Ambient, Observer};
use crate::options::Options;
use crate::program::{EmitOptions, Shard, require_all_shards};
use crate::stream::{Part, Whole};

impl Batch {
    /// Fails if the batch, which has this `name`, is one of several shards. If it `may_be_partial`, that is only a warning.
    pub fn admit_shard(&mut self, name: &str, may_be_partial: bool) -> Result<()> {
        match self.part {
            Some(Part { shard, .. }) if shard.count == 1 => self.part = None,
            Some(Part { shard, .. }) if may_be_partial => {
                Ambient.warn(&format!("{name} is only shard {shard} of its run"))
            }
            Some(Part { shard, .. }) => require_all_shards(&[shard]).map_err(|error| error.in_file(name))?,
            None => {}
        }
        Ok(())
    }

    /// Keeps the items that `lp-emit` with these options would: all, or under `shard` every Nth. It returns the options
    /// for each of those items, which is then whole.
    pub fn keep_shard(&mut self, options: &EmitOptions) -> Result<EmitOptions> {
        let for_items = EmitOptions { shard: None, ..options.clone() };
        let Some(shard @ Shard { index, count }) = options.shard else { return Ok(for_items) };
        if let Some(Part { shard, .. }) = self.part {
            return Err(Error::data(format!("the batch is shard {shard} already")).remedy("divide the whole batch"));
        }
        let spelt: Vec<_> = for_items.given().map(|it| (it.spec.flag, it.field.spell_items())).collect();
        self.part = Some(Part { shard, options: xxh3_64(format!("{spelt:?}").as_bytes()) });
        let (mut items, whole) = (std::mem::replace(&mut self.items, Box::new(iter::empty())), self.whole.clone());
        let (mut seen, mut hash) = (0, 0);
        self.items = Box::new(iter::from_fn(move || {
            for item in items.by_ref() {
                let Ok(BatchItem { origin, source, .. }) = &item else { return Some(item) };
                seen += 1;
                hash = xxh3_64_with_seed(source.ending(), xxh3_64_with_seed(origin.to_string().as_bytes(), hash));
                if (seen - 1) % u64::from(count) + 1 == u64::from(index) {
                    return Some(item);
                }
            }
            whole.get_or_init(|| Whole { items: seen, hash });
            None
        }));
        Ok(for_items)
    }
}

/// Joins all the shards of one batch, in any order, into the batch that the whole run would have given.
pub(crate) fn merge_batches(inputs: impl Iterator<Item = Result<(String, Input)>>) -> Result<Batch> {
    let (roll, mut shards) = (BatchRoll::default(), Vec::new());
    for named in inputs {
        let (name, input) = named?;
        let Input::Many(batch @ Batch { part: Some(Part { shard, .. }), .. }) = input else {
            return Err(Error::data("this is no shard of a batch")
                .in_file(name)
                .remedy("join streams or whole batches with --batch"));
        };
        roll.enter(&batch, &name);
        shards.push((shard.index, batch.items));
    }
    roll.check_one_run()?;
    roll.check()?;
    shards.sort_by_key(|(index, _)| *index);
    let (mut turn, mut has_ended) = (0, false);
    Ok(Batch::numbering(iter::from_fn(move || {
        if has_ended {
            return None;
        }
        let count = shards.len();
        turn += 1;
        if let Some(item) = shards[(turn - 1) % count].1.next() {
            return Some(item);
        }
        // Only at its end does a shard say which batch it is from.
        has_ended = true;
        let damage = shards.iter_mut().flat_map(|(_, items)| items).find_map(Result::err);
        damage.or_else(|| roll.check_one_run().err()).map(Err)
    })))
}
