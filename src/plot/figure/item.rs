//! One cycle of the figure, with its colour and its words.

use crate::geometry::SpatialCycle;
use crate::plot::captions::{centre, homology, interval, lateness, result_name, ring, sizes};
use crate::plot::colours::BARS;
use crate::plot::scene::{Scene, Shown, Subject};
use crate::plot::sketch::{Sketch, Sketches};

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
    /// The chosen bars, the longest first, or the chosen rings.
    pub(super) fn all(scene: &'a Scene) -> Vec<Self> {
        let item = |(Shown { id, sketches, cycle, lifespan, subject }, colour): (Shown<'a>, _)| {
            let (noun, (name, facts), original) = match subject {
                Subject::Ring { size, bar } => ("Ring", ring(cycle, size, bar), None),
                Subject::Bar(row) => {
                    let mut facts = sizes(row, row.after());
                    facts.extend(lateness(row));
                    if scene.layout.grid().is_some() {
                        facts.extend(centre(row));
                    }
                    let original = Caption { name: "original".to_owned(), facts: sizes(row, &row.before) };
                    ("Bar", (result_name(row), facts), if scene.is_solved() { Some(original) } else { None })
                }
            };
            let note = lifespan.map_or(String::new(), |it| format!("{} {}", homology(cycle.dim), interval(it)));
            Self { noun, id, note, colour, sketches, cycle, result: Caption { name, facts }, original }
        };
        scene.shown().into_iter().zip(BARS.into_iter().cycle()).map(item).collect()
    }

    /// Its cycle, that one's volume, the original cycle and the original volume, as a figure can hold them.
    pub(super) fn drawn(&self) -> [Sketch<'a>; 4] {
        self.sketches.drawn(MOST_CUBES)
    }

    pub(super) fn is_loop(&self) -> bool {
        self.cycle.dim == 1
    }
}
