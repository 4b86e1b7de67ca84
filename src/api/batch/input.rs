//! The input of a job that takes one stream or a batch of them.

use std::iter::{self, once};
use std::num::NonZeroUsize;

use super::items::{Batch, BatchItem, or_error};
use super::lanes::{Job, spread};
use super::roll::BatchRoll;
use crate::api::source::Source;
use crate::error::{Error, Result};
use crate::words::counted;

/// What a source turns out to hold.
pub enum Input {
    /// Anything but a batch.
    One(Source),
    /// A batch, of which only the start has been read.
    Many(Batch),
}

impl Input {
    /// Reads as much of a source as tells whether it is a batch.
    pub fn open(source: Source) -> Result<Self> {
        let (source, holds_batch) = source.opened()?;
        if holds_batch { Batch::stored(source).map(Self::Many) } else { Ok(Self::One(source)) }
    }

    pub(crate) fn is_batch(&self) -> bool {
        matches!(self, Self::Many(_))
    }

    /// Only the item of this `number`, if one is given, as `--item` asks. The rest of the batch is still checked.
    pub fn only_item(self, number: Option<NonZeroUsize>) -> Result<Self> {
        let Some(number) = number.map(NonZeroUsize::get) else { return Ok(self) };
        let (mut found, mut count, mut name) = (None, 0, None);
        for item in self.into_batch().items {
            let item = item?;
            count += 1;
            name.get_or_insert_with(|| item.source.name().to_owned());
            if item.number == number {
                let name = item.place().to_string();
                found = Some(item.source.with_name(name));
            }
        }
        found.map(Self::One).ok_or_else(|| {
            let cause = format!("there is no item {number} among its {}", counted(count, "item"));
            let error = Error::data(cause).remedy("cycle-cat --info lists them");
            error.in_file(name.as_deref().unwrap_or("the batch"))
        })
    }

    /// The batch, or else a batch of the one source.
    pub fn into_batch(self) -> Batch {
        match self {
            Self::One(source) => Batch::of_items(once(Ok(BatchItem::lone(source)))),
            Self::Many(batch) => batch,
        }
    }

    /// The input that some streams or batches make together, and the roll of the shards among those batches.
    pub(crate) fn of_streams(sources: Vec<Source>) -> Result<(Self, BatchRoll)> {
        let roll = BatchRoll::default();
        let entering = roll.clone();
        let open = move |source: Source| {
            let name = source.name().to_owned();
            let input = Self::open(source)?;
            if let Self::Many(batch) = &input {
                entering.enter(batch, &name);
            }
            Ok(input)
        };
        let input = match <[Source; 1]>::try_from(sources) {
            Ok([source]) => open(source)?,
            Err(several) => Self::Many(Batch::joining(several.into_iter().map(open))),
        };
        Ok((input, roll))
    }

    /// As [`Batch::for_each`]. One source is worked on by this thread, so that its progress is shown.
    pub fn for_each<T: Send>(
        self,
        work: impl Fn(BatchItem) -> Result<T> + Sync,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<usize> {
        match self {
            Self::One(source) => take(work(BatchItem::lone(source))?).map(|()| 0),
            Self::Many(batch) => batch.for_each(work, take),
        }
    }

    /// Does the `work` for the first items of all the inputs, then for the second ones, and so on. It fails unless
    /// the inputs, which have these `names`, are equally long.
    pub(crate) fn for_each_abreast<T: Send>(
        inputs: Vec<Self>,
        names: &[String],
        work: impl Fn(Vec<BatchItem>) -> Result<T> + Sync,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let has_batch = inputs.iter().any(Self::is_batch);
        let mut batches: Vec<Batch> = inputs.into_iter().map(Self::into_batch).collect();
        let mut next_job = || {
            let items: Vec<_> =
                batches.iter_mut().map(|batch| batch.items.next().transpose()).collect::<Result<_>>()?;
            let Some(longer) = items.iter().position(Option::is_some) else { return Ok(None) };
            if let Some(shorter) = items.iter().position(Option::is_none) {
                return Err(Error::data(format!("{} has more items than {}", names[longer], names[shorter]))
                    .remedy("compare batches of the same inputs, or pool these with --summary"));
            }
            let items: Vec<BatchItem> = items.into_iter().flatten().collect();
            let size = items.iter().map(|item| item.source.size()).sum();
            Ok(Some(Job { place: items[0].place(), size, content: items }))
        };
        let mut jobs = iter::from_fn(|| next_job().transpose());
        if has_batch {
            spread(&mut jobs, false, &work, &mut take).map(drop)
        } else {
            jobs.try_for_each(|job| take(work(job?.content)?))
        }
    }
}

impl Batch {
    /// The items of some batches, and some single streams, in a row. A single stream does not say what it was built
    /// from, so its own name stands for that.
    pub fn of_streams(sources: impl IntoIterator<Item = Source>) -> Self {
        Self::joining(Source::numbered(sources).into_iter().map(Input::open))
    }

    /// The same for inputs that are opened as they are reached.
    fn joining(inputs: impl Iterator<Item = Result<Input>> + Send + 'static) -> Self {
        Self::numbering(inputs.flat_map(|input| or_error(input.map(|input| input.into_batch().items))))
    }
}
