//! `cycle-match` against image persistence by a plain reduction, whose rows are in one filtration's order and whose
//! columns are in the other's; and given cycles against dense linear algebra.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use num_rational::BigRational;
use num_traits::Zero;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::cases::{Case, cliques, flag, for_all, spell};
use crate::common::{Record, Sandbox, close};
use crate::images::{any_image, cubes, npy};
use crate::naive::{Complex, Simplex, Vector, low, reduce, subtract};
use crate::product::Product;

/// For each bar of a run, the death cell in the joint complex of its image bar: `None` if it has no image bar, and
/// `Some(None)` if that never dies. `numbers` gives each of the run's vertices its joint number.
fn image_bars(run: &Complex, joint: &Complex, numbers: &dyn Fn(u32) -> u32) -> BTreeMap<usize, Option<Option<usize>>> {
    let mut deaths = BTreeMap::new();
    for dim in 1..run.cells.len() - 1 {
        let in_joint = |cell: &Simplex| {
            let mut vertices: Vec<u32> = cell.vertices.iter().map(|&vertex| numbers(vertex)).collect();
            vertices.sort_unstable();
            joint.position(&vertices)
        };
        let mut rows: Vec<usize> = run.cells[dim].iter().map(in_joint).collect();
        rows.extend(Vec::from_iter((0..joint.cells[dim].len()).filter(|row| !rows.contains(row))));
        let reordered = |column: &Vector| rows.iter().map(|&row| column[row].clone()).collect();
        let (reduced, _) = reduce(&Vec::from_iter(joint.boundaries[dim + 1].iter().map(reordered)));
        for (id, bar) in run.bars.iter().enumerate().filter(|(_, bar)| bar.dim == dim) {
            let death = reduced.iter().position(|column| low(column) == Some(bar.sigma));
            let has_length = death.is_none_or(|death| joint.cells[dim + 1][death].value > bar.birth);
            deaths.insert(id, if has_length { Some(death) } else { None });
        }
    }
    deaths
}

fn jaccard(a: (f64, f64), b: (f64, f64)) -> f64 {
    let share = (a.1.min(b.1) - a.0.max(b.0)).max(0.0) / (a.1.max(b.1) - a.0.min(b.0));
    if share.is_nan() { 0.0 } else { share }
}

/// Holds the command's table to the definition, and counts the matches.
fn compare(table: &[Record], runs: [&Complex; 2], joint: &Complex, numbers: &dyn Fn(u32) -> u32) -> usize {
    let [own, others] = [image_bars(runs[0], joint, &|vertex| vertex), image_bars(runs[1], joint, numbers)];
    let mut matched = 0;
    for row in table {
        let (id, bar) = (row.number("bar") as usize, &runs[0].bars[row.number("bar") as usize]);
        let value = |death: Option<usize>| death.map_or(f64::INFINITY, |at| joint.cells[bar.dim + 1][at].value);
        match own[&id] {
            Some(death) => assert_eq!(row.number("image_death"), value(death), "{row:?}"),
            None => assert_eq!(row.text("image_death"), "", "{row:?}"),
        }
        let is_partner = |(&other, death): (&usize, &Option<Option<usize>>)| {
            runs[1].bars[other].dim == bar.dim && death.flatten().is_some() && *death == own[&id]
        };
        let Some((&other, &Some(death))) = others.iter().find(|&entry| is_partner(entry)) else {
            assert_eq!([row.text("other_bar"), row.text("other_death"), row.text("affinity")], ["", "", "0"]);
            continue;
        };
        let [alpha, beta] = [bar, &runs[1].bars[other]].map(|bar| (bar.birth, bar.death));
        let images = [alpha, beta].map(|bar| jaccard(bar, (bar.0, value(death))));
        assert_eq!(row.number("other_bar") as usize, other, "{row:?}");
        assert_eq!((row.number("other_birth"), row.number("other_death")), beta);
        assert!(close(row.number("affinity"), jaccard(alpha, beta) * images[0] * images[1]), "{row:?}");
        matched += 1;
    }
    matched
}

/// Compares all the bars, and then each of two alone, for which less is built.
fn compare_all(sandbox: &Sandbox, runs: [&Complex; 2], joint: &Complex, numbers: &dyn Fn(u32) -> u32) -> usize {
    let table = sandbox.table("cycle-match first second");
    assert_eq!(table.len(), runs[0].loops().len());
    for row in table.first().into_iter().chain(table.last()) {
        assert_eq!(
            sandbox.table(&format!("cycle-match first second --bar {}", row.text("bar"))),
            std::slice::from_ref(row)
        );
    }
    compare(&table, runs, joint, numbers)
}

