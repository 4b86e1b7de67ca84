//! Clouds large enough for the methods that only long bars, and many bars alive at once, reach.

use std::cell::Cell;

use fastrand::Rng;
use proptest::prelude::{Strategy, any};
use proptest::sample::select;

use crate::cases::{Formulation, VARIANTS, WEIGHTS, for_all};
use crate::common::{Sandbox, close};
use crate::shapes::{Cloud, csv, rounded, sphere, two_rings, uniform};
use crate::sparse::{Rips, Vector};
use crate::stream::Stream;

#[derive(Clone, Copy, Debug)]
enum Kind {
    Circle,
    Eight,
    Linked,
    Noise,
    Sphere,
}

const LOOPS: [Kind; 4] = [Kind::Circle, Kind::Eight, Kind::Linked, Kind::Noise];

#[derive(Clone, Copy, Debug)]
struct Shape {
    kind: Kind,
    count: usize,
    /// The grid to which the points are rounded. The finest makes no ties.
    steps: f64,
    seed: u64,
}

fn shapes(kinds: &'static [Kind], counts: std::ops::Range<usize>) -> impl Strategy<Value = Shape> {
    let parts = (select(kinds), counts, select(&[3.0, 8.0, 1e6][..]), any::<u64>());
    parts.prop_map(|(kind, count, steps, seed)| Shape { kind, count, steps, seed })
}

impl Shape {
    fn dim(self) -> usize {
        if matches!(self.kind, Kind::Sphere) { 2 } else { 1 }
    }

    fn cloud(self) -> Cloud {
        let rng = &mut Rng::with_seed(self.seed);
        let noise = 0.3 * rng.f64();
        let cloud = match self.kind {
            Kind::Circle | Kind::Sphere => sphere(rng, self.dim(), self.count, noise),
            Kind::Eight => two_rings(rng, self.count, noise, false),
            Kind::Linked => two_rings(rng, self.count, noise / 2.0, true),
            Kind::Noise => uniform(rng, 40, self.count),
        };
        rounded(cloud, self.steps)
    }

    /// A sandbox with `filtration` and `barcode`.
    fn persist(self) -> Sandbox {
        let sandbox = Sandbox::new();
        let build = format!("rips-build cloud --format point-cloud --dim {}", self.dim());
        sandbox.write("cloud", csv(&self.cloud())).ok(&format!("{build} | tee filtration | persist > barcode"));
        sandbox
    }
}

fn assert_initial_chains(shape: Shape) -> usize {
    let (sandbox, rips, dim) = (shape.persist(), Rips::new(&shape.cloud(), shape.dim()), shape.dim());
    sandbox.ok("persist filtration --threads 1 | cmp - barcode; persist filtration --threads 3 | cmp - barcode");
    let (stream, bars) = (Stream::parse(&sandbox.read("barcode")), rips.bars(dim));
    let spelt = |dim: usize, vector: &Vector| -> Vec<_> {
        vector.iter().map(|(&at, entry)| (rips.cells[dim][at].vertices.clone(), entry.to_string())).collect()
    };
    let stored = |tag| -> Vec<Vec<_>> {
        let term = |(row, entry): &(Vec<u32>, num_rational::BigRational)| (row[1..].to_vec(), entry.to_string());
        stream.chains(tag, dim).iter().map(|chain| chain.iter().map(term).collect()).collect()
    };
    assert_eq!(stored("CYCL"), bars.iter().map(|bar| spelt(dim, &bar.cycle)).collect::<Vec<_>>());
    assert_eq!(stored("VOLU"), bars.iter().map(|bar| spelt(dim + 1, &bar.volume)).collect::<Vec<_>>());
    stream.chains("COCY", dim).iter().map(Vec::len).max().unwrap_or(0)
}

#[test]
fn long_bars_have_the_cycles_and_volumes_of_the_plain_reduction() {
    for (cases, count, least) in [(shapes(&LOOPS, 60..100), 10, 250), (shapes(&[Kind::Sphere], 44..54), 6, 100)] {
        let largest = Cell::new(0);
        for_all(count, cases, |shape| largest.set(assert_initial_chains(shape).max(largest.get())));
        assert!(largest.get() > least, "the largest cocycle has only {} terms", largest.get());
    }
}

#[test]
fn the_longest_bars_volume_is_that_of_the_literal_program() {
    for cases in [shapes(&LOOPS, 30..50), shapes(&[Kind::Sphere], 18..26)] {
        let largest = Cell::new(0.0);
        for_all(10, cases, |shape| {
            let (sandbox, rips, dim) = (shape.persist(), Rips::new(&shape.cloud(), shape.dim()), shape.dim());
            let solve = format!("lp-emit barcode --loss triangle --dim {dim} --top 1 | lp-solve --strict");
            for row in sandbox.table(&format!("{solve} | cycle-stats --to csv")) {
                let is_it = |bar: &&crate::sparse::Bar| {
                    crate::cases::spell(&rips.cells[dim][bar.sigma].vertices) == row.text("birth_simplex")
                };
                let optimum = rips.least_volume(dim, rips.bars(dim).iter().find(is_it).unwrap());
                assert!(close(row.number("cost"), optimum), "the optimum is {optimum}: {row:?}");
                largest.set(optimum.max(largest.get()));
            }
        });
        assert!(largest.get() > 12.0, "the largest volume has only {} cells", largest.get());
    }
}

/// These programs are too large to list, so the checker's exact proof stands in for the literal optimum.
#[test]
fn every_bar_of_a_large_shape_has_a_proof() {
    let families =
        [(shapes(&LOOPS[..3], 150..300), 16), (shapes(&LOOPS[3..], 50..80), 6), (shapes(&[Kind::Sphere], 50..80), 6)];
    for (shapes, cases) in families {
        let proved = Cell::new(0);
        for_all(cases, (shapes, select(&VARIANTS[..]), select(&WEIGHTS[..])), |(shape, variant, weight)| {
            let (sandbox, formulation) = (shape.persist(), Formulation { variant, weight, coefficients: "rational" });
            sandbox.ok(&format!(
                "lp-emit barcode {formulation} | lp-solve --proofs --strict | tee cycles | cycle-check --proofs"
            ));
            proved.update(|proved| proved + sandbox.table("cycle-stats cycles --to csv").len());
        });
        assert!(proved.get() > 10 * cases as usize, "only {} bars", proved.get());
    }
}
