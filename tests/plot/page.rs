//! The page: what it holds, and its use in Chromium through the checks in `browser/`.

use serde_json::Value;

use crate::common::{Sandbox, reference_data};
use crate::{FOAM, MARKUP, OCTAHEDRON, SOLVE, atoms, cavity, crowd, glass, image, rings};

const BROWSE: &str = concat!("python3 -B '", env!("CARGO_MANIFEST_DIR"), "/tests/plot/browser'");

/// A shell function that keeps the cycles on its input under a name, with their page and their report.
const KEEP: &str = "keep() { cat >$1; cycle-plot $1 -o $1.html; cycle-stats $1 -o $1.csv; }";

/// The JSON in a page.
pub fn data_of(page: &str) -> Value {
    serde_json::from_str(page.split(r#"id="data">"#).nth(1).unwrap().split("</script>").next().unwrap()).unwrap()
}

/// An image with a hole at each pixel whose row and column are odd. All die at different times, unless `are_twins`.
fn sieve(side: usize, are_twins: bool) -> String {
    let height = |row: usize, column: usize| if are_twins { 1 } else { side * row + column };
    image([side, side], |[row, column]| (row % 2 * (column % 2) * height(row, column)) as f64)
}

/// Twelve residues of three atoms, jostled about a ring.
fn peptide() -> String {
    let mut rng = fastrand::Rng::with_seed(5);
    let atom = |at: usize| {
        let (sin, cos) = (at as f64 * std::f64::consts::TAU / 36.0).sin_cos();
        let [x, y, z] = [6.0 * cos, 6.0 * sin, 0.0].map(|along| along + 3.0 * rng.f64());
        let (name, residue) = (["N", "CA", "C"][at % 3], at / 3 + 1);
        format!("ATOM  {:>5}  {name:<3} GLY A{residue:>4}    {x:8.3}{y:8.3}{z:8.3}  1.00  0.00\n", at + 1)
    };
    (0..36).map(atom).collect()
}

/// The lower triangle of a matrix of random distances, which no layout can keep.
fn network() -> String {
    let mut rng = fastrand::Rng::with_seed(7);
    (1..24).map(|row| (0..row).map(|_| rng.f64().to_string()).collect::<Vec<_>>().join(",") + "\n").collect()
}

#[test]
fn a_page_holds_the_longest_bars_that_it_has_room_for() {
    let sandbox = Sandbox::new();
    sandbox.write("few", sieve(61, false)).write("many", sieve(401, false));
    let few = sandbox.run("cube-build few | persist | cycle-plot --to html");
    assert_eq!(data_of(&few.stdout)["bars"].as_array().unwrap().len(), 900);
    assert!(!few.stderr.contains("longest"), "{}", few.stderr);
    let many = sandbox.run("cube-build many | persist | cycle-plot --to html");
    let data = data_of(&many.stdout);
    let bars = data["bars"].as_array().unwrap();
    assert!(bars.len() > 15_000 && many.stdout.len() < 10_000_000, "{} in {}", bars.len(), many.stdout.len());
    assert!(many.stderr.contains(&format!("drawing the {} longest of 40000 bars", bars.len())), "{}", many.stderr);
    assert_eq!([&data["total"], &bars[0]["death"]], [&Value::from(40_000), &Value::from(401.0 * 399.0 + 399.0)]);
}

#[test]
fn a_page_is_named_after_its_input_unless_it_is_given_a_title() {
    let sandbox = rings();
    for (arguments, title) in [("./rings", "rings".into()), ("rings --title A", "A".into()), ("<rings", Value::Null)] {
        assert_eq!(data_of(&sandbox.ok(&format!("cycle-plot --to html {arguments}")))["title"], title);
    }
}

#[test]
#[ignore = "needs Chromium, its driver, and Python's selenium, Pillow and pypdfium2"]
fn the_page_works_in_chromium() {
    let (sandbox, glass, crowd) = (rings(), glass(), crowd(2000));
    sandbox.write("markup", MARKUP).write("solid", OCTAHEDRON).write("pair", "0,0\n3,4\n").write("block", cavity());
    sandbox
        .write("cells", "name,x,y\n=1+1,0,0\n\"a,\"\"b\"\"\",1,0\nx;@y,1,1\n-z,0,1\n")
        .write("holes", sieve(5, true));
    sandbox.write("atoms.pdb", peptide()).write("distances", network()).write("glass.xyz", atoms::glass().1);
    sandbox.write("cages", glass.read("voids")).write("barcode", crowd.read("barcode"));
    let said = sandbox.ok(&format!(
        "{KEEP}
        mv rings solved; keep rings <solved; keep voids <cages
        rips-build markup | {SOLVE} | cycle-plot --title '<i>&amp;' -o named.html
        cycle-plot rings --phase longest -o phases.html
        rips-build solid --dim 2 | {SOLVE} | keep octahedron
        rips-build pair | {SOLVE} | keep two
        rips-build cells | {SOLVE} | keep formulas
        rips-build distances --format lower-distance | {SOLVE} | keep network
        alpha-build atoms.pdb | {SOLVE} | keep peptide
        alpha-build glass.xyz --periodic | persist | lp-emit --dim 1 --finite --stable 0.5 | lp-solve | keep stable
        cube-build {FOAM} | persist | lp-emit --top 40 | lp-solve | keep foam
        cube-build holes | {SOLVE} | keep sieve
        cube-build block --pixels cells | {SOLVE} | keep cavity
        cycle-plot barcode --top 600 -o crowd.html; cycle-stats barcode --top 600 -o crowd.csv
        {BROWSE} drawing picking listing keeping hands"
    ));
    assert_eq!(said, "29 checks pass\n");
}

#[test]
#[ignore = "needs the reference data, Chromium, its driver, and Python's selenium and Pillow"]
fn the_pages_of_real_data_work_in_chromium() {
    let data = reference_data().join("data");
    let said = Sandbox::new().ok(&format!(
        "{KEEP}; data='{}'
        cube-build \"$data\"/images/gravel.png | {SOLVE} | keep gravel
        alpha-build \"$data\"/atoms/1ubq.pdb.gz --radii vdw | persist | lp-emit --bar 2909,2943 | lp-solve | keep protein
        alpha-build \"$data\"/real/glass.extxyz --periodic | persist |
            lp-emit --stable 0.1 --basis persistent --bar 1016,1020 | lp-solve | keep glass
        rips-build \"$data\"/paper/celegans.txt | {SOLVE} | keep celegans
        cube-build \"$data\"/images/gravel.png | persist | cycle-plot -o initial.html
        {BROWSE} real_data",
        data.display()
    ));
    assert_eq!(said, "4 checks pass\n");
}
