//! `alpha-build` against empty spheres, found by brute force in exact arithmetic.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use num_rational::Ratio;
use num_traits::{ToPrimitive, Zero};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::cases::{for_all, subsets};
use crate::common::Sandbox;
use crate::meshes::listing;

type Q = Ratio<i128>;
/// A centre and a radius.
type Ball = ([i128; 3], i128);

fn dot(a: [i128; 3], b: [i128; 3]) -> i128 {
    (0..3).map(|axis| a[axis] * b[axis]).sum()
}

fn gap(from: &Ball, to: &Ball) -> [i128; 3] {
    [0, 1, 2].map(|axis| to.0[axis] - from.0[axis])
}

/// The x for which Σ x_i (ball i − ball 0) has these products with those sides. `None` if they are dependent.
fn solve(balls: &[&Ball], product: impl Fn(&Ball) -> Q) -> Option<Vec<Q>> {
    let sides: Vec<_> = balls[1..].iter().map(|ball| gap(balls[0], ball)).collect();
    let row = |(&side, ball): (&[i128; 3], &&Ball)| {
        sides.iter().map(|&other| dot(side, other).into()).chain([product(ball)]).collect()
    };
    let mut rows: Vec<Vec<Q>> = sides.iter().zip(&balls[1..]).map(row).collect();
    for at in 0..rows.len() {
        let pivot = Some(rows[at][at]).filter(|pivot| !pivot.is_zero())?;
        let unit: Vec<Q> = rows[at].iter().map(|entry| entry / pivot).collect();
        rows =
            rows.iter().map(|row| row.iter().zip(&unit).map(|(entry, own)| entry - row[at] * own).collect()).collect();
        rows[at] = unit;
    }
    Some(rows.iter().map(|row| row[sides.len()]).collect())
}

/// The squared radius of the smallest sphere orthogonal to `some`, if they are independent and it is empty.
fn empty_sphere(some: &[&Ball], all: &[Ball]) -> Option<Q> {
    let first = some[0];
    let half = |ball: &Ball| Q::new(dot(gap(first, ball), gap(first, ball)) - ball.1.pow(2) + first.1.pow(2), 2);
    let shares = solve(some, half)?;
    let along = |ball: &Ball| {
        shares.iter().zip(&some[1..]).map(|(x, own)| x * dot(gap(first, own), gap(first, ball))).sum::<Q>()
    };
    let square: Q = shares.iter().zip(&some[1..]).map(|(x, own)| x * half(own)).sum();
    all.iter().all(|ball| along(ball) <= half(ball)).then(|| square - first.1.pow(2))
}

/// Positive if two balls are on the same side of a facet, within the span of all three.
fn same_side(facet: &[&Ball], a: &Ball, b: &Ball) -> Q {
    let product = |one: &Ball, other: &Ball| dot(gap(facet[0], one), gap(facet[0], other));
    let shares = solve(facet, |own| product(own, a).into()).unwrap();
    Q::from(product(a, b)) - shares.iter().zip(&facet[1..]).map(|(x, own)| x * product(own, b)).sum::<Q>()
}

