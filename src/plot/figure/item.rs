//! One cycle of the figure, with its colour and its words.

use crate::geometry::SpatialCycle;
use crate::plot::captions::{centre, homology, interval, lateness, result_name, sizes};
use crate::plot::colours::BARS;
use crate::plot::scene::Scene;
use crate::plot::sketch::{Sketch, Sketches};
use crate::stats::measures::Row;

/// A chain of more cubes than this is drawn in part. They take about a megabyte.
const MOST_CUBES: usize = 15_000;

pub(super) struct Item<'a> {
    /// What it is called, such as `Bar`. Its close-up is a group whose id is this word in lower case, and the number.
    pub noun: &'static str,
    pub id: usize,
    /// What stands beside its title.
    pub note: String,
    pub colour: &'static str,
    pub sketches: &'a Sketches<'a>,
    pub cycle: &'a SpatialCycle,
    pub result: Caption,
    /// That of the cycle from which it was found, if there is one.
    pub original: Option<Caption>,
}

/// The words beneath one frame of a close-up.
pub(super) struct Caption {
    pub name: String,
    pub facts: Vec<String>,
}

impl<'a> Item<'a> {
    /// The chosen bars, the longest first.
    pub(super) fn of_bars(scene: &'a Scene) -> Vec<Self> {
        let item = |((sketches, row), colour): ((&'a Sketches, &'a Row), _)| {
            let mut facts = sizes(row, row.after());
            facts.extend(lateness(row));
            if scene.layout.grid().is_some() {
                facts.extend(centre(row));
            }
            let original = Caption { name: "original".to_owned(), facts: sizes(row, &row.before) };
            Self {
                noun: "Bar",
                id: row.id,
                note: format!("{} {}", homology(row.dim()), interval(row)),
                colour,
                sketches,
                cycle: &row.cycle,
                result: Caption { name: result_name(row), facts },
                original: if scene.is_solved() { Some(original) } else { None },
            }
        };
        scene.bars().into_iter().zip(BARS.into_iter().cycle()).map(item).collect()
    }

    /// Its cycle, that one's volume, the original cycle and the original volume, as a figure can hold them.
    pub(super) fn drawn(&self) -> [Sketch<'a>; 4] {
        self.sketches.drawn(MOST_CUBES)
    }

    pub(super) fn is_loop(&self) -> bool {
        self.cycle.dim == 1
    }
}
