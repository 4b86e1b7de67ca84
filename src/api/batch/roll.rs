//! Whether the shards among some batches make whole batches.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::items::Batch;
use crate::error::{Error, Result};
use crate::program::{Shard, require_all_shards};
use crate::stream::{Part, Whole};

/// The shards that have been opened. Its clones share them, since a batch is read on a thread of its own.
#[derive(Clone, Default)]
pub(crate) struct BatchRoll(Arc<Mutex<Vec<Opened>>>);

struct Opened {
    name: String,
    part: Part,
    whole: Arc<OnceLock<Whole>>,
}

impl Opened {
    /// What the shards of one run have in common, as far as that is known yet.
    fn run(&self) -> (u32, u64, Option<Whole>) {
        (self.part.shard.count, self.part.options, self.whole.get().copied())
    }
}

impl BatchRoll {
    fn opened(&self) -> MutexGuard<'_, Vec<Opened>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes a batch, if it is a shard.
    pub(super) fn enter(&self, batch: &Batch, name: &str) {
        if let Some(part) = batch.part {
            self.opened().push(Opened { name: name.to_owned(), part, whole: batch.whole.clone() });
        }
    }

    /// Fails unless each run has every shard once.
    pub(crate) fn check(&self) -> Result<()> {
        let opened = self.opened();
        let mut unchecked: Vec<&Opened> = opened.iter().collect();
        while let Some(&first) = unchecked.first() {
            let mut shards: Vec<&Opened> = unchecked.extract_if(.., |other| other.run() == first.run()).collect();
            shards.sort_by_key(|it| it.part.shard.index);
            if let Some([one, other]) = shards.windows(2).find(|pair| pair[0].part.shard == pair[1].part.shard) {
                return Err(one.part.shard.given_twice(&one.name).in_file(&other.name));
            }
            let shards: Vec<Shard> = shards.iter().map(|it| it.part.shard).collect();
            require_all_shards(&shards).map_err(|error| error.in_file(&first.name))?;
        }
        Ok(())
    }

    /// Fails unless all are of one run.
    pub(super) fn check_one_run(&self) -> Result<()> {
        let opened = self.opened();
        let Some(other) = opened.iter().find(|other| other.run() != opened[0].run()) else { return Ok(()) };
        Err(Error::data(format!("shard {} is from another run than {}", other.part.shard, opened[0].name))
            .in_file(&other.name)
            .remedy("make every shard from one batch, with the same options"))
    }
}
