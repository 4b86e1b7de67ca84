//! `cycle-match`, on cases that can be worked out by hand, and its refusals.

use crate::cloud;
use crate::common::{Record, SQUARE, Sandbox};

/// Two unit squares side by side, whose two loops are twins.
const DOMINO: &str = "0,0\n1,0\n2,0\n0,1\n1,1\n2,1\n";

fn cells<'a>(row: &'a Record, columns: &str) -> Vec<&'a str> {
    columns.split(' ').map(|column| row.text(column)).collect()
}

/// Points round a circle, in the order of their angles.
fn ring(count: u32, turn: f64) -> String {
    let angles = (0..count).map(|at| (f64::from(at) + turn) / f64::from(count) * std::f64::consts::TAU);
    angles.map(|angle| format!("{},{}\n", angle.cos(), angle.sin())).collect()
}

#[test]
fn every_bar_that_dies_matches_itself() {
    let sandbox = Sandbox::new();
    let mut rng = fastrand::Rng::with_seed(3);
    let lattice =
        (0..90).map(|_| format!("{},{},{}\n", [0.1, 0.2, 0.3, 0.4][rng.usize(..4)], rng.u8(..5), rng.u8(..4)));
    sandbox.write("cloud", cloud(1, 80, 3).1).write("lattice", String::from_iter(lattice));
    let row = |_| Vec::from_iter((0..30).map(|_| rng.u8(..5).to_string())).join(",") + "\n";
    sandbox.write("picture", String::from_iter((0..25).map(row)));
    for (builder, method) in [
        ("rips-build cloud --dim 2", ""),
        ("rips-build cloud --dim 2", "--method rows"),
        ("rips-build cloud --landmarks 40 --metric manhattan", ""),
        ("rips-build cloud --period 1 --threshold 0.45", ""),
        ("rips-build lattice --format point-cloud --dim 2", ""),
        ("cube-build picture", ""),
        ("cube-build picture --pixels cells --superlevel --periodic", ""),
    ] {
        sandbox.ok(&format!("{builder} | tee filtration | persist | tee barcode | lp-emit | lp-solve > cycles"));
        let table = sandbox.table(&format!("cycle-match cycles barcode filtration {method}"));
        assert!(table.len() >= 8, "{builder}");
        for row in &table {
            let expected = if row.text("death") == "inf" { ["", "0"] } else { [row.text("bar"), "1"] };
            assert_eq!(cells(row, "other_bar affinity"), expected, "{builder}: {row:?}");
        }
    }
}

#[test]
fn a_loop_is_found_where_it_is_and_not_where_another_is_as_long() {
    let sandbox = Sandbox::new();
    sandbox.write("here", ring(12, 0.0)).write("again", ring(12, 0.5));
    sandbox.write("far", String::from_iter(ring(12, 0.0).lines().map(|line| format!("9{}\n", line.replace('-', "")))));
    sandbox.ok("rips-build here | persist > reference; rips-build again far | persist > others");
    let table = sandbox.table("cycle-match reference < others");
    assert_eq!(cells(&table[0], "bar source other_bar"), ["12", "again", "12"]);
    assert!(table[0].number("affinity") > 0.99, "{table:?}");
    assert_eq!(cells(&table[1], "source other_bar other_birth other_death affinity"), ["far", "", "", "", "0"]);
    let summary = sandbox.table("cycle-match reference others --summary");
    assert_eq!(cells(&summary[0], "bar dim runs matched"), ["12", "1", "2", "1"]);
    assert_eq!(summary[0].number("prevalence"), table[0].number("affinity") / 2.0);
    let header = "bar,dim,birth,death,source,frame,sample,other_bar,other_birth,other_death,affinity,image_death\n";
    assert_eq!(sandbox.ok("cycle-match reference others --top 0"), header);
}

#[test]
fn resamples_give_one_table_on_any_threads() {
    let sandbox = Sandbox::new();
    sandbox.write("points", ring(150, 0.0));
    sandbox.ok("rips-build points --sample 40 | persist | lp-emit --top 1 | lp-solve > reference");
    sandbox.ok("rips-build points --sample 40 --resample 5 | persist > samples");
    sandbox.same("cycle-match reference samples --threads 1", "cycle-match reference --threads 3 < samples");
    let table = sandbox.table("cycle-match reference samples");
    assert_eq!(Vec::from_iter(table.iter().map(|row| row.text("sample"))), ["1", "2", "3", "4", "5"]);
    assert!(table.iter().all(|row| (0.3..1.0).contains(&row.number("affinity"))), "{table:?}");
}

