//! Where points are put when the data has no coordinates, or too many.

use crate::common::Sandbox;

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| (x - y).powi(2)).sum::<f64>().sqrt()
}

fn places(data: String, options: &str) -> Vec<Vec<f64>> {
    let sandbox = Sandbox::new();
    sandbox.write("data", data).ok(&format!("rips-build data {options} | persist -o barcode"));
    let mesh = sandbox.ok("cycle-plot barcode --to obj --threads 1");
    assert_eq!(mesh, sandbox.ok("cycle-plot barcode --to obj --threads 3"));
    let numbers = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect();
    mesh.lines().filter_map(|line| line.strip_prefix("v ")).map(numbers).collect()
}

fn csv(rows: impl Iterator<Item = Vec<f64>>) -> String {
    rows.map(|row| row.iter().map(f64::to_string).collect::<Vec<_>>().join(",") + "\n").collect()
}

/// The greatest change of a distance.
fn distortion(points: &[Vec<f64>], places: &[Vec<f64>]) -> f64 {
    let pairs = (0..points.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    pairs.map(|(a, b)| (distance(&points[a], &points[b]) - distance(&places[a], &places[b])).abs()).fold(0.0, f64::max)
}

#[test]
fn a_solid_within_many_dimensions_keeps_its_distances() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mix = |[x, y, z]: [f64; 3]| vec![x + y, 7.0, y - z, 2.0 * z, x, x - y + z];
    let points: Vec<Vec<f64>> = (0..200).map(|_| mix([rng.f64(), rng.f64(), rng.f64()])).collect();
    assert!(distortion(&points, &places(csv(points.iter().cloned()), "")) < 1e-6);
}

#[test]
fn a_matrix_cut_at_its_enclosing_radius_gives_back_its_plane() {
    let mut rng = fastrand::Rng::with_seed(2);
    let points: Vec<Vec<f64>> = (0..150).map(|_| vec![rng.f64(), rng.f64()]).collect();
    let matrix = csv(points.iter().map(|a| points.iter().map(|b| distance(a, b)).collect()));
    assert!(distortion(&points, &places(matrix, "")) < 0.05);
}

#[test]
fn sparse_rings_are_round_and_apart() {
    let edge = |at: usize| format!("{at} {} 1\n", at / 12 * 12 + (at + 1) % 12);
    let places = places((0..24).map(edge).collect(), "--format sparse");
    let centre = |ring: &[Vec<f64>]| [0, 1].map(|axis| ring.iter().map(|place| place[axis]).sum::<f64>() / 12.0);
    let radius = distance(&places[0][..2], &centre(&places[..12]));
    for ring in places.chunks(12) {
        assert!(ring.iter().all(|place| (distance(&place[..2], &centre(ring)) - radius).abs() < 1e-6));
    }
    assert!(radius > 1.0 && distance(&centre(&places[..12]), &centre(&places[12..])) > 2.0 * radius);
}

#[test]
fn dropped_points_are_pale_and_have_no_say_in_the_layout() {
    let on_ring = |at: i32| f64::from(at).sin_cos();
    let ring: Vec<Vec<f64>> = (0..44).map(on_ring).map(|(y, x)| vec![x, y, 0.1 * x * y, 0.1 * x * x]).collect();
    let clutter = [vec![0.0; 4], vec![0.0, 0.0, 1e6, 0.0], vec![1e5, 0.0, 0.0, -1e6]];
    let (data, flags) = (csv(ring.iter().chain(&clutter).cloned()), "--densest 0.94 --neighbours 2");
    for (a, b) in places(data.clone(), flags).iter().zip(places(csv(ring.into_iter()), "")) {
        assert!(distance(a, &b) < 1e-5, "{a:?} {b:?}");
    }
    let sandbox = Sandbox::new();
    sandbox.write("data", data).ok(&format!("rips-build data {flags} | persist -o barcode"));
    for phase in ["", "--phase longest"] {
        let figure = sandbox.ok(&format!("cycle-plot barcode {phase} --to svg"));
        assert!(figure.contains(r#"class="left-out""#) && figure.contains("44 of 47 points were kept"));
        assert!(sandbox.ok(&format!("cycle-plot barcode {phase} --to html")).contains(r#""backdrop":45,"pale":[44]"#));
    }
}
