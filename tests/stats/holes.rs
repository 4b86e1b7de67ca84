//! The place and the size of a hole: `death_centre`, `clearance`, `enclosed` and `free_volume`.

use std::f64::consts::PI;

use crate::atoms::{Place, distance, glass, nearest_image};
use crate::common::{Record, Sandbox, close};
use crate::materials::list;

const GLASS: &str = "alpha-build glass.xyz --radii Si=0.9,O=0.4";

fn radius_in_glass(atom: usize) -> f64 {
    if atom.is_multiple_of(3) { 0.9 } else { 0.4 }
}

fn death_centre(row: &Record) -> Place {
    list(row, "death_centre").try_into().unwrap()
}

#[test]
fn a_bar_dies_at_the_centre_of_an_empty_sphere_and_its_clearance_is_to_the_nearest_ball() {
    let (atoms, text) = glass();
    let sandbox = Sandbox::new();
    sandbox.write("glass.xyz", text);
    let rows = sandbox.table(&format!("{GLASS} --values radius | persist | cycle-stats"));
    let (mut of_other_balls, mut within_balls) = (0, 0);
    for row in rows.iter().step_by(3) {
        if row.text("death") == "inf" {
            assert_eq!([row.text("death_centre"), row.text("clearance")], ["", ""]);
            continue;
        }
        let (centre, death) = (death_centre(row), row.number("death"));
        let way = |atom: usize| distance(&nearest_image(atoms[atom], centre), &centre);
        let own: Vec<usize> = list(row, "death_simplex");
        for &atom in &own {
            assert!((way(atom).powi(2) - radius_in_glass(atom).powi(2) - death * death.abs()).abs() < 1e-9, "{row:?}");
        }
        let gaps = (0..atoms.len()).map(|atom| (way(atom) - radius_in_glass(atom), atom));
        let (least, nearest) = gaps.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        assert!((row.number("clearance") - least).abs() < 1e-9, "{least} in {row:?}");
        let middle: Place = list(row, "centre").try_into().unwrap();
        assert!(distance(&nearest_image(centre, middle), &centre) < 1e-9, "{row:?}");
        of_other_balls += usize::from(!own.contains(&nearest));
        within_balls += usize::from(least < 0.0);
    }
    assert!(of_other_balls > 0 && within_balls > 0, "{of_other_balls} {within_balls}");
}

/// Copies of a cubic cell of side 4 with atoms at these places, turned so that rounding breaks each tie its own way.
fn crystal(places: &[Place], times: usize) -> (Vec<Place>, String) {
    let turned =
        |[x, y, z]: Place| [0.6 * x - 0.8 * y, 0.224 * x + 0.168 * y - 0.96 * z, 0.768 * x + 0.576 * y + 0.28 * z];
    let cells = (0..times.pow(3)).map(|at| [at % times, at / times % times, at / times / times]);
    let copies = cells.flat_map(|cell| places.iter().map(move |at| [0, 1, 2].map(|i| at[i] + 4.0 * cell[i] as f64)));
    let atoms: Vec<Place> = copies.map(turned).collect();
    let text: String = atoms.iter().map(|[x, y, z]| format!("{x},{y},{z}\n")).collect();
    (atoms, format!("x,y,z\n{text}"))
}

#[test]
fn in_a_crystal_the_sphere_is_empty_though_the_death_simplex_is_flat_or_on_its_side() {
    let sodalite = [[1., 2., 0.], [3., 2., 0.], [0., 1., 2.], [0., 3., 2.], [2., 0., 1.], [2., 0., 3.]];
    let sodalite = [sodalite, sodalite.map(|place| place.map(|x| (x + 2.0) % 4.0))].concat();
    let cubic = [[0., 0., 0.], [2., 2., 0.], [2., 0., 2.], [0., 2., 2.]];
    let diamond = [cubic, cubic.map(|place| place.map(|x| x + 1.0))].concat();
    for places in [&sodalite[..], &diamond, &cubic[..1]] {
        let (atoms, text) = crystal(places, 3);
        let rows =
            Sandbox::new().write("crystal", text).table("alpha-build crystal --values radius | persist | cycle-stats");
        assert!(rows.iter().any(|row| row.text("dim") == "2"));
        for row in &rows {
            let centre = death_centre(row);
            let nearest = atoms.iter().map(|atom| distance(atom, &centre)).fold(f64::MAX, f64::min);
            assert!(close(nearest, row.number("death")) && close(nearest, row.number("clearance")), "{row:?}");
        }
    }
}