#[test]
fn networks_are_compared_by_the_names_of_their_nodes() {
    let sandbox = Sandbox::new();
    let edges = ["a,b,1", "b,c,1", "c,d,1", "a,d,2", "a,c,4", "c,e,1", "e,f,1", "f,g,1", "c,g,3", "e,g,5"];
    sandbox.write("first", format!("source,target,weight\n{}\n", edges.join("\n")));
    sandbox.write("second", format!("source,target,weight\n{}\n", Vec::from_iter(edges.into_iter().rev()).join("\n")));
    sandbox.ok("rips-build first | persist > reference; rips-build second | persist > reversed");
    let table = sandbox.table("cycle-match reference reversed");
    assert_eq!(Vec::from_iter(table.iter().map(|row| cells(row, "other_birth affinity"))), [["2", "1"], ["3", "1"]]);
    sandbox.fails("sed s/g,/h,/ second | rips-build | cycle-match reference", 1, &["point \"g\" is not in this run"]);
}

#[test]
fn a_bar_that_outlives_the_threshold_gets_a_note() {
    let sandbox = Sandbox::new();
    sandbox.write("square", SQUARE).write("filled", format!("{SQUARE}0.5,0.5\n")).write("ring", ring(12, 0.0));
    let run = sandbox.run("rips-build square --threshold 1.2 | persist > open; cycle-match open open");
    assert!(run.stderr.contains("no match for 1 bar") && run.stderr.contains("--threshold"), "{}", run.stderr);
    assert!(run.stdout.ends_with(",,,,0,inf\n"), "{}", run.stdout);
    // The centre fills the loop before it is born, so it has no image bar at all.
    assert!(sandbox.ok("rips-build filled | cycle-match open").ends_with(",,,,0,\n"));
}

#[test]
fn runs_that_cannot_be_compared_are_refused() {
    let sandbox = Sandbox::new();
    sandbox
        .write("plane", cloud(1, 30, 2).1)
        .write("space", cloud(2, 60, 3).1)
        .write("picture", "1,1,1\n1,5,1\n1,1,1\n");
    sandbox.write("matrix", "1\n2,1\n1,2,1\n").write("larger", "1\n2,1\n1,2,1\n3,3,3,3\n");
    for (reference, other, options, cause) in [
        ("rips-build plane", "rips-build space", "", "3 coordinates"),
        ("rips-build plane", "rips-build plane --metric manhattan", "", "the metric manhattan"),
        ("rips-build plane", "rips-build plane --period 1", "", "periodic box"),
        ("rips-build plane", "alpha-build plane", "", "other: an alpha complex"),
        ("alpha-build plane", "rips-build plane", "", "reference: an alpha complex"),
        ("rips-build plane", "rips-build matrix", "", "--method rows"),
        ("rips-build plane", "cube-build picture", "", "this is an image"),
        ("rips-build plane", "rips-build space", "--method rows", "60 points"),
        ("rips-build plane", "rips-build plane", "--max-edges 10", "raise --max-edges"),
        ("rips-build space --dim 2", "rips-build space", "", "--dim 2"),
        ("rips-build matrix", "rips-build matrix", "--method union", "needs the Rips filtration of points"),
        ("rips-build matrix", "rips-build larger", "", "the same vertices"),
        ("cube-build picture", "cube-build picture --superlevel", "", "differ in --superlevel"),
        ("cube-build picture", "head -2 picture | cube-build --format table", "", "2 × 3 pixels"),
    ] {
        sandbox.ok(&format!("{reference} | persist > reference; {other} | persist > other"));
        sandbox.fails(&format!("cycle-match reference other {options} -o table.csv"), 1, &[cause]);
        assert!(!sandbox.path("table.csv").exists());
    }
    sandbox.fails("cycle-match reference plane", 1, &["plane", "rips-build"]);
    sandbox.fails("cycle-cat --batch reference other | cycle-match - other", 1, &["--item"]);
    sandbox.fails("cycle-match - < reference", 2, &["only one input"]);
    sandbox.fails("cycle-match reference other -o other", 2, &["also the output"]);
    sandbox.fails("cycle-match reference other --cycles plane", 2, &["a second run"]);
    sandbox.fails("cycle-match reference --cycles plane --summary", 2, &["--summary has no meaning"]);
}

