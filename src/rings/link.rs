//! The bonds of a network, which in a periodic cell join an atom to one image of another.

use crate::geometry::PeriodicImage;

/// A bond, walked from one atom to the image of another that is `offset` sides of the cell away. In a small cell two
/// atoms may have several links, and an atom may be linked to an image of itself.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Link {
    pub from: u32,
    pub to: u32,
    /// Never `i32::MIN`, so that it can be negated.
    pub offset: [i32; 3],
}

impl Link {
    /// `None` if the image is too far away to be stored.
    pub(crate) fn new(from: u32, to: u32, image: PeriodicImage) -> Option<Self> {
        if image.iter().any(|count| count.unsigned_abs() > i32::MAX as u64) {
            return None;
        }
        Some(Self { from, to, offset: image.map(|count| count as i32) })
    }

    pub(crate) fn image(self) -> PeriodicImage {
        self.offset.map(i64::from)
    }

    pub(crate) fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, offset: self.offset.map(|count| -count) }
    }

    /// Whether this is the direction in which the bond is stored.
    pub(crate) fn is_forward(self) -> bool {
        (self.from, [0; 3]) < (self.to, self.offset)
    }

    /// The link that a *step* of a ring takes. A step is twice the number of its bond, plus 1 if it goes backward.
    pub(crate) fn of_step(links: &[Self], step: u32) -> Self {
        let link = links[step as usize / 2];
        if step.is_multiple_of(2) { link } else { link.reversed() }
    }
}

#[derive(Clone)]
pub(crate) struct Network {
    /// Each bond once, forward. They strictly ascend.
    pub links: Vec<Link>,
    /// The length of each, unless the filtration's edges have none.
    pub lengths: Option<Vec<f64>>,
}