#[test]
fn a_ring_in_the_plane_has_a_clearance_and_no_volume() {
    let rows = Sandbox::new()
        .write("ring", "x,y,r\n3,0,1\n0,3,1\n-3,0,1\n0,-3,1\n")
        .table("alpha-build ring --radius-column r | persist | cycle-stats");
    assert!(close(rows[0].number("clearance"), 2.0) && distance(&list(&rows[0], "death_centre"), &[0.0; 2]) < 1e-12);
    assert_eq!([rows[0].text("enclosed"), rows[0].text("free_volume"), rows[0].text("residues")], [""; 3]);
}

#[test]
fn a_cube_encloses_its_volume_and_the_balls_at_its_corners_take_up_one_ball() {
    let corners: String = (0..8).map(|at| format!("C {} {} {}\n", at % 2 * 4, at / 2 % 2 * 4, at / 4 * 4)).collect();
    let sandbox = Sandbox::new();
    sandbox.write("cube.xyz", format!("8\n\n{corners}")).ok("alpha-build cube.xyz --radii C=1.2 | persist -o barcode");
    for run in ["cat barcode", "lp-emit barcode | lp-solve", "lp-emit barcode --loss triangle | lp-solve"] {
        for probe in [0.0, 0.8] {
            let row = &sandbox.table(&format!("{run} | cycle-stats --dim 2 --probe {probe}"))[0];
            let free = 64.0 - 4.0 / 3.0 * PI * (1.2f64 + probe).powi(3);
            assert!(
                close(row.number("enclosed"), 64.0) && close(row.number("clearance"), 12f64.sqrt() - 1.2),
                "{row:?}"
            );
            assert!((row.number("free_volume") - free).abs() < 0.01 * 64.0, "{free} in {row:?}");
        }
    }
    for probe in ["2.3", "1e300"] {
        assert_eq!(sandbox.table(&format!("cycle-stats barcode --dim 2 --probe {probe}"))[0].text("free_volume"), "0");
    }
    let points = &sandbox.table("alpha-build cube.xyz | persist | cycle-stats --dim 2")[0];
    assert_eq!(points.text("free_volume"), points.text("enclosed"));
    for probe in ["-1", "inf", "nan", "1 --summary"] {
        sandbox.fails(&format!("cycle-stats barcode --probe {probe}"), 2, &["--probe"]);
    }
}

#[test]
fn a_rips_void_has_a_volume_and_no_balls() {
    let sandbox = Sandbox::new();
    sandbox.write("octahedron", "x,y,z\n1,0,0\n-1,0,0\n0,1,0\n0,-1,0\n0,0,1\n0,0,-1\n");
    for options in ["", "--period 10"] {
        let run = sandbox.run(&format!("rips-build octahedron --dim 2 {options} | persist | cycle-stats --probe 1"));
        let row = &crate::common::records(&run.stdout)[0];
        assert!(close(row.number("enclosed"), 4.0 / 3.0) && run.stderr.contains("--probe has no effect"), "{row:?}");
        assert_eq!([row.text("death_centre"), row.text("clearance"), row.text("free_volume")], [""; 3]);
    }
}

/// The signed volume of a tetrahedron, and the part of it that is further than `probe` from every ball of the glass, by
/// a plain grid of points.
fn sampled(atoms: &[Place], [a, b, c, d]: [Place; 4], probe: f64) -> [f64; 2] {
    const STEPS: u32 = 12;
    let [u, v, w] = [b, c, d].map(|corner| [0, 1, 2].map(|axis| corner[axis] - a[axis]));
    let volume: f64 =
        (0..3).map(|i| u[i] * (v[(i + 1) % 3] * w[(i + 2) % 3] - v[(i + 2) % 3] * w[(i + 1) % 3]) / 6.0).sum();
    let middle = [0, 1, 2].map(|axis| (a[axis] + b[axis] + c[axis] + d[axis]) / 4.0);
    let reach = [a, b, c, d].iter().map(|corner| distance(corner, &middle)).fold(0.0, f64::max);
    let images = (0..atoms.len()).map(|atom| (nearest_image(atoms[atom], middle), radius_in_glass(atom) + probe));
    let near: Vec<(Place, f64)> = images.filter(|(place, radius)| distance(place, &middle) < reach + radius).collect();
    let (mut free, mut all) = (0.0, 0.0);
    for step in 0..STEPS.pow(3) {
        let [r, s, t] = [1, STEPS, STEPS * STEPS].map(|unit| (f64::from(step / unit % STEPS) + 0.5) / f64::from(STEPS));
        let point = [0, 1, 2].map(|i| a[i] + r * ((1.0 - s) * u[i] + s * ((1.0 - t) * v[i] + t * w[i])));
        all += r * r * s;
        if near.iter().all(|(place, radius)| distance(place, &point) > *radius) {
            free += r * r * s;
        }
    }
    [volume, volume * free / all]
}

