//! Signals, and the points that `--delays` makes of them.

use super::binary::npy;
use super::*;

const DIGITS: [f64; 8] = [3.5, 1.0, 4.0, 1.5, 5.0, 9.0, 2.0, 6.0];

fn column(values: &[f64]) -> String {
    values.iter().map(|value| format!("{value}\n")).collect()
}

fn vector(values: &[f64]) -> Vec<u8> {
    let data: Vec<u8> = values.iter().flat_map(|value| value.to_le_bytes()).collect();
    npy("<f8", "False", &format!("({},)", values.len()), &data)
}

/// A sine with some noise.
fn wave(seed: u64, count: usize, period: f64, level: f64) -> Vec<f64> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..count).map(|at| level + (std::f64::consts::TAU * at as f64 / period).sin() + 0.3 * rng.f64()).collect()
}

#[test]
fn a_point_is_values_a_lag_apart_however_the_signal_is_saved() {
    let expected = [[3.5, 4.0, 5.0], [1.0, 1.5, 9.0], [4.0, 5.0, 2.0], [1.5, 9.0, 6.0]];
    let text = column(&DIGITS);
    let timed: String = DIGITS.iter().enumerate().map(|(at, value)| format!("{at}.25,{value}\n")).collect();
    let mut files: Vec<(Vec<u8>, &str)> = resaved(&text).into_iter().map(|file| (file, "")).collect();
    files.extend([
        (vector(&DIGITS), ""),
        (format!("volts\n{text}").into(), ""),
        (text.replacen("4\n", "4\n# the door opens\n", 1).into(), ""),
        (text.replace('\n', " ").into(), ""),
        (text.trim().replace('\n', ",").into(), "--transpose"),
        (format!("time,volts\n{timed}").into(), "--columns volts"),
        (timed.into(), "--columns 2"),
    ]);
    for (file, flags) in files {
        assert_near(&points(file, &format!("--delays 3:2 {flags}")).0, &expected, 0.0);
    }
    let dated: String = DIGITS.iter().enumerate().map(|(at, value)| format!("day{at},{value}\n")).collect();
    assert_eq!(points(dated, "--delays 3:2").1, ["day0", "day1", "day2", "day3"]);
}

#[test]
fn the_default_lag_is_the_first_with_an_autocorrelation_below_one_over_e() {
    for (seed, count, period, unit) in
        [(1, 9, 4.0, 1.0), (2, 64, 23.0, 1e-100), (3, 257, 150.0, 1e100), (4, 900, 3e3, 1.0), (5, 5000, 4e3, 1.0)]
    {
        let signal = wave(seed, count, period, 40.0);
        let mean = signal.iter().sum::<f64>() / count as f64;
        let sum = |lag: usize| (lag..count).map(|at| (signal[at] - mean) * (signal[at - lag] - mean)).sum::<f64>();
        let lag = (1..).find(|&lag| sum(lag) / sum(0) < (-1f64).exp()).unwrap();
        let sandbox = holding(vector(&signal.iter().map(|value| value * unit).collect::<Vec<_>>()));
        let run = sandbox.run("rips-build data --delays 2 --threshold 0 | cycle-cat --info");
        assert!(run.stderr.contains(&format!("at the lag {lag},")), "{lag}: {}", run.stderr);
        assert!(run.stdout.contains(&format!("2:{lag}")), "{}", run.stdout);
    }
}

#[test]
fn the_points_of_a_signal_are_as_any_others() {
    let signal = wave(5, 60, 17.0, 0.0);
    let sandbox = holding(column(&signal));
    sandbox.write("points", csv(&signal.windows(9).map(|run| vec![run[0], run[4], run[8]]).collect::<Vec<_>>()));
    for build in ["alpha-build", "rips-build --landmarks 20", "rips-build --metric chebyshev", "rips-build --period 2"]
    {
        sandbox.same(&format!("{build} data --delays 3:4 --to csv"), &format!("{build} points --to csv"));
    }
    sandbox.write("slower", column(&wave(6, 90, 40.0, 0.0)));
    let rows = sandbox
        .table("rips-build data slower --delays 2 | persist | lp-emit --top 1 | lp-solve | cycle-stats --to csv");
    assert_eq!(rows.iter().map(|row| row.text("source")).collect::<Vec<_>>(), ["data", "slower"]);
}

