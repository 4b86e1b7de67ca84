//! Runs the real commands on a case, and reads their results as dense vectors.

use crate::cases::{Case, table};
use crate::common::Sandbox;
use crate::images::npy;
use crate::naive::{Complex, Vector};
use crate::stream::{Outcome, Stream};

pub struct Product {
    /// Holds `filtration` and `barcode`.
    pub sandbox: Sandbox,
    pub complex: Complex,
}

#[derive(Debug, PartialEq)]
pub struct Solution {
    pub outcome: Outcome,
    pub cycle: Vector,
    pub volume: Vector,
}

impl Product {
    pub fn new(case: &Case) -> Self {
        let sandbox = Sandbox::new();
        let input = case.grid.as_ref().map_or_else(|| case.text.clone().into_bytes(), |grid| npy(grid, &case.text));
        sandbox.write("input", input).write("points", table(case.points.as_deref().unwrap_or_default()));
        let has_file = case.points.is_some() && case.builder.starts_with("rips-build");
        let (builder, points) = (&case.builder, if has_file { "--points points" } else { "" });
        let rows = case.lengths.iter().flatten().map(|([a, b], length)| format!("{a},{b},{length}\n"));
        sandbox.write("lengths", format!("from,to,length\n{}", rows.collect::<String>()));
        let lengths = if case.lengths.is_some() { "--lengths lengths" } else { "" };
        sandbox
            .ok(&format!("{builder} {points} {lengths} --dim {} input | tee filtration | persist > barcode", case.top));
        Self { sandbox, complex: Complex::of(&case.simplices, case.top, case.grid.is_some()) }
    }

    pub fn stream(&self, name: &str) -> Stream {
        Stream::parse(&self.sandbox.read(name))
    }

    /// The chains of a section in all dimensions from 1 up, each `above` its bar's.
    pub fn vectors(&self, stream: &Stream, tag: &str, above: usize) -> Vec<Vector> {
        let mut vectors = Vec::new();
        for dim in 1..self.complex.cells.len() - 1 {
            for chain in stream.chains(tag, dim) {
                let mut vector = self.complex.zero(dim + above);
                chain.into_iter().for_each(|(row, coefficient)| vector[self.complex.position(&row[1..])] = coefficient);
                vectors.push(vector);
            }
        }
        vectors
    }

    /// The initial cycles, cocycles and volumes of a barcode that puts them off.
    pub fn completed_chains(&self) -> [Vec<Vector>; 3] {
        self.sandbox.ok("lp-emit --loss triangle barcode | lp-solve --time-limit 0 > untouched");
        let (stream, table) = (self.stream("untouched"), self.sandbox.table("cycle-cat barcode --table cocycles"));
        let cocycle = |id: usize| {
            let mut vector = self.complex.zero(self.complex.bars[id].dim);
            for row in table.iter().filter(|row| row.text("bar") == id.to_string()) {
                let corners: Vec<u32> = row.text("simplex").split(' ').map(|corner| corner.parse().unwrap()).collect();
                vector[self.complex.position(&corners)] = row.text("coefficient").parse().unwrap();
            }
            vector
        };
        [
            self.vectors(&stream, "CYCL", 0),
            self.complex.loops().map(cocycle).collect(),
            self.vectors(&stream, "VOLU", 1),
        ]
    }

    /// The results for the options of `lp-emit`, which `cycle-check` must accept. They are left
    /// in `cycles`.
    pub fn solve(&self, options: impl std::fmt::Display) -> Vec<Solution> {
        self.sandbox.ok(&format!("lp-emit {options} barcode | lp-solve | tee cycles | cycle-check"));
        self.solutions("cycles")
    }

    pub fn solutions(&self, name: &str) -> Vec<Solution> {
        let stream = self.stream(name);
        let chains = self.vectors(&stream, "OCYC", 0).into_iter().zip(self.vectors(&stream, "OVOL", 1));
        let solution = |(outcome, (cycle, volume))| Solution { outcome, cycle, volume };
        stream.outcomes().into_iter().zip(chains).map(solution).collect()
    }
}