#[test]
fn free_volumes_in_a_tilted_cell_are_those_of_plain_sampling_under_either_loss() {
    let (atoms, text) = glass();
    let sandbox = Sandbox::new();
    sandbox.write("glass.xyz", text).ok(&format!("{GLASS} | persist -o barcode"));
    for (loss, table, probe) in [("edge", "cycles", 0.3), ("triangle", "volumes", 0.0)] {
        sandbox.ok(&format!("lp-emit barcode --dim 2 --finite --top 30 --loss {loss} | lp-solve -o {loss}"));
        let terms = sandbox.table(&format!("cycle-cat {loss} --table {table}"));
        let (mut tried, mut crossing) = (0, 0);
        for row in sandbox.table(&format!("cycle-stats {loss} --probe {probe}")) {
            let centre: Place = list(&row, "centre").try_into().unwrap();
            let (place, own) = (|atom: usize| nearest_image(atoms[atom], centre), list(&row, "vertices"));
            // A small void is in one piece once each atom is beside its centre.
            if row.number("edges") > 30.0 || own.iter().any(|&atom| distance(&place(atom), &centre) > 4.0) {
                continue;
            }
            let (mut enclosed, mut free) = (0.0, 0.0);
            for term in terms.iter().filter(|term| term.text("bar") == row.text("bar")) {
                let mut corners: Vec<Place> = list(term, "simplex").into_iter().map(place).collect();
                corners.resize(4, centre);
                let [all, part] = sampled(&atoms, corners.try_into().unwrap(), probe);
                (enclosed, free) =
                    (enclosed + term.number("coefficient") * all, free + term.number("coefficient") * part);
            }
            assert!(close(row.number("enclosed"), enclosed.abs()), "{enclosed} in {row:?}");
            assert!((row.number("free_volume") - free.abs()).abs() < 0.02 * enclosed.abs(), "{free} in {row:?}");
            tried += 1;
            crossing += usize::from(own.iter().any(|&atom| place(atom) != atoms[atom]));
        }
        assert!(tried >= 8 && crossing >= 3, "{tried} {crossing}");
    }
    sandbox.same("cycle-stats barcode --dim 2 --threads 1", "cycle-stats barcode --dim 2 --threads 3");
    let first = sandbox.table("cycle-stats edge").remove(0);
    assert_eq!(sandbox.table(&format!("cycle-stats edge --bar {}", first.text("bar"))), [first]);
}

#[test]
fn a_channel_round_the_box_has_a_volume_and_a_sheet_across_it_has_none() {
    // Square tubes of side 3 and length 4. Their walls have squares of side 1.
    let wall = (0..5).map(|at: u32| if at < 3 { (at, 0) } else { (0, at - 2) });
    let atoms: String = wall.flat_map(|(x, y)| (0..4).map(move |z| format!("C {x} {y} {z}\n"))).collect();
    let sandbox = Sandbox::new();
    sandbox.write("tubes.xyz", format!("20\nLattice=\"3 0 0 0 3 0 0 0 4\"\n{atoms}"));
    let rows = sandbox.table("alpha-build tubes.xyz --repeat 3,3,2 --radii C=0.4 | persist | lp-emit --dim 2 --min-persistence 1 | lp-solve | cycle-stats");
    let (sheets, channels): (Vec<&Record>, Vec<&Record>) = rows.iter().partition(|row| row.text("death") == "inf");
    assert!(!sheets.is_empty() && sheets.iter().all(|row| row.text("enclosed").is_empty()));
    assert_eq!(channels.len(), 8);
    for row in channels {
        let free = 72.0 - 40.0 * 4.0 / 3.0 * PI * 0.4f64.powi(3);
        assert!(close(row.number("enclosed"), 72.0) && (row.number("free_volume") - free).abs() < 0.72, "{row:?}");
    }
}