#[test]
fn samples_of_points_match_as_their_image_bars_do() {
    // Points of a small grid near a ring, under the Manhattan metric, tie often and coincide often.
    const RING: [[i32; 2]; 9] = [[3, 0], [2, 2], [0, 3], [-2, 2], [-3, 0], [-2, -2], [0, -3], [2, -2], [1, 1]];
    let sample = (vec([0..2, 0..2], 9), 7..10usize).prop_map(|(moves, count)| {
        let points = RING.iter().zip(moves).take(count).map(|([x, y], [right, up])| [x + right, y + up]);
        Vec::from_iter(BTreeSet::from_iter(points))
    });
    let matched = Cell::new(0);
    for_all(30, (sample.clone(), sample, 5..12u8), |(first, second, cut)| {
        let mut union = first.clone();
        union.extend(second.iter().filter(|point| !first.contains(point)));
        let rips = |points: &[[i32; 2]]| {
            let gap = |a: u32, b: u32, axis: usize| (points[a as usize][axis] - points[b as usize][axis]).abs();
            let length = |a, b| f64::from(gap(a, b, 0) + gap(a, b, 1));
            Complex::of(&cliques(points.len() as u32, 1, f64::from(cut), length), 1, false)
        };
        let sandbox = Sandbox::new();
        for (name, points) in [("first", &first), ("second", &second)] {
            sandbox.write("points", String::from_iter(points.iter().map(|[x, y]| format!("{x},{y}\n"))));
            let options = format!("--format point-cloud --metric manhattan --threshold {cut}");
            sandbox.ok(&format!("rips-build points {options} | persist > {name}"));
        }
        let number = |vertex: u32| union.iter().position(|point| *point == second[vertex as usize]).unwrap() as u32;
        matched.set(matched.get() + compare_all(&sandbox, [&rips(&first), &rips(&second)], &rips(&union), &number));
    });
    assert!(matched.get() >= 10, "only {} bars were matched", matched.get());
}

#[test]
fn distance_matrices_match_as_their_image_bars_do() {
    let matched = Cell::new(0);
    for (top, count) in [(1, 10), (2, 8)] {
        for_all(25, (vec((1..7u8, 0..12u8), 100), 4..10u8), |(entries, cut)| {
            let first = |a: u32, b: u32| {
                let level = entries[(10 * a.min(b) + a.max(b)) as usize].0;
                f64::from(if top == 2 && a / 2 == b / 2 { 4 + level } else { level })
            };
            // Most entries stay, so that many bars come back.
            let second = |a: u32, b: u32| match entries[(10 * a.min(b) + a.max(b)) as usize].1 {
                0 | 1 => first(a, b) + 1.0,
                2 => 1_f64.max(first(a, b) - 1.0),
                _ => first(a, b),
            };
            let rips = |length: &dyn Fn(u32, u32) -> f64| {
                Complex::of(&cliques(count, top, f64::from(cut), length), top, false)
            };
            let sandbox = Sandbox::new();
            for (name, length) in [("first", &first as &dyn Fn(u32, u32) -> f64), ("second", &second)] {
                let pairs = (0..count).flat_map(|b| (0..b).map(move |a| (a, b)));
                sandbox.write("matrix", String::from_iter(pairs.map(|(a, b)| format!("{}\n", length(a, b)))));
                let options = format!("--format lower-distance --dim {top} --threshold {cut}");
                sandbox.ok(&format!("rips-build matrix {options} | persist > {name}"));
            }
            let joint = rips(&|a, b| first(a, b).min(second(a, b)));
            matched.set(matched.get() + compare_all(&sandbox, [&rips(&first), &rips(&second)], &joint, &|it| it));
        });
    }
    assert!(matched.get() >= 40, "only {} bars were matched", matched.get());
}

#[test]
fn images_match_as_their_image_bars_do() {
    let matched = Cell::new(0);
    for_all(40, (any_image(), vec(-1..=3i8, 128)), |(case, changes)| {
        let (grid, has) = (case.grid.as_ref().unwrap(), |option: &str| case.builder.contains(option));
        let periodic = case.builder.split_once("--periodic=").map_or("", |(_, axes)| axes);
        let wraps = Vec::from_iter((0..grid.len()).map(|axis| periodic.contains(&axis.to_string())));
        let sign = if has("--superlevel") { -1.0 } else { 1.0 };
        let first = Vec::from_iter(case.text.split_whitespace().map(|word| sign * word.parse::<f64>().unwrap() + 0.0));
        let change = |(value, &change): (&f64, &i8)| value + f64::from(if change > 1 { 0 } else { change });
        let second = Vec::from_iter(first.iter().zip(&changes).map(change));
        let lesser = Vec::from_iter(first.iter().zip(&second).map(|(a, b)| a.min(*b)));
        let cubical = |values: &[f64]| {
            let kept = Vec::from_iter(values.iter().map(|&value| if value > 50.0 { f64::INFINITY } else { value }));
            Complex::of(&cubes(grid, &wraps, has("cells"), &kept), case.top, true)
        };
        let sandbox = Sandbox::new();
        for (name, values) in [("first", &first), ("second", &second)] {
            let text = String::from_iter(values.iter().map(|value| format!("{} ", sign * value)));
            sandbox.write("image", npy(grid, &text));
            sandbox.ok(&format!("{} --dim {} image | persist > {name}", case.builder, case.top));
        }
        let runs = [&cubical(&first), &cubical(&second)];
        matched.set(matched.get() + compare_all(&sandbox, runs, &cubical(&lesser), &|it| it));
    });
    assert!(matched.get() >= 40, "only {} bars were matched", matched.get());
}

