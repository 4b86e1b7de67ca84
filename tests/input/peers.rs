//! Agreement with other programs, and with the counts of the paper.

use super::common::reference_data;
use super::*;

fn sorted(mut bars: Vec<Bar>) -> Vec<Bar> {
    bars.sort_by(|a, b| a.partial_cmp(b).unwrap());
    bars
}

fn ripser_bars(output: &str) -> Vec<Bar> {
    let (mut dim, mut bars) = (0, Vec::new());
    for line in output.lines() {
        if let Some(rest) = line.strip_prefix("persistence intervals in dim ") {
            dim = rest.trim_end_matches(':').parse().unwrap();
        } else if let Some((birth, death)) =
            line.strip_prefix(" [").and_then(|bar| bar.trim_end_matches(')').split_once(','))
        {
            bars.push((dim, birth.parse().unwrap(), death.trim().parse().unwrap_or(INF)));
        }
    }
    bars
}

/// Pairs the bars off within `tolerance`. Only one that is about that short may be left over.
fn assert_match(ours: Vec<Bar>, theirs: Vec<Bar>, tolerance: f64, name: &str) {
    let near = |a: f64, b: f64| a == b || (a - b).abs() <= tolerance;
    let is_short = |bar: &Bar| bar.2 - bar.1 <= 4.0 * tolerance;
    let (ours, mut theirs) = (sorted(ours), std::collections::VecDeque::from(sorted(theirs)));
    for bar in ours {
        let first = theirs.partition_point(|other| (other.0, other.1) < (bar.0, bar.1 - tolerance));
        let mut others = theirs.range(first..).take_while(|other| other.0 == bar.0 && near(other.1, bar.1));
        match others.position(|other| near(other.2, bar.2)) {
            Some(at) => drop(theirs.remove(first + at)),
            None => assert!(is_short(&bar), "{name}: only we have {bar:?}"),
        }
    }
    assert_eq!(theirs.iter().find(|bar| !is_short(bar)), None, "{name}: we lack a bar");
}

#[test]
#[ignore = "needs the reference data and Debian's ripser"]
fn ripsers_examples_give_ripsers_barcodes() {
    let sandbox = Sandbox::new();
    // Ripser has 32-bit floats and prints six digits, so the tolerance follows the size of the values.
    for (name, format, flags, tolerance) in [
        ("projective_plane.csv", "distance", "--dim 2", 0.0),
        ("projective_plane.dipha", "dipha", "--dim 2", 0.0),
        ("projective_plane.lower_distance_matrix", "lower-distance", "--dim 2", 0.0),
        ("random16.lower_distance_matrix", "lower-distance", "--dim 2", 0.0),
        ("sphere_3_192.lower_distance_matrix", "lower-distance", "--dim 2", 0.0),
        ("o3_1024.txt", "point-cloud", "--dim 2 --threshold 1.8", 6e-6),
        ("pointsCycloOctane.csv", "point-cloud", "--threshold 0.8", 1e-6),
        ("clifford_torus_50000.txt.gz", "point-cloud", "--threshold 0.15", 6e-7),
    ] {
        let path = reference_data().join("data/ripser").join(name).display().to_string();
        let ours = bars_in(&sandbox.table(&format!("rips-build '{path}' {flags} | persist --to csv")));
        let theirs = sandbox.ok(&format!("zcat -f '{path}' | ripser-coeff --modulus 251 --format {format} {flags}"));
        assert!(ours.len() > 10);
        assert_eq!(ours.iter().all(|bar| bar.0 == 0), name.starts_with("projective"), "{name}");
        assert_match(ours, ripser_bars(&theirs), tolerance, name);
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_papers_files_need_no_flags() {
    for (name, loops) in [
        ("senate.txt", 12),
        ("senate.dipha", 12),
        ("house.txt", 126),
        ("network.txt", 7),
        ("klein.txt", 257),
        ("celegans.txt", 107),
        ("fractal-r.txt", 438),
        ("vicsek.txt", 101),
        ("dragon1000.txt", 311),
    ] {
        assert_eq!(
            holes(std::fs::read(reference_data().join("data/paper").join(name)).unwrap(), "").len(),
            loops,
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs the Python package gudhi"]
fn an_alpha_filtration_gives_gudhis_barcode_and_cycles_that_pass_the_check() {
    let sandbox = Sandbox::new();
    sandbox.write("points.csv", csv(&random_points(8, 80, 3))).write("alpha.py", include_str!("alpha.py"));
    let theirs = bars_in(&sandbox.table("python3 alpha.py points.csv alpha.csv"));
    sandbox.ok("rips-build alpha.csv --dim 2 --points points.csv | persist -o barcode");
    let ours = bars_in(&sandbox.table("persist alpha.csv --to csv"));
    assert!(ours.iter().any(|bar| bar.0 == 2));
    assert_eq!(sorted(ours), sorted(theirs));
    for flags in ["", "--weight area", "--loss triangle --weight area"] {
        sandbox.ok(&format!("lp-emit barcode {flags} | lp-solve --strict | cycle-check"));
    }
}

#[test]
#[ignore = "needs the Python packages numpy and pandas"]
fn what_numpy_and_pandas_save_is_read() {
    let sandbox = holding(csv(&random_points(9, 12, 3)));
    sandbox.write("save.py", include_str!("save.py"));
    let names = sandbox.ok("python3 save.py data");
    assert!(names.lines().count() > 20);
    for name in names.lines() {
        let clean = if name.starts_with("points") { "points.npy" } else { "matrix.npy" };
        sandbox.same(&format!("rips-build {name} --to csv"), &format!("rips-build {clean} --to csv"));
    }
    assert_eq!(sandbox.ok("rips-build points.npy --to csv"), sandbox.ok("rips-build data --to csv"));
}

#[test]
#[ignore = "needs gudhi"]
fn weighted_clouds_give_gudhis_barcodes() {
    let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(13));
    for (columns, count, radius) in [(3, 3000, 0.0), (3, 3000, 0.05), (3, 800, 0.3), (2, 3000, 0.02), (2, 500, 0.1)] {
        let ball = |_| {
            (0..columns).map(|_| format!("{},", random.f64())).collect::<String>()
                + &format!("{}\n", radius * random.f64())
        };
        sandbox.write("balls", (0..count).map(ball).collect::<String>());
        let ours = sandbox.table(&format!("alpha-build balls --radius-column {} | persist --to csv", columns + 1));
        let theirs = sandbox.table(concat!("python3 ", env!("CARGO_MANIFEST_DIR"), "/tests/input/weighted.py balls"));
        assert!(ours.len() > 100);
        assert_match(bars_in(&ours), bars_in(&theirs), 1e-10, &format!("{count} balls of up to {radius}"));
    }
}

#[test]
#[ignore = "needs gudhi"]
fn lower_stars_of_meshes_give_gudhis_barcodes() {
    let sandbox = Sandbox::new();
    sandbox.write("lower_star.py", include_str!("lower_star.py"));
    for (seed, levels, sign, flags) in
        [(1, 0, 1, ""), (2, 0, -1, "--superlevel"), (3, 4, -1, "--superlevel"), (4, 1, 1, "")]
    {
        let theirs = bars_in(&sandbox.table(&format!("python3 lower_star.py {seed} {levels} {sign}")));
        let ours =
            sandbox.table(&format!("rips-build torus.off --vertex-values values.npy {flags} | persist --to csv"));
        assert!(ours.len() > 10);
        assert_eq!(sorted(bars_in(&ours)), sorted(theirs), "seed {seed}");
    }
}
