//! `--densest`, `--sample` and `--resample`, against their definitions and against the same rows given alone.

use super::*;

type Rows = Vec<usize>;

fn distances(points: &[Vec<f64>], metric: &str, period: f64) -> Vec<Vec<f64>> {
    let between = |a: &[f64], b: &[f64]| -> f64 {
        let gaps = a.iter().zip(b).map(|(x, y)| (x - y).abs().min(period - (x - y).abs()));
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
        match metric {
            "euclidean" => gaps.map(|gap| gap * gap).sum::<f64>().sqrt(),
            "manhattan" => gaps.sum(),
            "chebyshev" => gaps.fold(0.0, f64::max),
            "hamming" => gaps.filter(|&gap| gap != 0.0).count() as f64,
            _ => (1.0 - dot(a, b) / (dot(a, a) * dot(b, b)).sqrt()).max(0.0),
        }
    };
    points.iter().map(|a| points.iter().map(|b| between(a, b)).collect()).collect()
}

/// The first `count` of the rows by a key and then by row, ascending.
fn first_by<K: PartialOrd>(rows: impl Iterator<Item = usize>, count: usize, key: impl Fn(usize) -> K) -> Rows {
    let mut keyed: Vec<(K, usize)> = rows.map(|row| (key(row), row)).collect();
    keyed.sort_by(|a, b| a.partial_cmp(b).unwrap());
    let mut first: Rows = keyed[..count].iter().map(|pair| pair.1).collect();
    first.sort_unstable();
    first
}

fn densest(matrix: &[Vec<f64>], share: f64, k: usize) -> Rows {
    first_by(0..matrix.len(), (share * matrix.len() as f64).round() as usize, |row| {
        let mut others = [&matrix[row][..row], &matrix[row][row + 1..]].concat();
        *others.select_nth_unstable_by(k - 1, f64::total_cmp).1
    })
}

fn sample(rows: impl IntoIterator<Item = usize>, size: usize, seed: u64, number: u64) -> Rows {
    let bytes = |row: usize| [seed, number, row as u64].map(u64::to_le_bytes).concat();
    first_by(rows.into_iter(), size, |row| xxhash_rust::xxh3::xxh3_64(&bytes(row)))
}

fn vertices_in(table: &[Record]) -> Rows {
    let vertices = table.iter().filter(|row| row.text("dim") == "0");
    let mut rows: Rows = vertices.map(|row| row.number("simplex") as usize).collect();
    rows.sort_unstable();
    rows
}

fn kept(content: impl AsRef<[u8]>, flags: &str) -> Rows {
    vertices_in(&records(&filtration(content, &format!("{flags} --threshold 0"))))
}

fn among<T: Clone>(items: &[T], rows: &[usize]) -> Vec<T> {
    rows.iter().map(|&row| items[row].clone()).collect()
}

/// Asserts that two tables agree, but that the second numbers these `rows` from 0.
#[track_caller]
fn assert_renamed(all: &[Record], alone: &[Record], rows: &[usize]) {
    assert!(!all.is_empty() && all.len() == alone.len());
    for (all, alone) in all.iter().zip(alone) {
        let mut renamed = alone.clone();
        for (_, cell) in renamed.0.iter_mut().filter(|(name, _)| name.ends_with("simplex") || *name == "vertices") {
            let vertices = cell.split_whitespace().map(|vertex| rows[vertex.parse::<usize>().unwrap()].to_string());
            *cell = vertices.collect::<Vec<_>>().join(" ");
        }
        assert_eq!(*all, renamed);
    }
}

#[test]
fn the_densest_points_are_those_of_the_definition() {
    let mut rng = fastrand::Rng::with_seed(27);
    for (round, metric) in (0..20).zip(["euclidean", "manhattan", "chebyshev", "hamming", "cosine"].iter().cycle()) {
        let mut points = random_points(round, rng.usize(60..200), [2, 3, 12][round as usize % 3]);
        if round % 2 == 1 {
            points.iter_mut().flatten().for_each(|x| *x = ((4.0 * *x).floor() + 0.5) / 4.0);
        }
        let period = if round % 5 < 3 && round >= 10 { 1.0 } else { INF };
        let (matrix, share, k) = (distances(&points, metric, period), 0.05 + 0.9 * rng.f64(), rng.usize(1..30));
        let (expected, flags) = (densest(&matrix, share, k), format!("--densest {share} --neighbours {k}"));
        let wrapping = if period == INF { "" } else { "--period 1" };
        let found = kept(csv(&points), &format!("{flags} --metric {metric} {wrapping} --format point-cloud"));
        assert_eq!(found, expected, "round {round}");
        let others = matrix.iter().enumerate();
        let upper: Vec<Vec<f64>> = others.clone().map(|(at, row)| row[at + 1..].to_vec()).collect();
        let lower: Vec<Vec<f64>> = others.map(|(at, row)| row[..at].to_vec()).collect();
        let (half, format) = if round % 4 < 2 { (upper, "upper-distance") } else { (lower, "lower-distance") };
        assert_eq!(kept(csv(&half), &format!("{flags} --format {format}")), expected, "round {round}");
    }
}