/// Returns the dimension that the balls span, and the number of vertices.
fn assert_alpha_complex(balls: &[Ball], columns: usize) -> (usize, usize) {
    let row = |(centre, radius): &Ball| {
        centre[..columns].iter().map(|x| format!("{x},")).collect::<String>() + &format!("{radius}\n")
    };
    let (sandbox, builder) =
        (Sandbox::new(), format!("alpha-build input --decimal point --radius-column {}", columns + 1));
    let found = listing(sandbox.write("input", balls.iter().map(row).collect::<String>()), &builder);
    let of = |vertices: &[u32]| vertices.iter().map(|&vertex| &balls[vertex as usize]).collect::<Vec<_>>();
    let sets = subsets(balls.len() as u32, 4);
    let empty: Vec<_> = sets.iter().filter_map(|set| Some((set, empty_sphere(&of(set), balls)?))).collect();
    // A simplex enters with the smallest empty sphere through its vertices.
    for simplex in &found {
        let through = empty.iter().filter(|(set, _)| simplex.vertices.iter().all(|vertex| set.contains(vertex)));
        let value = through.map(|(_, value)| value).min().unwrap_or_else(|| panic!("{simplex:?} has no empty sphere"));
        assert!(
            (value.to_f64().unwrap() - simplex.value).abs() <= 1e-12 * (1.0 + simplex.value.abs()),
            "{simplex:?}: {value}"
        );
    }
    // The top cells lie on both sides of each facet, or it is on the hull. With Euler's number 1, they tile the hull once.
    let span = sets.iter().filter(|set| solve(&of(set), |_| Q::zero()).is_some()).map(Vec::len).max().unwrap();
    let mut apexes: BTreeMap<Vec<u32>, Vec<u32>> = BTreeMap::new();
    for cell in found.iter().map(|simplex| &simplex.vertices).filter(|cell| cell.len() == span && span > 1) {
        (0..span).for_each(|at| apexes.entry([&cell[..at], &cell[at + 1..]].concat()).or_default().push(cell[at]));
    }
    for (facet, apexes) in &apexes {
        let side = |ball: &Ball| same_side(&of(facet), of(apexes)[0], ball);
        match apexes[..] {
            [_] => assert!(balls.iter().all(|ball| side(ball) >= Q::zero()), "{facet:?} is not on the hull"),
            [_, other] => assert!(side(&balls[other as usize]) < Q::zero(), "the cells on {facet:?} overlap"),
            _ => panic!("{facet:?} has the apexes {apexes:?}"),
        }
    }
    let count = |size: usize| found.iter().filter(|simplex| simplex.vertices.len() == size).count();
    assert_eq!((count(1) + count(3), count(span - 1)), (1 + count(2) + count(4), apexes.len()));
    (span - 1, count(1))
}

#[test]
fn every_simplex_has_an_empty_sphere_and_together_they_tile_the_hull() {
    let seen = RefCell::new(BTreeSet::new());
    let shapes = (prop_oneof![Just(1), Just(2), Just(30i128)], 0..6usize, any::<bool>());
    let cases = shapes.prop_flat_map(|(reach, kind, has_radii)| {
        let radius = 0..=if has_radii { reach } else { 0 };
        (vec(([-reach..=reach, -reach..=reach, -reach..=reach], radius), 1..=12), Just(kind))
    });
    for_all(150, cases, |(balls, kind)| {
        // In the plane, on a tilted plane or a line in space, or anywhere in space.
        let place = |[x, y, z]: [i128; 3]| [[x, y, 0], [x, y, x - y], [x, 2 * x, -x], [x, y, z]][kind.min(3)];
        let balls: Vec<Ball> = balls.into_iter().map(|(centre, radius)| (place(centre), radius)).collect();
        let (span, vertices) = assert_alpha_complex(&balls, if kind == 0 { 2 } else { 3 });
        let distinct = balls.iter().map(|ball| ball.0).collect::<BTreeSet<_>>().len();
        let traits = [("duplicates", distinct < balls.len()), ("hidden", vertices < distinct)];
        seen.borrow_mut().extend(traits.into_iter().filter(|(_, holds)| *holds).map(|(name, _)| name));
        seen.borrow_mut().insert(["point", "line", "plane", "space"][span]);
    });
    assert_eq!(seen.borrow().len(), 6, "{seen:?}");
}

#[test]
fn whole_lattices_are_triangulated() {
    for ([a, b, c], columns) in [([4, 4, 1], 2), ([4, 3, 1], 3), ([3, 3, 2], 3)] {
        let balls: Vec<Ball> = (0..a * b * c).map(|at| ([at % a, at / a % b, at / a / b], 0)).collect();
        assert_eq!(assert_alpha_complex(&balls, columns).1, balls.len());
    }
}

#[test]
fn any_number_of_threads_gives_the_same_triangulation() {
    let mut random = fastrand::Rng::with_seed(8);
    for (columns, steps, options) in [(3, 1e9, ""), (3, 30.0, ""), (2, 150.0, ""), (3, 30.0, "--period 31")] {
        let cloud = crate::shapes::rounded(crate::shapes::uniform(&mut random, columns, 12_000), steps);
        Sandbox::new()
            .write("input", crate::shapes::csv(&cloud))
            .ok(&format!("for count in 1 3; do alpha-build input {options} --threads $count > $count; done; cmp 1 3"));
    }
}
