//! A right answer from the real pipeline, with ways to spoil it.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::common::Sandbox;
use crate::stream::{Chain, Outcome, Proof, Stream};

/// A listed filtration with five hollow triangles on vertex 0.
///
/// | Bar | Loop | Interval |
/// |---|---|---|
/// | 12 | 0-1-2 | [1, 5) |
/// | 13 | 0-3-4 | [2, 4) |
/// | 14, 15 | 0-5-6, 0-7-8 | [3, 6) |
/// | 16 | 0-9-10 | [3, inf) |
///
/// Vertex 11 comes at 0 and is joined to 0 and 1 at 1, with the triangle 0-1-11. Later it gives the first
/// loop a second filling, complete at 7.
pub fn bouquet() -> String {
    let mut rows: Vec<String> = (0..12).map(|vertex| format!("0,0,{vertex}")).collect();
    for (a, birth, death) in [(1, 1, 5), (3, 2, 4), (5, 3, 6), (7, 3, 6), (9, 3, 0)] {
        let b = a + 1;
        rows.extend([(0, a), (0, b), (a, b)].map(|(a, b)| format!("1,{birth},{a} {b}")));
        if death > 0 {
            rows.push(format!("2,{death},0 {a} {b}"));
        }
    }
    rows.extend(["1,1,0 11", "1,1,1 11", "2,1,0 1 11", "1,5,2 11", "2,5,0 2 11", "2,7,1 2 11"].map(String::from));
    format!("dim,value,simplex\n{}\n", rows.join("\n"))
}

/// The number of the first H1 bar of the bouquet.
const FIRST: usize = 12;

pub struct Answer {
    pub sandbox: Sandbox,
    pub stream: Stream,
}

impl Answer {
    /// The bouquet's cycles under uniform weights.
    pub fn new(options: &str) -> Self {
        Self::of(&bouquet(), "--format filtration --dim 1", &format!("--weight uniform {options}"))
    }

    /// Edge loss is under the persistent basis, unless `emit` names another.
    pub fn of(input: &str, build: &str, emit: &str) -> Self {
        let sandbox = Sandbox::new();
        let basis =
            if emit.contains("--basis") || emit.contains("--loss triangle") { "" } else { "--basis persistent" };
        sandbox.write("input", input).ok(&format!(
            "rips-build {build} input | persist | lp-emit {basis} {emit} | tee programs | lp-solve | tee right | cycle-check"
        ));
        Self { stream: Stream::parse(&sandbox.read("right")), sandbox }
    }

    /// The same with proofs.
    pub fn proved(self) -> Self {
        self.sandbox.ok("lp-solve --proofs programs | tee right | cycle-check");
        Self { stream: Stream::parse(&self.sandbox.read("right")), ..self }
    }

    pub fn forge(&mut self, bar: usize, change: impl FnOnce(&mut Proof)) -> &mut Self {
        let mut proofs = self.stream.proofs();
        change(proofs.iter_mut().find(|proof| proof.bar == bar).unwrap());
        self.stream.set_proofs(&proofs);
        self
    }

    /// The simplex on these vertices with its rank in a listed filtration, or rank 0 if it has none.
    fn row(&self, vertices: &[u32]) -> Vec<u32> {
        let rows = self.stream.rows("SIMP", vertices.len() - 1, vertices.len() + 1);
        rows.into_iter().find(|row| row[1..] == *vertices).unwrap_or([&[0], vertices].concat())
    }

    /// Σ coefficient · simplex.
    pub fn chain(&self, terms: &[(&str, &[u32])]) -> Chain {
        let mut sum: BTreeMap<Vec<u32>, BigRational> = BTreeMap::new();
        for (coefficient, vertices) in terms {
            *sum.entry(self.row(vertices)).or_default() += coefficient.parse::<BigRational>().unwrap();
        }
        sum.into_iter().filter(|(_, coefficient)| !coefficient.is_zero()).collect()
    }

    /// Σ coefficient · ∂ triangle.
    pub fn loops(&self, triangles: &[(&str, [u32; 3])]) -> Chain {
        let edges = triangles.iter().flat_map(|&(coefficient, [a, b, c])| {
            let opposite = (-coefficient.parse::<BigRational>().unwrap()).to_string();
            [(coefficient.to_owned(), [a, b]), (opposite, [a, c]), (coefficient.to_owned(), [b, c])]
        });
        let edges: Vec<_> = edges.collect();
        self.chain(&edges.iter().map(|(coefficient, edge)| (coefficient.as_str(), &edge[..])).collect::<Vec<_>>())
    }

    pub fn set(&mut self, tag: &str, bar: usize, chain: Chain) -> &mut Self {
        let mut chains = self.stream.chains(tag, 1);
        chains[bar - FIRST] = chain;
        self.stream.set_chains(tag, 1, &chains);
        self
    }

    pub fn restate(&mut self, bar: usize, change: impl FnOnce(&mut Outcome)) -> &mut Self {
        let mut outcomes = self.stream.outcomes();
        change(&mut outcomes[bar - FIRST]);
        self.stream.set_outcomes(&outcomes);
        self
    }

    /// Puts a chain in a bar's place, and states its uniform cost as the proved optimum.
    pub fn claim(&mut self, tag: &str, bar: usize, chain: Chain) -> &mut Self {
        let cost = chain.iter().map(|(_, coefficient)| coefficient.abs()).sum::<BigRational>().to_f64();
        self.set(tag, bar, chain).restate(bar, |outcome| (outcome.cost, outcome.lower_bound) = (cost, cost))
    }

    pub fn claim_loops(&mut self, bar: usize, triangles: &[(&str, [u32; 3])]) -> &mut Self {
        self.claim("OCYC", bar, self.loops(triangles))
    }

    /// Claims a volume, and its boundary as the cycle.
    pub fn claim_volume(&mut self, bar: usize, triangles: &[(&str, [u32; 3])]) -> &mut Self {
        let terms: Vec<_> = triangles.iter().map(|(coefficient, corners)| (*coefficient, &corners[..])).collect();
        self.claim_loops(bar, triangles);
        self.claim("OVOL", bar, self.chain(&terms))
    }

    pub fn is_accepted(&self) {
        self.sandbox.write("changed", self.stream.to_bytes()).ok("cycle-check changed");
    }

    /// Asserts exit status 1, and a verdict whose one fault contains `reason`.
    pub fn is_rejected(&self, reason: &str) {
        self.is_rejected_under("", reason);
    }

    pub fn is_rejected_under(&self, options: &str, reason: &str) {
        let run = self.sandbox.write("changed", self.stream.to_bytes()).run(&format!("cycle-check {options} changed"));
        let lines: Vec<_> = run.stdout.lines().collect();
        assert!(lines.len() == 2 && lines[0].contains(reason), "wanted {reason:?}: {}{}", run.stdout, run.stderr);
        assert_eq!((run.status, lines[1]), (1, "rejected: 1 fault"));
        assert_eq!(run.stderr, format!("cycle-check: error: changed: {}\n", lines[0]));
    }
}
