//! The commands on the reference data: `make test-data MINCYCLE_DATA=FOLDER`.

#[path = "../common/mod.rs"]
mod common;

mod atoms;
mod counts;
mod densest;
mod images;
mod large;
mod matching;
mod optima;
mod phases;
mod pockets;
mod rings;
mod shapes;
mod shortest;

use common::{Record, Sandbox, reference_data};

/// The barcode of a file of the reference data, as `barcode` in a sandbox.
struct Dataset(Sandbox);

impl Dataset {
    fn new(file: &str, options: &str) -> Self {
        let (sandbox, path) = (Sandbox::new(), reference_data().join("data").join(file));
        sandbox.ok(&format!("rips-build {options} '{}' | persist > barcode", path.display()));
        Self(sandbox)
    }

    /// The report for the options of `lp-emit`, once every bar is proved and checked. The stream
    /// is left in `cycles`.
    fn solve(&self, options: &str) -> Vec<Record> {
        self.0.ok(&format!("lp-emit {options} barcode | lp-solve --strict > cycles; cycle-check cycles"));
        self.0.table("cycle-stats cycles --to csv")
    }
}

/// The names of the files in a folder of the reference data, sorted.
fn files(folder: &str) -> Vec<String> {
    let entries = std::fs::read_dir(reference_data().join(folder)).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}
