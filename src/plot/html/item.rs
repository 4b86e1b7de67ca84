//! An item of the page's list: a cycle with its size and its captions, and the bar that it stands for if it has one.

use serde::Serialize;

use super::own_plane::OwnPlane;
use super::room::most_of_result;
use super::shape::{Chains, Encoder, Shape};
use crate::geometry::SpatialCycle;
use crate::plot::captions::{caveats, interval, lateness, result_name, ring, sizes};
use crate::plot::image::slice::Slice;
use crate::plot::scene::{self, Scene, Shown};
use crate::plot::sketch::Sketch;

#[derive(Serialize)]
pub(super) struct Item {
    id: usize,
    dim: usize,
    /// What the list sorts and filters by: the number of cells, or a ring's size.
    size: usize,
    /// The length or area of the cells, whatever their coefficients, if that is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    measure: Option<f64>,
    #[serde(flatten)]
    lifespan: Option<Lifespan>,
    result: Side,
    #[serde(skip_serializing_if = "Option::is_none")]
    original: Option<Side>,
    /// In a volume, the axis along which the cycle is thinnest, and the slice through its centre.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut: Option<(usize, i64)>,
    /// The image about the cycle, where that has more detail than the whole.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detail: Option<Slice>,
}

#[derive(Clone, Serialize)]
struct Lifespan {
    birth: f64,
    /// `null` if it never dies.
    death: f64,
    interval: String,
}

#[derive(Serialize)]
struct Side {
    caption: String,
    /// An original that is the same as the result has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    shape: Option<Shape>,
}

/// What an item is made from.
pub(super) struct Subject<'a> {
    id: usize,
    cycle: &'a SpatialCycle,
    size: usize,
    lifespan: Option<Lifespan>,
    result: Captioned<'a>,
    original: Option<Captioned<'a>>,
}

struct Captioned<'a> {
    caption: String,
    chains: Chains<'a>,
}

impl<'a> Subject<'a> {
    /// Of an original with more than `most` cubes, a sample is drawn.
    pub(super) fn new(scene: &Scene, shown: Shown<'a>, most: usize) -> Self {
        let Shown { id, sketches, cycle, lifespan, subject } = shown;
        let side = |name: &str, role: usize, most: usize, mut facts: Vec<String>| {
            let drawn = sketches.drawn(most);
            let chains = Chains { cycle: drawn[role], volume: (cycle.dim == 1).then_some(drawn[role + 1]) };
            facts.extend(caveats(chains.cycle));
            Captioned { caption: format!("{name}: {}", facts.join("; ")), chains }
        };
        let (size, (name, facts), original) = match subject {
            scene::Subject::Ring { size, bar } => (size, ring(cycle, size, bar), None),
            scene::Subject::Bar(row) => {
                let facts = sizes(row, row.after()).into_iter().chain(lateness(row)).collect();
                let original = scene.is_solved().then(|| side("original", 2, most, sizes(row, &row.before)));
                (row.after().cycle.count, (result_name(row), facts), original)
            }
        };
        let lifespan = lifespan.map(|(birth, death)| Lifespan { birth, death, interval: interval((birth, death)) });
        Self { id, cycle, size, lifespan, result: side(&name, 0, most_of_result(most), facts), original }
    }

    pub(super) fn dim(&self) -> usize {
        self.cycle.dim
    }

    pub(super) fn result(&self) -> Sketch<'a> {
        self.result.chains.cycle
    }

    /// All that it draws.
    pub(super) fn sketches(&self) -> impl Iterator<Item = Sketch<'a>> {
        [&self.result].into_iter().chain(&self.original).flat_map(|side| side.chains.sketches())
    }

    pub(super) fn item(&self, encoder: &Encoder) -> Item {
        let plane = OwnPlane::of(encoder.layout, self.cycle, self.sketches());
        let shape = |side: &Captioned| encoder.shape(side.chains, plane.as_ref());
        let original = self.original.as_ref().map(|original| {
            let is_unchanged = is_same(original.chains, self.result.chains);
            Side { caption: original.caption.clone(), shape: if is_unchanged { None } else { Some(shape(original)) } }
        });
        let cells = self.cycle.measures.cycle;
        Item {
            id: self.id,
            dim: self.dim(),
            size: self.size,
            measure: if self.dim() == 1 { cells.support_length } else { cells.area },
            lifespan: self.lifespan.clone(),
            result: Side { caption: self.result.caption.clone(), shape: Some(shape(&self.result)) },
            original,
            cut: None,
            detail: None,
        }
    }
}

fn is_same(a: Chains, b: Chains) -> bool {
    a.sketches().map(|sketch| sketch.chain).eq(b.sketches().map(|sketch| sketch.chain))
}
