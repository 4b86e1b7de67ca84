//! Alpha complexes: rings by size, stable cycles, children, centres, and chains that are put off.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::atoms::{Place, distance, fullerene, glass, nearest_image};
use crate::cloud;
use crate::common::{Record, SQUARE, Sandbox, close};

pub fn list<T: std::str::FromStr<Err: std::fmt::Debug>>(row: &Record, column: &str) -> Vec<T> {
    row.text(column).split_whitespace().map(|word| word.parse().unwrap()).collect()
}

fn c60() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("c60.xyz", fullerene()).ok("alpha-build c60.xyz | persist -o barcode
        lp-emit barcode --dim 1 --stable 0.1 | lp-solve -o stable");
    sandbox
}

#[test]
fn a_summary_counts_the_rings_of_each_size() {
    let sandbox = c60();
    assert_eq!(sandbox.table("cycle-stats --summary stable")[0].text("ring_sizes"), "5:12 6:19");
    let pooled: Value = serde_json::from_str(&sandbox.ok("cycle-stats --summary stable stable --to json")).unwrap();
    assert_eq!(pooled[0]["ring_sizes"], json!({"5": 24, "6": 38}));
    let table = sandbox.ok("cycle-stats --summary stable --to table");
    let words: Vec<&str> = table.split_whitespace().skip_while(|&word| word != "ring_sizes").collect();
    assert_eq!(words[..6], ["ring_sizes", "5", "12", "6", "19", "unproved"]);
}

#[test]
fn each_slack_is_a_program_of_its_own() {
    let summary = c60().table(
        "lp-emit barcode --dim 1 --stable 0 | lp-solve -o tight
        lp-emit barcode --dim 1 | lp-solve -o plain
        cycle-stats --summary stable tight plain stable",
    );
    let pools: Vec<_> = summary.iter().map(|row| (row.text("program"), row.text("files"))).collect();
    assert_eq!(
        pools,
        [
            ("edge-length-shortest-stable-0.1", "2"),
            ("edge-length-shortest-stable-0", "1"),
            ("edge-length-shortest", "1")
        ]
    );
}

#[test]
fn a_cycle_is_born_with_its_longest_edge() {
    let sandbox = c60();
    let place = |line: &str| line.split(' ').skip(1).map(|word| word.parse().unwrap()).collect();
    let atoms: Vec<Vec<f64>> = fullerene().lines().skip(2).map(place).collect();
    let rows = sandbox.table("cycle-stats stable");
    for row in &rows {
        let walk: Vec<usize> = list(row, "vertices");
        let bonds = (0..walk.len()).map(|at| distance(&atoms[walk[at]], &atoms[walk[(at + 1) % walk.len()]]));
        assert!((row.number("cycle_birth") - (bonds.fold(0.0, f64::max) / 2.0).powi(2)).abs() < 1e-6, "{row:?}");
    }
    assert!(rows.iter().any(|row| row.number("cycle_birth") > row.number("birth")));
    assert!(sandbox.ok("cycle-stats stable --to table").contains("cycle_birth"));
    assert!(sandbox.table("cycle-stats barcode").iter().all(|row| row.text("cycle_birth") == row.text("birth")));
    assert!(!sandbox.ok("cycle-stats barcode --to table").contains("cycle_birth"));
}