/// The cycle of a row's `bars` and `coefficients`, from a cycle for each bar.
fn sum_of(row: &Record, zero: Vector, cycle_of: impl Fn(usize) -> Vector) -> Vector {
    let mut sum = zero;
    for (bar, coefficient) in row.text("bars").split_whitespace().zip(row.text("coefficients").split_whitespace()) {
        subtract(&mut sum, &-coefficient.parse::<BigRational>().unwrap(), &cycle_of(bar.parse().unwrap()));
    }
    sum
}

fn place_cycles(case: &Case, factors: &[i8], options: &str) {
    let product = Product::new(case);
    let (complex, solutions) = (&product.complex, product.solve(options));
    let solved = product.sandbox.table("cycle-stats cycles");
    let (mut table, mut given) = (String::from("cycle,coefficient,simplex\n"), Vec::new());
    let mut factors = factors.iter().cycle().map(|&factor| BigRational::from_integer(factor.into()));
    for id in complex.loops() {
        let (bar, mut cycle) = (&complex.bars[id], complex.zero(complex.bars[id].dim));
        let older = complex.bars[..=id].iter().filter(|other| other.dim == bar.dim).map(|other| &other.cycle);
        let boundaries = complex.boundaries[bar.dim + 1].iter().take(complex.count(bar.dim + 1, bar.birth + 1.0));
        older.chain(boundaries.step_by(3)).for_each(|it| subtract(&mut cycle, &factors.next().unwrap(), it));
        for (cell, coefficient) in complex.cells[bar.dim].iter().zip(&cycle).filter(|(_, it)| !it.is_zero()) {
            table += &format!("c{id},{coefficient},{}\n", spell(&cell.vertices));
        }
        if low(&cycle).is_some() {
            given.push((bar.dim, cycle));
        }
    }
    product.sandbox.write("given", table);
    for stream in ["barcode", "cycles"] {
        let rows = product.sandbox.table(&format!("cycle-match {stream} --cycles given"));
        assert_eq!(rows.len(), given.len());
        for (row, (dim, cycle)) in rows.iter().zip(&given) {
            let birth = complex.cells[*dim][low(cycle).unwrap()].value;
            let bounds = |&value: &f64| value >= birth && complex.boundaries_at(*dim, value).contains(cycle);
            let death = complex.values().into_iter().find(bounds).unwrap_or(f64::INFINITY);
            assert_eq!((row.number("cycle_birth"), row.number("cycle_death")), (birth, death), "{row:?}");
            assert_eq!(row.text("bar").parse().map_or(birth, |id: usize| complex.bars[id].death), death, "{row:?}");
            let cycle_of = |id: usize| {
                assert!(complex.bars[id].birth <= birth && birth < complex.bars[id].death, "{row:?}");
                match solved.iter().position(|row| row.number("bar") == id as f64) {
                    Some(at) if row.text("cycles_used") != "initial" => solutions[at].cycle.clone(),
                    _ => complex.bars[id].cycle.clone(),
                }
            };
            let mut rest = sum_of(row, complex.zero(*dim), cycle_of);
            subtract(&mut rest, &BigRational::from_integer(1.into()), cycle);
            assert!(complex.boundaries_at(*dim, birth).contains(&rest), "{row:?}");
            if stream == "cycles" && !options.contains("--top") {
                assert!(["solved", ""].contains(&row.text("cycles_used")), "{row:?}");
            }
        }
    }
}

#[test]
fn a_given_cycle_is_the_sum_of_its_bars() {
    let options = proptest::sample::select(&["", "--top 2", "--basis filtered", "--basis persistent --top 1"][..]);
    let cases = prop_oneof![flag(1, false), flag(2, false), any_image()];
    for_all(40, (cases, vec(-1..=2i8, 7), options), |(case, factors, options)| place_cycles(&case, &factors, options));
}
