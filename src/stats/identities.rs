//! Which points of several runs are the same point.

use rustc_hash::FxHashMap;

/// A point is known by its label if no other point of its run has that, and otherwise by its number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Identity {
    Number(u32),
    /// The labels are numbered as they are met.
    Label(u32),
}

#[derive(Default)]
pub(super) struct Identities(FxHashMap<String, u32>);

impl Identities {
    /// Gives the identity of each vertex of a run whose points have these labels.
    pub(super) fn of_run(&mut self, labels: Option<&[String]>) -> impl Fn(u32) -> Identity + use<> {
        let mut number_of = |label: &String| match self.0.get(label) {
            Some(&number) => number,
            None => {
                let number = self.0.len() as u32;
                self.0.insert(label.clone(), number);
                number
            }
        };
        let numbers: Vec<u32> = labels.unwrap_or_default().iter().map(&mut number_of).collect();
        let mut counts: FxHashMap<u32, usize> = FxHashMap::default();
        numbers.iter().for_each(|&number| *counts.entry(number).or_default() += 1);
        move |vertex| match numbers.get(vertex as usize) {
            Some(&number) if counts[&number] == 1 => Identity::Label(number),
            _ => Identity::Number(vertex),
        }
    }
}

/// Some vertices by name, as the one walk of a report's cell.
pub(super) fn labels_of(labels: Option<&[String]>, vertices: &[u32]) -> Option<[Vec<String>; 1]> {
    labels.map(|labels| [vertices.iter().map(|&vertex| labels[vertex as usize].clone()).collect()])
}