#[test]
fn children_are_the_bars_that_die_in_the_volume_whether_selected_or_not() {
    let sandbox = Sandbox::new();
    sandbox.write("points", cloud(5, 300, 3).1).ok("alpha-build points | persist -o barcode
        lp-emit barcode --loss triangle --top 40 | lp-solve -o cycles");
    let (bars, rows) = (sandbox.table("cycle-stats barcode"), sandbox.table("cycle-stats cycles"));
    let terms = sandbox.table("cycle-cat cycles --table volumes");
    for row in &rows {
        let own = terms.iter().filter(|term| term.text("bar") == row.text("bar"));
        let cells: BTreeSet<&str> = own.map(|term| term.text("simplex")).collect();
        let within = bars.iter().filter(|bar| cells.contains(bar.text("death_simplex")));
        let others: Vec<&str> = within.map(|bar| bar.text("bar")).filter(|&bar| bar != row.text("bar")).collect();
        assert_eq!(row.text("children"), others.join(" "));
    }
    for dim in ["1", "2"] {
        assert!(rows.iter().any(|row| row.text("dim") == dim && row.text("children").contains(' ')));
    }
}

#[test]
fn json_tells_no_children_from_no_volume_and_a_matrix_has_no_centre() {
    let sandbox = Sandbox::new();
    sandbox.write("square", SQUARE).write("matrix", "1\n2,1\n1,2,1\n");
    let cells = |script: &str| {
        let rows: Value = serde_json::from_str(&sandbox.ok(&format!("{script} | cycle-stats --to json"))).unwrap();
        json!([rows[0]["children"], rows[0]["centre"]])
    };
    assert_eq!(cells("rips-build square | persist"), json!([[], [0.5, 0.5]]));
    assert_eq!(cells("rips-build matrix | persist | lp-emit | lp-solve"), json!([null, null]));
}

#[test]
fn the_centre_of_a_ring_through_a_wall_is_within_the_ring() {
    let (atoms, text) = glass();
    let sandbox = Sandbox::new();
    sandbox.write("glass.xyz", text);
    for build in ["alpha-build glass.xyz --periodic", "rips-build glass.xyz --periodic --threshold 3"] {
        let rows = sandbox.table(&format!("{build} | persist | lp-emit --dim 1 --top 60 | lp-solve | cycle-stats"));
        let mut crossing = 0;
        for row in rows.iter().filter(|row| row.text("loops") == "1" && row.text("death") != "inf") {
            let walk: Vec<usize> = list(row, "vertices");
            let mut ring: Vec<Place> = vec![atoms[walk[0]]];
            walk[1..].iter().for_each(|&next| ring.push(nearest_image(atoms[next], ring[ring.len() - 1])));
            let mean = [0, 1, 2].map(|axis| ring.iter().map(|place| place[axis]).sum::<f64>() / ring.len() as f64);
            let centre: Place = list(row, "centre").try_into().unwrap();
            assert!(distance(&nearest_image(mean, centre), &centre) < 1e-6, "{mean:?} in {row:?}");
            crossing += usize::from(walk.iter().zip(&ring).any(|(&atom, place)| atoms[atom] != *place));
        }
        assert!(crossing > 5, "{build}");
    }
}

#[test]
fn a_ring_through_a_wall_has_its_area_unless_it_winds_round_the_box() {
    let square = "0.5,4\n9.5,4\n9.5,5\n0.5,5\n";
    let rows = Sandbox::new().write("square", square).table("rips-build square --period 10 | persist | cycle-stats");
    assert_eq!(rows[0].text("surveyor_area"), "1");
    let zigzag = "0,0\n1,0.1\n2,0\n3,0.1\n";
    let rows = Sandbox::new().write("zigzag", zigzag).table("rips-build zigzag --period 4,100 | persist | cycle-stats");
    assert_eq!(rows[0].text("surveyor_area"), "");
}

#[test]
fn chains_that_are_put_off_measure_as_those_that_are_stored() {
    let sandbox = Sandbox::new();
    sandbox.write("points", cloud(9, 150, 3).1).ok("alpha-build points | persist -o deferred
        alpha-build points --to csv | rips-build --dim 2 --points points | persist -o stored");
    for rest in ["", "| lp-emit --top 7 | lp-solve", "| lp-emit --top 7 --loss triangle | lp-solve"] {
        let [mut deferred, mut stored] =
            ["deferred", "stored"].map(|name| sandbox.table(&format!("cat {name} {rest} | cycle-stats")));
        // A list of simplices has no balls, so its volumes are found from their surfaces.
        for (alpha, listed) in deferred.iter_mut().zip(&mut stored) {
            assert!(alpha.text("dim") == "1" || close(alpha.number("enclosed"), listed.number("enclosed")));
            for column in ["death_centre", "clearance", "enclosed", "free_volume"] {
                alpha.0.remove(column);
                listed.0.remove(column);
            }
        }
        assert!(deferred.len() >= 7 && deferred.iter().all(|row| row.number("original_edges") >= 3.0));
        assert_eq!(deferred, stored, "{rest}");
    }
    let pairs = sandbox.table("lp-emit deferred --top 7 | lp-solve -o few; cycle-stats --compare deferred few");
    assert!(pairs[0].text("bars") == "7" && pairs[0].number("loss_ratio") >= 1.0);
}