/// With this many points, most are not measured exactly.
#[test]
fn a_large_cloud_gives_the_same_on_any_threads() {
    let points = random_points(4, 2100, 2);
    let expected = densest(&distances(&points, "euclidean", INF), 0.4, 15);
    for threads in [1, 3] {
        assert_eq!(kept(csv(&points), &format!("--densest 0.4 --threads {threads}")), expected);
    }
}

#[test]
fn a_sample_is_the_rows_with_the_least_hashes() {
    let points = random_points(5, 120, 2);
    // Users rely on these rows in every release.
    assert_eq!(kept(csv(&points), "--sample 4"), [24, 54, 61, 107]);
    assert_eq!(kept(csv(&points), "--sample 30 --seed 7"), sample(0..120, 30, 7, 0));
    let dense = densest(&distances(&points, "euclidean", INF), 0.5, 15);
    assert_eq!(kept(csv(&points), "--densest 0.5 --sample 20"), sample(dense.clone(), 20, 0, 0));
    assert_eq!(kept(csv(&points), "--densest 0.5 --sample 20 --landmarks 1"), sample(dense.clone(), 20, 0, 0)[..1]);
    assert_eq!(kept(csv(&points), "--densest 0.5 --sample 500"), dense);
    assert_eq!(kept(csv(&points), "--densest 1"), Vec::from_iter(0..120));
}

#[test]
fn every_kind_of_data_gives_the_barcode_of_its_rows_alone() {
    let points = random_points(6, 90, 3);
    let mut rng = fastrand::Rng::with_seed(6);
    let mut word = |_| format!(">s\n{}\n", (0..12).map(|_| rng.choice(['A', 'C']).unwrap()).collect::<String>());
    let words: Vec<String> = (0..90).map(&mut word).collect();
    let rows = sample(0..90, 25, 0, 0);
    let mut matrix = distances(&points, "euclidean", INF);
    (0..90).for_each(|at| matrix[at][at] = at as f64 / 1e4);
    let part: Vec<Vec<f64>> = among(&matrix, &rows).iter().map(|row| among(row, &rows)).collect();
    for (whole, part, flags) in [
        (csv(&points), csv(&among(&points, &rows)), "--landmarks 18 --period 1"),
        (csv(&matrix), csv(&part), "--diagonal birth"),
        (words.concat(), among(&words, &rows).concat(), ""),
    ] {
        // The limit on edges is of those that are kept.
        let build = format!("rips-build data {flags} --max-edges 300");
        let all = holding(whole).table(&format!("{build} --sample 25 | persist --to csv"));
        assert_renamed(&all, &holding(part).table(&format!("{build} | persist --to csv")), &rows);
    }
    let by_words = kept(words.concat(), "--densest 0.3 --neighbours 4");
    let letters = words.iter().map(|word| word.bytes().map(f64::from).collect()).collect::<Vec<_>>();
    assert_eq!(by_words, densest(&distances(&letters, "hamming", INF), 0.3, 4));
    assert_eq!(kept(csv(&matrix), "--diagonal ignore --missing inf --max-edges 300 --sample 25"), rows);
}

#[test]
fn only_the_balls_that_are_kept_count_in_an_alpha_complex() {
    let mut balls = random_points(7, 400, 4);
    balls.iter_mut().for_each(|ball| ball[3] *= 0.1);
    let rows = sample(0..400, 90, 0, 0);
    let sandbox = holding(csv(&balls));
    sandbox.write("few", csv(&among(&balls, &rows)));
    for period in ["", "--period 1"] {
        let rest = format!("--radius-column 4 {period} | persist | lp-emit --dim 2 --top 3 | lp-solve --proofs");
        sandbox.ok(&format!("alpha-build data --sample 90 {rest} -o all; alpha-build few {rest} -o alone"));
        sandbox.ok("cycle-check --proofs all; cycle-plot all -o a.svg; cycle-plot all -o a.html");
        let tables = |command: &str| ["all", "alone"].map(|name| sandbox.table(&format!("{command} {name} --to csv")));
        let [all, alone] = tables("cycle-cat");
        assert_renamed(&all, &alone, &rows);
        let [all, alone] = tables("cycle-stats --probe 0.01");
        for (all, alone) in all.iter().zip(&alone) {
            for column in ["clearance", "enclosed", "free_volume"] {
                let is_close = || common::close(all.number(column), alone.number(column));
                assert!(all.text(column) == alone.text(column) || is_close(), "{column}: {all:?} {alone:?}");
            }
        }
    }
}

#[test]
fn a_cell_that_is_tiled_as_needed_has_the_same_atoms_in_each_copy() {
    let points = random_points(8, 30, 3);
    let rows = sample(0..30, 6, 0, 0);
    let build = "alpha-build data --period 1 --repeat auto";
    let all = holding(csv(&points)).table(&format!("{build} --sample 6 | persist --to csv"));
    let alone = holding(csv(&among(&points, &rows))).table(&format!("{build} | persist --to csv"));
    let copies: Rows = (0..1000).flat_map(|copy| rows.iter().map(move |row| 30 * copy + row)).collect();
    assert_renamed(&all, &alone, &copies);
}

