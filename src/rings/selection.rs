//! The choice of rings, for reports and pictures alike.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::list::Rings;
use crate::error::{Error, Result};
use crate::options::{Heading, Options, options};
use crate::program::Selection;

options! {
    /// Which rings are wanted, beside a [`Selection`], whose conditions apply to their lifespans.
    pub struct RingSelection {
        /// Only the rings with these numbers
        #[option(flag: "--ring", value_name: "ID", heading: Heading::Selection)]
        pub rings: Vec<usize>,
        /// Only rings of these sizes
        #[option(flag: "--size", value_name: "N,…", heading: Heading::Selection)]
        pub sizes: Vec<usize>,
    }
}

impl RingSelection {
    /// Fails if it selects anything, for a stream that has no rings.
    pub(crate) fn refuse(&self) -> Result<()> {
        let Some(option) = self.given().next() else { return Ok(()) };
        Err(Error::data(format!("{} chooses among rings, and this stream has none", option.spec.flag))
            .remedy("run cycle-rings first, or choose bars with --bar or --top"))
    }
}

impl Rings {
    /// The numbers of the selected rings, ascending. `top` keeps those that live longest, and else the largest.
    pub fn select(&self, selection: &Selection, among: &RingSelection) -> Result<Vec<usize>> {
        if let Some(ring) = among.rings.iter().find(|&&ring| ring >= self.len()) {
            return Err(Error::data(format!("ring {ring} does not exist"))
                .remedy(format!("there are {}, and they count from 0", self.len())));
        }
        self.select_present(selection, among)
    }

    /// The same for one run of several, which need not have each ring that is named.
    pub(crate) fn select_present(&self, selection: &Selection, among: &RingSelection) -> Result<Vec<usize>> {
        selection.check()?;
        if selection.dim.is_some_and(|dim| dim != 1) {
            return Err(Error::data("rings have dimension 1").remedy("leave out --dim"));
        }
        let on_lifespans = selection.given().find(|option| !["--dim", "--top"].contains(&option.spec.flag));
        if let (Some(option), None) = (&on_lifespans, &self.lifespans) {
            return Err(Error::data(format!("{} needs lifespans, and these rings have none", option.spec.flag))
                .remedy("run persist before cycle-rings, or choose rings with --size, --ring or --top"));
        }
        let [rings, bars] = [&among.rings, &selection.bars].map(FxHashSet::from_iter);
        let is_chosen = |ring: &usize| {
            (rings.is_empty() || rings.contains(ring))
                && (among.sizes.is_empty() || among.sizes.contains(&self.size(*ring)))
                && (bars.is_empty() || self.bar(*ring).is_some_and(|bar| bars.contains(&bar)))
                && (on_lifespans.is_none() || self.lifespan(*ring).is_some_and(|it| selection.admits_lifespan(it)))
        };
        let mut chosen: Vec<usize> = (0..self.len()).filter(is_chosen).collect();
        if let Some(top) = selection.top
            && top < chosen.len()
        {
            chosen.select_nth_unstable_by(top, |&a, &b| self.longest_first(a, b));
            chosen.truncate(top);
            chosen.sort_unstable();
        }
        Ok(chosen)
    }

    /// The order in which `top` takes rings: the longer lived first, then the larger, and then by number.
    pub(crate) fn longest_first(&self, a: usize, b: usize) -> Ordering {
        let persistence = |ring| self.lifespan(ring).map_or(-1.0, |(birth, death)| death - birth);
        persistence(b).total_cmp(&persistence(a)).then(self.size(b).cmp(&self.size(a))).then(a.cmp(&b))
    }
}
