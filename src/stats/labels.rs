//! Labels that do not tell points apart, such as the elements of atoms.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(crate) struct Repeated(FxHashSet<String>);

impl Repeated {
    /// Counts only the labels of the points in `shown`.
    pub(crate) fn among(labels: &[String], shown: impl Iterator<Item = u32>) -> Self {
        let mut counts: FxHashMap<&str, usize> = shown.map(|vertex| (labels[vertex as usize].as_str(), 0)).collect();
        for label in labels {
            if let Some(count) = counts.get_mut(label.as_str()) {
                *count += 1;
            }
        }
        let repeated = counts.into_iter().filter(|&(_, count)| count > 1);
        Self(repeated.map(|(label, _)| label.to_owned()).collect())
    }

    /// A label for a person: with its point's number, if other points have it too.
    pub(crate) fn name<'a>(&self, label: &'a str, vertex: u32) -> Cow<'a, str> {
        if self.0.contains(label) { format!("{label} ({vertex})").into() } else { label.into() }
    }
}