#[test]
fn rings_pass_only_through_atoms_that_are_kept() {
    // Two squares: one of side 1, and one of side 1.4, which is sparser.
    let corners = "C 0 0 0\nC 1 0 0\nC 1 1 0\nC 0 1 0\nC 9 0 0\nC 10.4 0 0\nC 10.4 1.4 0\nC 9 1.4 0\n";
    let sandbox = holding(format!("8\n\n{corners}"));
    let rings = |flags| {
        sandbox.table(&format!("rips-build data {flags} | cycle-rings --bonds C-C=1.41 | cycle-stats --to csv"))
    };
    assert_eq!((rings("").len(), rings("--densest 0.5 --neighbours 2").len()), (2, 1));
}

#[test]
fn resamples_differ_from_each_other_and_from_the_plain_sample() {
    let points = random_points(9, 150, 2);
    let dense = densest(&distances(&points, "euclidean", INF), 0.8, 15);
    let sandbox = holding(csv(&points));
    sandbox.write("other", csv(&points)).write("bad", "1,2\nx\n");
    for builder in ["rips-build", "alpha-build"] {
        let build = format!("{builder} --densest 0.8 --sample 20 --seed 3");
        let run = sandbox.run(&format!("cat data | {build} --resample 4 --to csv"));
        let table = records(&run.stdout);
        let items: Vec<&[Record]> = table.chunk_by(|a, b| a.text("sample") == b.text("sample")).collect();
        assert_eq!(items.len(), 4);
        for (item, number) in items.into_iter().zip(1..) {
            assert_eq!(item[0].number("sample"), number as f64);
            assert_eq!(vertices_in(item), sample(dense.clone(), 20, 3, number));
        }
        for note in ["read a point cloud", "kept the densest 120 of 150", "kept 20 of the 120"] {
            assert_eq!(run.stderr.matches(note).count(), 1, "{}", run.stderr);
        }
        sandbox.same(
            &format!("{build} data other --resample 3 --threads 3 | cycle-cat --item 5"),
            &format!("{build} data --resample 2 --threads 1 | cycle-cat --item 2"),
        );
        let info = sandbox.ok(&format!("{build} data --resample 2 | cycle-cat --item 2 | cycle-cat --info"));
        assert!(["densest", "sample", "seed", "resample"].iter().all(|option| info.contains(option)), "{info}");
        sandbox.fails(&format!("{build} bad data --resample 2 --keep-going -o out"), 1, &["left out bad: sample 1"]);
        assert_eq!(sandbox.table("persist out --to csv")[0].text("source"), "data");
    }
}

#[test]
fn each_frame_has_its_resamples() {
    let frame = |seed| {
        let atoms = random_points(seed, 20, 3).into_iter().map(|at| format!("C {} {} {}\n", at[0], at[1], at[2]));
        format!("20\n\n{}", atoms.collect::<String>())
    };
    let sandbox = holding(frame(1) + &frame(2));
    let table = sandbox.table("rips-build data --frames all --sample 1 --resample 2 --to csv");
    let origins: Vec<_> = table.iter().map(|row| [row.text("frame"), row.text("sample")]).collect();
    assert_eq!(origins, [["1", "1"], ["1", "2"], ["2", "1"], ["2", "2"]]);
    sandbox.same(
        "rips-build data --frames all --sample 8 --resample 2 | cycle-cat --item 3",
        "rips-build data --frame 2 --sample 8 --resample 1 | cycle-cat --item 1",
    );
}

#[test]
fn mistakes_are_refused_with_a_remedy() {
    let sandbox = holding(csv(&random_points(10, 12, 2)));
    sandbox.write("edges", "0 1 1\n").write("mesh.off", "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n");
    for (arguments, status, phrase) in [
        ("data --resample 3", 2, "--sample 1000"),
        ("data --seed 0", 2, "--sample 1000"),
        ("data --neighbours 3", 2, "--densest 0.5"),
        ("data --densest 50", 2, "write 0.5"),
        ("data --densest 50%", 2, "write 0.5"),
        ("data --densest 0", 2, "above 0"),
        ("data --densest nan", 2, "above 0"),
        ("data --densest 0.5", 1, "--neighbours less than 12"),
        ("data --sample 12 --resample 2", 1, "every resample would be the same"),
        ("edges --format sparse --sample 1", 2, "--sample does not apply"),
        ("mesh.off --format mesh --densest 0.5", 2, "--format point-cloud"),
    ] {
        sandbox.fails(&format!("rips-build {arguments} -o out"), status, &[phrase]);
        assert!(!sandbox.path("out").exists());
    }
    let run = sandbox.run("alpha-build data --sample 9 --resample 3 -o out");
    assert_eq!((run.status, run.stderr.matches("share about 75 %").count()), (0, 1));
}
