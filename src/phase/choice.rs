//! Which loop a phase goes round, in which complex, and which other loops could be mixed with it.

use std::cmp::Reverse;

use crate::complex::{Rank, Simplex};
use crate::error::{Error, Result};
use crate::options::{Item, ItemKind, Value};
use crate::persistence::Barcode;
use crate::program::longest_first;
use crate::words::Float;

/// By default a loop is measured after this share of its life.
const EARLY: f64 = 0.1;

/// After this share, the gaps between the strands of a trajectory have filled in, and its phase is smooth.
const LATE: f64 = 0.75;

/// The most other loops that a phase is parted from. Each costs a linear system.
const MOST_SURVIVORS: usize = 7;

/// A bar of dimension 1, as `--phase` and `--turns` name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loop {
    /// The bar with this number.
    Bar(usize),
    /// The longest, and of equally long ones the first.
    Longest,
}

impl From<usize> for Loop {
    fn from(bar: usize) -> Self {
        Self::Bar(bar)
    }
}

impl Item for Loop {
    const KIND: ItemKind = ItemKind::Text;

    fn read(value: &Value) -> std::result::Result<Self, String> {
        match value {
            Value::Text(text) if text == "longest" => Ok(Self::Longest),
            _ => usize::read(value).map(Self::Bar).map_err(|_| "expected the number of a bar, or longest".to_owned()),
        }
    }

    fn spell(&self) -> String {
        match self {
            Self::Bar(bar) => bar.to_string(),
            Self::Longest => "longest".to_owned(),
        }
    }
}

impl Loop {
    /// The number of the bar. Fails if that is no loop of this barcode.
    pub(super) fn find(self, barcode: &Barcode) -> Result<usize> {
        let longest = barcode.of_dim(1).min_by(|&a, &b| longest_first(barcode, a, b, |_| 0.0));
        let cause = match (self, longest) {
            (Self::Longest, Some(longest)) => return Ok(longest),
            (Self::Longest, None) => "the barcode has no loop, so there is no phase".to_owned(),
            (Self::Bar(id), _) => match barcode.bars.get(id).map(|bar| bar.dim()) {
                Some(1) => return Ok(id),
                Some(dim) => format!("bar {id} has dimension {dim}, and only a loop has a phase"),
                None => format!("bar {id} does not exist"),
            },
        };
        Err(Error::data(cause).remedy(match longest {
            Some(longest) => format!("the longest loop is bar {longest}; cycle-stats --dim 1 --top 5 lists the next"),
            None if barcode.filtration.dim == 0 => "build the filtration with --dim 1".to_owned(),
            None if barcode.filtration.threshold.is_some() => "a greater --threshold may close a loop".to_owned(),
            None => "the data must go round a hole, which a bar of dimension 1 shows".to_owned(),
        }))
    }
}

/// The value at which a loop is measured, and the rank of the complex there.
pub(super) fn complex_for(barcode: &Barcode, id: usize, at: Option<f64>) -> Result<(f64, Rank)> {
    let (birth, death) = barcode.lifespan(&barcode.bars[id]);
    if let Some(at) = at
        && !(birth..death).contains(&at)
    {
        return Err(Error::data(format!("bar {id} is not alive at {}", Float(at))).remedy(format!(
            "give --at a value from {} up to, but not including, {}",
            Float(birth),
            Float(death)
        )));
    }
    let at = at.unwrap_or_else(|| value_after(barcode, id, EARLY));
    Ok((at, rank_at(barcode, at)))
}

/// The rank of the complex in which a loop is parted from others, and which guides the count of its turns.
pub(super) fn late_rank(barcode: &Barcode, id: usize) -> Rank {
    rank_at(barcode, value_after(barcode, id, LATE)).min(barcode.bars[id].death_rank() - 1)
}

/// The value after a share of a bar's life. One that never dies lives to the last value.
fn value_after(barcode: &Barcode, id: usize, share: f64) -> f64 {
    let ((birth, death), values) = (barcode.lifespan(&barcode.bars[id]), &barcode.filtration.values);
    birth + (share * death.min(values[values.len() - 1]) - share * birth)
}

pub(super) fn rank_at(barcode: &Barcode, at: f64) -> Rank {
    barcode.filtration.rank_at(at).unwrap_or(0)
}

/// The bar and its longest *survivors*: the loops that are alive with it at `rank`, die no sooner, and are born on an edge that
/// `is_connected` to it. The last to die come first.
///
/// A multiple of a survivor's cocycle can be added to the bar's, and the sum is still a cocycle until the bar dies.
pub(super) fn with_survivors(
    barcode: &Barcode,
    id: usize,
    rank: Rank,
    is_connected: impl Fn(Simplex) -> bool,
) -> Vec<usize> {
    let survives = |&other: &usize| {
        let bar = &barcode.bars[other];
        other != id
            && bar.is_alive_at(rank)
            && bar.death_rank() >= barcode.bars[id].death_rank()
            && is_connected(bar.birth)
    };
    let mut bars: Vec<usize> = barcode.of_dim(1).filter(survives).collect();
    bars.sort_unstable_by(|&a, &b| longest_first(barcode, a, b, |_| 0.0));
    bars.truncate(MOST_SURVIVORS);
    bars.push(id);
    bars.sort_unstable_by_key(|&id| (Reverse(barcode.bars[id].death_rank()), id));
    bars
}