#[test]
fn given_cycles_are_placed_however_they_are_written() {
    let sandbox = Sandbox::new();
    sandbox.write("points", DOMINO).ok("rips-build points | persist | lp-emit | lp-solve > cycles");
    let place = |table: &str| {
        let rows = sandbox.write("table", table).table("cycle-match cycles --cycles table");
        Vec::from_iter(rows.iter().map(|row| cells(row, "cycle cycle_birth cycle_death bars").join(" ")))
    };
    let rim = ["rim 1 1.4142135623730951 6 7"];
    assert_eq!(place("cycle,vertices\nrim,0 1 2 5 4 3\n"), rim);
    assert_eq!(place("\u{feff}Vertices;Cycle\r\n\"[0, 1, 2, 5, 4, 3, 0]\";rim\r\n"), rim);
    assert_eq!(place("cycle,vertices\n# Two loops, added\nrim,0 1 4 3 | 1 2 5 4\n"), rim);
    sandbox.write("table", "cycle,vertices\n\"#1\",0 1 2 5 4 3\n");
    assert!(sandbox.ok("cycle-match cycles --cycles table").contains("\n#1,1,"));
    assert_eq!(place("cycle\tvertex\nrim\t0\nrim\t1\nrim\t2\nrim\t5\nrim\t4\nrim\t3\n"), rim);
    assert_eq!(
        place("cycle,coefficient,simplex\nrim,1,0 1\nrim,1,1 2\nrim,1,2 5\nrim,-1,4 5\nrim,1,4 3\nrim,1,3 0\n"),
        rim
    );
    // A triangle is a boundary at once, and so is a loop that is born after the enclosing radius.
    let dead = place("cycle,vertices\n=half,0 1 4\nlong,0 2 5 3\n");
    assert_eq!(dead, ["'=half 1.4142135623730951 1.4142135623730951 ", "long 2 2 "]);

    for own in ["cycle-stats cycles", "cycle-cat cycles --to csv"] {
        let rows = sandbox.table(&format!("{own} > own; cycle-match --cycles own < cycles"));
        assert_eq!(rows.len(), 2);
        for row in &rows {
            assert_eq!(cells(row, "bar bars cycles_used"), [row.text("cycle"), row.text("cycle"), "solved"]);
            assert_eq!(row.number("coefficients").abs(), 1.0);
        }
    }
    let both = sandbox.table("rips-build points points | cycle-match --cycles own");
    assert_eq!((both.len(), both[3].text("source")), (4, "points"));
}

#[test]
fn a_chain_that_is_no_cycle_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("points", DOMINO).ok("rips-build points --threshold 1.2 | persist > barcode");
    for (table, phrases) in [
        ("cycle,coefficient,simplex\npath,1,0 1\npath,1,1 4\n", &["table", "line 2", "no cycle", "not zero on 0"][..]),
        ("cycle,coefficient,simplex\nx,1,0 1\nx,1,1 4\nx,1,3 4\nx,1,0 3\n", &["no cycle", "modulo a prime"]),
        ("cycle,coefficient,simplex\nx,1,0 1\nx,1,0 1 4\n", &["line 3", "another dimension"]),
        ("cycle,coefficient,simplex\nx,1,0 1 4\n", &["higher --dim"]),
        ("cycle,coefficient,simplex\nx,1,0\n", &["dimension 1 or more"]),
        ("cycle,vertices\ngood,0 1 4 3\nsorted,0 1 3 4\n", &["line 3", "1 3", "walking order", "--threshold"]),
        ("cycle,vertices\nx,1 2 6 4\n", &["6, which is no vertex", "from 0"]),
        ("cycle,vertices\nx,0 1\n", &["fewer than 3"]),
        ("cycle,vertices\nx,0 1 4 1\n", &["is zero"]),
        ("cycle,vertices\nx,a b c\n", &["line 2", "vertex numbers"]),
        ("cycle,vertices\nx,0 1 4 3\nx,1 2 5 4\n", &["has 2 rows"]),
        ("cycle,vertices\n#1,0 1 4 3\n2,1 2 5 4\n", &["line 2", "may be a name"]),
        ("cycle,vertices\n,0 1 4 3\n", &["no name"]),
        ("bar,dim,vertices\n9,2,0 1 4 3\n", &["is no loop"]),
        ("bar,vertices,frame\n9,0 1 4 3,1\n9,1 2 5 4,2\n", &["another run"]),
        ("0 1 4 3\n", &["cycle and vertices"]),
    ] {
        sandbox.write("table", table).fails("cycle-match barcode --cycles table", 1, phrases);
    }
}