#[test]
fn a_spoilt_signal_is_refused() {
    let text = column(&DIGITS);
    refused(&text, "--delays 3:4", &["too short", "8 values", "a lag up to 3"]);
    refused(&text, "--delays 9", &["too short", "fewer delays"]);
    refused(&text, "--delays 18446744073709551615:18446744073709551615", &["too short"]);
    refused(column(&wave(7, 40, 200.0, 0.0)), "--delays 9", &["too short", "autocorrelation", "--delays 9:LAG"]);
    refused("2.5\n".repeat(9), "--delays 2", &["every value", "2.5"]);
    for gap in ["NaN", "NA", "", "\"\""] {
        refused(text.replacen("4\n", &format!("{gap}\n"), 1), "--delays 2", &["line 3", "fill the gap"]);
    }
    refused("v\n\"\"\n1.5\n2.5\n0.5\n1\n", "--delays 2", &["line 2", "fill the gap"]);
    refused("t,v\n0,1.5\n1,\n2,2.5\n3,0.5\n", "--delays 2 --columns v", &["line 3", "fill the gap"]);
    refused(vector(&[1.0, 2.0, f64::NAN, 0.0]), "--delays 2", &["row 3", "fill the gap"]);
    refused(text.replacen("4\n", "inf\n", 1), "--delays 2", &["line 3", "infinite"]);
    refused("t,v\n0.5,1\n1.5,3\n2.5,2\n", "--delays 2", &["one column", "\"v\"", "--columns 2"]);
    let sandbox = holding(&text);
    for delays in ["0", "3:0", "3:", "2.5", "3:2:1"] {
        sandbox.fails(&format!("rips-build data --delays {delays} -o out"), 2, &["N:LAG"]);
    }
    sandbox.fails("alpha-build data --delays 4 -o out", 2, &["at most 3", "rips-build"]);
    sandbox.write("edges", "source,target\na,b\n").write("floats", [0, 0, 128, 63]);
    for others in ["edges", "floats --format binary", "data --format lower-distance"] {
        sandbox.fails(&format!("rips-build {others} --delays 2 -o out"), 2, &["--delays does not apply"]);
    }
}

#[test]
fn a_signal_without_delays_is_refused() {
    let both = ["--delays", "--format point-cloud"];
    for signal in [wave(8, 50, 17.0, 0.0), wave(9, 45, 17.0, 0.0), wave(10, 990, 31.0, 300.0), wave(11, 1275, 7.3, 2.0)]
    {
        let text = column(&signal);
        for file in [vector(&signal), text.replace('\n', " ").into(), format!("x\n{text}").into()] {
            refused(&file, "", &both);
            holding(file).fails("alpha-build data -o out", 1, &both);
        }
    }
    let text = column(&DIGITS);
    says(&text, "--format point-cloud", &["1 coordinate: 8 points"]);
    says(&text, "--period 10", &["1 coordinate: 8 points"]);
}

#[test]
fn condensed_distances_are_no_signal() {
    let on_circle = |at: usize| vec![(at as f64 / 8.0).cos(), (at as f64 / 8.0).sin()];
    for cloud in
        [random_points(1, 14, 1), random_points(2, 45, 3), random_points(3, 30, 40), (0..50).map(on_circle).collect()]
    {
        let square = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| (x - y).powi(2)).sum::<f64>();
        let pairs = (0..cloud.len()).flat_map(|a| (a + 1..cloud.len()).map(move |b| (a, b)));
        let squares: Vec<f64> = pairs.map(|(a, b)| square(&cloud[a], &cloud[b])).collect();
        says(vector(&squares), "", &["condensed distances", &format!("{} points", cloud.len())]);
    }
    says(vector(&wave(10, 990, 31.0, 300.0)), "--format distance", &["45 points"]);
}
